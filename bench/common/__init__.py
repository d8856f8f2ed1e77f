"""Runs the `takt` program for a benchmark script, whose first argument is its path."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

Summary = dict[str, Any]


def words_of(settings: dict[str, object]) -> list[str]:
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def takt(*words: object, settings: dict[str, object] | None = None) -> str:
    """What the program prints. If it fails, so does the script."""
    command = [sys.argv[1], *map(str, words), *words_of(settings or {})]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{' '.join(command)} failed: {run.stderr}")
    return run.stdout


def summary_of(command: str, example: str, settings: dict[str, object]) -> Summary:
    """A run's summary.json, with its peak resident memory added as `megabytes`."""
    words = [sys.argv[1], command, str(EXAMPLES / example), "--json", *words_of(settings)]
    # A child of this script would inherit its peak, so the much smaller GNU time starts the run.
    run = subprocess.run(["time", "-f", "%M", *words], capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{' '.join(words)} failed: {run.stderr}")
    summary: Summary = json.loads(run.stdout)
    summary["megabytes"] = int(run.stderr.split()[-1]) / 1024
    return summary


def quickest(repeats: int, command: str, example: str, settings: dict[str, object]) -> Summary:
    """Other work on the computer only ever adds time, so the least is the best estimate."""
    runs = [summary_of(command, example, settings) for _ in range(repeats)]
    return min(runs, key=lambda run: float(run["wall_seconds"]))


def print_row(*cells: object) -> None:
    """A row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))
