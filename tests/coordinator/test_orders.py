"""Orders from outside: `takt order`, `takt status`, and a client of one's own."""

import os
import signal
import subprocess
import sys

import pytest

from support.shops import TIMEOUT


def test_an_order_gets_a_forecast_and_the_same_id_is_one_order(shop):
    shop.open()
    answer = shop.add("A", "beam", "--due-in", "1m", "--quantity", "010")
    assert answer["due"] == pytest.approx(answer["arrival"] + 60)
    assert answer["quantity"] == 10 and not answer["repeated"]
    assert answer["forecast"] >= answer["arrival"] + 20.2 - 1e-6
    again = shop.add("A", "frame")
    assert again["repeated"] and again["product"] == "beam"
    assert list(shop.orders()) == ["first", "A"]


def test_a_promise_counts_accepted_work_and_a_forecast_follows_the_shop(shop):
    shop.open("--set", "policy={goal: on-time}")
    shop.add("A", "girder")
    shop.add("B", "girder")
    shop.until(lambda: len(shop.starts()) == 4)
    shop.add("C", "girder", "--due-in", "1900")
    shop.add("D", "girder", "--due-in", "2100")
    last = shop.add("E", "girder")
    promise = last["promise"]
    assert not promise["estimate"]
    assert promise["date"] - last["arrival"] == pytest.approx(3000, abs=TIMEOUT)
    shop.ask("order", "cancel", "C")
    shop.until(lambda: shop.orders()["E"]["forecast"] < promise["date"] - 900)
    assert shop.orders()["E"]["promise"] == promise


def test_the_forecast_of_a_pooled_order_allows_for_its_planned_release(shop):
    shop.open("--set", "policy.release={rule: bil, beta: 5, period: 0.1}")
    answer = shop.add("A", "beam", "--due", "1000")
    assert answer["status"] == "pool"
    assert answer["forecast"] == pytest.approx(1000 - 2 * 5 + 2.02, abs=0.1)


def test_an_acknowledged_order_is_on_the_disk(shop):
    agents = shop.open_unsupervised()
    shop.add("A")
    agents["coordinator"].kill()
    agents["coordinator"].wait()
    stored = [shop.schemas.Fact.FromString(row) for row in shop.rows("coordinator", "order_terms")]
    assert [fact.order_terms.order.id for fact in stored][-1] == "A"


def test_a_cancelled_order_finishes_its_running_operation_and_no_more(shop):
    agents = shop.open_unsupervised()
    agents["machine/torch"].kill()  # so that the order cannot finish first
    shop.add("A", "beam")
    shop.until(lambda: len(shop.starts()) == 3)
    shop.until(lambda: shop.agent("machine/torch")["state"] == "silent")
    shop.ask("order", "cancel", "A")
    assert shop.await_end("A") == ["cancelled"]
    assert shop.ask("order", "cancel", "first")["status"] == "completed"
    summary = shop.stop()
    assert (summary["completed"], summary["cancelled"], summary["operations"]) == (1, 1, 3)


def test_a_long_list_is_returned_in_full(shop, takt):
    many = "arrivals={every: 0, count: 230, mix: {girder: 1}}"
    shop.run("--set", "orders=null", "--set", many)
    shop.until(lambda: (shop.state / "shop.json").exists() and shop.ask("status")["open"] == 230)
    assert set(shop.orders()) == {str(i) for i in range(1, 231)}


def test_text_for_a_person(shop, takt):
    shop.open()
    environment = os.environ | {"TAKT_STATE": str(shop.state)}
    added = takt("order", "add", "=A 1", "girder", "--due", "2h", env=environment).stdout
    assert "Order '=A 1' is stored" in added and "due at second 7200.0" in added
    listed = takt("order", "list", "--open", env=environment).stdout
    assert "=A 1" in listed and "first" not in listed
    shop.until(lambda: shop.agent("machine/saw-1")["state"] == "busy")
    assert "1 open, 1 completed" in takt("status", env=environment).stdout


