"""A flow line under BRS and FIFO, as a lean SimPy model: the baseline for the simulator's speed.

It works in whole microseconds and rounds as the agents do, so its orders finish at the same times.
"""

import time
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import simpy

ALPHA = 0.2
MINUTE = 60_000_000


def micros(minutes: float | str) -> int:
    return round(float(minutes) * MINUTE)


class Machine:
    __slots__ = ("free_at", "resource")

    def __init__(self, clock: simpy.Environment) -> None:
        self.resource = simpy.Resource(clock)
        self.free_at: float = 0


Step = tuple[list[tuple[Machine, int]], int]
"""The machines with their times, and the mean work that lies beyond."""


@dataclass
class Result:
    completions: dict[str, float]
    operations: int
    seconds: float


def route_of(product: dict[str, Any], machines: dict[str, Machine]) -> list[Step]:
    steps: list[Step] = []
    beyond = 0
    for operation in reversed(product["route"]):
        times = [(machines[name], micros(length)) for name, length in operation["time"].items()]
        steps.insert(0, (times, beyond))
        beyond += int(sum(length for _, length in times) / len(times) + 0.5)
    return steps


def simulate(shop: dict[str, Any]) -> Result:
    """`shop` is as `takt check --expand` prints it. Reading it is not timed."""
    clock = simpy.Environment()
    machines = {name: Machine(clock) for stage in shop["stages"].values() for name in stage}
    routes = {name: route_of(product, machines) for name, product in shop["products"].items()}
    orders = [
        (order["id"], routes[order["product"]], micros(order["arrival"]), micros(order["due"]))
        for order in shop["orders"]
    ]
    delays = [0] * len(shop["stages"])
    completions: dict[str, float] = {}

    def job(name: str, route: list[Step], due: int) -> Generator[simpy.Event, None, None]:
        for stage, (times, beyond) in enumerate(route):
            now = clock.now
            wanted = due - now - beyond - delays[stage]
            backlog: float = 0
            least = float("inf")
            for machine, length in times:
                wait = machine.free_at - now if machine.free_at > now else 0
                backlog += wait
                miss = abs(wait + length - wanted)
                if miss < least:
                    least, chosen, own, stay = miss, machine, length, wait + length
            chosen.free_at = now + stay
            if stage:
                news = int(backlog / len(times) + 0.5) + delays[stage]
                delays[stage - 1] = int(ALPHA * delays[stage - 1] + (1 - ALPHA) * news + 0.5)
            turn = chosen.resource.request()
            yield turn
            yield clock.timeout(own)
            chosen.resource.release(turn)
        completions[name] = clock.now

    def customers() -> Generator[simpy.Event, None, None]:
        for name, route, arrival, due in orders:
            yield clock.timeout(arrival - clock.now)
            clock.process(job(name, route, due))

    clock.process(customers())
    began = time.perf_counter()
    clock.run()
    return Result(completions, len(orders) * len(delays), time.perf_counter() - began)
