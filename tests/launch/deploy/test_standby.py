"""A standby on another host: what `takt deploy` writes for it, and a shop that fails over."""

import itertools
import json
import subprocess
import sys

import pytest
import zmq

from support.paths import BUILD, ROOT
from support.plants import Bench, Plant, own_address
from support.shops import TIMEOUT, until
from support.sites import Api

sys.path.append(str(ROOT / "bench"))
from common.lease_audit import violations

EXAMPLE = ROOT / "examples/standby.yaml"
NO_STANDBY = ["--set", "hosts.spare={address: 192.0.2.13, runs: []}"]


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_standby_gets_its_agents_files_and_its_own_addresses(takt, tmp_path):
    written = takt.summary("deploy", EXAMPLE, "--out", tmp_path)
    spare = next(host for host in written["hosts"] if host["name"] == "spare")
    assert spare["runs"] == spare["standby"] == ["coordinator", "stage/saw", "stage/inspect"]
    assert written["pages"][-1]["url"] == "http://192.0.2.13:8080/"
    assert "takt@stage-saw.service" in (tmp_path / "spare/systemd/takt.target").read_text()

    main, copy = tmp_path / "office/state", tmp_path / "spare/state"
    for file in files_in(main):
        twin = copy / file.relative_to(main)
        assert twin.stat().st_mode == file.stat().st_mode
        if file.name == "database.json":
            differences = {"host": "spare", "standby": True}
            assert json.loads(twin.read_text()) == json.loads(file.read_text()) | differences
        else:
            assert twin.read_bytes() == file.read_bytes()
    assert not list((tmp_path / "cell").rglob("database.json"))
    assert "database" not in (main / "coordinator/scenario.yaml").read_text()
    # Release 0.1 refuses any other key.
    parties = json.loads((main / "shop.json").read_text())["parties"]
    assert all(list(party) == ["endpoint", "key"] for party in parties.values())
    listed = json.loads((tmp_path / "cell/state/standbys.json").read_text())
    assert listed["coordinator"]["desk"].startswith("tcp://192.0.2.13:")

    before = files_in(tmp_path)
    expanded = tmp_path.with_suffix(".yaml")
    expanded.write_text(takt("check", EXAMPLE, "--expand").stdout)
    takt("deploy", expanded, "--out", tmp_path)
    assert files_in(tmp_path) == before


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("database=null", "add a 'database'"),
        ("hosts.spare.standby=[machine/saw]", "cannot have a standby"),
        ("hosts.spare.standby=[stage/sow]", "did you mean 'stage/saw'?"),
        ("hosts.spare.standby=[stage/saw]", "only the coordinator's host has the dashboard"),
        ("hosts.office.standby=[stage/saw]", "put its standby on another computer"),
        ("hosts.spare.address=192.0.2.10", "put its standby on another computer"),
        ("hosts.cell.standby=[coordinator]", "already has a standby on host 'spare'"),
        ("database.connection=host=db password = hunter2", "'password_file'"),
        ("database.connection=postgresql://takt:hunter2@db/takt", "'password_file'"),
        ("database.connection=postgresql://db/takt?pass%77ord=hunter2", "'password_file'"),
        ("database.password=hunter2", "password_file"),
        ("database.connection=db.example", "not a connection string"),
        ("database.lease=100ms", "from 500ms"),
    ],
)
def test_bad_settings_write_nothing(takt, tmp_path, change, reason):
    refusal = takt("deploy", EXAMPLE, "--set", change, "--out", tmp_path / "out", status=2).stderr
    assert reason in refusal and "hunter2" not in refusal
    assert list(tmp_path.iterdir()) == []


def test_a_standby_and_the_database_are_removed_again(takt, tmp_path):
    def deploy(*options):
        written = takt.summary("deploy", EXAMPLE, "--out", tmp_path / "out", *options)
        for host in ("office", "spare"):
            subprocess.run([tmp_path / "out" / host / "install.sh", tmp_path / host], check=True)
        return {change["subject"]: change for change in written["changes"]}

    deploy()
    settings = tmp_path / "office/var/lib/takt/coordinator/database.json"
    first = settings.read_text()
    assert "Stop the old standby" in deploy(*NO_STANDBY)["standby of stage/saw"]["effect"]
    assert not list((tmp_path / "out/spare").rglob("secret.key"))
    state = tmp_path / "spare/var/lib/takt"
    assert "has no standby" in takt("agent", "coordinator", "--state", state, status=2).stderr
    (change,) = deploy(*NO_STANDBY, "--set", "database=null").values()
    assert (change["before"], change["after"]) == ("PostgreSQL", "SQLite")
    assert not settings.exists()
    assert deploy()["standby of coordinator"]["after"].startswith("spare at tcp://192.0.2.13:")
    assert settings.read_text() == first


