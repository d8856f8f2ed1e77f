"""Pages over TLS, and the other settings for access."""

import json
import os
import socket
import subprocess

import pytest

from support.cells import Cell, is_listening
from support.nginx import Certificate
from support.plants import own_address
from support.shops import TIMEOUT, until
from support.sites import Api


def test_a_deployed_host_serves_its_dashboard_and_its_station_over_tls(shop):
    cell = Cell(shop)
    certificate = Certificate(shop.directory / "cell", cell.address)
    scenario = cell.scenario({"type": "manual", "listen": f"{cell.address}:8100"})
    plain = dict(scenario["hosts"]["cell"])

    def deploy(**settings):
        cell.plant.deploy(scenario | {"hosts": {"cell": plain | settings}})
        cell.plant.install("cell")
        until(lambda: is_listening(8080, cell.address) and is_listening(8100, cell.address))

    deploy(tls_certificate=str(certificate.file), tls_key=str(certificate.key), require_token=True)
    pages = {"coordinator": "/api/v1/shop", "controller/lathe": "/api/v1/station"}
    for process, path in pages.items():
        page = cell.plant.pages[process]
        assert page["url"] == f"https://{page['listen']}/"
        api = Api(page["listen"], cell.plant.token(process), certificate.client)
        assert "lathe" in json.dumps(api(path))
        api(path, status=401, headers={})
        api(path, bytes(200_000), status=413)
        assert "https://" in Api(page["listen"], api.token)(path, status=400)["error"]

    deploy()
    for process, path in pages.items():
        assert "lathe" in json.dumps(Api(cell.plant.pages[process]["listen"], "")(path))


def test_an_emulation_keeps_its_settings_and_outlives_bad_handshakes(shop):
    host = own_address()
    certificate = Certificate(shop.directory / "shop", host)
    options = ["--tls-certificate", "shop.crt", "--tls-key", "shop.key", "--require-token"]
    options += ["--dashboard", f"{host}:8443", "--prepare"]
    shop.takt(*shop.command(*options), cwd=shop.directory)
    changed = shop.takt(*shop.command("--no-agents", "--require-token"), status=2)
    assert "--prepare" in changed.stderr
    shop.open()
    assert f"https://{host}:8443/" in shop.log.read_text()

    for junk in (b"", b"\x16\x03\x01\x00\x05hello", bytes(range(256))):
        with socket.create_connection((host, 8443), TIMEOUT) as peer:
            peer.sendall(junk)
    api = Api(f"{host}:8443", shop.api().token, certificate.client)
    api("/api/v1/status", status=401, headers={})
    origin = {"Origin": f"https://{api.address}", "X-Takt-Token": api.token}
    assert api("/api/v1/orders", {"order": "A", "product": "frame"}, headers=origin)["order"] == "A"
    assert shop.agent("coordinator")["starts"] == 1


def test_a_file_that_cannot_be_used_is_named_with_a_remedy(shop):
    good, other = (Certificate(shop.directory / name) for name in ("good", "other"))
    locked, absent = shop.directory / "locked.key", shop.directory / "absent"
    command = [
        "openssl",
        "pkey",
        "-in",
        good.key,
        "-aes128",
        "-passout",
        "pass:word",
        "-out",
        locked,
    ]
    subprocess.run(command, check=True)
    for certificate, key, named, reason in [
        (absent, good.key, absent, "certificate cannot be read: No such file"),
        (good.file, absent, absent, "key cannot be read: No such file"),
        (good.key, good.key, good.key, "give a certificate in PEM format"),
        (good.file, good.file, good.file, "give a private key in PEM format"),
        (good.file, locked, locked, "no passphrase"),
        (good.file, other.key, other.key, "not the key of the first certificate"),
    ]:
        options = ["--tls-certificate", certificate, "--tls-key", key, "--prepare"]
        error = shop.takt(*shop.command(*options), status=2).stderr
        assert f"{named}: " in error and reason in error, error

    shop.takt(*shop.command("--tls-certificate", good.file, "--tls-key", good.key, "--prepare"))
    os.remove(good.key)
    error = shop.takt("agent", "coordinator", "--state", shop.state, status=2).stderr
    assert "key cannot be read" in error


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"public_origin": "takt.example.com"}, "https://takt.example.com"),
        ({"public_origin": "https://example.com/takt"}, "no path"),
        ({"public_origin": "https://example.com:0"}, "no path"),
        ({"public_origin": "https://days@example.com"}, "no path"),
        ({"public_origin": "https://example.com", "require_token": False}, "always requires"),
        ({"tls_key": "/etc/takt/a.key"}, "both"),
        ({"tls_key": "a.key", "tls_certificate": "a.crt"}, "absolute path"),
    ],
)
def test_a_bad_setting_is_refused(shop, settings, reason):
    scenario = Cell(shop).scenario({"type": "manual"})
    scenario["hosts"]["cell"] |= settings
    shop.file.write_text(json.dumps(scenario))
    assert reason in shop.takt("check", shop.file, status=2).stderr


@pytest.mark.parametrize(
    ("written", "origin"),
    [
        ("HTTPS://Takt.Example.com:443/", "https://takt.example.com"),
        ("http://example.com:443", "http://example.com:443"),
        ("http://[2001:db8::1]", "http://[2001:db8::1]"),
        ("http://[2001:db8::1]:81", "http://[2001:db8::1]:81"),
    ],
)
def test_a_public_origin_is_stored_as_a_browser_sends_it(shop, written, origin):
    shop.takt(*shop.command("--public-origin", written, "--prepare"))
    stored = json.loads((shop.node_directory("coordinator") / "web.json").read_text())
    assert stored["public_origin"] == origin
