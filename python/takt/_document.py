"""Writes Python values as the JSON that Takt reads, and remembers what is on each line."""

import datetime
import decimal
import enum
import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping, Set
from typing import Any

from takt._errors import InputError
from takt._rule import Rule

# A function is written as a plain rule of its kind, which brings no defaults of its own.
PLACEHOLDERS = {"routing": "sw", "dispatch": "fifo", "release": "immediate"}
MAX_DEPTH = 100


def is_function(value: object) -> bool:
    return isinstance(value, Rule) or callable(value)


def as_rule(value: Any) -> Rule:
    return value if isinstance(value, Rule) else Rule(value)


def _without_library_type(value: Any) -> Any:
    """Turns a value of NumPy or pandas into a built-in one, without importing either."""
    if type(value).__name__ in ("NaTType", "NAType"):
        return None
    if hasattr(value, "columns") and hasattr(value, "to_dict"):
        return value.to_dict("records")
    if not hasattr(value, "tolist"):
        return value
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if kind in ("M", "m") and isinstance(value, Iterable):
        return list(value)
    if kind in ("M", "m"):  # in nanoseconds, it would become a bare int
        return value.astype(f"{kind}8[us]").item()
    if kind == "f" and isinstance(value, numbers.Real):  # a float32 of 0.1 stays 0.1
        return float(str(value))
    return value.tolist()


def _number_text(number: float) -> str | None:
    if math.isnan(number):  # how pandas marks an empty cell
        return None
    return str(int(number)) if number.is_integer() else repr(number)


def scalar_text(value: object) -> str | None:
    """Returns None for an empty value. It raises TypeError for one that is not a scalar."""
    match value:
        case None:
            return None
        case enum.Enum():
            return scalar_text(value.value)
        case bool():
            return str(value).lower()
        case str() | numbers.Integral() | decimal.Decimal():
            return str(value)
        case numbers.Real():
            return _number_text(float(value))
        case datetime.datetime():
            return value.isoformat(" ")
        case datetime.date() | datetime.time():
            return value.isoformat()
        case datetime.timedelta():
            return f"{value // datetime.timedelta(microseconds=1)}us"
    return os.fsdecode(value)  # type: ignore[arg-type]


class Document:
    """`value` as text. Each value has a line of its own, so that an error's line identifies it.

    `name` is how the user's code would spell the whole value, and `key` is the key that it is for.
    """

    def __init__(self, value: object, name: str, key: str = "") -> None:
        self._lines: list[str] = []
        self._paths: list[str] = []
        self.functions: list[tuple[str, Rule, tuple[int, ...]]] = []
        """The kind of each Python rule, the rule, and the lines of its key and of those above."""
        self._write(value, "", name, key, ())
        self.text = "\n".join(self._lines)

    def path_at(self, line: int) -> str:
        """How the user's code would spell the value on that line, as `scenario['orders'][2]`."""
        return self._paths[min(line, len(self._paths)) - 1]

    def _add(self, text: str, path: str) -> None:
        self._lines.append(text)
        self._paths.append(path)

    def _write(self, value: object, lead: str, path: str, key: str, above: tuple[int, ...]) -> None:
        lines = (*above, len(self._lines) + 1)
        if len(lines) > MAX_DEPTH:
            raise InputError(f"{path[:60]}...: this is nested too deep; does it contain itself?")
        value = _without_library_type(value)
        if is_function(value):
            kind = key.rpartition(".")[2]
            if kind not in PLACEHOLDERS:
                raise InputError(f"{path}: only a routing, dispatch or release rule is a function")
            self.functions.append((kind, as_rule(value), lines))
            value = PLACEHOLDERS[kind]
        if isinstance(value, Mapping):
            self._add(lead + "{", path)
            for count, (name, item) in enumerate(value.items()):
                text = self._scalar(_without_library_type(name), path) or ""
                start = f"{',' if count else ''}{json.dumps(text)}: "
                self._write(item, start, f"{path}[{name!r}]", text, lines)
            self._lines[-1] += "}"
        elif isinstance(value, Iterable) and not isinstance(value, str | bytes | Set):
            self._add(lead + "[", path)
            for count, item in enumerate(value):
                self._write(item, "," if count else "", f"{path}[{count}]", "", lines)
            self._lines[-1] += "]"
        else:
            self._add(lead + json.dumps(self._scalar(value, path)), path)

    @staticmethod
    def _scalar(value: object, path: str) -> str | None:
        try:
            return scalar_text(value)
        except TypeError:
            raise InputError(
                f"{path}: a {type(value).__name__} cannot be used here; "
                "write text, a number, a date, a list or a dict"
            ) from None
