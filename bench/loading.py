"""Loading a long order list, beside sorting the same file."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from common import print_heading, print_row

SHOP = """
start: 2026-01-01
stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: 1}]}, rod: {route: [{stage: cut, time: 2}]}}
orders: orders.csv
"""


def write_orders(file: Path, count: int) -> None:
    draws = random.Random(1)
    with file.open("w") as out:
        out.write("Order No.,Product,Qty,Arrival,Due Date\n")
        for number in draws.sample(range(count), count):
            day = f"2026-{draws.randint(1, 12):02}-{draws.randint(1, 28):02}"
            product = draws.choice(["bar", "rod"])
            out.write(f"WO{number:07},{product},{draws.randint(1, 99)},{day} 06:00,{day}\n")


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


if __name__ == "__main__":
    print_heading("rows", "takt check, s", "MB", "sort, s", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        shop, orders = Path(folder, "shop.yaml"), Path(folder, "orders.csv")
        shop.write_text(SHOP)
        for rows in (250_000, 1_000_000):
            write_orders(orders, rows)
            seconds, megabytes = cost(sys.argv[1], "check", shop)
            sorting, _ = cost("sort", orders)
            print_row(f"{rows:,}", seconds, f"{megabytes:.0f}", sorting, f"{seconds / sorting:.1f}")
