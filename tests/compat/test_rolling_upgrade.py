"""The steps of "From 0.1 to 0.2" in docs/operations.md, in a shop that works throughout."""

import re

import pytest

from support.busy_plant import THREE_HOSTS, BusyPlant


def install_package(plant, computer, program):
    """The package restarts the agents with its program, and changes no file of the shop."""
    for process in plant.computers[computer]:
        plant.running[process].terminate()
    for process in plant.computers[computer]:
        plant.start(process, [program.path, *plant.commands[process][1:]])
    if computer == "office":
        plant.shop.takt.path = program.path


def await_health(plant):
    """Also waits until new orders get through, and leaves work for the next step to meet."""

    def is_healthy():
        return all(
            a["state"] in ("heard", "idle", "busy") for a in plant.shop.ask("status")["agents"]
        )

    plant.shop.until(is_healthy)
    plant.await_progress()
    plant.build_backlog()


def assert_only_lost_commands_are_in_doubt(plant):
    """A driver's restart may lose the command that is on its way, but no job that has started."""
    doubts = plant.shop.ask("status")["doubts"]
    assert len(doubts) <= plant.shop.log.read_text().count("the device does not know command")
    assert [d for d in doubts if plant.started()[d["order"], d["operation"]]] == []


@pytest.mark.parametrize(
    ("sequence", "policy", "lost"),
    [
        (("office", "cutting", "welding"), {"goal": "on-time"}, "stage/cut"),
        (("welding", "cutting", "office"), {"routing": "priced"}, "stage/weld"),
        (("cutting", "office", "welding"), {"goal": "just-in-time"}, "stage/cut"),
    ],
    ids=["coordinator first", "coordinator last", "coordinator between"],
)
def test_a_working_shop_is_upgraded_one_host_at_a_time(shop, takt, new, sequence, policy, lost):
    plant = BusyPlant(shop, THREE_HOSTS)
    plant.open()
    with plant.machines_working():
        with plant.orders_arriving():
            await_health(plant)
            for computer in sequence:  # step 1
                file = shop.directory / f"{computer}.zip"
                assert takt.summary("backup", "--out", file, "--state", plant.state(computer))[
                    "journals"
                ]
            for computer in sequence:  # step 2
                install_package(plant, computer, new)
                await_health(plant)
            plant.deploy(plant.scenario | {"policy": policy})  # steps 3 and 4
            for computer in sorted(sequence, key=lambda name: name == "office"):
                plant.install(computer)
                await_health(plant)
            assert_only_lost_commands_are_in_doubt(plant)
            # A restart may break off a connection while it is being made. No message is refused.
            refusals = re.findall(r"refusal \d+: (.*)", shop.log.read_text())
            assert [reason for reason in refusals if "broke off" not in reason] == []

            (computer,) = (name for name, runs in THREE_HOSTS.items() if lost in runs)
            plant.kill(lost)
            for file in (plant.state(computer) / lost.replace("/", "-")).glob("journal.db*"):
                file.unlink()
            plant.start(lost)
            shop.until(lambda: shop.agent(lost)["journal_fault"])
            shop.ask("recover", lost)
            plant.finish_with_true_verdicts(list(plant.accepted))
            plant.await_progress()
        plant.finish_with_true_verdicts(plant.accepted)
    plant.assert_each_ran_once(plant.accepted)
    events = shop.history()
    assert [event["number"] for event in events] == list(range(1, len(events) + 1))


def test_the_last_release_runs_on_from_a_backup_of_its_stopped_shop(shop, takt):
    """This is the way back, for as long as the new release has done no work."""
    plant = BusyPlant(shop, THREE_HOSTS)
    plant.open()
    with plant.machines_working(), plant.orders_arriving():
        await_health(plant)
    for computer in plant.computers:
        plant.stop(computer)
    for computer in plant.computers:
        file, state = shop.directory / f"{computer}.zip", plant.state(computer)
        takt("backup", "--out", file, "--state", state)
        takt("restore", file, "--state", state, "--replace", "--no-work-since")
    for computer in plant.computers:
        plant.install(computer)
    with plant.machines_working():
        plant.finish_with_true_verdicts(plant.accepted)
    plant.assert_each_ran_once(plant.accepted)
