"""The simulator's operations per second: beside SimPy, on two threads, and under other policies."""

import csv
import sys
import tempfile
import time
from pathlib import Path

import yaml
from common import EXAMPLES, print_heading, print_row, quickest, simpy_shop, takt

ROUNDS = 7
FLOW_SHOP = "flow-shop.yaml"
BRS: dict[str, object] = {"policy.routing": "brs", "generate.orders": 5000}
OTHERS: list[tuple[str, str, dict[str, object]]] = [
    ("flow shop, brs", FLOW_SHOP, {"policy.routing": "brs"}),
    ("flow shop, priced", FLOW_SHOP, {"policy.routing": "priced"}),
    ("flow shop, priced, hold", FLOW_SHOP, {"policy.routing": "{rule: priced, hold: true}"}),
    ("flow shop, brs, publish", FLOW_SHOP, {"policy": "{routing: brs, forecasts: publish}"}),
    ("flow shop, brs, with delay", FLOW_SHOP, {"policy.routing": "brs", "network.delay": "1s"}),
    ("flow shop, first-idle", FLOW_SHOP, {"policy.routing": "first-idle"}),
    ("mould shop, prsa2, stpt", "mould-shop.yaml", {}),
]


def completions() -> dict[str, int]:
    with tempfile.TemporaryDirectory() as out:
        takt("sim", EXAMPLES / FLOW_SHOP, "--out", out, settings=BRS)
        with Path(out, "orders.csv").open(encoding="utf-8-sig") as rows:
            return {
                row["order"]: simpy_shop.micros(row["completion"]) for row in csv.DictReader(rows)
            }


def against_simpy() -> None:
    shop = yaml.load(takt("check", EXAMPLES / FLOW_SHOP, "--expand", settings=BRS), yaml.BaseLoader)
    expected = completions()
    ours, theirs = [], []
    for _ in range(ROUNDS):
        model = simpy_shop.simulate(shop)
        if model.completions != expected:
            sys.exit("SimPy's orders finish at other times than Takt's")
        theirs.append(model.seconds / model.operations)
        run = quickest(3, "sim", FLOW_SHOP, BRS)
        ours.append(run["wall_seconds"] / run["operations"])
    print(f"All {len(expected):,} orders finish at the same microsecond in SimPy and in Takt.")
    print_heading("flow shop, brs, ask", "operations/s", "ns each", "times SimPy")
    for name, each in (("SimPy", min(theirs)), ("takt sim", min(ours))):
        print_row(name, f"{1 / each:,.0f}", f"{each * 1e9:,.0f}", f"{min(theirs) / each:.1f}")


def threads() -> None:
    def seconds(count: int) -> float:
        began = time.perf_counter()
        takt("study", EXAMPLES / FLOW_SHOP, "--threads", count, "--replications", 20)
        return time.perf_counter() - began

    rounds = [(seconds(1), seconds(2)) for _ in range(ROUNDS)]
    one, two = min(one for one, _ in rounds), min(two for _, two in rounds)
    print_heading("study on one thread, s", "on two", "ratio")
    print_row(f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}")


def other_policies() -> None:
    print_heading("shop", "messages per operation", "operations/s", "ns each")
    for name, example, settings in OTHERS:
        run = quickest(ROUNDS, "sim", example, settings | {"generate.orders": 5000})
        each = run["wall_seconds"] / run["operations"]
        messages = run["messages"] / run["operations"]
        print_row(name, f"{messages:.1f}", f"{1 / each:,.0f}", f"{each * 1e9:,.0f}")


if __name__ == "__main__":
    against_simpy()
    threads()
    other_policies()
