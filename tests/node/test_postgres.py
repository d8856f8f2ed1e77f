"""Journals in PostgreSQL: the lease, a failing server, and moving a shop there and back."""

import contextlib
import json
import os
import shutil
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from support.plants import free_port
from support.postgres import PROGRAMS
from support.proxies import Proxy, lost, passed
from support.shops import AGENTS, TIMEOUT, until

IN_DATABASE = [name for name in AGENTS if not name.startswith("machine/")]


class Cell:
    """The emulated shop, whose agents the test starts itself."""

    def __init__(self, shop, postgres):
        self.shop, self.postgres, self.agents = shop, postgres, {}
        shop.takt(*shop.command("--prepare"))
        self.folder = shop.node_directory("coordinator")

    def use_database(self, *names, **changes):
        settings = {"connection": self.postgres.connection, "shop": "cell", "host": "office"}
        for name in names:
            file = self.shop.node_directory(name) / "database.json"
            file.write_text(json.dumps(settings | changes))

    def start(self, *names, **options):
        for name in names:
            self.stop(name, how=signal.SIGKILL)
            self.agents[name] = self.shop.start_agent(name, **options)

    def stop(self, *names, how=signal.SIGTERM):
        for name in set(names) & set(self.agents):
            self.agents[name].send_signal(how)
            self.agents.pop(name).wait()

    def open(self):
        self.start(*AGENTS)
        self.shop.open("--no-agents")

    def start_standby(self, name="stage/cut"):
        """It listens on a port that no peer knows, so it shows only who has the lease."""
        state = self.shop.directory / "standby"
        folder = state / self.shop.node_directory(name).name
        shutil.copytree(
            self.shop.node_directory(name), folder, ignore=shutil.ignore_patterns("journal*")
        )
        shutil.copy(self.shop.state / "shop.json", state)
        place = {
            "host": "spare",
            "main_host": "office",
            "endpoint": f"tcp://127.0.0.1:{free_port()}",
        }
        (state / "standbys.json").write_text(json.dumps({name: place}))
        settings = json.loads((folder / "database.json").read_text())
        settings |= {"host": "spare", "standby": True}
        (folder / "database.json").write_text(json.dumps(settings))
        return self.shop.spawn("agent", name, "--state", state)

    def await_log(self, text, count=1):
        until(lambda: self.shop.log.read_text().count(text) >= count)

    def lease(self, column, name="stage/cut"):
        rows = self.postgres.query(f"SELECT {column} FROM takt_journals WHERE agent = '{name}'")
        return rows[0][0]

    def holder(self, name="stage/cut"):
        return self.lease("holder", name).partition("@")[0]

    def await_fault(self, name):
        self.await_log(f"takt recover {name}")
        query = "SELECT encode(body, 'hex') FROM takt_facts WHERE kind = 'journal_fault'"
        ((body,),) = self.postgres.query(f"{query} AND journal = {self.lease('id', name)}")
        fault = self.shop.schemas.Fact.FromString(bytes.fromhex(body)).journal_fault
        return fault.Reason.Name(fault.reason).removeprefix("REASON_").lower()

    def refusal_at_start(self, name):
        return self.shop.takt("agent", name, "--state", self.shop.state, status=2).stderr


@pytest.fixture
def cell(shop, postgres):
    return Cell(shop, postgres)


@contextlib.contextmanager
def session(postgres, sql):
    """Runs statements, and keeps the session open."""
    command = [PROGRAMS / "psql", "-XAtq", "-d", postgres.connection]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as psql:
        psql.stdin.write(f"{sql}; SELECT 'ready';\n".encode())
        psql.stdin.flush()
        assert psql.stdout.readline() == b"ready\n"
        yield


def test_the_tables(takt, postgres):
    command = [Path(takt.path).parent / "tests/node_test", "--gtest_filter=PostgresTables.*"]
    environment = os.environ | {"TAKT_TEST_DATABASE": postgres.connection}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "SKIPPED" not in done.stdout, done.stdout
    assert "PostgresTables.GiveTheSameAnswersAsSqlite" in done.stdout


def test_a_working_shop_moves_to_the_database_and_back(cell, shop):
    cell.open()
    shop.add("long", "girder")
    until(lambda: any(event["order"] == "long" for event in shop.history()))
    old_copy = shop.directory / "old"
    cell.stop(*IN_DATABASE)
    shutil.copytree(cell.folder, old_copy)
    cell.use_database(*IN_DATABASE)
    cell.start(*IN_DATABASE)
    assert shop.orders()["first"]["status"] == "completed"
    assert not (cell.folder / "journal.db").exists()
    shop.add("A")
    assert shop.await_end("A") == ["completed"]
    events = shop.history("--order", "A")

    # The old file can neither be moved again, nor be used in place of the database.
    cell.stop(*IN_DATABASE)
    for file in old_copy.glob("journal*"):
        shutil.copy(file, cell.folder)
    assert "already has a journal of 'coordinator'" in cell.refusal_at_start("coordinator")
    for name in IN_DATABASE:
        (shop.node_directory(name) / "database.json").unlink()
    cell.start(*IN_DATABASE)
    assert shop.history("--order", "A")[: len(events)] == events
    shop.add("B")
    assert shop.await_end("B") == ["completed"]
    assert cell.postgres.query("SELECT DISTINCT retired FROM takt_journals") == [["t"]]

    cell.use_database("coordinator")
    cell.start("coordinator")
    assert set(shop.orders()) == {"first", "long", "A", "B"}
    assert [start[0] for start in shop.starts()].count("long") == 1


