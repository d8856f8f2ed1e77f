"""How a deployed shop shows an operation that takes too long, and a machine's problem."""

import json
import shlex
from pathlib import Path

import jsonschema
import pytest

from support.plants import Bench, Plant, own_address
from support.shops import until

NASTY = "<img src=x onerror=alert(1)> ü"
PHONE = 390


def deploy(shop, controllers, **calendar):
    """Starts a shop in which each machine has a product of its own name, which takes 1.5 s."""
    address = own_address()
    host = {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
    plant = Plant(shop)
    plant.deploy(
        {
            "time_unit": "minute",
            "stages": {"cut": list(controllers)},
            "products": {
                name: {"route": [{"stage": "cut", "time": {name: "1.5s"}}]} for name in controllers
            },
            "orders": [{"id": "unused", "product": next(iter(controllers))}],
            "machines": {name: {"controller": c, **calendar} for name, c in controllers.items()},
            "hosts": {"cell": host},
        }
    )
    plant.install("cell")
    return plant


def metric(shop, name, machine):
    text = shop.api()("/metrics")
    return float(text.split(f'\ntakt_machine_{name}{{machine="{machine}"}} ')[1].split()[0])


def status_text(shop):
    return shop.takt("status", "--state", shop.state).stdout


def assert_status_is_as_described(shop):
    api = shop.api()
    schema = {"$ref": "#/components/schemas/Status"}
    components = api("/openapi.json")["components"]
    status = api("/api/v1/status")
    jsonschema.validate(status, schema | {"components": components})
    assert set(status["agents"][-1]) == set(components["schemas"]["Agent"]["properties"])


def await_no_alert(tab):
    tab.until(lambda _: not tab.find("#attention").is_displayed())


def test_an_overrun_is_shown_everywhere_until_its_job_ends(shop, tab, tmp_path):
    saw, lathe = Bench(tmp_path / "saw"), Bench(tmp_path / "lathe")
    deploy(shop, {"saw": saw.as_program(), "lathe": lathe.as_program() | {"overrun": 1000}})
    shop.add("patient", "lathe")
    lathe.await_start("patient")
    shop.add(NASTY, "saw")
    saw.await_start(NASTY)
    tab.open(shop.api().address, PHONE)
    tab.await_text("#stages", f"saw busy order {NASTY}")
    tab.await_text("#stages", "s, expected 1.5 s")

    # Twice the expected time has passed after 3 s, but the job must also be 10 s over.
    until(lambda: metric(shop, "overrun", "saw") == 1)
    machine = shop.agent("machine/saw")
    assert machine["overrun"] and machine["elapsed"] * 60 > 11.4
    assert machine["expected"] * 60 == pytest.approx(1.5)
    assert (machine["state"], machine["problem"]) == ("busy", None)
    assert_status_is_as_described(shop)
    assert metric(shop, "operation_elapsed_seconds", "saw") > 11.4
    assert metric(shop, "operation_expected_seconds", "saw") == pytest.approx(1.5)
    assert f"machine/saw: order '{NASTY}' has taken" in status_text(shop)
    tab.await_text("#attention", f"Order {NASTY} is taking too long on saw")
    tab.await_text("#attention", "against an expected 1.5 s")
    tab.await_text(".machine.troubled", "expected 1.5 s Taking too long")
    assert tab.fits()

    # The lathe has worked as long, but its controller allows that.
    until(lambda: metric(shop, "operation_elapsed_seconds", "lathe") > 11.5)
    assert metric(shop, "overrun", "lathe") == 0
    assert "machine/lathe:" not in status_text(shop)

    saw.finish(NASTY)
    assert shop.await_end(NASTY) == ["completed"]
    await_no_alert(tab)
    tab.await_text(".machine.idle", "saw")
    tab.until(lambda _: "expected" not in tab.find(".machine.idle").text)
    machine = shop.agent("machine/saw")
    assert (machine["overrun"], machine["elapsed"], machine["expected"]) == (False, None, None)
    assert metric(shop, "overrun", "saw") == metric(shop, "operation_elapsed_seconds", "saw") == 0
    assert "need a person" not in status_text(shop)


def test_a_problem_is_shown_as_text_until_it_is_gone(shop, tab, tmp_path):
    controller = Bench(tmp_path / "saw").as_program()
    script = Path(controller["command"])
    working = script.read_text()
    cause = f"the door is open {NASTY} {'x' * 200}"
    finding = json.dumps({"result": "error", "text": cause})
    script.write_text(f"#!/bin/sh\necho {shlex.quote(finding)}\n")
    plant = deploy(shop, {"saw": controller})
    until(lambda: cause in (shop.agent("machine/saw")["problem"] or ""))
    assert_status_is_as_described(shop)
    assert cause in status_text(shop)
    assert metric(shop, "problem", "saw") == 1
    tab.open(shop.api().address, PHONE)
    tab.await_text("#attention", "No contact with saw")
    tab.await_text("#attention", cause)
    tab.await_text(".machine.troubled", f"the door is open {NASTY}")
    assert tab.fits()

    script.write_text(working)
    tab.await_text("#stages", "saw idle")
    await_no_alert(tab)
    assert metric(shop, "problem", "saw") == 0

    shop.add("A", "saw")
    tab.await_text("#stages", "expected")
    plant.kill("controller/saw")
    tab.await_text("#attention", "its driver does not answer")

    # What a silent agent last said may be out of date, so only its silence is shown.
    plant.kill("machine/saw")
    tab.await_text("#attention", "saw is silent")
    tab.until(lambda _: "driver" not in tab.find("main").text)
    tab.until(lambda _: "expected" not in tab.find("#stages").text)


def test_off_shift_only_a_dead_driver_needs_a_person(shop, tab, tmp_path):
    stopped = Bench(tmp_path / "saw")
    (stopped.folder / "fault").touch()
    switched_off = {"type": "program", "command": "/bin/false"}
    controllers = {"saw": stopped.as_program(), "lathe": switched_off}
    plant = deploy(shop, controllers, maintenance=[{"from": 0, "to": "1d"}])
    plant.await_state("saw", "broken")
    tab.open(shop.api().address)
    tab.await_text("#stages", "saw off shift – Stopped lathe off shift – No contact")
    tab.await_text("#figures", "Down or silent 0")
    await_no_alert(tab)

    plant.kill("controller/lathe")
    tab.await_text("#attention", "No contact with lathe Cause: its driver does not answer")
    tab.await_text("#figures", "Down or silent 1")
