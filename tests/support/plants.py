"""A shop written by `takt deploy`, and the machines that it drives."""

import atexit
import contextlib
import json
import random
import shlex
import socket
import subprocess
import sys
from pathlib import Path

from support.shops import until

DEVICES = Path(__file__).with_name("devices.py")


def own_address():
    return f"127.{random.randint(1, 254)}.{random.randint(0, 255)}.{random.randint(1, 254)}"


def free_port():
    """Returns a free port below the range that the kernel uses for outgoing connections.

    It stays reserved until this process ends, so no other test gets it while its server is down.
    """
    while True:
        port = random.randint(22_000, 30_000)
        reservation = socket.socket(socket.AF_UNIX)
        with contextlib.suppress(OSError), socket.socket() as probe:
            reservation.bind(f"\0takt-test-port-{port}")
            probe.bind(("127.0.0.1", port))
            atexit.register(reservation.close)
            return port
        reservation.close()


class Bench:
    """The folder through which a test watches and steers a machine of devices.py."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        (folder / "starts").touch()

    def starts(self):
        return [json.loads(line) for line in (self.folder / "starts").read_text().splitlines()]

    def attempts(self):
        return [(start["order"], start["attempt"]) for start in self.starts()]

    def await_start(self, order, attempt=1):
        until(lambda: (order, attempt) in self.attempts())

    def finish(self, order, attempt=1, outcome="done"):
        (self.folder / f"{order}.{attempt}").write_text(outcome)

    def refusals(self):
        file = self.folder / "refusals"
        return file.read_text().split() if file.exists() else []

    def switch(self, trait, on=True):
        """Gives the machine one of the traits that devices.py lists, or takes it away."""
        file = self.folder / trait
        file.touch() if on else file.unlink()

    def as_program(self, arguments=(DEVICES, "program")):
        """Returns the machine's `controller` settings for a scenario."""
        script = self.folder / "run"
        script.write_text(f"#!/bin/sh\nexec {shlex.join(map(str, [sys.executable, *arguments]))}\n")
        script.chmod(0o755)
        return {"type": "program", "command": str(script), "folder": str(self.folder)}


class Plant:
    """Deploys a scenario, installs each computer in a folder of its own, and runs its processes."""

    def __init__(self, shop, prefix_of=lambda _computer: []):
        self.shop, self.prefix_of = shop, prefix_of
        self.out = shop.directory / "deployment"
        self.computers = {}
        self.running = {}
        self.commands = {}

    def state(self, computer):
        return self.shop.directory / computer / "var/lib/takt"

    def deploy(self, scenario):
        self.shop.file.write_text(json.dumps({"network": {"heartbeat": "200ms"}} | scenario))
        written = self.shop.takt.summary("deploy", self.shop.file, "--out", self.out)
        self.computers = {computer["name"]: computer["runs"] for computer in written["hosts"]}
        self.changes = written.get("changes")  # Release 0.1 lists none.
        self.standbys = {host["name"]: host.get("standby", []) for host in written["hosts"]}
        self.pages = {page["party"]: page for page in reversed(written["pages"])}  # no standby's
        office = self.pages["coordinator"]["host"]
        self.shop.state, self.shop.prefix = self.state(office), self.prefix_of(office)

    def copy_files(self, computer):
        """Runs the computer's install.sh, and returns what it printed."""
        script = self.out / computer / "install.sh"
        return subprocess.check_output([script, self.shop.directory / computer], text=True)

    def install(self, computer):
        """Runs the computer's install.sh, and starts its processes as systemd would.

        A standby is named after its agent and its computer, as "coordinator@spare".
        """
        self.copy_files(computer)
        for process in self.computers[computer]:
            command = [self.shop.takt.path, "agent", process, "--state", self.state(computer)]
            name = f"{process}@{computer}" if process in self.standbys[computer] else process
            self.start(name, [*self.prefix_of(computer), *command])

    def start(self, name, command=None):
        """Starts a process, after killing the one that already has this name."""
        self.kill(name)
        command = self.commands[name] = command or self.commands[name]
        with self.shop.log.open("a") as log:
            self.running[name] = subprocess.Popen(list(map(str, command)), stdout=log, stderr=log)
        self.shop.processes.append(self.running[name])

    def kill(self, name):
        if name in self.running:
            self.running[name].kill()
            self.running[name].wait()

    def await_state(self, machine, state):
        until(lambda: self.shop.agent(f"machine/{machine}")["state"] == state)

    def await_doubt(self):
        return until(lambda: self.shop.ask("status")["doubts"])[0]

    def token(self, process):
        return Path(self.pages[process]["token_file"]).read_text().strip()
