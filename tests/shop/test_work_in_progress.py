"""Orders that arrive with work done or running, and machines that start set up or slow."""

import csv
import json

import jsonschema
import pytest
import yaml

from support.paths import ROOT

PLANT = """
stages: {turn: [lathe-1, lathe-2], mill: mill-1, fit: bench}
products:
  shaft:
    route:
      - {stage: turn, time: 10, family: steel}
      - {stage: mill, time: 20, family: steel}
  pump:
    parts:
      rotor: shaft
      casing:
        route:
          - one_of:
              - [{name: cut, stage: mill, time: 30, family: brass}]
              - [{name: bore, stage: turn, time: 45}, {name: ream, stage: turn, time: 5}]
          - any_order:
              - [{name: drill, stage: mill, time: 5}, {name: tap, stage: mill, time: 3}]
              - [{name: face, stage: turn, time: 6}]
    route: [{name: assemble, stage: fit, time: 10}, {name: test, stage: fit, time: 2}]
"""
SETUPS = "setups: [{stage: mill, to: steel, time: 7}, {stage: mill, to: brass, time: 9}]\n"
BUSY = f"""{PLANT}{SETUPS}
machines: {{lathe-2: {{slowness: 1.5}}, mill-1: {{set_up_for: brass}}}}
transport: 2
retention: 730d
orders:
  - {{id: A, product: shaft, due: 40, done: turn, late_cost: 9}}
  - id: B
    product: pump
    quantity: 2
    due: 900
    running:
      - {{operation: rotor/mill, machine: mill-1, left: 12}}
      - {{operation: casing/face, machine: lathe-2, left: 4}}
  - {{id: C, product: pump, due: 300, release: 50}}
  - {{id: D, product: pump, due: 60, running: {{operation: test, machine: bench, left: 1}}}}
"""
COMMANDS = [["sim"], ["run"], ["plan", "--iterations", 50]]


@pytest.fixture
def schedule(takt, shop_file, tmp_path):
    """Runs a scenario, checks its schedule, and returns the rows by order and operation."""

    def run(text, command=("sim",)):
        file, out = shop_file(text), tmp_path / "out"
        takt(*command, file, "--out", out)
        takt("check", file, "--schedule", out / "schedule.csv")
        with (out / "schedule.csv").open() as rows:
            return {(row["order"], row["operation"]): row for row in csv.DictReader(rows)}

    return run


def times(row):
    return float(row["setup"]), float(row["start"]), float(row["end"])


@pytest.mark.parametrize(
    ("done", "left"),
    [
        ("[rotor/mill, casing/bore]", "casing/ream casing/drill casing/tap casing/face assemble"),
        ("[casing/drill, rotor/turn]", "rotor/mill casing/tap casing/face assemble"),
        ("[casing/tap, casing/face, casing/cut]", "rotor/turn rotor/mill assemble"),
        ("[rotor/mill, casing/tap, casing/face]", "assemble"),
        ("assemble", ""),
    ],
)
def test_naming_an_operation_implies_those_before_it(schedule, done, left):
    rows = schedule(f"{PLANT}orders: {{id: P, product: pump, done: {done}}}")
    assert {operation for _, operation in rows} == {*left.split(), "test"}


def test_what_is_done_does_not_change_the_random_times_of_the_rest(schedule):
    plant = PLANT.replace("time: 10,", "time: exp(10),").replace("time: 20,", "time: exp(20),")
    lengths = []
    for done in ("null", "turn"):
        rows = schedule(f"{plant}orders: {{id: S, product: shaft, done: {done}}}")
        _, start, end = times(rows["S", "mill"])
        lengths.append(end - start)
    assert lengths[0] == pytest.approx(lengths[1])


@pytest.mark.parametrize(
    "command",
    [
        *COMMANDS,
        *(["plan", "--method", name] for name in ("mfisa", "ect")),
        ["plan", "--method", "nsga2", "--iterations", 3],
        *(["sim", "--routing", name] for name in ("priced", "brs", "first-idle", "stpt")),
        *(["sim", "--release", name] for name in ("just-in-time", "bil", "lums-cor", "plan")),
    ],
    ids=lambda command: " ".join(map(str, command)),
)
def test_running_operations_go_first_with_no_setup(schedule, command):
    rows = schedule(BUSY, command)
    assert times(rows["B", "rotor/mill"]) == (0, 0, 12)
    assert times(rows["B", "casing/face"]) == (0, 0, 6)  # lathe-2 is slow
    assert times(rows["D", "test"]) == (0, 0, 1)
    assert ("A", "turn") not in rows
    assert min(float(row["setup_start"]) for key, row in rows.items() if key[0] == "C") >= 50


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_a_machine_starts_set_up_and_slow(schedule, command):
    machines = "machines: {mill-1: {set_up_for: steel, slowness: 1.25}}\n"
    rows = schedule(f"{PLANT}{SETUPS}{machines}orders: {{id: S, product: shaft}}", command)
    assert times(rows["S", "mill"]) == (0, 10, 35)


