"""The tables of docs/results.md. Name some after the program's path: jit, mould or line."""

import itertools
import os
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from statistics import mean, stdev

from common import Summary, print_heading, print_row, summary_of


def run_all(example: str, cells: Iterable[dict[str, object]]) -> list[Summary]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda cell: summary_of("sim", example, cell), cells))


def estimate(values: Iterable[float]) -> str:
    """The mean and its standard error."""
    sample = list(values)
    return f"{mean(sample):.1f} ± {stdev(sample) / len(sample) ** 0.5:.1f}"


def jit_grid() -> None:
    grid = itertools.product(
        (10, 20, 40), (5, 15, 30), ("fixed", "variable"), (0.8, 1.1), range(20)
    )
    shops = [
        f"{{shop: flow-shop, stages: {stages}, products: {products}, due: {due}, load: {load}}}"
        for stages, products, due, load, _ in grid
    ]
    print_heading("routing", "dispatch", "mean earliness plus tardiness")
    for routing, dispatch in [
        ("first-idle", "fifo"),
        ("first-idle", "cr"),
        ("mal", "fifo"),
        ("datc", "fifo"),
        ("brs", "fifo"),
        ("brs+iem", "fifo"),
        ("brs+all", "fifo"),
        ("brs+all", "srpt"),
    ]:
        policy = f"{{routing: {routing}, dispatch: {dispatch}}}"
        runs = run_all(
            "flow-shop.yaml",
            ({"seed": i, "generate": shop, "policy": policy} for i, shop in enumerate(shops, 1)),
        )
        print_row(routing, dispatch, estimate(run["mean_et"] for run in runs))


def mould_shop() -> None:
    measures = ("lead time", "% tardy", "tardiness")
    print_heading("release", "routing", "utilisation", *measures, *(f"{m} at 6%" for m in measures))
    for release, routing in [
        *(("immediate", routing) for routing in ("rs", "stpt", "sw")),
        *((release, "stpt") for release in ("bil", "pr1", "pr2", "slar", "prsa2")),
    ]:
        policy = f"{{release: {release}, routing: {routing}}}"
        calm, disturbed = (
            run_all(
                "mould-shop.yaml",
                (
                    {"seed": i, "generate.disturbance": share, "policy": policy}
                    for i in range(1, 31)
                ),
            )
            for share in (0, 0.06)
        )
        print_row(
            release,
            routing,
            f"{mean(run['utilisation'] for run in calm):.1%}",
            *(
                estimate(run[key] for run in runs)
                for runs in (calm, disturbed)
                for key in ("mean_flow_time", "percent_tardy", "mean_tardiness")
            ),
        )


def flow_line() -> None:
    grid = itertools.product((0.95, 0.85), (0.2, 0.4), (0, 0.05, 0.4), range(10))
    shops = [
        f"{{shop: flow-line, load: {load}, setup_ratio: {ratio}, skip: {skip}}}"
        for load, ratio, skip, _ in grid
    ]
    print_heading("dispatch", "mean flow time", "mean tardiness", "0.2 flow + 0.8 tardiness")
    hybrids = ["hsptch", "hlwkrch", "hemddch", "hwich"]
    for rule in ["fifo", "emdd", "wi", "atcs", *hybrids, "gp1", "gp2", "gp3", "gp4"]:
        runs = run_all(
            "flow-line.yaml",
            ({"seed": i, "generate": s, "policy.dispatch": rule} for i, s in enumerate(shops, 1)),
        )
        print_row(
            rule,
            estimate(run["mean_flow_time"] for run in runs),
            estimate(run["mean_tardiness"] for run in runs),
            estimate(0.2 * run["mean_flow_time"] + 0.8 * run["mean_tardiness"] for run in runs),
        )


TABLES = {"jit": jit_grid, "mould": mould_shop, "line": flow_line}

if __name__ == "__main__":
    for table in sys.argv[2:] or TABLES:
        TABLES[table]()
