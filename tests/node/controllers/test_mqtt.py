"""The MQTT driver and `takt controller test`, against Mosquitto."""

import contextlib

import pytest
from paho.mqtt.client import Client

from support.brokers import make_secrets, secure_settings
from support.cells import AGENT, Cell
from support.proxies import held, passed, slow
from support.rigs import publishes_command
from support.shops import until


@pytest.fixture
def cell(shop):
    with contextlib.closing(Cell(shop)) as made:
        yield made


def open_with_bridge(cell, qos, timeout="1s"):
    """Takt and the device each have a broker. Returns the proxies of Takt's link and the bridge."""
    controller = cell.mqtt_device(cell.broker(name="far broker"))
    bridge = cell.proxy(controller["port"], publishes_command)
    near_broker = cell.broker(
        "connection plant",
        f"address 127.0.0.1:{bridge.port}",
        f"topic takt/# both {qos}",
        "cleansession false",
        "restart_timeout 1",
    )
    link = cell.proxy(near_broker, publishes_command)
    cell.open(controller | {"port": link.port, "timeout": timeout})
    return link, bridge


def scrap_and_return(cell, bridge, order):
    """The next order's command takes the same way, so it cannot arrive before the old one."""
    cell.await_doubt(order)
    cell.scrap(order)
    cell.plant.start(AGENT)
    bridge.heal()
    cell.add("next")
    cell.bench.finish("next")
    until(cell.bench.starts)
    assert cell.bench.attempts() == [("next", 1)]
    cell.complete("next")


@pytest.mark.parametrize("qos", [pytest.param("", id="default"), "1"])
def test_a_bridge_that_was_closed_does_not_bring_an_old_command(cell, qos):
    link, bridge = open_with_bridge(cell, qos)

    def cut_just_before(command):
        bridge.refuses = True
        bridge.disconnect()
        return [(0.2, command)]

    link.on_command = cut_just_before
    cell.add("A")
    until(lambda: link.commands)
    link.on_command = passed
    cell.fence()
    scrap_and_return(cell, bridge, "A")


@pytest.mark.parametrize("qos", [pytest.param("", id="default"), "1"])
def test_a_bridge_that_died_silently_does_not_send_an_old_command_again(cell, qos):
    _, bridge = open_with_bridge(cell, qos)

    def cut_and_lose(_command):
        bridge.refuses = True
        bridge.strand()
        return []

    bridge.on_command = cut_and_lose
    cell.add("A")
    until(lambda: bridge.commands)
    bridge.disconnect()  # The brokers notice it only now, as after their keep-alive time.
    cell.fence()
    scrap_and_return(cell, bridge, "A")


def test_no_command_is_put_into_a_bridge_that_has_just_stalled(cell):
    link, bridge = open_with_bridge(cell, "1", timeout="4s")
    bridge.on_command = bridge.on_request = bridge.on_reply = held
    bridge.await_replies(5)  # So the last report that got through has reached Takt.
    cell.add("A")
    until(
        lambda: cell.machine()["order"] == "A"
    )  # A job that was only queued would not be in doubt.
    cell.fence()
    scrap_and_return(cell, bridge, "A")
    assert len(link.commands) == 1


def test_a_command_that_waited_in_a_stalled_bridge_is_refused_for_its_age(cell):
    cell.bench.switch("checks_age")
    _, bridge = open_with_bridge(cell, "1")

    def stall(command):
        bridge.on_reply = held
        return held(command)

    bridge.on_command = stall
    cell.add("A")
    until(lambda: bridge.commands)
    cell.fence()
    scrap_and_return(cell, bridge, "A")
    assert cell.bench.refusals() == ["1"]


def test_a_fence_outwaits_a_command_that_was_sent_late(cell):
    link = cell.proxy(cell.broker(), publishes_command)
    cell.open(cell.mqtt_device(link.target) | {"port": link.port, "timeout": "5s"})
    link.on_command, link.on_reply = held, slow(4.5)  # The command must wait for a report.
    link.await_replies(5)
    cell.add("A")
    cell.await_state("busy")
    cell.fence()
    cell.await_doubt("A")
    link.heal()
    assert link.commands
    scrap_and_return(cell, link, "A")


def test_a_broker_that_refuses_empty_client_ids_accepts_takt(cell):
    cell.open(cell.mqtt_device(cell.broker("allow_zero_length_clientid false")))
    cell.run("A")


def test_the_client_id_can_be_set(cell):
    controller = cell.mqtt_device(cell.broker("clientid_prefixes plant-"))
    assert "'client_id'" in cell.errors_found(controller)["login"]
    controller |= {"client_id": "plant-takt"}
    cell.open(controller)
    cell.run("A")


def retained(port, topic):
    messages = []
    client = Client()
    client.on_message = lambda _client, _data, message: messages.append(message)
    client.connect("127.0.0.1", port)
    client.subscribe(topic)
    until(lambda: client.loop(0.1) == 0 and messages)
    client.disconnect()
    assert messages[0].retain
    return messages[0].payload.decode()


def test_a_connection_that_was_lost_silently_leaves_online_retained(cell):
    link = cell.proxy(cell.broker())
    cell.open(cell.mqtt_device(link.target) | {"port": link.port})
    link.strand()
    seen = len(link.requests)
    until(lambda: any(b"online" in request for request in link.requests[seen:]))
    link.disconnect(only_stranded=True)  # Now the broker would publish the old connection's will.
    cell.run("A")
    assert retained(link.target, "takt/lathe/takt") == "online"

    cell.plant.kill("controller/lathe")
    until(lambda: retained(link.target, "takt/lathe/takt") == "offline")


def test_a_certificate_with_the_wrong_name_is_named(cell):
    folder = cell.shop.directory
    make_secrets(folder)
    certificate = str(folder / "certificate.pem")
    controller = cell.mqtt_device(cell.broker(*secure_settings(folder)))
    controller |= {"ca_file": certificate, "certificate_file": certificate}
    controller |= {"key_file": str(folder / "key.pem")}
    assert cell.controller_test(controller | {"host": "localhost"})["reading"]["state"] == 4

    cause = "does not have the host name '127.0.0.1'"
    assert cause in cell.errors_found(controller)["certificate"]
    cell.deploy(controller)
    cell.await_problem(cause)
