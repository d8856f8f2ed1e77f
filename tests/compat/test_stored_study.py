"""Resuming a study from a logbook that the last release wrote. It needs no old program."""

import json

import allowed
import pytest
from differences import csv_differences

from support.paths import DATA

STORED = DATA / "study-release-0.1"
LOGBOOK = "logbook-1-of-1.jsonl"


@pytest.fixture
def lines():
    return (STORED / LOGBOOK).read_text().splitlines(keepends=True)


def test_runs_are_added_to_those_that_this_version_repeats(takt, lines, tmp_path):
    (tmp_path / LOGBOOK).write_text("".join(lines[:-1]))
    takt("study", STORED / "study.yaml", "--out", tmp_path)
    assert len((tmp_path / LOGBOOK).read_text().splitlines()) == len(lines)
    runs = ((folder / "runs.csv").read_text() for folder in (STORED, tmp_path))
    assert list(csv_differences(*runs, allowed.ALWAYS)) == []


def test_no_run_is_added_to_those_that_it_does_not_repeat(takt, lines, tmp_path):
    other = json.dumps(json.loads(lines[2]) | {"mean_flow_time": 1}) + "\n"
    (tmp_path / LOGBOOK).write_text(text := "".join([*lines[:2], other]))
    refusal = takt("study", STORED / "study.yaml", "--out", tmp_path, status=2).stderr
    assert "Takt 0.1.0 made these runs" in refusal and "other results" in refusal
    assert (tmp_path / LOGBOOK).read_text() == text
