"""Orders for a fraction of a unit, from a scenario to a running shop."""

import csv
import json

import pytest
import yaml

PLANT = """
stages: {saw: [saw-1]}
products: {frame: {route: [{stage: saw, time: 10}]}}
"""
ORDERS = """
orders:
  - {id: kg, product: frame, quantity: 283.6}
  - {id: half, product: frame, quantity: 0.5}
  - {id: whole, product: frame, quantity: 2.0}
"""


def rows_in(path):
    with path.open() as rows:
        return list(csv.DictReader(rows))


@pytest.mark.parametrize("command", [["sim"], ["run"], ["plan", "--iterations", 10]])
def test_a_fraction_multiplies_the_times_exactly(takt, shop_file, tmp_path, command):
    file, out = shop_file(PLANT + ORDERS), tmp_path / "out"
    takt(*command, file, "--out", out)
    takt("check", file, "--schedule", out / "schedule.csv")
    schedule = rows_in(out / "schedule.csv")
    lengths = {row["order"]: float(row["end"]) - float(row["start"]) for row in schedule}
    assert lengths == {"kg": 2836, "half": 5, "whole": 20}
    assert [row["quantity"] for row in rows_in(out / "orders.csv")] == ["283.6", "0.5", "2"]
    assert '"quantity": [283.6,0.5,2]' in (out / "report.html").read_text()

    shop_file(PLANT + ORDERS.replace("283.6", "284"))
    takt("check", file, "--schedule", out / "schedule.csv", status=1)


def test_an_expanded_scenario_keeps_the_fractions(takt, shop_file):
    text = takt("check", shop_file(PLANT + ORDERS), "--expand").stdout
    assert [order["quantity"] for order in yaml.safe_load(text)["orders"]] == [283.6, 0.5, 2]
    assert takt.summary("sim", shop_file(text))["makespan"] == 2861


@pytest.mark.parametrize(("quantity", "makespan"), [("0.25", 5), ("uniform(0.1, 0.4)", 20)])
def test_only_a_random_quantity_of_arrivals_is_rounded(takt, shop_file, quantity, makespan):
    file = shop_file(f"{PLANT}arrivals: {{every: 0, count: 2, quantity: '{quantity}'}}")
    assert takt.summary("sim", file)["makespan"] == makespan


@pytest.mark.parametrize("quantity", ["0", "0.0000004", "-0.5", "1000000000.5", "50%", "1e300"])
def test_a_bad_quantity_is_refused_with_the_range(takt, shop_file, quantity):
    file = shop_file(f"{PLANT}orders: {{id: A, product: frame, quantity: {quantity}}}")
    error = takt("check", file, status=2).stderr
    assert f"'quantity' cannot be '{quantity}'; write a number from 0.000001 to 1000000000" in error


def test_chaos_amends_fractions_without_a_violation(takt, shop_file):
    route = "[{stage: saw, time: 'uniform(1, 2)'}, {stage: fit, time: 3}]"
    file = shop_file(f"""
stages: {{saw: [saw-1, saw-2], fit: bench}}
products: {{frame: {{route: {route}}}}}
{ORDERS.replace("283.6", "3.6")}""")
    findings = takt.summary("chaos", file, "--seeds", 20)
    assert findings["failures"] == [] and findings["injected"]["amend"] > 0


def test_a_running_shop_keeps_a_fraction_through_a_restart(shop):
    shop.open()
    quote = shop.tell("order", "quote", "girder", "--quantity", "0.5").stdout
    assert "a quote for 0.5 x girder" in quote
    for busy in "XY":
        shop.add(busy, "girder")
    added = shop.add("A", "girder", "--quantity", "0.5")
    assert added["quantity"] == 0.5
    assert shop.ask("order", "amend", "A", "--quantity", "283.6")["quantity"] == 283.6
    done = shop.api()("/api/v1/orders", {"order": "B", "product": "frame", "quantity": 1.25})
    assert done["quantity"] == 1.25

    shop.stop()
    shop.open()
    quantities = {name: order["quantity"] for name, order in shop.orders().items()}
    assert json.dumps(quantities) == '{"first": 1, "X": 1, "Y": 1, "A": 283.6, "B": 1.25}'
    assert "It is for 283.6 x girder" in shop.tell("order", "show", "A").stdout
    terms = {e["type"]: e["quantity"] for e in shop.history() if e.get("order") == "A"}
    assert (terms["order_accepted"], terms["order_amended"]) == (0.5, 283.6)
    snapshot = yaml.safe_load(shop.takt("snapshot", "--state", shop.state).stdout)
    left = next(order for order in snapshot["orders"] if order["id"] == "A")
    assert (left["product"], left["quantity"]) == ("girder", 283.6)
