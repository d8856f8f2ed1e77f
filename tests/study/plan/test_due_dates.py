"""`takt plan` for due dates, and planning again with `--keep`."""

import csv
import json

import pytest

BACKLOG = """
generate: {shop: make-to-order, load: 0.92, tightness: 0.1, orders: 0, backlog: 25}
variation: 0
"""
ONE_MILL = """
stages: {mill: [mill-1]}
products: {hub: {route: [{stage: mill, time: 60}]}}
orders:
  - {id: A, product: hub, due: 180}
  - {id: B, product: hub, due: 120}
  - {id: C, product: hub, due: 60}
"""
SEARCH = ("--iterations", 200_000)


def rows(folder):
    lines = (folder / "schedule.csv").read_text(encoding="utf-8-sig").splitlines()
    return {
        (r["order"], r["operation"]): (r["machine"], float(r["setup_start"]), float(r["end"]))
        for r in csv.DictReader(lines)
    }


def moved(before, after):
    return {key for key in before.keys() & after.keys() if before[key] != after[key]}


@pytest.fixture
def plan(takt, tmp_path):
    """Plans a shop into a folder, checks the schedule, and returns the summary and the rows."""

    def run(text, name, *options):
        shop = tmp_path / f"{name}.yaml"
        shop.write_text(text)
        summary = takt.summary("plan", shop, *options, "--out", tmp_path / name)
        takt("check", shop, "--schedule", tmp_path / name / "schedule.csv")
        return summary, rows(tmp_path / name)

    return run


@pytest.fixture
def rush(takt, plan, shop_file, tmp_path):
    """A backlog that is planned into `old`, and its scenario with one more urgent order."""
    listed = takt("check", shop_file(BACKLOG), "--expand").stdout
    _, before = plan(listed, "old", "--objective", "tardiness", *SEARCH)
    head, orders = listed.split("\norders:\n")
    order = "  - {id: RUSH, product: p1, quantity: 2, arrival: 0, due: 1500}\n"
    return before, f"{head}\norders:\n{order}{orders}", ("--keep", tmp_path / "old/schedule.csv")


def test_a_tie_in_makespan_is_broken_by_tardiness(plan):
    summary, _ = plan(ONE_MILL, "out")
    assert (summary["makespan"], summary["mean_tardiness"]) == (180, 0)


def test_a_tie_is_broken_where_no_rule_finds_the_way(plan):
    # Every rule starts B at once, as A has not arrived. The other machine sets the makespan.
    summary, _ = plan(
        """
stages: {mill: [m], oven: [o]}
orders:
  - {id: A, arrival: 1, due: 3, product: {route: [{stage: mill, time: 2}]}}
  - {id: B, due: 50, product: {route: [{stage: mill, time: 10}]}}
  - {id: C, product: {route: [{stage: oven, time: 40}]}}
""",
        "out",
    )
    assert (summary["makespan"], summary["mean_tardiness"]) == (40, 0)


def test_many_arrivals_are_planned_no_worse_than_first_come_first_served(takt, shop_file):
    shop = shop_file("generate: {shop: make-to-order, load: 0.7, orders: 300}\nvariation: 0")
    by_rule = takt.summary("sim", shop, "--routing", "first-idle", "--dispatch", "fifo")
    assert takt.summary("plan", shop, "--iterations", 0)["makespan"] <= by_rule["makespan"]


def test_tardiness_is_weighted_by_late_cost(plan):
    shop = ONE_MILL.replace("due: 180", "due: 60, late_cost: 9")
    summary, schedule = plan(shop, "out", "--objective", "tardiness", *SEARCH)
    assert schedule["A", "mill"][2] == 60
    assert summary["plan"]["value"] == summary["mean_weighted_tardiness"] == 40


def test_cost_delays_an_order_that_would_be_early(plan):
    shop = ONE_MILL.replace("due: 180", "due: 500")
    summary, schedule = plan(shop, "out", "--objective", "cost")
    assert schedule["A", "mill"][2] == 500
    assert summary["mean_cost"] == 0
    assert summary["plan"]["optimal"]


def test_the_gain_is_over_what_the_named_rule_really_gives(takt, shop_file):
    shop = shop_file(BACKLOG)
    summary = takt.summary("plan", shop, "--objective", "tardiness", *SEARCH)
    said = summary["plan"]
    rule = ("--routing", "first-idle", "--dispatch", said["best_rule"])
    by_rule = takt.summary("sim", shop, *(() if said["best_rule"] == "on-time" else rule))
    assert said["best_rule_value"] == pytest.approx(by_rule["mean_weighted_tardiness"])
    ratio = summary["mean_weighted_tardiness"] / by_rule["mean_weighted_tardiness"]
    assert 0 < said["gain"] == pytest.approx(1 - ratio)
    assert said["lower_bound"] <= said["value"]
    assert "% less than the " in takt("plan", shop, "--objective", "tardiness", *SEARCH).stdout


@pytest.mark.parametrize("orders", [25, 400])
def test_annealing_gives_one_plan_on_any_threads(plan, orders):
    shop = BACKLOG.replace("25", str(orders))
    options = ("--objective", "tardiness", *SEARCH, "--threads")
    assert plan(shop, "one", *options, 1)[1] == plan(shop, "three", *options, 3)[1]


