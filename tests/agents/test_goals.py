"""The goals `on-time` and `just-in-time`: what they choose, and what they deliver."""

import csv
from statistics import mean

import pytest

SEEDS = range(1, 7)
PLAIN_RULES = ["fifo", "edd", "atcs", "crspt"]
ONE_PRESS = """
stages: {press: press-1}
products:
  clip: {route: {stage: press, time: 10}}
  panel: {route: {stage: press, time: 50}}
"""


@pytest.fixture
def ends(takt, shop_file, tmp_path):
    """Simulates a scenario's text, and returns each order's completion."""

    def run(text, *options):
        takt("sim", shop_file(text), "--out", tmp_path / "out", *options)
        with (tmp_path / "out/orders.csv").open(encoding="utf-8-sig") as rows:
            return {row["order"]: float(row["completion"]) for row in csv.DictReader(rows)}

    return run


@pytest.fixture
def means(takt, shop_file):
    """Simulates a scenario's text on each seed, and returns the means of the summaries' numbers."""

    def run(text, *options):
        runs = [takt.summary("sim", shop_file(text), "--seed", s, *options) for s in SEEDS]
        numbers = [key for key, value in runs[0].items() if isinstance(value, int | float)]
        return {key: mean(run[key] for run in runs) for key in numbers}

    return run


@pytest.mark.parametrize(
    ("policy", "goal", "rules"),
    [
        ("{}", "on-time", ("immediate", "best-fit", "on-time")),
        ("{goal: just-in-time}", "just-in-time", ("just-in-time", "best-fit", "on-time")),
        ("{dispatch: edd}", "on-time", ("immediate", "best-fit", "edd")),
        ("{goal: on-time, routing: sw}", "on-time", ("immediate", "sw", "on-time")),
        ("{routing: priced}", None, ("immediate", "priced", "window")),
        ("{hold: true}", None, ("timed", "priced", "window")),
        ("{routing: first-idle}", None, ("immediate", "first-idle", "fifo")),
    ],
)
def test_a_goal_chooses_the_rules_that_are_not_named(takt, shop_file, policy, goal, rules):
    shop = shop_file(f"{ONE_PRESS}orders: {{id: A, product: clip}}\npolicy: {policy}")
    used = takt.summary("sim", shop)["policy"]
    assert used.get("goal") == goal
    assert tuple(used[kind]["rule"] for kind in ("release", "routing", "dispatch")) == rules


@pytest.mark.parametrize("goal", ["on-time", "just-in-time"])
def test_the_order_that_costs_more_when_late_goes_first(ends, goal):
    orders = """
orders:
  - {id: usual, product: panel, due: 50}
  - {id: dear, product: panel, due: 50, late_cost: 30}
"""
    assert ends(ONE_PRESS + orders, "--set", f"policy.goal={goal}") == {"dear": 50, "usual": 100}


def test_a_short_job_goes_first_only_if_that_makes_no_other_late(ends):
    orders = "orders: [{id: P, product: panel, due: %d}, {id: C, product: clip, due: 200}]"
    assert ends(ONE_PRESS + orders % 55) == {"P": 50, "C": 60}
    assert ends(ONE_PRESS + orders % 5000) == {"C": 10, "P": 60}


def test_slack_is_counted_in_working_time(ends):
    """B is due later by the clock, but its welder works only this morning before then."""
    shop = """
start: 2026-03-06 08:00   # a Friday
stages: {cut: laser, weld: welder, pack: bench}
machines: {welder: {shifts: mon-fri 08:00-11:00}}
products:
  sign: {route: [{stage: cut, time: 90}, {stage: pack, time: 60}]}
  rack: {route: [{stage: cut, time: 100}, {stage: weld, time: 60}]}
orders:
  - {id: A, product: sign, due: 2026-03-06 20:00}
  - {id: B, product: rack, due: 2026-03-08 20:00}
"""
    assert ends(shop) == {"B": 160, "A": 250}


