"""A backlog of the generator `make-to-order`, and the schedules that follow from its sequences.

Times are whole ticks, in which the generator's times are exact. A machine works one shift from
06:00, Monday to Friday. Its working time counts only the ticks on shift since time 0.
"""

import csv
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

MINUTE = 100
HOUR = 60 * MINUTE
DAY = 24 * HOUR
WORKING_DAYS = 5
WEEKEND = 2 * DAY
MONDAY_MORNING = "2026-03-02 06:00"
SHIFTS = {"mon,tue,wed,thu,fri 06:00-14:00": 8 * HOUR, "mon,tue,wed,thu,fri 06:00-22:00": 16 * HOUR}


@dataclass(frozen=True)
class Stage:
    shift: int
    setup: int  # before a machine's first operation, and at each change of family

    def working_time(self, instant: int) -> int:
        week, rest = divmod(instant, WORKING_DAYS * DAY + WEEKEND)
        day, rest = divmod(min(rest, WORKING_DAYS * DAY), DAY)
        return (week * WORKING_DAYS + day) * self.shift + min(rest, self.shift)

    def start_instant(self, working_time: int) -> int:
        day, rest = divmod(working_time, self.shift)
        return day * DAY + day // WORKING_DAYS * WEEKEND + rest

    def end_instant(self, working_time: int) -> int:
        """Work that ends with a shift does not wait for the next one."""
        return self.start_instant(working_time - 1) + 1


@dataclass(frozen=True, eq=False)
class Operation:
    order: str
    name: str
    stage: Stage
    family: str
    times: dict[str, int]  # by machine
    previous: "Operation | None"


@dataclass(frozen=True)
class Order:
    due: int
    weight: int
    route: list[Operation]


Sequence = list[tuple[Operation, str]]
"""Every operation with its machine, after those that precede it in its order and on its machine."""


@dataclass(frozen=True)
class Slot:
    """Its times are in the machine's working time."""

    machine: str
    setup_start: int
    start: int
    end: int
    after: Operation | None  # on the machine


Schedule = dict[Operation, Slot]


def ticks(minutes: str) -> int:
    exact = Decimal(minutes) * MINUTE
    if exact % 1:
        raise ValueError(f"{minutes} minutes is not a whole number of ticks")
    return int(exact)


def read_orders(expanded: str) -> list[Order]:
    """Takes the output of `takt check --expand`."""
    shop: Any = yaml.load(expanded, yaml.BaseLoader)
    if shop["start"] != MONDAY_MORNING or any(row["arrival"] != "0" for row in shop["orders"]):
        raise ValueError(f"all the orders of a backlog must be there on {MONDAY_MORNING}")
    stages = {}
    for row in shop["setups"]:
        machines = shop["stages"][row["stage"]]
        (shift,) = {shift for name in machines for shift in shop["machines"][name]["shifts"]}
        stages[row["stage"]] = Stage(SHIFTS[shift], ticks(row["time"]))
    orders = []
    for row in shop["orders"]:
        route: list[Operation] = []
        for step in shop["products"][row["product"]]["route"]:
            each = step["time"]
            if not isinstance(each, dict):
                each = dict.fromkeys(shop["stages"][step["stage"]], each)
            times = {name: ticks(time) * int(row.get("quantity", 1)) for name, time in each.items()}
            stage, previous = stages[step["stage"]], route[-1] if route else None
            route.append(Operation(row["id"], step["name"], stage, step["family"], times, previous))
        orders.append(Order(ticks(row["due"]), int(row.get("late_cost", 1)), route))
    return orders


def read_sequence(file: Path, orders: list[Order]) -> Sequence:
    operations = {(each.order, each.name): each for order in orders for each in order.route}
    with file.open() as lines:
        rows = sorted(csv.DictReader(lines), key=lambda row: float(row["start"]))
    return [(operations[row["order"], row["operation"]], row["machine"]) for row in rows]


def earliest_schedule(sequence: Sequence) -> Schedule:
    """A setup starts as soon as its machine is free and its job is there."""
    schedule: Schedule = {}
    last_on: dict[str, Operation | None] = defaultdict(lambda: None)
    for operation, machine in sequence:
        stage, previous, last = operation.stage, operation.previous, last_on[machine]
        ready = previous.stage.end_instant(schedule[previous].end) if previous else 0
        setup_start = max(stage.working_time(ready), schedule[last].end if last else 0)
        start = setup_start + (0 if last and last.family == operation.family else stage.setup)
        end = start + operation.times[machine]
        schedule[operation] = Slot(machine, setup_start, start, end, last)
        last_on[machine] = operation
    return schedule


def weighted_tardiness(orders: list[Order], schedule: Schedule) -> int:
    ends = (order.route[-1].stage.end_instant(schedule[order.route[-1]].end) for order in orders)
    return sum(o.weight * max(0, end - o.due) for o, end in zip(orders, ends, strict=True))


def write_schedule(file: Path, schedule: Schedule) -> None:
    with file.open("w", newline="") as lines:
        rows = csv.writer(lines)
        rows.writerow(["order", "operation", "machine", "setup", "setup_start", "start", "end"])
        for operation, slot in schedule.items():
            times = (
                slot.start - slot.setup_start,
                operation.stage.start_instant(slot.setup_start),
                operation.stage.start_instant(slot.start),
                operation.stage.end_instant(slot.end),
            )
            minutes = (Decimal(time) / MINUTE for time in times)
            rows.writerow([operation.order, operation.name, slot.machine, *minutes])
