"""Fixtures for the tests that use the `takt` program as a person would."""

import contextlib
import importlib
import json
import os
import shutil
import signal
import subprocess
import sys

import pytest
import zmq
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from support.namespaces import Computers
from support.paths import BUILD, EXAMPLES, ROOT
from support.postgres import Postgres
from support.shops import Shop
from support.sites import Tab

PROTO = ROOT / "proto"
TIMEOUT = 300  # seconds; it only stops a test that hangs

collect_ignore = ["python"]  # ./dev test runs them where the Python package is installed

# In a shell's background, SIGINT is ignored, and the programs under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Gives the tests that share a fixture of their module to one worker, which makes it once."""
    for item in items:
        fixtures = item._fixtureinfo.name2fixturedefs.values()
        if any(definitions[-1].scope == "module" for definitions in fixtures):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


class Takt:
    """The program named by the environment variable TAKT, or build/takt."""

    path = os.path.abspath(os.environ.get("TAKT", BUILD / "takt"))

    def __call__(self, *arguments, status=0, **options):
        """Runs it, checks its exit status, and returns the finished process."""
        done = subprocess.run(
            [self.path, *map(str, arguments)],
            capture_output=True,
            text=True,
            timeout=TIMEOUT,
            check=False,
            **options,
        )
        assert done.returncode == status, done.stderr + done.stdout
        return done

    def summary(self, *arguments):
        return json.loads(self(*arguments, "--json").stdout)


@pytest.fixture(scope="session")
def takt():
    return Takt()


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture
def shop_file(tmp_path):
    """Writes a scenario's text, and returns its path."""

    def write(text):
        path = tmp_path / "shop.yaml"
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def compiled_schemas(tmp_path_factory):
    out = tmp_path_factory.mktemp("schemas")
    files = sorted(PROTO.glob("takt/v1/*.proto"))
    subprocess.run(["protoc", f"-I{PROTO}", f"--python_out={out}", *files], check=True)
    return out


@pytest.fixture(scope="session")
def schemas(compiled_schemas):
    """Every top-level message of proto/, as an attribute."""
    out, files = compiled_schemas, PROTO.glob("takt/v1/*.proto")
    sys.path.insert(0, str(out))
    modules = [importlib.import_module(f"takt.v1.{file.stem}_pb2") for file in files]
    sys.path.remove(str(out))
    messages = {n: getattr(m, n) for m in modules for n in m.DESCRIPTOR.message_types_by_name}
    return type("Schemas", (), messages)


@pytest.fixture
def zeromq():
    context = zmq.Context()
    context.setsockopt(zmq.RCVTIMEO, TIMEOUT * 1000)
    context.setsockopt(zmq.SNDTIMEO, TIMEOUT * 1000)
    context.setsockopt(zmq.LINGER, 0)
    yield context
    context.destroy(linger=0)


@pytest.fixture(scope="session")
def browser():
    options = webdriver.ChromeOptions()
    for flag in (
        "--headless=new",
        "--no-sandbox",  # Chromium's sandbox will not start as root, or in most containers
        "--disable-dev-shm-usage",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.*",
    ):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    driver.set_page_load_timeout(TIMEOUT)
    yield driver
    driver.quit()


@pytest.fixture
def shop(takt, schemas, tmp_path):
    """A small shop on the wall clock, which the test must start."""
    with contextlib.closing(Shop(takt, schemas, tmp_path)) as made:
        yield made


@pytest.fixture(scope="session")
def postgres_server():
    with contextlib.closing(Postgres()) as server:
        yield server


@pytest.fixture
def postgres(postgres_server):
    """A running PostgreSQL server with an empty database."""
    if postgres_server.process is None:
        postgres_server.start()
    postgres_server.clear()
    return postgres_server


@pytest.fixture
def computers():
    if not (shutil.which("nft") and shutil.which("ip")):
        pytest.skip("nftables and iproute2 are not installed")
    with contextlib.ExitStack() as stack:
        yield Computers(stack)


@pytest.fixture
def tab(browser):
    """A browser tab. The test fails if a script on one of its pages fails."""
    browser.get_log("browser")
    yield Tab(browser)
    log = browser.get_log("browser")
    browser.get("about:blank")
    assert [entry for entry in log if entry["source"] != "network"] == []
