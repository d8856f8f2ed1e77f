"""The cost of a commit in PostgreSQL on this computer, beside the same commit in SQLite."""

import contextlib
import importlib
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import quantiles

from common import print_heading, print_row

PROGRAM = Path(sys.argv[1]).resolve().with_name("takt_commit")
# The facts that each commit stores and erases, and the events that it adds.
COMMITS = {"a hand-over": (2, 0), "with history": (2, 2), "100 orders": (100, 0)}


def compare(connection: str, facts: int, events: int) -> list[str]:
    with tempfile.TemporaryDirectory() as directory:
        command = [str(PROGRAM), directory, connection, str(facts), str(events)]
        times = [int(word) / 1000 for word in subprocess.check_output(command).split()]
    cells = []
    for percentile in (50, 99):
        sqlite, postgres = (quantiles(times[side::2], n=100)[percentile - 1] for side in (0, 1))
        cells += [f"{postgres:.2f}", f"{sqlite:.2f}", f"{postgres / sqlite:.2f}"]
    return cells


def main() -> None:
    # Both journals go on one disk. /tmp may be in memory, where a commit costs nothing.
    tempfile.tempdir = "/var/tmp"
    sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
    with contextlib.closing(importlib.import_module("support.postgres").Postgres()) as server:
        print_heading("commit", "p50, ms", "SQLite", "ratio", "p99, ms", "SQLite", "ratio")
        for name, (facts, events) in COMMITS.items():
            print_row(name, *compare(server.connection, facts, events))


if __name__ == "__main__":
    main()
