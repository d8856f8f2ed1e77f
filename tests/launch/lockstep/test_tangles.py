"""Random shops and policies give one schedule, whether the agents are objects or processes."""

import os

import pytest

SEEDS = range(1, 1 + int(os.environ.get("TAKT_TANGLES", "60")))


@pytest.mark.parametrize("seed", SEEDS)
def test_run_equals_sim_and_passes_the_checker(takt, examples, tmp_path, seed):
    shop = (examples / "tangle.yaml", "--seed", seed)
    for host in ("sim", "run"):
        summary = takt.summary(host, *shop, "--out", tmp_path / host)
        assert summary["completed"] + summary["cancelled"] == summary["orders"]
    for name in ("schedule.csv", "orders.csv"):
        assert (tmp_path / "run" / name).read_bytes() == (tmp_path / "sim" / name).read_bytes()
    takt("check", *shop, "--schedule", tmp_path / "run" / "schedule.csv")
