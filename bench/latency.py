"""On the wall clock: how long a hand-over takes, and how soon a killed agent works again."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from common import print_heading, print_row

TAKT = Path(sys.argv[1]).resolve()
ROUNDS = 5
KILLS = 20
SHOP = """
stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: 1ms}]}}
orders: [{id: first, product: bar}]
"""


def scratch() -> "tempfile.TemporaryDirectory[str]":
    """Beside the program, since /tmp may be in memory, where a commit costs nothing."""
    return tempfile.TemporaryDirectory(dir=TAKT.parent)


def handover_milliseconds(who: str, forecasts: str) -> list[float]:
    with scratch() as directory:
        command = [str(TAKT.with_name("takt_handover")), directory, who, forecasts]
        return [int(line) / 1000 for line in subprocess.check_output(command).split()]


def handovers() -> None:
    print_heading("forecasts", "p50, ms", "baseline", "ratio", "p99, ms", "baseline", "ratio")
    for forecasts in ("ask", "publish"):
        agents: list[float] = []
        bare: list[float] = []
        for _ in range(ROUNDS):
            agents += handover_milliseconds("agents", forecasts)
            bare += handover_milliseconds("bare", forecasts)
        cells = []
        for percentile in (50, 99):
            ours, baseline = (quantiles(times, n=100)[percentile - 1] for times in (agents, bare))
            cells += [f"{ours:.2f}", f"{baseline:.2f}", f"{ours / baseline:.2f}"]
        print_row(forecasts, *cells)


def ask(state: Path, *words: str) -> Any:
    return json.loads(subprocess.check_output([TAKT, *words, "--state", state, "--json"]))


def seconds_until_working(state: Path, agent: str, order: str) -> float:
    """From SIGKILL until a new order, which needs every agent, is seen to be complete."""
    pid = int((state / agent.replace("/", "-") / "lock").read_text())
    began = time.monotonic()
    os.kill(pid, signal.SIGKILL)
    while ask(state, "order", "add", order, "bar")["status"] != "completed":
        pass
    return time.monotonic() - began


def restarts() -> None:
    print_heading("agent killed", "median, s", "longest, s")
    with scratch() as directory:
        shop, state = Path(directory, "shop.yaml"), Path(directory, "state")
        shop.write_text(SHOP)
        command = [str(TAKT), "run", str(shop), "--speed", "1", "--stay", "--state", str(state)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
            assert run.stderr is not None
            run.stderr.readline()  # the shop is open
            try:
                while ask(state, "status")["completed"] == 0:
                    pass
                for agent in ("coordinator", "stage/cut", "machine/saw"):
                    times = [
                        seconds_until_working(state, agent, f"{agent} {i}") for i in range(KILLS)
                    ]
                    print_row(agent, f"{median(times):.2f}", f"{max(times):.2f}")
            finally:
                run.terminate()
                run.communicate()


if __name__ == "__main__":
    handovers()
    restarts()
