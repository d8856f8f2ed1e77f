"""Studies that the last release began, and today's program resumes."""

import csv

import allowed
import pytest
from differences import csv_differences

LOGBOOK = "logbook-1-of-1.jsonl"


def runs(folder):
    return (folder / "runs.csv").read_text()


def test_an_interrupted_study_ends_as_the_release_would_have_ended_it(old, new, tmp_path):
    for name in ("whole", "cut"):
        old.run(["study", "study.yaml", "--out", tmp_path / name]).check_returncode()
    logbook = tmp_path / "cut" / LOGBOOK
    lines = logbook.read_text().splitlines(keepends=True)
    kept = "".join(lines[:18])
    logbook.write_text(kept + lines[18][:50])

    done = new.run(["study", "study.yaml", "--out", tmp_path / "cut"])
    assert done.returncode == 0, done.stderr
    assert logbook.read_text().startswith(kept)
    assert len(logbook.read_text().splitlines()) == len(lines)
    results = runs(tmp_path / "whole"), runs(tmp_path / "cut")
    assert list(csv_differences(*results, allowed.ALWAYS)) == []


def test_shards_of_the_release_are_merged(old, new, tmp_path):
    study = ["study", "study.yaml", "--out", tmp_path]
    for options in (["--shard", "1/2"], ["--shard", "2/2"], ["--merge"]):
        old.run([*study, *options]).check_returncode()
    then = runs(tmp_path)
    (tmp_path / "runs.csv").unlink()
    done = new.run([*study, "--merge"])
    assert done.returncode == 0, done.stderr
    assert list(csv_differences(then, runs(tmp_path), allowed.ALWAYS)) == []


@pytest.mark.parametrize("scenario", ["five-machines.yaml", "pump-works.yaml"])
def test_a_finished_search_for_the_best_policy_opens_with_all_its_runs(
    old, new, tmp_path, scenario
):
    study = ["study", scenario, "--replications", "2", "--out", tmp_path]
    old.run(study).check_returncode()
    then = list(csv.DictReader(runs(tmp_path).splitlines()))
    (tmp_path / "runs.csv").unlink()
    done = new.run(study)
    assert done.returncode == 0, done.stderr
    now = list(csv.DictReader(runs(tmp_path).splitlines()))
    assert len(then) == 30
    for run in then:
        assert any(run.items() <= row.items() for row in now), run
