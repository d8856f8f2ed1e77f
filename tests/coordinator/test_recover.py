"""`takt recover` in a deployed shop with work in progress.

Each kind of agent and each kind of fault is run once. To run every pair of them:

    TAKT_RECOVERY_CASES=all ./dev test tests/coordinator/test_recover.py
"""

import itertools
import os
import shutil

import pytest

from support.plants import own_address
from support.shops import until
from support.workshop import MACHINES, Workshop

ROUTE = ("cut", "weld")
# "stage/cut" holds a waiting job. "stage/weld" holds none, and none is at its machine.
CASES = [
    ("machine/saw-1", "stale"),
    ("stage/cut", "missing"),
    ("stage/weld", "empty"),
    ("coordinator", "empty"),
]
if os.environ.get("TAKT_RECOVERY_CASES") == "all":
    CASES = list(itertools.product([agent for agent, _ in CASES], ["missing", "empty", "stale"]))


class BusyShop(Workshop):
    """Order Z is completed, A and B are on the saws, and C waits for a saw."""

    def __init__(self, shop):
        super().__init__(shop)
        # A recovery waits for eight heartbeats, and for 2.5 times a controller's timeout.
        self.scenario["network"] = {"heartbeat": "100ms"}
        for machine in self.scenario["machines"].values():
            machine["controller"] |= {"timeout": "400ms", "start_timeout": "60s"}

    def folder(self, agent):
        computer = next(name for name, runs in self.computers.items() if agent in runs)
        return self.state(computer) / agent.replace("/", "-")

    def fill(self, copy_of=None):
        """Opens it. It first keeps a copy of the folder of the agent `copy_of`."""
        self.open()
        self.shop.add("Z")
        self.finish_all("Z")
        if copy_of:
            self.kill(copy_of)
            shutil.copytree(self.folder(copy_of), self.shop.directory / "old")
            self.start(copy_of)
        for order in "AB":
            self.shop.add(order)
            self.await_start(order, "cut")
        self.shop.add("C")
        until(lambda: self.shop.agent("stage/cut")["jobs"] == 1)

    def spoil(self, agent, fault):
        self.kill(agent)
        folder = self.folder(agent)
        if fault == "stale":
            shutil.rmtree(folder)
            shutil.copytree(self.shop.directory / "old", folder)
        elif fault == "empty":  # as on a new disk
            shutil.rmtree(folder)
            shutil.copytree(self.out / "cell/state" / folder.name, folder)
        else:
            for file in folder.glob("journal.db*"):
                file.unlink()
        self.start(agent)

    def await_fault(self, agent):
        return until(lambda: self.shop.agent(agent)["journal_fault"])

    def work_off(self, *orders):
        """Lets the machines finish, and gives the verdicts of a person who looks at them."""
        for bench, order in itertools.product(self.benches.values(), orders):
            bench.finish(order)

        def is_empty():
            status = self.shop.ask("status")
            for doubt in status["doubts"]:
                has_run = doubt["operation"] in self.starts(doubt["order"])
                self.shop.ask("order", "decide", doubt["order"], "done" if has_run else "unstarted")
            return status["open"] == 0

        until(is_empty)
        for order in orders:
            assert self.shop.orders()[order]["status"] == "completed"
            assert sorted(self.starts(order)) == sorted(ROUTE)  # `starts` refuses a second start

    def recovered_agents(self):
        events = [event for event in self.shop.history() if event["type"] == "agent_recovered"]
        return sorted(event["detail"].split()[0] for event in events)


def metrics_of(shop):
    return shop.api()("/metrics").splitlines()


def assert_suspended_and_blames_nobody(shop):
    until(lambda: "silent" not in {agent["state"] for agent in shop.ask("status")["agents"]})
    status = shop.ask("status")
    assert status["suspended"] and status["open"] is None
    assert [a["agent"] for a in status["agents"] if a["journal_fault"]] == ["coordinator"]
    assert not [line for line in metrics_of(shop) if line.startswith("takt_open_orders")]
    refusal = shop.api()("/api/v1/orders", {"order": "A", "product": "seam"}, status=503)
    assert "takt recover" in refusal["error"]


