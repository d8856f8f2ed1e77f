"""`takt deploy`: what it writes, and a shop that runs from it."""

import json
import os
import shutil
import socket
import stat
import subprocess

import pytest

from support.namespaces import ADDRESSES
from support.paths import BUILD
from support.plants import Bench, Plant, own_address
from support.sites import Api


def two_saws(benches, addresses):
    return {
        "time_unit": "second",
        "stages": {"cut": list(benches)},
        "products": {"bar": {"route": [{"stage": "cut", "time": 100}]}},
        "orders": [{"id": "unused", "product": "bar"}],
        "policy": {"patience": 1, "breakdowns": "wait"},
        "machines": {name: {"controller": bench.as_program()} for name, bench in benches.items()},
        "hosts": {
            "office": {
                "address": addresses["office"],
                "runs": ["coordinator"],
                "dashboard": f"{addresses['office']}:8080",
            },
            **{name: {"address": addresses[name], "runs": [f"machine/{name}"]} for name in benches},
        },
    }


@pytest.fixture
def benches(tmp_path):
    return {name: Bench(tmp_path / f"{name}-bench") for name in ("left", "right")}


@pytest.fixture
def addresses():
    return {computer: own_address() for computer in ("office", "left", "right")}


def test_a_deployed_shop_runs_across_three_namespaces(computers, shop, benches):
    plant = Plant(shop, computers.prefix)
    plant.deploy(two_saws(benches, ADDRESSES))
    for computer in plant.computers:
        plant.install(computer)
    for name in benches:
        plant.await_state(name, "idle")
    for order, bench in zip("AB", benches.values(), strict=True):
        shop.add(order, "bar")
        bench.await_start(order)
    computers.cut("left", "office")
    plant.await_state("left", "silent")
    benches["left"].finish("A")
    benches["right"].finish("B")
    computers.heal("left")
    assert shop.await_end("A", "B") == ["completed"] * 2
    assert [bench.attempts() for bench in benches.values()] == [[("A", 1)], [("B", 1)]]

    # The dashboard is not on loopback here, so even reading needs the token.
    script = (
        "import sys, urllib.request as u\n"
        "u.urlopen(u.Request(sys.argv[1], None, dict(Authorization=sys.stdin.read())))"
    )
    command = [
        *computers.prefix("right"),
        "python3",
        "-c",
        script,
        f"http://{ADDRESSES['office']}:8080/metrics",
    ]
    direct = {"env": os.environ | {"no_proxy": "*"}, "text": True, "capture_output": True}
    subprocess.run(command, input=f"Bearer {plant.token('coordinator')}", check=True, **direct)
    assert "401" in subprocess.run(command, input="none", check=False, **direct).stderr


@pytest.mark.parametrize(
    "order_of_computers", [("right", "left", "office"), ("office", "right", "left")]
)
def test_a_machine_and_a_product_are_added_while_work_is_in_progress(
    shop, benches, addresses, order_of_computers
):
    plant = Plant(shop)
    plant.deploy(two_saws({"left": benches["left"]}, addresses))
    for computer in plant.computers:
        plant.install(computer)
    orders = [shop.add(order, "bar")["order"] for order in "AB"]
    benches["left"].await_start("A")

    larger = two_saws(benches, addresses)
    larger["products"]["rod"] = {"route": [{"stage": "cut", "time": {"right": 5}}]}
    plant.deploy(larger)
    for computer in order_of_computers:
        plant.install(computer)
        if computer == "office":
            orders.append(shop.add("C", "rod")["order"])
    for bench in benches.values():
        for order in orders:
            bench.finish(order)
    assert shop.await_end(*orders) == ["completed"] * 3
    assert benches["left"].attempts() == [("A", 1), ("B", 1)]
    assert benches["right"].attempts() == [("C", 1)]


def test_a_rebuilt_computer_warns_of_its_empty_journals_and_rejoins_after_a_fence(
    shop, benches, addresses
):
    plant, saw = Plant(shop), benches["left"]
    plant.deploy(two_saws({"left": saw}, addresses))
    for computer in plant.computers:
        plant.install(computer)
    for order in "AB":
        saw.finish(order)
    shop.await_end(shop.add("A", "bar")["order"])
    assert "remembers more" not in shop.log.read_text()

    for process in plant.computers["left"]:
        plant.kill(process)
    shutil.rmtree(plant.state("left"))
    plant.install("left")
    warning = "remembers more; it serves nothing until you run `takt recover machine/left`"
    shop.until(lambda: warning in shop.log.read_text())
    shop.ask("fence", "left", "--force")
    assert shop.await_end(shop.add("B", "bar")["order"]) == ["completed"]
    assert saw.attempts() == [("A", 1), ("B", 1)]
    assert shop.log.read_text().count(warning) == 1


