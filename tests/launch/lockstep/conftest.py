"""Fixtures that watch the processes of a run."""

import contextlib
import os
import select
import signal
import subprocess
import time
from pathlib import Path

import pytest

TIMEOUT = 120  # seconds; it only stops a test that hangs


class Run:
    """A `takt run` of the pump works, in a process group and a directory of its own."""

    AGENTS = 23

    def __init__(self, command, directory):
        self.directory = directory
        self.launcher = subprocess.Popen(
            command,
            cwd=directory,
            env=os.environ | {"TMPDIR": str(directory)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self.errors = ""
        self.pids = {}
        self.handles = {}  # unlike a pid, a pidfd never comes to mean another process
        self.endpoint = None

    def await_agents(self, count=AGENTS):
        children = Path(f"/proc/{self.launcher.pid}/task/{self.launcher.pid}/children")
        deadline = time.monotonic() + TIMEOUT
        while len(self.pids) < count:
            assert self.launcher.poll() is None and time.monotonic() < deadline
            for pid in set(map(int, children.read_text().split())) - set(self.pids.values()):
                words = Path(f"/proc/{pid}/cmdline").read_text().split("\0")
                if words[1:2] == ["agent"]:
                    self.pids[words[2]], self.endpoint = pid, words[4]
                    self.handles[words[2]] = os.pidfd_open(pid)
            select.select([self.launcher.stderr], [], [], 0.005)

    def await_message(self, text):
        while text not in self.errors:
            assert select.select([self.launcher.stderr], [], [], TIMEOUT)[0], self.errors
            more = self.launcher.stderr.read(4096)
            assert more, self.errors
            self.errors += more.decode()

    def signal_agent(self, name, number):
        signal.pidfd_send_signal(self.handles[name], number)

    def end(self):
        """Returns its exit status, and checks that it left no process and no socket behind."""
        # The agents share standard error, so it closes only when the last of them has gone.
        self.errors += self.launcher.communicate(timeout=TIMEOUT)[1].decode()
        for name, handle in self.handles.items():
            assert select.select([handle], [], [], TIMEOUT)[0], f"{name} lives on"
        assert self.endpoint.removeprefix("ipc://") not in Path("/proc/net/unix").read_text()
        return self.launcher.returncode

    def files(self):
        return sorted(path.name for path in self.directory.rglob("*"))

    def close(self):
        self.launcher.kill()
        self.launcher.wait()
        for handle in self.handles.values():
            with contextlib.suppress(ProcessLookupError):
                signal.pidfd_send_signal(handle, signal.SIGKILL)
            os.close(handle)


@pytest.fixture
def start_run(takt, examples, tmp_path):
    """Starts a run that writes to `out`. By default it is far too long to end by itself."""
    with contextlib.ExitStack() as stack:

        def start(orders=1_000_000):
            directory = tmp_path / "run"
            directory.mkdir()
            command = [takt.path, "run", examples / "pump-works.yaml", "--out", "out"]
            run = Run([*command, "--set", f"arrivals.count={orders}"], directory)
            return stack.enter_context(contextlib.closing(run))

        yield start
