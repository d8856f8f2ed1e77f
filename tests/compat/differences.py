"""Finds what a script would miss in today's output, given the last release's."""

import csv
import io
import json
from collections.abc import Iterator
from pathlib import Path

from allowed import COLUMN_OF_MEASURES, Allowance


def kind_of(value: object) -> object:
    return float if type(value) is int else type(value)


def json_differences(old: object, new: object, allowed: Allowance, path: str = "") -> Iterator[str]:
    """Old keys keep their values, at any depth. A value that may change keeps its kind."""
    may_change = any(allowed.covers(key) for key in path.split("/"))
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from json_differences(value, new[key], allowed, f"{path}/{key}")
            else:
                yield f"{path}/{key} is gone"
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new) and not may_change:
            yield f"{path} had {len(old)} items, and has {len(new)}"
        for index, (then, now) in enumerate(zip(old, new, strict=False)):
            yield from json_differences(then, now, allowed, f"{path}/{index}")
    elif may_change and None in (old, new):
        return
    elif kind_of(old) is not kind_of(new) or (old != new and not may_change):
        yield f"{path} was {old!r}, and is {new!r}"


def csv_differences(old: str, new: str, allowed: Allowance) -> Iterator[str]:
    """Old columns keep their places, and their cells keep their text."""
    (header, *old_rows), (new_header, *new_rows) = (csv.reader(io.StringIO(t)) for t in (old, new))
    if new_header[: len(header)] != header:
        yield f"the columns were {header}, and are {new_header}"
        return
    if COLUMN_OF_MEASURES in header:
        column = header.index(COLUMN_OF_MEASURES)
        known = {row[column] for row in old_rows}
        new_rows = [row for row in new_rows if row[column] in known]
    if len(old_rows) != len(new_rows) and not allowed.everything:
        yield f"there were {len(old_rows)} rows, and are {len(new_rows)}"
    for line, (old_row, new_row) in enumerate(zip(old_rows, new_rows, strict=False), start=2):
        for name, then, now in zip(header, old_row, new_row[: len(header)], strict=True):
            if then != now and not allowed.covers(name):
                yield f"line {line}: {name} was {then!r}, and is {now!r}"
                return


def has_nothing_new(old: str, new: str, allowed: Allowance) -> bool:
    """Whether a CSV file has no column that is new or may change, and can have no new rows."""
    header, new_header = (text.splitlines()[0].split(",") for text in (old, new))
    may_change = COLUMN_OF_MEASURES in header or any(map(allowed.covers, header))
    return header == new_header and not may_change


def file_differences(old: Path, new: Path, allowed: Allowance) -> Iterator[str]:
    if not new.exists():
        yield "it is gone"
    elif old.suffix == ".json":
        yield from json_differences(
            json.loads(old.read_text()), json.loads(new.read_text()), allowed
        )
    elif old.suffix == ".csv":
        then, now = old.read_bytes().decode(), new.read_bytes().decode()
        found = list(csv_differences(then, now, allowed))
        yield from found
        if not found and then != now and has_nothing_new(then, now, allowed):
            yield "its cells are the same, but not its bytes"


def folder_differences(old: Path, new: Path, allowed: Allowance) -> Iterator[str]:
    """Every old file is still written. JSON and CSV files are compared."""
    for file in sorted(path for path in old.rglob("*") if path.is_file()):
        name = file.relative_to(old)
        for difference in file_differences(file, new / name, allowed):
            yield f"{name}: {difference}"
