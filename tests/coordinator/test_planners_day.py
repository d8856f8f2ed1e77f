"""A planner's whole day on a deployed shop, by commands."""

import csv
import json
from datetime import UTC, datetime, timedelta

import pytest

from support.workshop import Workshop

SALES, OFFICE = ("--user", "sales"), ("--user", "office")


def changes_in(shop):
    """The events that a person caused, as (type, order or machine, user)."""
    events = [event for event in shop.history() if "user" in event]
    return [(e["type"], e.get("order") or e["machine"], e["user"]) for e in events]


def enter_the_orders(shop, works):
    """W is half-made, and goes straight to the torch. A and B take a saw each."""
    quote = shop.ask("order", "quote", "frame", "--quantity", 2, "--due-in", "8h")
    assert quote["promise"]["date"] - quote["now"] == pytest.approx(30, abs=2)
    assert quote["makes_late"] == [] and shop.orders() == {} and shop.history() == []

    shop.add("W", "frame", "--done", "cut", *SALES)
    works.await_start("W", "weld")
    added = shop.add("A", "frame", "--quantity", 2, "--due-in", "8h", *SALES)
    assert added["promise"]["date"] - added["now"] == pytest.approx(30, abs=2)
    assert shop.add("A", "frame", "--quantity", 2, "--due-in", "8h", *SALES)["repeated"]
    works.await_start("A", "cut")
    shop.add("B", "frame", "--quantity", 5, "--due-in", "8h", *SALES)
    works.await_start("B", "cut")


def amend_an_order_on_the_floor(shop, works):
    """C waits for a saw when its customer asks for more pieces, and sooner."""
    shop.add("C", "frame", "--due-in", "8h", *SALES)
    shop.until(lambda: shop.ask("order", "show", "C")["jobs"][0]["place"] == "waiting")
    change = ("order", "amend", "C", "--quantity", 4, "--due", 1, "--late-cost", 3, *OFFICE)
    amended = shop.ask(*change)
    assert (amended["quantity"], amended["due"], amended["late_cost"]) == (4, 1, 3)
    assert not amended["repeated"] and shop.ask(*change)["repeated"]
    assert [order["order"] for order in shop.ask("order", "list", "--at-risk")["orders"]] == ["C"]
    assert works.starts("C") == {}


def pause_through_a_crash(shop, works):
    """A's cut ends while it is paused. Its weld waits, although the torch does later work."""
    works.kill("stage/weld")
    assert shop.ask("order", "pause", "A", *OFFICE)["status"] == "paused"
    for name in ("coordinator", "stage/cut", "machine/torch", "machine/saw-1", "stage/weld"):
        works.start(name)
    assert shop.ask("order", "pause", "A", *OFFICE)["repeated"]
    works.await_delivery()
    works.finish("A", "cut")
    assert works.await_start("C", "cut")["seconds"] == 4 * 600
    works.finish("W", "weld")
    shop.add("S", "seam", *SALES)
    works.finish_all("W", "S")
    assert list(works.starts("A")) == ["cut"] and list(works.starts("W")) == ["weld"]

    shown = shop.ask("order", "show", "A")
    assert [(job["place"], job["operation"]) for job in shown["jobs"]] == [("waiting", "weld")]
    assert shop.ask("order", "resume", "A", *OFFICE)["status"] == "floor"
    works.await_start("A", "weld")


def take_machines_out_of_use(shop, works):
    """B's saw is drained in mid-job, so D waits for the other one. Returns the drained saw."""
    saw = works.starts("B")["cut"]["machine"]
    assert not shop.ask("machine", "drain", saw, *OFFICE)["repeated"]
    assert shop.ask("machine", "drain", saw, *OFFICE)["repeated"]
    entry = shop.agent(f"machine/{saw}")
    assert entry["drained"] and entry["confirmed"] and entry["state"] == "busy"
    shop.add("D", "frame", *SALES)
    works.finish("B", "cut")
    works.await_state(saw, "idle")
    works.finish("C", "cut")
    assert works.await_start("D", "cut")["machine"] != saw

    day = (datetime.now(UTC) + timedelta(days=3)).date()
    for _ in range(2):
        shop.ask("machine", "maintenance", "torch", "--from", day, "--to", day, *OFFICE)
    (window,) = shop.agent("machine/torch")["maintenance"]
    assert window["to"] - window["from"] == pytest.approx(24 * 60)
    shop.ask("machine", "resume", saw, *OFFICE)
    shop.add("E", "frame", *SALES)
    assert works.await_start("E", "cut")["machine"] == saw
    return saw


