"""Machines behind other people's software: pymodbus, paho and asyncua.

    python3 devices.py modbus|mqtt|opcua|program FOLDER PORT

All but the last forget everything when killed. Each logs to FOLDER/starts, and runs a job
until a file "ORDER.ATTEMPT" there contains "done" or "failed". A file "fault" aborts the machine.
"""

import asyncio
import json
import select
import sys
import threading
import time
from pathlib import Path

IDLE, EXECUTE, ABORTED = 4, 6, 9
SCAN = 0.02
PASSWORD = "s3cret phrase"


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.echoes = {"started": 0, "done": 0, "failed": 0}
        self.last = 0
        self.gate = None

    def command(self, job):
        if job["id"] in (0, self.last):
            return
        self.last = job["id"]
        if self.scan()["state"] != IDLE:
            self.echoes["failed"] = job["id"]
            return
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
        state = ABORTED if (self.folder / "fault").exists() else EXECUTE if self.gate else IDLE
        return self.echoes | {"state": state}


def modbus(machine, port):
    """Unit 7, from register 100, with the low word first."""
    from pymodbus import datastore, server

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
    )


def mqtt(machine, port):
    from paho.mqtt.client import Client

    client = Client()
    certificate, key = (str(machine.folder.parent / f"{n}.pem") for n in ("certificate", "key"))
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

    class Users:
        def get_user(self, _server, username=None, password=None, certificate=None):
            return User(role=UserRole.User) if (username, password) == ("plant", PASSWORD) else None

    server = Server(user_manager=Users())
    await server.init()
    await server.set_application_uri("urn:takt:bridge")
    server.set_endpoint(f"opc.tcp://127.0.0.1:{port}")
    server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt])
    await server.load_certificate(str(machine.folder.parent / "certificate.pem"))
    await server.load_private_key(str(machine.folder.parent / "key.pem"))
    await server.register_namespace("urn:mill")

    numbers = ["takt_heartbeat", "command", "attempt", "heartbeat", "started", "done", "failed"]
    blanks = {name: ua.Variant(0, ua.VariantType.UInt16) for name in [*numbers, "state"]}
    blanks |= {"order": ua.Variant(""), "operation": ua.Variant(""), "seconds": ua.Variant(0.0)}
    nodes = {}
    for name, blank in blanks.items():
        node_id = "ns=2;s=PackML.State" if name == "state" else f"ns=2;s=Mill.{name}"
        nodes[name] = await server.nodes.objects.add_variable(node_id, f"2:{name}", blank)
        await nodes[name].set_writable()

    async with server:
        for beat in range(10**9):
            job = {"id": await nodes["command"].read_value()}
            for name in ("order", "operation", "attempt", "seconds"):
                job[name] = await nodes[name].read_value()
            machine.command(job)
            for name, value in (machine.scan() | {"heartbeat": beat % 65536}).items():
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
