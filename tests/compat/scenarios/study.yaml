format: 1
scenario: flow-shop.yaml
set: {generate.stages: 3, generate.orders: 40}
vary:
  policy.routing: [first-idle, brs, priced]
  generate.load: [0.7, 0.9]
  generate.due: [fixed, variable]
average_over: [generate.due]
measures: [mean_et, mean_flow_time]
replications: 3
