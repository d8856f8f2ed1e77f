"""A manual station in a deployed shop, through its API."""

import contextlib
import sqlite3
import time

import jsonschema
import pytest

from support.shops import until
from support.stations import PATH, SETUP_SECONDS

CLOCK_ERROR = 0.2  # seconds; the shop's clock and the test's are not the same one


def test_the_wait_before_start_is_not_work(cell, shop):
    cell.show("A", "pin")
    # A pick of an unknown order is given up after 4 s, which is twice the job's planned time.
    assert cell.lathe.pick("nowhere")["pick"]["state"] == "waiting"
    view = cell.lathe.await_view(lambda view: view["pick"]["state"] == "unavailable")
    assert (view["job"]["order"], view["work"]) == ("A", None)
    assert shop.agent("machine/lathe")["state"] == "idle"
    assert cell.work_events("A") == []

    before = time.monotonic()
    cell.lathe.run("A")
    longest = time.monotonic() - before + CLOCK_ERROR
    finished = cell.await_event("A", "operation_finished")
    assert finished["actual"] <= longest
    assert finished["time"] - finished["started"] <= longest
    slowness = until(lambda: (value := shop.agent("machine/lathe")["slowness"]) != 1 and value)
    assert slowness <= 0.801 + 0.2 * max(longest / 2, 0.25)


def test_a_rush_order_replaces_a_shown_job_but_not_a_started_one(cell, shop):
    first = cell.show("calm", "bolt", "--due-in", "10d")
    cell.show("rush", "bolt", "--due-in", "100s")
    assert cell.lathe.view()["notice"] == ""
    cell.lathe.api(PATH, {"action": "start", "id": first["id"]}, status=409)
    cell.lathe.press("start")
    shop.add("panic", "bolt", "--due-in", "70s")
    cell.lathe.await_view(lambda view: len(view["next"]) == 2)
    assert cell.lathe.press("done")["job"]["order"] == "rush"
    cell.lathe.run("panic")
    assert cell.lathe.await_job("calm")["attempt"] == 1
    assert (cell.doubts(), cell.work_events("calm")) == ([], [])


def test_a_job_that_failed_unstarted_leaves_the_old_setup(cell):
    cell.show("steel", "bolt")
    cell.lathe.run("steel")
    assert cell.show("unstarted", "bush")["setup_seconds"] == SETUP_SECONDS
    cell.lathe.press("fail")
    assert until(cell.doubts) == ["unstarted"]
    assert cell.show("started", "bush")["setup_seconds"] == SETUP_SECONDS
    cell.lathe.press("start")
    cell.lathe.press("fail")
    assert cell.show("last", "bush")["setup_seconds"] == 0


def test_a_picked_job_comes_first_and_stays(cell, shop):
    lathe = cell.lathe
    cell.show("A", "bolt", "--due-in", "100s")
    for order, due in [("C", "20d"), ("B", "200s")]:
        shop.add(order, "bolt", "--due-in", due)
    lathe.await_next("B", "C")
    for _ in range(2):
        lathe.pick("C", operation="turn")
    picked = lathe.await_job("C")
    lathe.await_next("A", "B")
    assert lathe.pick("C")["pick"] is None
    assert lathe.press("start")["job"] == picked
    assert "order C is running" in lathe.pick("B", status=409)["error"]
    lathe.press("done")
    lathe.await_job("A")
    lathe.press("down")
    assert "down" in lathe.pick("B", status=409)["error"]
    lathe.press("up")
    for order in "AB":
        lathe.run(order)
    assert shop.await_end(*"ABC") == ["completed"] * 3
    assert [len(cell.work_events(order)) for order in "ABC"] == [2, 2, 2]


