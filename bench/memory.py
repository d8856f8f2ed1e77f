"""The proportional memory (Pss) of each process in a run of a 40-stage flow shop."""

import json
import subprocess
import sys
from pathlib import Path
from statistics import mean

SHOP = Path(__file__).resolve().parents[1] / "examples" / "flow-shop.yaml"
SECONDS_BETWEEN_SAMPLES = 5


def megabytes_of(pid: int) -> float:
    """Pss: its own pages, and an equal share of those that it has in common with others."""
    words = Path(f"/proc/{pid}/smaps_rollup").read_text().split()
    return int(words[words.index("Pss:") + 1]) * 1024 / 1e6


def sample(launcher: int, peaks: dict[int, float]) -> None:
    """Raises each process's peak. As the run ends, shares grow: so a partial sample is dropped."""
    children = Path(f"/proc/{launcher}/task/{launcher}/children")
    try:
        agents = children.read_text()
        sizes = {pid: megabytes_of(pid) for pid in [launcher, *map(int, agents.split())]}
        if not agents or children.read_text() != agents:
            return
    except (OSError, ValueError):
        return
    for pid, size in sizes.items():
        peaks[pid] = max(peaks.get(pid, 0), size)


def main() -> None:
    command = [sys.argv[1], "run", str(SHOP), "--set", "generate.stages=40", "--json"]
    peaks: dict[int, float] = {}
    with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
        while True:
            try:
                output = run.communicate(timeout=SECONDS_BETWEEN_SAMPLES)[0]
                break
            except subprocess.TimeoutExpired:
                sample(run.pid, peaks)
    if run.returncode != 0 or not peaks:
        sys.exit(f"{' '.join(command)} failed, or ended before it was measured")

    summary = json.loads(output)
    launcher = peaks.pop(run.pid)
    print(f"processes: {len(peaks)} agents and the simulator")
    print(f"Pss an agent: mean {mean(peaks.values()):.2f} MB, most {max(peaks.values()):.2f} MB")
    print(f"Pss of the simulator: {launcher:.1f} MB")
    print(
        f"{summary['completed']} of {summary['orders']} orders and "
        f"{summary['operations']:,} operations in {summary['wall_seconds']:.0f} s"
    )


if __name__ == "__main__":
    main()
