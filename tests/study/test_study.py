"""`takt study` and `takt evolve`."""

import csv
import shutil
import statistics

import pytest

from support.paths import EXAMPLES

STUDY = """
scenario: flow-shop.yaml
set: {generate: {shop: flow-shop, stages: 3, orders: 40}}
vary:
  method:
    "=plain <b>": {policy.routing: first-idle}
    jit: {policy: {routing: {rule: brs, alpha: 0.5}}}
  generate.load: [0.5, 0.9]
  generate.due: [fixed, variable]
average_over: generate.due
measures: [mean_et, 0.5*mean_flow_time + rer]
replications: 3
seed: 11
"""
FILES = ["runs.csv", "means.csv", "differences.csv", "marginals.csv", "study.json", "report.html"]
STUDIES = sorted(path.stem for path in EXAMPLES.glob("studies/*.yaml"))


@pytest.fixture
def study(examples, tmp_path):
    shutil.copy(examples / "flow-shop.yaml", tmp_path)
    (tmp_path / "study.yaml").write_text(STUDY)
    return tmp_path / "study.yaml"


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def outputs(folder):
    return [(folder / name).read_text() for name in FILES]


def test_its_figures_are_those_of_takt_sim_worked_by_hand(takt, study, tmp_path):
    findings = takt.summary("study", study, "--out", tmp_path / "out")

    def mean_et(routing, seed):
        shops = (
            f"generate={{shop: flow-shop, stages: 3, orders: 40, load: 0.9, due: {due}}}"
            for due in ("fixed", "variable")
        )
        command = [
            "sim",
            tmp_path / "flow-shop.yaml",
            "--seed",
            seed,
            "--set",
            f"policy.routing={routing}",
        ]
        return statistics.mean(takt.summary(*command, "--set", shop)["mean_et"] for shop in shops)

    gains = [mean_et("{rule: brs, alpha: 0.5}", s) - mean_et("first-idle", s) for s in (11, 12, 13)]
    margin = 4.30265 * statistics.stdev(gains) / 3**0.5
    wanted = {"method": "jit", "generate.load": "0.9", "measure": "mean_et"}
    (row,) = (r for r in rows(tmp_path / "out/differences.csv") if wanted.items() <= r.items())
    assert float(row["mean"]) == pytest.approx(statistics.mean(gains))
    assert float(row["high"]) == pytest.approx(statistics.mean(gains) + margin, abs=1e-3)
    assert findings["comparisons"][1]["at"] == {"generate.load": "0.9"}
    assert findings["comparisons"][1]["levels"]["jit"]["against_first"]["mean"] == float(
        row["mean"]
    )

    runs = rows(tmp_path / "out/runs.csv")
    cell = {"method": "jit", "generate.load": "0.5"}
    wanted = cell | {"factor": "generate.due", "level": "fixed", "measure": "mean_et"}
    (row,) = (r for r in rows(tmp_path / "out/marginals.csv") if wanted.items() <= r.items())
    fixed = [r for r in runs if (cell | {"generate.due": "fixed"}).items() <= r.items()]
    assert float(row["mean"]) == pytest.approx(statistics.mean(float(r["mean_et"]) for r in fixed))
    assert len(runs) == 24 and runs[0]["method"] == "'=plain <b>"
    assert "<b>" not in (tmp_path / "out/report.html").read_text()


def test_threads_shards_and_an_interruption_change_nothing(takt, study, tmp_path):
    takt("study", study, "--threads", 1, "--out", tmp_path / "one")
    takt("study", study, "--threads", 3, "--out", tmp_path / "three")
    for shard in (2, 3, 1):
        takt("study", study, "--shard", f"{shard}/3", "--out", tmp_path / "shards")
    takt("study", study, "--merge", "--out", tmp_path / "shards")
    takt("study", study, "--replications", 2, "--out", tmp_path / "cut")
    logbook = tmp_path / "cut/logbook-1-of-1.jsonl"
    logbook.write_bytes(logbook.read_bytes()[:-700])
    takt("study", study, "--out", tmp_path / "cut")
    for other in ("three", "shards", "cut"):
        assert outputs(tmp_path / other) == outputs(tmp_path / "one")
    assert len(logbook.read_text().splitlines()) == 1 + 24  # no run was made twice


