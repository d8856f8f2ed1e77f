"""How well `takt import` recovers the ordinary shop from a log of its simulation."""

import csv
import datetime as dt
import json
import re
import tempfile
from pathlib import Path
from typing import Any

from common import print_heading, print_row, takt

START = dt.datetime(2026, 3, 2, 6)
SEEDS = range(101, 121)
LOADS = (0.7, 0.85, 0.95)
WORK = ("order", "activity", "machine", "start", "end")
TERMS = ("product", "quantity", "due")
LAYOUTS = {
    "work, terms and release": (*WORK, *TERMS, "release"),
    "work and terms": (*WORK, *TERMS),
    "work only": WORK,
}


def date_of(minutes: str) -> str:
    return f"{START + dt.timedelta(seconds=round(float(minutes) * 60)):%Y-%m-%d %H:%M:%S}"


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open() as opened:
        return list(csv.DictReader(opened))


def write_log(run: Path, columns: tuple[str, ...], log: Path) -> None:
    orders = {row["order"]: row for row in rows_of(run / "orders.csv")}
    with log.open("w") as out:
        writer = csv.DictWriter(out, columns, extrasaction="ignore")
        writer.writeheader()
        for row in rows_of(run / "schedule.csv"):
            cells = orders[row["order"]] | row | {"activity": row["stage"]}
            cells["release"] = cells["arrival"]
            writer.writerow(
                cells | {k: date_of(cells[k]) for k in ("start", "end", "due", "release")}
            )


def shifts_of(scenario: Path) -> dict[str, str]:
    """Each machine's shifts, in the one spelling that `takt check` gives them."""
    return dict(re.findall(r"(\S+):\s+\{?shifts: (\[.*?\])", takt("check", scenario, "--expand")))


def measure(folder: Path, columns: tuple[str, ...]) -> dict[str, Any]:
    """Imports the log of the run in `folder`, and simulates the model as it is written."""
    write_log(folder, columns, folder / "log.csv")
    imported = json.loads(takt("import", folder / "log.csv", "--json", "--out", folder))
    replayed = json.loads(takt("sim", folder / "scenario.yaml", "--json"))["mean_flow_time"]
    true, found = shifts_of(folder / "plant.yaml"), shifts_of(folder / "scenario.yaml")
    return {
        "machines": len(true),
        "right": sum(found.get(machine) == shifts for machine, shifts in true.items()),
        "log": replayed / imported["fit"]["mean_flow_time"]["real"] - 1,
        "plant": replayed / json.loads((folder / "summary.json").read_text())["mean_flow_time"] - 1,
    }


def error_range(runs: list[dict[str, Any]], key: str) -> str:
    errors = [run[key] for run in runs]
    return f"{min(errors):+.1%} to {max(errors):+.1%} ({sum(abs(e) <= 0.15 for e in errors)})"


if __name__ == "__main__":
    results: dict[str, list[dict[str, Any]]] = {layout: [] for layout in LAYOUTS}
    with tempfile.TemporaryDirectory() as name:
        plant = Path(name, "plant.yaml")
        for load in LOADS:
            for seed in SEEDS:
                plant.write_text(f"seed: {seed}\ngenerate: {{shop: make-to-order, load: {load}}}")
                takt("sim", plant, "--out", name)
                for layout, columns in LAYOUTS.items():
                    results[layout].append(measure(Path(name), columns))
    print_heading("the log has", "right shifts", "against the log", "against the plant")
    for layout, runs in results.items():
        right, machines = (sum(run[key] for run in runs) for key in ("right", "machines"))
        print_row(
            layout, f"{right:,} of {machines:,}", *(error_range(runs, k) for k in ("log", "plant"))
        )
