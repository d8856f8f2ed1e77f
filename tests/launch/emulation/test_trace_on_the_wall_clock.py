"""`--trace` in an emulation, where it is merged from the logs of the agents' processes."""

import json
import os
import signal

import pytest

from support.shops import full_disk_for
from support.traces import check_ages, check_trace, of_type, read_trace


def test_the_trace_goes_on_across_a_restart(shop):
    out = shop.directory / "out"
    shop.open("--out", out, "--trace", out / "trace")
    os.kill(shop.pid("stage/cut"), signal.SIGKILL)
    shop.until(lambda: shop.agent("stage/cut")["starts"] == 2)
    shop.add("second")
    shop.await_end("second")
    shop.stop()

    records = read_trace(out / "trace")
    check_trace(records, out)
    check_ages(records, 0)
    cuts = [r for r in of_type(records, "routing") if r["stage"] == "cut"]
    assert [routing["order"] for routing in cuts] == ["first", "second"]
    for routing in cuts:
        ages = [option["wall_age"] for option in routing["options"] if option["stay"] is not None]
        assert all(0 < age < routing["wall_duration"] for age in ages)
    assert any(option["age"] for routing in cuts for option in routing["options"])
    arrived = [m for m in of_type(records, "message") if m["received"] is not None]
    assert all(message["wall_sent"] < message["wall_received"] for message in arrived)
    assert any(message["wall_received"] * 1000 % 1 != 0 for message in arrived)
    for order in ("first", "second"):
        receivers = {m["to"].split("/")[0] for m in arrived if m.get("order") == order}
        assert receivers == {"stage", "machine", "coordinator"}


def test_shop_time_is_sped_up_and_real_time_is_not(takt, examples, tmp_path):
    shop = [examples / "five-machines.yaml", "--speed", 6000, "--trace", tmp_path / "trace"]
    takt("run", *shop, "--trace-format", "perfetto")
    events = json.loads((tmp_path / "trace").read_text())
    jobs = [e["args"] for e in events if e.get("cat") == "send" and e["name"] == "handover"]
    assert jobs
    for job in jobs:
        real_minutes = (job["wall_received"] - job["wall_sent"]) / 60
        assert job["received"] - job["sent"] == pytest.approx(6000 * real_minutes, abs=1e-6)
    [work] = (e for e in events if e["name"] == "J2 b")
    assert work["dur"] == pytest.approx(10 * 60e6 / 6000, abs=1)
    [choice] = (e for e in events if e["name"] == "J2 b to M5")
    assert 0 <= choice["ts"] < work["ts"]


def test_an_agent_that_cannot_log_works_on_and_the_trace_fails(shop):
    shop.open("--trace", shop.directory / "trace", env=os.environ | {"TMPDIR": str(shop.directory)})
    with full_disk_for(shop.pid("stage/weld")):
        shop.until(lambda: len(list(shop.directory.glob("takt-*/*"))) < len(shop.agents))
    shop.add("second")
    assert shop.await_end("second") == ["completed"]
    shop.supervisor.send_signal(signal.SIGINT)
    assert shop.summary(status=1)["completed"] == 2
    assert "an agent could not write its part of the trace" in shop.log.read_text()
    assert not list(shop.directory.glob("takt-*")) and not (shop.directory / "trace").exists()


def test_what_cannot_be_traced_is_refused(shop):
    shop.takt(*shop.command("--prepare"))
    for option in ("--prepare", "--no-agents"):
        done = shop.takt(*shop.command(option, "--trace", shop.directory / "trace"), status=2)
        assert "excludes" in done.stderr
    for file in (shop.state / "shop.json", shop.node_directory("coordinator") / "secret.key"):
        assert "would replace" in shop.takt(*shop.command("--trace", file), status=2).stderr
