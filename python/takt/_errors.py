"""The exception for a mistake in a scenario, a study or an argument."""

import re


class InputError(ValueError):
    """A mistake in the input. The message gives its place, the value and a remedy.

    `file` and `line` are None unless the mistake is on a line of a file.
    """

    __module__ = "takt"

    def __init__(self, message: str) -> None:
        super().__init__(message)
        place = re.match(r"((?:(?!: ).)+):(\d+): ", message)
        self.file: str | None = place[1] if place else None
        self.line: int | None = int(place[2]) if place else None
