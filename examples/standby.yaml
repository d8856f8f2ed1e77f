# A shop that survives the loss of its office computer. See docs/standby.md.
#   takt deploy examples/standby.yaml    writes each computer's keys, settings and units
# The addresses are from a range reserved for examples. Replace them with your own.
format: 1
name: Cell with a standby

stages:
  saw: [saw]
  inspect: [bench]

products:
  shaft:
    route:
      - {stage: saw, time: 3}
      - {stage: inspect, time: 4}

# For simulation. A deployed shop gets its orders from `takt order`, the dashboard or the API.
arrivals: {every: exp(6), count: 50, allowance: 30}

machines:
  saw:
    controller: {type: modbus, host: 192.0.2.21, unit: 1, base: 100}
  bench:
    controller: {type: manual, listen: "0.0.0.0:8100"}

# The journals of the coordinator and the stages. Machines keep theirs on their own computers.
database:
  connection: host=192.0.2.30 dbname=takt user=takt
  password_file: /etc/takt/database-password

hosts:
  office:
    address: 192.0.2.10
    runs: [coordinator, stage/saw, stage/inspect]
    dashboard: 192.0.2.10:8080
  spare:
    address: 192.0.2.13
    standby: [coordinator, stage/saw, stage/inspect]
    dashboard: 192.0.2.13:8080
  cell: {address: 192.0.2.11, runs: [machine/saw, machine/bench]}