def test_real_durations_feed_the_forecasts(shop, benches, addresses):
    """The saw takes almost none of its planned 100 s. That counts as a quarter of the time."""
    plant = Plant(shop)
    plant.deploy(two_saws({"left": benches["left"]}, addresses))
    for computer in plant.computers:
        plant.install(computer)
    plant.await_state("left", "idle")
    benches["left"].finish("A")
    shop.await_end(shop.add("A", "bar")["order"])
    shop.until(lambda: shop.agent("machine/left")["slowness"] == 0.85)  # 1 + 0.2 × (0.25 − 1)
    shop.add("B", "bar")
    benches["left"].await_start("B")
    order = shop.orders()["B"]
    assert 80 < order["forecast"] - order["arrival"] < 100  # it also learns from its error on A
    assert benches["left"].starts()[1]["seconds"] == 100


def test_each_computer_gets_only_its_own_secrets(takt, examples, tmp_path):
    printed = takt("deploy", examples / "mixed-cell.yaml", "--out", tmp_path)
    owners = {}
    for file in [*tmp_path.glob("*/state/*/secret.key"), *tmp_path.glob("*/state/*/token")]:
        assert stat.S_IMODE(file.stat().st_mode) == 0o600
        secret = file.read_bytes().strip()
        assert secret.decode() not in printed.stdout + printed.stderr
        copies = [p for p in tmp_path.rglob("*") if p.is_file() and secret in p.read_bytes()]
        assert copies == [file]
        owners.setdefault(file.parts[-4], set()).add(file.parent.name)
    assert owners["cell-a"] == {
        "machine-saw",
        "controller-saw",
        "machine-lathe",
        "controller-lathe",
    }
    assert {"coordinator", "desk", "stage-mill"} <= owners["office"]


def test_systemd_accepts_the_units(takt, examples, tmp_path):
    scenario = (examples / "mixed-cell.yaml").read_text().replace("[bench]", '["b-1 $x/ü%"]')
    scenario = scenario.replace("  bench:", '  "b-1 $x/ü%":').replace(
        "machine/bench", '"machine/b-1 $x/ü%"'
    )
    (tmp_path / "shop.yaml").write_text(scenario)
    written = takt.summary("deploy", tmp_path / "shop.yaml", "--out", tmp_path / "out")
    for computer in written["hosts"]:
        folder = tmp_path / "out" / computer["name"] / "systemd"
        lines = (folder / "takt.target").read_text().splitlines()
        units = [line.removeprefix("Wants=") for line in lines if line.startswith("Wants=")]
        escape = ["systemd-escape", "--template=takt@.service", *computer["runs"]]
        assert units == subprocess.check_output(escape, text=True).split()
        files = [folder / name for name in ("takt.target", *units)]
        verify = ["systemd-analyze", "verify", "--man=no", *files]
        done = subprocess.run(verify, capture_output=True, text=True, check=False)
        assert (done.returncode, done.stderr) == (0, "")
    rating = ["systemd-analyze", "security", "--offline=yes", "--threshold=20", files[1]]
    subprocess.run(rating, capture_output=True, check=True)


def test_systemd_is_notified_that_an_agent_is_ready_and_alive(shop, takt):
    takt(*shop.command("--prepare"))
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0takt-test-{os.getpid()}")
        systemd.settimeout(90)
        unit = {"NOTIFY_SOCKET": f"@takt-test-{os.getpid()}", "WATCHDOG_USEC": "100000"}
        shop.start_agent("stage/cut", env=os.environ | unit)
        assert [systemd.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]


def test_promtool_accepts_the_metrics(shop):
    shop.file.write_text(shop.file.read_text().replace("saw-2", "'saw \"2\\'"))
    shop.open()
    metrics = shop.api()("/metrics")
    check = [BUILD / "tools/usr/bin/promtool", "check", "metrics"]
    subprocess.run(check, input=metrics, text=True, check=True)
    assert 'takt_closed_orders_total{status="completed"} 1\n' in metrics
    assert 'takt_agent_starts_total{agent="machine/saw \\"2\\\\"} ' in metrics


