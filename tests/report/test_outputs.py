"""The files of `--out`, as scripts and spreadsheets read them."""

import csv
import json
import re
import resource
import signal

import pytest

# A takes the saw 0-10. B waits, is set up 10-12, and runs 12-22 and, after a breakdown, 27-37.
SHOP = """
stages: {cut: [saw, spare]}
products:
  bar: {route: [{stage: cut, time: {saw: 10}, family: thin}]}
  beam: {route: [{stage: cut, time: {saw: 20}, family: thick}]}
setups: [{stage: cut, from: thin, to: thick, time: 2}]
events: [{at: 22, breakdown: saw, repair: 5}]
orders:
  - {id: A, product: bar, arrival: 0, due: 16}
  - {id: B, product: beam, arrival: 5, due: 25, late_cost: 3}
"""
FILES = {"schedule.csv", "orders.csv", "summary.json", "report.html"}


@pytest.fixture
def scenario_file(tmp_path):
    path = tmp_path / "shop.yaml"
    path.write_text(SHOP)
    return path


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def contents_of(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


def test_the_summary_starts_with_the_documented_keys_and_is_right(takt, scenario_file, out):
    printed = takt("sim", scenario_file, "--json", "--out", out).stdout
    assert printed == (out / "summary.json").read_text()
    summary = json.loads(printed)
    expected = {
        "orders": 2,
        "completed": 2,
        "operations": 2,
        "makespan": 37,
        "mean_flow_time": (10 + 32) / 2,
        "mean_floor_time": (10 + 32) / 2,
        "mean_assembly_delay": 0,
        "mean_earliness": 6 / 2,
        "mean_tardiness": 12 / 2,
        "mean_et": 9,
        "rer": (6 / 16 + 12 / 20) / 2,
        "percent_tardy": 50,
        "utilisation": 32 / (2 * 37),
    }
    assert list(summary)[:15] == [*expected, "messages", "wall_seconds"]
    assert {key: summary[key] for key in expected} == pytest.approx(expected)
    assert (summary["percent_on_time"], summary["weighted_percent_tardy"]) == (50, 75)
    assert (summary["mean_weighted_tardiness"], summary["max_flow_time"]) == (3 * 12 / 2, 32)
    assert (summary["mean_wip"], summary["throughput"]) == pytest.approx((42 / 37, 2 / 37))
    assert summary["mean_cost"] == (6 + 3 * 12) / 2
    assert summary["machines"]["saw"] == pytest.approx(
        {"working": 30, "setup": 2, "down": 5, "off_shift": 0, "idle": 0, "utilisation": 32 / 37}
    )
    assert summary["machines"]["spare"]["idle"] == 37


def test_the_tables_start_with_the_documented_columns_and_are_right(takt, scenario_file, out):
    takt("sim", scenario_file, "--out", out)
    assert set(contents_of(out)) == FILES

    def first(count, name):
        return [",".join(line.split(",")[:count]) for line in (out / name).read_text().splitlines()]

    assert first(8, "schedule.csv") == [
        "order,operation,stage,machine,setup,start,end,attempt",
        "A,cut,cut,saw,0,0,10,1",
        "B,cut,cut,saw,2,12,37,1",
    ]
    assert first(7, "orders.csv") == [
        "order,product,arrival,release,due,completion,status",
        "A,bar,0,0,16,10,completed",
        "B,beam,5,5,25,37,completed",
    ]
    assert [row["lateness"] for row in rows_of(out / "orders.csv")] == ["-6", "12"]


def test_an_order_cut_off_by_the_end_has_no_completion(takt, scenario_file, out):
    summary = takt.summary("sim", scenario_file, "--set", "until=20", "--out", out)
    assert (summary["completed"], summary["unfinished"], summary["mean_flow_time"]) == (1, 1, 10)
    order = rows_of(out / "orders.csv")[1]
    assert (order["status"], order["completion"], order["lateness"]) == ("unfinished", "", "")
    operation = rows_of(out / "schedule.csv")[1]
    assert (operation["outcome"], operation["end"]) == ("unfinished", "20")


def test_the_manual_defines_every_column_and_key(takt, scenario_file, out, examples):
    summary = takt.summary("sim", scenario_file, "--out", out)
    names = {*summary, *summary["policy"], *summary["machine_time"]}
    names |= {*rows_of(out / "orders.csv")[0], *rows_of(out / "schedule.csv")[0]}
    manual = (examples.parent / "docs" / "outputs.md").read_text()
    assert names - set(re.findall(r"`(\w+)`", manual)) == set()


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", '=a,"b"'])
def test_a_spreadsheet_takes_no_name_for_a_formula(takt, scenario_file, out, name):
    scenario = {
        "stages": {name: [name]},
        "products": {name: {"route": [{"stage": name, "time": 1}]}},
        "orders": [{"id": name, "product": name}],
    }
    scenario_file.write_text(json.dumps(scenario))
    takt("sim", scenario_file, "--out", out)
    [operation], [order] = rows_of(out / "schedule.csv"), rows_of(out / "orders.csv")
    cells = [operation[column] for column in ("order", "operation", "stage", "machine")]
    assert {*cells, order["order"], order["product"]} == {"'" + name}


def test_bad_input_makes_no_directory(takt, scenario_file, out):
    scenario_file.write_text(SHOP.replace("product: beam", "product: bean"))
    takt("sim", scenario_file, "--out", out, status=2)
    assert not out.exists()


def test_a_failed_write_leaves_the_older_outputs_whole(takt, scenario_file, out):
    def allow_only_small_files():  # the tables fit, and the report does not
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    takt("sim", scenario_file, "--out", out)
    before = contents_of(out)
    again = ["sim", scenario_file, "--set", "until=20", "--out", out]
    assert "report.html" in takt(*again, status=1, preexec_fn=allow_only_small_files).stderr
    assert contents_of(out) == before


def test_a_file_in_place_of_the_directory_is_refused(takt, scenario_file):
    assert "--out" in takt("sim", scenario_file, "--out", scenario_file, status=2).stderr
    assert scenario_file.read_text() == SHOP


def test_results_do_not_replace_a_list_of_orders(takt, scenario_file):
    orders = scenario_file.parent / "orders.csv"
    orders.write_text("id,product\nA,bar\n")
    assert "order list" in takt("sim", scenario_file, "--out", orders.parent, status=2).stderr
    assert orders.read_text() == "id,product\nA,bar\n"
