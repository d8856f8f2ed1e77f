"""Machines behind other people's software: pymodbus, paho and asyncua.

    python3 devices.py modbus|mqtt|opcua|program FOLDER PORT

All but the last forget everything when killed. Each logs to FOLDER/starts, and runs a job
until a file "ORDER.ATTEMPT" there contains "done" or "failed". It logs the id of each command that
it refuses to FOLDER/refusals. MQTT and OPC UA are encrypted if "certificate.pem" is beside FOLDER.

Other files in FOLDER change the machine while they exist:

    fault               it is aborted
    rests_in_complete   it reports Complete, not Idle, between jobs
    ignores_start       it echoes a start, but does not run
    always_idle         it reports Idle while it works
    checks_age          it reports its heartbeat, and refuses a late command (not over Modbus)
    busy_at_ADDRESS     the next Modbus write there gets exception 06, and the file is removed
"""

import asyncio
import json
import select
import sys
import threading
import time
from pathlib import Path

IDLE, EXECUTE, ABORTED, COMPLETE = 4, 6, 9, 17
SCAN = 0.02
PASSWORD = "s3cret phrase"


def heartbeat():
    return int(time.monotonic() / SCAN) % 65536


def is_too_old(job):
    """A command with no limit is never too old."""
    limit = job.get("max_age_seconds")
    return bool(limit) and (heartbeat() - job["seen_heartbeat"]) % 65536 * SCAN >= limit


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.echoes = {"started": 0, "done": 0, "failed": 0}
        self.last = 0
        self.gate = None

    def has(self, trait):
        return (self.folder / trait).exists()

    def command(self, job):
        if job["id"] in (0, self.last):
            return
        is_late = self.has("checks_age") and (job["id"] < self.last or is_too_old(job))
        self.last = job["id"]
        if self.scan()["state"] == ABORTED or self.gate or is_late:
            self.refuse(job)
        elif self.has("ignores_start"):
            self.echoes["started"] = job["id"]
        else:
            self.start(job)

    def refuse(self, job):
        self.echoes["failed"] = job["id"]
        with (self.folder / "refusals").open("a") as refusals:
            refusals.write(f"{job['id']}\n")

    def start(self, job):
        with (self.folder / "starts").open("a") as starts:
            starts.write(json.dumps(job) + "\n")
        self.begin(job)

    def begin(self, job):
        self.echoes["started"] = job["id"]
        self.gate = self.folder / f"{job['order']}.{job['attempt']}"

    def scan(self):
        if self.gate and self.gate.exists() and (outcome := self.gate.read_text()):
            self.echoes[outcome] = self.echoes["started"]
            self.gate = None
        report = self.echoes | {"state": self.state()}
        return report | {"heartbeat": heartbeat()} if self.has("checks_age") else report

    def state(self):
        if self.has("fault"):
            return ABORTED
        if self.gate:
            return IDLE if self.has("always_idle") else EXECUTE
        return COMPLETE if self.has("rests_in_complete") else IDLE

    def secrets(self):
        """Returns the paths of the certificate and its key, if there are any."""
        paths = [self.folder.parent / f"{name}.pem" for name in ("certificate", "key")]
        return [str(path) for path in paths if path.exists()]


def modbus(machine, port):
    """Unit 7, from register 100, with the low word first."""
    from pymodbus import datastore, server
    from pymodbus.pdu import ModbusExceptions
    from pymodbus.register_write_message import WriteMultipleRegistersRequest

    class Write(WriteMultipleRegistersRequest):
        def execute(self, context):
            if not machine.has(trait := f"busy_at_{self.address}"):
                return super().execute(context)
            (machine.folder / trait).unlink()
            return self.doException(ModbusExceptions.SlaveBusy)

    block = datastore.ModbusSequentialDataBlock(100, [0] * 69)
    unit = datastore.ModbusSlaveContext(hr=block, zero_mode=True)

    def text(words):
        return b"".join(word.to_bytes(2, "big") for word in words).rstrip(b"\0").decode()

    def scan():
        for beat in range(10**9):
            words = block.getValues(100, 55)
            job = {"id": words[1], "attempt": words[2], "order": text(words[7:23])}
            job |= {"operation": text(words[23:39]), "family": text(words[39:55])}
            machine.command(job | {"seconds": (words[5] + 65536 * words[6]) / 1000})
            block.setValues(164, [beat % 65536, *machine.scan().values()])
            time.sleep(SCAN)

    threading.Thread(target=scan, daemon=True).start()
    server.StartTcpServer(
        context=datastore.ModbusServerContext(slaves={7: unit}, single=False),
        address=("127.0.0.1", port),
        allow_reuse_address=True,
        custom_functions=[Write],
    )


