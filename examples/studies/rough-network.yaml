# What jitter, loss and one slow link cost, where every message takes 1% of a mean operation.
format: 1
name: Jitter and loss
scenario: ../flow-shop.yaml
set: {policy: {routing: brs, dispatch: fifo}, network.delay: 0.31}
vary:
  policy.forecasts: [ask, publish]
  generate.stages: [5, 20, 40]
  fault:
    none: {network.jitter: 0}
    jitter 3%: {network.jitter: 0.93}
    jitter 10%: {network.jitter: 3.1}
    loss 1%: {network.loss: 0.01}
    loss 5%: {network.loss: 0.05}
    loss 20%: {network.loss: 0.2}
    one slow machine: {network.links: [{between: [machine/m2-1], delay: 9.3}]}
measures: [mean_et, mean_tardiness, mean_forecast_error, mean_decision_delay, messages_an_order]
replications: 20
