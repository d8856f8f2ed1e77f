"""One point of the latency study, checked on real processes.

The machines' agents and their controllers are in one network namespace, and the other agents in
another. Between the two, `wirefilter` delays every packet. It needs root.
"""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from common import print_heading, print_row, takt

DELAY_MS = 20
SHOP = {
    "time_unit": "second",
    "stages": {"cut": ["saw-1", "saw-2"], "weld": ["torch-1", "torch-2"]},
    "products": {
        "frame": {"route": [{"stage": "cut", "time": 0.2}, {"stage": "weld", "time": 0.2}]}
    },
    "arrivals": {"every": 1, "count": 20},
    "policy": {"routing": "brs", "patience": 1},
}
OPERATIONS = 2
ADDRESSES = {"office": "192.0.2.1", "floor": "192.0.2.2"}


def start(stack: contextlib.ExitStack, *command: object) -> "subprocess.Popen[bytes]":
    process = subprocess.Popen(
        list(map(str, command)),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    stack.enter_context(process)
    stack.callback(process.kill)
    return process


def linked_computers(
    stack: contextlib.ExitStack, folder: Path, delay_ms: int
) -> dict[str, list[str]]:
    """The words that start a command on each computer."""
    computers = {}
    for computer in ("wire", *ADDRESSES):
        holder = start(stack, "unshare", "--net", "sh", "-c", "echo && exec cat")
        assert holder.stdout is not None
        holder.stdout.readline()
        computers[computer] = ["nsenter", "--net", "--target", str(holder.pid)]

    def wait_for(test: str) -> None:
        loop = f"until {test}; do sleep 0.1; done"
        subprocess.run(
            [*computers["wire"], "sh", "-c", loop], check=True, timeout=20, capture_output=True
        )

    start(
        stack,
        *computers["wire"],
        "vde_switch",
        "--hub",
        "--tap",
        "office",
        "--sock",
        folder / "hub",
    )
    wait_for("ip link show office")
    start(
        stack, *computers["wire"], "wirefilter", "-v", f"{folder}/hub:tap://floor", "-d", delay_ms
    )
    wait_for("ip link show floor")
    for computer, address in ADDRESSES.items():
        move = ["ip", "link", "set", computer, "netns", computers[computer][-1]]
        subprocess.run([*computers["wire"], *move], check=True)
        script = (
            f"address add {address}/24 dev {computer}\nlink set {computer} up\nlink set lo up\n"
        )
        subprocess.run(
            [*computers[computer], "ip", "-batch", "-"], input=script, text=True, check=True
        )
    return computers


def computer_of(peer: str) -> str:
    return "floor" if peer.startswith(("machine/", "controller/")) else "office"


def real_flow_time(file: Path, forecasts: str, delay_ms: int) -> float:
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as stack:
        computers, state = linked_computers(stack, Path(name), delay_ms), Path(name, "state")
        run = ["run", str(file), "--speed", "1", "--state", str(state)]
        run += ["--set", f"policy.forecasts={forecasts}"]
        takt(*run, "--prepare")
        cluster = json.loads((state / "shop.json").read_text())
        for peer, entry in [*cluster["parties"].items(), ("desk", cluster["desk"])]:
            port = entry["endpoint"].split(":")[-1]
            entry["endpoint"] = f"tcp://{ADDRESSES[computer_of(peer)]}:{port}"
        (state / "shop.json").write_text(json.dumps(cluster | {"dashboard": None}))
        for peer in cluster["parties"]:
            if not peer.startswith("controller/"):
                start(
                    stack,
                    *computers[computer_of(peer)],
                    sys.argv[1],
                    "agent",
                    peer,
                    "--state",
                    state,
                )
        command = [*computers["floor"], sys.argv[1], *run, "--no-agents", "--json"]
        output = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout
    return float(json.loads(output)["mean_flow_time"])


def simulated_flow_time(file: Path, forecasts: str, delay_ms: int) -> float:
    link = f"[{{between: [machines], delay: {delay_ms}ms}}]"
    settings: dict[str, object] = {"policy.forecasts": forecasts, "network.links": link}
    return float(json.loads(takt("sim", file, "--json", settings=settings))["mean_flow_time"])


def main() -> None:
    if os.geteuid() != 0:
        sys.exit("This one makes network namespaces, and so needs root.")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "shop.json")
        file.write_text(json.dumps(SHOP))
        print_heading("forecasts", "delays per operation, simulated", "real")
        for forecasts in ("ask", "publish"):
            added = (
                measure(file, forecasts, DELAY_MS) - measure(file, forecasts, 0)
                for measure in (simulated_flow_time, real_flow_time)
            )
            print_row(forecasts, *(f"{s * 1000 / DELAY_MS / OPERATIONS:.2f}" for s in added))


if __name__ == "__main__":
    main()