def test_a_merge_refuses_missing_and_mismatched_shards(takt, study, tmp_path):
    command = ["study", study, "--out", tmp_path / "out"]
    assert "no shard" in takt(*command, "--merge", status=2).stderr
    takt(*command, "--shard", "1/2")
    assert "run --shard 2/2" in takt(*command, "--merge", status=2).stderr
    takt(*command, "--shard", "2/2", "--replications", 2)
    assert "run --shard 2/2" in takt(*command, "--merge", status=2).stderr
    (tmp_path / "out/logbook-2-of-2.jsonl").unlink()
    takt(*command, "--shard", "2/2", "--seed", 5)
    assert "another study" in takt(*command, "--merge", status=2).stderr
    takt(*command, "--shard", "1/3")
    assert "different numbers of shards" in takt(*command, "--merge", status=2).stderr
    assert not (tmp_path / "out/runs.csv").exists()


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("[0.5, 0.9]", "[0.5, lots]", "study.yaml:8"),
        ("[0.5, 0.9]", "[0.5, 0.5]", "listed twice"),
        ("[0.5, 0.9]", "[]", "no levels"),
        ("first-idle", "frist-idle", "did you mean 'first-idle'?"),
        ("generate.load:", "seed:", "replications vary the seed"),
        ("over: generate.due", "over: method", "the one compared"),
        ("[mean_et,", "[mean_te,", "did you mean 'mean_et'?"),
        ("[mean_et,", "[mean_et + throughput,", "negative weight"),
        ("replications:", "replicatons:", "did you mean 'replications'?"),
        ("flow-shop.yaml", "none.yaml", "study.yaml:2"),
    ],
)
def test_a_bad_study_writes_nothing(takt, study, tmp_path, old, new, reason):
    study.write_text(STUDY.replace(old, new))
    assert reason in takt("study", study, "--out", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", STUDIES)
def test_the_example_studies_are_valid(takt, examples, tmp_path, name):
    takt("study", examples / f"studies/{name}.yaml", "--shard", "1/100000", "--out", tmp_path)
    assert len((tmp_path / "logbook-1-of-100000.jsonl").read_text().splitlines()) == 2


def test_an_evolved_formula_scores_what_is_reported_on_any_threads(takt, examples):
    shop = [
        examples / "flow-line.yaml",
        "--set",
        "generate={shop: flow-line, stages: 2, orders: 120}",
    ]
    effort = ["--population", 20, "--generations", 4, "--replications", 3]
    command = ["evolve", *shop, *effort, "--objective", "mean_flow_time"]
    found = takt.summary(*command, "--threads", 1)
    assert found == takt.summary(*command, "--threads", 3)
    levels = found["study"]["comparisons"][0]["levels"]
    again = [
        takt.summary("sim", *shop, "--dispatch", found["formula"], "--seed", s) for s in (1, 2, 3)
    ]
    flow_time = statistics.mean(run["mean_flow_time"] for run in again)
    assert levels["evolved"]["means"]["mean_flow_time"]["mean"] == pytest.approx(flow_time)
    assert levels["gp4"]["against_first"]["mean"] > 0


@pytest.mark.parametrize(
    ("rules", "written", "dispatch"),
    [
        ("routing", "", "on-time"),
        ("routing", "  hold: true\n", "window"),
        ("routing", "  dispatch: {rule: atcs, k1: 9}\n", {"rule": "atcs", "k1": "9"}),
        ("both", "", None),
    ],
)
def test_an_evolved_policy_can_be_pasted_and_scores_what_is_reported(
    takt, shop_file, tmp_path, rules, written, dispatch
):
    head = "generate: {shop: work-centres, orders: 30}\npolicy:\n"
    effort = ["--population", 12, "--generations", 2, "--replications", 2, "--rules", rules]
    command = ["evolve", shop_file(head + written), *effort, "--objective", "mean_flow_time"]
    pasted = takt(*command, "--out", tmp_path).stdout.split("policy:\n\n")[1]
    assert pasted.split() == (tmp_path / "rule.yaml").read_text().split()
    found = takt.summary(*command, "--threads", 1)
    assert found["policy"]["dispatch"] == (dispatch or found["formula"])
    assert found["policy"]["routing"] in pasted
    levels = found["study"]["comparisons"][0]["levels"]
    assert {"best-fit", "best-fit, on-time"} & levels.keys()
    again = [takt.summary("sim", shop_file(head + pasted), "--seed", seed) for seed in (1, 2)]
    flow_time = statistics.mean(run["mean_flow_time"] for run in again)
    assert levels["evolved"]["means"]["mean_flow_time"]["mean"] == pytest.approx(flow_time)


def test_routing_is_not_evolved_under_a_release_rule_that_fixes_routes(takt, shop_file):
    command = ["evolve", shop_file("generate: work-centres"), "--rules", "both"]
    assert "evolve only dispatch" in takt(*command, "--release", "prsa2", status=2).stderr


def test_evolution_seeks_the_most_of_a_figure_that_should_be_high(takt, examples):
    shop = "generate={shop: flow-line, stages: 2, orders: 120}"
    command = ["evolve", examples / "flow-line.yaml", "--set", shop, "--replications", 3]
    command += ["--population", 20, "--generations", 3, "--objective"]
    on_time, tardy = (takt.summary(*command, name) for name in ("percent_on_time", "percent_tardy"))
    assert on_time["formula"] == tardy["formula"]
    assert on_time["study"]["comparisons"][0]["best"] == tardy["study"]["comparisons"][0]["best"]


@pytest.fixture
def stored(examples, tmp_path):
    """A study that the first release began. Its logbook is in `tmp_path`."""
    folder = examples.parent / "tests/data/study-format-1"
    shutil.copy(folder / "logbook-1-of-1.jsonl", tmp_path)
    return folder


def test_a_stored_study_of_format_1_opens_with_all_its_runs(takt, stored, tmp_path):
    takt("study", stored / "study.yaml", "--merge", "--out", tmp_path)
    for then, now in zip(rows(stored / "runs.csv"), rows(tmp_path / "runs.csv"), strict=True):
        assert list(then.items()) == list(now.items())[: len(then)]
        assert now["mean_wip"] == ""


def test_a_stored_study_resumes_under_the_rules_that_it_began_with(takt, stored, tmp_path):
    command = ["study", stored / "study.yaml", "--replications", 3, "--out", tmp_path]
    assert takt.summary(*command)["objective"] == "mean_et"
    assert len((tmp_path / "logbook-1-of-1.jsonl").read_text().splitlines()) == 1 + 6
    rules = ["--routing", "priced", "--dispatch", "spt"]
    priced = takt.summary("sim", stored / "shop.yaml", "--seed", 3, *rules)
    last = rows(tmp_path / "runs.csv")[-1]
    for figure in ("mean_et", "mean_promise_width"):
        assert float(last[figure]) == priced[figure]


def test_runs_that_lack_a_measure_are_made_again_when_it_is_asked_for(takt, stored, tmp_path):
    takt("study", stored / "study.yaml", "--objective", "mean_wip", "--out", tmp_path)
    for then, now in zip(rows(stored / "runs.csv"), rows(tmp_path / "runs.csv"), strict=True):
        assert now["mean_et"] == then["mean_et"] and float(now["mean_wip"]) > 0


def test_forecasts_are_projected_only_where_they_are_measured(takt, stored, tmp_path):
    def widths(folder, *options):
        takt("study", stored / "study.yaml", *goal, *options, "--out", tmp_path / folder)
        return [row["mean_promise_width"] for row in rows(tmp_path / folder / "runs.csv")]

    goal = ["--set", "policy.goal=on-time"]
    assert widths("out") == [""] * 4
    measured = widths("out", "--objective", "mean_forecast_error")
    run = takt.summary("sim", stored / "shop.yaml", *goal, "--dispatch", "fifo")
    assert float(measured[0]) == run["mean_promise_width"] > 0
    assert widths("asked", "--set", "policy.projection=true") == measured
