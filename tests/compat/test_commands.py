"""Each command's options, exit statuses and outputs, compared with the last release's."""

import json

import allowed
import pytest
import yaml
from differences import folder_differences, json_differences

PRICED = " ".join(allowed.OLD_DEFAULT)
METHODS = ("tabu", "nsga2", "mfisa", "jmrw", "mlw", "ect")
EVOLVE = "flow-line.yaml --set generate.orders=30 --population 8 --generations 2 --replications 2"
LISTS = [
    ("sim", "Release rules"),
    ("sim", "Routing rules"),
    ("sim", "Dispatch rules"),
    ("sim", "Terms"),
    ("plan", "Methods"),
    ("chaos", "Kinds of fault"),
    ("deploy", "Controllers"),
]


def test_every_command_keeps_its_options(old, new):
    commands = list(old.commands())
    assert ["order", "add"] in commands and {"--json", "--out="} <= old.options(["sim"])
    for command in commands:
        assert old.options(command) <= new.options(command), command


@pytest.mark.parametrize(("command", "heading"), LISTS)
def test_every_listed_name_stays(old, new, command, heading):
    assert set() < set(old.listed([command], heading)) <= set(new.listed([command], heading))


@pytest.mark.parametrize(
    ("line", "allowance"),
    [
        (f"check five-machines.yaml {PRICED}", allowed.ALWAYS),
        ("check everything.yaml", allowed.ALWAYS),
        ("check mould-shop.yaml", allowed.ALWAYS),
        (f"sim three-jobs.fjs {PRICED} --out OUT", allowed.ALWAYS),
        ("run four-stages.yaml --routing brs --set network.delay=2s --out OUT", allowed.ALWAYS),
        (f"run five-machines.yaml {PRICED} --out OUT", allowed.ALWAYS),
        ("run five-machines.yaml --routing sp --speed 6000 --out OUT", allowed.RUNNING_SHOP),
        ("plan three-jobs.fjs --iterations 20 --out OUT", allowed.ALWAYS),
        ("plan everything.yaml --iterations 20 --out OUT", allowed.DEFAULT_PLAN),
        *(
            (
                f"plan {shop}.yaml --method {method} --iterations 20 --out OUT",
                allowed.DEFAULT_PLAN if method == "tabu" else allowed.ALWAYS,
            )
            for method in METHODS
            for shop in ("five-machines", "assembly-tree")
        ),
        ("study study.yaml --out OUT", allowed.ALWAYS),
        ("study five-machines.yaml --replications 2 --out OUT", allowed.RECOMMENDATION),
        (f"evolve {EVOLVE} --objective mean_flow_time --out OUT", allowed.ALWAYS),
        ("chaos tangle.yaml --seeds 5", allowed.RUNNING_SHOP),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_outputs_keep_their_keys_columns_and_values(old, new, tmp_path, line, allowance):
    printed = []
    for name, program in {"old": old, "new": new}.items():
        words = [tmp_path / name if word == "OUT" else word for word in line.split()]
        done = program.run([*words, "--json"])
        assert done.returncode == 0, done.stderr
        printed.append(json.loads(done.stdout))
    assert list(json_differences(*printed, allowance)) == []
    assert list(folder_differences(tmp_path / "old", tmp_path / "new", allowance)) == []


@pytest.mark.parametrize(
    "line",
    ["import log.csv", "check everything.yaml --expand", "check tangle.yaml --seed 7 --expand"],
)
def test_printed_scenarios_keep_their_keys_and_values(old, new, line):
    then, now = (yaml.load(p.run(line.split()).stdout, yaml.BaseLoader) for p in (old, new))
    assert "stages" in then
    assert list(json_differences(then, now, allowed.ALWAYS)) == []


def test_a_deployment_keeps_its_files_and_ports(old, new, tmp_path):
    command = ["deploy", "mixed-cell.yaml", "--out", tmp_path / "out", "--program", "/bin/takt"]
    printed = []
    for name, program in {"old": old, "new": new}.items():
        printed.append(json.loads(program.run([*command, "--json"]).stdout))
        (tmp_path / "out").rename(tmp_path / name)
    assert list(json_differences(*printed, allowed.ALWAYS)) == []
    drawn_anew = allowed.Allowance(frozenset({"key", "clients", "clock", "start"}))
    assert list(folder_differences(tmp_path / "old", tmp_path / "new", drawn_anew)) == []
    drivers = list((tmp_path / "old").rglob("controller.yaml"))
    assert len(drivers) == 4
    for file in drivers:
        assert (
            tmp_path / "new" / file.relative_to(tmp_path / "old")
        ).read_text() == file.read_text()


@pytest.mark.parametrize(("extra_row", "status"), [("", 0), ("J1,a,a,M1,0,0,3,1,0,done,0\n", 1)])
def test_an_old_schedule_gets_the_same_verdict(old, new, tmp_path, extra_row, status):
    old.run(["sim", "five-machines.yaml", "--out", tmp_path])
    with (tmp_path / "schedule.csv").open("a") as schedule:
        schedule.write(extra_row)
    check = ["check", "five-machines.yaml", "--schedule", tmp_path / "schedule.csv", "--json"]
    then, now = old.run(check), new.run(check)
    assert then.returncode == now.returncode == status
    verdicts = json.loads(then.stdout), json.loads(now.stdout)
    assert list(json_differences(*verdicts, allowed.ALWAYS)) == []


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("--version", 0),
        ("sim four-stages.yaml --baseline", 0),
        ("", 2),
        ("simulate", 2),
        ("sim missing.yaml", 2),
        ("sim log.csv", 2),
        ("sim four-stages.yaml --routing fastest", 2),
        ("sim four-stages.yaml --release pr1 --routing brs", 2),
        ("sim four-stages.yaml --set network.loss=2", 2),
        ("sim four-stages.yaml --baseline --json", 2),
        ("plan five-machines.yaml --method guess", 2),
        ("study study.yaml --shard 1/2", 2),
        ("chaos tangle.yaml --faults crush", 2),
        ("status --state missing", 2),
    ],
)
def test_exit_statuses_stay(old, new, line, status):
    assert old.run(line.split()).returncode == new.run(line.split()).returncode == status
