"""Forecasts and promises: they count what the shop knows, and their intervals can be trusted."""

import csv
from statistics import mean

import pytest

# Cutting ends on Friday evening, after the welder has gone home.
WEEKEND = """
start: 2026-05-08 14:00
stages: {cut: laser, weld: welder}
machines: {welder: {shifts: mon-fri 06:00-16:00}}
products: {rail: {route: [{stage: cut, time: 150}, {stage: weld, time: 45}]}}
orders: {id: R1, product: rail}
"""
MONDAY_0645 = 2 * 1440 + 16 * 60 + 45

CURING = """
stages: {glue: press, trim: router}
products: {board: {route: [{stage: glue, time: 40}, {stage: trim, time: 20}]}}
transport: [{from: glue, to: trim, time: 480}]
orders: {id: B1, product: board, due: 560}
"""

HOLIDAY = """
start: 2026-04-30 07:00
holidays: [2026-05-01]
stages: {weld: welder}
machines: {welder: {shifts: mon-fri 07:00-15:00}}
products: {gate: {route: {stage: weld, time: 10h}}}
orders: {id: G1, product: gate}
"""

ASSEMBLY = """
stages: {turn: lathe, fit: bench}
setups: [{stage: turn, time: 7}]
transport: 3
products:
  valve:
    parts:
      stem: {route: {stage: turn, time: 20, family: steel}}
      body: {route: {stage: turn, time: 30, family: brass}}
    route: {stage: fit, time: 15}
orders: [{id: V1, product: valve}, {id: V2, product: valve}]
"""


@pytest.fixture
def orders(takt, shop_file, tmp_path):
    """Simulates a scenario's text, and returns the numbers of each row of orders.csv."""
    words = ("order", "product", "status")

    def run(text, *options):
        takt("sim", shop_file(text), "--out", tmp_path / "out", *options)
        with (tmp_path / "out/orders.csv").open(encoding="utf-8-sig") as rows:
            return [
                {key: float(cell) for key, cell in row.items() if cell and key not in words}
                for row in csv.DictReader(rows)
            ]

    return run


def share_within_interval(rows):
    return mean(r["promise_earliest"] <= r["completion"] <= r["promise_latest"] for r in rows)


@pytest.mark.parametrize("policy", ["{}", "{routing: priced}", "{routing: brs, projection: true}"])
@pytest.mark.parametrize(("shop", "end"), [(WEEKEND, MONDAY_0645), (CURING, 540), (HOLIDAY, 5880)])
def test_dates_count_shifts_holidays_and_transport(orders, shop, end, policy):
    (order,) = orders(shop, "--set", f"policy={policy}")
    assert order["completion"] == order["forecast"] == order["promise"] == end


@pytest.mark.parametrize("policy", ["{hold: true}", "{goal: just-in-time}"])
def test_an_order_whose_release_is_delayed_is_given_time_for_its_transport(orders, policy):
    (order,) = orders(CURING, "--set", f"policy={policy}")
    assert order["completion"] <= 560


def test_dates_count_setups_sibling_parts_and_orders_that_come_together(orders):
    rows = orders(ASSEMBLY)
    assert [row["promise"] for row in rows] == [row["completion"] for row in rows]
    assert rows[0]["promise"] != rows[1]["promise"]


def test_short_orders_that_waited_long_do_not_spoil_the_promise_of_a_long_one(orders):
    pairs = ", ".join(
        f"{{id: M{start}, product: mould, arrival: {start}}}, "
        f"{{id: P{start}, product: pin, arrival: {start + 2}}}"
        for start in range(0, 8000, 800)
    )
    shop = f"""
stages: {{erode: edm}}
products:
  mould: {{route: {{stage: erode, time: 500}}}}
  pin: {{route: {{stage: erode, time: 2}}}}
orders: [{pairs}]
"""
    for row in orders(shop):
        assert row["promise"] == row["completion"]
        assert row["promise_latest"] - row["promise_earliest"] <= 1.1 * row["flow_time"]


@pytest.mark.parametrize(
    ("settings", "count"),
    [("load: 0.92", 600), ("load: 0.92", 40), ("orders: 0, backlog: 200", 200)],
    ids=["stream", "first orders", "backlog"],
)
def test_intervals_are_narrow_and_honest(orders, settings, count):
    shop = f"generate: {{shop: make-to-order, tightness: 0.6, {settings}}}"
    rows = [row for seed in range(1, 13) for row in orders(shop, "--seed", seed)[:count]]
    lead_time = mean(row["flow_time"] for row in rows)
    assert 0.72 <= share_within_interval(rows) <= 0.9
    assert mean(row["promise_latest"] - row["promise_earliest"] for row in rows) <= 1.1 * lead_time
    assert mean(abs(row["forecast"] - row["completion"]) for row in rows) <= 0.36 * lead_time


@pytest.mark.parametrize("policy", ["{}", "{routing: priced}", "{release: prsa2}"])
def test_a_projection_changes_dates_but_not_the_schedule(orders, examples, policy):
    shop = (examples / "pump-works.yaml").read_text()
    settings = ["--set", "arrivals.count=80", "--set", f"policy={policy}", "--set"]
    on, off = (orders(shop, *settings, f"policy.projection={it}") for it in ("true", "false"))
    assert [row["completion"] for row in on] == [row["completion"] for row in off]
    assert [row["promise"] for row in on] != [row["promise"] for row in off]
