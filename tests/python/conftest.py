"""Fixtures for the tests of the installed Python package."""

import os
import runpy
import subprocess
import sys
import textwrap
from types import SimpleNamespace

import pytest

from support.paths import BUILD, EXAMPLES

TIMEOUT = 120  # seconds; it only stops a test that hangs


@pytest.fixture(scope="session")
def run():
    """Runs a command, checks its exit status, and returns the finished process."""

    def call(*words, status=0, timeout=TIMEOUT, **options):
        done = subprocess.run(
            list(map(str, words)),
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
            **options,
        )
        assert done.returncode == status, done.stderr + done.stdout
        return done

    return call


@pytest.fixture(scope="session")
def program(run):
    """Runs the `takt` program."""
    path = os.path.abspath(os.environ.get("TAKT", BUILD / "takt"))
    return lambda *words, **options: run(path, *words, **options)


@pytest.fixture
def script(run, tmp_path):
    """Runs Python code in an interpreter of its own."""
    return lambda code: run(sys.executable, "-c", textwrap.dedent(code), cwd=tmp_path)


@pytest.fixture(scope="session")
def copies():
    """The Python copies of built-in rules."""
    return SimpleNamespace(**runpy.run_path(str(EXAMPLES / "python_rules.py")))


@pytest.fixture
def shop():
    """Three orders at time 0, for one stage with a quick and a slow machine."""
    return {
        "stages": {"cut": ["quick", "slow"]},
        "products": {"plate": {"route": [{"stage": "cut", "time": {"quick": 2, "slow": 5}}]}},
        "orders": [
            {"id": "A", "product": "plate", "due": 9},
            {"id": "B", "product": "plate", "due": 1, "late_cost": 3},
            {"id": "C", "product": "plate"},
        ],
    }
