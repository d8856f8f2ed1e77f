"""`takt deploy` on an earlier deployment: what it shows and refuses, and what the shop does."""

import copy
import json
import shutil

import pytest
import yaml

from support.plants import Bench, Plant, own_address

SHOP = """
stages: {cut: [saw, laser], fit: [bench]}
products:
  bar: {route: [{stage: cut, time: 3, family: steel}, {stage: fit, time: 2}]}
  rod: {route: [{stage: cut, time: 1}]}
orders: [{id: unused, product: bar}]
machines:
  saw: {controller: {type: modbus, host: 127.0.0.2}}
hosts:
  office: {address: 127.0.0.1, runs: [coordinator]}
"""


@pytest.fixture
def deploy(takt, tmp_path):
    """Deploys SHOP once, and returns a function that deploys it again with some keys replaced."""

    def run(changed="{}", *options, status=0):
        file = tmp_path / "shop.yaml"
        file.write_text(json.dumps(yaml.safe_load(SHOP) | yaml.safe_load(changed)))
        return takt("deploy", file, "--out", tmp_path / "out", *options, status=status)

    first = json.loads(run("{}", "--json").stdout)
    assert (first["settings_version"], first["changes"]) == (1, [])
    return run


def files_in(directory):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns) if path.is_file() else None
        for path in (directory / "out").rglob("*")
    }


def differences(printed):
    return [(c["subject"], c["before"], c["after"]) for c in json.loads(printed.stdout)["changes"]]


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("policy: {release: conwip}", [("release rule", "immediate", "conwip")]),
        ("policy: {dispatch: edd}", [("dispatch rule", "on-time", "edd")]),
        ("policy: {breakdowns: wait}", [("breakdowns", "reroute", "wait")]),
        ("seed: 2", [("seed", "1", "2")]),
        ("transport: 2", [("transport", None, None)]),
        ("retention: 30d", [("retention", "3654d", "30d")]),
        ("setups: [{stage: cut, to: steel, time: 1}]", [("setups of saw, laser", None, None)]),
        (
            "network: {heartbeat: 1s}",
            [("patience", "0.1s", "0.2s"), ("heartbeat", "0.5s", "1s")],
        ),
        (
            "products: {bar: {route: [{stage: cut, time: 4}]},"
            " pin: {route: [{stage: fit, time: 1}]}}",
            [("product bar", None, None), ("product", None, "pin"), ("product", "rod", None)],
        ),
        (
            "stages: {pack: [table], cut: [saw, laser], fit: [bench]}",
            [("stage", None, "pack"), ("machine", None, "table")],
        ),
        (
            "stages: {cut: [saw], fit: [bench, laser]}",
            [
                ("stages of machine/laser", "cut", "fit"),
                ("product bar", None, None),
                ("product rod", None, None),
            ],
        ),
        (
            "machines: {saw: {controller: {type: modbus, host: 127.0.0.3},"
            " maintenance: [{from: 5, to: 9}]}}",
            [("calendar of saw", None, None), ("controller/saw", None, None)],
        ),
        (
            "hosts: {office: {address: 127.0.0.1, runs: [coordinator], require_token: true}}",
            [
                (f"access to the page of {page}", None, None)
                for page in ("controller/bench", "controller/laser", "coordinator")
            ],
        ),
    ],
)
def test_each_difference_is_listed_once_and_raises_the_version(deploy, changed, expected):
    assert differences(deploy(changed, "--json")) == expected
    again = json.loads(deploy(changed, "--json").stdout)
    assert (again["settings_version"], again["changes"]) == (2, [])


def test_a_dry_run_shows_the_same_and_writes_nothing(deploy, takt, tmp_path):
    moved, before = "stages: {cut: [saw], fit: [bench, laser, vice]}", files_in(tmp_path)
    shown = deploy(moved, "--dry-run", "--rotate-key", "desk").stdout
    assert "stages of machine/laser: cut -> fit\n" in shown and "at its old stage" in shown
    assert "key of desk" in shown and "Nothing was written" in shown
    planned = json.loads(deploy(moved, "--dry-run", "--json").stdout)
    assert files_in(tmp_path) == before
    assert json.loads(deploy(moved, "--json").stdout) == planned | {"dry_run": False}

    takt("deploy", tmp_path / "shop.yaml", "--out", tmp_path / "new", "--dry-run")
    assert not (tmp_path / "new").exists()


