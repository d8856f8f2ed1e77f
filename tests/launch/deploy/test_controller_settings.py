"""Controller settings that cannot work are refused, and any machine's name can be deployed."""

import json
import re
import subprocess

import pytest

from support.plants import Bench, Plant, own_address

MODBUS = {"type": "modbus", "host": "plc"}
MQTT = {"type": "mqtt", "host": "broker"}
OPCUA = {"type": "opcua", "url": "opc.tcp://plc:4840"}


def scenario(controllers):
    return {
        "time_unit": "second",
        "stages": {"cut": list(controllers)},
        "products": {"bar": {"route": [{"stage": "cut", "time": 1}]}},
        "orders": [{"id": "unused", "product": "bar"}],
        "machines": {name: {"controller": each} for name, each in controllers.items()},
    }


@pytest.mark.parametrize(
    ("controllers", "cause"),
    [
        ({"Mill #2": MQTT}, "'+' and '#' are wildcards in MQTT; add a 'topic'"),
        ({"a": MQTT | {"client_id": ""}}, "client id"),
        ({"a": MQTT | {"host": "mqtt://broker"}}, "is not a host"),
        ({"a": MODBUS | {"host": "plc:502"}}, "any port as 'port'"),
        ({"a": MODBUS | {"poll": "500ms", "timeout": "400ms"}}, "shorter than 'timeout'"),
        ({"a": MODBUS | {"timeout": 5000}}, "from 100ms to 60s"),
        ({"a": MODBUS | {"start_timeout": "1s"}}, "at least 'timeout'"),
        ({"a": MODBUS | {"overrun": 0.5}}, "overrun"),
        ({"a": OPCUA | {"url": "http://plc"}}, "opc.tcp://HOST:PORT"),
        ({"a": OPCUA | {"prefix": "Mill."}}, "is not a node id"),
        ({"a": OPCUA | {"node_stat": "ns=2;i=1"}}, "node_state"),
        ({"a": {"type": "manual", "mtconnect": "lathe:5000"}}, "http://HOST:PORT"),
        ({"a": {"type": "manual", "done_on": "ready"}}, "only for a station that has 'mtconnect'"),
        ({"a": MODBUS, "b": MODBUS | {"base": 50}}, "both use register address 50 of unit 1"),
        ({"a": MQTT, "b": MQTT | {"topic": "takt/a"}}, "both use the topic 'takt/a'"),
        ({"a": OPCUA, "b": OPCUA}, "both use the node 'ns=2;s=Takt.command'"),
        ({"a": {"type": "manual", "listen": "0.0.0.0:8080"}}, "the dashboard and the page of 'a'"),
        (
            {"a": {"type": "manual", "listen": "0.0.0.0:8101"}, "b": {"type": "manual"}},
            "both listen on port 8101",
        ),
    ],
)
def test_check_and_deploy_refuse_with_the_cause(takt, shop_file, tmp_path, controllers, cause):
    file, out = shop_file(json.dumps(scenario(controllers))), tmp_path / "out"
    assert cause in takt("check", file, status=2).stderr
    assert cause in takt("deploy", file, "--out", out, status=2).stderr
    assert not out.exists()


def test_machines_may_share_a_server(takt, shop_file):
    controllers = {
        "a": MODBUS,
        "b": MODBUS | {"base": 69},
        "c": MODBUS | {"unit": 2},
        "d": MQTT,
        "Mill #2": MQTT | {"topic": "takt/mill-2"},
        "e": OPCUA,
        "f": OPCUA | {"prefix": 'ns=3;s="DB".'},
        "g": OPCUA | {"prefix": "nsu=urn:plant;s=Mill."},
    }
    takt("check", shop_file(json.dumps(scenario(controllers))))


def test_a_program_keeps_its_own_keys_even_if_takt_knows_their_names(takt, shop_file, tmp_path):
    own = {"overrun": "allowed", "start_timeout": "10ms", "ready_timeout": "never"}
    bench = Bench(tmp_path / "bench")
    controller = bench.as_program() | own
    (bench.folder / "run").write_text(f"#!/bin/sh\nhead -n 1 > '{tmp_path}/settings'\n")
    file = shop_file(json.dumps(scenario({"a": controller})))
    takt("deploy", file, "--out", tmp_path / "out")
    takt("controller", "test", "a", "--state", tmp_path / "out/local/state", status=1)
    assert own.items() <= json.loads((tmp_path / "settings").read_text()).items()


def test_no_agent_gets_the_port_of_a_page(takt, shop_file, tmp_path):
    file = shop_file(json.dumps(scenario({"a": {"type": "manual", "listen": "0.0.0.0:7101"}})))
    takt("deploy", file, "--out", tmp_path / "out")
    config = (tmp_path / "out/local/state/shop.json").read_text()
    assert ":7102" in config
    assert ":7101" not in config


def test_the_units_of_any_name_are_valid_and_start_their_machines(shop):
    names = ["Mill #2", "Ф" * 32, "Ф" * 31 + "Я"]
    benches = {name: Bench(shop.directory / f"bench-{i}") for i, name in enumerate(names)}
    plant, address = Plant(shop), own_address()
    hosts = {"cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}}
    plant.deploy(scenario({n: b.as_program() for n, b in benches.items()}) | {"hosts": hosts})

    units = re.findall("Wants=(.*)", (plant.out / "cell/systemd/takt.target").read_text())
    assert len(set(units)) == len(plant.computers["cell"])
    assert max(map(len, units)) <= 255
    unescape = ["systemd-escape", "--unescape", "--instance"]
    plant.computers["cell"] = [
        subprocess.check_output([*unescape, unit], text=True).rstrip("\n") for unit in units
    ]
    plant.install("cell")
    for name in names:
        plant.await_state(name, "idle")
    for order in "ABC":
        shop.add(order, "bar")
        shop.until(lambda order=order: any((order, 1) in b.attempts() for b in benches.values()))
    assert [len(bench.starts()) for bench in benches.values()] == [1, 1, 1]


def test_install_takes_a_relative_directory(takt, shop_file, tmp_path):
    takt("deploy", shop_file(json.dumps(scenario({"a": MODBUS}))), "--out", tmp_path / "out")
    subprocess.run(["out/local/install.sh", "root"], cwd=tmp_path, check=True)
    assert (tmp_path / "root/var/lib/takt/shop.json").exists()
