"""`takt backup` and `takt restore`: the file, its checks, and what they do to a state directory."""

import contextlib
import hashlib
import json
import os
import pwd
import resource
import shutil
import sqlite3
import stat
import subprocess
import zipfile
from pathlib import Path

import pytest

from support.paths import DATA, EXAMPLES
from support.shops import AGENTS, TIMEOUT, until


@pytest.fixture
def state(tmp_path):
    """A shop of release 0.1, which was killed during its work."""
    return shutil.copytree(DATA / "state-format-1", tmp_path / "state")


@pytest.fixture
def file(takt, state, tmp_path):
    takt("backup", "--out", tmp_path / "backup.zip", "--state", state)
    return tmp_path / "backup.zip"


def contents(folder):
    """Any reader of a journal may add an index and an empty log to it."""
    files = (path for path in folder.rglob("*") if path.is_file() and path.stat().st_size)
    return {p.relative_to(folder): p.read_bytes() for p in files if not p.name.endswith("-shm")}


def journal(folder):
    return contextlib.closing(sqlite3.connect(folder / "journal.db", isolation_level=None))


def dump(folder):
    with journal(folder) as database:
        return list(database.iterdump())


def test_ordinary_tools_open_it_and_the_shop_is_unchanged(takt, state, tmp_path):
    (state / "coordinator/hook").write_text("#!/bin/sh\n")
    (state / "coordinator/hook").chmod(0o755)
    (tmp_path / "private").write_text("not the shop's")
    (state / "coordinator/link").symlink_to(tmp_path / "private")
    (tmp_path / ".takt-partial-killed/contents").mkdir(parents=True)
    before, file = contents(state), tmp_path / "backup.zip"
    done = takt("backup", "--out", file, "--json", env={"TAKT_STATE": state}, umask=0)
    assert "'coordinator/link' is no ordinary file" in done.stderr
    assert contents(state) == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup.zip", "private", "state"]
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    folders = sorted(path.parent.name for path in state.glob("*/journal.db"))
    assert (
        json.loads(done.stdout).items()
        >= {"journals": [*sorted(AGENTS), "floor"], "bytes": file.stat().st_size}.items()
    )
    shutil.unpack_archive(file, tmp_path / "unpacked")
    subprocess.run(
        ["sha256sum", "--quiet", "-c", "SHA256SUMS"], cwd=tmp_path / "unpacked", check=True
    )

    restored = tmp_path / "new/state"
    takt("restore", file, "--state", restored, "--no-work-since", umask=0)
    assert set(contents(restored)) == set(before) - {Path("coordinator/link")}
    assert not any(path.stat().st_mode & 0o077 for path in [restored, *restored.rglob("*")])
    assert os.access(restored / "coordinator/hook", os.X_OK)
    assert [dump(restored / name) for name in folders] == [dump(state / name) for name in folders]


def test_it_waits_for_a_commit_while_the_other_agents_work_on(shop, takt):
    takt(*shop.command("--prepare"))
    for name in set(AGENTS) - {"machine/saw-2"}:
        shop.start_agent(name)
    shop.open("--no-agents")
    file, slow = shop.directory / "backup.zip", shop.node_directory("machine/saw-2")
    with journal(slow) as database:
        database.executescript("BEGIN IMMEDIATE; CREATE TABLE slow_commit (value)")
        backup = shop.spawn("backup", "--out", file, "--state", shop.state)
        until(lambda: any(shop.directory.glob(".takt-partial-*")))
        shop.add("A")
        until(lambda: any(start[0] == "A" for start in shop.starts()))
        database.execute("COMMIT")
    assert backup.wait(TIMEOUT) == 0
    assert "cannot write" not in shop.log.read_text()

    refusal = takt("restore", file, "--state", shop.state, "--replace", status=2).stderr
    assert "is running; stop" in refusal
    shop.state = shop.directory / "restored"
    takt("restore", file, "--state", shop.state, "--no-work-since")
    assert "slow_commit" in str(dump(shop.node_directory("machine/saw-2")))
    assert "A" in {start[0] for start in shop.starts()}


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give files away")
def test_root_leaves_no_file_of_its_own(takt, state, tmp_path):
    user, file = pwd.getpwnam("daemon"), tmp_path / "backup.zip"
    subprocess.run(["chown", "-R", "daemon:", state], check=True)
    takt("backup", "--out", file, "--state", state)
    takt("restore", file, "--state", tmp_path / "new")
    for folder in (state, tmp_path / "new"):
        owners = {(path.stat().st_uid, path.stat().st_gid) for path in [folder, *folder.rglob("*")]}
        assert owners == {(user.pw_uid, user.pw_gid)}


def fill_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


def overwrite_a_page(state):
    with (state / "stage-cut/journal.db").open("r+b") as damaged:
        damaged.seek(2 * 4096)
        damaged.write(b"\xff" * 4096)


def lose_a_journal(state):
    (state / "stage-cut/journal.db").rename(state / "stage-cut/lock")