def test_bad_requests_are_refused_with_the_remedy(shop, takt):
    shop.open()
    for words, remedy in [
        (["order", "add", "A", "fram"], "did you mean 'frame'?"),
        (["order", "add", "A", "frame", "--quantity", "0"], "--quantity"),
        (["order", "add", "A", "frame", "--late-cost", "-1"], "a cost must be from 0"),
        (["order", "add", "A", "frame", "--late-cost", "nan"], "not a finite number"),
        (["order", "add", "A", "frame", "--due", "soon"], "--due"),
        (["order", "add", "A", "girder", "--quantity", "1000000000"], "10,000 years"),
        (["order", "add", "A\n", "frame"], "printable"),
        (["order", "add", "A\udcff", "frame"], "UTF-8"),
        (["order", "cancel", "B"], "there is no order 'B'"),
        (["order", "decide", "first", "retry"], "no such job"),
        (["order", "decide", "first", "rety"], "did you mean 'retry'?"),
        (["fence", "saw1"], "did you mean 'saw-1'?"),
    ]:
        assert remedy in takt(*words, "--state", shop.state, status=2, errors="replace").stderr
    assert list(shop.orders()) == ["first"]


def test_a_shop_that_is_not_there_is_named(shop, takt):
    assert "no shop.json" in takt("status", "--state", shop.directory, status=2).stderr
    shop.open()
    os.kill(shop.pid("coordinator"), signal.SIGSTOP)
    silence = takt("status", "--state", shop.state, "--timeout", "0.2", status=1).stderr
    assert "the coordinator does not answer" in silence


def test_the_python_client_sees_its_order_finish(shop, examples, compiled_schemas):
    shop.open()
    client = subprocess.run(
        [sys.executable, examples / "client.py", shop.state, "P-1", "frame"],
        env=os.environ | {"PYTHONPATH": str(compiled_schemas)},
        capture_output=True,
        text=True,
        timeout=90,
        check=True,
    )
    assert client.stdout.splitlines()[-1].startswith("P-1: completed")
    shop.assert_each_ran_once(["P-1"])


def test_a_list_is_added_once_with_promises_and_not_at_all_if_a_row_is_bad(shop, tmp_path):
    shop.open()
    orders = tmp_path / "orders.csv"
    orders.write_text("Week 10\nOrder No.;Item;Qty\n007;frame;2\nB;frame;none\n")
    assert (
        "orders.csv:4" in shop.takt("order", "add", orders, "--state", shop.state, status=2).stderr
    )
    assert list(shop.orders()) == ["first"]
    orders.write_text(orders.read_text().replace("none", "1"))
    for _ in range(2):
        added = shop.ask("order", "add", orders)["orders"]
        assert [(order["order"], order["quantity"]) for order in added] == [("007", 2), ("B", 1)]
    promise = added[0]["promise"]
    assert added[0]["arrival"] < promise["earliest"] < promise["date"] < promise["latest"]
    assert shop.await_end("007", "B") == ["completed"] * 2


@pytest.mark.parametrize(
    "setting", ["policy.goal=just-in-time", "policy.release={rule: bil, beta: 5, period: 0.1}"]
)
def test_a_quote_allows_for_the_release_rule_as_the_order_itself_does(shop, setting):
    shop.open("--set", setting)
    quote = shop.ask("order", "quote", "beam", "--due", "1000")
    added = shop.add("A", "beam", "--due", "1000")
    assert added["status"] == "pool"
    assert quote["forecast"] > 900
    assert quote["promise"]["date"] == pytest.approx(added["promise"]["date"], abs=2)


def test_an_order_that_would_take_thousands_of_years_is_refused(shop):
    shifts = "machines={saw-1: {shifts: Mon 00:00-00:10}, saw-2: {shifts: Mon 00:00-00:10}}"
    shop.open("--set", "start=2026-03-02", "--set", shifts)
    refusal = shop.refusal("order", "add", "A", "beam", "--quantity", "100000000")
    assert "thousands of years" in refusal
    assert [order["order"] for order in shop.ask("order", "list")["orders"]] == ["first"]
