"""Files of a stopped agent that are damaged, missing or made by root."""

import contextlib
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys

import pytest

from support.paths import ROOT

STAGE, SAW = "stage/cut", "machine/saw-1"


def stop(process, number=signal.SIGTERM):
    process.send_signal(number)
    assert process.wait(timeout=60) == -number


def flip(path, byte):
    data = bytearray(path.read_bytes())
    data[byte] ^= 1
    path.write_bytes(data)


def change(shop, name, sql):
    path = shop.node_directory(name) / "journal.db"
    with contextlib.closing(sqlite3.connect(path)) as journal, journal:
        assert journal.execute(sql).rowcount > 0


def check(shop, *agents, status=0):
    done = shop.takt("journal", "check", *agents, "--state", shop.state, "--json", status=status)
    return {entry["agent"]: entry for entry in json.loads(done.stdout)["agents"]}


def start_alone(shop, name):
    """Returns the process once it has committed."""
    mark = shop.node_directory(name) / "journal.db-commit"
    before = mark.read_text() if mark.exists() else ""
    process = shop.start_agent(name)
    shop.until(lambda: mark.exists() and mark.read_text() not in {before, ""})
    return process


def await_fault(shop, name):
    shop.until(lambda: f"takt recover {name}" in shop.log.read_text())
    (row,) = shop.rows(name, "journal_fault")
    fault = shop.schemas.Fact.FromString(row).journal_fault
    return fault.Reason.Name(fault.reason).removeprefix("REASON_").lower()


def await_refusal(shop, *words):
    """A client keeps trying until its timeout, and then gives the coordinator's last reason."""

    def refusal():
        text = shop.takt(*words, "--state", shop.state, "--timeout", "0.5", status=1).stderr
        return "journal is damaged" in text and text

    return shop.until(refusal)


def journal_files(shop, name):
    return sorted(file.name for file in shop.node_directory(name).glob("journal.*"))


def test_after_a_normal_stop_everything_is_in_the_one_file(shop):
    shop.open()
    shop.add("A", "girder")
    orders = shop.orders()
    shop.stop()
    for name in [*shop.agents, "floor"]:
        assert journal_files(shop, name) == ["journal.db", "journal.db-commit"]
        (shop.node_directory(name) / "journal.db-commit").unlink()
    assert {entry["result"] for entry in check(shop).values()} == {"ok"}
    coordinator = shop.start_agent("coordinator")
    assert shop.orders().keys() == orders.keys()
    stop(coordinator, signal.SIGINT)
    assert journal_files(shop, "coordinator") == ["journal.db", "journal.db-commit"]


def test_a_flipped_bit_in_the_log_is_noticed_with_no_peer_and_its_orders_are_salvaged(shop):
    shop.takt(*shop.command("--prepare"))
    coordinator = shop.start_agent("coordinator")
    for number in range(6):
        shop.add(f"order-{number}")
    stop(coordinator, signal.SIGKILL)
    log = shop.node_directory("coordinator") / "journal.db-wal"
    flip(log, log.read_bytes().index(b"order-2"))
    damaged = log.read_bytes()
    assert "write-ahead log ends" in check(shop, status=1)["coordinator"]["problem"]

    coordinator = shop.start_agent("coordinator")
    assert await_fault(shop, "coordinator") == "damaged"
    await_refusal(shop, "order", "add", "B", "beam")
    assert len(shop.rows("coordinator", "order_terms")) == 6
    assert (log.parent / "journal.damaged-1/journal.db-wal").read_bytes() == damaged
    assert coordinator.poll() is None


def test_damage_that_is_found_while_running_keeps_the_rest_of_the_past(shop):
    agents = shop.open_unsupervised()
    shop.until(lambda: shop.history()[-1]["type"] == "order_completed")
    events = check(shop)["coordinator"]["events"]
    change(shop, "coordinator", "UPDATE events SET time = time + 1 WHERE number = 2")
    assert "event 2 has a wrong checksum" in await_refusal(shop, "history")
    assert await_fault(shop, "coordinator") == "damaged"
    left = check(shop, "coordinator", status=1)["coordinator"]
    assert (left["result"], left["events"], left["past_orders"]) == ("faulty", events - 1, 1)
    assert agents["coordinator"].poll() is None

    shop.ask("recover", "coordinator")
    assert shop.add("first")["repeated"]
    assert shop.await_end(shop.add("A")["order"]) == ["completed"]
    shop.assert_each_ran_once(["A"])
    assert [event["number"] for event in shop.history()][:3] == [1, 3, 4]
    assert check(shop)["coordinator"]["result"] == "ok"


