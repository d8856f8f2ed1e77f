"""A time zone that only this computer knows gets its real name, which browsers know too."""

import os
import shutil
from pathlib import Path

import pytest

BERLIN = Path("/usr/share/zoneinfo/Europe/Berlin")


@pytest.fixture
def database(tmp_path):
    (tmp_path / "zones/Europe").mkdir(parents=True)
    shutil.copy(BERLIN, tmp_path / "zones/Europe")
    return tmp_path / "zones"


def prepare(shop, database, status=0):
    shop.file.write_text(shop.file.read_text() + "start: 2026-03-02\ntime_zone: localtime\n")
    return shop.takt(
        *shop.command("--prepare"), env=os.environ | {"TZDIR": database}, status=status
    )


@pytest.mark.parametrize("place", [os.symlink, shutil.copy])
def test_localtime_becomes_the_name_of_its_zone(shop, database, place):
    place(BERLIN, database / "localtime")
    prepare(shop, database)
    assert shop.cluster_config()["time_zone"] == "Europe/Berlin"


def test_a_local_zone_with_no_name_is_refused(shop, database):
    shutil.copy(BERLIN.with_name("London"), database / "localtime")
    assert "write a name from the tz database" in prepare(shop, database, status=2).stderr


def test_a_stored_shop_in_localtime_gives_its_page_the_real_name(shop, database, monkeypatch):
    os.symlink(BERLIN, database / "localtime")
    prepare(shop, database)
    shop.write_cluster_config(shop.cluster_config() | {"time_zone": "localtime"})
    monkeypatch.setenv("TZDIR", str(database))
    shop.start_agent("coordinator")
    shop.ask("status")
    assert "Europe/Berlin" in str(shop.api()("/api/v1/shop")["zone"])


@pytest.mark.parametrize(("offset", "minutes"), [("+02:00", 120), ("+01:00", 60)])
def test_a_start_in_the_repeated_hour_keeps_its_offset(takt, tmp_path, offset, minutes):
    """The clocks go back from 03:00 to 02:00, and the saw's shift begins at 03:30."""
    shop = tmp_path / "shop.yaml"
    shop.write_text(f"""
time_zone: Europe/Berlin
start: 2026-10-25 02:30{offset}
stages: {{cut: [saw]}}
machines: {{saw: {{shifts: sun 03:30-12:00}}}}
products: {{p: {{route: [{{stage: cut, time: 5}}]}}}}
orders: [{{id: A, product: p, due: 2026-10-25 03:30}}]
""")
    for _ in range(2):
        assert takt.summary("sim", shop)["makespan"] == minutes + 5
        shop.write_text(takt("check", shop, "--expand").stdout)
        assert f"due: {minutes}" in shop.read_text()
