# Priced routing on the flow line of setups.yaml, where earliness costs nothing, against the best rules.
format: 1
name: Priced routing on the flow line
scenario: ../flow-line.yaml
vary:
  method:
    priced: {policy: {routing: priced, dispatch: window}}
    emdd: {policy.dispatch: emdd}
    wi: {policy.dispatch: wi}
    hemddch: {policy.dispatch: hemddch}
    hwich: {policy.dispatch: hwich}
    atcs: {policy.dispatch: atcs}
  case:
    I: {generate.load: 0.95, generate.setup_ratio: 0.2}
    II: {generate.load: 0.95, generate.setup_ratio: 0.4}
    III: {generate.load: 0.85, generate.setup_ratio: 0.2}
  generate.skip: [0, 0.05, 0.4]
average_over: [generate.skip]
measures: [0.2*mean_flow_time + 0.8*mean_tardiness, percent_as_promised]
replications: 20
seed: 101 # no constant was tuned on these seeds
