"""Takt with a routing rule in Python, beside SimPy with the same rule. It needs the package."""

import runpy
import sys
import time

import takt
import yaml
from common import EXAMPLES, print_heading, print_row, simpy_shop
from common import takt as command

ROUNDS = 7
FLOW_SHOP = EXAMPLES / "flow-shop.yaml"
SETTINGS: dict[str, object] = {"generate.orders": 5000}
COPIES = runpy.run_path(str(EXAMPLES / "python_rules.py"))
ROWS = {
    "Takt, brs in Python": COPIES["Brs"],
    "Takt, brs in C++": "brs",
    "Takt, sw in Python (a simpler rule)": COPIES["sw"],
}


def main() -> None:
    expanded = command("check", FLOW_SHOP, "--expand", settings=SETTINGS)
    shop = yaml.load(expanded, yaml.BaseLoader)
    least: dict[str, float] = {}

    def note(name: str, seconds: float, operations: int) -> None:
        least[name] = min(least.get(name, float("inf")), seconds / operations)

    for _ in range(ROUNDS):
        model = simpy_shop.simulate(shop)
        note("SimPy, brs", model.seconds, model.operations)
        for name, routing in ROWS.items():
            began = time.perf_counter()
            result = takt.simulate(FLOW_SHOP, set=SETTINGS, routing=routing, dispatch="fifo")
            note(name, time.perf_counter() - began, result.summary["operations"])
            ends = {row["order"]: simpy_shop.micros(row["completion"]) for row in result.orders}
            if "brs" in name and ends != model.completions:
                sys.exit(f"SimPy's orders finish at other times than those of {name}")

    print(f"Under brs, all {len(ends):,} orders finish at the same microsecond in SimPy and Takt.")
    print("Takt's time is the whole call, which also makes the shop and records every operation.")
    print_heading("flow shop", "operations/s", "ns each", "times SimPy")
    for name, each in least.items():
        print_row(
            name, f"{1 / each:,.0f}", f"{each * 1e9:,.0f}", f"{least['SimPy, brs'] / each:.2f}"
        )


if __name__ == "__main__":
    main()
