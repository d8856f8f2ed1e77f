# Priced routing in the mould shop, where earliness costs nothing, against the two best methods of
# workload-control.yaml, at the best norm of norms.yaml.
format: 1
name: Priced routing in the mould shop
scenario: ../mould-shop.yaml
vary:
  method:
    priced: {policy: {release: immediate, routing: priced, dispatch: window}}
    prsa2, stpt: {policy: {release: {rule: prsa2, norm: 5}, routing: stpt}}
    slar, stpt: {policy: {release: slar, routing: stpt}}
  generate.disturbance: [0, 0.02, 0.04, 0.06]
measures: [mean_flow_time, mean_tardiness, percent_as_promised]
replications: 20
seed: 101 # no constant was tuned on these seeds
