# Priced routing on the grid of jit-grid.yaml, compared with the best published methods there.
format: 1
name: Priced routing on the just-in-time grid
scenario: ../flow-shop.yaml
vary:
  method:
    priced: {policy: {routing: priced}}
    priced, hold: {policy: {routing: {rule: priced, hold: true}}}
    datc: {policy: {routing: datc}}
    brs: {policy: {routing: brs}}
    brs+iem: {policy: {routing: brs+iem}}
    brs+all, mst: {policy: {routing: brs+all, dispatch: mst}}
    brs+all, edd: {policy: {routing: brs+all, dispatch: edd}}
  generate.stages: [10, 20, 40]
  generate.products: [5, 15, 30]
  generate.due: [fixed, variable]
  generate.load: [0.8, 1.1]
average_over: [generate.stages, generate.products, generate.due, generate.load]
measures: [mean_et, percent_tardy, mean_floor_time, percent_as_promised]
replications: 40
seed: 101 # no constant was tuned on these seeds
