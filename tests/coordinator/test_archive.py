"""The coordinator's archive, in a shop on the wall clock."""

import contextlib
import sqlite3


def journal_of(shop):
    return contextlib.closing(sqlite3.connect(shop.node_directory("coordinator") / "journal.db"))


def kill(process):
    process.kill()
    process.wait()


def await_event(shop, order, kind):
    shop.until(lambda: any(e["type"] == kind for e in shop.history("--order", order)))


def test_a_restart_reads_no_past_order_and_no_past_event(shop):
    agents = shop.open_unsupervised()
    await_event(shop, "first", "order_completed")
    last = shop.history()[-1]["number"]
    kill(agents["coordinator"])
    assert shop.rows("coordinator", "order_terms") == []
    with journal_of(shop) as journal, journal:
        # Each answer about the history reads the first event, to say where the history begins.
        spoil = "UPDATE events SET body = x'ff' WHERE number > 1"
        assert journal.execute(spoil).rowcount == last - 1
        assert journal.execute("UPDATE past_orders SET body = x'ff'").rowcount == 1

    shop.start_agent("coordinator")
    assert shop.add("A")["status"] in {"floor", "completed"}
    await_event(shop, "A", "order_completed")
    assert shop.ask("status")["completed"] == 2
    assert shop.history("--since", last)[0]["number"] == last + 1
    assert "damaged" not in shop.log.read_text()
    shop.spawn("history", "--state", shop.state)
    shop.until(lambda: "the journal is damaged" in shop.log.read_text())


def test_an_archived_order_keeps_its_id_after_a_restart(shop):
    agents = shop.open_unsupervised()
    await_event(shop, "first", "order_completed")
    before = shop.orders()["first"]
    kill(agents["coordinator"])
    shop.start_agent("coordinator")
    assert shop.add("first", "beam")["repeated"]
    assert shop.orders() == {"first": before}
    assert [o["order"] for o in shop.ask("order", "list", "--search", "FRA")["orders"]] == ["first"]
    assert shop.ask("order", "list", "--search", "%")["orders"] == []


def test_work_that_ends_while_the_coordinator_is_down_is_in_the_history_before_its_order(shop):
    agents = shop.open_unsupervised()
    shop.add("A", "beam")
    await_event(shop, "A", "operation_started")
    kill(agents["coordinator"])
    shop.until(lambda: any(start[:2] == ("A", "weld") for start in shop.starts()))
    shop.start_agent("coordinator")
    await_event(shop, "A", "order_completed")
    events = shop.history("--order", "A")
    assert events[-1]["type"] == "order_completed"
    finished = {e["operation"]: e for e in events if e["type"] == "operation_finished"}
    assert finished.keys() == {"cut", "weld"}
    assert finished["cut"]["time"] <= finished["weld"]["started"] <= events[-1]["time"]
