"""A small shop on the wall clock, and ways to watch it."""

import contextlib
import json
import os
import resource
import signal
import sqlite3
import subprocess
import time

import zmq

from support.sites import Api

TIMEOUT = 90  # seconds; it only stops a test that hangs

# The saws are equal, so under `brs` a job goes to saw-1 unless that is busy or silent.
CELL = """
name: Cell
time_unit: second
stages: {cut: [saw-1, saw-2], weld: [torch]}
products:
  frame: {route: [{stage: cut, time: 0.1}, {stage: weld, time: 0.02}]}
  beam: {route: [{stage: cut, time: 2}, {stage: weld, time: 0.02}]}
  girder: {route: [{stage: cut, time: 1000}]}
orders: [{id: first, product: frame}]
policy: {routing: brs, patience: 1, breakdowns: wait}
network: {heartbeat: 200ms}
"""
AGENTS = [
    "coordinator",
    "stage/cut",
    "stage/weld",
    "machine/saw-1",
    "machine/saw-2",
    "machine/torch",
]


def until(condition):
    """Waits until the condition returns a true value, and returns that value."""
    deadline = time.monotonic() + TIMEOUT
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


@contextlib.contextmanager
def full_disk_for(pid):
    """Every write of that process to a file fails, its log's too."""
    limits = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, limits[1]))
    yield
    resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)


class Shop:
    """An emulation of CELL (`takt run --speed 1`), in a directory of its own."""

    agents = AGENTS
    until = staticmethod(until)

    def __init__(self, takt, schemas, directory):
        self.takt, self.schemas, self.directory = takt, schemas, directory
        self.file = directory / "cell.yaml"
        self.file.write_text(CELL)
        self.state = directory / "state"
        self.log = directory / "log"
        self.processes = []
        self.prefix = []  # for commands that talk to the shop

    def command(self, *options):
        return ["run", self.file, "--speed", "1", "--state", self.state, *options]

    def spawn(self, *arguments, prefix=(), **options):
        with self.log.open("a") as log:
            command = [*prefix, self.takt.path, *map(str, arguments)]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, **options)
        self.processes.append(process)
        return process

    def run(self, *options, **more):
        self.supervisor = self.spawn(*self.command("--json", *options), **more)

    def open(self, *options, **more):
        """Starts it with `--stay`, and waits until the scenario's one order has ended."""
        self.run("--stay", *options, **more)
        until((self.state / "shop.json").exists)
        self.await_end("first")

    def start_agent(self, name, *options, **more):
        return self.spawn("agent", name, "--state", self.state, *options, **more)

    def open_unsupervised(self):
        """Starts it so that nothing restarts its agents. Returns their processes by name."""
        self.takt(*self.command("--prepare"))
        agents = {name: self.start_agent(name) for name in AGENTS}
        self.open("--no-agents")
        return agents

    def summary(self, status=0):
        output = self.supervisor.communicate(timeout=TIMEOUT)[0]
        assert self.supervisor.returncode == status, self.log.read_text()
        return json.loads(output)

    def stop(self):
        self.supervisor.send_signal(signal.SIGINT)
        return self.summary()

    def tell(self, *arguments, status=0):
        """Runs a command for a person. Returns the process, with its stdout and stderr."""
        return self.takt(*arguments, "--state", self.state, "--timeout", TIMEOUT, status=status)

    def refusal(self, *arguments):
        return self.tell(*arguments, status=2).stderr

    def history(self, *options):
        return self.ask("history", *options)["events"]

    def ask(self, *arguments):
        words = [*arguments, "--state", self.state, "--json", "--timeout", TIMEOUT]
        command = [*self.prefix, self.takt.path, *map(str, words)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def add(self, order, product="frame", *options):
        return self.ask("order", "add", order, product, *options)

    def orders(self):
        return {entry["order"]: entry for entry in self.ask("order", "list")["orders"]}

    def await_end(self, *orders):
        """Waits until these orders have ended, and returns their statuses."""
        until(lambda: set(orders) <= {o for o, e in self.orders().items() if e["end"] is not None})
        listed = self.orders()
        return [listed[order]["status"] for order in orders]

    def agent(self, name):
        return next(entry for entry in self.ask("status")["agents"] if entry["agent"] == name)

    def node_directory(self, name):
        return self.state / name.replace("/", "-")

    def pid(self, name):
        return int(until((self.node_directory(name) / "lock").read_text))

    def rows(self, name, kind):
        path = self.node_directory(name) / "journal.db"
        with contextlib.closing(sqlite3.connect(path)) as journal:
            query = "SELECT body FROM facts WHERE kind = ? ORDER BY first, second"
            return [body for (body,) in journal.execute(query, [kind])]

    def starts(self):
        """The machines' own records, as (order, operation, attempt, machine)."""
        letters = [self.schemas.Frame.FromString(row).letter for row in self.rows("floor", "start")]
        return [
            (s.label.order_id, s.label.operation, s.attempt, receiver.split("/")[1])
            for s, receiver in ((letter.start, letter.receiver) for letter in letters)
        ]

    def assert_each_ran_once(self, orders):
        expected = [(order, stage, 1) for order in ["first", *orders] for stage in ("cut", "weld")]
        assert sorted(start[:3] for start in self.starts()) == sorted(expected)

    def cluster_config(self):
        return json.loads((self.state / "shop.json").read_text())

    def api(self):
        token = (self.node_directory("coordinator") / "token").read_text().strip()
        return Api(self.cluster_config()["dashboard"], token)

    def write_cluster_config(self, config):
        (self.state / "shop.json").write_text(json.dumps(config))

    def secret(self, name):
        return (self.node_directory(name) / "secret.key").read_bytes().strip()

    def connect(self, context, callee, secret):
        """Returns a socket to an agent or to "desk". Without a secret, it is not encrypted."""
        config = self.cluster_config()
        peer = config["parties"]["coordinator" if callee == "desk" else callee]
        socket = context.socket(zmq.DEALER if callee == "desk" else zmq.PUSH)
        if secret:
            socket.curve_serverkey = peer["key"].encode()
            socket.curve_secretkey, socket.curve_publickey = secret, zmq.curve_public(secret)
        socket.connect((config["desk"] if callee == "desk" else peer)["endpoint"])
        return socket

    def close(self):
        for process in self.processes:
            process.kill()
            process.communicate()
        if self.log.exists():
            os.write(2, self.log.read_bytes())  # shown if the test has failed
