"""Reads Takt's own CSV files back, so that each table's columns are defined in one place."""

import csv
import io
from collections.abc import Collection, Sequence
from typing import Any

Table = list[dict[str, Any]]

# These stay text even if every value looks like a number.
TEXT_COLUMNS = frozenset(
    {"order", "operation", "stage", "machine", "product", "measure", "factor", "level"}
)
WHOLE_COLUMNS = frozenset({"attempt", "point", "seed", "replications"})
FLAG_COLUMNS = frozenset({"one_outcome"})


def _text(cell: str) -> str:
    """Takt puts an apostrophe before text that a spreadsheet would take for a formula."""
    return cell.removeprefix("'")


def _quantity(cell: str) -> float:
    """A whole quantity stays an int."""
    return float(cell) if "." in cell else int(cell)


def _values(name: str, cells: Sequence[str], is_text: bool) -> list[Any]:
    if is_text:
        return [_text(cell) for cell in cells]
    if name in FLAG_COLUMNS:
        return [cell == "1" for cell in cells]
    number = _quantity if name == "quantity" else int if name in WHOLE_COLUMNS else float
    try:
        return [number(cell) if cell else None for cell in cells]
    except ValueError:
        return [_text(cell) if cell else None for cell in cells]


def read_table(text: str, text_columns: Collection[str] = ()) -> Table:
    """One dict per row. Numbers are numbers, and an empty cell is None."""
    heading, *rows = list(csv.reader(io.StringIO(text.removeprefix("\ufeff"), newline=""))) or [[]]
    names = [_text(name) for name in heading]
    columns = [
        _values(name, cells, name in TEXT_COLUMNS or name in text_columns)
        for name, cells in zip(names, zip(*rows, strict=True), strict=False)
    ]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]
