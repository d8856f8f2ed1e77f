"""What `takt study` recommends, and what `--best-plain` compares a run with."""

import json

import pytest

TWO_ORDERS = """
stages: {mill: [mill-1]}
products: {hub: {route: [{stage: mill, time: 60}]}}
orders:
  - {id: plain, product: hub, due: 60, late_cost: 1}
  - {id: urgent, product: hub, due: 60, late_cost: 100}
"""
# In the order listed, they end at 30 and 40, and both are on time. Shortest first, they end at
# 40 and 10: sooner on average, but A is late.
SOONER_OR_ON_TIME = """
stages: {mill: [mill-1]}
orders:
  - {id: A, product: {route: [{stage: mill, time: 30}]}, due: 30}
  - {id: B, product: {route: [{stage: mill, time: 10}]}, due: 90}
policy: {routing: first-idle, dispatch: spt}
"""
SPT_OR_EDD = "scenario: shop.yaml\nvary: {policy.dispatch: [spt, edd]}\nreplications: 2\n"


@pytest.fixture
def write(tmp_path):
    def write_files(shop, study=None):
        (tmp_path / "shop.yaml").write_text(shop)
        if study is None:
            return tmp_path / "shop.yaml"
        (tmp_path / "study.yaml").write_text(study)
        return tmp_path / "study.yaml"

    return write_files


def test_the_order_with_the_higher_late_cost_goes_first(takt, write):
    findings = takt.summary("study", write(TWO_ORDERS), "--replications", 2)
    (comparison,) = findings["comparisons"]
    costs = {name: row["means"]["mean_cost"]["mean"] for name, row in comparison["levels"].items()}
    assert findings["goal"] == "on-time"
    assert costs[comparison["best"]] == 30
    assert costs["immediate, first-idle, fifo"] == 3000
    assert {costs[tie] for tie in comparison["ties"]} <= {30}


def test_what_gets_worse_is_named_in_text_json_and_the_page(takt, write, tmp_path):
    text = takt("study", write(SOONER_OR_ON_TIME, SPT_OR_EDD), "--out", tmp_path / "out").stdout
    (comparison,) = json.loads((tmp_path / "out/study.json").read_text())["comparisons"]
    assert (comparison["best"], comparison["ties"]) == ("edd", [])
    worse = {item["measure"]: item["by"]["mean"] for item in comparison["worse"]}
    assert worse == {"mean_flow_time": 35 - 25, "mean_wip": (70 - 50) / 40}
    for output in (text, (tmp_path / "out/report.html").read_text()):
        assert "Best for the goal on-time: edd." in output
        assert "lead time rises by 10.0 min; WIP rises by 0.50 orders" in output
        assert output.index("percent_on_time") < output.rindex("mean_flow_time")


def test_with_no_late_order_the_shorter_lead_time_wins(takt, write):
    study = write(SOONER_OR_ON_TIME.replace("due: 30", "due: 50"), SPT_OR_EDD)
    study.write_text(SPT_OR_EDD.replace("spt, edd", "edd, spt"))
    (comparison,) = takt.summary("study", study)["comparisons"]
    assert comparison["best"] == "spt"
    assert [item["measure"] for item in comparison["worse"]] == ["mean_earliness"]


def test_just_in_time_takes_the_least_earliness_that_meets_the_service(takt, write):
    def choice(due):
        shop = SOONER_OR_ON_TIME.replace("due: 30", f"due: {due}")
        goal = "goal: just-in-time, release: immediate, routing:"
        study = write(shop.replace("routing:", goal), SPT_OR_EDD)
        (comparison,) = takt.summary("study", study)["comparisons"]
        return comparison["best"], comparison["meets_service"]

    assert choice(50) == ("edd", True)  # both are on time, and spt is earlier
    assert choice(20) == ("edd", False)  # A is late under both, and less so under edd


@pytest.mark.parametrize(
    ("old", "new", "objective"),
    [
        ("due: 90", "due: 90", "weighted_percent_tardy"),
        ("due: 90", "due: 90, early_cost: 0", "weighted_percent_tardy"),
        ("due: 90", "due: 90, early_cost: 1", "mean_et"),
        ("due: 90", "due: 90, early_cost: 0.2", "mean_cost"),
        ("due:", "arrival:", "mean_flow_time"),
    ],
)
def test_the_scenarios_costs_choose_the_objective(takt, write, old, new, objective):
    study = write(SOONER_OR_ON_TIME.replace(old, new), SPT_OR_EDD)
    assert takt.summary("study", study)["objective"] == objective


def test_the_flow_shop_charges_early_and_late_alike_unless_it_has_a_goal(takt, write):
    shop = write("generate: {shop: flow-shop, stages: 2, orders: 20}")
    command = ["study", shop, "--replications", 2]
    assert "Recommended, for the lowest mean_et: " in takt(*command).stdout
    assert takt.summary(*command, "--set", "policy.goal=on-time")["goal"] == "on-time"


def test_an_objective_that_should_be_high_ranks_highest_first(takt, write):
    command = ["study", write(SOONER_OR_ON_TIME, SPT_OR_EDD), "--objective", "percent_on_time"]
    assert "Highest percent_on_time: edd." in takt(*command).stdout


def test_a_run_is_compared_with_the_best_plain_rule_and_first_come_first_served(takt, write):
    text = takt("sim", write(TWO_ORDERS), "--dispatch", "fifo", "--best-plain", "--baseline").stdout
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert "This policy Best plain rule: atcs First come, first served" in lines
    assert "On time, by late cost (%) 0.99 99.0 0.99" in lines
    assert "spt) in: orders on time by late cost." in text
    assert "worse than first come, first served in none" in text


def test_the_printed_summary_leads_with_delivery_then_lead_time_and_wip(takt, write):
    def first_rows(shop):
        lines = takt("sim", write(shop)).stdout.splitlines()[2:]
        return [" ".join(line.split()) for line in lines if line]

    dated = first_rows(SOONER_OR_ON_TIME.replace(", due: 90", ""))
    assert dated[0] == "On time 0.0 % 1 of 1 order late; 1 more had no due date"
    undated = first_rows(SOONER_OR_ON_TIME.replace(", due: 90", "").replace(", due: 30", ""))
    assert undated[:2] == dated[4:6]
    assert undated[0].startswith("Mean lead time 25.0 min") and undated[1].startswith("Mean WIP")
    assert "Orders completed 2 of 2; none has a due date" in undated
