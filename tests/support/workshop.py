"""A deployed shop for a planner's commands, whose machines end a job only when a test says so."""

from support.plants import Bench, Plant, own_address
from support.shops import until

MACHINES = ("saw-1", "saw-2", "torch")


class Workshop(Plant):
    """Two saws and a torch, on one computer. Its times are in minutes, and its dates in UTC."""

    def __init__(self, shop):
        super().__init__(shop)
        self.benches = {name: Bench(shop.directory / name) for name in MACHINES}
        cut, weld = {"stage": "cut", "time": 10}, {"stage": "weld", "time": 5}
        address = own_address()
        self.scenario = {
            "time_zone": "UTC",
            "stages": {"cut": ["saw-1", "saw-2"], "weld": ["torch"]},
            "products": {"frame": {"route": [cut, weld]}, "seam": {"route": [weld]}},
            "orders": [{"id": "unused", "product": "frame"}],
            "machines": {name: {"controller": b.as_program()} for name, b in self.benches.items()},
            "hosts": {
                "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
            },
        }

    def open(self, **keys):
        """Starts it, with these keys added to its scenario, and waits for its machines."""
        self.deploy(self.scenario | keys)
        self.install("cell")
        for name in MACHINES:
            self.await_state(name, "idle")

    def starts(self, order):
        """What the machines themselves were told to start for this order, by operation."""
        found = [
            start | {"machine": name}
            for name, bench in self.benches.items()
            for start in bench.starts()
            if start["order"] == order
        ]
        by_operation = {start["operation"]: start for start in found}
        assert len(by_operation) == len(found), "an operation has started twice"
        return by_operation

    def await_start(self, order, operation):
        """Waits until the history has the start too, and returns the machine's record of it."""
        self.await_event("operation_started", order, operation)
        return until(lambda: self.starts(order).get(operation))

    def await_event(self, kind, order, operation=None):
        def find():
            events = self.shop.history("--order", order)
            return [e for e in events if (e["type"], e.get("operation")) == (kind, operation)]

        return until(find)[0]

    def await_delivery(self):
        """Waits until every agent reports that its messages have arrived."""

        def is_quiet():
            agents = self.shop.ask("status")["agents"]
            return all(agent["has_reported"] and not agent["unsent"] for agent in agents)

        until(is_quiet)

    def finish(self, order, operation):
        self.benches[self.await_start(order, operation)["machine"]].finish(order)
        self.await_event("operation_finished", order, operation)

    def finish_all(self, *orders):
        """Lets the machines end these orders' jobs at once, and waits until they are completed."""
        for bench in self.benches.values():
            for order in orders:
                bench.finish(order)
        assert set(self.shop.await_end(*orders)) == {"completed"}
