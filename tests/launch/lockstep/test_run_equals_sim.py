"""`run` and `sim` write the same bytes, and both meet the reference figures."""

import csv
import json
import shlex

import pytest

from support.paths import DATA

EXPECTED = DATA / "four-stages.expected.csv"

PUMPS = "pump-works.yaml --set arrivals.count=12"
# Under loss, machines repeat every status, so these are done within one shift.
FEW_PUMPS = "pump-works.yaml --set 'arrivals={every: exp(17), count: 5, work_factor: 2}'"
FLOW_SHOP = "flow-shop.yaml --set generate.stages=3 --set generate.orders=25"
FLOW_LINE = "flow-line.yaml --set generate.stages=3 --set generate.orders=25 --set warm_up=0"
MOULDS = "mould-shop.yaml --set generate.orders=6 --set generate.disturbance=0.3 --set warm_up=0"
ORDINARY = (
    "make-to-order.yaml --set 'generate={shop: make-to-order, stages: 4, orders: 30, days: 5}'"
)
JOB_SHOP = "make-to-order.yaml --set 'generate={shop: job-shop, machines: 4, orders: 30}'"
JUST_IN_TIME = "--set policy.goal=just-in-time"
PUBLISH = "--set policy.forecasts=publish"
DELAY = "--set network.delay=20s"
LOSS = "--set network.loss=0.2"

CASES = [
    "five-machines.yaml",
    f"four-stages.yaml --routing datc {LOSS}",
    PUMPS,
    f"{PUMPS} --routing priced",
    f"{PUMPS} {JUST_IN_TIME} {DELAY}",
    f"{ORDINARY} --set holidays=[2026-03-04]",
    f"{ORDINARY} --seed 2 {JUST_IN_TIME}",
    f"{JOB_SHOP} {JUST_IN_TIME} {DELAY} {LOSS}",
    f"{JOB_SHOP} --routing first-idle --dispatch 2PT+WINQ+NPT {DELAY}",
    f"{FEW_PUMPS} --seed 2 {PUBLISH} {DELAY} {LOSS}",
    f"{FEW_PUMPS} --seed 3 --routing first-idle --dispatch atcs {DELAY} {LOSS}",
    f"{PUMPS} --seed 4 --routing smw-dynamic --release conwip --dispatch '2*PT + DD'",
    f"{FEW_PUMPS} --seed 5 --routing datc --release slar --dispatch wi {DELAY} {LOSS}",
    f"{FLOW_SHOP} --routing brs+fdc+iem+ctf --dispatch crspt {DELAY}",
    f"{FLOW_SHOP} --seed 2 --routing mal {PUBLISH}",
    f"{FLOW_LINE} --seed 2",
    f"{FLOW_LINE} --seed 3 --routing sw --dispatch gp1 {PUBLISH} {DELAY}",
    MOULDS,
    f"{MOULDS} --seed 2 --release pr1 --routing smw {DELAY} {LOSS}",
    f"{MOULDS} --seed 3 --release bil --routing rs",
    f"{MOULDS} --seed 4 --release immediate --routing brs {PUBLISH} {LOSS}",
]

# Cancellations, shifts, fatigue and a scripted breakdown, under names that a command line could
# mistake for something else.
AWKWARD = """
start: 2026-03-02 06:00
stages:
  "--help": ["[a,b]", "Fräse 2"]
  "a/b c": ["$(x) 'y'", "Fräse 2"]
products:
  lid: {route: [{stage: "--help", time: "uniform(20, 50)", family: "µ"}, {stage: "a/b c", time: 0}]}
  box:
    parts: {top: lid, base: lid}
    route: [{stage: "a/b c", time: 25, family: steel}]
setups: [{to: steel, time: exp(5)}]
machines:
  "[a,b]":
    shifts: [mon-fri 06:00-07:00, mon-fri 07:30-22:00]
    worker: {fatigue: 0.05, recovery: 0.3, difficulty: 0.2}
orders:
  - {id: "=1", product: box, arrival: 0, due: 200, quantity: 2}
  - {id: B, product: box, arrival: 0, due: 100}
  - {id: C, product: lid, arrival: 5}
  - {id: D, product: box, arrival: 5, due: 90, late_cost: 3}
events:
  - {at: 12, breakdown: "Fräse 2", repair: 30}
  - {at: 20, cancel: B}
"""


def run_both(takt, directory, *arguments):
    """Returns the summary. Only the time taken and the number of processes may differ."""
    summaries = {}
    for host in ("sim", "run"):
        takt(host, *arguments, "--out", directory / host)
        summaries[host] = json.loads((directory / host / "summary.json").read_text())
    for name in ("schedule.csv", "orders.csv"):
        assert (directory / "run" / name).read_bytes() == (directory / "sim" / name).read_bytes()
    own = {"wall_seconds": None, "processes": None}
    assert summaries["run"] | own == summaries["sim"] | own
    assert summaries["run"]["operations"] > 0
    return summaries["run"]


@pytest.mark.parametrize("case", CASES)
def test_examples(takt, examples, tmp_path, case):
    example, *options = shlex.split(case)
    run_both(takt, tmp_path, examples / example, *options)


@pytest.mark.parametrize("options", ["", f"--routing first-idle {DELAY} {LOSS}"])
def test_an_awkward_shop(takt, tmp_path, options):
    (tmp_path / "shop.yaml").write_text(AWKWARD, "utf-8")
    summary = run_both(takt, tmp_path, tmp_path / "shop.yaml", *options.split())
    assert (summary["orders"], summary["completed"]) == (4, 3)


def test_shifts_follow_daylight_saving(takt, tmp_path):
    """From Friday 13:00 to Monday 06:00 is 64 hours, as the clocks go forward on Sunday."""
    shop = tmp_path / "shop.yaml"
    shop.write_text(
        "time_unit: hour\ntime_zone: Europe/Berlin\nstart: 2026-03-27 13:00\n"
        "stages: {cut: saw}\nmachines: {saw: {shifts: [mon-fri 06:00-14:00]}}\n"
        "products: {bar: {route: {stage: cut, time: 3}}}\norders: {id: A, product: bar}\n"
    )
    assert run_both(takt, tmp_path, shop)["makespan"] == 66
    [order] = csv.DictReader((tmp_path / "run/orders.csv").read_text().splitlines())
    assert order["forecast"] == "66"
    takt("check", shop, "--schedule", tmp_path / "run/schedule.csv")
    assert takt.summary("plan", shop)["makespan"] == 66


def test_a_benchmark_instance_with_no_due_dates(takt, tmp_path):
    instance = tmp_path / "small.fjs"
    instance.write_text("2 3 2\n2 2 3 4 1 5 2 2 3 3 6\n3 1 2 2 2 1 3 3 1 1 1 4\n")
    assert run_both(takt, tmp_path, instance)["operations"] == 5


@pytest.mark.parametrize(
    "row",
    list(csv.DictReader(EXPECTED.read_text().splitlines())),
    ids=lambda row: f"{row['routing']},{row['dispatch']}",
)
def test_the_reference_figures(takt, examples, tmp_path, row):
    rules = ["--routing", row["routing"], "--dispatch", row["dispatch"]]
    summary = run_both(takt, tmp_path, examples / "four-stages.yaml", *rules)
    for measure in ("mean_et", "makespan"):
        assert summary[measure] == pytest.approx(float(row[measure]), abs=0.001)
