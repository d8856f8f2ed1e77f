"""A manual station that watches its machine over MTConnect."""

import contextlib
import json

import pytest
from mtconnect_agent import AT_REST, Agent, timestamp

from support.plants import Plant, free_port, own_address
from support.shops import until
from support.sites import Api


def scenario(agent, **settings):
    address = own_address()
    controller = {
        "type": "manual",
        "listen": f"{address}:8100",
        "mtconnect": f"http://127.0.0.1:{agent.port}",
        "timeout": "1s",
    }
    return {
        "time_unit": "second",
        "stages": {"turn": ["lathe"]},
        "products": {"shaft": {"route": [{"stage": "turn", "time": 600}]}},
        "orders": [{"id": "unused", "product": "shaft"}],
        "machines": {"lathe": {"controller": controller | settings}},
        "hosts": {
            "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
        },
    }


class Station:
    def __init__(self, shop, agent, **settings):
        self.shop, self.agent, self.plant = shop, agent, Plant(shop)
        self.plant.deploy(scenario(agent, **settings))
        self.plant.install("cell")
        self.plant.await_state("lathe", "idle")
        self.address = self.plant.pages["controller/lathe"]["listen"]
        self.api = Api(self.address, self.plant.token("controller/lathe"))

    def view(self):
        return self.api("/api/v1/station")

    def press(self, action):
        return self.api("/api/v1/station", {"action": action, "id": self.view()["job"]["id"]})

    def offer(self, order, quantity=1):
        self.shop.add(order, "shaft", "--quantity", quantity)
        until(lambda: (self.view()["job"] or {}).get("order") == order)

    def progress(self):
        """Returns the phase and the pieces, once the station has seen all that has happened."""
        marker = f"MARKER_{self.agent.next}"
        self.agent.put(execution=marker)
        until(lambda: self.view()["mtconnect"]["execution"] == marker)
        return self.view()["phase"], self.view()["mtconnect"]["pieces"]

    def await_problem(self, text):
        until(lambda: text in (self.shop.agent("machine/lathe")["problem"] or ""))


@pytest.fixture
def agent():
    with contextlib.closing(Agent(free_port())) as made:
        made.listen()
        yield made


def test_the_stream_drives_a_job_from_start_to_end_through_a_restart_of_its_source(
    shop, agent, tab
):
    station = Station(shop, agent)
    station.offer("A", quantity=3)
    tab.open(station.address, 1024, 768)
    tab.press("Start")
    tab.give_token(station.api.token)
    tab.await_text("#phase", "Start the program")

    started = timestamp(agent.next)
    agent.run_cycle()
    agent.put(count=0, execution="ACTIVE")
    tab.await_text("#job", "Pieces 1 of 3 Machine active")
    tab.await_text("#phase", "Running")

    agent.close()
    station.await_problem("refused the connection")
    station.plant.await_state("lathe", "broken")
    agent.restart()
    agent.listen()
    station.await_problem("UNAVAILABLE")
    agent.put(execution="ACTIVE", mode="AUTOMATIC", count=0)
    station.plant.await_state("lathe", "busy")

    agent.put(execution="PROGRAM_COMPLETED")
    assert station.progress() == ("running", 2)
    ended = timestamp(agent.next + 2)
    agent.run_cycle()
    assert shop.await_end("A") == ["completed"]
    times = station.view()["mtconnect"]
    assert (times["started_at"], times["ended_at"]) == (started, ended)
    assert agent.requests.count("current") == 2
    assert not shop.agent("machine/lathe")["problem"]


def test_a_restarted_driver_reads_on_from_where_it_stopped(shop, agent):
    station = Station(shop, agent, start_on="program")
    station.offer("A", quantity=2)
    agent.run_cycle()
    assert station.progress() == ("running", 1)
    station.plant.kill("controller/lathe")
    agent.run_cycle()
    station.plant.start("controller/lathe")
    assert shop.await_end("A") == ["completed"]
    assert agent.requests.count("current") == 1


