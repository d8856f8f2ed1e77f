"""`takt chaos`, in one process and with real ones."""

import pytest
import yaml


def test_hundreds_of_tangles_violate_no_guarantee_under_every_kind_of_fault(takt, examples):
    findings = takt.summary("chaos", examples / "tangle.yaml", "--seeds", 300)
    assert findings["failures"] == []
    assert findings["orders"] == 300 * 12
    assert min(findings["injected"].values()) > 0
    assert min(findings[key] for key in ("lost_writes", "decisions", "coordinator_crashes")) > 0
    assert 0 < findings["failed_commits_stored"] < findings["injected"]["failed-commit"]
    for count in (
        "recoveries",
        "rebuilt_jobs",
        "doubted_jobs",
        "rebuilt_orders",
        "lost_open_orders",
    ):
        assert findings["journals"][count] > 0
    assert findings["recovery_seconds"]["count"] > 0
    assert findings["with_faults"]["mean_flow_time"] > findings["without_faults"]["mean_flow_time"]


@pytest.mark.parametrize("goal", ["on-time", "just-in-time"])
def test_tangles_violate_no_guarantee_under_a_goal(takt, examples, goal):
    tangles = [examples / "tangle.yaml", "--set", f"policy.goal={goal}"]
    findings = takt.summary("chaos", *tangles, "--seeds", 100)
    assert findings["failures"] == []
    assert findings["orders"] == 100 * 12
    assert min(findings["injected"].values()) > 0


@pytest.mark.parametrize("goal", ["on-time", "just-in-time"])
def test_a_goal_replaces_the_drawn_rules_of_a_tangle_and_nothing_else(takt, examples, goal):
    def tangle(seed, *options):
        printed = takt("check", examples / "tangle.yaml", "--seed", seed, "--expand", *options)
        return yaml.load(printed.stdout, yaml.BaseLoader)

    for seed in range(1, 6):
        expected = tangle(seed)
        for rule in ("release", "routing", "dispatch"):
            del expected["policy"][rule]
        expected["policy"]["goal"] = goal
        assert tangle(seed, "--set", f"policy.goal={goal}") == expected
    assert tangle(1, "--set", f"policy.goal={goal}", "--dispatch", "edd")["policy"].items() >= {
        ("goal", goal),
        ("dispatch", "edd"),
    }


@pytest.mark.parametrize(
    ("example", "size"),
    [
        ("pump-works", "arrivals.count=30"),
        ("mould-shop", "generate.orders=20"),
        ("flow-shop", "generate={shop: flow-shop, stages: 4, orders: 30}"),
        ("flow-line", "generate={shop: flow-line, stages: 3, orders: 30}"),
    ],
)
def test_the_examples_violate_no_guarantee(takt, examples, example, size):
    findings = takt.summary("chaos", examples / f"{example}.yaml", "--set", size, "--seeds", 10)
    assert findings["failures"] == [] and findings["operations"] > 500


def test_a_one_off_order_whose_parts_are_lost_is_cancelled_and_never_completed(takt, examples):
    shop = [examples / "mould-shop.yaml", "--set", "generate.orders=10"]
    findings = takt.summary("chaos", *shop, "--faults", "lost-journal", "--seeds", 10)
    assert findings["failures"] == [] and findings["journals"]["abandoned_orders"] > 0


def test_the_report_and_the_trace_show_faults_of_journals(takt, examples):
    run = takt(
        "chaos", examples / "tangle.yaml", "--faults", "stale-journal", "--seeds", 3, "--trace"
    )
    assert (
        "journals replaced with an earlier copy" in run.stdout and "jobs put in doubt" in run.stdout
    )
    assert " stale-journal " in run.stderr and "the shop is recovered" in run.stderr


def test_changes_violate_no_guarantee_under_a_plan(takt, examples):
    plan = ["--set", "policy={release: {rule: plan, iterations: 6}, routing: plan}"]
    faults = ["--faults", "amend,order-pause,drain,maintenance"]
    findings = takt.summary("chaos", examples / "tangle.yaml", *plan, *faults, "--seeds", 50)
    assert findings["failures"] == [] and findings["injected"]["amend"] > 0


def test_work_in_progress_violates_no_guarantee(takt, shop_file):
    shop = shop_file("""
stages: {turn: [lathe-1, lathe-2], fit: bench}
products:
  pump:
    parts: {rotor: {route: [{stage: turn, time: 10}]}, casing: {route: [{stage: turn, time: 20}]}}
    route: [{name: assemble, stage: fit, time: 10}, {name: test, stage: fit, time: 2}]
orders:
  - {id: A, product: pump, due: 40, done: rotor/turn}
  - {id: B, product: pump, quantity: 2, running: {operation: test, machine: bench, left: 3}}
  - {id: C, product: pump, due: 300, release: 50}
""")
    findings = takt.summary("chaos", shop, "--seeds", 50)
    assert findings["failures"] == []
    assert min(findings["injected"][kind] for kind in ("amend", "order-pause", "drain")) > 0


def test_findings_do_not_depend_on_threads(takt, examples):
    command = ["chaos", examples / "tangle.yaml", "--seeds", 20, "--threads"]
    one, three = (takt.summary(*command, threads) | {"wall_seconds": 0} for threads in (1, 3))
    assert one == three


def test_a_seed_replays_with_its_trace(takt, examples):
    command = ["chaos", examples / "tangle.yaml", "--seed", 7, "--faults", "crash", "--trace"]
    trace = takt(*command).stderr
    assert " crash " in trace and "coordinator > stage/" in trace and "partition" not in trace
    assert takt(*command).stderr == trace


def test_bad_usage(takt, examples):
    command = ["chaos", examples / "tangle.yaml"]
    assert "did you mean 'crash'?" in takt(*command, "--faults", "crush", status=2).stderr
    assert "to processes" in takt(*command, "--faults", "loss", "--processes", status=2).stderr
    takt(*command, "--seeds", 0, status=2)
    takt(*command, "--speed", 0, status=2)


def test_200_real_kills_lose_no_order_and_repeat_no_operation(takt, examples):
    shop = [examples / "pump-works.yaml", "--set", "arrivals.count=100"]
    findings = takt.summary("chaos", *shop, "--processes", "--kills", 200)
    assert findings["failures"] == []
    assert findings["injected"]["crash"] == 200 and findings["injected"]["pause"] > 0
    assert findings["coordinator_crashes"] > 0 and findings["operations_without_coordinator"] > 0
    assert findings["orders"] == 100
