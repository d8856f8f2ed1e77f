"""Simulations and plans give what the program gives, from files and from dicts."""

import datetime
import json
import math
import pickle
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import takt

from support.paths import EXAMPLES

PUMPS = EXAMPLES / "pump-works.yaml"


def timeless(summary):
    return summary | {"wall_seconds": 0}


def assert_same_table(rows, file):
    expected = pd.read_csv(file, dtype={"order": str})
    frame = pd.DataFrame(rows)
    assert list(frame) == list(expected)
    filled = [name for name in frame if expected[name].notna().any()]
    pd.testing.assert_frame_equal(frame[filled], expected[filled], check_dtype=False, rtol=1e-12)


@pytest.mark.parametrize("name", ["pump-works", "mixed-cell", "make-to-order"])
def test_a_run_has_the_programs_summary_tables_and_files(program, tmp_path, name):
    file, theirs, ours = EXAMPLES / f"{name}.yaml", tmp_path / "theirs", tmp_path / "ours"
    program(
        "sim", file, "--seed", 3, "--set", "network.delay=5ms", "--dispatch", "edd", "--out", theirs
    )
    result = takt.simulate(file, seed=3, set={"network.delay": "5ms"}, dispatch="edd", out=ours)
    assert timeless(result.summary) == timeless(json.loads((theirs / "summary.json").read_text()))
    for table in ("schedule", "orders"):
        assert_same_table(getattr(result, table), theirs / f"{table}.csv")
        assert (ours / f"{table}.csv").read_bytes() == (theirs / f"{table}.csv").read_bytes()
    assert (ours / "report.html").exists()


@pytest.mark.parametrize("form", ["jsonl", "perfetto"])
def test_a_trace_is_the_programs_even_with_a_python_rule(program, copies, tmp_path, form):
    file, theirs, ours = EXAMPLES / "four-stages.yaml", tmp_path / "theirs", tmp_path / "ours"
    options = ["--routing", "brs", "--set", "network.delay=1s", "--trace-format", form]
    program("sim", file, *options, "--trace", theirs)
    for routing in ("brs", copies.Brs):
        arguments = {"routing": routing, "set": {"network.delay": "1s"}, "trace_format": form}
        takt.simulate(file, trace=ours / "trace", out=ours, **arguments)
        assert (ours / "trace").read_bytes() == theirs.read_bytes()
    takt.simulate(file, out=tmp_path / "plain", routing=copies.Brs, set={"network.delay": "1s"})
    reports = [(each / "report.html").read_text() for each in (ours, tmp_path / "plain")]
    assert len(reports[0]) > len(reports[1]) + 500
    with pytest.raises(takt.InputError, match=r"^trace: "):
        takt.simulate(file, trace=ours / "orders.csv", out=ours)


def test_the_version_is_the_programs(program):
    assert takt.__version__ in program("--version").stdout.split()


def test_a_run_may_keep_only_its_summary():
    result = takt.simulate(PUMPS, summary_only=True)
    assert timeless(result.summary) == timeless(takt.simulate(PUMPS).summary)
    with pytest.raises(ValueError, match="leave out summary_only"):
        assert result.schedule


def test_rows_have_numbers_text_and_none(shop):
    result = takt.simulate(shop, routing="sp")
    assert [(row["order"], row["start"], row["end"]) for row in result.schedule] == [
        ("A", 0, 2),
        ("B", 2, 4),
        ("C", 4, 6),
    ]
    assert [row["lateness"] for row in result.orders] == [-7, 3, None]
    assert type(result.schedule[0]["attempt"]) is int
    assert "tardiness" in str(result).lower()


@pytest.mark.parametrize(
    "name",
    ["007", "1e3", "null", "true", "=SUM(A1)", "'x", "-1", 'a,"b": {c} #d', "Ünï 😀", "a\\u0041"],
)
def test_odd_text_stays_as_it_is(shop, name):
    shop["orders"][0]["id"] = name
    result = takt.simulate(shop, set={"name": name})
    assert result.orders[0]["order"] == result.summary["name"] == name


def test_a_quantity_is_an_int_unless_it_is_a_fraction(shop):
    shop["orders"] = [
        {"id": "A", "product": "plate", "quantity": 0.1 + 0.2},
        {"id": "B", "product": "plate", "quantity": 2.0},
    ]
    seen = {}

    def routing(decision):
        seen[decision.order] = decision.quantity
        return 0

    result = takt.simulate(shop, routing=routing)
    assert [repr(row["quantity"]) for row in result.orders] == ["0.3", "2"]
    assert repr(seen) == "{'A': 0.3, 'B': 2}"


