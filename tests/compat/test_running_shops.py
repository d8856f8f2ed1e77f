"""Shops that the last release left with work in progress, and today's program finishes."""

import re

import allowed
import pytest
from differences import json_differences

from support.plants import Bench, Plant, own_address
from support.shops import AGENTS
from support.stations import StationShop
from support.workshop import Workshop

TERMS = ("product", "quantity", "arrival", "due")
PROMISED = ("date", "earliest", "latest")


def terms_of(orders):
    return {
        name: [order[key] for key in TERMS] + [order["promise"][key] for key in PROMISED]
        for name, order in orders.items()
    }


@pytest.mark.parametrize(
    ("options", "upgrade", "routing"),
    [
        ([], [], "priced"),
        ([], allowed.OLD_DEFAULT, "priced"),
        (["--set", "policy.hold=true"], [], "priced"),
        (["--release", "prsa2"], [], "stpt"),
        (["--release", "plan"], [], "plan"),
        (["--routing", "brs", "--release", "conwip"], [], "brs"),
    ],
)
def test_a_killed_emulation_is_finished_under_its_own_rules(shop, new, options, upgrade, routing):
    shop.takt(*shop.command("--prepare", *options))
    agents = [shop.start_agent(name) for name in AGENTS]
    shop.open("--no-agents", *options)
    orders = [shop.add(name, "beam", "--due-in", "5")["order"] for name in "ABC"]
    shop.until(lambda: any(start[0] in orders for start in shop.starts()))
    before = shop.orders()
    for process in [shop.supervisor, *agents]:
        process.kill()
        process.wait()
    assert len(shop.starts()) < 8

    shop.takt.path = new.path
    shop.open(*options, *upgrade)
    orders.append(shop.add("D", "frame", "--due-in", "1")["order"])
    assert shop.await_end(*orders) == ["completed"] * 4
    shop.assert_each_ran_once(orders)
    assert terms_of(before).items() <= terms_of(shop.orders()).items()
    assert shop.stop()["policy"]["routing"]["rule"] == routing


@pytest.mark.parametrize("sequence", [("office", "cell"), ("cell", "office")], ids="-then-".join)
@pytest.mark.parametrize("goal", [None, "on-time", "just-in-time"])
def test_a_deployed_shop_is_upgraded_one_computer_at_a_time(shop, new, tmp_path, sequence, goal):
    saw, office = Bench(tmp_path / "saw"), own_address()
    scenario = {
        "time_unit": "second",
        "stages": {"cut": ["saw"]},
        "products": {"bar": {"route": [{"stage": "cut", "time": 100}]}},
        "orders": [{"id": "unused", "product": "bar"}],
        "machines": {"saw": {"controller": saw.as_program()}},
        "hosts": {
            "office": {"address": office, "runs": ["coordinator"], "dashboard": f"{office}:8080"},
            "cell": {"address": own_address(), "runs": ["machine/saw"]},
        },
    }
    plant = Plant(shop)
    plant.deploy(scenario)
    for computer in sequence:
        plant.install(computer)
    orders = []

    def finish_one_and_leave_two_open():
        while len(orders) < len(saw.attempts()) + 2:
            orders.append(shop.add(f"o{len(orders)}", "bar", "--due-in", "50")["order"])
        started = shop.until(saw.attempts)
        saw.finish(started[-1][0])
        assert shop.await_end(started[-1][0]) == ["completed"]
        shop.until(lambda: len(saw.attempts()) > len(started))

    finish_one_and_leave_two_open()
    shop.takt.path = new.path
    for computer in sequence:  # the new program on the old settings, beside the old program
        plant.install(computer)
        finish_one_and_leave_two_open()
    plant.deploy(scenario | ({"policy": {"goal": goal}} if goal else {}))
    new_in_this_release = {"projection", "longest delay of a command"}
    changed = {change["subject"] for change in plant.changes} - new_in_this_release
    assert changed == ({"goal", "routing rule", "dispatch rule"} if goal else set()) | (
        {"release rule"} if goal == "just-in-time" else set()
    )
    for computer in sequence:  # the new settings, beside the old ones
        plant.install(computer)
        finish_one_and_leave_two_open()

    for order in orders:
        saw.finish(order)
    assert set(shop.await_end(*orders)) == {"completed"}
    assert sorted(saw.attempts()) == [(order, 1) for order in sorted(orders)]
    settings = shop.node_directory("coordinator") / "settings.pb"
    stored = shop.schemas.Frame.FromString(settings.read_bytes())
    assert stored.settings.rules.routing.name == ("best-fit" if goal else "priced")
    assert [agent["refused"] for agent in shop.ask("status")["agents"]] == [0, 0, 0]


def test_the_last_release_gets_a_fraction_rounded_up_with_its_exact_time(shop, old, new, tmp_path):
    saw = Bench(tmp_path / "saw")
    plant = Plant(shop)
    plant.deploy(
        {
            "time_unit": "second",
            "stages": {"cut": ["saw"]},
            "products": {"bar": {"route": [{"stage": "cut", "time": 100}]}},
            "orders": [{"id": "unused", "product": "bar"}],
            "machines": {"saw": {"controller": saw.as_program()}},
            "hosts": {
                "office": {"address": own_address(), "runs": ["coordinator"]},
                "cell": {"address": own_address(), "runs": ["machine/saw"]},
            },
        }
    )
    plant.install("cell")
    shop.takt.path = new.path
    plant.install("office")
    shop.add("A", "bar", "--quantity", 2.5)
    saw.await_start("A")
    assert saw.starts()[0]["seconds"] == 250
    saw.finish("A")
    assert shop.await_end("A") == ["completed"]
    assert shop.orders()["A"]["quantity"] == 2.5
    shop.takt.path = old.path
    assert shop.orders()["A"]["quantity"] == 3


