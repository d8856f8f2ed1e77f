"""A deployed shop that keeps getting orders, and whose machines end their jobs by themselves."""

import contextlib
import itertools
import subprocess
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from support.plants import Bench, Plant, own_address
from support.shops import until

STAGES = {"cut": ["saw-1", "saw-2"], "weld": ["torch"]}
THREE_HOSTS = {
    "office": ["coordinator"],
    "cutting": ["stage/cut", "machine/saw-1", "machine/saw-2"],
    "welding": ["stage/weld", "machine/torch"],
}
ONE_HOST = {"office": ["coordinator"]}
BACKLOG = 4  # no more orders are placed while this many have not reached their last machine
POLL = 0.05  # seconds


class BusyPlant(Plant):
    """Each order is cut and then welded. The machines' own records say what really ran."""

    def __init__(self, shop, hosts):
        super().__init__(shop)
        self.benches = {m: Bench(shop.directory / m) for ms in STAGES.values() for m in ms}
        self.accepted = []
        self.ends_jobs = True
        addresses = {host: own_address() for host in hosts}
        self.scenario = {
            "time_unit": "second",
            "stages": STAGES,
            "products": {"frame": {"route": [{"stage": s, "time": 0.2} for s in STAGES]}},
            "orders": [{"id": "unused", "product": "frame"}],
            "machines": {
                name: {"controller": bench.as_program() | {"timeout": "1s"}}
                for name, bench in self.benches.items()
            },
            "hosts": {h: {"address": addresses[h], "runs": runs} for h, runs in hosts.items()},
        }
        self.scenario["hosts"]["office"]["dashboard"] = f"{addresses['office']}:8080"

    def open(self):
        self.deploy(self.scenario)
        for computer in self.computers:
            self.install(computer)

    def stop(self, computer):
        for process in self.computers[computer]:
            self.kill(process)

    def started(self):
        """How often each (order, operation) has started."""
        starts = (start for bench in self.benches.values() for start in bench.starts())
        return Counter((start["order"], start["operation"]) for start in starts)

    def welded(self):
        return {order for order, operation in self.started() if operation == "weld"}

    def await_progress(self, orders=2):
        """Waits until this many orders have both been accepted and reached their last machine."""
        earlier = set(self.accepted)
        until(lambda: len(self.welded() - earlier) >= orders)

    def has_backlog(self):
        return len(set(self.accepted) - self.welded()) >= BACKLOG

    def build_backlog(self):
        """Keeps the machines busy until orders have piled up, so that the next step meets work."""
        self.ends_jobs = False
        until(self.has_backlog)
        self.ends_jobs = True

    def machines_working(self):
        def finish_jobs():
            for bench in self.benches.values() if self.ends_jobs else []:
                for order, attempt in bench.attempts()[-1:]:
                    if not (bench.folder / f"{order}.{attempt}").exists():
                        bench.finish(order, attempt)

        return repeating(finish_jobs)

    def orders_arriving(self):
        """An order that gets no answer is placed again, as the manual says."""

        def place():
            if self.has_backlog():
                return
            order = f"o{len(self.accepted)}"
            command = [self.shop.takt.path, "order", "add", order, "frame", "--due-in", "0.1"]
            command += ["--state", self.shop.state, "--timeout", "2"]
            if subprocess.run(command, capture_output=True, check=False).returncode == 0:
                self.accepted.append(order)

        return repeating(place)

    def finish_with_true_verdicts(self, orders):
        """Decides each doubt by what the machines did, until these orders are completed."""

        def is_finished():
            for doubt in self.shop.ask("status")["doubts"]:
                order, operation = doubt["order"], doubt["operation"]
                verdict = "done" if self.started()[order, operation] else "unstarted"
                self.shop.ask("order", "decide", order, verdict, "--operation", operation)
            listed = self.shop.orders()
            return all(listed[order]["end"] is not None for order in orders)

        until(is_finished)
        assert set(self.shop.await_end(*orders)) == {"completed"}

    def assert_each_ran_once(self, orders):
        started = self.started()
        assert [key for key, count in started.items() if count > 1] == []
        assert [key for key in itertools.product(orders, STAGES) if key not in started] == []


@contextlib.contextmanager
def repeating(step):
    """Calls `step` again and again on another thread, and passes its exception on at the end."""
    has_ended = threading.Event()

    def repeat():
        while not has_ended.wait(POLL):
            step()

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(repeat)
        try:
            yield
        finally:
            has_ended.set()
        running.result()