def mqtt(machine, port):
    from paho.mqtt.client import Client

    client = Client("plant-lathe")
    if machine.secrets():
        certificate, key = machine.secrets()
        client.tls_set(certificate, certificate, key)
        client.username_pw_set("plant", PASSWORD)
    client.will_set("takt/lathe/report", "offline")
    client.on_connect = lambda *_: client.subscribe([("takt/lathe/command", 1), ("takt/+/takt", 1)])

    def on_message(_client, _data, message):
        if message.topic.endswith("/command"):
            machine.command(json.loads(message.payload))
        else:
            with (machine.folder / "presence").open("ab") as presence:
                presence.write(message.payload + b"\n")

    client.on_message = on_message
    while True:
        try:
            client.connect("localhost", port)
        except OSError:
            time.sleep(SCAN)
            continue
        while client.loop(SCAN) == 0:
            client.publish("takt/lathe/report", json.dumps(machine.scan()))
            time.sleep(SCAN)


async def opcua(machine, port):
    from asyncua import Server, ua
    from asyncua.crypto.permission_rules import User, UserRole
    from asyncua.server.internal_session import InternalSession

    async def create_long_session(session, parameters, **more):
        """A command that a test holds back must reach the machine, and not an expired session."""
        parameters.RequestedSessionTimeout = 3_600_000
        return await create_session(session, parameters, **more)

    create_session = InternalSession.create_session
    InternalSession.create_session = create_long_session

    class Users:
        def get_user(self, _server, username=None, password=None, certificate=None):
            return User(role=UserRole.User) if (username, password) == ("plant", PASSWORD) else None

    server = Server(user_manager=Users() if machine.secrets() else None)
    await server.init()
    await server.set_application_uri("urn:takt:bridge")
    server.set_endpoint(f"opc.tcp://127.0.0.1:{port}")
    if machine.secrets():
        certificate, key = machine.secrets()
        server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt])
        await server.load_certificate(certificate)
        await server.load_private_key(key)
    else:
        server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    await server.register_namespace("urn:mill")

    numbers = ["takt_heartbeat", "command", "attempt", "heartbeat", "started", "done", "failed"]
    blanks = {name: ua.Variant(0, ua.VariantType.UInt16) for name in [*numbers, "state"]}
    blanks |= {"order": ua.Variant(""), "operation": ua.Variant(""), "seconds": ua.Variant(0.0)}
    fields = ["order", "operation", "attempt", "seconds"]
    if machine.has("checks_age"):
        blanks |= {"seen_heartbeat": blanks["heartbeat"], "max_age_seconds": ua.Variant(0.0)}
        fields += ["seen_heartbeat", "max_age_seconds"]
    nodes = {}
    for name, blank in blanks.items():
        node_id = "ns=2;s=PackML.State" if name == "state" else f"ns=2;s=Mill.{name}"
        nodes[name] = await server.nodes.objects.add_variable(node_id, f"2:{name}", blank)
        await nodes[name].set_writable()

    async with server:
        while True:
            job = {"id": await nodes["command"].read_value()}
            for name in fields:
                job[name] = await nodes[name].read_value()
            machine.command(job)
            for name, value in (machine.scan() | {"heartbeat": heartbeat()}).items():
                await nodes[name].write_value(ua.Variant(value, ua.VariantType.UInt16))
            await asyncio.sleep(SCAN)


def program():
    """A controller of a user's own. Its folder is one of its settings."""
    lines = open(0, "rb", buffering=0)  # noqa: SIM115
    machine = Machine(Path(json.loads(lines.readline())["folder"]))
    for start in (machine.folder / "starts").read_text().splitlines()[-1:]:
        machine.begin(json.loads(start))  # a real machine outlives the program that talks to it
    while True:
        if select.select([lines], [], [], SCAN)[0]:
            machine.command(json.loads(lines.readline() or sys.exit()))
        print(json.dumps(machine.scan()), flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "program":
        program()
    serve = {"modbus": modbus, "mqtt": mqtt, "opcua": lambda *given: asyncio.run(opcua(*given))}
    serve[sys.argv[1]](Machine(Path(sys.argv[2])), int(sys.argv[3]))
