"""The simulations whose schedules are compared with the last release's."""

import csv
import hashlib
import io
import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import allowed
from program import Program

RECORDED = Path(__file__).with_name("schedule-hashes.txt")
SCHEDULE_COLUMNS = 11  # those of the release; later ones go behind them

# Each is small, and busy enough for rules to differ.
SHOPS = {
    "flow-shop": "flow-shop.yaml --set generate.stages=4 --set generate.orders=60",
    "flow-line": "flow-line.yaml --set generate.stages=3 --set generate.orders=60",
    "mould-shop": "mould-shop.yaml --set generate.orders=20",
    "assembly-tree": "assembly-tree.yaml --set generate.operations=40",
    "tangle": "tangle.yaml",
    "four-stages": "four-stages.yaml",
    "pump-works": "pump-works.yaml --set arrivals.count=40",
    "no-transport": "pump-works.yaml --set arrivals.count=40 --set transport=null",
    "everything": "everything.yaml",
}
NETWORKS = (
    "--set network=null",
    "--set network.delay=2s --set network.loss=0",
    "--set network.delay=2s --set network.jitter=1s --set network.loss=0.1",
)
NORMS = ("pr1", "pr2", "prsa1", "prsa2", "lums-cor")
MORE_ROUTINGS = ("brs+iem", "brs+ctf", "brs+fdc", "brs+all")
FORMULA = "RD+DD-CT+2*PT+ST+RT/RO+aTPT*W"


def rules(release: str, routing: str, dispatch: str) -> str:
    return f"--release {release} --routing {routing} --dispatch {dispatch}"


def policies(old: Program) -> Iterator[str]:
    """Options under which every rule of the release is used."""
    for routing in (*old.listed(["sim"], "Routing rules"), *MORE_ROUTINGS):
        if routing != "plan":
            # The release and dispatch rules that a named routing brings must stay too.
            yield f"--set policy=null --set policy.routing={routing}"
    for dispatch in (*old.listed(["sim"], "Dispatch rules"), FORMULA):
        yield rules("immediate", "first-idle", dispatch)
        yield rules("immediate", "brs", dispatch)
    for release in old.listed(["sim"], "Release rules"):
        if release == "plan":
            yield rules(release, "plan", "fifo") + " --set policy.release.iterations=6"
        else:
            yield rules(release, "stpt" if release in NORMS else "sw", "pst")
    yield "--set policy=null --set policy.hold=true"
    for routing in ("priced", "brs"):
        yield rules("immediate", routing, "edd") + " --set policy.forecasts=publish"


def command_line(shop: str, policy: str, network: str, seed: int) -> list[str]:
    """The arguments of `takt sim`. No word has a space in it."""
    return f"{SHOPS[shop]} {policy} {network} --seed {seed}".split()


def allowance_of(old: Program, arguments: Sequence[str]) -> allowed.Allowance:
    checked = old.run(["check", *arguments, "--json"])
    if checked.returncode != 0:
        return allowed.ALWAYS
    shop = json.loads(checked.stdout)
    return allowed.for_simulation(shop["routing"], shop["features"])


def schedule_hash(program: Program, arguments: Sequence[str], out: Path) -> str:
    """Hashes the release's columns of schedule.csv. A failed run gives its exit status."""
    status = program.run(["sim", *arguments, "--out", out]).returncode
    if status != 0:
        return f"status-{status}"
    rows = csv.reader(io.StringIO((out / "schedule.csv").read_text()))
    cells = json.dumps([row[:SCHEDULE_COLUMNS] for row in rows])
    return hashlib.sha256(cells.encode()).hexdigest()[:16]