def test_a_journal_that_is_missing_can_be_put_back(shop):
    shop.takt(*shop.command("--prepare"))
    coordinator = shop.start_agent("coordinator")
    shop.add("A")
    stop(coordinator)
    journal = shop.node_directory("coordinator") / "journal.db"
    right = shutil.move(journal, shop.directory)
    coordinator = shop.start_agent("coordinator")
    assert await_fault(shop, "coordinator") == "missing"
    stop(coordinator, signal.SIGKILL)
    shutil.move(right, journal)
    shop.start_agent("coordinator")
    assert shop.add("A")["repeated"]


def test_a_person_salvages_a_journal_whose_damage_only_the_check_finds(shop, takt):
    agents = shop.open_unsupervised()
    salvage = ["journal", "salvage", "coordinator", "--state", shop.state]
    assert "already running" in takt(*salvage, status=1).stderr
    stop(agents["coordinator"])
    assert "nothing was changed" in takt(*salvage).stdout
    change(shop, "coordinator", "DELETE FROM events WHERE number = 1")
    results = check(shop, status=1)
    assert "'events' has" in results.pop("coordinator")["problem"]
    assert {entry["result"] for entry in results.values()} == {"ok"}
    assert "takt recover coordinator" in takt(*salvage).stdout
    assert check(shop, "coordinator", status=1)["coordinator"]["result"] == "faulty"
    assert "stage/cut" in takt("journal", "check", "stage/cot", *salvage[3:], status=2).stderr


@pytest.mark.parametrize(
    "sql", ["UPDATE facts SET body = x'ff'", "UPDATE owner SET address = 'stage/weld'"]
)
def test_a_stage_with_a_damaged_journal_runs_on_and_keeps_the_file(shop, sql):
    shop.takt(*shop.command("--prepare"))
    stop(start_alone(shop, STAGE), signal.SIGKILL)
    change(shop, STAGE, sql)
    damaged = (shop.node_directory(STAGE) / "journal.db").read_bytes()
    stage = shop.start_agent(STAGE)
    assert await_fault(shop, STAGE) == "damaged"
    assert (shop.node_directory(STAGE) / "journal.damaged-1/journal.db").read_bytes() == damaged
    assert stage.poll() is None


def test_damaged_settings_are_refused(shop, takt):
    takt(*shop.command("--prepare"))
    settings = shop.node_directory("coordinator") / "settings.pb"
    assert shop.schemas.Frame.FromString(settings.read_bytes()).HasField("settings")
    flip(settings, settings.read_bytes().rindex(b"frame"))
    refusal = takt("agent", "coordinator", "--state", shop.state, status=2).stderr
    assert "settings.pb: this file is damaged" in refusal


def test_an_emulation_does_not_resume_from_a_damaged_configuration(shop, takt):
    takt(*shop.command("--prepare"))
    stop(start_alone(shop, STAGE), signal.SIGKILL)
    config = shop.state / "shop.json"
    before = config.stat()
    flip(config, config.read_bytes().index(b"Cell"))
    os.utime(config, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "shop.json: this file is damaged" in takt(*shop.command("--prepare"), status=2).stderr
    config.touch()
    takt(*shop.command("--prepare"))


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can make files for another user")
def test_all_that_root_makes_in_an_agents_folder_belongs_to_its_owner(shop):
    shop.takt(*shop.command("--prepare"))
    folder = shop.node_directory(SAW)
    (folder / "journal.db").write_text("not a journal")
    for path in [folder, *folder.iterdir()]:
        os.chown(path, 4321, 4321)
    shop.start_agent(SAW, "--fresh")
    mark = folder / "journal.db-commit"
    shop.until(lambda: mark.exists() and mark.read_text())
    assert {"journal.db-wal", "journal.damaged-1"} <= set(journal_files(shop, SAW))
    assert {(path.stat().st_uid, path.stat().st_gid) for path in folder.rglob("*")} == {
        (4321, 4321)
    }
    assert shop.rows(SAW, "journal_fault") == []


def test_no_flipped_bit_goes_unnoticed(takt):
    command = [sys.executable, ROOT / "bench/flipped_bits.py", takt.path, "--count", "18", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    counts = json.loads(done.stdout)
    assert sum(counts.values()) == 18 and counts["unnoticed"] == 0
    assert counts["salvaged"] > 0
