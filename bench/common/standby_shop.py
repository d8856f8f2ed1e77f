"""A deployed shop on loopback, whose coordinator and stages have standbys."""

import contextlib
import json
import random
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

MACHINES = {"stage/cut": "saw", "stage/weld": "torch"}
AGENTS = ("coordinator", *MACHINES)
HOSTS = ("a", "b")
TIMEOUT = 90  # seconds; it only stops a run that hangs


class ShopError(Exception):
    """The shop has not done what it must."""


class StandbyShop:
    """Hosts `a` and `b` each run one process of the coordinator and of every stage.

    `settings` is added to the scenario, and must have its `database`. The stack ends all processes.
    """

    def __init__(self, stack: contextlib.ExitStack, program: str, settings: dict[str, Any]) -> None:
        self.program = program
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.log = self.folder / "log"
        self.processes: dict[tuple[str, str], subprocess.Popen[bytes]] = {}
        stack.callback(self.kill_all)
        file, out = self.folder / "shop.json", self.folder / "deployment"
        file.write_text(json.dumps(self.scenario() | settings))
        for host in self.takt("deploy", file, "--out", out)["hosts"]:
            name = host["name"]
            subprocess.run([out / name / "install.sh", self.folder / name], check=True)
            for agent in host["runs"]:
                self.start(agent, name)

    def scenario(self) -> dict[str, Any]:
        network = f"127.{random.randint(1, 254)}.{random.randint(0, 255)}"
        script = self.folder / "machine"
        command = [sys.executable, str(Path(__file__).with_name("quick_machine.py"))]
        script.write_text(f"#!/bin/sh\nexec {shlex.join(command)}\n")
        script.chmod(0o755)
        controller = {"type": "program", "command": str(script), "timeout": "10s"}
        stages = {stage.removeprefix("stage/"): [machine] for stage, machine in MACHINES.items()}
        return {
            "time_unit": "second",
            "stages": stages,
            "products": {"frame": {"route": [{"stage": stage, "time": 0.05} for stage in stages]}},
            "orders": [{"id": "unused", "product": "frame"}],
            "machines": {
                name: {"controller": controller | {"log": str(self.folder / name)}}
                for name in MACHINES.values()
            },
            "hosts": {
                "a": {"address": f"{network}.1", "runs": AGENTS, "dashboard": f"{network}.1:8080"},
                "b": {
                    "address": f"{network}.2",
                    "standby": AGENTS,
                    "dashboard": f"{network}.2:8080",
                },
                "cell": {
                    "address": f"{network}.3",
                    "runs": [f"machine/{name}" for name in MACHINES.values()],
                },
            },
        }

    def state(self, host: str) -> Path:
        return self.folder / host / "var/lib/takt"

    def start(self, agent: str, host: str) -> None:
        command = [self.program, "agent", agent, "--state", str(self.state(host))]
        with self.log.open("a") as log:
            self.processes[agent, host] = subprocess.Popen(command, stdout=log, stderr=log)

    def kill(self, agent: str, host: str) -> None:
        process = self.processes.pop((agent, host))
        process.kill()
        process.wait()

    def kill_all(self) -> None:
        for agent, host in list(self.processes):
            self.kill(agent, host)

    def takt(self, *words: object) -> Any:
        command = [self.program, *map(str, words), "--json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise ShopError(f"{shlex.join(command)} failed: {done.stderr}")
        return json.loads(done.stdout)

    def ask(self, host: str, *words: object) -> Any:
        """Runs a client's command on that host."""
        return self.takt(*words, "--state", self.state(host), "--timeout", TIMEOUT)

    def starts(self, stage: str) -> list[str]:
        """The orders that the stage's machine has started, by the machine's own record."""
        file = self.folder / MACHINES[stage]
        return file.read_text().split() if file.exists() else []
