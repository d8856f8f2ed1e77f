"""An asyncua server with a machine behind it, and with the habits of a PLC's server.

    python opcua_server.py FOLDER PORT

The machine is that of support/devices.py. FOLDER/options.json may contain:

    secure      whether it demands Basic256Sha256 and a login, and trusts only FOLDER/takt.pem
    spelling    the identifier of each node, with {} for its name
    types       the type of a node, or null for a node that it lacks
    locked      the nodes that a client may not write
    delay       how long each write request takes, in seconds
    node_delay  how much longer it takes for each of its nodes
    max_batch   the most nodes in one write request
    statuses    the status code of a node's value
    frozen      whether the PLC has stopped, so that its heartbeat does not change

It reads the options again at each scan. It logs sessions and write requests to FOLDER/events.
"""

import asyncio
import itertools
import json
import logging
import sys
from pathlib import Path

from asyncua import Server, ua
from asyncua.common.utils import ServiceError
from asyncua.crypto import uacrypto
from asyncua.crypto.permission_rules import User, UserRole
from asyncua.crypto.validator import CertificateValidator, CertificateValidatorOptions
from asyncua.server.internal_session import InternalSession
from asyncua.server.uaprocessor import UaProcessor

# The package `support` needs pytest, which this Python lacks.
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "support"))
from devices import PASSWORD, SCAN, Machine

NAMESPACE = "urn:plant:mill"  # its index is 3
NUMBERS = (
    "takt_heartbeat",
    "command",
    "attempt",
    "heartbeat",
    "started",
    "done",
    "failed",
    "state",
)
TYPES = {
    **dict.fromkeys((*NUMBERS, "seen_heartbeat"), "UInt16"),
    **dict.fromkeys(("order", "operation", "family"), "String"),
    **dict.fromkeys(("setup_seconds", "seconds", "max_age_seconds"), "Double"),
}


class Plc:
    def __init__(self, folder):
        self.folder = folder
        self.machine = Machine(folder)
        self.options = {}
        self.nodes = {}
        self.kinds = {}
        self.read_options()

    def read_options(self):
        self.options = json.loads((self.folder / "options.json").read_text())

    def log(self, event, **details):
        with (self.folder / "events").open("a") as events:
            events.write(json.dumps({"event": event, **details}) + "\n")

    def get_user(self, _server, username=None, password=None, certificate=None):
        is_known = (username, password) == ("plant", PASSWORD) or not self.options.get("secure")
        return User(role=UserRole.User) if is_known else None

    async def secure(self, server):
        trusted = await uacrypto.load_certificate(self.folder / "takt.pem")
        check_uri = CertificateValidator(CertificateValidatorOptions.URI)

        async def validate(certificate, application):
            if certificate != trusted:
                raise ServiceError(ua.StatusCodes.BadCertificateUntrusted)
            await check_uri(certificate, application)

        server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt])
        server.set_certificate_validator(validate)
        await server.load_certificate(self.folder / "server.pem")
        await server.load_private_key(self.folder / "server-key.pem")

    async def add_nodes(self, server):
        await server.register_namespace("urn:plant:other")
        index = await server.register_namespace(NAMESPACE)
        for name, kind in (TYPES | self.options.get("types", {})).items():
            if kind is None:
                continue
            self.kinds[name] = ua.VariantType[kind]
            node_id = ua.NodeId(self.options.get("spelling", "Mill.{}").format(name), index)
            blank = ua.Variant("" if kind == "String" else 0, self.kinds[name])
            self.nodes[name] = await server.nodes.objects.add_variable(node_id, name, blank)
            await self.nodes[name].set_writable(name not in self.options.get("locked", []))

    def heartbeat(self, scans):
        kind = self.kinds["heartbeat"].name
        return {"Boolean": scans // 5 % 2 == 1, "Int16": -1 - scans % 30000}.get(
            kind, scans % 65536
        )

    async def scan(self, scans):
        self.read_options()
        scans = 0 if self.options.get("frozen") else scans
        job = {n: (await node.read_data_value(False)).Value.Value for n, node in self.nodes.items()}
        self.machine.command({"order": "", "attempt": 0} | job | {"id": job.get("command", 0)})
        for name, value in (self.machine.scan() | {"heartbeat": self.heartbeat(scans)}).items():
            status = ua.StatusCode(self.options.get("statuses", {}).get(name, "Good"))
            if name in self.nodes:
                variant = ua.Variant(value, self.kinds[name])
                await self.nodes[name].write_value(ua.DataValue(variant, status))


def behave_as_a_plc(plc):
    """Unlike asyncua, a PLC keeps a session and finishes a write after its connection is lost."""
    create, close, write = (
        getattr(InternalSession, name) for name in ("create_session", "close_session", "write")
    )

    async def create_session(session, parameters, **more):
        result = await create(session, parameters, **more)
        plc.log("opened", seconds=parameters.RequestedSessionTimeout / 1000)
        return result

    async def close_session(session, *more):
        plc.log("closed")
        await close(session, *more)

    async def write_slowly(session, parameters):
        name_of = {node.nodeid: name for name, node in plc.nodes.items()}
        names = [name_of.get(each.NodeId) for each in parameters.NodesToWrite]
        if len(names) > plc.options.get("max_batch", len(names)):
            raise ServiceError(ua.StatusCodes.BadTooManyOperations)
        plc.log("write", nodes=names)
        await asyncio.sleep(
            plc.options.get("delay", 0) + plc.options.get("node_delay", 0) * len(names)
        )
        return await write(session, parameters)

    async def any_write(session, parameters):
        if session.external:
            return await asyncio.shield(write_slowly(session, parameters))
        return await write(session, parameters)

    async def keep_session(processor):
        processor._closing = True

    InternalSession.create_session = create_session
    InternalSession.close_session = close_session
    InternalSession.write = any_write
    UaProcessor.close = keep_session


async def main(folder, port):
    logging.disable()
    plc = Plc(folder)
    server = Server(user_manager=plc)
    await server.init()
    server.set_endpoint(f"opc.tcp://127.0.0.1:{port}")
    server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    if plc.options.get("secure"):
        await plc.secure(server)
    await plc.add_nodes(server)
    behave_as_a_plc(plc)
    await plc.scan(0)
    async with server:
        plc.log("listening")
        for scans in itertools.count(1):
            await asyncio.sleep(SCAN)
            await plc.scan(scans)


if __name__ == "__main__":
    asyncio.run(main(Path(sys.argv[1]), int(sys.argv[2])))
