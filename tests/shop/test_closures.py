"""Holidays and planned maintenance, in each command that runs or checks a shop."""

import csv
import json

import jsonschema
import pytest
import yaml

# Ten hours of work begin on the day before a holiday, which is a Friday.
LONG_WEEKEND = """
start: 2026-04-30 07:00
holidays: [2026-05-01]
stages: {weld: welder}
machines: {welder: {shifts: mon-fri 07:00-15:00}}
products: {gate: {route: {stage: weld, time: 10h}}}
orders: {id: G1, product: gate}
"""

# The quicker mill stops for a day, just after the order comes.
TWO_MILLS = """
stages: {mill: [quick, slow]}
machines: {quick: {maintenance: {from: 10, to: 1450}}}
products: {plate: {route: {stage: mill, time: {quick: 20, slow: 60}}}}
orders: {id: P1, product: plate, due: 60}
"""

FACTORY = """
generate: {shop: make-to-order, orders: 60, days: 25, stages: 3}
time_zone: Europe/Berlin
holidays: [2026-03-10, {from: 2026-03-27, to: 2026-03-30}]
machines:
  m1-1:
    maintenance: [{from: 2026-03-04 08:00, to: 2026-03-05 12:00}]
    failures: {uptime: exp(3d), repair: exp(2h)}
"""


@pytest.mark.parametrize("command", ["sim", "run", "plan"])
def test_work_pauses_over_a_holiday(takt, shop_file, command):
    monday_at_nine = 4 * 1440 + 120
    assert takt.summary(command, shop_file(LONG_WEEKEND))["makespan"] == monday_at_nine


def test_a_holiday_counts_as_time_off_shift(takt, shop_file):
    assert takt.summary("sim", shop_file(LONG_WEEKEND))["utilisation"] == 1


@pytest.mark.parametrize(
    "command", [["sim", "--routing", "priced"], ["run", "--routing", "brs"], ["plan"]]
)
def test_maintenance_is_known_beforehand(takt, shop_file, tmp_path, command):
    takt(*command, shop_file(TWO_MILLS), "--out", tmp_path)
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig") as rows:
        assert [row["machine"] for row in csv.DictReader(rows)] == ["slow"]


def test_a_schedule_that_ignores_a_holiday_is_rejected(takt, shop_file, tmp_path):
    shop = shop_file(LONG_WEEKEND)
    takt("sim", shop, "--set", "holidays=[]", "--out", tmp_path)
    done = takt("check", shop, "--schedule", tmp_path / "schedule.csv", status=1)
    assert "closed for a holiday from 1020 to 2460" in done.stdout


def test_check_shows_them(takt, shop_file):
    text = takt("check", shop_file(FACTORY)).stdout
    assert "2026-03-27 to 2026-03-30\n" in text
    assert "m1-1, from 2026-03-04 08:00 to 2026-03-05 12:00\n" in text
    assert takt.summary("check", shop_file(TWO_MILLS))["features"] == ["maintenance"]


def test_a_generated_shop_keeps_them_as_processes_and_when_expanded(takt, shop_file, tmp_path):
    shop = shop_file(FACTORY)
    expanded = tmp_path / "expanded.yaml"
    expanded.write_text(takt("check", shop, "--expand").stdout, encoding="utf-8")
    schedules = []
    for command in [["sim", shop], ["run", shop], ["sim", expanded]]:
        takt(*command, "--out", tmp_path / "out")
        schedules.append((tmp_path / "out/schedule.csv").read_text())
    assert schedules == [schedules[0]] * 3
    assert takt.summary("check", shop, "--schedule", tmp_path / "out/schedule.csv")["valid"]


@pytest.mark.parametrize("method", ["tabu", "nsga2", "mfisa"])
def test_a_plan_keeps_clear_of_them(takt, shop_file, tmp_path, method):
    shop = [shop_file(FACTORY), "--set", "variation=0", "--set", "generate.orders=12"]
    takt("plan", *shop, "--method", method, "--iterations", 5, "--out", tmp_path)
    assert takt.summary("check", *shop, "--schedule", tmp_path / "schedule.csv")["valid"]


@pytest.mark.parametrize("text", [LONG_WEEKEND, TWO_MILLS, FACTORY])
def test_the_schema_knows_them(examples, text):
    schema = json.loads((examples.parent / "schema/scenario.schema.json").read_text())
    assert jsonschema.Draft7Validator(schema).is_valid(yaml.load(text, yaml.BaseLoader))