def test_a_dict_may_hold_values_of_numpy_and_pandas_and_dates(shop):
    shop["start"] = datetime.date(2026, 3, 2)
    shop["products"]["plate"]["route"][0]["time"] = {
        "quick": np.float32(0.1),
        "slow": datetime.timedelta(hours=1),
    }
    shop["stages"]["cut"] = np.array(["quick", "slow"])
    shop["orders"] = pd.DataFrame(
        {
            "id": np.array([1, 2, 3]),
            "product": "plate",
            "quantity": [2.0, math.nan, 1.0],
            "arrival": [Decimal("0.5"), np.timedelta64(10**9 * 60, "ns"), np.int8(2)],
            "due": pd.to_datetime(["2026-03-02 01:00", None, "2026-03-03 00:00"]),
        }
    )
    result = takt.simulate(
        shop,
        seed=np.int64(4),
        routing="sp",
        set={"warm_up": np.datetime64("2026-03-02T00:01", "ns")},
    )
    assert [(r["order"], r["arrival"], r["due"], r["completion"]) for r in result.orders] == [
        ("1", 0.5, 60, 0.7),
        ("2", 1, None, 1.1),
        ("3", 2, 1440, 2.1),
    ]
    assert (result.summary["seed"], result.summary["warm_up"]) == (4, 1)


def test_a_dict_finds_its_order_list_from_the_working_directory(shop, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text("id,product\nX,plate\n")
    shop["orders"] = Path("orders.csv")
    result = takt.simulate(shop)
    assert [row["order"] for row in result.orders] == ["X"]
    assert takt.study(shop, replications=2).summary["replications"] == 2
    with pytest.raises(takt.InputError, match=r"^out: the results would replace the order list"):
        result.write(".")


def test_a_rule_takes_parameters_and_formulas():
    tuned = takt.simulate(PUMPS, routing={"rule": "brs", "alpha": 0.5}, dispatch="DD + 2*PT")
    assert tuned.summary["policy"]["routing"] == {"rule": "brs", "alpha": 0.5}
    same = takt.simulate(
        PUMPS, routing="brs", set={"policy.routing.alpha": 0.5, "policy.dispatch": "DD + 2*PT"}
    )
    assert same.schedule == tuned.schedule


def test_an_error_in_a_file_has_its_line(tmp_path):
    file = tmp_path / "shop.yaml"
    file.write_text("stages: {cut: [saw]}\nproducts:\n  p: {route: [{stage: cot, time: 1}]}\n")
    with pytest.raises(takt.InputError, match="did you mean 'cut'") as raised:
        takt.simulate(file)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert (error.file, error.line) == (str(file), 3)


def test_an_error_in_a_dict_has_its_keys(shop):
    shop["orders"][1]["product"] = "plat"
    with pytest.raises(takt.InputError) as raised:
        takt.simulate(shop)
    assert str(raised.value).startswith("scenario['orders'][1]['product']: ")
    assert raised.value.line is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"routing": "bsr"}, "^routing: unknown routing rule 'bsr'"),
        ({"seed": -1}, "^seed: "),
        ({"set": {"network.dely": 1}}, r"^set\['network.dely'\]: .*did you mean 'delay'"),
        ({"set": {"name": {1, 2}}}, "a set cannot be used here"),
        ({"set": {"name": len}}, "only a routing, dispatch or release rule is a function"),
        ({"routing": len, "set": {"policy.routing.alpha": 1}}, "alpha"),
        ({"dispatch": takt.Rule(len, substitute="ed")}, "^substitute: unknown dispatch rule"),
        ({"release": takt.Rule(len, period=0)}, "^release: .*period"),
    ],
)
def test_a_bad_argument_is_named(shop, arguments, message):
    with pytest.raises(takt.InputError, match=message):
        takt.simulate(shop, **arguments)


def test_what_is_no_scenario_is_refused(shop):
    with pytest.raises(takt.InputError, match="cannot read 'no\udcff"):
        takt.simulate("no\udcff.yaml")
    with pytest.raises(TypeError, match="a path or a dict, not list"):
        takt.simulate([shop])
    shop["name"] = shop
    with pytest.raises(takt.InputError, match="does it contain itself"):
        takt.simulate(shop)


def test_a_plan_is_the_programs(program, tmp_path):
    file = EXAMPLES / "five-machines.yaml"
    program("plan", file, "--method", "nsga2", "--iterations", 20, "--out", tmp_path)
    result = takt.plan(file, method="nsga2", iterations=20)
    assert result.summary["plan"] == json.loads((tmp_path / "summary.json").read_text())["plan"]
    assert_same_table(result.schedule, tmp_path / "schedule.csv")
    assert_same_table(result.front, tmp_path / "front.csv")


def test_a_plan_for_tardiness_can_keep_an_earlier_one(tmp_path):
    file = EXAMPLES / "five-machines.yaml"
    first = takt.plan(file, iterations=100, out=tmp_path)
    options = {"keep": tmp_path / "schedule.csv", "freeze": 10, "move_cost": "1d"}
    again = takt.plan(file, objective="tardiness", iterations=1000, **options)
    assert again.schedule == first.schedule
    assert again.summary["plan"]["objective"] == "tardiness"
    assert again.summary["plan"]["changes"]["frozen"] > 0


def test_a_plan_of_a_dict_is_optimal_and_checks_its_options(shop):
    result = takt.plan(shop, iterations=100)
    assert (result.summary["makespan"], result.front) == (5, [])
    with pytest.raises(takt.InputError, match=r"^point is for method nsga2"):
        takt.plan(shop, point=2)
    with pytest.raises(takt.InputError, match="seconds cannot be nan"):
        takt.plan(shop, seconds=math.nan)
