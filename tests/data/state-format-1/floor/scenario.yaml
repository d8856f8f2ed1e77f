format: 1
name: Cell
time_unit: second
seed: 1

stages:
  cut: [saw-1, saw-2]
  weld: [torch]

machines:
  saw-1: {}
  saw-2: {}
  torch: {}

products:
  frame:
    route:
      - {name: cut, stage: cut, time: 0.1}
      - {name: weld, stage: weld, time: 0.02}
  beam:
    route:
      - {name: cut, stage: cut, time: 2}
      - {name: weld, stage: weld, time: 0.02}
  girder:
    route:
      - {name: cut, stage: cut, time: 1000}

policy:
  release: {rule: conwip, cap: 3}
  forecasts: ask
  breakdowns: reroute

network: {delay: 0, loss: 0, heartbeat: 0.2s}

orders:
  - {id: first, product: frame, arrival: 0}
