# Priced routing with messages that take 1% of a mean operation, 5% of them lost, and times that
# vary by 20%.
format: 1
name: Priced routing in rough conditions
scenario: ../flow-shop.yaml
set: {network: {delay: 0.31, loss: 0.05}, variation: 0.2}
vary:
  policy.routing: [priced, brs]
  generate.due: [fixed, variable]
  generate.load: [0.8, 1.1]
average_over: [generate.due, generate.load]
measures: [mean_et, percent_tardy, percent_as_promised]
replications: 20
seed: 101 # no constant was tuned on these seeds