def assert_every_request_is_answered_at_the_takeover(shop, zeromq):
    """Requests are always waiting at the standby, so that one arrives just as it starts."""
    frame, config = shop.schemas.Frame, shop.cluster_config()
    socket = zeromq.socket(zmq.DEALER)
    socket.curve_serverkey = config["parties"]["coordinator"]["key"].encode()
    socket.curve_secretkey = secret = shop.secret("desk")
    socket.curve_publickey = zmq.curve_public(secret)
    socket.connect(json.loads((shop.state / "standbys.json").read_text())["coordinator"]["desk"])
    requests = ({"token": token, "ask_status": {}} for token in itertools.count(1))
    frames = (frame(version=1, request=request).SerializeToString() for request in requests)
    waiting = 300
    for request in itertools.islice(frames, waiting):
        socket.send(request)
    while frame.FromString(socket.recv()).reply.refusal:
        socket.send(next(frames))
    for _ in range(waiting - 1):
        socket.recv()


def test_a_working_shop_gets_a_standby_which_shares_a_new_key_and_takes_over(
    shop, postgres, zeromq
):
    saw, plant = Bench(shop.directory / "saw"), Plant(shop)
    office, spare = own_address(), own_address()
    scenario = {
        "time_unit": "second",
        "stages": {"cut": ["saw"]},
        "products": {"bar": {"route": [{"stage": "cut", "time": 100}]}},
        "orders": [{"id": "unused", "product": "bar"}],
        "machines": {"saw": {"controller": saw.as_program() | {"timeout": "10s"}}},
        "hosts": {
            "office": {"address": office, "runs": "coordinator", "dashboard": f"{office}:8080"},
            "cell": {"address": own_address(), "runs": "machine/saw"},
        },
    }
    plant.deploy(scenario)
    for computer in plant.computers:
        plant.install(computer)
    orders = [shop.add(order, "bar")["order"] for order in "AB"]
    saw.await_start("A")

    def copies():
        return {(c["agent"], c["host"]): c for c in shop.ask("status")["copies"]}

    def await_copies(on_office, on_spare):
        until(lambda: [copy["state"] for copy in copies().values()] == [on_office, on_spare] * 2)

    scenario["database"] = {"connection": postgres.connection, "lease": "2s"}
    agents = ["coordinator", "stage/cut"]
    scenario["hosts"]["spare"] = {"address": spare, "standby": agents, "dashboard": f"{spare}:8080"}
    plant.deploy(scenario)
    plant.install("office")
    await_copies("active", "silent")
    plant.install("spare")
    until(lambda: "machine/saw do not reach it" in str(copies()["stage/cut", "spare"]["problem"]))
    plant.install("cell")
    await_copies("active", "ready")
    assert "stage/cut    spare   ready" in shop.tell("status").stdout

    active, standby = (Api(f"{ip}:8080", plant.token("coordinator")) for ip in (office, spare))
    assert active("/health", headers={}) == {"standby": False}
    assert "stands by" in standby("/health", status=503, headers={})["error"]
    standby("/api/v1/orders", {"order": "refused", "product": "bar"}, status=503)
    viewer = active("/api/v1/users", {"name": "prometheus", "role": "viewer"})["token"]
    scraped = standby("/metrics", headers={"Authorization": f"Bearer {viewer}"})
    assert [line for line in scraped.splitlines() if line[0] != "#"] == ["takt_standby 1"]
    metrics = active("/metrics")
    assert 'takt_copy_ready{agent="coordinator",host="spare"} 1\n' in metrics
    check = [BUILD / "tools/usr/bin/promtool", "check", "metrics"]
    subprocess.run(check, input=metrics, text=True, check=True)

    keys = [word for name in (*agents, "desk") for word in ("--rotate-key", name)]
    shop.takt("deploy", shop.file, "--out", plant.out, *keys)
    for computer in plant.computers:
        assert "Only keys have changed" in plant.copy_files(computer)
    until(lambda: shop.log.read_text().count("coordinator: it now uses the new key") >= 2)
    for agent in agents:
        plant.kill(agent)
    shop.state = plant.state("spare")
    assert_every_request_is_answered_at_the_takeover(shop, zeromq)
    orders.append(shop.add("C", "bar")["order"])
    for order in orders:
        saw.finish(order)
    assert shop.await_end(*orders) == ["completed"] * 3
    assert saw.attempts() == [(order, 1) for order in orders]
    await_copies("silent", "active")
    standby("/health")
    assert list(shop.orders()) == orders


def test_failovers_by_kill_and_by_stop_lose_and_repeat_nothing(takt):
    options = ["--count", "3", "--shops", "1", "--lease", "1", "--heartbeat", "0.2"]
    command = [sys.executable, ROOT / "bench/failover.py", takt.path, *options]
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT * 3, check=False)
    assert done.returncode == 0, done.stderr
    failovers, orders, writes, found = map(int, done.stdout.splitlines()[-1].strip("|").split("|"))
    assert (failovers, found) == (3, 0) and writes > orders >= 3


def test_the_audit_finds_a_write_of_a_predecessor_and_a_lease_that_is_taken_early():
    def audit(*rows):
        earlier = [["c", "a", "1", "0"], ["c", "a", "", "1"], ["c", "b", "2", "4.5"]]
        return violations([*earlier, *rows], lease=3)

    assert audit(["c", "b", "", "5"], ["c", "b", "3", "5"], ["c", "a", "4", "8"]) == []
    assert audit(["c", "a", "", "5"]) == ["c: a wrote in term 2, of b"]
    assert audit(["c", "b", "1", "5"]) == ["c: b wrote in term 2, of b"]
    assert audit(["c", "a", "3", "7"]) == ["c: a took the lease of b too early"]
