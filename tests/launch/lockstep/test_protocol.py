"""The wire, as a program in another language sees it."""

import contextlib
import csv
import json
import signal

import pytest
import zmq
from python_simulator import Simulator

TIMEOUT = 120
SECOND = 1_000_000
LARGEST_FRAME = 64 << 20
WRONG_VERSION = b"\x08\x02"

RULES = {
    "release": {"name": "immediate"},
    "routing": {"name": "brs"},
    "dispatch": {"name": "edd"},
    "unit": "UNIT_SECOND",
    "seed": 1,
}
STAGES = {"turn": ["lathe-1", "lathe-2"], "mill": ["mill-1"]}
ROUTE = {"turn": {"lathe-1": 12, "lathe-2": 17}, "mill": {"mill-1": 10}}
ORDERS = [("A", 0, 90), ("B", 1, 20), ("C", 2, 70), ("D", 3, 30), ("E", 5, 45)]


@pytest.fixture
def simulator(takt, schemas, zeromq):
    with contextlib.closing(Simulator(takt.path, schemas, zeromq)) as made:
        yield made


def add_agents(simulator):
    machines = [machine for own in STAGES.values() for machine in own]
    simulator.add_agent("coordinator", rules=RULES, coordinator={"machines": machines})
    for stage, own in STAGES.items():
        profiles = [{"name": machine} for machine in own]
        simulator.add_agent(
            f"stage/{stage}", rules=RULES, stage={"name": stage, "machines": profiles}
        )
    for stage, own in STAGES.items():
        for machine in own:
            settings = {"profile": {"name": machine}, "stages": [stage], "stage_size": len(own)}
            simulator.add_agent(f"machine/{machine}", rules=RULES, machine=settings)


def place_orders(simulator, schemas):
    product = schemas.Product(name="shaft", parts=[{}])
    for stage, times in ROUTE.items():
        able = [{"machine": machine, "time": time * SECOND} for machine, time in times.items()]
        product.parts[0].route.steps.add(operation={"name": stage, "stage": stage, "times": able})
    terms = {"product": product.SerializeToString(), "quantity": 1, "early_cost": 1, "late_cost": 1}
    for name, arrival, due in ORDERS:
        order = terms | {"id": name, "arrival": arrival * SECOND, "due": due * SECOND}
        simulator.later(order["arrival"], "desk", "coordinator", place_order=order)


def schedule_by_sim(takt, directory):
    shop = {
        "time_unit": "second",
        "stages": STAGES,
        "products": {"shaft": {"route": [{"stage": s, "time": t} for s, t in ROUTE.items()]}},
        "orders": [{"id": n, "product": "shaft", "arrival": a, "due": d} for n, a, d in ORDERS],
        "policy": {"routing": "brs", "dispatch": "edd"},
    }
    (directory / "shop.json").write_text(json.dumps(shop))
    takt("sim", directory / "shop.json", "--out", directory)
    rows = csv.DictReader((directory / "schedule.csv").read_text("utf-8-sig").splitlines())
    return sorted((float(row["start"]), row["machine"], row["order"]) for row in rows)


def test_a_simulator_in_python_gets_the_schedule_of_sim(simulator, schemas, takt, tmp_path):
    add_agents(simulator)
    place_orders(simulator, schemas)
    simulator.run()

    assert sorted(simulator.closed) == list(range(len(ORDERS)))
    starts = [(at / SECOND, name, ORDERS[start.order][0]) for at, name, start in simulator.starts]
    assert sorted(starts) == schedule_by_sim(takt, tmp_path)

    simulator.socket.close(linger=0)
    assert {process.wait(TIMEOUT) for process in simulator.processes.values()} == {0}


def error_at_exit(simulator, address):
    process = simulator.processes[address]
    assert process.wait(TIMEOUT) == 1
    return process.stderr.read()


@pytest.mark.parametrize(
    ("parts", "reason"),
    [
        ([b"\xff\xff"], "not a valid takt.v1.Frame"),
        ([WRONG_VERSION], "speaks version 2"),
        ([b"\x08\x01"], "settings was expected"),
        ([b"one", b"two"], "several parts"),
    ],
)
def test_an_agent_refuses_a_bad_frame(simulator, parts, reason):
    simulator.start("coordinator")
    simulator.send_parts("coordinator", parts)
    assert reason in error_at_exit(simulator, "coordinator")


def test_an_agent_disconnects_on_an_oversized_frame(simulator):
    simulator.start("coordinator")
    simulator.send_parts("coordinator", [bytes(LARGEST_FRAME + 1)])
    assert "connection ended" in error_at_exit(simulator, "coordinator")


def test_an_agent_refuses_the_settings_of_another_agent(simulator):
    simulator.add_agent("stage/turn", rules=RULES, coordinator={})
    assert "are for another agent" in error_at_exit(simulator, "stage/turn")


@pytest.mark.parametrize(
    ("name", "endpoint", "status", "reason"),
    [
        ("foreman", "ipc://nobody", 2, "not an address"),
        ("desk", "ipc://nobody", 2, "not an agent"),
        ("coordinator", "nowhere", 2, "cannot connect"),
        ("coordinator", "ipc://nobody", 1, "no simulator is listening"),
    ],
)
def test_an_agent_that_cannot_join_reports_why(takt, tmp_path, name, endpoint, status, reason):
    done = takt("agent", name, "--simulator", endpoint, status=status, cwd=tmp_path)
    assert reason in done.stderr


@pytest.fixture
def joined(start_run, zeromq):
    """A run, and a socket of our own that is connected to it."""
    run = start_run()
    run.await_agents()
    socket = zeromq.socket(zmq.DEALER)
    socket.connect(run.endpoint)
    return run, socket


@pytest.mark.parametrize(
    ("parts", "reason"), [([WRONG_VERSION], "speaks version 2"), ([b"1", b"2"], "several parts")]
)
def test_a_bad_frame_ends_a_run(joined, parts, reason):
    run, socket = joined
    socket.send_multipart(parts)
    assert run.end() == 1
    assert reason in run.errors
    assert run.files() == []


def test_a_second_copy_of_an_agent_ends_a_run(joined, schemas):
    run, socket = joined
    socket.send(schemas.Frame(version=1, hello={"address": "coordinator"}).SerializeToString())
    assert run.end() == 1
    assert "which is not expected" in run.errors


def test_a_run_disconnects_the_sender_of_an_oversized_frame_and_continues(joined):
    run, socket = joined
    monitor = socket.get_monitor_socket(zmq.EVENT_DISCONNECTED)
    socket.send(bytes(LARGEST_FRAME + 1))
    monitor.recv_multipart()
    socket.disable_monitor()
    run.await_message("orders closed")
    run.launcher.terminate()
    assert run.end() == -signal.SIGTERM
