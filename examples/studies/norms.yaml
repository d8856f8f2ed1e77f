# Zhong et al. (2020), tables 5 and 6: how the workload norm affects the release rules that have one.
format: 1
name: Workload norms in the mould shop
scenario: ../mould-shop.yaml
vary:
  policy.release: [pr1, pr2, prsa1, prsa2]
  policy.routing: [stpt, smw]
  generate.disturbance: [0, 0.02, 0.04, 0.06]
  policy.release.norm: [5, 6, 7, 8, 9, 10]
measures: [mean_flow_time, mean_floor_time, percent_tardy, mean_tardiness]
replications: 10
