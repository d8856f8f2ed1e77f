"""`takt controller test` on an installed shop. The tests of each driver cover its own findings."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.plants import Bench, Plant, own_address


@pytest.fixture
def plant(shop):
    made, address = Plant(shop), own_address()
    made.bench = Bench(shop.directory / "saw")
    made.deploy(
        {
            "stages": {"cut": ["saw"], "pack": ["table"]},
            "products": {"bar": {"route": [{"stage": "cut", "time": 1}]}},
            "orders": [{"id": "unused", "product": "bar"}],
            "machines": {
                "saw": {"controller": made.bench.as_program()},
                "table": {"controller": {"type": "manual", "listen": f"{address}:8100"}},
            },
            "hosts": {
                "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
            },
        }
    )
    return made


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_shows_the_reading_and_starts_nothing_and_leaves_no_file(takt, plant):
    state = plant.out / "cell/state"
    before = files_in(state)
    result = takt.summary("controller", "test", "saw", "--state", state)
    assert result["ok"]
    assert result["reading"] == {"started": 0, "done": 0, "failed": 0, "state": 4}
    shown = takt("controller", "test", "saw", "--state", state).stdout
    assert "started 0, done 0, failed 0, state 4 (Idle)" in shown
    assert "can be served" in takt("controller", "test", "table", "--state", state).stdout
    assert plant.bench.starts() == []
    assert files_in(state) == before


def test_a_test_job_runs_only_if_asked_and_the_driver_then_goes_on(takt, shop, plant):
    command = ["controller", "test", "saw", "--start", "--state"]
    plant.bench.finish("TEST")
    assert "has finished the test job" in takt(*command, plant.out / "cell/state").stdout

    plant.install("cell")
    plant.bench.finish("A")
    assert shop.await_end(shop.add("A", "bar")["order"]) == ["completed"]
    test, order = plant.bench.starts()
    assert (test["order"], order["id"]) == ("TEST", test["id"] + 1)
    assert "stop it first" in takt(*command, shop.state, status=2).stderr


def test_a_failed_test_job_is_an_error(takt, plant):
    plant.bench.finish("TEST", outcome="failed")
    state = plant.out / "cell/state"
    done = takt("controller", "test", "saw", "--start", "--json", "--state", state, status=1)
    assert json.loads(done.stdout)["findings"][-1]["subject"] == "job"


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("exit 3", "has ended"),
        ("echo ready; cat >/dev/null", "report"),
        ("cat >/dev/null", "writes no report"),
        (
            """while echo '{"started":0,"done":0,"failed":0,"state":99}'; do sleep 0.1; done""",
            "PackML has no state 99",
        ),
        ("""echo '{"subject":"port","text":"no cable"}'""", "no cable"),
    ],
)
def test_it_names_the_fault_of_a_program(takt, shop, plant, script, cause):
    (plant.bench.folder / "run").write_text(f"#!/bin/sh\n{script}\n")
    done = takt("controller", "test", "saw", "--scenario", shop.file, "--timeout", 2, status=1)
    assert any(line.startswith("error") and cause in line for line in done.stdout.splitlines())


@pytest.mark.skipif(os.geteuid() != 0, reason="it needs root")
def test_root_runs_it_as_the_owner_of_the_drivers_folder(takt, shop, plant):
    scenario = json.loads(shop.file.read_text())
    with tempfile.TemporaryDirectory() as name:  # unlike tmp_path, another user can reach it
        folder = Path(name)
        program = folder / "run"
        program.write_text("""#!/bin/sh\necho "{\\"text\\": \\"user $(id -u)\\"}"\n""")
        program.chmod(0o755)
        scenario["machines"]["saw"]["controller"]["command"] = str(program)
        shop.file.write_text(json.dumps(scenario))
        takt("deploy", shop.file, "--out", folder / "out")
        subprocess.run(["chown", "-R", "65534:65534", folder], check=True)
        done = takt("controller", "test", "saw", "--state", folder / "out/cell/state", status=1)
    assert "user 65534" in done.stdout


def test_it_refuses_what_it_cannot_test(takt, plant, tmp_path):
    def refusal(*arguments):
        return takt("controller", "test", *arguments, status=2).stderr

    state = plant.out / "cell/state"
    assert "'saw'" in refusal("sav", "--state", state)
    assert "only a person" in refusal("table", "--start", "--state", state)
    assert "--scenario" in refusal("saw", "--state", tmp_path / "nothing")