def test_a_station_takes_each_press_once(shop, addresses):
    plant = Plant(shop)
    scenario = two_saws({}, addresses) | {"stages": {"cut": ["bench"]}}
    listen = f"{addresses['office']}:8100"
    plant.deploy(
        scenario | {"machines": {"bench": {"controller": {"type": "manual", "listen": listen}}}}
    )
    plant.install("office")
    plant.await_state("bench", "idle")
    station, path = Api(listen, plant.token("controller/bench")), "/api/v1/station"
    for order in "AB":
        shop.add(order, "bar")
    first = shop.until(lambda: station(path)["job"])["id"]
    station(path, {"action": "done", "id": first}, status=409)
    station(path, {"action": "start", "id": first}, status=401, headers={})
    station(path, {"action": "start", "id": first})
    station(path, {"action": "done", "id": first})
    shop.until(lambda: station(path)["job"]["order"] == "B")
    for action in ("start", "done", "fail"):
        station(path, {"action": action, "id": first}, status=409)
    assert station(path)["phase"] == "offered"


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("machines.saw.controller.type=modbos", "did you mean 'modbus'?"),
        ("machines.saw.controller.host=null", "needs 'host'"),
        ("machines.saw.controller.unit=250", "0 to 247, or 255"),
        ("machines.saw.controller.word_order=big", "high-first"),
        ("machines.lathe.controller.password=hunter2", "has no parameter 'password'"),
        ("machines.lathe.controller.topic=a/#", "cannot hold"),
        ("machines.mill.controller.url=opc.tcp://me:hunter2@mill", "password_file"),
        ("machines.mill.controller.key_file=null", "needs 'key_file'"),
        ("machines.bench.controller.listen=8100", "127.0.0.1:8080"),
        ("hosts.office.address=office", "IPv4"),
        ("hosts.office.runs=[machine/saw]", "listed twice"),
        ("hosts.office.runs=[]", "no host runs the coordinator"),
        ("hosts.cell-a.runs=[machine/sow]", "did you mean 'machine/saw'?"),
        ("hosts.office.port=65535", "runs out of ports"),
    ],
)
def test_bad_settings_write_nothing(takt, examples, tmp_path, change, reason):
    command = ["deploy", examples / "mixed-cell.yaml", "--set", change, "--out", tmp_path / "out"]
    refusal = takt(*command, status=2).stderr
    assert reason in refusal and "hunter2" not in refusal
    assert list(tmp_path.iterdir()) == []


def test_a_deployment_keeps_its_keys_and_refuses_to_strand_work(takt, examples, tmp_path):
    command = ["deploy", examples / "mixed-cell.yaml", "--out", tmp_path / "out"]
    takt(*command)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    takt(*command)
    for change, reason in [
        ("time_unit=second", "cannot change"),
        ("hosts.cell-a.runs=[machine/saw]", "deployed on another computer"),
    ]:
        assert reason in takt(*command, "--set", change, status=2).stderr
    other = ["deploy", examples / "four-stages.yaml", "--out", tmp_path / "out"]
    assert "this scenario lacks it" in takt(*other, status=2).stderr
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    takt(*command[:-1], tmp_path / "other")
    subprocess.run([tmp_path / "out/office/install.sh", tmp_path / "root"], check=True)
    again = [tmp_path / "other/office/install.sh", tmp_path / "root"]
    assert subprocess.run(again, capture_output=True, check=False).returncode == 2


def test_the_expanded_scenario_keeps_controllers_and_hosts(takt, examples, tmp_path):
    (tmp_path / "again.yaml").write_text(
        takt("check", examples / "mixed-cell.yaml", "--expand").stdout
    )
    for name, file in {"a": examples / "mixed-cell.yaml", "b": tmp_path / "again.yaml"}.items():
        takt("deploy", file, "--out", tmp_path / name)
    for path in (tmp_path / "a").rglob("controller.yaml"):
        assert path.read_text() == (tmp_path / "b" / path.relative_to(tmp_path / "a")).read_text()
    assert (
        json.loads((tmp_path / "b/cell-b/state/shop.json").read_text())["dashboard"]
        == "127.0.0.1:8080"
    )
