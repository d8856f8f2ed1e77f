"""`takt check`: describing a shop, validating a schedule, and expanding a scenario."""

import csv
import json

import pytest

from support.paths import DATA, EXAMPLES

EVERYTHING = DATA / "everything.yaml"
# The mould shop's own length makes 20 MB of text.
SHORTER = {"mould-shop.yaml": ["--set", "generate.duration=200"]}
SHOPS = [*sorted(EXAMPLES.glob("*.yaml")), EVERYTHING]

DRAWN = """
stages: {cut: [saw-1, saw-2]}
products:
  plank: {route: {stage: cut, time: "uniform(2, 4)"}}
  beam: {route: {stage: cut, time: exp(5)}}
policy: {routing: rs, dispatch: fifo}
arrivals:
  every: exp(4)
  change: {after: 20, every: exp(5)}
  mix: {plank: 3, beam: 1}
  quantity: uniform(1, 2)
  allowance: uniform(10, 20)
  work_factor: 2
  late_cost: 3
  rush: {chance: 0.2, keeps: 0.5}
  cancel: {chance: 0.2, after: exp(5)}
"""


def write(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def simulate(takt, out, *shop):
    """Returns the run's summary, and the path of its schedule."""
    return takt.summary("sim", *shop, "--out", out), out / "schedule.csv"


def assert_expansion_runs_alike(takt, tmp_path, *shop):
    text = takt("check", *shop, "--expand").stdout
    expanded = write(tmp_path / "expanded.yaml", text)
    simulate(takt, tmp_path / "first", *shop)
    simulate(takt, tmp_path / "second", expanded)
    for name in ["schedule.csv", "orders.csv"]:
        first = (tmp_path / "first" / name).read_bytes()
        assert first.count(b"\n") > 1
        assert first == (tmp_path / "second" / name).read_bytes()
    return text


def test_a_shop_is_described(takt):
    assert "Everything: #1 is valid" in takt("check", EVERYTHING).stdout
    shop = takt.summary("check", EVERYTHING)
    assert [shop[key] for key in ["stages", "machines", "products", "orders"]] == [3, 5, 2, 6]
    assert {"setups", "shifts", "rework"} < set(shop["features"])
    assert (shop["release"], shop["dispatch"]) == ("immediate", "edd")


@pytest.mark.parametrize("shop", SHOPS, ids=lambda path: path.stem)
def test_a_run_passes_with_the_same_figures(takt, tmp_path, shop):
    arguments = [shop, *SHORTER.get(shop.name, [])]
    run, schedule = simulate(takt, tmp_path, *arguments)
    audit = takt.summary("check", *arguments, "--schedule", schedule)
    assert audit["valid"]
    for key in ["orders", "completed", "cancelled", "operations", "makespan", "mean_et"]:
        assert audit[key] == pytest.approx(run[key]), key


@pytest.mark.parametrize("columns", [7, 8])
@pytest.mark.parametrize("until", ["100", "30d"])
def test_the_first_columns_are_enough(takt, tmp_path, columns, until):
    shop = [EVERYTHING, "--set", f"until={until}", "--set", "setup_ahead=false"]
    _, schedule = simulate(takt, tmp_path, *shop)
    with schedule.open(encoding="utf-8") as file:
        rows = [row[:columns] for row in csv.reader(file)]
    with schedule.open("w", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    assert "Makespan" in takt("check", *shop, "--schedule", schedule).stdout


def test_violations_exit_1_with_their_lines(takt, tmp_path):
    shop = write(tmp_path / "two.fjs", "2 1 1\n1 1 1 4\n1 1 1 5\n")
    rows = "order,operation,machine,start,end\nJ1,O1,M1,0,4\nJ2,O1,M1,{},{}\n"
    good = write(tmp_path / "good.csv", rows.format(4, 9))
    assert takt.summary("check", shop, "--schedule", good)["makespan"] == 9

    bad = write(tmp_path / "bad.csv", rows.format(3, 8))
    assert f"{bad}:3: operation 'O1'" in takt("check", shop, "--schedule", bad, status=1).stdout
    audit = json.loads(takt("check", shop, "--schedule", bad, "--json", status=1).stdout)
    assert not audit["valid"]
    assert [violation["line"] for violation in audit["violations"]] == [3]


def test_a_schedule_fails_under_another_seed(takt, tmp_path, examples):
    shop = examples / "pump-works.yaml"
    _, schedule = simulate(takt, tmp_path, shop)
    done = takt("check", shop, "--seed", 99, "--schedule", schedule, status=1)
    assert "--json lists them all" in done.stdout


CALM = """
stages: {cut: [saw]}
products: {plank: {route: {stage: cut, time: "uniform(2, 4)"}}}
arrivals: {every: exp(4), count: 30, allowance: exp(9)}
events: [{at: 20, breakdown: saw, repair: 5}, {at: 0, cancel: "9"}]
"""
FAILURES = ["--set", "machines.saw.failures={uptime: exp(10), repair: exp(3)}"]
CANCELLATIONS = ["--set", "arrivals.cancel={chance: 0.5, after: 1}"]


def mark(schedule, first, rest):
    """Returns a copy of the schedule with a column `random_events`."""
    header, *rows = schedule.read_text().splitlines()
    lines = [f"{header},random_events", f"{rows[0]},{first}", *(f"{r},{rest}" for r in rows[1:])]
    return write(schedule.with_name("marked.csv"), "\n".join(lines))


def test_only_a_marked_schedule_is_checked_without_random_events(takt, tmp_path):
    shop = write(tmp_path / "shop.yaml", CALM)
    run, schedule = simulate(takt, tmp_path, shop)
    check = ["check", shop, *FAILURES, *CANCELLATIONS, "--json", "--schedule"]
    for unmarked in (schedule, mark(schedule, "", "")):
        assert json.loads(takt(*check, unmarked, status=1).stdout)["cancelled"] > 1
    done = takt(*check, mark(schedule, "left out", "left out"))
    assert "checked without random failures and random cancellations" in done.stderr
    audit = json.loads(done.stdout)
    assert (audit["cancelled"], audit["mean_et"]) == (1, pytest.approx(run["mean_et"]))


def test_a_marked_schedule_must_still_keep_to_scripted_breakdowns(takt, tmp_path):
    shop = write(tmp_path / "shop.yaml", CALM)
    _, schedule = simulate(takt, tmp_path, shop, "--set", "events=[]")
    takt("check", shop, *FAILURES, "--schedule", mark(schedule, "left out", "left out"), status=1)


def test_a_mixed_or_unknown_mark_is_refused(takt, tmp_path):
    shop = write(tmp_path / "shop.yaml", CALM)
    _, schedule = simulate(takt, tmp_path, shop)
    for first, rest, message in [
        ("left out", "", "is empty here, but not in the rows above"),
        ("", "left out", "is 'left out' here, but not in the rows above"),
        ("left out", "kept", "cannot be 'kept'"),
    ]:
        done = takt("check", shop, "--schedule", mark(schedule, first, rest), status=2)
        assert f"marked.csv:3: 'random_events' {message}" in done.stderr


def test_an_overloaded_run_that_stops_its_arrivals_passes(takt, tmp_path):
    shop = [write(tmp_path / "shop.yaml", DRAWN), "--set", "arrivals={every: 0.01, until: 100}"]
    run, schedule = simulate(takt, tmp_path, *shop)
    assert run["orders"] < 10_000
    assert takt.summary("check", *shop, "--schedule", schedule)["orders"] == run["orders"]


@pytest.mark.parametrize("shop", SHOPS, ids=lambda path: path.stem)
def test_an_expanded_shop_runs_alike(takt, tmp_path, shop):
    text = assert_expansion_runs_alike(takt, tmp_path, shop, *SHORTER.get(shop.name, []))
    assert "\norders:\n" in text
    assert "\ngenerate:" not in text


@pytest.mark.parametrize(
    "generate",
    [
        "{shop: flow-shop, stages: 4, orders: 80, due: variable, later_load: 1, change_after: 40}",
        "{shop: flow-line, stages: 3, orders: 60}",
        "{shop: mould-shop, orders: 30, disturbance: 0.2}",
    ],
)
def test_an_expanded_generator_keeps_the_options(takt, tmp_path, generate):
    shop = write(tmp_path / "shop.yaml", f"generate: {generate}\ntime_unit: hour\n")
    assert_expansion_runs_alike(takt, tmp_path, shop, "--seed", 5, "--routing", "brs+all")


@pytest.mark.parametrize("seed", range(2, 22))
def test_an_expanded_tangle_runs_alike(takt, tmp_path, examples, seed):
    assert_expansion_runs_alike(takt, tmp_path, examples / "tangle.yaml", "--seed", seed)


def test_an_expanded_benchmark_runs_alike(takt, tmp_path):
    shop = write(tmp_path / "two.fjs", "2 1 1\n1 1 1 4\n1 1 1 5\n0 2\n3 0\n")
    assert_expansion_runs_alike(takt, tmp_path, shop)


@pytest.mark.parametrize(
    ("end", "section"),
    [
        ("arrivals.count=60", "orders"),
        ("until=300", "orders"),
        ("arrivals.until=30000", "arrivals"),
    ],
)
def test_arrivals_are_listed_unless_overload_could_stop_them(takt, tmp_path, end, section):
    shop = write(tmp_path / "shop.yaml", DRAWN)
    assert f"\n{section}:\n" in assert_expansion_runs_alike(takt, tmp_path, shop, "--set", end)
