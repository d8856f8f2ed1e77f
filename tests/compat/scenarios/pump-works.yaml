# A small pump factory with old and new machines, working round the clock on five days of orders.
format: 1
name: Pump works
time_unit: minute
start: 2026-03-02 06:00

stages:
  saw: [saw-1, saw-2]
  turn: [cnc-lathe, lathe-1, lathe-2, turn-mill]
  mill: [5-axis, mill-1, mill-2, turn-mill]     # the turn-mill serves two stages
  grind: [grinder-1, grinder-2]
  fit: [bench-1, bench-2, bench-3]
  test: [auto-rig, manual-rig]

products:
  shaft:
    route:
      - {stage: saw, time: {saw-1: 6, saw-2: 11}}
      - {stage: turn, time: {cnc-lathe: 16, lathe-1: 30, lathe-2: 44, turn-mill: 22}, family: steel}
      - {name: keyway, stage: mill, time: {mill-1: 12, mill-2: 20, turn-mill: 9}}
      - {stage: grind, time: {grinder-1: 12, grinder-2: 26}}
  impeller:
    route:
      - {stage: saw, time: {saw-1: 5, saw-2: 9}}
      - {stage: turn, time: {cnc-lathe: 12, lathe-1: 22, lathe-2: 34}, family: bronze}
      - {name: vanes, stage: mill, time: {5-axis: 22, mill-1: 42, mill-2: 64}}
      - {name: balance, stage: grind, time: {grinder-1: 8, grinder-2: 18}}
  seal-housing:
    route:
      - {stage: turn, time: {cnc-lathe: 10, lathe-1: 18, lathe-2: 28, turn-mill: 14}, family: steel}
      - one_of:
          - [{name: fine-bore, stage: mill, time: {5-axis: 10, mill-1: 18, mill-2: 28}}]
          - [{name: hone, stage: grind, time: {grinder-1: 14, grinder-2: 24}}]
      - {stage: test, time: {auto-rig: 6, manual-rig: 20}}
  pump:
    parts:
      shaft: shaft
      impeller: impeller
      casing:
        route:
          - any_order:
              - [{name: bore, stage: turn, time: {lathe-1: 28, lathe-2: 40, turn-mill: 18}}]
              - [{name: flanges, stage: mill, time: {5-axis: 14, mill-1: 26, mill-2: 38}}]
    route:
      - {name: assemble, stage: fit, time: {bench-1: 30, bench-2: 50, bench-3: 80}}
      - {stage: test, time: {auto-rig: 14, manual-rig: 48}}

setups:
  - {stage: turn, from: steel, to: bronze, time: 6}
  - {stage: turn, from: bronze, to: steel, time: 4}

transport: 3
variation: 5%

machines:
  lathe-2:
    failures: {uptime: exp(30h), repair: exp(45)}
  mill-2:
    failures: {uptime: exp(40h), repair: exp(60)}

arrivals:
  every: exp(17)
  count: 400
  mix: {pump: 4, shaft: 2, impeller: 2, seal-housing: 2}
  work_factor: uniform(1.6, 2.2)

policy:
  routing: priced # add `hold: true` to end nearly every order on its due date

network: {delay: 2ms}
