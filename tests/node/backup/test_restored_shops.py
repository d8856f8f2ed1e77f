"""Shops that are backed up while they work, restored, and brought to the end of their orders."""

import shutil

import pytest

from support.busy_plant import ONE_HOST, THREE_HOSTS, BusyPlant


def test_a_backup_under_load_is_what_a_power_cut_would_have_left(shop, takt):
    """An emulation's machines have a journal too, so nothing at all happens after its backup."""
    shop.open()
    orders = [f"o{n}" for n in range(20)]
    (shop.directory / "orders.csv").write_text("id,product\n" + ",frame\n".join([*orders, ""]))
    shop.ask("order", "add", shop.directory / "orders.csv")
    file = shop.directory / "backup.zip"
    takt("backup", "--out", file, "--state", shop.state)
    shop.stop()

    shop.state = shop.directory / "restored"
    restored = takt.summary("restore", file, "--state", shop.state, "--no-work-since")
    assert restored["to_recover"] == []
    shop.open()
    assert set(shop.await_end(*orders)) == {"completed"}
    shop.assert_each_ran_once(orders)


@pytest.mark.parametrize(
    ("hosts", "lost"),
    [(ONE_HOST, "office"), (THREE_HOSTS, "cutting"), (THREE_HOSTS, "office")],
    ids=["the only host", "a stage with its machines", "the coordinator's host"],
)
def test_a_lost_host_is_restored_and_repeats_no_work(shop, takt, hosts, lost):
    plant, file = BusyPlant(shop, hosts), shop.directory / "backup.zip"
    plant.open()
    with plant.machines_working():
        with plant.orders_arriving():
            plant.build_backlog()
            known = list(plant.accepted)
            takt("backup", "--out", file, "--state", plant.state(lost))
            plant.await_progress(1)
            plant.build_backlog()
        plant.stop(lost)
        shutil.rmtree(plant.state(lost))

        agents = takt.summary("restore", file, "--state", plant.state(lost))["to_recover"]
        assert set(agents) == {p for p in plant.computers[lost] if not p.startswith("controller/")}
        plant.install(lost)
        shop.until(lambda: all("backup" in str(shop.agent(a)["journal_fault"]) for a in agents))
        shop.ask("recover", agents[0])

        # Only the coordinator has all orders. Other agents know those that are on the floor.
        kept = set(shop.orders())
        assert kept >= set(known if lost == "office" else plant.accepted)
        shop.add("later", "frame")
        plant.finish_with_true_verdicts([*kept, "later"])
    plant.assert_each_ran_once([*kept, "later"])
