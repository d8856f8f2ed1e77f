"""The lines that the OPC UA bridge writes to its driver."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Mapping
from typing import Any

Settings = Mapping[str, Any]


class BridgeError(Exception):
    """It ends the bridge. Its arguments, if it has any, are a finding's subject and text."""


def write_line(**members: object) -> None:
    """If the driver has gone, then the end of the input stops the bridge."""
    with contextlib.suppress(OSError):
        os.write(sys.stdout.fileno(), json.dumps(members).encode() + b"\n")


def write_finding(result: str, subject: str, text: str) -> None:
    write_line(result=result, subject=subject, text=text[:600])
