# Zhong et al. (2020): how the workload norm bears on the release rules that have one.
format: 1
name: Workload norms in the mould shop
scenario: ../mould-shop.yaml
set: {policy: {routing: stpt}}
vary:
  policy.release: [pr1, pr2, prsa1, prsa2]
  generate.disturbance: [0, 0.06]
  policy.release.norm: [5, 6, 8, 10]
measures: [mean_flow_time, percent_tardy]
replications: 10