@pytest.mark.parametrize(
    ("harm", "options", "reason"),
    [
        (overwrite_a_page, {}, "stage-cut/journal.db' is damaged"),
        (lose_a_journal, {}, "stage-cut/journal.db' is missing"),
        (lambda _: None, {"preexec_fn": fill_disk}, "disk"),
    ],
)
def test_a_failed_backup_keeps_the_earlier_one(takt, state, file, harm, options, reason):
    before = file.read_bytes()
    harm(state)
    error = takt("backup", "--out", file, "--state", state, status=1, **options).stderr
    assert "no backup was written" in error and reason in error
    assert (file.read_bytes(), set(file.parent.iterdir())) == (before, {file, state})


@pytest.mark.parametrize(
    ("out", "given_state", "reason"),
    [
        ("state/coordinator/b.zip", "state", "inside the state directory"),
        ("none/b.zip", "state", "there is no folder"),
        (".", "state", "is not a file"),
        ("b.zip", ".", "there is no shop.json"),
    ],
)
def test_a_wrong_path_is_refused(takt, state, out, given_state, reason):
    command = ["backup", "--out", out, "--state", given_state]
    assert reason in takt(*command, cwd=state.parent, status=2).stderr


def test_an_existing_shop_is_replaced_only_on_request_and_is_kept(takt, state, file):
    (state / "machine-new").mkdir()
    (state / "machine-new/settings.pb").write_text("newer")
    before = contents(state)
    assert "add --replace" in takt("restore", file, "--state", state, status=2).stderr
    takt("restore", file, "--state", state, "--replace", status=1, preexec_fn=fill_disk)
    assert contents(state) == before

    done = takt("restore", file, "--state", state, "--replace", "--json")
    assert "'machine-new' was here, but is not in the backup" in done.stderr
    result = json.loads(done.stdout)
    assert contents(Path(result["replaced"])) == before
    assert result["to_recover"] == sorted(AGENTS)
    assert takt.summary("backup", "--out", file, "--state", state)["journals"] == result["journals"]


def test_an_agent_that_had_not_started_is_also_left_to_recovery(takt, tmp_path):
    takt("deploy", EXAMPLES / "mixed-cell.yaml", "--out", tmp_path)
    takt("backup", "--out", tmp_path / "b.zip", "--state", tmp_path / "cell-a/state")
    printed = takt("restore", tmp_path / "b.zip", "--state", tmp_path / "new").stdout
    assert printed.endswith("  takt recover 'machine/lathe'\n  takt recover 'machine/saw'\n")
    made = {path.parent.name for path in tmp_path.glob("new/*/journal.db")}
    assert made == {"machine-saw", "machine-lathe"}


def test_it_names_the_journals_that_are_in_postgresql(takt, tmp_path):
    database = "--set=database={connection: 'host=127.0.0.1 dbname=takt'}"
    takt("deploy", EXAMPLES / "mixed-cell.yaml", "--out", tmp_path, database)
    file = tmp_path / "b.zip"
    printed = takt("backup", "--out", file, "--state", tmp_path / "office/state").stdout
    assert "NOT have these journals, which are in PostgreSQL" in printed
    restored = takt.summary("restore", file, "--state", tmp_path / "new")
    assert "coordinator" in restored["journals_in_postgresql"]
    assert (restored["to_recover"], list(tmp_path.glob("new/*/journal.db"))) == ([], [])


@pytest.mark.parametrize(
    ("name", "content", "is_listed", "reason"),
    [
        ("state/shop.json", b"{}", False, "'state/shop.json' does not match its checksum"),
        ("state/floor/journal.db", None, False, "'state/floor/journal.db' is missing"),
        ("state/extra", b"", False, "'state/extra' has no checksum"),
        ("state/../../extra", b"", True, "is not a path in a state directory"),
        ("elsewhere/extra", b"", True, "is not a path in a state directory"),
        ("backup.json", b'{"format": 2}', True, "use a newer Takt"),
        ("backup.json", b"[", True, "'backup.json' is not valid"),
        ("backup.json", None, False, "give a file that takt backup wrote"),
    ],
)
def test_a_changed_archive_restores_nothing(takt, state, file, name, content, is_listed, reason):
    with zipfile.ZipFile(file) as archive:
        members = {each: archive.read(each) for each in archive.namelist()} | {name: content}
    if is_listed:
        members["SHA256SUMS"] += f"{hashlib.sha256(content).hexdigest()}  {name}\n".encode()
    with zipfile.ZipFile(file, "w") as archive:
        for each, data in members.items():
            if data is not None:
                archive.writestr(each, data)
    assert reason in takt("restore", file, "--state", file.parent / "new", status=2).stderr
    assert set(file.parent.iterdir()) == {file, state}


def test_a_cut_or_flipped_file_restores_nothing(takt, state, file):
    whole, before = file.read_bytes(), contents(state)
    with zipfile.ZipFile(file) as archive:
        at = archive.getinfo("state/coordinator/journal.db").header_offset + 200
    flipped = whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]
    for data, reason in [(whole[:-30], "cut short"), (flipped, "the backup is damaged")]:
        file.write_bytes(data)
        assert reason in takt("restore", file, "--state", state, "--replace", status=2).stderr
    assert contents(state) == before
