# A small pump factory that makes to order, with old and new machines, on three months of orders.
# It works from Monday to Friday. Times are minutes per piece, and an order is a lot of 2 to 10.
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
      - {name: keyway, stage: mill, time: {mill-1: 12, mill-2: 20, turn-mill: 9}, family: steel}
      - {stage: grind, time: {grinder-1: 12, grinder-2: 26}}
  impeller:
    route:
      - {stage: saw, time: {saw-1: 5, saw-2: 9}}
      - {stage: turn, time: {cnc-lathe: 12, lathe-1: 22, lathe-2: 34}, family: bronze}
      - {name: vanes, stage: mill, time: {5-axis: 22, mill-1: 42, mill-2: 64}, family: bronze}
      - {name: balance, stage: grind, time: {grinder-1: 8, grinder-2: 18}}
  seal-housing:
    route:
      - {stage: turn, time: {cnc-lathe: 10, lathe-1: 18, lathe-2: 28, turn-mill: 14}, family: steel}
      - one_of:
          - [{name: fine-bore, stage: mill, time: {5-axis: 10, mill-1: 18, mill-2: 28}, family: steel}]
          - [{name: hone, stage: grind, time: {grinder-1: 14, grinder-2: 24}}]
      - {stage: test, time: {auto-rig: 6, manual-rig: 20}}
  pump:
    parts:
      shaft: shaft
      impeller: impeller
      casing:
        route:
          - any_order:
              - [{name: bore, stage: turn, time: {lathe-1: 28, lathe-2: 40, turn-mill: 18}, family: iron}]
              - [{name: flanges, stage: mill, time: {5-axis: 14, mill-1: 26, mill-2: 38}, family: iron}]
    route:
      - {name: assemble, stage: fit, time: {bench-1: 30, bench-2: 50, bench-3: 80}}
      - {stage: test, time: {auto-rig: 14, manual-rig: 48}}

setups: # between lots of different materials
  - {stage: turn, time: 30}
  - {stage: mill, time: 20}

transport: 15
variation: 15%

machines:
  saw-1: &one-shift {shifts: [mon-fri 06:00-14:00]}
  saw-2: *one-shift
  cnc-lathe: &two-shifts {shifts: [mon-fri 06:00-22:00]}
  lathe-1: *two-shifts
  lathe-2: {shifts: [mon-fri 06:00-22:00], failures: {uptime: exp(10d), repair: exp(3h)}}
  turn-mill: *two-shifts
  5-axis: *two-shifts
  mill-1: *two-shifts
  mill-2: {shifts: [mon-fri 06:00-22:00], failures: {uptime: exp(14d), repair: exp(4h)}}
  grinder-1: *two-shifts
  grinder-2: *two-shifts
  bench-1: *two-shifts
  bench-2: *one-shift
  bench-3: *one-shift
  auto-rig: *two-shifts
  manual-rig: *one-shift

arrivals:
  every: exp(160)
  count: 800
  mix: {pump: 4, shaft: 2, impeller: 2, seal-housing: 2}
  quantity: uniform(2, 10)
  allowance: uniform(3d, 8d)

network: {delay: 2ms}
