"""Fixtures for comparing today's program with the last release."""

import contextlib
import copy
import os

import pytest
from program import Program

from support.shops import CELL, Shop

CELL_BY_DEFAULT = CELL.replace("routing: brs, ", "")


@pytest.fixture(scope="session")
def new(takt):
    return Program(takt.path)


@pytest.fixture(scope="session")
def old():
    """The program named by the environment variable TAKT_OLD."""
    if not os.environ.get("TAKT_OLD"):
        pytest.skip("it needs the last release's program; ./dev compat builds that")
    return Program(os.path.abspath(os.environ["TAKT_OLD"]))


@pytest.fixture
def shop(old, takt, schemas, tmp_path):
    """A shop that the last release runs, until `shop.takt.path` changes."""
    program = copy.copy(takt)
    program.path = old.path
    with contextlib.closing(Shop(program, schemas, tmp_path)) as made:
        made.file.write_text(CELL_BY_DEFAULT)
        yield made
