"""The commands of a planner: their options, their text for a person, and their refusals."""

import json
import os
import pwd
import signal
import subprocess
from datetime import UTC, datetime, timedelta

import pytest

from support.paths import ROOT
from support.workshop import Workshop


def write_list(shop, *lines):
    path = shop.directory / "orders.csv"
    path.write_text("\n".join([*lines, ""]))
    return path


def test_a_quote_names_the_orders_that_it_would_make_late(shop):
    shop.open("--set", "policy={routing: first-idle, dispatch: edd}")
    for order in "AB":
        shop.add(order, "girder")
    shop.until(lambda: len(shop.starts()) == 4)
    for order in "CD":
        shop.add(order, "girder", "--due-in", 2500)
    rush = ("order", "quote", "girder", "--due-in", 1500)
    quote = shop.ask(*rush)
    (late,) = quote["makes_late"]
    assert late["order"] in "CD" and late["before"] < late["due"] < late["after"]
    assert quote["order"] is None and quote["at_risk"]
    text = shop.tell(*rush).stdout
    assert "1 x girder" in text and "It would make these orders late" in text
    assert "no other order late" in shop.tell("order", "quote", "frame").stdout
    assert list(shop.orders()) == ["first", *"ABCD"]


def test_a_change_says_what_it_did(shop):
    shop.open()
    shop.add("A", "girder", "--due", 500, "--early-cost", 2)
    shop.until(lambda: shop.agent("machine/saw-1")["order"] == "A")
    assert "Orders at risk: 1" in shop.tell("status").stdout
    for words, text in [
        (["order", "list", "--at-risk"], "At risk by"),
        (["order", "amend", "A", "--due", "2h"], "Order 'A' is amended"),
        (["order", "amend", "A", "--due", "2h"], "Order 'A' already has these terms"),
        (["order", "list", "--at-risk"], "There are no such orders"),
        (["order", "pause", "A"], "Order 'A' is paused"),
        (["order", "resume", "A"], "Order 'A' is resumed"),
        (["order", "resume", "A"], "Order 'A' is not paused"),
        (["order", "show", "A"], "(product) running cut cut saw-1 1"),
        (["order", "show", "first"], "weld torch finished"),
        (["order", "cancel", "first"], "Order 'first' was completed"),
        (["machine", "drain", "saw-1"], "It will first finish its job of order 'A'"),
        (["status"], "machine/saw-1: drained since second"),
        (["machine", "resume", "saw-1"], "Machine 'saw-1' is in use"),
        (["machine", "resume", "saw-1"], "Nothing has changed"),
        (["history", "--order", "A"], "order accepted A, 1 x girder, due at second 500.0"),
        (["history", "--from", "1d"], "There are no such events"),
    ]:
        assert text in " ".join(shop.tell(*words).stdout.split())
    amended = shop.ask("order", "amend", "A", "--due-in", "1h")
    assert amended["due"] == pytest.approx(amended["now"] + 3600, abs=90)
    amended = shop.ask("order", "amend", "A", "--no-due")
    assert (amended["due"], amended["early_cost"]) == (None, 2)


def test_bad_options_are_refused_with_the_remedy(shop):
    shop.open()
    orders = write_list(shop, "id,product", "A,frame")
    for words, remedy in [
        (["order", "amend", "first"], "nothing to change"),
        (["order", "amend", "first", "--due", "1", "--no-due"], "excludes"),
        (["order", "add", "A", "frame", "--update"], "takt order amend"),
        (["order", "add", orders, "--done", "cut"], "a column 'done'"),
        (["order", "add", "A", "frame", "--user", "a\tb"], "--user"),
        (["order", "quote", "fram"], "did you mean 'frame'?"),
        (["order", "show", "A"], "there is no order 'A'"),
        (["machine", "maintenance", "torch", "--from", "1h"], "--to is required"),
        (["history", "--since", "x"], "a whole number"),
    ]:
        assert remedy in shop.refusal(*words)
    assert list(shop.orders()) == ["first"]


def test_a_search_finds_ids_and_products(shop):
    shop.open()
    shop.ask("order", "add", write_list(shop, "id,product", "SO-1%,girder", "so-2,girder"))
    for text, found in [("So-", ["SO-1%", "so-2"]), ("%", ["SO-1%"]), ("FRA", ["first"])]:
        listed = shop.ask("order", "list", "--search", text)["orders"]
        assert [order["order"] for order in listed] == found


