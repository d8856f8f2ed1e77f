"""Rules that are Python functions."""

import gc
import math
import traceback
import weakref

import numpy as np
import pytest
import takt

from support.paths import DATA, EXAMPLES

PLAIN = {"routing": "sw", "dispatch": "fifo", "release": "immediate"}
SHOPS = {
    "flow shop": (EXAMPLES / "flow-shop.yaml", {"generate.orders": 150}),
    "setups": (EXAMPLES / "flow-line.yaml", {"generate.orders": 60}),
    "assemblies": (EXAMPLES / "mould-shop.yaml", {"generate.orders": 30}),
    "shifts": (EXAMPLES / "make-to-order.yaml", {"generate.orders": 60}),
    "ties": ({"generate": "work-centres"}, {}),
    "everything": (DATA / "everything.yaml", {}),
    "lossy": (EXAMPLES / "pump-works.yaml", {"network": {"delay": "9s", "loss": 0.1}}),
    "published": (
        EXAMPLES / "pump-works.yaml",
        {"network.delay": 3, "policy.forecasts": "publish"},
    ),
    # Each has its own mix of branches, breakdowns, rework, cancellations and missing due dates.
    **{f"tangle {seed}": ({"generate": "tangle"}, {"seed": seed}) for seed in range(1, 16)},
}
each_shop = pytest.mark.parametrize("name", SHOPS)


def simulate(name, **rules):
    scenario, settings = SHOPS[name]
    return takt.simulate(scenario, set=settings | {"policy.hold": None}, **(PLAIN | rules))


def assert_same(name, kind, built_in, copy, **others):
    theirs, ours = (simulate(name, **others, **{kind: rule}) for rule in (built_in, copy))
    assert ours.summary["policy"][kind]["rule"].startswith("python:")
    assert ours.schedule == theirs.schedule != []
    return ours, theirs


@each_shop
def test_a_copy_of_a_routing_rule_gives_the_same_schedule(copies, name):
    assert_same(name, "routing", "sp", copies.sp)
    assert_same(name, "routing", "sw", copies.sw)
    ours, theirs = assert_same(name, "routing", "brs", copies.Brs)
    assert ours.summary["messages"] == theirs.summary["messages"]


def test_a_routing_rule_can_give_the_orders_their_forecasts(copies):
    ours, theirs = assert_same("flow shop", "routing", "brs", copies.Brs)
    assert [row["forecast"] for row in ours.orders] == [row["forecast"] for row in theirs.orders]
    assert ours.summary["mean_forecast_error"] > 0


@each_shop
@pytest.mark.parametrize("routing", ["best-fit", "first-idle", "brs", "priced", "stpt"])
def test_a_copy_of_a_dispatch_rule_gives_the_same_schedule(copies, name, routing):
    for rule in ("fifo", "edd", "spt"):
        assert_same(name, "dispatch", rule, getattr(copies, rule), routing=routing)


def bil(decision):
    us = decision.microseconds
    starts = [round(min(job.due, 1e9) * us - 4 * us * job.operations_left) for job in decision.pool]
    by_start = sorted(range(len(starts)), key=starts.__getitem__)
    limit = round((decision.time + 4) * us)
    return [i for i in by_start if starts[i] < limit or decision.pool[i].due == math.inf]


@each_shop
def test_a_copy_of_a_release_rule_gives_the_same_schedule(copies, name):
    assert_same(name, "release", {"rule": "conwip", "cap": 3}, lambda d: copies.conwip(d, 3))


@pytest.mark.parametrize("name", ["flow shop", "ties"])
def test_a_periodic_release_rule_gives_the_same_schedule(name):
    assert_same(name, "release", "bil", takt.Rule(bil, period=4))


def test_a_dispatch_rule_may_look_at_the_next_queue():
    def winq(decision):
        return np.argmin([job.next_queue for job in decision.queue])

    assert_same("ties", "dispatch", "WINQ", takt.Rule(winq, next_queue=True), routing="best-fit")
    with pytest.raises(AttributeError, match="next_queue=True"):
        simulate("ties", dispatch=winq)


def test_under_the_default_policy_projections_use_the_substitute(copies):
    scenario, settings = SHOPS["shifts"]
    settings = settings | {"policy.goal": "just-in-time"}
    theirs = takt.simulate(scenario, set=settings, dispatch="spt")
    ours = takt.simulate(scenario, set=settings, dispatch=takt.Rule(copies.spt, substitute="spt"))
    assert (ours.schedule, ours.orders) == (theirs.schedule, theirs.orders)


def recording(seen, answer):
    def rule(decision):
        seen.append(decision)
        return answer

    return rule


