# Zhong et al. (2020), figures 7 and 8: release with routing, at four levels of disturbance.
# norms.yaml varies the norm, which here is 8.
format: 1
name: Workload control in the mould shop
scenario: ../mould-shop.yaml
vary:
  method:
    immediate, rs: {policy: {release: immediate, routing: rs}}
    immediate, stpt: {policy: {release: immediate, routing: stpt}}
    immediate, smw: {policy: {release: immediate, routing: smw}}
    immediate, sp: {policy: {release: immediate, routing: sp}}
    immediate, sw: {policy: {release: immediate, routing: sw}}
    bil, rs: {policy: {release: bil, routing: rs}}
    bil, stpt: {policy: {release: bil, routing: stpt}}
    bil, smw: {policy: {release: bil, routing: smw}}
    bil, sp: {policy: {release: bil, routing: sp}}
    bil, sw: {policy: {release: bil, routing: sw}}
    slar, rs: {policy: {release: slar, routing: rs}}
    slar, stpt: {policy: {release: slar, routing: stpt}}
    slar, smw: {policy: {release: slar, routing: smw}}
    slar, sp: {policy: {release: slar, routing: sp}}
    slar, sw: {policy: {release: slar, routing: sw}}
    pr1, stpt: {policy: {release: pr1, routing: stpt}}
    pr1, smw: {policy: {release: pr1, routing: smw}}
    pr2, stpt: {policy: {release: pr2, routing: stpt}}
    pr2, smw: {policy: {release: pr2, routing: smw}}
    prsa1, stpt: {policy: {release: prsa1, routing: stpt}}
    prsa1, smw: {policy: {release: prsa1, routing: smw}}
    prsa2, stpt: {policy: {release: prsa2, routing: stpt}}
    prsa2, smw: {policy: {release: prsa2, routing: smw}}
  generate.disturbance: [0, 0.02, 0.04, 0.06]
measures: [mean_flow_time, mean_assembly_delay, percent_tardy, mean_tardiness]
replications: 30