def test_the_agents_avoid_a_slow_machine(schedule):
    text = PLANT + "machines: {lathe-1: {slowness: 3}}\norders: {id: S, product: shaft}"
    assert schedule(text)["S", "turn"]["machine"] == "lathe-2"


def test_a_plan_of_running_work_alone_has_its_makespan(takt, shop_file):
    order = "{id: S, product: shaft, running: {operation: mill, machine: mill-1, left: 8}}"
    summary = takt.summary("plan", shop_file(f"{PLANT}orders: {order}"))
    assert (summary["completed"], summary["makespan"], summary["plan"]["lower_bound"]) == (1, 8, 8)


@pytest.mark.parametrize(
    ("change", "violation"),
    [
        ("orders.0.done=[]", "must follow 'turn', which is never done"),
        ("orders.2.done=rotor/turn", "is not among the operations that the order has left"),
        ("orders.2.release=500", "before the order is released at 500"),
        ("orders.3.running.left=2", "is worked on for 1, but takes 2"),
        ("machines.lathe-2.slowness=1", "is worked on for 6, but takes 4"),
    ],
)
def test_the_checker_knows_the_keys(takt, shop_file, tmp_path, change, violation):
    takt("sim", shop_file(BUSY), "--out", tmp_path / "out")
    rows = tmp_path / "out/schedule.csv"
    checked = takt("check", shop_file(BUSY), "--set", change, "--schedule", rows, status=1)
    assert violation in checked.stdout


def test_the_keys_fit_the_schema_and_survive_expansion(takt, shop_file, schedule):
    expanded = takt("check", shop_file(BUSY), "--expand").stdout
    schema = json.loads((ROOT / "schema/scenario.schema.json").read_text())
    for text in (BUSY, expanded):
        jsonschema.validate(yaml.safe_load(text), schema)
    assert "retention: 730d" in expanded
    assert schedule(expanded) == schedule(BUSY)


def running(operation, machine="mill-1"):
    return f"{{operation: {operation}, machine: {machine}, left: 1}}"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("done: drill", "no operation 'drill'; use one of assemble, test, rotor/turn, rotor/mill"),
        ("done: [casing/cut, casing/ream]", "are alternatives of a one_of"),
        ("done: test", "all its operations are done"),
        (f"done: assemble, running: {running('rotor/mill')}", "naming 'assemble' says that it is"),
        (f"running: {running('rotor/turn')}", "on a machine that cannot do it"),
        (f"running: {running('rotor/turn', 'lath-1')}", "did you mean 'lathe-1'?"),
        (f"running: [{running('rotor/mill')}, {running('casing/cut')}]", "is already running"),
        (f"running: [{running('casing/tap')}, {running('casing/face', 'lathe-1')}]", "both be"),
        (f"running: {running('rotor/mill')}, release: 5", "remove 'release'"),
        ("running: rotor/mill", "write it as {operation"),
        ("arrival: 9, release: 5", "not before the order's arrival, 9"),
    ],
)
def test_bad_work_in_progress_is_refused_at_its_line(takt, shop_file, keys, message):
    file = shop_file(f"{PLANT}orders:\n  - {{id: P, product: pump, {keys}}}")
    error = takt("check", file, status=2).stderr
    assert f"{file}:{len(PLANT.splitlines()) + 2}: " in error
    assert message in error


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("machines.mill-1.set_up_for=bras", "did you mean 'brass'?"),
        ("machines.mill-1.slowness=0", "write a number from 0.001 to 1000"),
        ("retention=30", "at least one hour"),
    ],
)
def test_bad_settings_are_refused(takt, shop_file, change, message):
    assert message in takt("check", shop_file(BUSY), "--set", change, status=2).stderr


def test_an_order_list_has_a_done_column(takt, schedule, tmp_path):
    (tmp_path / "list.csv").write_text(
        'id,product,Done\nP,pump,"rotor/mill, casing/tap; casing/face"\nS,shaft,\n'
    )
    rows = schedule(PLANT + "orders: list.csv")
    assert set(rows) == {("P", "assemble"), ("P", "test"), ("S", "turn"), ("S", "mill")}
    (tmp_path / "list.csv").write_text("id,product,done\nP,pump,\nS,shaft,tunr\n")
    assert "list.csv:3: order 'S'" in takt("check", tmp_path / "shop.yaml", status=2).stderr


def test_a_done_column_of_ticks_is_ignored(takt, shop_file, tmp_path):
    (tmp_path / "list.csv").write_text("id,product,Done\nP,pump,No\nS,shaft,x\n")
    checked = takt("check", shop_file(PLANT + "orders: list.csv"))
    assert "the column 'Done' is not used" in checked.stderr


def test_a_study_takes_work_in_progress(takt, shop_file):
    assert "Recommend" in takt("study", shop_file(BUSY), "--replications", 2).stdout


def test_work_in_progress_survives_faults(takt, shop_file):
    assert takt.summary("chaos", shop_file(BUSY), "--seeds", 30)["failures"] == []