def test_later_steps_follow_the_good_pieces(cell, shop):
    lathe = cell.lathe
    cell.show("A", "shaft", "--quantity", 10)
    assert "press Start" in lathe.press("done", status=409, made=7)["error"]
    lathe.press("start")
    for counts in ({"made": 11}, {"scrapped": 11}, {"made": 8, "scrapped": 3}):
        assert "more than this job's quantity" in lathe.press("done", 409, **counts)["error"]
    for counts in ({"made": 0}, {"scrapped": 10}):
        assert "press Job failed" in lathe.press("done", 409, **counts)["error"]
    for counts in ({"made": -1}, {"scrapped": "3"}, {"order": "A"}):
        lathe.press("done", 400, **counts)
    assert "report whole numbers" in lathe.press("done", 409, made=1.5)["error"]
    assert lathe.press("done", scrapped=3)["work"]["made"] == 7
    lathe.press("done", status=409, scrapped=4)

    job = cell.bench.await_job("A")
    assert (job["quantity"], job["seconds"]) == (7, 70)
    cell.bench.press("start")
    cell.bench.press("done", made=6)
    assert shop.await_end("A") == ["completed"]
    assert shop.orders()["A"]["yield"] == 6
    finished = [event for event in cell.work_events("A") if event["type"] == "operation_finished"]
    assert [(event["quantity"], event["scrapped"]) for event in finished] == [(7, 3), (6, 1)]


def test_a_fraction_is_amended_scrapped_and_kept_through_restarts(cell, shop):
    lathe = cell.lathe
    assert cell.show("A", "shaft", "--quantity", 0.5)["quantity"] == 0.5
    cell.api("/api/v1/orders/A/amend", {"quantity": 283.6})
    lathe.await_view(lambda view: view["job"]["quantity"] == 283.6)
    lathe.press("start")
    for process in ("controller/lathe", "machine/lathe", "coordinator"):
        cell.plant.start(process)
    lathe.await_view(lambda view: view["phase"] == "running")
    assert "which is 283.6" in lathe.press("done", 409, made=284)["error"]
    assert lathe.press("done", scrapped=3.3)["work"]["made"] == 280.3

    job = cell.bench.await_job("A")
    assert (job["quantity"], job["seconds"]) == (280.3, 2803)
    cell.await_event("A", "operation_finished")
    cell.plant.start("coordinator")
    order = shop.orders()["A"]
    assert (order["quantity"], order["yield"]) == (283.6, 280.3)
    cell.bench.press("start")
    cell.bench.press("done")
    assert shop.await_end("A") == ["completed"]
    finished = [event for event in cell.work_events("A") if event["type"] == "operation_finished"]
    assert [(e["quantity"], e["scrapped"]) for e in finished] == [(280.3, 3.3), (280.3, 0)]


@pytest.mark.parametrize(
    ("stop", "subject"),
    [("orders/A/pause", "orders/A"), ("machines/lathe/drain", "machines/lathe")],
)
def test_a_pause_or_a_drain_takes_a_shown_job_back_without_doubt(cell, shop, stop, subject):
    cell.show("A", "bolt")
    cell.api(f"/api/v1/{stop}", {})
    view = cell.lathe.await_view(lambda view: view["phase"] != "offered")
    assert view["notice"] == ""
    cell.lathe.press("start", status=409)
    cell.api(f"/api/v1/{subject}/resume", {})
    assert cell.lathe.await_job("A")["attempt"] == 1
    assert (cell.doubts(), cell.work_events("A")) == ([], [])

    cell.lathe.press("start")
    cell.api(f"/api/v1/{stop}", {})
    cell.lathe.press("done")
    cell.await_event("A", "operation_finished")
    assert cell.doubts() == []


def test_an_amendment_reaches_the_shown_job(cell):
    cell.show("A", "bolt", "--quantity", 2)
    cell.api("/api/v1/orders/A/amend", {"quantity": 5, "due": "2099-03-02T05:00Z"})
    job = cell.lathe.await_view(lambda view: view["job"]["quantity"] == 5)["job"]
    assert (job["product"], job["seconds"], job["due"]) == ("bolt", 300, "2099-03-02 14:00")


