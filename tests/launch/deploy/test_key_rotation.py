"""`takt deploy --rotate-key` replaces a key while the shop works, and the old key is refused."""

import json
import shutil
import subprocess

import pytest
import zmq
from zmq.utils.monitor import recv_monitor_message

from support.plants import Bench, Plant, own_address
from support.shops import until

HOSTS = {"office": "coordinator", "hall": "stage/cut", "cell": "machine/saw"}
NO_RESTART = "Only keys have changed"


@pytest.fixture
def saw(tmp_path):
    return Bench(tmp_path / "saw")


@pytest.fixture
def plant(shop, saw):
    hosts = {name: {"address": own_address(), "runs": [agent]} for name, agent in HOSTS.items()}
    hosts["office"]["dashboard"] = hosts["office"]["address"] + ":8080"
    plant = Plant(shop)
    plant.deploy(
        {
            "time_unit": "second",
            "stages": {"cut": ["saw"]},
            "products": {"bar": {"route": [{"stage": "cut", "time": 100}]}},
            "orders": [{"id": "unused", "product": "bar"}],
            "machines": {"saw": {"controller": saw.as_program()}},
            "hosts": hosts,
        }
    )
    return plant


def start(plant):
    for computer in HOSTS:
        plant.install(computer)
    plant.await_state("saw", "idle")


def rotate(plant, *names, more=(), status=0):
    options = [word for name in names for word in ("--rotate-key", name)]
    command = ["deploy", plant.shop.file, "--out", plant.out, *options, *more]
    return plant.shop.takt(*command, status=status)


def secret(plant, name):
    (file,) = plant.out.glob(f"*/state/{name.replace('/', '-')}/secret.key")
    return file.read_bytes().strip()


def install_keys(plant, computer):
    """Installs new keys, and waits until each process of the computer uses them."""

    def count(process):
        return plant.shop.log.read_text().count(f"{process}: it now uses the new key")

    before = {process: count(process) for process in plant.computers[computer]}
    assert NO_RESTART in plant.copy_files(computer)
    until(lambda: all(count(process) > before[process] for process in before))


def is_admitted(shop, zeromq, callee, key):
    with shop.connect(zeromq, callee, key) as socket:
        endpoint = socket.last_endpoint.decode()
        socket.disconnect(endpoint)
        outcomes = zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_HANDSHAKE_FAILED_AUTH
        with socket.get_monitor_socket(outcomes) as events:
            socket.connect(endpoint)
            outcome = recv_monitor_message(events)["event"]
            socket.disable_monitor()
    return outcome == zmq.EVENT_HANDSHAKE_SUCCEEDED


def test_each_kind_of_key_is_replaced_while_the_shop_works(shop, zeromq, plant, saw):
    start(plant)
    rotations = {
        "coordinator": ("hall", "cell", "office"),
        "stage/cut": ("cell", "office", "hall"),
        "machine/saw": ("office", "hall", "cell"),
        "controller/saw": ("cell", "hall", "office"),
    }
    orders = [shop.add(f"{n}", "bar")["order"] for n in range(len(rotations) + 1)]
    for order, (name, computers) in zip(orders, rotations.items(), strict=False):
        saw.await_start(order)
        old = secret(plant, name)
        rotate(plant, name)
        for computer in computers:
            install_keys(plant, computer)
            saw.finish(order)
        assert is_admitted(shop, zeromq, "coordinator", secret(plant, name))
        for callee in shop.cluster_config()["parties"]:
            assert not is_admitted(shop, zeromq, callee, old)
    saw.finish(orders[-1])
    assert shop.await_end(*orders) == ["completed"] * len(orders)
    assert saw.attempts() == [(order, 1) for order in orders]
    assert [agent["starts"] for agent in shop.ask("status")["agents"]] == [1, 1, 1]