def test_a_file_that_is_only_written_differently_keeps_the_version(deploy, takt, tmp_path):
    deploy("policy: {release: {rule: conwip, cap: 3, beta: 2}}")
    (tmp_path / "shop.yaml").write_text(SHOP + "policy: {release: {rule: conwip, beta: 2, cap: 3}}")
    printed = takt("deploy", tmp_path / "shop.yaml", "--out", tmp_path / "out").stdout
    assert "Nothing differs. The settings keep version 2." in printed


def test_stations_keep_their_ports_when_the_machines_are_listed_in_another_order(deploy):
    printed = deploy("stages: {fit: [bench, vice], cut: [laser, saw]}", "--json").stdout
    ports = {page["party"]: page["listen"][-4:] for page in json.loads(printed)["pages"][1:]}
    assert ports == {
        "controller/laser": "8101",
        "controller/bench": "8102",
        "controller/vice": "8105",
    }


@pytest.mark.parametrize(
    ("folder", "key", "fault"),
    [
        ("machine-saw", None, "is missing"),
        ("desk", None, "is missing"),
        ("controller-saw", "short", "is damaged"),
        ("coordinator", "0" * 40, "is not the one"),
    ],
)
def test_a_bad_secret_key_is_refused_until_it_is_replaced(deploy, tmp_path, folder, key, fault):
    file = tmp_path / "out/office/state" / folder / "secret.key"
    file.write_text(key) if key else file.unlink()
    before, name = files_in(tmp_path), folder.replace("-", "/")
    refusal = deploy("seed: 2", status=2).stderr
    assert fault in refusal and f"--rotate-key {name}" in refusal
    assert files_in(tmp_path) == before
    assert json.loads(deploy("{}", "--rotate-key", name, "--json").stdout)["settings_version"] == 1
    deploy()


@pytest.mark.parametrize(
    ("changed", "reason"),
    [
        ("stages: {cut: [saw], fit: [bench, vice]}", "this scenario lacks it"),
        ("{stages: {cut: [saw, laser], fit: [bench, vice]}, policy: {release: nope}}", "nope"),
        ("time_unit: hour", "cannot change"),
    ],
)
def test_a_refusal_writes_nothing(deploy, tmp_path, changed, reason):
    before = files_in(tmp_path)
    assert reason in deploy(changed, status=2).stderr
    assert files_in(tmp_path) == before


def test_damaged_settings_are_refused_and_missing_ones_lose_no_former_machine(
    deploy, schemas, tmp_path
):
    moved = "stages: {cut: [saw], fit: [bench, laser]}"
    deploy(moved)
    file = tmp_path / "out/office/state/stage-cut/settings.pb"
    file.write_bytes(file.read_bytes().replace(b"laser", b"lazer"))
    assert "or remove the file" in deploy(moved, status=2).stderr
    file.unlink()
    deploy(moved)
    assert schemas.Frame.FromString(file.read_bytes()).settings.stage.former_machines == ["laser"]


def test_a_computer_that_has_left_does_not_bring_back_its_old_list_of_agents(deploy, tmp_path):
    hosts = yaml.safe_load(SHOP)["hosts"]
    deploy(json.dumps({"hosts": hosts | {"annex": {"address": "127.0.0.4", "runs": []}}}))
    deploy("stages: {cut: [saw, laser], fit: [bench, vice]}")
    assert not (tmp_path / "out/annex/state/shop.json").exists()


@pytest.fixture
def cell(shop, tmp_path):
    """A running shop in which only `right` can make a bar. Each machine has its own computer."""
    benches = {name: Bench(tmp_path / f"{name}-bench") for name in ("left", "right", "vice")}
    office = own_address()
    scenario = {
        "time_unit": "second",
        "stages": {"cut": ["left", "right"], "fit": ["vice"]},
        "products": {"bar": {"route": [{"stage": "cut", "time": {"right": 100}}]}},
        "orders": [{"id": "unused", "product": "bar"}],
        "machines": {name: {"controller": bench.as_program()} for name, bench in benches.items()},
        "hosts": {
            "cell": {"address": own_address(), "runs": ["machine/right"]},
            "office": {"address": office, "runs": ["coordinator"], "dashboard": f"{office}:8080"},
        },
    }
    plant = Plant(shop)
    plant.deploy(scenario)
    for computer in plant.computers:
        plant.install(computer)
    for order in "AB":
        shop.add(order, "bar")
    benches["right"].await_start("A")
    moved = copy.deepcopy(scenario)
    moved["stages"] = {"fit": ["right", "vice"], "cut": ["left"]}
    moved["products"]["bar"]["route"] = [{"stage": "cut", "time": 100}]
    return plant, benches, moved