def test_a_list_enters_work_in_progress(shop):
    shop.open()
    shop.ask("order", "add", write_list(shop, "id,product,done", "A,frame,cut", "B,frame,"))
    shop.await_end("A", "B")
    made = sorted(start[:2] for start in shop.starts() if start[0] != "first")
    assert made == [("A", "weld"), ("B", "cut"), ("B", "weld")]


def test_an_update_changes_only_what_the_list_gives(shop):
    shop.open()
    for order in "AB":
        shop.add(order, "girder", "--due", 5000, "--late-cost", 7)
    rows = ["first,frame,1,", "A,girder,2,", "B,girder,1,5000", "C,girder,3,9000"]
    orders = write_list(shop, "id,product,quantity,due", *rows)
    assert "1 orders are added, 1 are amended, and 2 are unchanged" in (
        shop.tell("order", "add", orders, "--update").stderr
    )
    again = shop.ask("order", "add", orders, "--update")
    assert (again["added"], again["amended"]) == (0, 0)
    terms = [(o["quantity"], o["due"], o["late_cost"]) for o in again["orders"]]
    assert terms == [(1, None, 1), (2, 5000, 7), (1, 5000, 7), (3, 9000, 1)]

    orders = write_list(shop, "id,product,quantity", "A,girder,4", "first,frame,2")
    assert shop.ask("order", "add", orders)["orders"][0]["quantity"] == 2
    assert "orders.csv:3" in shop.refusal("order", "add", orders, "--update")
    assert [shop.orders()[order]["quantity"] for order in ("A", "first")] == [4, 1]


def test_a_long_list_stops_at_a_refused_row_and_its_history_is_read_in_full(shop):
    shop.open()
    rows = [f"o{i},girder" for i in range(1100)]
    orders = write_list(shop, "id,product", *rows[:700], "bad,girdr", *rows[700:])
    refusal = shop.refusal("order", "add", orders)
    assert "orders.csv:702" in refusal and "The 700 orders above it are placed" in refusal
    assert shop.ask("status")["open"] == 700
    done = shop.tell("order", "add", write_list(shop, "id,product", *rows))
    assert "400 orders are added, and 700 were there before" in done.stderr

    history = shop.ask("history")
    assert [event["number"] for event in history["events"]] == list(range(1, history["last"] + 1))
    assert sum(event["type"] == "order_accepted" for event in history["events"]) == 1101
    assert len(shop.orders()) == 1101


def test_the_history_names_the_option_the_variable_or_the_login(shop, takt):
    shop.open()
    plain = {key: value for key, value in os.environ.items() if not key.endswith("_USER")}
    named = plain | {"TAKT_USER": "erp"}
    for order, options, env in [
        ("A", ["--user", "sales"], named),
        ("B", [], named),
        ("C", [], plain),
    ]:
        takt("order", "add", order, "girder", *options, "--state", shop.state, env=env)
    users = [shop.history("--order", order)[0]["user"] for order in "ABC"]
    assert users == ["sales", "erp", pwd.getpwuid(os.geteuid()).pw_name]


def test_a_follower_misses_nothing_while_the_coordinator_is_down(shop):
    agents = shop.open_unsupervised()
    options = ["--since", 2, "--state", shop.state, "--json", "--timeout", 1]
    follower = shop.spawn("history", "--follow", *options)
    followed = [json.loads(follower.stdout.readline())]
    shop.add("A", "beam")
    agents["coordinator"].kill()
    shop.until(lambda: "the history will go on" in shop.log.read_text())
    shop.start_agent("coordinator")
    shop.await_end("A")
    expected = shop.history("--since", 2)
    followed += [json.loads(follower.stdout.readline()) for _ in expected[1:]]
    assert followed == expected


def test_a_reader_is_warned_of_a_gap_in_the_history(shop):
    options = ["--speed", 3600, "--stay", "--set", "retention=1h"]
    shop.spawn("run", shop.file, "--state", shop.state, *options)
    shop.until((shop.state / "shop.json").exists)
    shop.until(lambda: "order_completed" in [event["type"] for event in shop.history()])
    assert "not from this shop" in shop.tell("history", "--since", 1000).stderr
    end = shop.history()[-1]["time"]
    shop.until(lambda: shop.ask("status")["now"] > end + 3600)
    shop.ask("machine", "drain", "torch")
    os.kill(shop.pid("coordinator"), signal.SIGKILL)  # It removes old events when it starts.
    shop.until(lambda: shop.ask("history")["first"] > 2)
    assert "have expired" in shop.tell("history", "--since", 1).stderr
    assert "have expired" in shop.api()("/api/v1/history?since=1")["notes"][0]
    assert shop.tell("history").stderr == ""


