"""Fixtures for comparing today's program with the last release."""

import os

import pytest
from program import Program


@pytest.fixture(scope="session")
def new(takt):
    return Program(takt.path)


@pytest.fixture(scope="session")
def old():
    """The program named by the environment variable TAKT_OLD."""
    if not os.environ.get("TAKT_OLD"):
        pytest.skip("it needs the last release's program; ./dev compat builds that")
    return Program(os.path.abspath(os.environ["TAKT_OLD"]))
