"""The functions that stand for `takt sim`, `takt plan` and `takt study`."""

import operator
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, SupportsIndex, TypeVar

from takt import _core
from takt._errors import InputError
from takt._inputs import FilePath, Inputs, Source
from takt._results import Result, StudyResult
from takt._rule import DispatchRule, ReleaseRule, RoutingRule
from takt._study_file import write_study_file

_Number = TypeVar("_Number", int, float)


def _within(name: str, value: _Number, least: _Number, most: _Number) -> _Number:
    if not least <= value <= most:
        raise InputError(f"{name} cannot be {value!r}; write a number from {least} to {most}")
    return value


def _whole(name: str, value: SupportsIndex, least: int, most: int) -> int:
    try:
        return _within(name, operator.index(value), least, most)
    except TypeError:
        raise TypeError(f"{name} must be an int, not {value!r}") from None


def _threads(threads: int | None) -> int:
    return 0 if threads is None else _whole("threads", threads, 1, 4096)


def _finished(run: _core.Run, out: FilePath | None) -> Result:
    if out is not None:
        run.write(out)
    return Result(run)


def simulate(
    scenario: Source,
    *,
    seed: SupportsIndex | None = None,
    set: Mapping[str, object] | None = None,
    routing: RoutingRule = None,
    dispatch: DispatchRule = None,
    release: ReleaseRule = None,
    out: FilePath | None = None,
    trace: FilePath | None = None,
    trace_format: Literal["jsonl", "perfetto"] = "jsonl",
    summary_only: bool = False,
) -> Result:
    """Runs a scenario on the virtual clock, as `takt sim` does.

    `scenario` is a file's path, or a dict with the keys of such a file. `set` replaces values in
    it, as `{"network.delay": "5ms"}`. Each rule is a name, a formula, a dict of a name and its
    parameters, a function or a `Rule`. `out` is a directory for the usual files, and `trace` is a
    file for every message and routing decision. With `summary_only`, it keeps no tables, which
    saves memory and time.

    It raises `InputError` for a mistake in the input, and passes on whatever a rule raises. It
    releases the GIL unless a rule is a function.
    """
    inputs = Inputs(set, seed=seed, release=release, routing=routing, dispatch=dispatch)
    with inputs.locating_errors():
        loaded = inputs.load(scenario)
        if out is not None:
            _core.check_output_directory(out)
            if trace is not None:  # it may be inside
                Path(out).mkdir(parents=True, exist_ok=True)
        record = not summary_only or out is not None or trace is not None
        run = _core.simulate(loaded, inputs.functions, trace, trace_format, out, record)
        return _finished(run, out) if record else Result(run, has_tables=False)


def plan(
    scenario: Source,
    *,
    seed: SupportsIndex | None = None,
    set: Mapping[str, object] | None = None,
    objective: str = "makespan",
    keep: FilePath | None = None,
    freeze: float | str | None = None,
    move_cost: float | str | None = None,
    foresee: bool = False,
    method: str | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    point: int = 1,
    alpha: float | None = None,
    pos: bool = True,
    pops: bool = True,
    threads: int | None = None,
    out: FilePath | None = None,
) -> Result:
    """Plans all of a shop's orders ahead, as `takt plan` does, with that command's options.

    The summary has the key `plan`. It releases the GIL, and Ctrl-C discards the search.
    """
    inputs = Inputs(set, seed=seed)
    with inputs.locating_errors():
        loaded = inputs.load(scenario)
        if out is not None:
            _core.check_output_directory(out)
        run = _core.plan(
            loaded,
            method or "",
            None if seconds is None else _within("seconds", float(seconds), 0.001, 1e9),
            None if iterations is None else _whole("iterations", iterations, 0, 2**63 - 1),
            _whole("point", point, 1, 1000),
            None if alpha is None else _within("alpha", float(alpha), 0.001, 2),
            bool(pos),
            bool(pops),
            _threads(threads),
            objective,
            bool(foresee),
            "" if keep is None else str(Path(keep)),
            "" if freeze is None else str(freeze),
            "" if move_cost is None else str(move_cost),
        )
        return _finished(run, out)


def study(
    study: Source,
    *,
    seed: SupportsIndex | None = None,
    set: Mapping[str, object] | None = None,
    routing: RoutingRule = None,
    dispatch: DispatchRule = None,
    release: ReleaseRule = None,
    replications: int | None = None,
    objective: str | None = None,
    resample: bool = False,
    threads: int | None = None,
    out: FilePath | None = None,
) -> StudyResult:
    """Runs a study, as `takt study` does, with that command's options.

    `study` is the path of a study or of a plain scenario, or a dict with the keys of either. In a
    dict, `scenario` may be a dict too, and a rule may be a function wherever it can be a name.

    With `out`, it writes the usual files there, and a second call resumes from the logbook. A study
    with a Python rule holds the GIL, uses one thread and keeps no logbook.
    """
    inputs = Inputs(set, seed=seed, release=release, routing=routing, dispatch=dispatch)
    with tempfile.TemporaryDirectory() as scratch, inputs.locating_errors():
        if isinstance(study, Mapping):
            study = write_study_file(inputs, study, Path(scratch))
        if out is not None:
            _core.check_output_directory(out)
        directory = Path(scratch, "out") if out is None else Path(out)
        text, notes = _core.study(
            inputs.file_of(study)[0],
            inputs.settings,
            inputs.functions,
            None if replications is None else _whole("replications", replications, 1, 10**7),
            objective or "",
            bool(resample),
            _threads(threads),
            directory,
            out is not None,
        )
        return StudyResult(directory, text, notes)