def test_random_failures_are_foreseen_only_on_request(plan):
    shop = ONE_MILL + "machines: {mill-1: {failures: {uptime: 90, repair: 15}}}"
    assert plan(shop, "blind")[0]["makespan"] == 180
    assert plan(shop, "knowing", "--foresee")[0]["makespan"] == 195


def test_an_unchanged_shop_keeps_its_whole_plan(plan, tmp_path):
    _, before = plan(ONE_MILL.replace("due: 180", "due: 500"), "old", "--objective", "cost")
    keep = ("--keep", tmp_path / "old/schedule.csv", "--objective", "tardiness", *SEARCH)
    summary, after = plan(ONE_MILL.replace("due: 180", "due: 500"), "new", *keep)
    assert after == before
    assert summary["plan"]["changes"]["moved"] == 0


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_one_more_order_moves_little(plan, rush, objective):
    before, shop, keep = rush
    options = ("--objective", objective, "--method", "anneal", *SEARCH)
    summary, kept = plan(shop, "kept", *options, *keep)
    _, afresh = plan(shop, "afresh", *options)
    changes = summary["plan"]["changes"]
    assert changes["moved"] == len(moved(before, kept)) < len(moved(before, afresh)) / 3
    assert changes["added"] == len(kept) - len(before) > 0


def test_the_move_cost_trades_stability_for_tardiness(plan, rush):
    before, shop, keep = rush
    options = ("--objective", "tardiness", *SEARCH, *keep, "--move-cost")
    stiff, unmoved = plan(shop, "stiff", *options, "1000d")
    loose, _ = plan(shop, "loose", *options, "0")
    assert not moved(before, unmoved)
    assert loose["mean_tardiness"] < stiff["mean_tardiness"]


@pytest.mark.parametrize("freeze", ["1d", "2026-03-03 06:00"])
def test_nothing_changes_in_the_frozen_time(plan, rush, freeze):
    before, shop, keep = rush
    options = ("--objective", "tardiness", *SEARCH, "--move-cost", 0, "--freeze", freeze)
    summary, after = plan(shop, "new", *options, *keep)
    frozen = {key: row for key, row in before.items() if row[1] < 1440}
    assert {key: row for key, row in after.items() if row[1] < 1440} == frozen
    assert summary["plan"]["changes"]["frozen"] == len(frozen) > 0
    assert moved(before, after)


def test_frozen_work_that_no_longer_fits_is_shifted_and_counted(plan, tmp_path):
    plan(ONE_MILL, "old")
    shop = ONE_MILL + "events: [{at: 70, breakdown: mill-1, repair: 5}]"
    summary, after = plan(
        shop, "new", "--keep", tmp_path / "old/schedule.csv", "--freeze", 100, *SEARCH
    )
    assert [after[order, "mill"][2] for order in "CBA"] == [60, 125, 185]
    assert summary["plan"]["changes"]["frozen_but_moved"] == 1


@pytest.mark.parametrize("seed", range(1, 13))
def test_any_simulated_schedule_can_be_kept_and_frozen(takt, plan, shop_file, tmp_path, seed):
    shop = f"generate: {{shop: tangle}}\nseed: {seed}"
    makespan = takt.summary("sim", shop_file(shop), "--out", tmp_path / "old")["makespan"]
    options = ("--keep", tmp_path / "old/schedule.csv", "--freeze", round(makespan / 3, 3))
    objective = ("makespan", "tardiness", "cost")[seed % 3]
    summary, _ = plan(shop, "new", *options, "--objective", objective, "--iterations", 3000)
    assert summary["unfinished"] == 0


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--objective", "tardyness"], "tardiness"),
        (["--objective", "cost", "--method", "tabu"], "are for --method anneal"),
        (["--freeze", 10], "need --keep"),
        (["--keep", "missing.csv"], "missing.csv"),
        (["--keep", "other.csv"], "no row has an order, operation and machine of this scenario"),
        (["--keep", "other.csv", "--freeze", "soon"], "--freeze"),
    ],
)
def test_bad_options_are_refused(takt, shop_file, tmp_path, options, reason):
    (tmp_path / "other.csv").write_text("order,operation,machine,start,end\nZ,mill,mill-1,0,60\n")
    assert reason in takt("plan", shop_file(ONE_MILL), *options, status=2, cwd=tmp_path).stderr


def test_a_followed_plan_is_for_due_dates_unless_the_method_is_tabu(takt, shop_file):
    shop = shop_file(BACKLOG.replace("25", "40"))
    by_goal, by_makespan = (
        takt.summary("sim", shop, "--set", f"policy.release={release}")["mean_tardiness"]
        for release in ("plan", "{rule: plan, method: tabu, iterations: 500}")
    )
    assert by_goal < 0.6 * by_makespan


def test_only_annealing_takes_a_frozen_time(takt, shop_file):
    release = "policy.release={rule: plan, method: tabu, freeze: 1h}"
    refusal = takt("sim", shop_file(ONE_MILL), "--set", release, status=2).stderr
    assert "'freeze' is for the method anneal" in refusal


def test_the_report_says_how_good_the_plan_is(takt, shop_file, tmp_path, tab):
    takt("plan", shop_file(BACKLOG), "--objective", "tardiness", *SEARCH, "--out", tmp_path / "out")
    gain = json.loads((tmp_path / "out/summary.json").read_text())["plan"]["gain"]
    tab.browser.get((tmp_path / "out/report.html").as_uri())
    assert f"{100 * gain:.1f}% less than" in tab.text("#verdict")
