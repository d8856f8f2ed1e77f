# Kia, Ghodsypour and Davoudpour (2017): their ten dispatch rules in their three scenarios, and atcs.
format: 1
name: Dispatch rules with setups
scenario: ../flow-line.yaml
vary:
  policy.dispatch: [emdd, wi, hsptch, hlwkrch, hemddch, hwich, gp1, gp2, gp3, gp4, atcs]
  case:
    I: {generate.load: 0.95, generate.setup_ratio: 0.2}
    II: {generate.load: 0.95, generate.setup_ratio: 0.4}
    III: {generate.load: 0.85, generate.setup_ratio: 0.2}
  generate.skip: [0, 0.05, 0.4]
average_over: [generate.skip]
measures: [0.2*mean_flow_time + 0.8*mean_tardiness, mean_flow_time, mean_tardiness]
replications: 20
