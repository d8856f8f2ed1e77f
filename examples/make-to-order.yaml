# An ordinary factory: shifts, weekends, lots, setups, and due dates by the day.
#   takt sim examples/make-to-order.yaml --out out
#   takt sim examples/make-to-order.yaml --set policy.goal=just-in-time
format: 1
generate: {shop: make-to-order, load: 0.85, tightness: 1}
