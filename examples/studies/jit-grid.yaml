# Weng, Wei and Fujimura (2012), table 3: just-in-time routing against dispatch rules.
# Take a factor out of `average_over` for their tables 5 to 8: stages, products, due dates and load.
format: 1
name: Just-in-time routing
scenario: ../flow-shop.yaml
vary:
  method:
    fifo: {policy: {routing: first-idle, dispatch: fifo}}
    cr: {policy: {routing: first-idle, dispatch: cr}}
    mal: {policy: {routing: mal}}
    datc: {policy: {routing: datc}}
    brs: {policy: {routing: brs}}
    brs+iem: {policy: {routing: brs+iem}}
    brs+all: {policy: {routing: brs+all}}
    brs+all, srpt: {policy: {routing: brs+all, dispatch: srpt}}
  generate.stages: [10, 20, 40]
  generate.products: [5, 15, 30]
  generate.due: [fixed, variable]
  generate.load: [0.8, 1.1]
average_over: [generate.stages, generate.products, generate.due, generate.load]
measures: [mean_et, rer]
replications: 20
