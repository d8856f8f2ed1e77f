"""What ten times the size costs. Under the default policy, the target is at most 15 times the time.

Each cell is a ratio of processor times within this run. Words after the program's path select the
rows that contain one of them.
"""

import json
import random
import resource
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from common import print_heading, print_row, takt

TARGET = 15
ROUNDS = 3
STAGES = 4

Shop = dict[str, Any]


def plant(*, setups: bool = False, shifts: bool = False, breakdowns: bool = False) -> Shop:
    stages = {f"s{i}": [f"m{i}a", f"m{i}b"] for i in range(STAGES)}
    machine: Shop = {}
    if shifts:
        machine["shifts"] = ["mon-fri 06:00-22:00"]
    if breakdowns:
        machine["failures"] = {"uptime": "exp(500)", "repair": "exp(30)"}
    shop: Shop = {"start": "2026-03-02 06:00", "stages": stages}
    if machine:
        shop["machines"] = {name: machine for names in stages.values() for name in names}
    if setups:
        shop["setups"] = [{"time": 3}]
    return shop


def operation(draw: random.Random, stage: int, **more: object) -> Shop:
    times = {f"m{stage}{machine}": draw.randint(5, 25) for machine in "ab"}
    return {"stage": f"s{stage}", "time": times, **more}


def backlog(size: int, *, due: bool = True, **features: bool) -> Shop:
    """Orders that are all present at time 0."""
    draw = random.Random(1)
    products = {
        f"p{i}": {
            "route": [operation(draw, s, family=f"f{i % 5}") for s in draw.sample(range(STAGES), 3)]
        }
        for i in range(20)
    }
    orders = [
        {"id": f"o{i}", "product": f"p{draw.randrange(20)}", "due": draw.randint(100, 8 * size)}
        for i in range(size)
    ]
    if not due:
        orders = [order | {"due": None} for order in orders]
    return plant(**features) | {"products": products, "orders": orders}


def one_order(product: Shop, size: int) -> Shop:
    return plant() | {"orders": [{"id": "A", "product": product, "due": 10 * size}]}


def operations(size: int) -> list[Shop]:
    draw = random.Random(1)
    return [operation(draw, draw.randrange(STAGES), name=f"op{i}") for i in range(size)]


def parts(size: int, *, levels: int) -> Shop:
    """One order. Each level has an equal share of the parts, of which one holds the next level."""
    nodes: list[Shop] = [{"route": [each]} for each in operations(min(size, 9999) + 1)]
    width = -(-size // levels)
    for i in range(1, len(nodes)):
        nodes[(i - 1) // width * width].setdefault("parts", {})[f"p{i}"] = nodes[i]
    return one_order(nodes[0], size)


def branches(size: int, *, kind: str) -> Shop:
    return one_order({"route": [{kind: [[each] for each in operations(size)]}]}, size)


def choices(size: int) -> Shop:
    """A route that is a long sequence of choices between two operations."""
    each = operations(size)
    route = [{"one_of": [[each[i]], [each[i + 1]]]} for i in range(0, size, 2)]
    return one_order({"route": route}, size)


def plain_route(size: int) -> Shop:
    return one_order({"route": operations(size)}, size)


def factory(size: int) -> Shop:
    return {"generate": {"shop": "make-to-order", "orders": 0, "backlog": size}}


def under(policy: Shop, make: Callable[[int], Shop]) -> Callable[[int], Shop]:
    return lambda size: make(size) | {"policy": policy}


Case = tuple[str, int, Callable[[int], Shop]]

everything = partial(backlog, setups=True, shifts=True, breakdowns=True)
DEFAULT: list[Case] = [
    ("backlog", 500, backlog),
    ("backlog, no due dates", 500, partial(backlog, due=False)),
    ("backlog, breakdowns", 500, partial(backlog, breakdowns=True)),
    ("backlog, setups, shifts, breakdowns", 500, everything),
    ("backlog of make-to-order", 500, factory),
    ("parts, one level", 1000, partial(parts, levels=1)),
    ("parts, 60 levels", 1000, partial(parts, levels=60)),
    ("any_order", 100, partial(branches, kind="any_order")),
    ("one_of", 1000, partial(branches, kind="one_of")),
    ("sequence of choices", 1000, choices),
    ("plain route", 1000, plain_route),
    ("backlog, just-in-time", 500, under({"goal": "just-in-time"}, backlog)),
]
PUBLISHED: list[Case] = [
    *(
        (f"{key}: {rule}", 500, under({key: rule}, backlog))
        for key, rules in {
            "routing": ["priced", "brs", "first-idle", "sw", "smw"],
            "dispatch": ["atcs", "edd", "cr", "hemddch", "2PT+WINQ+NPT"],
            "release": ["pr1", "pr2", "prsa1", "prsa2", "slar", "bil", "conwip", "timed"],
        }.items()
        for rule in rules
    ),
    ("priced, breakdowns", 500, under({"routing": "priced"}, partial(backlog, breakdowns=True))),
    ("priced, setups, shifts, breakdowns", 500, under({"routing": "priced"}, everything)),
]


def measure(shop: Shop, folder: Path) -> tuple[float, float]:
    """The least `wall_seconds`, and the least processor time of `sim --out` and then `check`."""
    file = folder / "shop.json"
    file.write_text(json.dumps(shop))
    walls, wholes = [], []
    for _ in range(ROUNDS):
        began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        walls.append(json.loads(takt("sim", file, "--json", "--out", folder))["wall_seconds"])
        takt("check", file, "--schedule", folder / "schedule.csv")
        wholes.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - began)
    return min(walls), min(wholes)


def print_table(title: str, cases: list[Case]) -> float:
    """Returns the highest ratio."""
    print_heading(title, "size", "simulation, times", "whole command, times", "larger run, s")
    ratios = [0.0]
    for name, size, make in cases:
        if sys.argv[2:] and not any(word in name for word in sys.argv[2:]):
            continue
        with TemporaryDirectory() as folder:
            small, large = (measure(make(size * times), Path(folder)) for times in (1, 10))
        ratios += [large[0] / small[0], large[1] / small[1]]
        cells = [f"{ratio:.1f}" for ratio in ratios[-2:]]
        print_row(name, f"{size:,} and {10 * size:,}", *cells, f"{large[0]:.3f}")
    return max(ratios)


if __name__ == "__main__":
    highest = print_table("default policy", DEFAULT)
    print(f"\nThe highest ratio is {highest:.1f}, against a target of {TARGET}.")
    print_table("backlog under a named rule", PUBLISHED)
