"""`takt study` and `takt evolve`."""

import csv
import shutil
import statistics
from pathlib import Path

import pytest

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
STUDIES = sorted(
    path.stem for path in (Path(__file__).parents[2] / "examples/studies").glob("*.yaml")
)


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
        ("replications:", "replicatons:", "did you mean 'replications'?"),
        ("flow-shop.yaml", "none.yaml", "study.yaml:2"),
    ],
)
def test_a_bad_study_writes_nothing(takt, study, tmp_path, old, new, reason):
    study.write_text(STUDY.replace(old, new))
    assert reason in takt("study", study, "--out", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


def test_a_plain_scenario_gets_a_recommendation(takt, examples):
    command = ["study", examples / "pump-works.yaml", "--replications", 4]
    (comparison,) = takt.summary(*command)["comparisons"]
    assert comparison["levels"]["immediate, first-idle, fifo"]["against_best"]["low"] > 0
    assert "hold: true" in comparison["best"]
    assert f"Recommended, for the lowest mean_et: {comparison['best']}." in takt(*command).stdout


@pytest.mark.parametrize("name", STUDIES)
def test_the_example_studies_are_sound(takt, examples, tmp_path, name):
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


def test_a_stored_study_of_format_1_opens_whole(takt, examples, tmp_path):
    stored = examples.parent / "tests/data/study-format-1"
    shutil.copy(stored / "logbook-1-of-1.jsonl", tmp_path)
    takt("study", stored / "study.yaml", "--merge", "--out", tmp_path)
    for then, now in zip(rows(stored / "runs.csv"), rows(tmp_path / "runs.csv"), strict=True):
        assert then.items() <= now.items()
