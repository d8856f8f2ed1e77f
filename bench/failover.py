"""Fails the coordinator and the stages over to their standbys, while orders come and are worked on.

The processes and the PostgreSQL servers are real. A failover kills the process that holds a lease,
or stops it with SIGSTOP and wakes it after the takeover. Every fifth also restarts the database.
The exit status is 1 if an accepted order is lost, an operation is repeated, or the database has
recorded a write by a process that did not hold the lease.

The target is a takeover within five seconds, with the default lease. The coordinator has taken over
when it accepts an order that was placed after the fault. A stage has when its machine starts one.
"""

import argparse
import collections
import contextlib
import importlib
import itertools
import signal
import statistics
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from common import lease_audit, print_heading, print_row
from common.standby_shop import AGENTS, HOSTS, MACHINES, TIMEOUT, ShopError, StandbyShop

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
Postgres = importlib.import_module("support.postgres").Postgres

FAULTS = (
    ("coordinator", "SIGKILL"),
    ("stage/cut", "SIGSTOP"),
    ("coordinator", "SIGSTOP"),
    ("stage/weld", "SIGKILL"),
    ("coordinator", "SIGKILL"),
    ("stage/weld", "SIGSTOP"),
    ("coordinator", "SIGSTOP"),
    ("stage/cut", "SIGKILL"),
)
RESTART_EVERY = 5
ORDER_PAUSE = 0.3  # seconds


@dataclass
class Outcome:
    """`seconds` has the times to take over, by agent's role, signal and restart of the database."""

    seconds: list[tuple[tuple[str, str, bool], float]] = field(default_factory=list)
    orders: int = 0
    writes: int = 0
    violations: list[str] = field(default_factory=list)


def until(condition: Callable[[], object], what: str, pause: float = 0.1) -> None:
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        if time.monotonic() > deadline:
            raise ShopError(f"it waited in vain until {what}")
        time.sleep(pause)


class Trial:
    """One shop with a database of its own, and a client that keeps placing orders."""

    def __init__(self, stack: contextlib.ExitStack, options: argparse.Namespace) -> None:
        self.database = stack.enter_context(contextlib.closing(Postgres()))
        lease = {"lease": f"{options.lease}s"} if options.lease else {}
        settings = {"database": {"connection": self.database.connection, **lease}}
        if options.heartbeat:
            settings["network"] = {"heartbeat": f"{options.heartbeat}s"}
        self.shop = StandbyShop(stack, options.program, settings)
        self.numbers = itertools.count()
        self.accepted: list[str] = []
        self.has_ended = threading.Event()
        self.outcome = Outcome()

    def run(self, failovers: range) -> Outcome:
        try:
            self.await_standbys()
            self.database.query(lease_audit.INSTALL)
            with ThreadPoolExecutor(1) as pool:
                client = pool.submit(self.keep_ordering)
                try:
                    for number in failovers:
                        self.fail_over(number)
                finally:
                    self.has_ended.set()
                client.result()
            self.check_orders()
            self.check_writes()
        except ShopError as error:
            self.outcome.violations.append(str(error))
        for (agent, host), process in self.shop.processes.items():
            if process.poll() is not None:
                self.outcome.violations.append(f"{agent} on {host} exited: {process.returncode}")
        if self.outcome.violations:
            print(self.shop.log.read_text(), file=sys.stderr)
        return self.outcome

    def add_order(self) -> str:
        """The orders come from the two hosts in turn."""
        number = next(self.numbers)
        self.shop.ask(HOSTS[number % 2], "order", "add", f"o{number}", "frame")
        self.accepted.append(f"o{number}")
        return f"o{number}"

    def keep_ordering(self) -> None:
        while not self.has_ended.wait(ORDER_PAUSE):
            self.add_order()

    def await_standbys(self) -> None:
        def are_ready() -> bool:
            states = [copy["state"] for copy in self.shop.ask("a", "status")["copies"]]
            return states.count("active") == states.count("ready") == len(AGENTS)

        until(are_ready, "every standby was ready")

    def holder_of(self, agent: str) -> str:
        ((holder,),) = self.database.query(
            f"SELECT holder FROM takt_journals WHERE agent = '{agent}'"
        )
        return str(holder).partition("@")[0]

    def fail_over(self, number: int) -> None:
        agent, fault = FAULTS[number % len(FAULTS)]
        restarts_database = number % RESTART_EVERY == 2
        host = self.holder_of(agent)
        began = time.monotonic()
        if fault == "SIGKILL":
            self.shop.kill(agent, host)
        else:
            self.shop.processes[agent, host].send_signal(signal.SIGSTOP)
        if restarts_database:
            self.database.restart("fast" if number % 2 else "immediate")
        order = self.add_order()
        if agent in MACHINES:
            until(lambda: order in self.shop.starts(agent), f"{agent} started {order}", 0.02)
        seconds = time.monotonic() - began
        if self.holder_of(agent) == host:
            raise ShopError(f"{agent} worked, but its lease stayed on host {host}")

        if fault == "SIGKILL":
            self.shop.start(agent, host)
        else:
            self.shop.processes[agent, host].send_signal(signal.SIGCONT)
        # A woken process counts as ready only when it has run again, and has reached the database.
        self.await_standbys()
        self.outcome.seconds.append(((agent.split("/")[0], fault, restarts_database), seconds))
        print(f"failover {number + 1}: {agent}, {fault}, {seconds:.2f} s", file=sys.stderr)

    def check_orders(self) -> None:
        until(lambda: self.shop.ask("b", "status")["open"] == 0, "every order had ended")
        book = {o["order"]: o["status"] for o in self.shop.ask("b", "order", "list")["orders"]}
        found = self.outcome.violations
        found += [f"order {o} is lost" for o in self.accepted if book.get(o) != "completed"]
        for stage in MACHINES:
            starts = collections.Counter(self.shop.starts(stage))
            for order in {*self.accepted, *starts}:
                if starts[order] != 1:
                    found.append(f"{stage} started order {order} {starts[order]} times")
        self.outcome.orders = len(self.accepted)

    def check_writes(self) -> None:
        ((micros,),) = self.database.query("SELECT min(lease_micros) FROM takt_journals")
        writes = self.database.query(lease_audit.READ)
        self.outcome.violations += lease_audit.violations(writes, int(micros) / 1e6)
        self.outcome.writes = len(writes)


