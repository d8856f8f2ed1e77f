"""`takt plan` on public instances, beside their best known makespans and OR-Tools CP-SAT.

TAKT_INSTANCES names a folder that holds them, with a `bounds.csv` of `file,lower,upper`. Those of
one subfolder are a family. Each solver has SECONDS an instance, on every core.
"""

import csv
import json
import os
import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

import yaml
from common import print_heading, print_row, takt
from pyjobshop import Model

SECONDS = 10

# The least makespans in table 4 of Aribi, Belkahla Driss and Bril El Haouzi.
ARIBI = {
    **{f"Mk{i + 1:02}": m for i, m in enumerate([68, 58, 333, 111, 247, 183, 265, 677, 600, 518])},
    **{f"Kacem{i + 1}": m for i, m in enumerate([16, 28, 22, 44])},
    "mt10c1": 1195,
    "mt10cc": 1110,
    "mt10x": 1130,
    "mt10xx": 1159,
    "mt10xxx": 1179,
    "mt10xy": 1137,
    "mt10xyz": 1185,
}


def makespan(file: Path, *options: object) -> float:
    return float(json.loads(takt("plan", file, "--json", *options))["makespan"])


def cp_sat(file: Path) -> float:
    shop: Any = yaml.load(takt("check", file, "--expand"), yaml.BaseLoader)
    model = Model()
    names = sorted({name for stage in shop["stages"].values() for name in stage})
    machines = {name: model.add_machine() for name in names}
    by_family = {}
    for product in shop["products"].values():
        job, last = model.add_job(), None
        for step in product["route"]:
            task = by_family[step.get("family")] = model.add_task(job)
            times = step["time"]
            if not isinstance(times, dict):
                times = dict.fromkeys(shop["stages"][step["stage"]], times)
            for name, time in times.items():
                model.add_mode(task, machines[name], int(time))
            if last is not None:
                model.add_end_before_start(last, task)
            last = task
    for row in shop.get("setups", []):
        tasks = by_family[row["from"]], by_family[row["to"]]
        model.add_setup_time(machines[row["machine"]], *tasks, int(row["time"]))
    cores = len(os.sched_getaffinity(0))
    return float(model.solve(time_limit=SECONDS, display=False, num_workers=cores).objective)


def against_cp_sat(rows: list[tuple[Path, float, float]]) -> None:
    gaps: dict[str, list[tuple[float, float]]] = defaultdict(list)
    print_heading("instance", "best known", "tabu", "CP-SAT")
    for file, lower, upper in rows:
        ours, theirs = makespan(file, "--seconds", SECONDS), cp_sat(file)
        print_row(file.stem, f"{upper:g}", f"{ours:g}", f"{theirs:g}")
        if min(ours, theirs) < lower:
            sys.exit(f"{file} cannot be done in less than {lower:g}")
        gaps[file.parent.name].append((ours / upper - 1, theirs / upper - 1))
    gaps["all"] = [pair for family in gaps.values() for pair in family]
    print_heading("family", "instances", "tabu: mean gap", "best known", "CP-SAT", "best known")
    for family, pairs in gaps.items():
        cells: list[object] = [family, len(pairs)]
        for own in zip(*pairs, strict=True):
            cells += [f"{mean(own):.2%}", sum(gap <= 0 for gap in own)]
        print_row(*cells)


def against_aribi(files: list[Path]) -> None:
    print_heading("instance", "least makespan of nsga2", "of Aribi et al.")
    for file in files:
        if file.stem in ARIBI:
            print_row(file.stem, f"{makespan(file, '--method', 'nsga2'):g}", ARIBI[file.stem])


def main() -> None:
    if "TAKT_INSTANCES" not in os.environ:
        sys.exit(__doc__)
    folder = Path(os.environ["TAKT_INSTANCES"])
    with (folder / "bounds.csv").open() as lines:
        rows = [
            (folder / row["file"], float(row["lower"]), float(row["upper"]))
            for row in csv.DictReader(lines)
        ]
    against_aribi([file for file, _, _ in rows])
    against_cp_sat(rows)


if __name__ == "__main__":
    main()
