"""Fixtures for shops on the wall clock."""

import contextlib
import shutil

import pytest
from namespaces import Hosts
from shops import Shop
from sites import Tab


@pytest.fixture
def shop(takt, schemas, tmp_path):
    with contextlib.closing(Shop(takt, schemas, tmp_path)) as made:
        yield made


@pytest.fixture
def hosts():
    if not (shutil.which("nft") and shutil.which("ip")):
        pytest.skip("nftables and iproute2 are not installed")
    with contextlib.ExitStack() as stack:
        yield Hosts(stack)


@pytest.fixture
def tab(browser):
    """No script of its pages may fail."""
    browser.get_log("browser")
    yield Tab(browser)
    log = browser.get_log("browser")
    browser.get("about:blank")
    assert [entry for entry in log if entry["source"] != "network"] == []