def run_shop(options: argparse.Namespace, failovers: range) -> Outcome:
    with contextlib.ExitStack() as stack:
        outcome = Trial(stack, options).run(failovers)
    return outcome  # noqa: RET504 (to mypy, an ExitStack may swallow an exception)


def print_times(outcomes: list[Outcome]) -> None:
    times = collections.defaultdict(list)
    for outcome in outcomes:
        for kind, seconds in outcome.seconds:
            times[kind].append(seconds)
    print_heading("agent", "signal", "database", "failovers", "median, s", "longest, s")
    for (role, fault, restarted), all_seconds in sorted(times.items()):
        median, longest = f"{statistics.median(all_seconds):.2f}", f"{max(all_seconds):.2f}"
        database = "restarted" if restarted else "running"
        print_row(role, fault, database, len(all_seconds), median, longest)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", help="the path of takt")
    parser.add_argument("--count", type=int, default=100, help="failovers in all (100)")
    parser.add_argument("--shops", type=int, default=3, help="shops that run side by side (3)")
    parser.add_argument("--lease", type=float, help="in seconds, in place of the default")
    parser.add_argument("--heartbeat", type=float, help="in seconds, in place of the default")
    options = parser.parse_args()
    if min(options.count, options.shops) < 1:
        parser.error("--count and --shops must be at least 1")

    shops = min(options.shops, options.count)
    ends = [options.count * shop // shops for shop in range(shops + 1)]
    with ThreadPoolExecutor(shops) as pool:
        shares = itertools.starmap(range, itertools.pairwise(ends))
        outcomes = list(pool.map(lambda share: run_shop(options, share), shares))
    print_times(outcomes)
    violations = [text for outcome in outcomes for text in outcome.violations]
    print_heading("failovers", "accepted orders", "audited writes", "violations")
    print_row(
        sum(len(outcome.seconds) for outcome in outcomes),
        sum(outcome.orders for outcome in outcomes),
        sum(outcome.writes for outcome in outcomes),
        len(violations),
    )
    if violations:
        sys.exit("\n".join(violations))


if __name__ == "__main__":
    main()
