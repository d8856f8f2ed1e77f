"""A deployed shop whose system clock is set, whose heartbeats are slow, or which is paused."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.cells import is_listening
from support.shops import until
from support.sites import Api
from support.workshop import Workshop


def set_clock(file, offset):
    file.with_suffix(".new").write_text(offset)
    file.with_suffix(".new").replace(file)


def test_shop_time_follows_a_clock_that_was_wrong_at_boot(shop):
    offset = shop.directory / "offset"
    set_clock(offset, "-30y")
    library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))
    workshop = Workshop(shop)
    workshop.prefix_of = lambda _computer: [
        *("env", f"LD_PRELOAD={library}", f"FAKETIME_TIMESTAMP_FILE={offset}"),
        *("FAKETIME_NO_CACHE=1", "FAKETIME_DONT_FAKE_MONOTONIC=1"),
        "ASAN_OPTIONS=verify_asan_link_order=0",
    ]
    workshop.open()
    assert shop.ask("status")["now"] == 0

    def set_hours(hours):
        steps = shop.log.read_text().count("the system clock was set")
        set_clock(offset, f"+{hours}h")
        assert shop.ask("status")["now"] == pytest.approx(60 * hours, abs=10)
        agents = len(shop.agents)
        until(lambda: shop.log.read_text().count("the system clock was set") == steps + agents)

    set_hours(9)
    shop.add("A")
    workshop.await_start("A", "cut")
    set_hours(3)
    workshop.finish("A", "cut")
    workshop.await_start("A", "weld")
    set_hours(20)
    workshop.finish("A", "weld")
    assert shop.await_end("A") == ["completed"]

    finished = [event for event in shop.history() if event["type"] == "operation_finished"]
    assert [(e["operation"], e["time"] // 60) for e in finished] == [("cut", 3), ("weld", 20)]
    assert all(0 < e["actual"] < 5 and 0 < e["time"] - e["started"] < 5 for e in finished)
    assert {agent["starts"] for agent in shop.ask("status")["agents"]} == {1}


def open_office(shop, heartbeat):
    """Starts only the coordinator. Before it answers, it waits for a forecast that never comes."""
    workshop = Workshop(shop)
    policy = {"routing": "brs", "projection": False}
    workshop.deploy(workshop.scenario | {"policy": policy, "network": {"heartbeat": heartbeat}})
    workshop.computers["cell"] = ["coordinator"]
    workshop.install("cell")
    address = workshop.pages["coordinator"]["listen"]
    until(lambda: is_listening(8080, address.split(":")[0]))
    return Api(address, workshop.token("coordinator"))


@pytest.mark.parametrize("heartbeat", ["5s", "60s"])
def test_a_new_order_is_answered_as_new_however_slow_the_heartbeat(shop, heartbeat):
    api = open_office(shop, heartbeat)
    with ThreadPoolExecutor() as pool:
        posted = pool.submit(api, "/api/v1/orders", {"order": "B", "product": "frame"})
        assert not shop.add("A")["repeated"]
        assert not posted.result()["repeated"]


def test_a_new_order_is_answered_as_new_by_a_coordinator_that_was_paused(shop):
    open_office(shop, "2s")
    with ThreadPoolExecutor() as pool:
        added = pool.submit(shop.add, "A")
        until(lambda: shop.rows("coordinator", "order_terms"))
        os.kill(shop.pid("coordinator"), signal.SIGSTOP)
        time.sleep(0.8)  # This is the fault. The client sends its request again after 0.5 s.
        os.kill(shop.pid("coordinator"), signal.SIGCONT)
        assert not added.result()["repeated"]