def try_impossible_changes(shop):
    def terms():
        return [(o["order"], o["quantity"], o["due"], o["status"]) for o in shop.orders().values()]

    before = terms(), changes_in(shop)
    for words, reason in [
        (["order", "amend", "B", "--quantity", 4, "--due-in", "1h"], "5 "),
        (["order", "amend", "W", "--quantity", 2], "completed"),
        (["order", "pause", "W"], "completed"),
        (["order", "resume", "Z"], "there is no order 'Z'"),
        (["order", "add", "F", "frame", "--done", "cutt"], "no operation 'cutt'"),
        (["machine", "drain", "saw1"], "did you mean 'saw-1'?"),
        (["machine", "maintenance", "torch", "--from", "2d", "--to", "1d"], "after the start"),
    ]:
        assert reason in shop.refusal(*words)
    assert (terms(), changes_in(shop)) == before


def check_the_snapshot(shop):
    """A what-if starts from the open orders, and does only what is left of them."""
    file, out = shop.directory / "now.yaml", shop.directory / "what-if"
    file.write_text(shop.tell("snapshot").stdout)
    assert shop.takt.summary("sim", file, "--out", out)["completed"] == 5
    with (out / "schedule.csv").open() as rows:
        left = {(row["order"], row["operation"]) for row in csv.DictReader(rows)}
    assert left == {(order, "weld") for order in "ABCDE"} | {("D", "cut"), ("E", "cut")}


def check_the_records(shop, works):
    orders = list(shop.orders())
    made = sorted((o, name, s["machine"]) for o in orders for name, s in works.starts(o).items())
    events = shop.history()
    assert [event["number"] for event in events] == list(range(1, len(events) + 1))
    for kind in ("operation_started", "operation_finished"):
        found = [(e["order"], e["operation"], e["machine"]) for e in events if e["type"] == kind]
        assert sorted(found) == made
    assert sorted(e["order"] for e in events if e["type"] == "order_completed") == sorted(orders)
    assert shop.history("--since", 10) == events[10:]

    out = shop.directory / "report"
    shop.tell("report", "--out", out)
    summary = json.loads((out / "summary.json").read_text())
    assert (summary["completed"], summary["operations"]) == (len(orders), len(made))
    with (out / "schedule.csv").open() as rows:
        listed = [(row["order"], row["operation"], row["machine"]) for row in csv.DictReader(rows)]
    assert sorted(listed) == made
    assert (out / "orders.csv").exists() and "<html" in (out / "report.html").read_text()


def test_a_planner_runs_the_shop_for_a_day(shop):
    works = Workshop(shop)
    works.open()
    enter_the_orders(shop, works)
    amend_an_order_on_the_floor(shop, works)
    pause_through_a_crash(shop, works)
    saw = take_machines_out_of_use(shop, works)
    try_impossible_changes(shop)
    check_the_snapshot(shop)
    works.finish_all(*"ABCDE")
    check_the_records(shop, works)

    assert changes_in(shop) == [
        *(("order_accepted", order, "sales") for order in "WABC"),
        ("order_amended", "C", "office"),
        ("order_paused", "A", "office"),
        ("order_accepted", "S", "sales"),
        ("order_resumed", "A", "office"),
        ("machine_drained", saw, "office"),
        ("order_accepted", "D", "sales"),
        ("maintenance_planned", "torch", "office"),
        ("machine_resumed", saw, "office"),
        ("order_accepted", "E", "sales"),
    ]
    assert shop.ask("status")["doubts"] == []
