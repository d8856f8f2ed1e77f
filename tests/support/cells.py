"""A deployed shop with one machine, "lathe", and the servers that a test puts behind it."""

import json
import socket
import sys

from support.brokers import broker_command
from support.paths import BUILD, ROOT
from support.plants import DEVICES, Bench, Plant, free_port, own_address
from support.proxies import Proxy
from support.shops import until
from support.sites import Api

VENV_PYTHON = BUILD / "venv/bin/python"
SOFT_PLC = ROOT / "tests/deploy/soft_plc.py"
AGENT, DRIVER = "machine/lathe", "controller/lathe"


def is_listening(port, host="127.0.0.1"):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


class Cell:
    """The methods that start a device return the `controller` settings that reach it."""

    def __init__(self, shop):
        self.shop, self.plant = shop, Plant(shop)
        self.bench = Bench(shop.directory / "lathe")
        self.address = own_address()
        self.api = None
        self.helpers = []

    def close(self):
        for helper in reversed(self.helpers):
            helper.close()

    def serve(self, name, command_for):
        """Starts the server whose command is `command_for(port)`, and returns its port."""
        port = free_port()
        self.plant.start(name, command_for(port))
        until(lambda: is_listening(port))
        return port

    def proxy(self, port, *options, **more):
        self.helpers.append(Proxy(port, *options, **more))
        return self.helpers[-1]

    def modbus_device(self):
        command = [sys.executable, DEVICES, "modbus", self.bench.folder]
        port = self.serve("device", lambda port: [*command, port])
        layout = {"unit": 7, "base": 100, "word_order": "low-first"}
        return {"type": "modbus", "host": "127.0.0.1", "port": port, **layout}

    def shipped_block(self, *options):
        command = [sys.executable, SOFT_PLC, *options, self.bench.folder]
        port = self.serve("device", lambda port: [*command, port])
        return {"type": "modbus", "host": "127.0.0.1", "port": port}

    def broker(self, *settings, name="broker"):
        settings = ["allow_anonymous true", "set_tcp_nodelay true", *settings]
        return self.serve(name, lambda port: broker_command(self.shop.directory, port, settings))

    def mqtt_device(self, port):
        self.plant.start("device", [sys.executable, DEVICES, "mqtt", self.bench.folder, port])
        return {"type": "mqtt", "host": "127.0.0.1", "port": port}

    def scenario(self, controller):
        host = {"address": self.address, "runs": "coordinator", "dashboard": f"{self.address}:8080"}
        return {
            "time_unit": "second",
            "stages": {"turn": ["lathe"]},
            "products": {"shaft": {"route": [{"stage": "turn", "time": 90}]}},
            "orders": [{"id": "unused", "product": "shaft"}],
            "machines": {"lathe": {"controller": {"timeout": "1s"} | controller}},
            "hosts": {"cell": host},
        }

    def deploy(self, controller):
        self.plant.deploy(self.scenario(controller))
        self.plant.install("cell")
        until(lambda: is_listening(8080, self.address))
        self.api = Api(f"{self.address}:8080", self.plant.token("coordinator"))

    def open(self, controller):
        self.deploy(controller)
        self.await_state("idle")

    def controller_test(self, controller, *options, status=0):
        """Returns the output of `takt controller test`."""
        file = self.shop.directory / "commissioning.yaml"
        file.write_text(json.dumps(self.scenario(controller)))
        words = ["controller", "test", "lathe", "--scenario", file, "--json", *options]
        result = json.loads(self.shop.takt(*words, status=status).stdout)
        assert result["ok"] == (status == 0)
        return result

    def errors_found(self, controller):
        """Returns the errors that `takt controller test` finds, as their text by subject."""
        errors = {}
        for finding in self.controller_test(controller, status=1)["findings"]:
            if finding["result"] == "error":
                errors[finding["subject"]] = errors.get(finding["subject"], "") + finding["text"]
        return errors

    def status(self):
        return self.api("/api/v1/status")

    def machine(self):
        return next(entry for entry in self.status()["agents"] if entry["agent"] == AGENT)

    def await_state(self, state):
        until(lambda: self.machine()["state"] == state)

    def await_problem(self, words):
        return until(lambda: words in (problem := self.machine()["problem"] or "") and problem)

    def is_in_doubt(self, order):
        return any(doubt["order"] == order for doubt in self.status()["doubts"])

    def await_doubt(self, order):
        until(lambda: self.is_in_doubt(order))

    def outcome(self, order):
        """Returns the order's status once it has ended, and otherwise None."""
        entry = self.api(f"/api/v1/orders/{order}")
        return None if entry["end"] is None else entry["status"]

    def attempts(self, order):
        return [attempt for name, attempt in self.bench.attempts() if name == order]

    def add(self, order):
        self.shop.add(order, "shaft")

    def decide(self, order, verdict):
        self.shop.ask("order", "decide", order, verdict)

    def scrap(self, order):
        self.decide(order, "scrap")
        assert until(lambda: self.outcome(order)) == "scrapped"

    def fence(self):
        """Kills the machine's agent, and fences it. The driver runs on."""
        self.plant.kill(AGENT)
        self.await_state("silent")
        self.shop.ask("fence", "lathe")

    def await_start(self, order, attempt=1):
        until(lambda: attempt in self.attempts(order) or self.is_in_doubt(order))
        assert attempt in self.attempts(order), "the job fell in doubt"

    def complete(self, order, attempt=1):
        """Lets the order run to its end. It must start once, and nobody must be asked."""
        self.await_start(order, attempt)
        self.bench.finish(order, attempt)
        until(lambda: self.outcome(order) or self.is_in_doubt(order))
        assert self.outcome(order) == "completed", "the job fell in doubt"
        assert self.attempts(order) == [attempt]

    def run(self, order):
        self.add(order)
        self.complete(order)
