"""`takt snapshot`: a running shop, written as a scenario."""

import csv
import json

import jsonschema
import pytest
import yaml

from support.paths import ROOT
from support.plants import Bench, Plant, own_address

# The first operations take a moment, and the others take hours, so the shop soon stands in
# mid-work.
WORKS = """
name: Works
time_unit: second
start: 2026-03-02 06:00
stages: {saw: saw, turn: [lathe-1, lathe-2], mill: mill, fit: bench}
machines: {lathe-2: {slowness: 1.25, shifts: mon-fri 06:00-14:00}}
setups: [{stage: mill, to: steel, time: 10m}, {stage: mill, to: brass, time: 15m}]
products:
  blank: {route: {stage: saw, time: 0.01}}
  shaft:
    route:
      - {stage: saw, time: 0.01}
      - {stage: turn, time: "uniform(1h, 2h)"}
      - {stage: mill, time: 50m, family: steel}
  pump:
    parts:
      rotor: shaft
      seal: blank
      casing: {route: [{stage: saw, time: 0.01}, {stage: mill, time: 70m, family: brass}]}
    route: {name: assemble, stage: fit, time: 30m}
orders: [{id: first, product: blank}]
network: {heartbeat: 200ms}
"""


def snapshot_of(shop, *options):
    return shop.takt("snapshot", "--state", shop.state, *options).stdout


def orders_in(text):
    return {order["id"]: order for order in yaml.safe_load(text)["orders"]}


def simulate(shop, text):
    file, out = shop.directory / "snapshot.yaml", shop.directory / "what-if"
    file.write_text(text)
    shop.takt("sim", file, "--out", out)
    shop.takt("check", file, "--schedule", out / "schedule.csv")
    with (out / "orders.csv").open() as rows:
        return {row["order"]: float(row["completion"]) for row in csv.DictReader(rows)}


def await_sawn(shop, count):
    def sawn():
        events = shop.ask("history")["events"]
        return sum(event["type"] == "operation_finished" for event in events)

    shop.until(lambda: sawn() == count)


def test_simulating_it_gives_the_projected_dates(shop):
    shop.file.write_text(WORKS)
    shop.open()
    empty = snapshot_of(shop)
    assert "# No order has work left." in empty
    assert yaml.safe_load(empty)["orders"] == []

    shop.add("P1", "pump", "--due-in", "12h")
    shop.add("S1", "shaft", "--quantity", 2, "--due-in", "9h")
    shop.add("P2", "pump", "--due-in", "30h", "--done", "rotor/turn")
    shop.add("S2", "shaft", "--due-in", "5h")
    shop.add("S3", "shaft", "--done", "turn")
    shop.ask("order", "pause", "S3")
    shop.ask("machine", "maintenance", "bench", "--from", "2h", "--to", "10h")
    await_sawn(shop, 8)

    def agreeing_snapshot():
        """The shop projects in the background, so its dates may be a moment old."""
        text = snapshot_of(shop)
        simulated, listed = simulate(shop, text), shop.orders()
        projected = {order: listed[order]["projected"] for order in simulated}
        return simulated == pytest.approx(projected, abs=1) and (text, simulated, listed)

    text, simulated, listed = shop.until(agreeing_snapshot)
    assert set(simulated) == {"P1", "S1", "P2", "S2"}
    # A forecast is the projection, corrected by the errors of the orders so far.
    for order, completion in simulated.items():
        assert listed[order]["forecast"] == pytest.approx(completion, rel=0.2)

    scenario, orders = yaml.safe_load(text), orders_in(text)
    jsonschema.validate(scenario, json.loads((ROOT / "schema/scenario.schema.json").read_text()))
    assert "# Order S3 is paused" in text
    assert (orders["S1"]["product"], orders["S1"]["quantity"]) == ("shaft", 2)
    assert {"seal/saw", "casing/saw"} <= set(orders["P1"]["done"])
    assert orders["P1"]["arrival"] == scenario["warm_up"] > 0
    running = {each["machine"] for order in orders.values() for each in order.get("running", [])}
    assert running == {"lathe-1", "lathe-2", "mill"}
    assert scenario["machines"]["mill"]["set_up_for"] in {"steel", "brass"}
    assert scenario["machines"]["lathe-2"]["slowness"] == 1.25
    assert scenario["machines"]["bench"]["maintenance"] == [{"from": 7200, "to": 36000}]


def test_repool_leaves_the_pool_to_the_release_rule(shop):
    shop.file.write_text(WORKS + "policy: {goal: just-in-time}\nvariation: 10%\n")
    shop.open()
    shop.add("later", "shaft", "--due-in", "20d")
    shop.add("begun", "shaft", "--due-in", "20d", "--done", "saw")
    text = snapshot_of(shop)
    assert orders_in(text)["later"]["release"] > 10 * 86400
    assert "release" not in orders_in(text)["begun"]
    assert "release" not in orders_in(snapshot_of(shop, "--repool"))["later"]
    assert yaml.safe_load(text)["policy"]["release"] == "just-in-time"
    assert "variation" in yaml.safe_load(text)  # once, so that --set can change it


def test_a_deployment_stores_its_plant_without_hosts_or_controllers(shop, tmp_path):
    bench, plant = Bench(tmp_path / "bench"), Plant(shop)
    plant.deploy(
        {
            "stages": {"cut": "saw"},
            "machines": {"saw": {"controller": bench.as_program()}},
            "products": {"plank": {"route": {"stage": "cut", "time": 60}}},
            "orders": [{"id": "sample", "product": "plank"}],
            "hosts": {
                "office": {
                    "address": own_address(),
                    "runs": ["coordinator", "stage/cut", "machine/saw"],
                }
            },
        }
    )
    plant.install("office")
    shop.add("A", "plank")
    bench.await_start("A")
    text = shop.until(lambda: "running" in (text := snapshot_of(shop)) and text)
    assert list(orders_in(text)) == ["A"]
    assert f"start: {shop.cluster_config()['start']}" in text
    assert "hosts" not in text
    assert str(tmp_path) not in text

    (shop.node_directory("coordinator") / "scenario.yaml").unlink()
    assert "deploy again" in shop.takt("snapshot", "--state", shop.state, status=2).stderr
    bench.finish("A")
    shop.await_end("A")
    summary = shop.ask("report")
    assert (summary["completed"], list(summary["machines"])) == (1, ["saw"])
    assert "deploy again" in summary["notes"][0]
