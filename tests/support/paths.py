"""Folders of the repository, so that no test depends on how deep its own folder is."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"  # where ./dev puts the program and the tools that the tests need
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"
