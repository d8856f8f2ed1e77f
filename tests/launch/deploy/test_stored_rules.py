"""A shop that exists keeps its rules, unless its scenario names others."""

import pytest

from support.shops import CELL

KEPT = "keeps its routing rule, priced"
CHANGED = "it now gets"


@pytest.fixture
def deploy(takt, schemas, tmp_path):
    """Deploys into one directory. Returns the rules that every agent got, and the notes."""
    (tmp_path / "cell.yaml").write_text(CELL.replace("routing: brs, ", ""))

    def run(*options):
        notes = takt("deploy", tmp_path / "cell.yaml", "--out", tmp_path / "out", *options).stderr
        stored = [
            schemas.Frame.FromString(file.read_bytes()).settings.rules
            for file in tmp_path.glob("out/local/state/*/settings.pb")
        ]
        (rules,) = {(r.release.name, r.routing.name, r.dispatch.name) for r in stored}
        return rules, notes

    return run


def test_a_deployment_keeps_priced_and_reports_that_each_time(deploy):
    assert deploy("--routing", "priced") == (("immediate", "priced", "window"), "")
    for _ in range(2):
        rules, notes = deploy()
        assert rules == ("immediate", "priced", "window")
        assert KEPT in notes and "policy: {routing: priced}" in notes and CHANGED not in notes
    assert deploy("--routing", "priced") == (rules, "")


@pytest.mark.parametrize(
    ("options", "expected", "is_kept"),
    [
        (["--set", "policy.goal=on-time"], ("immediate", "best-fit", "on-time"), False),
        (["--set", "policy.goal=just-in-time"], ("just-in-time", "best-fit", "on-time"), False),
        (["--routing", "sw"], ("immediate", "sw", "fifo"), False),
        (["--set", "policy.hold=true"], ("timed", "priced", "window"), False),
        (["--dispatch", "edd"], ("immediate", "priced", "edd"), True),
        (["--release", "conwip"], ("conwip", "priced", "window"), True),
    ],
)
def test_a_deployment_gets_what_its_scenario_names(deploy, options, expected, is_kept):
    deploy("--routing", "priced")
    rules, notes = deploy(*options)
    assert rules == expected
    assert CHANGED in notes and (KEPT in notes) == is_kept


@pytest.mark.parametrize(("release", "routing"), [("prsa2", "stpt"), ("plan", "plan")])
def test_a_release_rule_that_needs_its_own_routing_takes_it_and_gives_it_up(
    deploy, release, routing
):
    deploy("--routing", "priced")
    assert deploy("--release", release)[0][:2] == (release, routing)
    assert deploy()[0] == ("immediate", "best-fit", "on-time")


def test_a_deployment_takes_a_formula_and_keeps_it(deploy):
    deploy()
    rules, notes = deploy("--routing", "max(PT, WIQ)")
    assert rules == ("immediate", "max(PT, WIQ)", "fifo") and CHANGED in notes
    kept, notes = deploy()
    assert kept == rules and 'policy: {routing: "max(PT, WIQ)"}' in notes


def test_a_new_deployment_gets_the_default_goal_and_keeps_it_without_a_note(deploy):
    assert deploy() == deploy() == (("immediate", "best-fit", "on-time"), "")


def test_damaged_settings_stop_a_deployment(deploy, takt, tmp_path):
    deploy()
    (tmp_path / "out/local/state/coordinator/settings.pb").write_bytes(b"\xff")
    refusal = takt("deploy", tmp_path / "cell.yaml", "--out", tmp_path / "out", status=2).stderr
    assert "coordinator/settings.pb" in refusal and "rules cannot be read" in refusal


def test_an_emulation_keeps_priced_and_reports_that(shop, takt):
    shop.file.write_text(CELL.replace("routing: brs, ", ""))
    takt(*shop.command("--prepare", "--routing", "priced"))
    for other in (["--set", "policy.goal=on-time"], ["--dispatch", "edd"], ["--seed", "2"]):
        assert "differ" in takt(*shop.command(*other), status=2).stderr
    shop.run()
    assert shop.summary()["policy"]["routing"] == {"rule": "priced"}
    assert KEPT in shop.log.read_text()