def test_times_users_and_scrap_survive_restarts(cell, shop):
    plant = cell.plant
    days, nights = cell.add_user("days", "operator"), cell.add_user("nights", "planner")
    shown = cell.show("A", "bolt", "--quantity", 4)
    for process in ("controller/lathe", "machine/lathe"):
        plant.start(process)
    assert days.await_job("A") == shown

    days.press("start")
    cell.await_event("A", "operation_started")
    worked = days.press("pause")["work"]["seconds"]
    assert nights.press("pause")["paused"]
    cell.await_event("A", "operation_paused")
    plant.start("controller/lathe")
    assert days.await_view(lambda view: view["paused"])["work"]["seconds"] == worked
    days.press("down")
    nights.press("resume")
    cell.await_event("A", "operation_resumed")

    # The station knows its users without the shop, and repeats the end that the agent has missed.
    for process in ("coordinator", "machine/lathe"):
        plant.kill(process)
    plant.start("controller/lathe")
    days.await_view(lambda view: not view["paused"])
    nights.press("done", scrapped=1)
    for process in ("controller/lathe", "machine/lathe", "coordinator"):
        plant.start(process)
    assert shop.await_end("A") == ["completed"]
    events = cell.work_events("A")
    assert [(event["type"], event["user"]) for event in events] == [
        ("operation_started", "days"),
        ("operation_paused", "days"),
        ("operation_resumed", "nights"),
        ("operation_finished", "nights"),
    ]
    assert (events[-1]["actual"], events[-1]["quantity"]) == (pytest.approx(worked), 3)


def test_a_driver_that_died_before_it_showed_a_job_gives_it_back(default_cell, shop):
    cell = default_cell
    cell.show("A", "bolt")
    cell.plant.kill("controller/lathe")
    path = shop.node_directory("controller/lathe") / "journal.db"
    with contextlib.closing(sqlite3.connect(path)) as journal, journal:
        assert journal.execute("DELETE FROM facts WHERE kind = 'station'").rowcount == 1
        # Format 1 has no totals that would show the change.
        journal.executescript("DROP TABLE totals; DROP INDEX facts_by_key; PRAGMA user_version = 1")
    cell.plant.start("controller/lathe")
    assert cell.lathe.await_job("A")["attempt"] == 1
    assert cell.doubts() == []


def test_a_driver_with_a_damaged_journal_starts_only_afresh(default_cell, shop, takt):
    cell = default_cell
    cell.show("A", "bolt")
    cell.plant.kill("controller/lathe")
    folder = shop.node_directory("controller/lathe")
    with contextlib.closing(sqlite3.connect(folder / "journal.db")) as journal, journal:
        assert journal.execute("UPDATE facts SET first = 1 WHERE kind = 'station'").rowcount == 1
    refusal = takt("agent", "controller/lathe", "--state", shop.state, status=2).stderr
    assert "the journal is damaged" in refusal and "--fresh" in refusal
    shop.start_agent("controller/lathe", "--fresh")
    until((folder / "journal.damaged-1/journal.db").exists)


def test_a_viewer_only_reads_and_a_removed_user_is_refused(default_cell):
    cell = default_cell
    viewer, operator = cell.add_user("guest", "viewer"), cell.add_user("shift", "operator")
    cell.show("A", "bolt")
    assert "operator" in viewer.press("start", status=403)["error"]
    cell.api("/api/v1/users/shift/remove", {})
    until(lambda: cell.name_at_lathe(operator.token) is None)
    operator.api(PATH, {"action": "down"}, status=401)
    assert (viewer.view()["phase"], viewer.view()["down"]) == ("offered", False)


def test_the_answers_fit_the_stations_own_openapi_file(default_cell, shop):
    lathe = default_cell.lathe
    description = lathe.api("/openapi.json")
    assert list(description["paths"]) == [PATH, "/api/v1/me"]
    views = [lathe.view()]
    default_cell.show("A", "bolt", "--due-in", "1h")
    shop.add("B", "bolt")
    lathe.await_next("B")
    views += [
        lathe.pick("nowhere"),
        lathe.press("start"),
        lathe.press("pause"),
        lathe.press("done"),
    ]
    schema = description["components"]["schemas"]["Board"]
    for view in views:
        jsonschema.validate(view, schema | {"components": description["components"]})
        assert list(view) == schema["required"]
