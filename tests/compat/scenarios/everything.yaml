# Uses every key of the scenario file but `arrivals` and `generate`, with awkward names.
format: 1
name: "Everything: #1"
time_unit: minute
start: 2026-03-04 05:30
seed: 7
warm_up: 10
until: 30d

stages:
  turn: [lathe, "null", both]
  "mill, fine": [Fräse, both]
  fit: [bench]

products:
  "=shaft":
    fatigue: 0.01
    route:
      - {stage: turn, time: "uniform(20, 40)", machines: [lathe, both], family: steel}
      - {stage: "mill, fine", time: {Fräse: exp(15), both: 12}, family: "[brass]"}
      - {stage: turn, time: 0}
  pump:
    recovery: 0.2
    parts:
      group:
        parts: {left: "=shaft", right: "=shaft"}
      casing:
        route:
          - one_of:
              - [{name: cut, stage: "mill, fine", time: "triangular(5, 8, 15)"}]
              - - {name: rough, stage: turn, time: 4, family: "[brass]"}
                - any_order: [{name: a, stage: fit, time: 0}, {name: b, stage: turn, time: 0}]
          - any_order:
              - [{name: drill, stage: turn, time: 5}, {name: tap, stage: fit, time: 90s}]
              - [{name: face, stage: "mill, fine", time: "normal(6, 2)"}]
    route:
      - {name: assemble, stage: fit, time: 10}

orders:
  - {id: "A \"1\"", product: pump, arrival: 5, due: 2026-03-04, quantity: 3, late_cost: 2.5}
  - {id: "-2", product: "=shaft", due: 2026-03-01, early_cost: 0, reject_cost: 4}
  - {id: "3", product: pump, arrival: 5, due: 300}
  - {id: "4", product: pump, arrival: 2026-03-04 13:00, quantity: 10}
  - {id: "5", arrival: 20, due: 200, product: {route: {stage: turn, time: 45, family: odd}}}
  - {id: "6", product: pump, arrival: 30, due: 400}

setups:
  - {stage: turn, to: steel, time: "uniform(2, 6)"}
  - {machine: both, from: steel, to: "[brass]", time: 7}
  - {to: odd, time: 11}
setup_ahead: true

transport:
  - {time: 2}
  - {from: fit, to: turn, time: 0}
  - {from: turn, to: turn, time: 1}

rework: 20%
machines:
  lathe:
    failures: {uptime: exp(40), repair: "lognormal(8, 3)"}
    shifts: [mon-fri 06:00-14:00, sun 22:00-06:00]
    rework: {chance: 0.5, share: 0.4}
  Fräse:
    variation: 10%
    worker: {fatigue: 0.05, recovery: 0.3, difficulty: 0.2, calibration: 2}
  bench:
    shifts: ["wed,thu 07:00-13:30"]

events:
  - {at: 12, breakdown: both, repair: 30}
  - {at: 60, cancel: "6"}

policy:
  routing: {rule: brs+iem, alpha: 0.3}
  dispatch: edd
  forecasts: publish
  breakdowns: wait
  patience: 1s

network: {delay: 2ms, loss: 0.1}