def test_a_moved_machine_finishes_the_old_orders_while_a_computer_lags(shop, cell):
    plant, benches, moved = cell
    moved["stages"]["pack"] = ["left"]
    moved["products"]["box"] = {"route": [{"stage": s, "time": 9} for s in ("fit", "pack")]}
    moved["products"]["box"]["route"][0]["time"] = {"right": 9}
    plant.deploy(moved)
    plant.install("office")
    for order, product in (("C", "bar"), ("D", "box")):
        shop.add(order, product)
    lag = "machine/right: has settings of version 1, and the coordinator has version 2"
    shop.until(lambda: lag in shop.tell("status").stdout)
    assert "takt_settings_version 2\n" in shop.api()("/metrics")
    plant.install("cell")
    for bench in benches.values():
        for order in "ABCD":
            bench.finish(order)
    assert shop.await_end(*"ABCD") == ["completed"] * 4
    assert sorted(benches["right"].attempts()) == [("A", 1), ("B", 1), ("D", 1)]
    assert benches["left"].attempts() == [("C", 1), ("D", 1)]
    shop.until(lambda: {a["settings_version"] for a in shop.ask("status")["agents"]} == {2})


def test_parked_jobs_and_dropped_messages_are_shown_with_their_remedy(shop, cell, tab):
    """Only the coordinator gets the settings with a new machine and a new stage."""
    plant, benches, moved = cell
    moved["stages"] = {"cut": ["left", "right", "vice"], "fit": ["vice"], "pack": ["left"]}
    moved["products"] = {"bar": {"route": [{"stage": "cut", "time": {"vice": 1}}]}}
    moved["products"]["box"] = {"route": [{"stage": "cut", "time": {"right": 1}}]}
    moved["products"]["box"]["route"].append({"stage": "pack", "time": 1})
    plant.deploy(moved)
    shutil.copytree(plant.out / "office/state", plant.state("office"), dirs_exist_ok=True)
    plant.start("coordinator")
    shop.add("C", "bar")
    shop.add("D", "box")
    for order in "ABD":
        benches["right"].finish(order)
    shop.until(lambda: shop.agent("machine/right")["dropped"] > 0)
    shop.until(lambda: shop.agent("stage/cut")["parked_orders"] == ["C"])

    printed = shop.tell("status").stdout
    assert "stage/cut: 1 parked; orders include C" in printed and "cancel their orders" in printed
    assert "machine/right: dropped messages" in printed
    assert "this computer does not know stage/pack" in shop.log.read_text()
    metrics = shop.api()("/metrics")
    assert 'takt_agent_parked_jobs{agent="stage/cut"} 1\n' in metrics
    assert 'takt_agent_dropped_messages_total{agent="machine/right"} 0\n' not in metrics
    tab.open(shop.api().address)
    for text in ("1 job is parked at cut", "stage/cut has version 1", "right has dropped"):
        tab.await_text("#attention", text)

    for computer in plant.computers:
        plant.install(computer)
    benches["vice"].finish("C")
    benches["left"].finish("D")
    assert shop.await_end(*"ABCD") == ["completed"] * 4
    shop.until(lambda: "These" not in shop.tell("status").stdout)


def test_a_job_is_in_doubt_if_its_machine_gets_another_controller(shop, cell, tmp_path):
    plant, benches, moved = cell
    other = Bench(tmp_path / "other-bench")
    moved["machines"]["right"]["controller"] = other.as_program()
    plant.deploy(moved)
    for computer in plant.computers:
        plant.install(computer)
    assert plant.await_doubt()["order"] == "A"
    other.await_start("B")
    assert (benches["right"].attempts(), other.attempts()) == ([("A", 1)], [("B", 1)])