def test_a_gap_is_closed_by_the_part_count_or_else_by_a_person(shop, agent):
    def end_unseen(**values):
        agent.put(execution="ACTIVE")
        until(lambda: station.view()["phase"] == "running")
        with agent.lock:
            agent.put(execution="PROGRAM_COMPLETED", **values)
            agent.put(execution="READY")
            for position in range(agent.buffer_size):
                agent.put(position=position)

    station = Station(shop, agent)
    station.offer("A")
    station.press("start")
    end_unseen(count=41)
    assert shop.await_end("A") == ["completed"]

    station.offer("B")
    station.press("start")
    end_unseen(count=0)
    station.await_problem("no sign of a finished piece")
    assert station.view()["phase"] == "running"
    station.press("done")
    assert shop.await_end("B") == ["completed"]


def test_other_programs_do_not_end_the_job(shop, agent):
    station = Station(shop, agent)
    station.offer("A")
    agent.run_cycle()  # a warm-up, before the press
    assert station.progress() == ("offered", 0)
    station.press("start")
    agent.put(mode="MANUAL_DATA_INPUT")
    agent.run_cycle()
    agent.put(mode="AUTOMATIC")
    assert station.progress() == ("loaded", 0)
    agent.run_cycle(end="INTERRUPTED")
    assert station.progress() == ("running", 0)
    assert "no sign of a finished piece" in station.view()["notice"]
    agent.run_cycle()
    assert shop.await_end("A") == ["completed"]


def test_a_loaded_job_is_held_back_without_its_agent_and_leaves_when_cancelled(shop, agent):
    station = Station(shop, agent)
    station.offer("A")
    station.press("start")
    station.plant.kill("machine/lathe")
    until(lambda: "Do not start this job yet" in station.view()["notice"])
    station.plant.start("machine/lathe")
    shop.ask("order", "cancel", "A")
    assert shop.await_end("A") == ["cancelled"]
    assert "Order A was cancelled" in station.view()["notice"]


def test_a_fault_is_a_breakdown_and_the_job_stays(shop, agent, tab):
    station = Station(shop, agent, start_on="program", cycles="per-job")
    station.offer("A", quantity=50)
    agent.put(execution="ACTIVE", system=("Fault", "E17", "<b>Spindle</b> is\nhot"))
    station.await_problem("the fault E17: <b>Spindle</b> is hot")
    station.plant.await_state("lathe", "broken")
    tab.open(station.address, 768, 1024)
    tab.await_text("#notice", "E17: <b>Spindle</b> is hot")
    assert tab.fits()
    agent.put(system=("Normal", "", ""), stop="TRIGGERED")
    station.await_problem("emergency stop")
    agent.put(stop="ARMED", system=("Warning", "W2", "Oil is low"))
    station.plant.await_state("lathe", "busy")

    # A person can end a job while the machine cannot be watched.
    agent.lose_adapter()
    station.await_problem("UNAVAILABLE")
    station.press("done")
    assert shop.await_end("A") == ["completed"]


@pytest.fixture
def commission(takt, shop_file, agent):
    def run(status, **settings):
        file = shop_file(json.dumps(scenario(agent, **settings)))
        done = takt("controller", "test", "lathe", "--scenario", file, status=status)
        return done.stdout

    return run


@pytest.mark.parametrize("version", ["1.3", "2.7"])
def test_commissioning_shows_what_the_machine_reports(agent, commission, version):
    agent.version = version
    shown = commission(0, mtconnect=f"http://127.0.0.1:{agent.port}/Lathe/current")
    assert "its execution is READY, from the data item 'p1_9'" in shown
    assert "its part count is 40" in shown


def test_commissioning_names_what_is_wrong(agent, commission):
    url = f"http://127.0.0.1:{agent.port}"
    assert "NO_DEVICE" in commission(1, mtconnect=f"{url}/Mill")
    assert "set 'execution' to one of: p1_9" in commission(1, execution="path2")
    agent.devices = ["Lathe", "Mill"]
    assert "end the url with one of: /Lathe, /Mill" in commission(1)
    agent.restart(**AT_REST | {"count": "UNAVAILABLE"})
    assert "no part count" in commission(1, mtconnect=f"{url}/Mill", done_on="part-count")
    agent.lose_adapter()
    assert "UNAVAILABLE; check" in commission(1, mtconnect=f"{url}/Mill")
    agent.answer = lambda _target: (200, "<html><p>Log in")
    assert "is not readable XML" in commission(1)
    agent.close()
    assert "refused the connection" in commission(1)
