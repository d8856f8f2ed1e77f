"""The OPC UA bridge, against an asyncua server on loopback."""

import contextlib
import json
import os
import signal
import socket
import struct
import subprocess
import threading
from pathlib import Path

import pytest

from support.devices import PASSWORD
from support.paths import BUILD
from support.plants import Bench, Plant, free_port, own_address
from support.shops import TIMEOUT, until

PYTHON = BUILD / "venv/bin/python"
SERVER = Path(__file__).with_name("opcua_server.py")
JOB = ["order", "operation", "family", "attempt", "setup_seconds", "seconds"]
AGE_LIMIT = ["seen_heartbeat", "max_age_seconds"]


class Server(Bench):
    """Runs opcua_server.py, which describes the options."""

    def __init__(self, folder, **options):
        super().__init__(folder)
        self.options = {}
        self.set(**options)
        (folder / "events").touch()
        if options.get("secure"):
            self.make_secrets()
        self.port = free_port()
        self.process = subprocess.Popen([PYTHON, SERVER, folder, str(self.port)])

    def make_secrets(self):
        for name in ("server", "takt", "stranger"):
            request = f"openssl req -x509 -newkey rsa:2048 -nodes -subj /CN={name} -out {name}.pem "
            request += f"-keyout {name}-key.pem -addext subjectAltName=URI:urn:takt:bridge"
            subprocess.run(request.split(), cwd=self.folder, check=True, capture_output=True)
        (self.folder / "password").write_text(PASSWORD + "\r\n")
        (self.folder / "guess").write_text("wrong guess\n")

    def set(self, **options):
        self.options |= options
        (self.folder / "next.json").write_text(json.dumps(self.options))
        (self.folder / "next.json").replace(self.folder / "options.json")

    def events(self, kind):
        lines = (self.folder / "events").read_text().split("\n")[:-1]
        return [event for event in map(json.loads, lines) if event["event"] == kind]

    def job_writes(self):
        return [e["nodes"] for e in self.events("write") if e["nodes"] != ["takt_heartbeat"]]

    def await_polls(self, count):
        before = len(self.events("write"))
        until(lambda: len(self.events("write")) >= before + count)

    def settings(self, **more):
        """Waits until it listens. A value of None leaves a key out."""
        until(lambda: self.events("listening") or self.process.poll() is not None)
        settings = {"url": f"opc.tcp://127.0.0.1:{self.port}", "prefix": "ns=3;s=Mill."}
        if self.options.get("secure"):
            settings |= {"certificate_file": "takt.pem", "key_file": "takt-key.pem"}
            settings |= {"server_certificate_file": "server.pem"}
            settings |= {"username": "plant", "password_file": "password"}
        return {
            key: str(self.folder / value) if key.endswith("_file") else value
            for key, value in (settings | more).items()
            if value is not None
        }

    def close(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def serve(tmp_path):
    with contextlib.ExitStack() as stack:
        yield lambda **options: stack.enter_context(
            contextlib.closing(Server(tmp_path / "mill", **options))
        )


def shared_server(tmp_path_factory, **options):
    with contextlib.closing(Server(tmp_path_factory.mktemp("opcua") / "mill", **options)) as server:
        yield server


@pytest.fixture(scope="module")
def siemens(tmp_path_factory):
    yield from shared_server(tmp_path_factory, spelling='"DB"."{}"')


@pytest.fixture(scope="module")
def secure(tmp_path_factory):
    yield from shared_server(tmp_path_factory, secure=True)


def scenario(settings):
    address = own_address()
    return {
        "time_unit": "second",
        "stages": {"face": ["mill"]},
        "products": {"shaft": {"route": [{"stage": "face", "time": 90, "family": "Stähle"}]}},
        "orders": [{"id": "unused", "product": "shaft"}],
        "machines": {"mill": {"controller": {"type": "opcua", "python": str(PYTHON), **settings}}},
        "hosts": {
            "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
        },
    }


def deploy(shop, settings):
    plant = Plant(shop)
    plant.deploy(scenario(settings))
    plant.install("cell")
    plant.await_state("mill", "idle")
    return plant


def await_log(shop, *words):
    """Waits for a line that has all these words."""
    until(lambda: any(all(w in line for w in words) for line in shop.log.read_text().splitlines()))


def bridge_pid(plant):
    threads = Path(f"/proc/{plant.running['controller/mill'].pid}/task").iterdir()
    (pid,) = " ".join((thread / "children").read_text() for thread in threads).split()
    return int(pid)


@pytest.fixture
def examine(takt, tmp_path):
    """Runs `takt controller test`, and returns its answer with the findings by their result."""

    def run(settings, status=1):
        file = tmp_path / "examined.yaml"
        file.write_text(json.dumps(scenario(settings)))
        options = ["--scenario", file, "--json", "--timeout", TIMEOUT]  # Python may start slowly.
        done = takt("controller", "test", "mill", *options, status=status)
        assert "Traceback" not in done.stderr
        assert not any(secret in done.stdout + done.stderr for secret in (PASSWORD, "wrong guess"))
        answer = json.loads(done.stdout)
        assert answer["ok"] == (status == 0)
        for result in ("ok", "note", "error"):
            found = [each for each in answer["findings"] if each["result"] == result]
            answer[result + "s"] = [f"{each['subject']}: {each['text']}" for each in found]
        return answer

    return run


def assert_findings(findings, *expected):
    """Each expected finding is a subject and some words. There must be no others."""
    assert len(findings) == len(expected), findings
    for subject, *words in expected:
        assert any(
            each.startswith(subject + ":") and all(word in each for word in words)
            for each in findings
        ), (subject, words, findings)


# Jobs in a deployed shop


@pytest.mark.parametrize("slowness", [{"delay": 0.7}, {"node_delay": 0.35}])
def test_a_job_runs_although_each_write_is_slow(serve, shop, slowness):
    server = serve(**slowness)
    deploy(shop, server.settings())
    shop.add("A", "shaft")
    until(lambda: server.starts() or shop.ask("status")["doubts"])
    server.finish("A")
    until(lambda: shop.orders()["A"]["end"] is not None or shop.ask("status")["doubts"])
    assert shop.orders()["A"]["status"] == "completed"
    *batches, last = server.job_writes()
    assert ([name for batch in batches for name in batch], last) == (JOB + AGE_LIMIT, ["command"])
    (job,) = server.starts()
    assert [job[name] for name in JOB] == ["A", "face", "Stähle", 1, 0, 90]
    assert 0 < job["seen_heartbeat"] < job["heartbeat"]
    assert 0 < job["max_age_seconds"] <= 5


def test_a_server_that_refuses_batches_gets_single_writes_but_never_a_late_id(serve, shop):
    server = serve(max_batch=1, delay=0.4)
    deploy(shop, server.settings(timeout="1s"))
    shop.add("A", "shaft")
    until(lambda: shop.ask("status")["doubts"])
    await_log(shop, "command 1 was not sent", "raise 'timeout'")

    server.set(delay=0)
    shop.ask("order", "decide", "A", "retry")
    server.await_start("A", 2)
    assert server.attempts() == [("A", 2)]
    assert server.job_writes()[-9:] == [[name] for name in (*JOB, *AGE_LIMIT, "command")]
    assert server.job_writes().count(["command"]) == 1


def test_a_bridge_closes_its_session_and_asks_for_a_short_timeout(serve, shop):
    server = serve()
    plant = deploy(shop, server.settings())
    driver = "controller/mill"

    def stop_driver():
        plant.running[driver].terminate()
        plant.running[driver].wait(TIMEOUT)
        plant.start(driver)

    for ended, restart in enumerate(
        [
            lambda: os.kill(bridge_pid(plant), signal.SIGTERM),
            stop_driver,
            lambda: plant.start(driver),
        ],
        start=1,
    ):
        restart()
        until(lambda ended=ended: len(server.events("opened")) > ended)
        assert len(server.events("closed")) == ended
        server.await_polls(1)
    assert {session["seconds"] for session in server.events("opened")} == {10}


def test_a_job_reaches_siemens_and_nsu_ids_and_a_missing_node_is_logged(serve, shop):
    types = {"family": None, "max_age_seconds": None, "heartbeat": "Int16"}
    server = serve(spelling='"DB"."{}"', types=types | {"seen_heartbeat": "Int16"})
    nodes = {"prefix": 'ns=3;s="DB".', "node_order": 'nsu=urn:plant:mill;s="DB"."order"'}
    deploy(shop, server.settings(**nodes))
    shop.add("A", "shaft")
    server.await_start("A")
    (job,) = server.starts()
    assert (job["operation"], job["seconds"]) == ("face", 90)
    assert job["heartbeat"] <= job["seen_heartbeat"] < 0  # it is the server's own value
    await_log(shop, 'no node ns=3;s="DB"."family"')
    assert "max_age_seconds" not in shop.log.read_text()


def test_a_value_of_bad_or_uncertain_quality_is_no_answer(serve, shop):
    server = serve(types={"heartbeat": "Boolean", "seen_heartbeat": None})
    plant = deploy(shop, server.settings(timeout="1s"))
    shop.add("A", "shaft")
    server.await_start("A")
    for name, status in [("state", "BadNoCommunication"), ("done", "UncertainLastUsableValue")]:
        plant.await_state("mill", "busy")
        server.set(statuses={name: status})
        await_log(shop, f"ns=3;s=Mill.{name}", status)
        plant.await_state("mill", "no_controller")
        if name == "done":
            server.finish("A")
            server.await_polls(10)
            assert shop.orders()["A"]["end"] is None
        server.set(statuses={})
    assert shop.await_end("A") == ["completed"]


def test_a_refused_write_names_its_node_and_starts_nothing(serve, shop):
    server = serve(locked=["operation"])
    deploy(shop, server.settings())
    shop.add("A", "shaft")
    await_log(shop, "refuses to write", "ns=3;s=Mill.operation", "BadUserAccessDenied")
    assert server.job_writes() == [JOB + AGE_LIMIT, ["operation"]]
    assert server.events("closed")


# takt controller test


@pytest.mark.parametrize("prefix", ['ns=3;s="DB".', 'ns=3;s="DB"."', 'nsu=urn:plant:mill;s="DB".'])
def test_it_finds_siemens_ids_and_writes_nothing(examine, siemens, prefix):
    answer = examine(siemens.settings(prefix=prefix), status=0)
    assert answer["reading"]["state"] == 4
    assert sum(each.startswith("node:") for each in answer["oks"]) == 15
    assert siemens.events("write") == []
    assert len(siemens.events("closed")) == len(siemens.events("opened"))


def test_it_names_an_unknown_namespace_once(examine, siemens):
    errors = examine(siemens.settings(prefix='nsu=urn:plant:lathe;s="DB".'))["errors"]
    assert_findings(errors, ("node", "no namespace urn:plant:lathe", "urn:plant:mill"))


def test_it_names_every_node_that_is_missing_locked_or_of_the_wrong_type(examine, serve):
    lacking = dict.fromkeys(["done", "failed", "family", "order", "seen_heartbeat"])
    wrong = {"command": "Int16", "started": "Byte", "operation": "UInt16"}
    server = serve(types=lacking | wrong, locked=["seconds"])
    answer = examine(server.settings(node_order="ns=3;i=1042"))
    assert_findings(
        answer["errors"],
        ("node", "no node ns=3;s=Mill.done", "'prefix'"),
        ("node", "no node ns=3;s=Mill.failed"),
        ("node", "no node ns=3;i=1042", "'node_order'"),
        ("node", "Mill.command", "Int16"),
        ("node", "Mill.started", "Byte"),
        ("node", "Mill.operation", "UInt16"),
        ("node", "Mill.seconds", "not writable"),
    )
    notes = [each for each in answer["notes"] if each.startswith("node:")]
    assert_findings(notes, ("node", "Mill.family"), ("node", "Mill.seen_heartbeat"))


def test_it_names_bad_values_and_a_heartbeat_that_stands_still(examine, siemens, request):
    request.addfinalizer(lambda: siemens.set(statuses={}, frozen=False))
    settings = siemens.settings(prefix='ns=3;s="DB".', timeout="500ms")
    siemens.set(statuses={"state": "BadDeviceFailure", "done": "UncertainLastUsableValue"})
    assert_findings(
        examine(settings)["errors"],
        ("node", '"DB"."state"', "BadDeviceFailure"),
        ("node", '"DB"."done"', "UncertainLastUsableValue"),
    )
    siemens.set(statuses={}, frozen=True)
    errors = examine(settings)["errors"]
    assert_findings(errors, ("heartbeat", '"DB"."heartbeat"', "does not change"))


def test_it_accepts_a_secure_server(examine, secure):
    oks = "\n".join(examine(secure.settings(), status=0)["oks"])
    assert "Basic256Sha256 with SignAndEncrypt" in oks
    assert "the user 'plant'" in oks


NO_LOGIN = {"username": None, "password_file": None}
NO_FILES = dict.fromkeys(["certificate_file", "key_file", "server_certificate_file"])
STRANGER = {"certificate_file": "stranger.pem", "key_file": "stranger-key.pem"}
SECURITY_FAULTS = {
    "no security": (NO_LOGIN | NO_FILES, "certificate", "demands security", "Basic256Sha256"),
    "no login": (NO_LOGIN, "login", "demands a login", "'username'"),
    "password": ({"password_file": "guess"}, "login", "BadUserAccessDenied", "'plant'"),
    "no password file": ({"password_file": "absent"}, "login", "cannot read the password_file"),
    "no key file": ({"key_file": "absent"}, "certificate", "cannot read the key_file"),
    "not a certificate": ({"certificate_file": "guess"}, "certificate", "cannot use the cert"),
    "another key": ({"key_file": "stranger-key.pem"}, "certificate", "does not belong"),
    "untrusted": (STRANGER, "certificate", "rejects Takt's certificate"),
    "uri": ({"application_uri": "urn:other"}, "certificate", "urn:other", "urn:takt:bridge"),
    "another server": (
        {"server_certificate_file": "stranger.pem", "timeout": "1s"},
        "certificate",
        "another certificate than the server_certificate_file",
    ),
}


@pytest.mark.parametrize("fault", SECURITY_FAULTS)
def test_it_names_a_fault_of_security(examine, secure, fault):
    settings, *finding = SECURITY_FAULTS[fault]
    assert_findings(examine(secure.settings(**settings))["errors"], finding)
    assert len(secure.events("closed")) >= len(secure.events("opened"))


def test_it_names_a_server_that_offers_no_security(examine, secure, siemens):
    errors = examine(secure.settings(url=siemens.settings()["url"], timeout="1s"))["errors"]
    assert_findings(errors, ("certificate", "does not offer Basic256Sha256"))


def url_of(bound):
    return f"opc.tcp://127.0.0.1:{bound.getsockname()[1]}"


def test_it_names_a_refused_connection(examine):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        errors = examine({"url": url_of(not_listening)})["errors"]
    assert_findings(errors, ("address", "refused the connection"))


def test_it_names_an_unanswered_connection(examine):
    """The kernel ignores a new connection while the listener's queue is full."""
    with (
        socket.create_server(("127.0.0.1", 0), backlog=0) as full,
        socket.create_connection(full.getsockname()),
    ):
        errors = examine({"url": url_of(full), "timeout": "300ms"})["errors"]
    assert_findings(errors, ("address", "cannot connect", "no answer in 0.3 s"))


def test_it_names_an_unknown_host(examine):
    """The name has an empty label, so no name server is asked."""
    errors = examine({"url": "opc.tcp://mill..invalid:4840"})["errors"]
    assert_findings(errors, ("address", "'mill..invalid' has no address"))


def error_message(status):
    return b"ERRF" + struct.pack("<IIi", 16, status, -1)


@pytest.mark.parametrize(
    ("replies", "finding"),
    [
        ([b"HTTP/1.1 400 Bad Request\r\n\r\n"], ("address", "does not answer as an OPC UA server")),
        ([error_message(0x80830000)], ("address", "BadTcpEndpointUrlInvalid", "'url'")),
        # Many servers reject a certificate in this way, before there is a session.
        (
            [b"ACKF" + struct.pack("<6I", 28, 0, 65535, 65535, 0, 0), error_message(0x80130000)],
            ("certificate", "rejects Takt's certificate", "BadSecurityChecksFailed"),
        ),
    ],
)
def test_it_names_why_a_server_hangs_up(examine, secure, replies, finding):
    def answer():
        with listener, listener.accept()[0] as connection:
            for reply in replies:
                connection.recv(65536)
                connection.sendall(reply)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(TIMEOUT)
        settings = secure.settings(url=url_of(listener))
        threading.Thread(target=answer, daemon=True).start()
        assert_findings(examine(settings)["errors"], finding)


def test_it_names_a_python_without_asyncua(examine, siemens, tmp_path):
    subprocess.run([PYTHON, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    errors = examine(siemens.settings(python=str(tmp_path / "bare/bin/python")))["errors"]
    assert_findings(errors, ("program", "cannot import asyncua", "'python'"))
