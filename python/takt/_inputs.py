"""Turns the arguments of a call into the files and settings that the C++ code reads."""

import contextlib
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from takt import _core
from takt._document import Document
from takt._errors import InputError
from takt._rule import Rule

FilePath = str | os.PathLike[str]
Source = FilePath | Mapping[str, Any]

DICT_FILE = "scenario"  # stands for the file's name, and so is the name of a shop that has none


class Inputs:
    """The settings, Python rules and dicts of one call."""

    def __init__(self, settings: Mapping[str, object] | None, **keywords: object) -> None:
        """`keywords` are the seed and the rules. `settings` come later, and so can tune a rule."""
        self.settings: list[tuple[str, str, str]] = []
        self.functions: dict[bytes, Rule] = {}
        self._documents: dict[str, Document] = {}
        for name, value in keywords.items():
            if value is not None:
                self.set(name if name == "seed" else f"policy.{name}", value, name)
        if not isinstance(settings, Mapping | None):
            raise TypeError(f"set must be a dict, as {{'network.delay': '5ms'}}, not {settings!r}")
        for key, value in (settings or {}).items():
            self.set(str(key), value, f"set[{key!r}]")

    def set(self, key: str, value: object, name: str) -> None:
        document = Document(value, name, key)
        self.settings.append((key, document.text, name))
        for kind, rule, _ in document.functions:
            self.functions[os.fsencode(f"{kind} {name}")] = rule

    def text_of(self, value: object, name: str, file: str) -> str:
        """Returns the text that stands for a dict, and is to be read as `file`."""
        document = self._documents[file] = Document(value, name)
        for kind, rule, lines in document.functions:
            for line in lines:
                self.functions[os.fsencode(f"{kind} {file}:{line}")] = rule
        return document.text

    def file_of(self, scenario: Source) -> tuple[FilePath, str | None]:
        """The scenario's path, and its text unless that is to be read from the file."""
        if isinstance(scenario, Mapping):
            return DICT_FILE, self.text_of(scenario, "scenario", DICT_FILE)
        if not isinstance(scenario, str | os.PathLike):
            raise TypeError(f"a scenario is a path or a dict, not {type(scenario).__name__}")
        return scenario, None

    def load(self, scenario: Source) -> _core.Scenario:
        return _core.load(*self.file_of(scenario), self.settings)

    @contextlib.contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Rewrites an error's place in a dict as keys, and a command's option as an argument."""
        try:
            yield
        except InputError as error:
            message = str(error)
            if error.line and error.file in self._documents:
                path = self._documents[error.file].path_at(error.line)
                error.args = (path + message.removeprefix(f"{error.file}:{error.line}"),)
                error.file = error.line = None
            elif message.startswith("--"):
                error.args = (re.sub(r"(?<![\w'-])--(no-)?(?=[a-z])", "", message),)
            raise
