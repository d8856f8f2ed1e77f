"""Fixtures for the tests that use the `takt` program as a person would."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 300  # seconds; it bounds a hang, and is no speed target


class Takt:
    """The program named by the environment variable TAKT, or build/takt."""

    path = os.path.abspath(os.environ.get("TAKT", ROOT / "build" / "takt"))

    def __call__(self, *arguments, status=0, **options):
        """Runs it, checks its exit status, and returns the finished process."""
        done = subprocess.run(
            [self.path, *map(str, arguments)],
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=False,
            **options,
        )
        assert done.returncode == status, done.stderr + done.stdout
        return done

    def summary(self, *arguments):
        return json.loads(self(*arguments, "--json").stdout)


@pytest.fixture(scope="session")
def takt():
    return Takt()


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"
