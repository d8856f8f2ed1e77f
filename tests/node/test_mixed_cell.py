"""One machine of each kind of controller, against software that we did not write."""

import signal
import sys
from pathlib import Path

import pytest

from support.brokers import broker_command, make_secrets, secure_settings
from support.cells import VENV_PYTHON
from support.devices import PASSWORD
from support.plants import DEVICES, Bench, Plant, free_port, own_address
from support.sites import Api

STAGES = {"saw": "cut", "lathe": "turn", "mill": "face", "bench": "inspect"}


def scenario(folder, ports, address):
    certificate = str(folder / "certificate.pem")
    user = {"username": "plant", "password_file": str(folder / "password")}
    user |= {"certificate_file": certificate, "key_file": str(folder / "key.pem")}
    modbus = {"host": "localhost", "unit": 7, "base": 100, "word_order": "low-first"}
    opcua = {
        "url": f"opc.tcp://127.0.0.1:{ports['mill']}",
        "python": str(VENV_PYTHON),
        "prefix": "ns=2;s=Mill.",
        "node_state": "ns=2;s=PackML.State",
        "server_certificate_file": certificate,
    }
    mqtt = {"host": "localhost", "port": ports["lathe"], "ca_file": certificate}
    controllers = {
        "saw": {"type": "modbus", "port": ports["saw"], **modbus},
        "lathe": {"type": "mqtt", **mqtt, **user},
        "mill": {"type": "opcua", **opcua, **user},
        "bench": {"type": "manual", "listen": f"{address}:8100"},
    }
    route = [{"stage": stage, "time": 90, "family": "Stähle"} for stage in STAGES.values()]
    return {
        "time_unit": "second",
        "stages": {stage: [machine] for machine, stage in STAGES.items()},
        "products": {"shaft": {"route": route}},
        "orders": [{"id": "unused", "product": "shaft"}],
        "machines": {machine: {"controller": each} for machine, each in controllers.items()},
        "hosts": {
            "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
        },
    }


@pytest.fixture
def cell(shop):
    folder = shop.directory
    make_secrets(folder)
    plant = Plant(shop)
    plant.benches = {machine: Bench(folder / machine) for machine in ("saw", "lathe", "mill")}
    ports = {machine: free_port() for machine in plant.benches}
    plant.start("broker", broker_command(folder, ports["lathe"], secure_settings(folder)))
    for machine, kind in {"saw": "modbus", "lathe": "mqtt", "mill": "opcua"}.items():
        python = VENV_PYTHON if kind == "opcua" else sys.executable
        plant.start(machine, [python, DEVICES, kind, folder / machine, ports[machine]])
    plant.deploy(scenario(folder, ports, own_address()))
    plant.install("cell")
    for machine in STAGES:
        plant.await_state(machine, "idle")
    return plant


def kill_takts_side(cell, machine):
    for process in (f"controller/{machine}", f"machine/{machine}", f"stage/{STAGES[machine]}"):
        cell.start(process)
    cell.start("coordinator")
    cell.await_state(machine, "busy")


def test_every_operation_runs_once_whoever_is_killed(cell, shop, tab):
    # Takt's side dies during order A, and nobody need decide anything.
    shop.add("A", "shaft")
    for machine, bench in cell.benches.items():
        bench.await_start("A")
        kill_takts_side(cell, machine)
        if machine == "lathe":
            cell.start("broker")
        cell.kill(f"machine/{machine}")  # so it misses the end of the operation
        bench.finish("A")
        cell.start(f"machine/{machine}")

    tab.open(cell.pages["controller/bench"]["listen"], 1024, 768)
    tab.await_text("#job", "Order A inspect")
    tab.press("Start")
    tab.give_token(cell.token("controller/bench"))
    tab.await_text("#phase", "Running")
    kill_takts_side(cell, "bench")
    tab.press("Done")
    assert shop.await_end("A") == ["completed"]

    # Each controller dies during order B and forgets it, so a person is asked.
    shop.add("B", "shaft")
    for machine, bench in cell.benches.items():
        bench.await_start("B")
        cell.start(machine)
        assert cell.await_doubt()["machine"] == machine
        shop.ask("order", "decide", "B", "done")
    tab.await_text("#job", "Order B inspect")
    tab.press("Start")
    tab.press("Done")
    assert shop.await_end("B") == ["completed"]

    for machine, bench in cell.benches.items():
        assert bench.attempts() == [("A", 1), ("B", 1)]
        assert {(s["operation"], s["seconds"]) for s in bench.starts()} == {(STAGES[machine], 90)}
    assert cell.benches["saw"].starts()[0]["family"] == "Stähle"
    station = Api(cell.pages["controller/bench"]["listen"], "")("/api/v1/station")
    assert station["job"]["id"] == 2  # its commands count from 1
    assert {"online", "offline"} == set((shop.directory / "lathe/presence").read_text().split())

    secrets = [PASSWORD, *(p.read_text().strip() for p in cell.out.glob("*/state/*/secret.key"))]
    lines = [Path(f"/proc/{p.pid}/cmdline").read_text() for p in cell.running.values()]
    public = shop.log.read_text() + "".join(lines)
    assert not any(secret in public for secret in [*secrets, cell.token("coordinator")])


def test_faults_are_breakdowns_and_a_failed_step_stops_the_job(cell, shop, tab):
    for machine, bench in cell.benches.items():
        (bench.folder / "fault").touch()
        cell.await_state(machine, "broken")
    shop.add("A", "shaft")
    for machine, bench in cell.benches.items():
        shop.until(lambda machine=machine: shop.agent(f"stage/{STAGES[machine]}")["jobs"] == 1)
        assert bench.attempts() == []
        (bench.folder / "fault").unlink()
        bench.finish("A", 1, "failed")
        assert cell.await_doubt()["operation"] == STAGES[machine]
        shop.ask("order", "decide", "A", "retry")
        bench.finish("A", 2)
        bench.await_start("A", 2)
        assert bench.attempts() == [("A", 1), ("A", 2)]

    tab.open(cell.pages["controller/bench"]["listen"], 768, 1024)
    tab.await_text("#job", "Order A inspect")
    assert tab.fits()
    tab.press("Machine down")
    tab.give_token(cell.token("controller/bench"))
    cell.await_state("bench", "broken")
    tab.press("Machine up again")
    tab.press("Job failed")
    tab.agree("Job failed")
    assert cell.await_doubt()["machine"] == "bench"
    shop.ask("order", "decide", "A", "scrap")
    assert shop.await_end("A") == ["scrapped"]

    # A controller that hangs delays neither its agent nor its driver.
    for machine in cell.benches:
        cell.running[machine].send_signal(signal.SIGSTOP)
    for machine in cell.benches:
        cell.await_state(machine, "no_controller")
        cell.running[machine].send_signal(signal.SIGCONT)
        cell.await_state(machine, "idle")
        assert shop.agent(f"machine/{machine}")["starts"] == 1


def test_a_wrong_password_is_named_and_not_shown(cell, shop):
    (shop.directory / "password").write_text("wrong guess\n")
    for machine in ("lathe", "mill"):
        cell.start(f"controller/{machine}")
    for reason in ("not authorised", "BadUserAccessDenied"):
        shop.until(lambda reason=reason: reason in shop.log.read_text())
    assert "wrong guess" not in shop.log.read_text()
