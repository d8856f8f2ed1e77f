"""A routing rule that is written as a formula."""

import pytest

from support.paths import EXAMPLES

FORMULA = "max(PT, 0.5*STAY) + WIQ*BUSY"


def schedule(takt, out, *arguments):
    takt(*arguments, "--out", out)
    return (out / "schedule.csv").read_text()


@pytest.mark.parametrize(("rule", "formula"), [("sp", "2*PT"), ("sw", "WIQ")])
@pytest.mark.parametrize(
    "shop",
    [
        ["mixed-cell.yaml"],
        ["pump-works.yaml", "--set", "policy.goal=on-time", "--set", "policy.forecasts=publish"],
        *(["tangle.yaml", "--release", "immediate", "--seed", seed] for seed in range(1, 5)),
    ],
)
def test_a_copy_of_a_rule_gives_its_schedule(takt, tmp_path, shop, rule, formula):
    command = ["sim", EXAMPLES / shop[0], *shop[1:], "--routing"]
    named = schedule(takt, tmp_path / "named", *command, rule)
    assert schedule(takt, tmp_path / "copy", *command, formula) == named


def test_processes_and_an_expanded_scenario_give_the_same_schedule(takt, shop_file, tmp_path):
    shop = shop_file("generate: {shop: work-centres, orders: 20}")
    given = [shop, "--routing", FORMULA]
    simulated = schedule(takt, tmp_path / "sim", "sim", *given)
    assert simulated != schedule(takt, tmp_path / "sp", "sim", shop, "--routing", "sp")
    assert schedule(takt, tmp_path / "run", "run", *given) == simulated
    shop.write_text(takt("check", *given, "--expand").stdout)
    assert schedule(takt, tmp_path / "expanded", "sim", shop) == simulated


def test_a_projection_follows_the_formula(takt, shop_file):
    shop = shop_file("""
        stages: {mill: [quick, slow]}
        orders: [{id: A, product: {route: [{stage: mill, time: {quick: 10, slow: 30}}]}}]
        policy: {routing: "-PT", projection: true}
    """)
    summary = takt.summary("sim", shop)
    assert (summary["makespan"], summary["mean_forecast_error"]) == (30, 0)


def test_the_help_lists_its_terms(takt):
    terms = takt("sim", "--help").stdout.split("Terms of a routing formula")[1].split("\n\n")[0]
    assert "STAY" in terms and "on the machine" in terms
