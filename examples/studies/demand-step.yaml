# Weng, Wei and Fujimura (2012), section 4.2: demand steps up or down at the 200th order.
# As in their figures, each point is the mean of the last 50 orders up to the one named.
format: 1
name: A step in demand
scenario: ../flow-shop.yaml
vary:
  method:
    fifo: {policy: {routing: first-idle, dispatch: fifo}}
    cr: {policy: {routing: first-idle, dispatch: cr}}
    mal: {policy: {routing: mal, dispatch: fifo}}
    datc: {policy: {routing: datc, dispatch: fifo}}
    brs+all: {policy: {routing: brs+all, dispatch: fifo}}
    brs+all, srpt: {policy: {routing: brs+all, dispatch: srpt}}
  demand:
    rises: {generate.load: 0.8, generate.later_load: 1.1}
    falls: {generate.load: 1.1, generate.later_load: 0.8}
  generate.stages: [10, 20, 40]
  order:
    150: {measured_orders: [101, 150]}
    200: {measured_orders: [151, 200]}
    250: {measured_orders: [201, 250]}
    300: {measured_orders: [251, 300]}
    350: {measured_orders: [301, 350]}
    400: {measured_orders: [351, 400]}
    450: {measured_orders: [401, 450]}
    500: {measured_orders: [451, 500]}
measures: [mean_et]
replications: 20
