"""Mosquitto on loopback, and the certificate and password of a plant."""

import getpass
import subprocess

from support.devices import PASSWORD
from support.paths import BUILD

TOOLS = BUILD / "tools/usr"


def make_secrets(folder):
    """One certificate serves both ends of MQTT and of OPC UA."""
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem"
    names = "subjectAltName=DNS:localhost,URI:urn:takt:bridge"
    command = [*request.split(), "-out", "certificate.pem", "-addext", names]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    (folder / "password").write_text(PASSWORD + "\n")
    command = [TOOLS / "bin/mosquitto_passwd", "-c", "-b", "users", "plant", PASSWORD]
    subprocess.run(command, cwd=folder, check=True)


def secure_settings(folder):
    """Returns the settings of a broker that asks for all that `make_secrets` has made."""
    return [
        f"password_file {folder}/users",
        f"certfile {folder}/certificate.pem",
        f"keyfile {folder}/key.pem",
        f"cafile {folder}/certificate.pem",
        "require_certificate true",
    ]


def broker_command(folder, port, settings):
    common = [f"user {getpass.getuser()}", f"listener {port} 127.0.0.1", "log_type error"]
    file = folder / f"broker-{port}.conf"
    file.write_text("\n".join([*common, *settings, ""]))
    return [TOOLS / "sbin/mosquitto", "-c", file]