@pytest.mark.parametrize(("agent", "fault"), CASES)
def test_an_agent_comes_back_and_no_operation_runs_twice(shop, agent, fault):
    plant = BusyShop(shop)
    plant.fill(copy_of=agent if fault == "stale" else None)
    plant.spoil(agent, fault)
    assert plant.await_fault(agent)["reason"] == ("missing" if fault == "missing" else "stale")
    assert f"takt recover {agent}" in shop.tell("status").stdout
    assert f'takt_agent_journal_fault{{agent="{agent}"}} 1' in metrics_of(shop)
    if agent == "coordinator":
        assert_suspended_and_blames_nobody(shop)

    recovered = shop.ask("recover", agent)
    assert not recovered["repeated"] and recovered["open"] == 3
    assert not any(entry["journal_fault"] for entry in recovered["agents"])
    assert "There is nothing to recover" in shop.tell("recover", agent).stdout
    assert shop.add("A", "seam")["repeated"]
    shop.add("D")
    plant.work_off(*"ABCD")
    assert plant.recovered_agents() == [agent]


def test_a_lost_computer_is_rebuilt_from_the_deployment(shop):
    plant = BusyShop(shop)
    lost = ["stage/cut", "machine/saw-1"]
    plant.scenario["hosts"]["shed"] = {"address": own_address(), "runs": lost}
    plant.deploy(plant.scenario)
    plant.install("shed")
    plant.fill()
    for order in "DEF":
        shop.add(order)
    for process in plant.computers["shed"]:
        plant.kill(process)
    shutil.rmtree(shop.directory / "shed")
    plant.kill("machine/torch")
    plant.await_state("torch", "silent")
    plant.install("shed")

    words = ["recover", "stage/cut", "--state", shop.state]
    plant.await_fault("stage/cut")
    assert "--without torch" in shop.takt(*words, "--timeout", "0.5s", status=1).stderr
    report = shop.ask("recover", "stage/cut", "--without", "torch")["recovery"]["last"]
    assert (sorted(report["recovered"]), report["fenced"]) == (sorted(lost), ["torch"])
    assert any("saw-1" in sentence for sentence in report["unknown"])
    plant.start("machine/torch")

    # Nobody knows what saw-1 did last. In truth, D was made by hand, and the others have waited.
    waiting = {d["order"] for d in shop.ask("status")["doubts"] if d["unverified"]} - set("AB")
    assert waiting == set("CDEF")
    assert shop.ask("order", "decide", "D", "finished")["order"] == "D"
    assert "no such job of order 'Z'" in shop.refusal("order", "decide", "C", "Z", "unstarted")
    decided = shop.ask("order", "decide", "C", "E", "unstarted")["decided"]
    assert [doubt["order"] for doubt in decided] == ["C", "E"]
    for doubt in shop.ask("status")["doubts"]:
        if doubt["order"] in "AB":
            shop.ask("order", "decide", doubt["order"], "done")
    assert "Jobs decided" in shop.tell("order", "decide", "--all", "unstarted").stdout
    plant.work_off(*"ABCEF")
    assert (shop.orders()["D"]["status"], plant.starts("D")) == ("completed", {})
    for name in MACHINES:
        plant.await_state(name, "idle")


def test_a_planner_recovers_on_the_dashboard(shop, tab):
    plant = BusyShop(shop)
    plant.open()
    plant.kill("machine/saw-1")
    plant.kill("machine/saw-2")
    plant.await_state("saw-2", "silent")
    orders = [f"N{number}" for number in range(12)]
    for order in orders:
        shop.add(order)
    plant.spoil("stage/cut", "missing")
    plant.spoil("machine/saw-1", "missing")
    plant.await_fault("machine/saw-1")

    tab.open(plant.pages["coordinator"]["listen"])
    tab.await_text("#calls", "The journal of stage/cut cannot be trusted Its journal is missing")
    tab.press("Recover without saw-2")
    tab.agree("Recover without saw-2")
    tab.give_token(plant.token("coordinator"))
    tab.await_text("#last-recovery", "Recovered stage/cut, machine/saw-1")
    tab.await_text("#calls", "12 jobs are in doubt")
    tab.press("All finished")
    tab.agree("All finished")
    assert set(shop.await_end(*orders)) == {"completed"}
    assert not any(bench.starts() for bench in plant.benches.values())


def test_a_sound_agent_is_left_alone_and_a_wrong_name_gets_advice(shop):
    shop.open()
    for agent in ("coordinator", "stage/cut", "machine/torch"):
        assert shop.ask("recover", agent)["repeated"]
    assert {agent["fences"] for agent in shop.ask("status")["agents"]} == {0}
    assert "did you mean 'machine/torch'?" in shop.refusal("recover", "torch")
    assert "did you mean 'torch'?" in shop.refusal("recover", "stage/cut", "--without", "torc")
    assert "VERDICT" in shop.refusal("order", "decide", "first")
    assert shop.ask("order", "decide", "--all", "done")["decided"] == []