def test_decisions_show_the_shop_and_outlive_the_run(shop):
    routings, picks, reviews = [], [], []
    takt.simulate(
        shop,
        routing=recording(routings, 0),
        dispatch=recording(picks, 0),
        release=lambda decision: reviews.append(decision) or range(len(decision.pool)),
    )
    del shop
    gc.collect()
    third = routings[2]
    assert (third.time, third.stage, third.order, third.product) == (0, "cut", "C", "plate")
    assert [decision.due for decision in routings] == [9, 1, math.inf]
    assert [(o.machine, o.operation, o.time, o.stay, o.backlog) for o in third.options] == [
        ("quick", "cut", 2, 6, 4),
        ("slow", "cut", 5, 5, 0),
    ]
    real = [decision for decision in picks if not decision.hypothetical]
    assert [(d.time, d.machine, [job.order for job in d.queue]) for d in real] == [
        (0, "quick", ["A", "B", "C"]),
        (2, "quick", ["B", "C"]),
        (4, "quick", ["C"]),
    ]
    job = real[1].queue[0]
    assert (job.time, job.mean_time, job.late_cost, job.next_stage) == (2, 3.5, 3, None)
    assert {len(d.queue) for d in picks if d.hypothetical} == {2}
    assert [(d.on_floor, d.more_orders, len(d.pool)) for d in reviews] == [(0, False, 3)]
    assert "Option(operation='cut', machine='slow', time=5.0, stay=5.0)" in repr(third)


def test_a_stage_with_a_queue_asks_once_for_each_job(shop):
    picks = []
    takt.simulate(shop, routing="first-idle", dispatch=recording(picks, 0))
    assert [(d.stage, d.machine, len(d.queue)) for d in picks] == [
        ("cut", None, n) for n in (3, 2, 1)
    ]


def test_without_forecasts_a_rule_gets_none_and_makes_none(shop):
    picks = []
    takt.simulate(shop, routing="sw", dispatch=takt.Rule(recording(picks, 0), forecasts=False))
    assert [decision.hypothetical for decision in picks] == [False] * 3
    with pytest.raises(AttributeError, match="leave out forecasts=False"):
        takt.simulate(shop, routing=takt.Rule(lambda d: d.options[0].stay, forecasts=False))


def test_a_function_may_stand_in_a_dict_or_a_setting(shop):
    def machines(**arguments):
        return {row["machine"] for row in takt.simulate(shop, **arguments).schedule}

    shop["policy"] = {"routing": lambda decision: 1}
    assert machines() == {"slow"}
    assert machines(set={"policy": {"routing": lambda decision: 0}}) == {"quick"}
    assert machines(routing="sw") == {"quick", "slow"}


def test_a_rule_that_contradicts_itself_still_finishes_every_order():
    random = np.random.default_rng(1)
    result = simulate(
        "setups",
        routing=lambda decision: random.integers(len(decision.options)),
        dispatch=lambda decision: random.integers(len(decision.queue)),
    )
    assert result.summary["completed"] == 60


def test_a_result_does_not_keep_its_rule(shop):
    def rule(decision):
        return 0

    alive = weakref.ref(rule)
    result = takt.simulate(shop, routing=rule, dispatch=rule)
    del rule
    assert alive() is None
    assert result.summary["completed"] == 3


@pytest.mark.parametrize("kind", PLAIN)
@pytest.mark.parametrize(
    "error", [KeyError("mine"), StopIteration(), KeyboardInterrupt()], ids=repr
)
def test_an_exception_comes_back_with_its_traceback(shop, kind, error):
    def failing(decision):
        raise error

    with pytest.raises(type(error)) as raised:
        takt.simulate(shop, **{kind: failing})
    assert raised.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].name == "failing"


@pytest.mark.parametrize("kind", PLAIN)
@pytest.mark.parametrize(
    ("answer", "error"),
    [
        *((answer, IndexError) for answer in (3, -1, 10**30)),
        *((answer, TypeError) for answer in (None, 0.0, True, np.True_, "quick", np.zeros(2, int))),
    ],
    ids=repr,
)
def test_a_bad_index_is_a_clear_error(shop, kind, answer, error):
    def mine(decision):
        return [answer] if kind == "release" else answer

    with pytest.raises(error, match=rf"the {kind} rule 'mine' returned .*; an index .* 0 to \d"):
        takt.simulate(shop, **{kind: mine})


def test_a_release_rule_returns_distinct_indices(shop):
    with pytest.raises(TypeError, match=r"returned None; return a list .* or \[\] for none"):
        takt.simulate(shop, release=lambda decision: None)
    with pytest.raises(ValueError, match="already listed that job"):
        takt.simulate(shop, release=lambda decision: [1, 1])


def test_a_release_rule_can_be_woken(shop):
    def at_ten(decision):
        if decision.time >= 10:
            return np.arange(len(decision.pool))
        decision.wake_at(10)
        return []

    assert [row["release"] for row in takt.simulate(shop, release=at_ten).orders] == [10] * 3
    with pytest.raises(ValueError, match=r"not after decision\.time"):
        takt.simulate(shop, release=lambda decision: decision.wake_at(decision.time))


def never(decision):
    return []


@pytest.mark.parametrize(
    ("rule", "changes", "reason"),
    [
        (never, {}, "no more orders will arrive"),
        (
            never,
            {"start": "2026-03-02", "machines.quick.shifts": "Mon 08:00-16:00"},
            "no more orders",
        ),
        (takt.Rule(never, period="1s"), {}, "declined 100000 times"),
        (lambda d: d.wake_at(d.time + 1e-12) or [], {}, "declined 100000 times"),
        (never, {"orders": None, "arrivals": {"every": 1, "count": 10**6}}, "5000 orders have"),
    ],
)
def test_a_rule_that_never_releases_is_an_error(shop, rule, changes, reason):
    with pytest.raises(RuntimeError, match=f"the release rule .* keeps .* in the pool .*{reason}"):
        takt.simulate(shop, set=changes, release=rule)
