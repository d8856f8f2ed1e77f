"""A shop on the wall clock whose agents a benchmark starts and kills, and a watch on them."""

import contextlib
import itertools
import json
import subprocess
import sys
import tempfile
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import zmq

from common import takt
from common.schemas import messages

WITNESS = "witness"
"""A machine of every stage that can do no operation. The script takes the place of its agent, and
so gets the heartbeats of the coordinator and of the stages."""

TIMEOUT = 300  # seconds; it only stops a benchmark that hangs


def until(condition: Callable[[], object], pause: float = 0.1) -> None:
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        if time.monotonic() > deadline:
            sys.exit("the shop did not reach the state that the benchmark waits for")
        time.sleep(pause)


@dataclass
class Watch:
    """What a peer and a client saw of the shop during some time, in seconds."""

    longest_beat_gap: float = 0
    longest_answer: float = 0
    shown_silent: set[str] = field(default_factory=set)


class LiveShop:
    """An emulation (`takt run --speed 1`), in which nothing restarts an agent by itself.

    It is ready once the scenario's own orders are completed.
    """

    def __init__(self, stack: contextlib.ExitStack, scenario: dict[str, Any]) -> None:
        self.stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.state, file = self.folder / "state", self.folder / "shop.json"
        stages = {name: [*machines, WITNESS] for name, machines in scenario["stages"].items()}
        file.write_text(json.dumps(scenario | {"stages": stages}))
        run = ["run", file, "--speed", 1, "--state", self.state]
        takt(*run, "--prepare")
        self.config = json.loads((self.state / "shop.json").read_text())
        self.token = (self.state / "coordinator/token").read_text().strip()
        self.beats: dict[str, list[float]] = {}
        self.listen_as_witness()
        self.agents: dict[str, subprocess.Popen[bytes]] = {}
        for name in self.config["parties"]:
            if not name.startswith("controller/") and name != f"machine/{WITNESS}":
                self.start(name)
        self.spawn(*run, "--no-agents", "--stay")
        until(lambda: self.answers() and self.status()["completed"] == len(scenario["orders"]))
        until(lambda: not self.silent_agents())

    def spawn(self, *words: object) -> "subprocess.Popen[bytes]":
        command = [sys.argv[1], *map(str, words)]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def start(self, name: str) -> None:
        self.agents[name] = self.spawn("agent", name, "--state", self.state)

    def kill(self, name: str) -> None:
        process = self.agents.pop(name)
        process.kill()
        process.wait()

    def command(self, *words: object) -> Any:
        return json.loads(takt(*words, "--state", self.state, "--json", "--timeout", TIMEOUT))

    def add_orders(self, header: str, rows: list[str]) -> None:
        file = self.folder / "orders.csv"
        file.write_text("\n".join([header, *rows]) + "\n")
        self.command("order", "add", file)

    def status(self) -> Any:
        request = urllib.request.Request(
            f"http://{self.config['dashboard']}/api/v1/status",
            headers={"Authorization": f"Bearer {self.token}"},
        )
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(request, timeout=TIMEOUT) as response:
            return json.load(response)

    def answers(self) -> bool:
        try:
            self.status()
        except (urllib.error.URLError, ConnectionError):
            return False
        return True

    def agent(self, name: str) -> Any:
        return next(entry for entry in self.status()["agents"] if entry["agent"] == name)

    def silent_agents(self) -> set[str]:
        """Those that the status shows as silent, although they run."""
        silent = {entry["agent"] for entry in self.status()["agents"] if entry["state"] == "silent"}
        return silent & self.agents.keys()

    def peak_megabytes(self, name: str) -> float:
        lines = Path(f"/proc/{self.agents[name].pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024

    def listen_as_witness(self) -> None:
        frame = messages()["Frame"]
        context = zmq.Context()
        socket = context.socket(zmq.PULL)
        socket.curve_server = True
        socket.curve_secretkey = (self.state / f"machine-{WITNESS}/secret.key").read_bytes().strip()
        socket.bind(self.config["parties"][f"machine/{WITNESS}"]["endpoint"])

        def listen() -> None:
            with socket, contextlib.suppress(zmq.ContextTerminated):
                while True:
                    letter = frame.FromString(socket.recv()).letter
                    if letter.packet.contents.HasField("beat"):
                        self.beats.setdefault(letter.sender, []).append(time.monotonic())

        threading.Thread(target=listen).start()
        self.stack.callback(context.term)

    @contextlib.contextmanager
    def watch(self) -> Iterator[Watch]:
        """The result is complete when the block has ended."""
        seen, has_ended = Watch(), threading.Event()

        def poll() -> None:
            while not has_ended.wait(0.1):
                asked = time.monotonic()
                with contextlib.suppress(urllib.error.HTTPError):
                    seen.shown_silent |= self.silent_agents()
                seen.longest_answer = max(seen.longest_answer, time.monotonic() - asked)

        def await_beats() -> None:
            now = time.monotonic()
            until(lambda: self.beats and all(times[-1] > now for times in self.beats.values()))

        await_beats()
        first = {sender: len(times) - 1 for sender, times in self.beats.items()}
        poller = threading.Thread(target=poll)
        poller.start()
        try:
            yield seen
            await_beats()
        finally:
            has_ended.set()
            poller.join()
        seen.longest_beat_gap = max(
            later - earlier
            for sender, index in first.items()
            for earlier, later in itertools.pairwise(self.beats[sender][index:])
        )