def test_a_job_waits_for_a_much_quicker_machine_but_not_for_a_slightly_quicker_one(ends):
    shop = """
stages: {mill: [new, old]}
products: {block: {route: {stage: mill, time: {new: 10, old: %d}}}}
orders: [{id: A, product: block}, {id: B, product: block}]
"""
    assert ends(shop % 90) == {"A": 10, "B": 20}
    assert ends(shop % 12) == {"A": 10, "B": 12}


def test_a_job_that_would_only_wait_at_its_next_stage_goes_second(ends):
    shop = """
stages: {cut: saw, bake: oven, pack: bench}
products:
  load: {route: {stage: bake, time: 500}}
  baked: {route: [{stage: cut, time: 20}, {stage: bake, time: 20}]}
  raw: {route: [{stage: cut, time: 21}, {stage: pack, time: 20}]}
orders:
  - {id: L, product: load}
  - {id: B, product: baked, arrival: 5}
  - {id: R, product: raw, arrival: 5}
"""
    for rules in ([], ["--routing", "first-idle"], ["--routing", "sw"]):
        dispatch = ["--dispatch", "2PT+WINQ+NPT"] if rules else []
        assert ends(shop, *rules, *dispatch)["R"] == 46


def test_on_time_beats_the_plain_rules_in_an_ordinary_shop(means):
    shop = "generate: {shop: make-to-order, load: 0.95, tightness: 0.6}"
    ours = means(shop, "--set", "policy.projection=false")
    plain = [means(shop, "--routing", "first-idle", "--dispatch", rule) for rule in PLAIN_RULES]
    for measure in ("percent_tardy", "mean_tardiness", "mean_flow_time"):
        assert 0 < ours[measure] < min(each[measure] for each in plain), measure


def test_on_time_keeps_lead_times_short_with_no_due_dates(means):
    shop = "generate: {shop: job-shop, due: none}"
    ours = means(shop, "--set", "policy.projection=false")
    published = means(shop, "--routing", "first-idle", "--dispatch", "2PT+WINQ+NPT")
    assert ours["mean_flow_time"] <= 1.02 * published["mean_flow_time"]


def test_just_in_time_delays_release_less_where_dates_are_tight(means):
    shop = "generate: {shop: job-shop, orders: 1500}\npolicy: {goal: just-in-time}"
    at_once = means(shop, "--release", "immediate", "--set", "policy.projection=false")
    assert means(shop)["percent_tardy"] < at_once["percent_tardy"] + 6


def test_just_in_time_keeps_less_stock_and_is_still_on_time(means):
    shop = "generate: {shop: make-to-order, load: 0.85}\npolicy: {goal: just-in-time}"
    at_once = means(shop, "--release", "immediate", "--set", "policy.projection=false")
    usual = means(shop)
    bold = means(shop, "--set", "policy.service=80%")
    assert usual["percent_tardy"] <= 3
    assert usual["mean_earliness"] < 0.3 * at_once["mean_earliness"]
    assert bold["mean_earliness"] < usual["mean_earliness"]
    assert usual["percent_tardy"] < bold["percent_tardy"] <= 22


def test_just_in_time_delays_every_order_that_has_a_due_date(ends):
    orders = """
orders:
  - {id: held, product: panel, due: 2000}
  - {id: free, product: panel, due: 4000, early_cost: 0}
  - {id: undated, product: panel}
policy: {goal: just-in-time}
"""
    done = ends(ONE_PRESS + orders)
    assert done["undated"] == 50
    assert 3800 < done["free"] <= 4000
    assert 1800 < done["held"] <= 2000


def test_just_in_time_spreads_orders_that_are_due_together(ends):
    orders = "".join(f"  - {{id: A{n}, product: panel, due: 9000}}\n" for n in range(40))
    done = ends(f"{ONE_PRESS}\norders:\n{orders}policy: {{goal: just-in-time}}")
    assert max(done.values()) <= 9000
    assert min(done.values()) > 5000


def test_a_fixed_lead_time_releases_that_long_before_the_due_date(ends):
    orders = """
orders:
  - {id: held, product: panel, due: 2000}
  - {id: soon, product: panel, due: 200}
policy: {release: {rule: timed, lead: 5h}, routing: first-idle}
"""
    assert ends(ONE_PRESS + orders) == {"soon": 50, "held": 1750}
