"""The Modbus driver and `takt controller test`, against pymodbus and the shipped PLC block."""

import contextlib
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.cells import Cell
from support.shops import until

READ_HOLDING_REGISTERS = 3


@pytest.fixture
def cell(shop):
    with contextlib.closing(Cell(shop)) as made:
        yield made


def run_slowly(cell, order, seconds):
    """Runs an order whose job takes so long."""
    cell.add(order)
    cell.await_start(order)
    end = cell.status()["now"] + seconds
    until(lambda: cell.status()["now"] > end)
    cell.complete(order)


def test_the_shipped_block_resets_a_machine_that_rests_in_complete(cell):
    cell.open(cell.shipped_block())  # Its machine begins in Complete, and ends each job there.
    for order in "ABC":
        cell.add(order)
        cell.bench.finish(order)
    for order in "ABC":
        cell.complete(order)
    assert {start["seconds"] for start in cell.bench.starts()} == {90}


@pytest.mark.parametrize("state", ["17 (Complete)", "4 (Idle)"])
def test_a_start_that_is_echoed_but_does_not_run_falls_in_doubt(cell, state):
    if "Complete" in state:
        cell.bench.switch("rests_in_complete")
    cell.open(cell.modbus_device() | {"timeout": "500ms"})
    if "Idle" in state:  # Takt must first see that this device reports Execute when it works.
        run_slowly(cell, "first", 1)
    cell.bench.switch("ignores_start")
    cell.add("A")
    cell.await_doubt("A")
    assert "reset the machine" in cell.await_problem(state)
    cell.await_state("broken")

    cell.bench.switch("ignores_start", on=False)
    cell.bench.switch("fault")  # A person stops the machine, and resets it.
    cell.decide("A", "retry")
    until(lambda: (machine := cell.machine())["state"] == "broken" and not machine["problem"])
    cell.bench.switch("fault", on=False)
    cell.complete("A", attempt=2)


def test_a_device_that_starts_from_complete_keeps_working(cell):
    cell.bench.switch("rests_in_complete")
    cell.open(cell.modbus_device() | {"timeout": "500ms"})
    run_slowly(cell, "A", 2.5)  # It outlasts `start_timeout`, which is three timeouts.
    cell.run("B")


def test_a_device_that_reports_idle_while_it_works_keeps_working(cell):
    cell.bench.switch("always_idle")
    cell.open(cell.modbus_device() | {"timeout": "500ms"})
    for order in "AB":
        run_slowly(cell, order, 2.5)
    assert cell.machine()["problem"] is None


def test_a_write_that_meets_exception_06_is_sent_again(cell):
    cell.open(cell.modbus_device())
    for order, address in {"heartbeat": 100, "job": 102, "id": 101}.items():
        cell.bench.switch(f"busy_at_{address}")
        cell.run(order)
        assert not (cell.bench.folder / f"busy_at_{address}").exists()


def test_a_poll_of_more_than_half_the_timeout_works(cell):
    cell.open(cell.modbus_device() | {"poll": "500ms", "timeout": "800ms"})
    for order in "ABCDEFGH":
        cell.run(order)


def test_a_connect_that_gets_no_answer_is_named(cell):
    with socket.create_server(("127.0.0.1", 0), backlog=0) as server:
        host, port = server.getsockname()
        with socket.create_connection((host, port)):  # It fills the backlog.
            controller = {"type": "modbus", "host": host, "port": port}
            cause = f"the connection to {host}:{port} timed out, with no answer"
            assert cause in cell.errors_found(controller)["address"]
            cell.deploy(controller)
            cell.await_problem(cause)


def test_the_wrong_word_order_is_named_and_starts_nothing(cell):
    controller = cell.shipped_block("--low-word-first")
    assert "'word_order: low-first'" in cell.errors_found(controller)["word_order"]
    cell.controller_test(controller | {"word_order": "low-first"})

    cell.deploy(controller)
    cell.add("A")
    cell.await_problem("'word_order: low-first'")
    assert cell.bench.starts() == []


@pytest.mark.parametrize(("base", "advice"), [(99, "try 'base: 100'"), (101, "check 'base'")])
def test_a_base_that_is_off_by_one_is_named(cell, base, advice):
    assert advice in cell.errors_found(cell.modbus_device() | {"base": base})["registers"]


def test_the_wrong_unit_is_named(cell):
    assert "check 'unit'" in cell.errors_found(cell.modbus_device() | {"unit": 8})["unit"]


@pytest.mark.parametrize("device", [Cell.modbus_device, Cell.shipped_block])
def test_a_controller_test_only_reads_unless_it_is_asked_to_start(cell, device):
    controller = device(cell)
    link = cell.proxy(controller["port"])
    controller |= {"port": link.port}
    reading = cell.controller_test(controller)["reading"]
    assert [reading[key] for key in ("started", "done", "failed", "state")] == [0, 0, 0, 4]
    assert {request[7] for request in link.requests} == {READ_HOLDING_REGISTERS}
    assert cell.bench.starts() == []

    with ThreadPoolExecutor() as pool:
        test = pool.submit(cell.controller_test, controller, "--start")
        until(lambda: cell.bench.starts() or test.done())
        for order, attempt in cell.bench.attempts():
            cell.bench.finish(order, attempt)
        reading = test.result()["reading"]
    (start,) = cell.bench.starts()
    assert reading["done"] == start["id"]
