"""An emulation (`takt run --speed`): its outputs, and how it starts, ends and resumes."""

import os
import signal
from pathlib import Path

import pytest


@pytest.mark.parametrize("seed", [3, 4, 5])
def test_a_tangled_shop_finishes_with_a_valid_schedule(takt, examples, tmp_path, seed):
    shop = [examples / "tangle.yaml", "--seed", seed]
    simulated = takt.summary("sim", *shop)
    speed = simulated["makespan"] * 60 / 1.5
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    takt("run", *shop, "--speed", speed, "--out", tmp_path / "out", env=environment)
    takt("check", *shop, "--schedule", tmp_path / "out" / "schedule.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]  # its temporary state has gone


def test_it_stops_at_until_and_reports_what_is_unfinished(shop):
    shop.run("--set", "orders.0.product=girder", "--set", "until=1")
    summary = shop.summary()
    assert (summary["orders"], summary["completed"], summary["unfinished"]) == (1, 0, 1)


@pytest.mark.parametrize("name", ["coordinator", "stage/cut", "machine/saw-1"])
def test_a_killed_agent_is_restarted_and_still_has_its_jobs(shop, name):
    shop.open()
    shop.add("long", "beam")
    orders = ["long", *(shop.add(f"A{i}")["order"] for i in range(3))]
    os.kill(shop.pid(name), signal.SIGKILL)
    assert set(shop.await_end(*orders)) == {"completed"}
    shop.until(lambda: shop.agent(name)["starts"] == 2)
    shop.assert_each_ran_once(orders)
    assert f"agent '{name}' was killed by SIGKILL; starting it again" in shop.log.read_text()


def test_all_die_at_once_and_resume_from_the_state(shop):
    shop.open()
    orders = [shop.add(f"B{i}", "beam")["order"] for i in range(3)]
    shop.until(lambda: len(shop.starts()) >= 4)
    agents = [shop.pid(name) for name in shop.agents]
    shop.supervisor.kill()
    shop.supervisor.wait()
    shop.run("--out", shop.directory / "out")
    assert shop.summary()["completed"] == 4
    shop.assert_each_ran_once(orders)
    assert not any(Path(f"/proc/{pid}/exe").exists() for pid in agents)


def test_ctrl_c_reports_the_run_so_far_and_leaves_no_process(shop):
    shop.run("--set", "orders.0.product=girder")
    shop.until(lambda: (shop.state / "shop.json").exists() and shop.starts())
    agents = [shop.pid(name) for name in shop.agents]
    shop.supervisor.send_signal(signal.SIGINT)
    assert shop.summary(status=1)["unfinished"] == 1
    assert "the same command resumes it" in shop.log.read_text()
    assert not any(Path(f"/proc/{pid}").exists() for pid in agents)


def test_released_work_finishes_while_the_coordinator_is_down(shop):
    agents = shop.open_unsupervised()
    orders = [shop.add(f"B{i}", "beam")["order"] for i in range(3)]
    shop.until(lambda: len(shop.rows("stage/cut", "routed_job")) == 3 or len(shop.starts()) > 4)
    agents["coordinator"].kill()
    shop.until(lambda: len(shop.starts()) == 8)
    shop.start_agent("coordinator")
    assert set(shop.await_end(*orders)) == {"completed"}
    shop.assert_each_ran_once(orders)


def test_a_second_copy_is_refused(shop, takt):
    shop.open()
    refusal = takt("agent", "machine/saw-1", "--state", shop.state, status=1).stderr
    assert f"is already running, as process {shop.pid('machine/saw-1')}" in refusal
    assert "this shop is already running" in takt(*shop.command(), status=1).stderr
    assert shop.await_end(shop.add("A")["order"]) == ["completed"]


def test_another_scenario_is_refused(shop, takt):
    takt(*shop.command("--prepare"))
    assert "differ" in takt(*shop.command("--routing", "sp"), status=2).stderr


def test_journals_are_not_replaced_when_the_cluster_configuration_is_lost(shop, takt):
    takt(*shop.command())
    (shop.state / "shop.json").unlink()
    assert "holds a shop's work" in takt(*shop.command(), status=2).stderr
    shop.assert_each_ran_once([])


def test_names_cannot_lead_out_of_the_state(shop, takt):
    shop.file.write_text(shop.file.read_text().replace("saw-2", '"../../säge 2"'))
    assert takt.summary(*shop.command())["completed"] == 1
    assert sorted(path.name for path in shop.directory.iterdir()) == ["cell.yaml", "state"]


@pytest.mark.parametrize("step", ["+10y", "-10y"])
def test_a_step_of_the_system_clock_does_no_harm(shop, step):
    offset = shop.directory / "offset"
    offset.write_text("+1y")
    faked = {
        "LD_PRELOAD": str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))),
        "FAKETIME_TIMESTAMP_FILE": str(offset),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "ASAN_OPTIONS": "verify_asan_link_order=0",
    }
    shop.open(env=os.environ | faked)
    day = 86_400
    assert shop.cluster_config()["clock"]["system_time"] / 1e6 > offset.stat().st_mtime + 300 * day
    before = shop.add("A", "beam")["arrival"]
    offset.with_suffix(".new").write_text(step)
    offset.with_suffix(".new").replace(offset)
    os.kill(shop.pid("coordinator"), signal.SIGKILL)
    assert before < shop.add("B")["arrival"] < day
    assert shop.await_end("A", "B") == ["completed"] * 2
    assert shop.stop()["makespan"] < day
