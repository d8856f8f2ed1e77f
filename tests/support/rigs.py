"""For each kind of driver, a deployed cell whose link to the machine passes through a proxy."""

import sys

from pymodbus.client import ModbusTcpClient

from support.cells import AGENT, VENV_PYTHON, Cell
from support.operators import Operator
from support.plants import DEVICES, free_port
from support.shops import until

LINE_DEVICE = DEVICES.with_name("line_device.py")


def writes_command_id(base):
    """Returns a test for the Modbus request that writes a command's id."""
    return lambda frame: frame[7:12] == bytes([16, *(base + 1).to_bytes(2, "big"), 0, 1])


def publishes_command(packet):
    return b"takt/lathe/command" in packet and b'"order"' in packet


class Rig(Cell):
    """A subclass has `connect`, which starts the device, sets `link` and returns the settings."""

    checks_age = False

    def start(self):
        if self.checks_age:
            self.bench.switch("checks_age")
        self.open(self.connect())

    def give_up(self, order):
        """Returns once the order, whose command has not arrived, is in doubt."""
        self.await_doubt(order)

    def await_silence(self):
        self.await_state("no_controller")

    def refusals(self):
        """Returns a value that changes when the device refuses a command."""
        return self.bench.refusals()


class Modbus(Rig):
    def connect(self):
        controller = self.modbus_device()
        self.link = self.proxy(controller["port"], writes_command_id(controller["base"]))
        return controller | {"port": self.link.port}


class ShippedBlock(Rig):
    checks_age = True

    def connect(self):
        controller = self.shipped_block()
        self.link = self.proxy(controller["port"], writes_command_id(0))
        return controller | {"port": self.link.port}

    def refusals(self):
        with ModbusTcpClient("127.0.0.1", self.link.target) as client:
            return client.read_holding_registers(67, 1, slave=1).registers


class Mqtt(Rig):
    def connect(self):
        self.link = self.proxy(self.broker(), publishes_command)
        return self.mqtt_device(self.link.target) | {"port": self.link.port}


class MqttWithAgeLimit(Rig):
    """The proxy is behind the broker, where no reset of Takt's reaches it."""

    checks_age = True

    def connect(self):
        self.link = self.proxy(self.broker(), publishes_command, device_is_client=True)
        return self.mqtt_device(self.link.port) | {"port": self.link.target}


class OpcUa(Rig):
    WRITE_REQUEST = b"\x01\x00\xa1\x02"  # the node id of its binary encoding, 673

    def connect(self):
        command = [VENV_PYTHON, DEVICES, "opcua", self.bench.folder]
        port = self.serve("device", lambda port: [*command, port])
        self.link = self.proxy(
            port, lambda data: self.WRITE_REQUEST in data and b".command" in data
        )
        return {
            "type": "opcua",
            "url": f"opc.tcp://127.0.0.1:{self.link.port}",
            "python": str(VENV_PYTHON),
            "prefix": "ns=2;s=Mill.",
            "node_state": "ns=2;s=PackML.State",
        }


class OpcUaWithAgeLimit(OpcUa):
    checks_age = True


class Program(Rig):
    def connect(self):
        command = [sys.executable, LINE_DEVICE, self.bench.folder]
        port = self.serve("device", lambda port: [*command, port])
        self.link = self.proxy(port, lambda data: b'"order"' in data)
        return self.bench.as_program([LINE_DEVICE]) | {"port": str(self.link.port)}


class ProgramWithAgeLimit(Program):
    checks_age = True


class Manual(Rig):
    """The proxy is between the tablet and the station, and the command is a press of Start."""

    def start(self):
        port = free_port()
        self.open({"type": "manual", "listen": f"127.0.0.1:{port}"})
        self.link = self.proxy(port, lambda data: b'"action": "start"' in data)
        token = self.plant.token("controller/lathe")
        self.operator = Operator(self.link.port, token, self.bench.folder)
        self.helpers.append(self.operator)

    def give_up(self, order):
        """A station waits for its operator without limit, so only a fence takes the job away."""
        self.fence()
        self.await_doubt(order)
        self.plant.start(AGENT)

    def await_silence(self):
        before = self.operator.unanswered
        until(lambda: self.operator.unanswered > before)