def test_an_old_key_is_refused_on_a_connection_that_is_already_open(shop, zeromq, plant):
    start(plant)
    frame = shop.schemas.Frame
    client = shop.connect(zeromq, "desk", secret(plant, "desk"))
    peer = shop.connect(zeromq, "stage/cut", secret(plant, "machine/saw"))

    def add(order):
        request = {"token": 1, "add_order": {"id": order, "product": "bar"}}
        client.send(frame(version=1, request=request).SerializeToString())

    add("before")
    assert not frame.FromString(client.recv()).reply.refusal
    peer.send(b"not a frame")
    until(lambda: "stage/cut: refusal 1" in shop.log.read_text())

    plant.kill("machine/saw")  # so that the only refusals are those of this test
    rotate(plant, "desk", "machine/saw")
    install_keys(plant, "office")
    install_keys(plant, "hall")
    add("after")
    until(lambda: "refusal 1: a caller's key is no longer listed" in shop.log.read_text())
    assert list(shop.orders()) == ["before"]
    letter = {"sender": "machine/saw", "receiver": "stage/cut", "packet": {"boot": 1}}
    peer.send(frame(version=1, letter=letter).SerializeToString())
    until(lambda: "refusal 2: a message has the wrong key for its sender" in shop.log.read_text())


def test_a_damaged_shop_json_changes_nothing_in_a_running_shop(shop, plant, saw):
    start(plant)
    (plant.state("hall") / "shop.json").write_text("{")
    until(lambda: "stage/cut: it keeps the keys that it has" in shop.log.read_text())
    saw.finish("A")
    assert shop.await_end(shop.add("A", "bar")["order"]) == ["completed"]


def test_only_the_named_keys_change_and_other_clients_stay(plant):
    for file in plant.out.glob("*/state/shop.json"):
        before = json.loads(file.read_text())
        before["desk"]["clients"].insert(0, before["parties"]["coordinator"]["key"])
        file.write_text(json.dumps(before))
    (plant.out / "hall/state/stage-cut/secret.key").unlink()
    rotate(plant, "stage/cut", "desk")
    before["parties"]["stage/cut"]["key"] = zmq.curve_public(secret(plant, "stage/cut")).decode()
    before["desk"]["clients"][1] = zmq.curve_public(secret(plant, "desk")).decode()
    for computer in HOSTS:
        assert json.loads((plant.out / computer / "state/shop.json").read_text()) == before


def test_install_restarts_for_other_changes_and_brings_back_no_old_key(plant, tmp_path):
    assert NO_RESTART not in plant.copy_files("cell")
    shutil.copytree(plant.out / "cell", tmp_path / "older")
    rotate(plant, "desk", "machine/saw", more=["--set", "policy.dispatch=spt"])
    assert NO_RESTART not in plant.copy_files("cell")

    plant.shop.takt("deploy", plant.shop.file, "--out", tmp_path / "other")
    plant.shop.takt("deploy", plant.shop.file, "--out", tmp_path / "other", "--rotate-key", "desk")
    for folder in (tmp_path / "older", tmp_path / "other/cell"):
        command = [folder / "install.sh", tmp_path / "cell"]
        assert subprocess.run(command, capture_output=True, check=False).returncode == 2

    plant.copy_files("hall")
    shutil.copytree(plant.out / "hall", tmp_path / "old-hall")
    rotate(plant, "desk")
    plant.copy_files("hall")
    command = [tmp_path / "old-hall/install.sh", tmp_path / "hall"]
    refused = subprocess.run(command, capture_output=True, text=True, check=False)
    assert refused.returncode == 2 and "replaced later" in refused.stderr


def test_a_key_that_does_not_exist_is_refused(plant, tmp_path):
    assert "did you mean 'machine/saw'?" in rotate(plant, "machine/sow", status=2).stderr
    command = ["deploy", plant.shop.file, "--out", tmp_path / "new", "--rotate-key", "desk"]
    assert "there is no deployment" in plant.shop.takt(*command, status=2).stderr
    assert not (tmp_path / "new").exists()
