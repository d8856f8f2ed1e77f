"""Flips single bits in the files of stopped agents, and sees whether Takt notices.

Usage: flipped_bits.py TAKT [--count N] [--seed N] [--json]

Each trial copies the files of a coordinator, a stage or a machine, as they are after a normal stop
or after `kill -9`. It flips one bit, starts the agent with no peer, and compares what the agent
answers and stores with a trial that had no flip. The exit status is 1 if any flip went unnoticed.
"""

import argparse
import collections
import contextlib
import json
import os
import random
import re
import select
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from common.live_shop import TIMEOUT, until

SCENARIO = """
time_unit: second
stages: {cut: [saw], weld: [torch]}
products:
  quick: {route: [{stage: cut, time: 0.001}, {stage: weld, time: 0.001}]}
  slow: {route: [{stage: cut, time: 100000}, {stage: weld, time: 1}]}
orders: [{id: first, product: quick}]
policy: {routing: brs, breakdowns: wait}
network: {heartbeat: 100ms}
"""
CLOSED = ["first", *(f"closed-{number}" for number in range(15))]
OPEN = [f"open-{number}" for number in range(6)]
AGENTS = ["coordinator", "stage/cut", "machine/saw"]
STOPS = ["killed", "stopped"]

HARMLESS = "harmless"
SALVAGED = "salvaged"  # the agent notices, runs on, and serves nothing
REFUSED = "refused"  # the agent notices, and does not start
CHECKED = "checked"  # the agent does not read that place, and `takt journal check` notices
UNNOTICED = "unnoticed"
OUTCOMES = [HARMLESS, SALVAGED, REFUSED, CHECKED, UNNOTICED]

# An agent must never dial an address that this script has not set up, so no address is flipped.
ADDRESS = re.compile(rb'"(tcp://)?127\.[0-9.:]+"')
# These keys of an answer follow the clock.
VARYING = {"now", "forecast", "at_risk", "late_by", "elapsed", "projected"}


def without_varying(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_varying(item) for key, item in value.items() if key not in VARYING}
    return [without_varying(item) for item in value] if isinstance(value, list) else value


def folder_of(state: Path, agent: str) -> Path:
    return state / agent.replace("/", "-")


def stored(state: Path, agent: str, kinds: list[str]) -> list[Any] | None:
    """The facts of these kinds, or None if SQLite cannot read them."""
    with contextlib.closing(sqlite3.connect(folder_of(state, agent) / "journal.db")) as journal:
        query = "SELECT kind, first, second, body FROM facts NOT INDEXED ORDER BY 1, 2, 3"
        try:
            return [row for row in journal.execute(query) if row[0] in kinds]
        except sqlite3.DatabaseError:
            return None


@dataclass
class Observation:
    started: bool
    status: int
    log: str
    answers: list[Any]  # up to the first question that was refused


