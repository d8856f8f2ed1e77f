# A cell with one machine of each kind of controller, on three computers. See docs/deployment.md.
#   takt sim examples/mixed-cell.yaml       simulates it
#   takt deploy examples/mixed-cell.yaml    writes each computer's keys, settings and units
# The addresses are from a range reserved for examples. Replace them with your own.
format: 1
name: Mixed cell

stages:
  saw: [saw]
  turn: [lathe]
  mill: [mill]
  inspect: [bench]

products:
  shaft:
    route:
      - {stage: saw, time: 3}
      - {stage: turn, time: 12, family: steel}
      - {stage: mill, time: 8}
      - {stage: inspect, time: 4}

# For simulation. A deployed shop gets its orders from `takt order`, the dashboard or the API.
arrivals: {every: exp(16), count: 50, allowance: 90}

machines:
  saw:
    controller: {type: modbus, host: 192.0.2.21, unit: 1, base: 100}
  lathe:
    controller:
      type: mqtt
      host: broker.example
      ca_file: /etc/takt/plant-ca.pem
      username: takt
      password_file: /etc/takt/broker-password
  mill:
    controller:
      type: opcua
      url: opc.tcp://192.0.2.23:4840
      python: /opt/takt-opcua/bin/python
      certificate_file: /etc/takt/bridge.der
      key_file: /etc/takt/bridge.pem
      server_certificate_file: /etc/takt/mill.der
  bench:
    # To follow a machine tool's own state, add: mtconnect: "http://192.0.2.24:5000"
    controller: {type: manual, listen: "0.0.0.0:8100"}

hosts:
  office: {address: 192.0.2.10, runs: [coordinator]}
  cell-a: {address: 192.0.2.11, runs: [machine/saw, machine/lathe]}
  cell-b: {address: 192.0.2.12, runs: [machine/mill, machine/bench]}
