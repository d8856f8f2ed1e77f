# Each seed draws a small shop with any mix of features, under any policy. It is for finding bugs.
# See one with: takt check examples/tangle.yaml --seed 7 --expand
format: 1
name: Tangle
generate: {shop: tangle}
