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