def test_a_drain_says_when_the_machine_has_not_confirmed_it(shop):
    shop.open_unsupervised()
    pid = shop.pid("machine/saw-1")
    os.kill(pid, signal.SIGSTOP)
    assert "has not confirmed" in shop.tell("machine", "drain", "saw-1").stderr
    assert not shop.agent("machine/saw-1")["confirmed"]
    os.kill(pid, signal.SIGCONT)
    shop.until(lambda: shop.agent("machine/saw-1")["confirmed"])
    assert shop.tell("machine", "drain", "saw-2").stderr == ""


def test_a_maintenance_holds_work_until_it_is_cancelled(shop):
    shop.open()
    window = ("machine", "maintenance", "torch", "--from", 0, "--to", "1d")
    assert "in maintenance until second 86400.0" in shop.tell(*window).stdout
    assert shop.add("A")["forecast"] > 86400
    shop.until(lambda: shop.ask("order", "show", "A")["jobs"][0]["operation"] == "weld")
    assert 'takt_machine_out_of_use{machine="torch"} 1' in shop.api()("/metrics")
    shop.ask(*window, "--cancel")
    assert shop.await_end("A") == ["completed"]
    kinds = [event["type"] for event in shop.history() if event.get("machine") == "torch"]
    assert kinds[-3:] == ["maintenance_cancelled", "operation_started", "operation_finished"]


def test_a_date_that_is_written_as_a_number_is_never_taken_for_minutes(shop):
    Workshop(shop).open()
    api, later = shop.api(), datetime.now(UTC) + timedelta(days=5)
    compact, unix = later.strftime("%Y%m%d"), int(later.timestamp())
    due = shop.add("A", "frame", "--due", later.date())["due"]
    assert shop.add("B", "frame", "--due", compact)["due"] == due
    for i, written in enumerate([compact, int(compact)]):
        order = {"order": f"C{i}", "product": "frame", "due": written}
        assert api("/api/v1/orders", order)["due"] == due
    listed = write_list(shop, "id,product,due", f"D,frame,{compact}", "E,frame,480")
    assert [order["due"] for order in shop.ask("order", "add", listed)["orders"]] == [due, 480]
    shop.ask("machine", "maintenance", "torch", "--from", compact, "--to", compact)
    (window,) = shop.agent("machine/torch")["maintenance"]
    assert window == pytest.approx({"from": due - 1440, "to": due})

    listed = write_list(shop, "id,product,due", f"G,frame,{unix}")
    assert f"{unix} as {later.date()}" in shop.tell("order", "add", listed).stderr
    assert "20261340" in shop.refusal(
        "order", "add", write_list(shop, "id,product,due", "F,frame,20261340")
    )

    for number in (unix, unix * 1000, 20261340, 30122026):
        for words in [
            ["order", "add", "F", "frame", "--due", number],
            ["order", "quote", "frame", "--due-in", number],
            ["order", "amend", "A", "--due", number],
            ["machine", "maintenance", "torch", "--from", 0, "--to", number],
            ["history", "--from", number],
            ["report", "--to", number],
        ]:
            assert "looks like" in shop.refusal(*words)
        for path, body in [
            ("orders", {"order": "F", "product": "frame", "due": number}),
            ("orders/A/amend", {"due_in": number}),
            ("machines/torch/maintenance", {"from": 0, "to": number}),
            *((f"{route}?to={number}", None) for route in ("history", "timeline", "report")),
        ]:
            assert "looks like" in api(f"/api/v1/{path}", body, status=400)["error"]
    for written, minutes in [
        (480, 480),
        (1_000_000.5, 1_000_000.5),
        (f"{compact}min", int(compact)),
    ]:
        assert api("/api/v1/orders/A/amend", {"due": written})["due"] == minutes


def test_eight_digits_that_could_be_seconds_or_a_date_are_refused(shop):
    shop.open("--set", "start=2026-06-01")
    assert "2026-12-30" in shop.refusal("order", "add", "A", "frame", "--due", "20261230")
    assert shop.add("A", "frame", "--due", "20261230s")["due"] == 20261230
    assert shop.add("B", "frame", "--due", "20270000")["due"] == 20270000


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("machine d", "drain"),
        ("order amend A --no", "--no-due"),
        ("history --fo", "--follow"),
        ("sim shop.yaml --trace-format p", "perfetto"),
    ],
)
def test_bash_completes_the_commands(takt, typed, offered):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _takt; echo "${COMPREPLY[*]}"'
    command = ["bash", "-c", script, ROOT / "deploy/takt.bash", takt.path, *typed.split()]
    assert subprocess.check_output(command, text=True).split() == [offered]