def test_a_move_that_is_killed_before_or_after_its_commit_is_completed(cell, shop, postgres):
    cell.open()
    cell.use_database("stage/cut", "coordinator")
    cell.start("stage/cut")
    cell.await_log("stage/cut: took over")
    with session(postgres, "BEGIN; LOCK takt_events IN SHARE MODE"):
        cell.start("coordinator")
        until(lambda: postgres.query("SELECT 1 FROM pg_locks WHERE NOT granted"))
        cell.stop("coordinator", how=signal.SIGKILL)
    shutil.copytree(cell.folder, shop.directory / "halfway")
    cell.start("coordinator")
    assert shop.add("A")["order"] == "A"

    # These are the files that a kill right after the commit leaves.
    cell.stop("coordinator")
    shutil.rmtree(cell.folder)
    shutil.copytree(shop.directory / "halfway", cell.folder)
    cell.start("coordinator")
    assert shop.await_end("first", "A") == ["completed"] * 2
    assert not (cell.folder / "journal.db").exists()


def test_the_lease_passes_between_two_copies(cell, postgres):
    cell.use_database("stage/cut", lease_ms=60_000)
    standby = cell.start_standby()
    cell.await_log("standing by: the database has no journal of 'stage/cut' yet")
    assert postgres.query("SELECT * FROM pg_tables WHERE tablename LIKE 'takt%'") == []
    standby.send_signal(signal.SIGSTOP)
    cell.start("stage/cut")
    cell.await_log("took over, in term 1")
    standby.send_signal(signal.SIGCONT)

    # Neither a restart nor a clean stop waits for the lease to expire.
    cell.use_database("stage/cut", lease_ms=600_000)
    cell.start("stage/cut")
    cell.await_log("took over, in term 2")
    cell.stop("stage/cut")
    cell.await_log("took over, in term 3")
    assert cell.holder() == "spare"


def test_a_paused_holder_is_replaced_even_if_it_has_the_lease_locked(cell, postgres):
    cell.use_database("stage/cut", lease_ms=500)
    cell.start("stage/cut")
    cell.await_log("took over")
    cell.agents["stage/cut"].send_signal(signal.SIGSTOP)
    with session(postgres, "BEGIN; UPDATE takt_journals SET version = version"):
        cell.use_database("stage/cut", lease_ms=60_000)
        cell.start_standby()
        cell.await_log("took over from office@")
    cell.agents["stage/cut"].send_signal(signal.SIGCONT)
    cell.await_log("lost the lease")
    assert cell.holder() == "spare"


def test_a_crash_and_a_freeze_of_the_server_cause_no_failover(cell, shop, postgres, tmp_path):
    cell.use_database(*IN_DATABASE)
    cell.open()
    cell.start_standby()
    cell.await_log("holds the lease")
    shop.add("A")
    postgres.restart("immediate")
    shop.add("B")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        systemd.settimeout(TIMEOUT)
        cell.start("coordinator", env=os.environ | {"NOTIFY_SOCKET": str(tmp_path / "notify")})
        assert {"A", "B"} <= set(shop.orders())
        with postgres.frozen():
            # No watchdog is configured, so these come from the wait and not from the loop.
            notices = 0
            while notices < 15:
                notices += b"WATCHDOG=1" in systemd.recv(100)
            systemd.close()
            cell.await_log("coordinator: standing by: the database does not answer")
            asked = ["order", "list", "--state", shop.state, "--timeout", "0.5"]
            until(lambda: "database" in shop.takt(*asked, status=1).stderr)
    shop.add("C")
    assert shop.await_end("A", "B", "C") == ["completed"] * 3
    shop.assert_each_ran_once(["A", "B", "C"])
    assert "took over from" not in shop.log.read_text()


def test_a_commit_that_a_synchronous_replica_lacks_is_not_confirmed(cell, shop, postgres):
    cell.use_database("coordinator")
    cell.start("coordinator")
    shop.add("A")
    waiting = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'"
    try:
        postgres.restart(synchronous_standby_names="absent", synchronous_commit="off")
        adding = shop.spawn("order", "add", "B", "frame", "--state", shop.state, "--timeout", 90)
        while shop.log.read_text().count("synchronous replica may lack a commit") == 0:
            postgres.query(f"SELECT pg_cancel_backend(pid) {waiting}")
            assert adding.poll() is None
    finally:
        postgres.restart("immediate")
    assert adding.wait() == 0
    assert set(shop.orders()) == {"A", "B"}


