"""Writes a study that was given as a dict to the files that the C++ code reads."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from takt._document import Document, as_rule, is_function
from takt._errors import InputError
from takt._inputs import DICT_FILE, Inputs


def _label_of(level: object) -> str:
    if is_function(level):
        return as_rule(level).name
    return level if isinstance(level, str) else Document(level, "").text.replace("\n", "")


def _with_labels(key: str, levels: object) -> object:
    """A level in a list is labelled by its text, which a function lacks. So it gives the labels."""
    if not isinstance(levels, list | tuple) or not any(map(is_function, levels)):
        return levels
    labelled = {_label_of(level): {key: level} for level in levels}
    if len(labelled) < len(levels):
        raise InputError(
            f"study['vary'][{key!r}]: two levels have one name; use takt.Rule(function, name=...)"
        )
    return labelled


def _write(inputs: Inputs, content: Mapping[str, Any], name: str, file: Path) -> Path:
    if isinstance(content.get("orders"), str | os.PathLike):
        content = {**content, "orders": os.path.abspath(content["orders"])}
    file.write_text(inputs.text_of(content, name, str(file)), encoding="utf-8")
    return file


def write_study_file(inputs: Inputs, study: Mapping[str, Any], directory: Path) -> Path:
    """Paths in `study` count from the working directory. It may also be a plain scenario."""
    if "scenario" not in study and "vary" not in study:
        return _write(inputs, study, "scenario", directory / DICT_FILE)
    study = dict(study)
    scenario = study.get("scenario")
    if isinstance(scenario, Mapping):
        study["scenario"] = _write(inputs, scenario, "study['scenario']", directory / DICT_FILE)
    elif isinstance(scenario, str | os.PathLike):
        study["scenario"] = os.path.abspath(scenario)
    if isinstance(study.get("vary"), Mapping):
        study["vary"] = {key: _with_labels(key, each) for key, each in study["vary"].items()}
    return _write(inputs, study, "study", directory / "study")
