"""Studies in which nothing is random, and the resampling of their order lists."""

import csv
import json

import pytest

SHOP = """
stages: {mill: [m1, m2]}
products:
  hub: {route: [{stage: mill, time: {m1: 10, m2: 14}, family: hub}]}
  rod: {route: [{stage: mill, time: {m1: 25, m2: 20}, family: rod}]}
  spare: {route: [{stage: mill, time: exp(5)}]}
"""
ORDERS = """orders:
  - {id: A, product: rod, arrival: 0, due: 900}
  - {id: B, product: hub, arrival: 1, due: 900, quantity: 3}
  - {id: C, product: rod, arrival: 3, due: 900, quantity: 2}
  - {id: D, product: hub, arrival: 4, due: 900}
  - {id: E, product: hub, arrival: 9, due: 900, quantity: 2}
"""
STUDY = "scenario: shop.yaml\nmeasures: [mean_flow_time]\nreplications: 4\nvary: "
DISPATCH = "{policy.dispatch: [fifo, spt]}\nset: {policy.routing: first-idle}\n"
STREAM = "{every: 4, count: 9, mix: {hub: 1}"


@pytest.fixture
def study(tmp_path, shop_file):
    def write(vary=DISPATCH, shop=SHOP + ORDERS):
        shop_file(shop)
        (tmp_path / "study.yaml").write_text(STUDY + vary)
        return ["study", tmp_path / "study.yaml"]

    return write


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def logged_runs(folder):
    return sum(len(path.read_text().splitlines()) - 1 for path in folder.glob("logbook-*"))


def test_every_output_says_that_there_is_one_outcome_and_gives_no_interval(takt, study, tmp_path):
    text = takt(*study(), "--out", tmp_path).stdout
    for output in (text, (tmp_path / "report.html").read_text()):
        assert "only one outcome" in output and "--resample" in output
        assert not any(claim in output for claim in ("±", "95%", "noise", "not shown"))
    found = json.loads((tmp_path / "study.json").read_text())
    assert found["one_outcome"] and found["simulations"] == logged_runs(tmp_path) == 2
    (comparison,) = found["comparisons"]
    assert (comparison["best"], comparison["ties"]) == ("spt", [])
    alone = takt.summary("sim", tmp_path / "shop.yaml", "--routing=first-idle", "--dispatch=spt")
    assert comparison["levels"]["spt"]["means"]["mean_flow_time"] == dict.fromkeys(
        ("mean", "low", "high"), pytest.approx(alone["mean_flow_time"])
    )
    for name in ("means.csv", "differences.csv"):
        lines = rows(tmp_path / name)
        assert {row["one_outcome"] for row in lines} == {"1"}
        assert all(row["low"] == row["mean"] == row["high"] for row in lines)
    assert [row["one_outcome"] for row in rows(tmp_path / "runs.csv")] == ["1"] * 8


def test_one_replication_decides_only_where_nothing_is_random(takt, study):
    command = [*study(DISPATCH.replace("spt", "spt, 2*PT")), "--replications", 1]
    assert "It ties with: 2*PT." in takt(*command).stdout
    text = takt(*command, "--set", "variation=uniform(0.9, 1.1)").stdout
    assert "not shown to beat: spt; 2*PT." in text and "One seed gives no interval" in text
    assert "95%" not in text and "one outcome" not in text


def test_a_random_shop_with_no_late_order_keeps_its_interval(takt, study):
    command = [*study(), "--set", "variation=uniform(0.9, 1.1)", "--objective", "mean_tardiness"]
    text = takt(*command).stdout
    assert "0.0 ± 0.0" in text and "all 4 seeds gave that value" in text
    assert "one outcome" not in text


def test_only_the_random_cells_are_replicated(takt, study, tmp_path):
    command = [*study("{policy.routing: [sp, rs, sw]}"), "--out", tmp_path]
    for shard in ("1/3", "2/3", "3/3"):
        takt(*command, "--shard", shard)
    found = takt.summary(*command, "--merge")
    assert found == takt.summary(*command[:2])
    assert not found["one_outcome"] and found["simulations"] == logged_runs(tmp_path) == 1 + 4 + 1
    levels = found["comparisons"][0]["levels"]
    assert [level["one_outcome"] for level in levels.values()] == [True, False, True]
    assert levels["rs"]["against_first"]["low"] < levels["rs"]["against_first"]["high"]
    assert levels["sw"]["against_first"]["low"] == levels["sw"]["against_first"]["high"]


