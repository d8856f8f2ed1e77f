"""Studies, from files and from dicts, with named rules and with functions."""

import json

import pandas as pd
import pytest
import takt

from support.paths import EXAMPLES

SHOP = {"generate": {"shop": "work-centres", "orders": 30}}


def test_a_study_has_the_programs_results(program, tmp_path):
    file, theirs, ours = EXAMPLES / "studies/latency.yaml", tmp_path / "theirs", tmp_path / "ours"
    printed = program(
        "study", file, "--replications", 2, "--set", "generate.orders=40", "--out", theirs
    )
    result = takt.study(file, replications=2, set={"generate.orders": 40}, out=ours)
    assert result.summary == json.loads((theirs / "study.json").read_text())
    assert str(result) == printed.stdout.rstrip("\n")
    assert {each.name for each in ours.iterdir()} == {each.name for each in theirs.iterdir()}
    for table, column in (("runs", "mean_flow_time"), ("means", "mean"), ("differences", "low")):
        frame, expected = pd.DataFrame(getattr(result, table)), pd.read_csv(theirs / f"{table}.csv")
        assert list(frame) == list(expected)
        assert list(frame[column]) == pytest.approx(list(expected[column]))


def test_functions_can_be_levels(copies):
    result = takt.study(
        {
            "scenario": SHOP,
            "vary": {
                "policy.routing": ["brs", copies.Brs, "sw"],
                "dispatch": {
                    "built in": {"policy.dispatch": "edd"},
                    "1": {"policy": {"dispatch": copies.edd, "routing": "sp"}},
                },
            },
            "replications": 3,
        }
    )
    flow = {
        (r["policy.routing"], r["dispatch"], r["seed"]): r["mean_flow_time"] for r in result.runs
    }
    for seed in (1, 2, 3):
        assert flow["Brs", "built in", seed] == flow["brs", "built in", seed]
        assert flow["Brs", "built in", seed] != flow["sw", "built in", seed]
        alone = takt.simulate(SHOP, seed=seed, routing="sp", dispatch="edd")
        assert flow["Brs", "1", seed] == alone.summary["mean_flow_time"]


def test_a_fixed_list_has_one_outcome_unless_it_is_resampled():
    design = {"scenario": EXAMPLES / "four-stages.yaml", "vary": {"policy.routing": ["sp", "sw"]}}
    fixed = takt.study(design, replications=3)
    assert fixed.summary["one_outcome"]
    assert fixed.summary["caveats"]
    assert {row["one_outcome"] for row in fixed.means} == {True}
    resampled = takt.study(design, replications=3, resample=True)
    assert resampled.summary["resampled"]
    assert len({row["mean_flow_time"] for row in resampled.runs}) == 6


def test_a_function_may_be_random_so_each_of_its_runs_is_made(shop):
    answers = iter([0, 0, 0, 1, 1, 1])
    design = {"scenario": shop, "vary": {"policy.routing": ["sp", lambda decision: next(answers)]}}
    result = takt.study(design, replications=2)
    assert [row["makespan"] for row in result.runs] == [6, 6, 6, 15]
    assert not result.summary["one_outcome"]


def test_errors_name_their_keys_and_exceptions_pass(shop):
    with pytest.raises(
        takt.InputError, match=r"^study\['vary'\]\['policy.routing'\]\[1\]: unknown"
    ):
        takt.study({"scenario": shop, "vary": {"policy.routing": ["sp", "bsr"]}})
    with pytest.raises(takt.InputError, match=r"^study\['scenario'\]\['stage'\]: unknown key"):
        takt.study({"scenario": shop | {"stage": 1}, "vary": {"policy.routing": ["sp"]}})
    with pytest.raises(takt.InputError, match="two levels have one name"):
        takt.study({"scenario": shop, "vary": {"policy.routing": [lambda d: 0, lambda d: 1]}})
    with pytest.raises(ZeroDivisionError):
        takt.study(
            {"scenario": shop, "vary": {"policy.routing": ["sp"]}}, dispatch=lambda d: 1 // 0
        )