def test_a_server_that_voids_the_guarantees_is_refused(cell, postgres):
    cell.use_database("stage/cut")
    try:
        postgres.restart(fsync="off")
        cell.start("stage/cut")
        cell.await_log("the database has fsync = off")
        postgres.restart(default_transaction_read_only="on")
        cell.await_log("read-only")
        assert "took over" not in cell.shop.log.read_text()
        postgres.restart(full_page_writes="off")
        cell.await_log("took over")
        cell.await_log("it has full_page_writes = off")
    finally:
        postgres.restart()


def test_the_password_comes_from_its_file_and_is_never_logged(cell, shop, postgres):
    postgres.query("CREATE USER guarded PASSWORD 'right-secret'")
    postgres.query("ALTER SCHEMA public OWNER TO guarded")
    rules = postgres.data / "pg_hba.conf"
    rules.write_text("host all guarded 127.0.0.1/32 scram-sha-256\n" + rules.read_text())
    postgres.query("SELECT pg_reload_conf()")
    connection = postgres.connection + " user=guarded"
    for wrong in (connection + " password=right-secret", "postgres://u:right-secret@[/"):
        cell.use_database("coordinator", connection=wrong)
        refusal = cell.refusal_at_start("coordinator")
        assert "connection string" in refusal and "secret" not in refusal.replace(
            str(shop.state), ""
        )
    cell.use_database("coordinator", connection=connection, password_file="password")
    assert "coordinator/password" in cell.refusal_at_start("coordinator")
    (cell.folder / "password").write_text("wrong-secret\n")
    cell.start("coordinator")
    cell.await_log("password authentication failed")
    (cell.folder / "password").write_text("right-secret\n")
    cell.await_log("took over")
    assert "-secret" not in shop.log.read_text()


def test_an_order_whose_commit_gets_no_reply_is_added_once(cell, shop, postgres):
    with contextlib.closing(Proxy(postgres.port, lambda data: b"unanswered" in data)) as proxy:

        def lose_the_reply(data):
            proxy.on_command, proxy.on_reply = passed, lost
            return passed(data)

        cell.use_database("coordinator", connection=f"{postgres.connection} port={proxy.port}")
        cell.open()
        proxy.on_command = lambda data: (lose_the_reply if b"order_terms" in data else passed)(data)
        adding = shop.spawn("order", "add", "unanswered", "frame", "--state", shop.state)
        until(lambda: postgres.query("SELECT 1 FROM takt_facts WHERE body LIKE '%unanswered%'"))
        proxy.disconnect()
        proxy.heal()
        adding.wait()
        shop.add("unanswered")
        assert shop.await_end("unanswered") == ["completed"]
        shop.assert_each_ran_once(["unanswered"])


def test_a_database_that_goes_back_in_time_under_its_holder_is_noticed(cell, shop, postgres):
    cell.use_database("coordinator")
    cell.open()
    tables = ["takt_journals", "takt_facts", "takt_events", "takt_past_orders"]
    lock = "LOCK takt_journals;"
    postgres.query(lock + "".join(f"CREATE TABLE old_{name} AS TABLE {name};" for name in tables))
    shop.add("A")
    shop.await_end("A")
    restore = (f"DELETE FROM {name}; INSERT INTO {name} TABLE old_{name};" for name in tables)
    postgres.query(lock + "".join(restore))
    assert cell.await_fault("coordinator") == "stale"


def test_damaged_rows_missing_rows_and_an_empty_database_are_noticed(cell, shop, postgres):
    cell.use_database(*IN_DATABASE, lease_ms=1000)
    cell.open()
    cell.stop("stage/cut", "stage/weld")
    one_fact = "ctid = (SELECT min(ctid) FROM takt_facts WHERE journal = {})".format
    flipped = "set_bit(body, 9, 1 - get_bit(body, 9))"
    postgres.query(f"UPDATE takt_facts SET body = {flipped} WHERE {one_fact(cell.lease('id'))}")
    postgres.query(f"DELETE FROM takt_facts WHERE {one_fact(cell.lease('id', 'stage/weld'))}")
    cell.start("stage/cut", "stage/weld")
    assert cell.await_fault("stage/cut") == cell.await_fault("stage/weld") == "damaged"
    postgres.query("UPDATE takt_events SET time = time + 1 WHERE number = 1")
    shop.spawn("history", "--state", shop.state)
    assert cell.await_fault("coordinator") == "damaged"
    sources = postgres.query("SELECT source FROM takt_damaged_rows ORDER BY found")
    assert sources == [["facts"], ["events"]]

    postgres.query("LOCK takt_journals; DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    cell.await_log("takt recover", count=6)
    assert [cell.await_fault(name) for name in IN_DATABASE] == ["missing"] * 3
