"""What a simulation, a plan or a study returns."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

from takt import _core
from takt._inputs import FilePath, Inputs
from takt._tables import Table, read_table


class Result:
    """One simulation or plan. Each table is a list of dicts, which `pandas.DataFrame` accepts.

    `print` shows the table that the command prints.
    """

    __module__ = "takt"

    def __init__(self, run: _core.Run, *, has_tables: bool = True) -> None:
        self._run, self._has_tables = run, has_tables

    def _with_tables(self) -> _core.Run:
        if not self._has_tables:
            raise ValueError("this run has kept only its summary; leave out summary_only=True")
        return self._run

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return dict(json.loads(self._run.text("summary.json")))

    @cached_property
    def schedule(self) -> Table:
        """The rows of schedule.csv."""
        return read_table(self._with_tables().text("schedule.csv"))

    @cached_property
    def orders(self) -> Table:
        """The rows of orders.csv."""
        return read_table(self._with_tables().text("orders.csv"))

    @cached_property
    def front(self) -> Table:
        """The rows of front.csv. Only a plan by `nsga2` has any."""
        return read_table(self._run.front())

    @property
    def notes(self) -> list[str]:
        """What Takt assumed about the input."""
        return self._run.notes

    def write(self, out: FilePath) -> None:
        """Writes the files that `--out` writes, to that directory."""
        with Inputs(None).locating_errors():
            self._with_tables().write(out)

    def __str__(self) -> str:
        return self._run.table().rstrip("\n")

    def __repr__(self) -> str:
        return f"<takt.Result of {self.summary['name']!r}, seed {self.summary['seed']}>"


class StudyResult:
    """A study's results. `print` shows the tables and conclusions that the command prints."""

    __module__ = "takt"

    summary: dict[str, Any]
    """The content of study.json."""
    runs: Table
    means: Table
    differences: Table
    marginals: Table
    notes: list[str]
    """What Takt assumed about the input."""

    def __init__(self, directory: Path, text: str, notes: list[str]) -> None:
        def read(name: str) -> str:
            return (directory / name).read_bytes().decode("utf-8")

        runs = read("runs.csv")
        heading = list(read_table(runs)[0])
        factors = heading[: heading.index("seed")]
        self.summary = json.loads(read("study.json"))
        self.runs = read_table(runs, factors)
        self.means = read_table(read("means.csv"), factors)
        self.differences = read_table(read("differences.csv"), factors)
        self.marginals = read_table(read("marginals.csv"), factors)
        self.notes = notes
        self._text = text

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def __repr__(self) -> str:
        return f"<takt.StudyResult of {self.summary['name']!r}, {self.summary['runs']} runs>"