@pytest.mark.parametrize(
    ("keys", "is_random"),
    [
        ("network.delay: 1", False),
        ("network.jitter: 1", True),
        ("network.links: [{to: machines, loss: 0.5}]", True),
        ("variation: 'uniform(2, 2)'", False),
        ("variation: 'normal(1, 0.1)'", True),
        ("rework: 0.5", True),
        ("setups: [{time: 3}]", False),
        ("setups: [{time: exp(3)}]", True),
        ("machines.m1.failures: {uptime: 7, repair: 2}", False),
        ("machines.m1.failures: {uptime: 7, repair: exp(2)}", True),
        ("orders.0.product: spare", True),
        ("policy.routing: rs", True),
        ("policy.routing: rs, products.hub: &p {route: [{stage: mill, time: {m1: 5}}]}, "
         "products.rod: *p", False),
        (f"orders: null, arrivals: {STREAM}}}", False),
        (f"orders: null, arrivals: {STREAM}, quantity: 'uniform(1, 9)'}}", True),
        (f"orders: null, arrivals: {STREAM.replace('hub', 'rod: 1, hub')}}}", True),
        ("orders: null, stages: null, products: null, generate: work-centres", True),
    ],
)  # fmt: skip
def test_a_cell_has_one_outcome_if_and_only_if_seeds_agree(takt, study, tmp_path, keys, is_random):
    command = study(f"{{shop: {{only: {{{keys}}}}}}}")
    assert takt.summary(*command, "--out", tmp_path)["one_outcome"] != is_random
    figures = [row | {"seed": ""} for row in rows(tmp_path / "runs.csv")]
    if not is_random:
        (tmp_path / "study.yaml").write_text(command[1].read_text() + "\nseed: 77")
        takt(*command, "--out", tmp_path / "other")
        figures.append(rows(tmp_path / "other/runs.csv")[0] | {"seed": ""})
    assert any(run != figures[0] for run in figures) == is_random


def test_resampling_gives_intervals_from_the_same_samples_in_every_cell(takt, study):
    vary = DISPATCH.replace("fifo, spt", "spt, 2*PT")
    found = takt.summary(*study(vary), "--resample", "--threads", 1)
    assert found == takt.summary(*study(vary + "resample: true"), "--threads", 3)
    assert found["resampled"] and not found["one_outcome"] and found["simulations"] == 8
    copy = found["comparisons"][0]["levels"]["2*PT"]
    assert copy["means"]["mean_flow_time"]["low"] < copy["means"]["mean_flow_time"]["high"]
    assert copy["against_first"] == {"mean": 0, "low": 0, "high": 0}


def test_logbooks_know_whether_their_runs_were_resampled(takt, study, tmp_path):
    plain, sampled = ([*study(), "--out", tmp_path / name] for name in ("plain", "sampled"))
    takt(*plain)
    assert "made without resampling" in takt(*plain, "--resample", status=2).stderr
    for shard in ("1/2", "2/2"):
        takt(*sampled, "--resample", "--shard", shard)
    assert "add --resample" in takt(*sampled, "--merge", status=2).stderr
    assert takt.summary(*sampled, "--merge", "--resample") == takt.summary(*study(), "--resample")


def test_a_shop_with_no_list_is_not_resampled(takt, study):
    for shop in ("generate: work-centres", f"{SHOP}arrivals: {STREAM}}}"):
        assert "nothing to resample" in takt(*study(shop=shop), "--resample", status=2).stderr


def test_an_evolution_on_one_outcome_claims_no_held_out_test(takt, shop_file):
    command = ["evolve", shop_file(SHOP + ORDERS), "--population", 8, "--generations", 2]
    text = takt(*command).stdout
    assert "no fair test" in text and "±" not in text and "--resample" in text
    assert takt.summary(*command)["held_out"] is False
    found = takt.summary(*command, "--resample", "--replications", 3)
    assert found["held_out"] and found["study"]["resampled"]
