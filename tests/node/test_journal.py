"""Journals: a full disk, files that cannot be used, and the stored sample of each format."""

import contextlib
import json
import shutil
import sqlite3
import subprocess
from pathlib import Path

import pytest
import zmq

from support.paths import DATA
from support.shops import full_disk_for


def test_a_coordinator_with_a_full_disk_accepts_no_order_and_loses_none(shop, takt):
    shop.open()
    shop.add("A", "beam")
    pid = shop.pid("coordinator")
    with full_disk_for(pid):
        add = ["order", "add", "B", "frame", "--state", shop.state, "--timeout", "1"]
        shop.until(lambda: "disk is full" in takt(*add, status=1).stderr)
    assert not shop.add("B")["repeated"]
    assert shop.await_end("A", "B") == ["completed"] * 2
    shop.assert_each_ran_once(["A", "B"])
    assert shop.pid("coordinator") == pid


def test_a_machine_with_a_full_disk_falls_silent_and_starts_nothing(shop):
    shop.open()
    with full_disk_for(shop.pid("machine/torch")):
        shop.add("A")
        shop.until(lambda: shop.agent("machine/torch")["state"] == "silent")
        assert ("A", "weld", 1, "torch") not in shop.starts()
    assert shop.await_end("A") == ["completed"]
    shop.assert_each_ran_once(["A"])


@pytest.fixture
def small_disk(tmp_path):
    """A process in whose own mounts `tmp_path/disk` is a file system of 8 MB."""
    (tmp_path / "disk").mkdir()
    script = 'mount -t tmpfs -o size=8m none "$0" && echo ready && exec cat'
    command = ["unshare", "--mount", "sh", "-c", script, tmp_path / "disk"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as owner:
        if not owner.stdout.readline():
            pytest.skip("this user may not mount a file system")
        yield owner.pid


def test_a_whole_shop_survives_a_disk_that_is_really_full(small_disk, shop):
    shop.state = shop.directory / "disk"
    shop.prefix = ["nsenter", "--mount", "--target", str(small_disk)]
    seen_from_here = Path(f"/proc/{small_disk}/root{shop.state}")
    shop.run("--stay", prefix=shop.prefix)
    shop.until((seen_from_here / "shop.json").exists)
    orders = [shop.add(f"B{i}", "beam")["order"] for i in range(3)]
    with pytest.raises(OSError, match="No space"):
        (seen_from_here / "filler").write_bytes(bytes(9 << 20))
    shop.until(lambda: "database or disk is full" in shop.log.read_text())
    (seen_from_here / "filler").unlink()
    assert set(shop.await_end(*orders)) == {"completed"}
    assert shop.stop()["operations"] == 8


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("PRAGMA user_version = 3", "use a newer Takt"),
        ("PRAGMA application_id = 0", "not a Takt journal"),
        ("VACUUM", "the journal of 'stage/weld'"),
    ],
)
def test_an_unusable_journal_is_refused_and_left_alone(shop, takt, change, reason):
    takt(*shop.command("--prepare"))
    path = shop.node_directory("stage/cut") / "journal.db"
    shutil.copy(shop.node_directory("stage/weld") / "journal.db", path)
    with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as journal:
        journal.execute(change)
    before = path.read_bytes()
    assert reason in takt("agent", "stage/cut", "--state", shop.state, status=2).stderr
    assert "cannot run" in takt(*shop.command("--stay"), status=1).stderr
    assert path.read_bytes() == before


def install_sample(shop, sample):
    """The sample contains no secrets, so it gets new keys, and an address that is free."""
    shop.takt(*shop.command("--prepare"))
    address = shop.cluster_config()["desk"]["endpoint"].split(":")[1]
    shutil.rmtree(shop.state)
    shutil.copytree(sample, shop.state)
    text = (shop.state / "shop.json").read_text().replace("//127.0.0.1", address)
    config = json.loads(text)
    keys = {}
    for name in [*shop.agents, "floor", "desk"]:
        public, secret = zmq.curve_keypair()
        shop.node_directory(name).mkdir(exist_ok=True)
        (shop.node_directory(name) / "secret.key").write_bytes(secret)
        keys[name] = public.decode()
    for name, peer in config["parties"].items():
        peer["key"] = keys.get(name, keys["floor"])
    config["desk"]["clients"] = [keys["desk"]]
    shop.write_cluster_config(config)
    shop.file = sample / "floor" / "scenario.yaml"


@pytest.mark.parametrize("backend", ["sqlite", "postgres"])
def test_the_sample_of_format_1_loses_nothing_and_finishes(shop, backend, request):
    """It was killed with work in progress, after a fence. No release may change its files."""
    install_sample(shop, DATA / "state-format-1")
    kinds = shop.schemas.Fact.DESCRIPTOR.fields_by_name
    for kind, field in kinds.items():
        is_of_release_0_1 = field.number <= kinds["held_job"].number
        assert any(shop.rows(name, kind) for name in shop.agents) == is_of_release_0_1, kind
    if backend == "postgres":
        settings = {"connection": request.getfixturevalue(backend).connection}
        for name in ("coordinator", "stage/cut", "stage/weld"):
            file = shop.node_directory(name) / "database.json"
            file.write_text(json.dumps(settings | {"shop": "cell", "host": "office"}))

    shop.open()
    assert (shop.node_directory("coordinator") / "journal.db").exists() == (backend == "sqlite")
    assert [doubt["order"] for doubt in shop.ask("status")["doubts"]] == ["doubted"]
    shop.ask("order", "decide", "doubted", "done")
    orders = ["doubted", "queued", "pooled"]
    assert shop.await_end(*orders, "cancelled") == ["completed"] * 3 + ["cancelled"]
    ran = [start[:3] for start in shop.starts() if start[0] != "cancelled"]
    assert sorted(ran) == sorted((o, s, 1) for o in ["first", *orders] for s in ("cut", "weld"))
    policy = shop.stop()["policy"]  # its scenario names neither of these
    assert (policy["routing"]["rule"], policy["dispatch"]["rule"]) == ("brs", "fifo")