def test_stations_keep_a_shown_job_and_a_running_one(shop, new):
    cell = StationShop(shop, {})
    shop.add("running", "shaft")
    for station in (cell.lathe, cell.bench):
        station.await_view(lambda view: view["phase"] == "offered")
        station.press("start")
        if station is cell.lathe:
            station.press("done")
    shop.add("shown", "pin")
    before = cell.lathe.await_view(lambda view: view["job"]["order"] == "shown")["job"]

    shop.takt.path = new.path
    cell.plant.install("cell")
    assert cell.lathe.await_job("shown").items() >= before.items()
    cell.bench.await_view(lambda view: view["phase"] == "running")
    cell.bench.press("done")
    shop.add("picked", "pin")
    cell.lathe.pick("picked")
    for order in ("picked", "shown"):
        cell.lathe.run(order)
    assert shop.await_end("running", "shown", "picked") == ["completed"] * 3
    assert shop.agent("machine/bench")["slowness"] == 1  # Its job's working time is not known.


def test_a_shop_left_in_mid_work_takes_a_planners_changes(shop, new):
    works = Workshop(shop)
    works.open()
    shop.add("done", "seam", "--due-in", 1)
    works.finish_all("done")
    for order in "ABCD":  # A and B take the saws, and the others wait.
        shop.add(order, "frame", "--due-in", 1)  # A later date would hold it back.
        if order in "AB":
            shop.until(lambda order=order: works.starts(order))
    shop.ask("order", "cancel", "D")
    shop.await_end("D")
    before = shop.orders()
    for name in works.running:
        works.kill(name)

    shop.takt.path = new.path
    works.install("cell")
    after = shop.orders()
    assert terms_of(after) == terms_of(before)
    for order in ("done", "D"):
        assert [after[order][key] for key in ("status", "end")] == [
            before[order][key] for key in ("status", "end")
        ]
    assert shop.add("done", "frame")["repeated"]
    assert shop.ask("order", "pause", "A")["status"] == "paused"
    assert shop.ask("order", "amend", "C", "--quantity", 3)["quantity"] == 3
    shop.ask("machine", "drain", works.starts("A")["cut"]["machine"])
    works.await_delivery()
    works.benches[works.starts("A")["cut"]["machine"]].finish("A")
    works.await_event("operation_finished", "A", "cut")
    works.finish_all("B", "C")
    assert works.starts("C")["cut"]["seconds"] == 3 * 600
    assert works.starts("C")["cut"]["machine"] == works.starts("B")["cut"]["machine"]
    assert list(works.starts("A")) == ["cut"]
    shop.ask("order", "resume", "A")
    works.finish_all("A")

    assert [len(works.starts(order)) for order in "ABCD"] == [2, 2, 2, 0]
    events = shop.history()
    assert [event["number"] for event in events] == list(range(1, len(events) + 1))
    assert {e["order"] for e in events if e["type"] == "order_completed"} >= {*"ABC"}
    status = shop.ask("status")
    assert (status["completed"], status["cancelled"], status["doubts"]) == (4, 1, [])


def answers_of(shop):
    """Returns the answers to the commands and routes that a script would use."""
    api = shop.api()
    answers = {"add": shop.add("A", "frame", "--due-in", "1")}
    answers["post"] = api("/api/v1/orders", {"order": "B", "product": "girder"})
    answers["cancel"] = shop.ask("order", "cancel", "B")
    answers["list"] = shop.ask("order", "list")
    answers["status"] = shop.ask("status")
    for path in ("shop", "status", "orders", "orders/A"):
        answers[path + " route"] = api(f"/api/v1/{path}")
    answers["routes"] = {
        path: dict.fromkeys(methods) for path, methods in api("/openapi.json")["paths"].items()
    }
    answers["metrics"] = dict.fromkeys(re.findall(r"^# TYPE (.*)", api("/metrics"), re.MULTILINE))
    return answers


def test_old_commands_and_scripts_get_their_answers_from_a_new_shop(shop, old, new):
    answers = []
    for server in (old, new):
        shop.state = shop.directory / f"state-{len(answers)}"
        shop.takt.path = server.path
        shop.run("--stay")
        shop.takt.path = old.path
        shop.until((shop.state / "shop.json").exists)
        shop.await_end("first")
        answers.append(answers_of(shop))
    shop.takt.path = new.path
    by_new_command = {"list": shop.ask("order", "list"), "status": shop.ask("status")}
    for now in (answers[1], answers[1] | by_new_command):
        assert list(json_differences(answers[0], now, allowed.RUNNING_SHOP)) == []


def test_the_last_release_reads_new_settings_and_refuses_a_journal_with_checksums(shop, takt):
    takt(*shop.command("--prepare", "--routing", "brs"))
    journal = shop.node_directory("machine/torch") / "journal.db"
    before = journal.read_bytes()
    refusal = shop.takt("agent", "machine/torch", "--state", shop.state, status=2).stderr
    assert "the journal has format 2" in refusal
    assert journal.read_bytes() == before