class Bench:
    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = program, folder
        self.original, self.trial = folder / "original", folder / "trial"
        self.orders, self.log = folder / "orders.csv", folder / "log"
        self.log.touch()
        self.baselines: dict[tuple[str, str], tuple[Observation, Any]] = {}

    def run(self, *words: object) -> "subprocess.CompletedProcess[str]":
        command = [self.program, *map(str, words)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def ask(self, *words: object) -> Any:
        """Returns None if the agent has noticed damage. The client's files are never flipped."""
        command = [*words, "--state", self.original, "--json", "--timeout", TIMEOUT]
        with tempfile.TemporaryFile() as out, self.process(*command, stdout=out) as client:
            # A client keeps asking a coordinator that serves nothing.
            until(lambda: client.poll() is not None or self.has_salvaged(), pause=0.005)
            out.seek(0)
            return without_varying(json.load(out)) if client.poll() == 0 else None

    def has_salvaged(self) -> bool:
        return b"it serves nothing" in self.log.read_bytes()

    def add(self, orders: list[str], product: str) -> None:
        self.orders.write_text("id,product\n" + "".join(f"{o},{product}\n" for o in orders))
        if self.ask("order", "add", self.orders) is None:
            sys.exit("the shop refuses its orders")

    @contextlib.contextmanager
    def process(self, *words: object, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
        command = [self.program, *map(str, words)]
        with subprocess.Popen(command, **options) as process:
            try:
                yield process
            finally:
                process.kill()

    def make_specimens(self) -> None:
        scenario = self.folder / "shop.yaml"
        scenario.write_text(SCENARIO)
        run = ["run", scenario, "--speed", 1, "--state", self.original]
        self.run(*run, "--prepare").check_returncode()
        with contextlib.ExitStack() as stack:
            for agent in [*AGENTS, "stage/weld", "machine/torch"]:
                stack.enter_context(self.process("agent", agent, "--state", self.original))
            stack.enter_context(self.process(*run, "--no-agents", "--stay"))
            self.add(CLOSED[1:], "quick")
            until(lambda: self.ask("status")["completed"] == len(CLOSED))
            self.add(OPEN, "slow")
            jobs = ["held_job"]
            until(lambda: len(stored(self.original, "machine/saw", jobs) or []) == len(OPEN))
            # The emulator has written this file again, perhaps while the coordinator ran.
            written = (self.original / "coordinator/scenario.yaml").stat().st_mtime_ns
            line = f"{written // 10**9}.{written % 10**9:09} scenario.yaml"
            until(lambda: line in (self.original / "coordinator/checksums").read_text())
        self.orders.write_text("id,product\n" + "".join(f"{o},quick\n" for o in CLOSED + OPEN))
        for stop in STOPS:
            shutil.copytree(self.original, self.folder / stop)
        for agent in AGENTS:
            self.observe(self.folder / "stopped", agent)

    def answers(self) -> Iterator[Any]:
        yield self.ask("order", "list")
        yield self.ask("order", "list", "--search", "closed-1")
        yield self.ask("history")
        yield self.ask("history", "--order", CLOSED[-1])
        yield self.ask("order", "add", self.orders)  # no id may be taken twice

    def observe(self, state: Path, agent: str) -> Observation:
        """Starts the agent, asks it, and stops it normally."""
        log, address = self.log, self.folder / "ready"
        address.unlink(missing_ok=True)
        with contextlib.ExitStack() as stack:
            ready = stack.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
            ready.bind(str(address))
            options = {
                "env": os.environ | {"NOTIFY_SOCKET": str(address)},
                "stderr": stack.enter_context(log.open("w")),
            }
            process = stack.enter_context(self.process("agent", agent, "--state", state, **options))
            started = False

            def has_settled() -> bool:
                nonlocal started
                started = bool(select.select([ready], [], [], 0.005)[0])
                started = started and ready.recv(100) == b"READY=1"
                return started or process.poll() is not None

            until(has_settled, pause=0)
            answers = []
            for answer in self.answers() if started and agent == "coordinator" else []:
                if answer is None:
                    break
                answers.append(answer)
            process.terminate()
            status = process.wait(TIMEOUT)
        return Observation(started, status, log.read_text(errors="replace"), answers)

    def copy(self, stop: str, agent: str) -> list[Path]:
        """Makes the trial's state directory, and returns its files."""
        shutil.rmtree(self.trial, ignore_errors=True)
        shutil.copytree(folder_of(self.folder / stop, agent), folder_of(self.trial, agent))
        shutil.copy2(self.folder / stop / "shop.json", self.trial)
        return sorted(f for f in self.trial.rglob("*") if f.is_file() and f.stat().st_size > 0)

    def work(self, agent: str) -> Any:
        return stored(self.trial, agent, ["order_terms", "held_job", "routed_job", "booking"])

    def baseline(self, stop: str, agent: str) -> tuple[Observation, Any]:
        if (stop, agent) not in self.baselines:
            self.copy(stop, agent)
            seen, work = self.observe(self.trial, agent), self.work(agent)
            if not seen.started or "journal" in seen.log or not work:
                sys.exit(f"{agent} fails without any flip: {seen.log}")
            self.baselines[stop, agent] = seen, work
        return self.baselines[stop, agent]

    def judge(self, stop: str, agent: str, file: Path) -> str:
        right, work = self.baseline(stop, agent)
        seen = self.observe(self.trial, agent)
        if not seen.started:
            return REFUSED if seen.status == 2 and seen.log else UNNOTICED
        if seen.answers != right.answers[: len(seen.answers)]:
            return UNNOTICED
        if "the journal is" in seen.log:
            return SALVAGED if stored(self.trial, agent, ["journal_fault"]) else UNNOTICED
        check = self.run("journal", "check", "--state", self.trial)
        is_setting = not file.name.startswith(("journal.", "lock", "checksums"))
        if is_setting or seen.answers != right.answers or self.work(agent) != work:
            return UNNOTICED
        return HARMLESS if check.returncode == 0 else CHECKED


def flip(files: list[Path], number: int, dice: random.Random) -> tuple[Path, int]:
    """By turns: any bit of any file, a bit of a byte that is not 0, and that in a file by lot."""
    places = {}
    for file in [dice.choice(files)] if number % 3 == 2 else files:
        data = file.read_bytes()
        if file.name == "shop.json":
            data = ADDRESS.sub(lambda address: bytes(len(address[0])), data)
        is_any = number % 3 == 0 and file.name != "shop.json"
        places[file] = range(len(data)) if is_any else [i for i, byte in enumerate(data) if byte]
    (file,) = dice.choices(list(places), [len(bytes_) for bytes_ in places.values()])
    bit = dice.choice(places[file]) * 8 + dice.randrange(8)
    before, changed = file.stat(), bytearray(file.read_bytes())
    changed[bit // 8] ^= 1 << bit % 8
    file.write_bytes(changed)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))  # as a failing disk leaves it
    return file, bit


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("takt")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--json", action="store_true")
    arguments = parser.parse_args()
    dice = random.Random(arguments.seed)
    by_file: dict[str, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.takt, Path(folder))
        bench.make_specimens()
        for number in range(arguments.count):
            stop, agent = STOPS[number % 2], AGENTS[number // 6 % 3]
            bench.baseline(stop, agent)
            file, bit = flip(bench.copy(stop, agent), number, dice)
            outcome = bench.judge(stop, agent, file)
            by_file[file.name][outcome] += 1
            if outcome == UNNOTICED:
                print(f"unnoticed: {stop} {agent}, bit {bit} of {file.name}", file=sys.stderr)
                print(bench.log.read_text(errors="replace"), file=sys.stderr)
    total = sum(by_file.values(), collections.Counter[str]())
    if arguments.json:
        print(json.dumps({outcome: total[outcome] for outcome in OUTCOMES}))
    else:
        print(" " * 20 + "".join(f"{outcome:>10}" for outcome in OUTCOMES))
        for name, counts in [*sorted(by_file.items()), ("all", total)]:
            print(f"{name:20}" + "".join(f"{counts[outcome]:10}" for outcome in OUTCOMES))
    return 1 if total[UNNOTICED] else 0


if __name__ == "__main__":
    sys.exit(main())
