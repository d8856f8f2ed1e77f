# What a slow network costs. The mean operation takes 31 minutes, so the delays run from none to
# 0.001, 0.003, 0.01, 0.03, 0.1 and 0.3 of an operation.
format: 1
name: Network delay
scenario: ../flow-shop.yaml
set: {policy: {routing: brs, dispatch: fifo}}
vary:
  policy.forecasts: [ask, publish]
  generate.stages: [5, 20, 40]
  network.delay: [0, 0.031, 0.093, 0.31, 0.93, 3.1, 9.3]
measures: [mean_et, mean_tardiness, mean_forecast_error, mean_decision_delay, messages_an_order]
replications: 40
