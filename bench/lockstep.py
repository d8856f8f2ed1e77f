"""What `takt run` costs: an operation beside bare ZeroMQ, and a clock step beside HELICS."""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path
from statistics import median
from typing import Any

import helics
from common import print_heading, print_row, takt

ROUNDS = 5
ORDERS = 200
VISITS = 10
STEPS = 1000


def run_stage(machines: int, routing: str = "priced") -> Any:
    """The summary of a run whose jobs each visit one stage ten times, at 80% load."""
    shop = {
        "stages": {"cut": [f"m{i}" for i in range(machines)]},
        "products": {"bar": {"route": [{"stage": "cut", "time": "uniform(2, 60)"}] * VISITS}},
        "arrivals": {"every": f"exp({VISITS * 31 / machines / 0.8})", "count": ORDERS},
        "policy": {"routing": routing},
    }
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(shop, file)
        file.flush()
        return json.loads(takt("run", file.name, "--json"))


def bare_poll() -> float:
    """In microseconds, on all cores or on one, whichever is quicker."""
    program = str(Path(sys.argv[1]).with_name("takt_poll"))
    on_one = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0))), program]
    return min(float(subprocess.check_output(command)) for command in ([program], on_one))


def against_zeromq() -> None:
    print_heading("routing", "an operation on six machines, µs", "a bare poll of six, µs", "ratio")
    for routing in ("priced", "brs"):
        operations, polls = [], []
        for _ in range(ROUNDS):
            run = run_stage(6, routing)
            operations.append(run["wall_seconds"] / run["operations"] * 1e6)
            polls.append(bare_poll())
        ours, bare = median(operations), median(polls)
        print_row(routing, f"{ours:.0f}", f"{bare:.0f}", f"{ours / bare:.2f}")


def federate(broker: str, seconds: Any) -> None:
    info = helics.helicsCreateFederateInfo()
    helics.helicsFederateInfoSetCoreTypeFromString(info, "zmq")
    helics.helicsFederateInfoSetCoreInitString(info, f"--federates=1 --broker_address={broker}")
    name = uuid.uuid4().hex
    own = helics.helicsCreateMessageFederate(name, info)
    # Without an endpoint no federate could affect another, and none would wait.
    helics.helicsFederateRegisterGlobalEndpoint(own, name, "")
    helics.helicsFederateEnterExecutingMode(own)
    began = time.perf_counter()
    for step in range(1, STEPS + 1):
        helics.helicsFederateRequestTime(own, step)
    seconds.put(time.perf_counter() - began)
    helics.helicsFederateDisconnect(own)


def helics_step(processes: int) -> float:
    """In seconds, among federates that do nothing but ask for the next time, on loopback."""
    broker = helics.helicsCreateBroker("zmq", "", f"--federates={processes}")
    address = helics.helicsBrokerGetAddress(broker)
    spawn = multiprocessing.get_context("spawn")
    seconds = spawn.Queue()
    federates = [
        spawn.Process(target=federate, args=(address, seconds), daemon=True)
        for _ in range(processes)
    ]
    for each in federates:
        each.start()
    longest: float = max(seconds.get(timeout=60) for _ in federates)
    for each in federates:
        each.join()
    helics.helicsBrokerWaitForDisconnect(broker, 10_000)
    return longest / STEPS


def against_helics() -> None:
    print_heading("processes", "a clock step of takt run, µs", "of HELICS, µs", "ratio")
    for processes in (4, 8, 16):
        run = run_stage(processes - 2)
        # The clock stops for each arrival and for each operation's end.
        ours = run["wall_seconds"] / (run["operations"] + run["orders"])
        theirs = helics_step(processes)
        print_row(processes, f"{ours * 1e6:.0f}", f"{theirs * 1e6:.0f}", f"{ours / theirs:.2f}")


if __name__ == "__main__":
    against_zeromq()
    against_helics()
