"""What the simulated network does to a job, and which orders are measured."""

import pytest

SHOP = """
stages: {cut: [saw-1, saw-2]}
products: {bar: {route: [{stage: cut, time: 10}]}}
arrivals: {every: 100, count: 200}
"""


@pytest.fixture
def run(takt, tmp_path):
    (tmp_path / "shop.yaml").write_text(SHOP)
    return lambda *keys: takt.summary("sim", tmp_path / "shop.yaml", *(f"--set={k}" for k in keys))


@pytest.mark.parametrize(("forecasts", "hops"), [("ask", 4), ("publish", 2)])
def test_each_hop_costs_one_delay(run, forecasts, hops):
    summary = run("network.delay=1", "policy.routing=priced", f"policy.forecasts={forecasts}")
    assert summary["mean_flow_time"] == pytest.approx(10 + hops)
    assert summary["mean_decision_delay"] == pytest.approx(hops - 1)


def test_jitter_adds_half_of_itself_to_a_hop(run):
    summary = run("network.jitter=2", "policy.forecasts=publish")
    assert summary["mean_flow_time"] == pytest.approx(12, abs=0.2)


def test_the_last_matching_link_applies_and_only_in_one_direction(run):
    links = "[{to: stages, delay: 3}, {from: coordinator, to: stage/cut, delay: 5}]"
    assert run(f"network.links={links}", "policy.forecasts=publish")["mean_flow_time"] == 15


def test_only_the_named_orders_are_measured(run):
    # They arrive at once, and the saws finish two every ten minutes.
    summary = run("arrivals.every=0", "measured_orders=[3, 6]")
    assert (summary["completed"], summary["mean_flow_time"]) == (200, 25)


@pytest.mark.parametrize(
    "key", ["measured_orders=[5, 4]", "measured_orders=7", "network.links=[{to: saw-9}]"]
)
def test_bad_keys_are_refused(takt, tmp_path, key):
    (tmp_path / "shop.yaml").write_text(SHOP)
    assert key.split("=")[0] in takt("sim", tmp_path / "shop.yaml", "--set", key, status=2).stderr
