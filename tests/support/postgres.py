"""A PostgreSQL server of the test's own, on loopback, from Debian's unpacked package."""

import contextlib
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from support.paths import BUILD
from support.plants import free_port

PROGRAMS = BUILD / "tools/usr/lib/postgresql/15/bin"
TIMEOUT = 90  # seconds; it only stops a test that hangs
STOP_SIGNALS = {"fast": signal.SIGINT, "immediate": signal.SIGQUIT}
SETTINGS = """
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
shared_buffers = 16MB
dynamic_shared_memory_type = mmap
jit = off
"""


def as_server_user():
    """Options for `subprocess`. PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


class Postgres:
    """A running server, until `close`. `connection` is its libpq string.

    Its files are in a temporary folder of its own, because the server's user must reach them.
    """

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="takt-postgres-"))
        self.data, self.log = self.folder / "data", self.folder / "log"
        self.process = None
        self.port, self.programs = free_port(), PROGRAMS
        if user := as_server_user():
            os.chown(self.folder, user["user"], user["group"])
            # The checkout may be in a folder that only root can enter.
            for part in ("usr/lib/postgresql/15/bin", "usr/share/postgresql/15"):
                shutil.copytree(BUILD / "tools" / part, self.folder / part, symlinks=True)
            libraries = "usr/lib/postgresql/15/lib"
            (self.folder / libraries).mkdir()
            for name in ("plpgsql.so", "dict_snowball.so"):
                shutil.copy(BUILD / "tools" / libraries / name, self.folder / libraries)
            self.programs = self.folder / "usr/lib/postgresql/15/bin"
        options = ["--no-sync", "--auth=trust", "--username=takt", "--locale=C", "--encoding=UTF8"]
        command = [self.programs / "initdb", *options, self.data]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd="/", **user)
        with (self.data / "postgresql.conf").open("a") as file:
            file.write(f"{SETTINGS}port = {self.port}\n")
        self.start()

    @property
    def connection(self):
        return f"host=127.0.0.1 port={self.port} dbname=postgres user=takt"

    def clear(self):
        self.query("DROP SCHEMA public CASCADE; CREATE SCHEMA public")

    def start(self, **settings):
        """The settings last until the server stops."""
        options = [f"--{name}={value}" for name, value in settings.items()]
        command = [self.programs / "postgres", "-D", self.data, *options]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, stderr=log, cwd="/", **as_server_user())
        deadline = time.monotonic() + TIMEOUT
        while self.psql("SELECT 1").returncode != 0:
            assert self.process.poll() is None and time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.02)

    def stop(self, mode="fast"):
        """`immediate` acts like a crash: the next start replays the write-ahead log."""
        if self.process:
            self.process.send_signal(STOP_SIGNALS[mode])
            self.process.wait(TIMEOUT)
            self.process = None

    def restart(self, mode="fast", **settings):
        self.stop(mode)
        self.start(**settings)

    @contextlib.contextmanager
    def frozen(self):
        """Stops every process of the server. The kernel still accepts its connections."""
        parent = self.process.pid
        os.kill(parent, signal.SIGSTOP)
        os.waitid(os.P_PID, parent, os.WSTOPPED)
        children = [int(pid) for pid in self.children(parent)]
        try:
            for pid in children:
                os.kill(pid, signal.SIGSTOP)
            yield
        finally:
            for pid in [*children, parent]:
                os.kill(pid, signal.SIGCONT)

    @staticmethod
    def children(parent):
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                if stat.read_text().rpartition(")")[2].split()[1] == str(parent):
                    yield stat.parent.name

    def psql(self, sql):
        command = [PROGRAMS / "psql", "-XAtq0", "-F", "\x1f", "-d", self.connection, "-c", sql]
        return subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, check=False)

    def query(self, sql):
        """Returns the rows, as lists of strings."""
        done = self.psql(sql)
        assert done.returncode == 0, done.stderr
        return [row.split("\x1f") for row in done.stdout.split("\0")[:-1]]

    def close(self):
        self.stop("immediate")
        shutil.rmtree(self.folder)
