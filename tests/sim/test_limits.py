"""Large inputs stay cheap, and work that could never end is refused. Nothing here is timed."""

import csv
import datetime
import json

import pytest

SHOP = """\
start: 2026-03-02 06:00
stages: {cut: [m1, m2]}
products: {p: {route: {stage: cut, time: 10}}}
"""
ONE_ORDER = SHOP + "orders: {id: A, product: p}\n"
SHIFTS = "machines: {m1: {shifts: mon-fri 06:00-14:00}, m2: {shifts: mon-fri 06:00-14:00}}\n"
FAR_ARRIVAL = SHOP + SHIFTS + "orders: {id: A, product: p, arrival: 9999-01-01}\n"
FAR_DUE = SHOP + SHIFTS + "orders: {id: A, product: p, due: 9999-12-30 12:00}\n"


def minutes_until(*date):
    return (datetime.datetime(*date) - datetime.datetime(2026, 3, 2, 6)).total_seconds() / 60


def schedule_of(takt, out, *arguments):
    takt(*arguments, "--out", out)
    with (out / "schedule.csv").open(encoding="utf-8-sig") as rows:
        return list(csv.DictReader(rows))


def any_order(size):
    steps = [[{"stage": f"s{i % 3}", "time": 1 + i % 7}] for i in range(size)]
    order = {"id": "A", "product": {"route": {"any_order": steps}}}
    return json.dumps({"stages": {f"s{i}": f"m{i}" for i in range(3)}, "orders": [order]})


def test_a_long_any_order_is_not_bid_for_in_full(takt, shop_file):
    small, large = (takt.summary("sim", shop_file(any_order(size))) for size in (100, 1000))
    assert large["messages"] < 10 * small["messages"]
    assert large["makespan"] == sum(1 + i % 7 for i in range(1000))


def test_processes_make_the_same_shortlist_of_operations(takt, shop_file, tmp_path):
    shop = shop_file(any_order(135))
    assert schedule_of(takt, tmp_path, "run", shop) == schedule_of(takt, tmp_path, "sim", shop)


@pytest.mark.parametrize("routing", ["best-fit", "first-idle"])
def test_a_sorted_queue_gives_the_schedule_of_a_full_pass(takt, shop_file, tmp_path, routing):
    shop = shop_file("generate: {shop: make-to-order, orders: 0, backlog: 300, stages: 3}")
    by_name, by_formula = (
        schedule_of(takt, tmp_path, "sim", shop, "--routing", routing, "--dispatch", dispatch)
        for dispatch in ("edd", "DD")
    )
    assert by_name == by_formula


def test_a_tiny_period_releases_as_soon_as_there_is_room(takt, shop_file, tmp_path):
    shop = shop_file(
        "stages: {cut: m}\nproducts: {p: {route: {stage: cut, time: 600}}}\n"
        "arrivals: {every: 0, count: 3}\npolicy: {release: {rule: pr1, period: 1us, norm: 1000}}"
    )
    rows = schedule_of(takt, tmp_path, "sim", shop)
    assert [float(row["start"]) for row in rows] == [0, 600, 1200]


def test_a_far_due_date_is_reached_without_each_period_and_shift(takt, shop_file):
    summary = takt.summary("sim", shop_file(FAR_DUE), "--release", "bil")
    assert summary["makespan"] == minutes_until(9999, 12, 30, 11, 56) + 10
    assert summary["messages"] < 10_000


def test_a_far_arrival_gives_a_small_report_and_exact_figures(takt, shop_file, tmp_path):
    summary = takt.summary("sim", shop_file(FAR_ARRIVAL), "--out", tmp_path)
    assert summary["makespan"] == minutes_until(9999, 1, 1, 6, 10)  # It is a Friday.
    weeks = (datetime.date(9999, 1, 1) - datetime.date(2026, 3, 6)).days // 7
    assert summary["machines"]["m1"]["idle"] == (5 * weeks + 4) * 480
    assert (tmp_path / "report.html").stat().st_size < 1_000_000


def test_breakdowns_count_while_time_is_skipped(takt, shop_file):
    shop = shop_file(
        SHOP + "machines: {m2: {failures: {uptime: 3d, repair: 1d}}}\n"
        "orders: {id: A, product: p, arrival: 40000d}"
    )
    assert takt.summary("sim", shop)["machines"]["m2"]["down"] == 10_000 * 1440


def test_the_report_leaves_out_stops_that_are_far_from_any_work(takt, shop_file, tmp_path):
    shop = shop_file(
        SHOP + "machines: {m2: {failures: {uptime: 1, repair: 1}}}\n"
        "orders: {id: A, product: p, arrival: 300d}"
    )
    takt("sim", shop, "--out", tmp_path)
    assert (tmp_path / "report.html").stat().st_size < 1_000_000


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("arrivals: {every: 0, count: 1000000000}", "'count' cannot be '1000000000'"),
        ("arrivals: {every: 4, count: 1000000000}", "raise 'every'"),
        ("arrivals: {every: 9, count: 9000000, change: {after: 5, every: 0}}", "would be open"),
        (
            "machines: {m1: {failures: {uptime: 1us, repair: 1us}}}\norders: {id: A, product: p}",
            "'uptime' cannot be '1us'",
        ),
        (
            "machines: {m1: &m {failures: {uptime: 1us, repair: 5}}, m2: *m}\n"
            "orders: {id: A, product: p}",
            "during one operation",
        ),
    ],
)
def test_endless_work_is_refused_at_its_line(takt, shop_file, text, words):
    error = takt("check", shop_file(SHOP + text), status=2).stderr
    assert "shop.yaml:4" in error
    assert words in error


@pytest.mark.parametrize(
    "text",
    [
        "arrivals: {every: 6, count: 1000000000}",
        "arrivals: {every: 1, count: 1000000000, until: 1000}",
        "machines: {m1: {failures: {uptime: 1us, repair: 5}}}\norders: {id: A, product: p}",
    ],
)
def test_work_that_may_end_is_accepted(takt, shop_file, text):
    assert takt.summary("check", shop_file(SHOP + text))["valid"]


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (ONE_ORDER + "machines: {m1: {failures: {uptime: 1us, repair: 5}}}", "machine 'm1'"),
        (FAR_DUE + "network: {loss: 0.01}\npolicy: {release: bil}", "the network's 'loss'"),
    ],
)
def test_a_run_that_makes_no_progress_is_stopped(takt, shop_file, text, remedy):
    assert remedy in takt("sim", shop_file(text), status=2).stderr


@pytest.mark.parametrize(("count", "stopped_at"), [(30_000, 20_001), (1_000_000, 1_001)])
def test_too_many_open_operations_stop_a_run(takt, shop_file, count, stopped_at):
    shop = {
        "stages": {"cut": "m"},
        "products": {"p": {"route": [{"stage": "cut", "time": 1}] * 1000}},
        "arrivals": {"every": 0, "count": count},
    }
    error = takt("sim", shop_file(json.dumps(shop)), status=2).stderr
    assert f", {stopped_at} orders are open" in error
