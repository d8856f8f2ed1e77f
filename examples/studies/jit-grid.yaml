# Weng, Wei and Fujimura (2012): just-in-time routing against dispatch rules.
# The means are their table 3, and the marginals their tables 5 to 8.
format: 1
name: Just-in-time routing
scenario: ../flow-shop.yaml
vary:
  method:
    fifo: {policy: {routing: first-idle, dispatch: fifo}}
    mst: {policy: {routing: first-idle, dispatch: mst}}
    srpt: {policy: {routing: first-idle, dispatch: srpt}}
    edd: {policy: {routing: first-idle, dispatch: edd}}
    mdd: {policy: {routing: first-idle, dispatch: mdd}}
    cr: {policy: {routing: first-idle, dispatch: cr}}
    crspt: {policy: {routing: first-idle, dispatch: crspt}}
    mal: {policy: {routing: mal, dispatch: fifo}}
    datc: {policy: {routing: datc, dispatch: fifo}}
    brs: {policy: {routing: brs, dispatch: fifo}}
    brs+fdc: {policy: {routing: brs+fdc, dispatch: fifo}}
    brs+iem: {policy: {routing: brs+iem, dispatch: fifo}}
    brs+ctf: {policy: {routing: brs+ctf, dispatch: fifo}}
    brs+all: {policy: {routing: brs+all, dispatch: fifo}}
    brs+all, mst: {policy: {routing: brs+all, dispatch: mst}}
    brs+all, srpt: {policy: {routing: brs+all, dispatch: srpt}}
    brs+all, edd: {policy: {routing: brs+all, dispatch: edd}}
    brs+all, mdd: {policy: {routing: brs+all, dispatch: mdd}}
    brs+all, cr: {policy: {routing: brs+all, dispatch: cr}}
    brs+all, crspt: {policy: {routing: brs+all, dispatch: crspt}}
  generate.stages: [10, 20, 40]
  generate.products: [5, 15, 30]
  generate.due: [fixed, variable]
  generate.load: [0.8, 1.1]
average_over: [generate.stages, generate.products, generate.due, generate.load]
measures: [mean_et, rer]
replications: 20
