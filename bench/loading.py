"""How the cost of reading order lists and logs grows, and a long list beside sorting it."""

import datetime as dt
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from common import print_heading, print_row
from common.table_files import FORMATS, Rows, as_csv, as_gzipped_xes

SHOP = """
start: 2026-01-01
stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: 1}]}, rod: {route: [{stage: cut, time: 2}]}}
orders: table
"""


def orders(count: int) -> Rows:
    draws = random.Random(1)
    rows = [["Order No.", "Product", "Qty", "Arrival", "Due Date"]]
    for number in draws.sample(range(count), count):
        day = f"2026-{draws.randint(1, 12):02}-{draws.randint(1, 28):02}"
        product = draws.choice(["bar", "rod"])
        rows.append([f"WO{number:07}", product, str(draws.randint(1, 99)), f"{day} 06:00", day])
    return rows


def operations(count: int) -> Rows:
    """Orders pass five machines, one an hour, from 06:00 to 22:00 on every day."""
    draws = random.Random(1)
    rows = [["Order", "Operation", "Machine", "Start", "End"]]
    for row in range(count):
        order, step = divmod(row, 5)
        day, hour = divmod(order + step, 16)
        start = dt.datetime(2020, 1, 1, 6) + dt.timedelta(days=day, hours=hour)
        end = start + dt.timedelta(minutes=draws.randint(20, 59))
        rows.append([f"WO{order}", f"Step {'ABCDE'[step]}", f"M{step}", str(start), str(end)])
    return rows


def events(count: int) -> Rows:
    rows = [["Case", "concept:name", "org:resource", "lifecycle:transition", "time:timestamp"]]
    for *names, start, end in operations(count // 2)[1:]:
        rows += [[*names, "start", start], [*names, "complete", end]]
    return rows


def distinct_activities(count: int) -> Rows:
    rows = operations(count)
    for number, row in enumerate(rows[1:]):
        row[1] = f"Job {number} of the log"
    return rows


def cost(*command: object) -> tuple[float, float]:
    """The least seconds of three runs, and their megabytes."""
    words = ["time", "-f", "%e %M", *map(str, command)]
    environment = os.environ | {"LC_ALL": "C"}  # in which sort is quickest
    runs = [
        subprocess.run(
            words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True, env=environment
        ).stderr.split()
        for _ in range(3)
    ]
    return min((float(run[-2]), float(run[-1]) / 1024) for run in runs)


def print_growth(name: str, make: Callable[[int], Rows], save: Callable[[Rows], bytes]) -> None:
    costs = []
    rows = 50_000 if make is orders else 20_000
    for count in (rows, rows * 10):
        table.write_bytes(save(make(count)))
        costs.append(cost(sys.argv[1], *(("check", shop) if make is orders else ("import", table))))
    (small_time, small_memory), (seconds, megabytes) = costs
    factors = f"{seconds / small_time:.1f}", f"{megabytes / small_memory:.1f}"
    print_row(name, f"{rows * 10:,}", seconds, f"{megabytes:.0f}", *factors)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        shop, table = Path(folder, "shop.yaml"), Path(folder, "table")
        shop.write_text(SHOP)
        print_heading("file", "rows", "seconds", "MB", "factor in time", "factor in memory")
        for form, writer in FORMATS.items():
            print_growth(f"order list, {form}", orders, writer)
        print_growth("log, CSV", operations, as_csv)
        print_growth("log of events, CSV", events, as_csv)
        print_growth("log, gzipped XES", events, as_gzipped_xes)
        print_growth("log with a new activity in each row", distinct_activities, as_csv)

        table.write_bytes(as_csv(orders(1_000_000)))
        (reading, memory), (sorting, _) = cost(sys.argv[1], "check", shop), cost("sort", table)
        print_heading("rows", "takt check, s", "MB", "sort, s", "ratio")
        print_row("1,000,000", reading, f"{memory:.0f}", sorting, f"{reading / sorting:.1f}")
