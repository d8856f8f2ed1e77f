"""`takt plan`, and agents that follow a plan."""

import csv
import json
import signal
import subprocess

import pytest

NEW_ORDER = """  - {id: J5, product: P5, arrival: 15, due: 70}
"""
P5 = (
    "products.P5={route: [{stage: c, time: {M3: 3, M4: 4}}, {stage: b, time: 5},"
    " {stage: a, time: {M1: 5, M2: 4}}]}"
)


def rows(folder):
    lines = (folder / "schedule.csv").read_text(encoding="utf-8-sig").splitlines()
    return [
        (r["order"], r["operation"], r["machine"], float(r["start"]), float(r["end"]))
        for r in csv.DictReader(lines)
    ]


@pytest.fixture
def follow(takt, examples, tmp_path):
    """Runs Aribi's example under a plan for the makespan, and returns its checked rows."""

    def run(*keys, more_orders="", command="sim"):
        shop = tmp_path / "shop.yaml"
        shop.write_text((examples / "five-machines.yaml").read_text() + more_orders)
        options = [f"--set={key}" for key in ("policy.release={rule: plan, method: tabu}", *keys)]
        takt(command, shop, *options, "--out", tmp_path / "out")
        takt("check", shop, *options, "--schedule", tmp_path / "out/schedule.csv")
        return rows(tmp_path / "out")

    return run


def makespan(schedule):
    return max(row[4] for row in schedule)


def begun_by(time, schedule):
    return {row[:4] for row in schedule if row[3] < time}


def test_the_example_plans_to_its_optimum_and_stops_there(takt, examples, tmp_path):
    shop = examples / "five-machines.yaml"
    summary = takt.summary("plan", shop, "--seconds", 1000, "--out", tmp_path)
    assert summary["makespan"] == summary["plan"]["lower_bound"] == 25
    assert summary["plan"]["optimal"]
    takt("check", shop, "--schedule", tmp_path / "schedule.csv")


def test_agents_follow_the_plan(follow):
    assert makespan(follow()) == 25


def test_a_new_order_is_planned_in(follow):
    before, after = follow(), follow(P5, more_orders=NEW_ORDER)
    assert begun_by(15, after) == begun_by(15, before)
    # M5 has 30 minutes of work, and some operation must follow its last. The paper gets 38.
    assert makespan(after) <= 34
    assert follow(P5, more_orders=NEW_ORDER, command="run") == after


def test_a_cancellation_frees_its_machines(follow):
    before, after = follow(), follow("events=[{at: 10, cancel: J2}]")
    assert begun_by(10, after) == begun_by(10, before)
    assert not [row for row in after if row[0] == "J2" and row[3] >= 10]
    assert makespan(after) <= 25  # the paper gets 28


def test_a_breakdown_moves_no_running_operation(follow):
    before, after = follow(), follow("events=[{at: 12, breakdown: M1, repair: 30}]")
    assert begun_by(12, after) == begun_by(12, before)
    assert not [row for row in after if row[2] == "M1" and row[3] >= 12]


def test_a_long_repair_moves_work_and_a_short_one_shifts_it_right(follow):
    def sequence(schedule):
        return [row[:3] for row in sorted(schedule, key=lambda row: (row[2], row[3]))]

    event = "events=[{at: 2, breakdown: M1, repair: 30}]"
    moved, shifted = follow(event), follow(event, "policy.release.long_repair=30")
    assert sequence(shifted) == sequence(follow()) != sequence(moved)
    assert makespan(moved) < makespan(shifted)


def test_a_limit_on_iterations_gives_one_plan_on_any_threads(takt, examples, tmp_path):
    command = ["plan", examples / "assembly-tree.yaml", "--iterations", 50_000]
    for threads in (1, 3):
        takt(*command, "--threads", threads, "--out", tmp_path / str(threads))
    assert rows(tmp_path / "1") == rows(tmp_path / "3")
    mfisa = takt.summary("plan", examples / "assembly-tree.yaml", "--method", "mfisa")
    assert makespan(rows(tmp_path / "1")) < mfisa["makespan"]


def test_ctrl_c_writes_the_best_plan_so_far(takt, examples, tmp_path):
    shop = examples / "assembly-tree.yaml"
    command = [takt.path, "plan", shop, "--seconds", "1000", "--json", "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as search:
        assert b"so far" in search.stderr.readline()
        search.send_signal(signal.SIGINT)
        assert json.loads(search.communicate(timeout=60)[0])["plan"]["interrupted"]
    takt("check", shop, "--schedule", tmp_path / "schedule.csv")


def test_any_point_of_the_front_can_be_the_plan(takt, examples, tmp_path):
    command = ["plan", examples / "five-machines.yaml", "--method", "nsga2"]
    summary = takt.summary(*command, "--point", 3, "--out", tmp_path)
    front = list(csv.DictReader((tmp_path / "front.csv").read_text().splitlines()))
    assert summary["makespan"] == float(front[2]["makespan"]) > float(front[0]["makespan"]) == 25
    assert summary["mean_cost"] * 4 == pytest.approx(float(front[2]["cost"]))
    assert (tmp_path / "front.svg").read_text().count("<circle") == len(front)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--method", "tabo"], "did you mean 'tabu'?"),
        (["--alpha", 0.9], "for --method mfisa"),
        (["--method", "nsga2", "--point", 99], "no point 99"),
        (["--seconds", "nan"], "not a number"),
        (["--set", "events=[{at: 1, breakdown: M5, repair: 3650000d}]"], "operation 'b' of order"),
    ],
)
def test_what_cannot_be_planned_is_refused(takt, examples, tmp_path, options, reason):
    command = ["plan", examples / "five-machines.yaml", "--iterations", 10, *options]
    assert reason in takt(*command, "--out", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("choice", ["routing: plan", "goal: on-time", "goal: just-in-time"])
def test_plans_are_followed_and_replaced_through_faults(takt, examples, choice):
    policy = f"policy={{release: {{rule: plan, iterations: 30}}, {choice}}}"
    takt("chaos", examples / "tangle.yaml", "--seeds", 100, "--set", policy)


def test_a_plan_is_followed_on_the_wall_clock(takt, examples):
    command = ["run", examples / "five-machines.yaml", "--release", "plan", "--speed", 600]
    assert takt.summary(*command)["completed"] == 4
