"""Takt's bridge to an OPC UA server, and an example for a controller of your own.

A driver starts it, and restarts it if it exits. It reads one line of settings and then commands
from standard input, and writes reports and findings to standard output. Each line is JSON, as
described in docs/controllers.md.

The driver ensures that no command is sent twice. So a bridge only has to forward each command by
its `send_by` or not at all, report the machine's state, and say why it exits at the first error.
`Bridge` does that. The rest of this file connects to the server and finds the machine's nodes.
"""

from __future__ import annotations

import asyncio
import contextlib
import dataclasses
import errno
import json
import logging
import math
import os
import signal
import socket
import struct
import sys
import time
from collections.abc import Awaitable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import unquote

T = TypeVar("T")
Settings = Mapping[str, Any]

POLL_SECONDS = 0.05
SESSION_SECONDS = 10  # or five timeouts, if that is longer
CLOSE_SECONDS = 1  # the driver kills the bridge 2 s after it has closed its input
NODES_PER_READ = 5  # a server may limit this, but it must allow a whole report
TCP_USER_TIMEOUT = 18  # Linux's socket option, which mypy does not know

REPORT = ("started", "done", "failed", "state")
TEXTS = ("order", "operation", "family")
JOB = (*TEXTS, "attempt", "setup_seconds", "seconds")
AGE_LIMIT = ("seen_heartbeat", "max_age_seconds")
READ = ("heartbeat", *REPORT)
OPTIONAL = (*JOB, *AGE_LIMIT)
WRITTEN = ("takt_heartbeat", "command", *OPTIONAL)
IDS = ("command", "started", "done", "failed")

WHOLE_NUMBERS = ("SByte", "Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64")
SMALL_TYPES = {"Boolean": 1, "SByte": 127, "Byte": 255, "Int16": 32767}  # and the greatest values


def write_line(**members: object) -> None:
    """If the driver has gone, then the end of the input stops the bridge."""
    with contextlib.suppress(OSError):
        os.write(sys.stdout.fileno(), json.dumps(members).encode() + b"\n")


def write_finding(result: str, subject: str, text: str) -> None:
    write_line(result=result, subject=subject, text=text[:600])


try:
    from asyncua import Client, ua
    from asyncua.common.ua_utils import data_type_to_variant_type
    from asyncua.crypto import security_policies, uacrypto
    from asyncua.ua.ua_binary import variant_to_binary
except ImportError as missing:
    write_finding(
        "error",
        "program",
        f"{sys.executable} cannot import asyncua ({missing}); install asyncua 1.1.8 in a virtual "
        "environment, and set 'python' to its interpreter",
    )
    sys.exit(1)


class BridgeError(Exception):
    """It ends the bridge. Its arguments, if it has any, are a finding's subject and text."""


class RequestError(Exception):
    """A request has failed. `status` names the server's status code, if it gave one."""

    def __init__(self, cause: str, status: str = "") -> None:
        super().__init__(cause)
        self.status = status


def now() -> float:
    """The clock of `send_by`. It continues while the computer is suspended."""
    return time.clock_gettime(time.CLOCK_BOOTTIME)


def bad_status(value: ua.DataValue) -> str:
    """Returns the name of a status that is bad or uncertain, and otherwise an empty text."""
    status = value.StatusCode
    return "" if status is None or status.is_good() else str(status.name)


# The connection


class Connection(asyncio.Protocol):
    """A TCP connection to the server.

    It stands between the socket and asyncua, which only logs a server's reason for closing the
    connection, and then lets each open request run into its timeout.
    """

    def __init__(self, settings: Settings) -> None:
        self.timeout: float = settings["timeout"]
        self.session_seconds = max(SESSION_SECONDS, 5 * self.timeout)
        self.client = Client(settings["url"], self.timeout, self.session_seconds)
        self.client.session_timeout = self.session_seconds * 1000
        self.client.application_uri = settings.get("application_uri", "urn:takt:bridge")
        self.client.name = self.client.description = f"Takt {settings['machine']}"
        self.address: str = self.client.server_url.netloc
        self.server = f"the OPC UA server at {self.address}"
        self.transport: asyncio.Transport | None = None
        self.closed: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self.last_status = ""
        self.has_session = False

    async def open(self) -> None:
        try:
            await self.client.connect_socket()
        except (OSError, UnicodeError, asyncio.TimeoutError) as error:  # noqa: UP041 (Python 3.10)
            raise BridgeError("address", self.explain_no_connection(error)) from error
        self.protocol = self.client.uaclient.protocol
        try:
            self.transport = self.protocol.transport
            if self.transport is None:
                raise RequestError("the connection was closed")
            self.transport.set_protocol(self)
            # An id that has not left this computer dies with the connection.
            self.socket = self.transport.get_extra_info("socket")
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.limit_delivery(self.timeout)
            await self.ask(self.client.send_hello())
        except RequestError as error:
            if error.status:
                text = f"{self.server} refuses the connection ({error}); check the path in 'url', "
                text += "and the server's limit on connections"
            else:
                text = f"{self.address} does not answer as an OPC UA server ({error}); check the "
                text += "port in 'url', and that the server is running"
            raise BridgeError("address", text) from error

    def explain_no_connection(self, error: Exception) -> str:
        if isinstance(error, socket.gaierror | UnicodeError):
            host = self.client.server_url.hostname
            return f"the host name '{host}' has no address; check its spelling"
        # If a name has several addresses, asyncio keeps only the texts of their errors.
        if f"[Errno {errno.ECONNREFUSED}]" in str(error):
            return (
                f"{self.address} refused the connection; check the port, and that the server is "
                "running"
            )
        cause = str(error) or f"no answer in {self.timeout:g} s"
        return (
            f"cannot connect to {self.address} ({cause}); check the address, the cable and any "
            "firewall"
        )

    def limit_delivery(self, seconds: float) -> None:
        """The kernel ends the connection if it cannot deliver some data within this time."""
        milliseconds = min(max(1, int(seconds * 1000)), 2**31 - 1)
        with contextlib.suppress(OSError):  # a closed connection delivers nothing
            self.socket.setsockopt(socket.IPPROTO_TCP, TCP_USER_TIMEOUT, milliseconds)

    def data_received(self, data: bytes) -> None:
        if data.startswith(b"ERRF") and len(data) >= 12:  # an error message, from OPC UA part 6
            self.last_status = ua.StatusCode(int.from_bytes(data[8:12], "little")).name
        self.protocol.data_received(data)

    def connection_lost(self, error: Exception | None) -> None:
        self.protocol.connection_lost(error)
        self.closed.set_result(None)

    async def ask(self, request: Awaitable[T]) -> T:
        """Returns the answer to one of asyncua's requests, or raises `RequestError`."""
        answer = asyncio.ensure_future(request)
        events: list[asyncio.Future[Any]] = [answer, self.closed]
        try:
            await asyncio.wait(events, return_when=asyncio.FIRST_COMPLETED)
        finally:
            answer.cancel()
        error = answer.exception() if answer.done() else ConnectionError()
        if error is None:
            return answer.result()
        if isinstance(error, ua.UaStatusCodeError):
            status = ua.StatusCode(error.code).name
            raise RequestError(status, status)
        if self.closed.done():
            raise RequestError(self.last_status or "the connection was closed", self.last_status)
        if isinstance(error.__cause__ or error, TimeoutError | asyncio.TimeoutError):
            raise RequestError(f"no answer in {self.timeout:g} s")
        raise RequestError(str(error) or type(error).__name__)

    async def read(self, ids: Sequence[ua.NodeId], attribute: str) -> list[ua.DataValue]:
        values: list[ua.DataValue] = []
        for first in range(0, len(ids), NODES_PER_READ):
            some = ids[first : first + NODES_PER_READ]
            request = self.client.uaclient.read_attributes(some, ua.AttributeIds[attribute])
            values += await self.ask(request)
        return values

    def abort(self) -> None:
        self.has_session = False
        if self.transport and not self.closed.done():
            self.transport.abort()

    async def close(self) -> None:
        """A session outlives its connection, and a PLC allows only a few sessions."""
        with contextlib.suppress(RequestError, asyncio.TimeoutError):
            if self.has_session:
                request = self.ask(self.client.uaclient.close_session(True))
                await asyncio.wait_for(request, CLOSE_SECONDS)
                await self.ask(self.client.close_secure_channel())
        self.abort()


# Certificates and the login


def read_file(settings: Settings, key: str) -> bytes:
    try:
        return Path(settings[key]).read_bytes()
    except OSError as error:
        raise BridgeError(
            "login" if key == "password_file" else "certificate",
            f"cannot read the {key} '{settings[key]}' ({error.strerror}); check the path, and "
            "that the user takt may read it",
        ) from error


def read_password(settings: Settings) -> str:
    try:
        return b"".join(read_file(settings, "password_file").splitlines()[:1]).decode()
    except UnicodeDecodeError:
        raise BridgeError("login", "the password_file is not UTF-8; save it as that") from None


async def load_key_or_certificate(settings: Settings, key: str) -> Any:
    content = read_file(settings, key)
    load = uacrypto.load_private_key if key == "key_file" else uacrypto.load_certificate
    try:
        return await load(content, extension="pem" if b"-----BEGIN" in content else "der")
    except (ValueError, TypeError) as error:
        wanted = "a private key that has no password" if key == "key_file" else "a certificate"
        raise BridgeError(
            "certificate",
            f"cannot use the {key} '{settings[key]}'; check that it is {wanted}, as PEM or DER",
        ) from error


async def set_security(client: Client, settings: Settings) -> str:
    """Returns what is wrong with `application_uri`, if anything. Some servers do not mind."""
    ours = await load_key_or_certificate(settings, "certificate_file")
    key = await load_key_or_certificate(settings, "key_file")
    theirs = await load_key_or_certificate(settings, "server_certificate_file")
    if ours.public_key().public_numbers() != key.public_key().public_numbers():
        raise BridgeError(
            "certificate", "the key_file does not belong to the certificate_file; check both paths"
        )
    mode = ua.MessageSecurityMode.SignAndEncrypt
    client.security_policy = security_policies.SecurityPolicyBasic256Sha256(theirs, ours, key, mode)
    client.uaclient.set_security(client.security_policy)

    x509, uris = uacrypto.x509, []
    with contextlib.suppress(x509.ExtensionNotFound, ValueError):
        names = ours.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        uris = names.get_values_for_type(x509.UniformResourceIdentifier)
    if client.application_uri in uris:
        return ""
    return (
        f"'application_uri' is {client.application_uri}, but the certificate_file names "
        f"{' and '.join(uris) or 'no URI'}; make them equal"
    )


def security_name(policy: str | None, mode: ua.MessageSecurityMode) -> str:
    if mode == ua.MessageSecurityMode.None_:
        return "no security"
    return f"{str(policy).rpartition('#')[2]} with {mode.name}"


async def check_endpoints(settings: Settings, policy: Any) -> None:
    """Raises an error if the server's endpoints do not suit the settings.

    Anyone could forge this list, so it is used only to explain a failure.
    """
    connection = Connection(settings)
    try:
        await connection.open()
        await connection.ask(connection.client.open_secure_channel())
        endpoints = await connection.ask(connection.client.get_endpoints())
    except (BridgeError, RequestError):
        return
    finally:
        connection.abort()
    wanted = security_name(policy.URI, policy.Mode)
    offers = [(security_name(e.SecurityPolicyUri, e.SecurityMode), e) for e in endpoints or []]
    certificates = [e.ServerCertificate or b"" for name, e in offers if name == wanted]
    is_secure = "certificate_file" in settings
    if offers and not certificates:
        offered = ", ".join(sorted({name for name, _ in offers}))
        if is_secure:
            text = f"does not offer {wanted}, but only {offered}; turn that on in the server"
        else:
            text = f"demands security ({offered}); set 'certificate_file', 'key_file' and "
            text += "'server_certificate_file'"
        raise BridgeError("certificate", f"{connection.server} {text}")
    # A server may send a chain, which begins with its own certificate.
    shown = [each.startswith(policy.peer_certificate or b"") for each in certificates if each]
    if is_secure and shown and not any(shown):
        raise BridgeError(
            "certificate",
            f"{connection.server} has another certificate than the server_certificate_file; "
            "check 'url', and export the certificate from the server again",
        )


def explain_no_session(connection: Connection, error: RequestError, uri_fault: str) -> BridgeError:
    server, status = connection.server, error.status
    if uri_fault and status == "BadCertificateUriInvalid":
        return BridgeError("certificate", f"{server} refuses Takt ({status}): {uri_fault}")
    if status.startswith("BadCertificate") or status == "BadSecurityChecksFailed":
        text = f"{server} rejects Takt's certificate ({status}); add the certificate_file to "
        text += "those that the server trusts, and check its dates and the server's clock"
        return BridgeError("certificate", f"{text}; also, {uri_fault}" if uri_fault else text)
    text = f"{server} opens no session ({error}); check its log and its limit on sessions"
    if connection.client.security_policy.host_certificate:
        text += ", and that it trusts the certificate_file"
    return BridgeError("link", text)


async def open_session(connection: Connection, settings: Settings) -> None:
    client, server = connection.client, connection.server
    uri_fault = await set_security(client, settings) if "certificate_file" in settings else ""
    user = settings.get("username")
    password = None if user is None else read_password(settings)
    await connection.open()
    try:
        await connection.ask(client.open_secure_channel())
        connection.has_session = True  # asyncua may fail after the server has created one
        await connection.ask(client.create_session())
    except RequestError as error:
        await connection.close()
        await check_endpoints(settings, client.security_policy)
        raise explain_no_session(connection, error, uri_fault) from error
    try:
        await connection.ask(client.activate_session(user, password))
    except RequestError as error:
        if not error.status.startswith(("BadUser", "BadIdentity")):
            raise explain_no_session(connection, error, uri_fault) from error
        if user:
            text = f"refuses the user '{user}' ({error}); check 'username' and the password_file"
        else:
            text = f"demands a login ({error}); set 'username' and 'password_file'"
        raise BridgeError("login", f"{server} {text}") from error
    if settings.get("test") is True:
        security = security_name(client.security_policy.URI, client.security_policy.Mode)
        write_finding("ok", "address", f"{server} answers")
        write_finding("ok", "certificate", f"the connection uses {security}")
        if uri_fault:
            write_finding("note", "certificate", f"{uri_fault}, because most servers demand that")
        login = f"the user '{user}'" if user else "a session without a login"
        write_finding("ok", "login", f"the server accepts {login}")


# The nodes


@dataclasses.dataclass
class Node:
    name: str
    spelling: str
    id: ua.NodeId
    kind: ua.VariantType = ua.VariantType.Null  # Null if it is not known, or may be any

    def __str__(self) -> str:
        return f"the node '{self.name}' ({self.spelling})"

    def encode(self, value: Any) -> ua.DataValue:
        """A server refuses a value of any other type, and many PLCs refuse a time stamp."""
        try:
            if self.kind.name in WHOLE_NUMBERS:
                value = math.floor(value) if self.name == "max_age_seconds" else round(value)
            variant = ua.Variant(value, None if self.kind == ua.VariantType.Null else self.kind)
            variant_to_binary(variant)
        except (ua.UaError, struct.error, AttributeError, TypeError, ValueError) as error:
            text = f"{self} has the type {self.kind.name}, which cannot hold {value!r}"
            raise BridgeError("node", f"{text}; change its type") from error
        return ua.DataValue(variant)


class NodeFinder:
    """Finds the nodes anew on each connection, because a server's namespace indexes may change."""

    def __init__(self, connection: Connection, settings: Settings) -> None:
        self.connection = connection
        self.settings = settings
        self.is_test = settings.get("test") is True
        self.namespaces: list[str] = []
        self.nodes: dict[str, Node] = {}
        self.errors: list[str] = []

    async def find_all(self) -> dict[str, Node]:
        names = (*READ, *WRITTEN)
        if any("nsu=" in self.spellings(name)[0] for name in names):
            self.namespaces = await self.connection.ask(
                self.connection.client.get_namespace_array()
            )
        for choice in (0, 1):
            await self.look_for([name for name in names if name not in self.nodes], choice)
        absent = [name for name in names if name not in self.nodes]
        self.errors += [self.explain_absence(name) for name in absent if self.is_required(name)]
        if self.nodes and (self.is_test or not self.errors):
            self.note_absence([name for name in absent if not self.is_required(name)])
        if self.is_test:
            await self.inspect()
        if not self.errors:
            return self.nodes
        first, *others = dict.fromkeys(self.errors)
        for text in reversed(others):  # the driver shows the last error
            write_finding("error", "node", text)
        raise BridgeError("node", first)

    def is_required(self, name: str) -> bool:
        return name not in OPTIONAL or f"node_{name}" in self.settings

    def spellings(self, name: str) -> list[str]:
        """Siemens puts each part of a name in quotes, so a prefix alone cannot spell its ids."""
        if f"node_{name}" in self.settings:
            return [self.settings[f"node_{name}"]]
        prefix = self.settings.get("prefix", "ns=2;s=Takt.")
        return [prefix + name, f'{prefix}{name}"' if prefix.count('"') % 2 else f'{prefix}"{name}"']

    def likely_spelling(self, name: str) -> str:
        spellings = self.spellings(name)
        return spellings[-1 if '"' in spellings[0] else 0]

    def resolve(self, spelling: str) -> ua.NodeId:
        """Raises `ValueError` if the server cannot have such a node."""
        try:
            parsed = ua.NodeId.from_string(spelling)
        except ua.UaError as error:
            raise ValueError(f"{spelling} is not a node id; write one as ns=3;i=1042") from error
        if (uri := getattr(parsed, "NamespaceUri", None)) is None:
            return parsed
        for each in (uri, unquote(uri)):
            if each in self.namespaces:
                return ua.NodeId(parsed.Identifier, self.namespaces.index(each), parsed.NodeIdType)
        known = ", ".join(map(str, self.namespaces))
        raise ValueError(f"the server has no namespace {uri}; check it against its own: {known}")

    async def look_for(self, names: Sequence[str], choice: int) -> None:
        candidates = []
        for name in names:
            for spelling in self.spellings(name)[choice : choice + 1]:
                with contextlib.suppress(ValueError):
                    candidates.append(Node(name, spelling, self.resolve(spelling)))
        types = await self.connection.read([node.id for node in candidates], "DataType")
        for node, data_type in zip(candidates, types, strict=True):
            status = bad_status(data_type)
            is_guess = choice > 0 or (node.name in AGE_LIMIT and not self.is_required(node.name))
            if status.startswith("BadNodeId") or (status and is_guess):
                continue
            self.nodes[node.name] = node
            if status and node.name in WRITTEN:
                self.errors.append(
                    f"cannot read the type of {node} ({status}); check that it is a variable, "
                    "and the user's rights"
                )
            elif not status and (node.name in WRITTEN or (self.is_test and node.name in IDS)):
                node.kind = await self.kind_of(node, data_type.Value.Value)

    async def kind_of(self, node: Node, data_type: ua.NodeId) -> ua.VariantType:
        type_node = self.connection.client.get_node(data_type)
        kind = await self.connection.ask(data_type_to_variant_type(type_node))
        if kind != ua.VariantType.Variant:
            return kind
        # The type is an abstract one, such as Number.
        return (await self.connection.read([node.id], "Value"))[0].Value.VariantType

    def explain_absence(self, name: str) -> str:
        spelling = self.likely_spelling(name)
        try:
            self.resolve(spelling)
        except ValueError as error:
            return str(error)
        key = f"node_{name}"
        advice = f"check '{key}'" if key in self.settings else f"check 'prefix', or set '{key}'"
        return f"the server has no node {spelling}; {advice}"

    def note_absence(self, names: Sequence[str]) -> None:
        for name in names:
            text = f"the server has no node {self.likely_spelling(name)}"
            if name in JOB:
                write_finding("note", "node", f"{text}, so the machine is not told '{name}'")
            elif self.is_test:
                write_finding("note", "node", f"{text}, so the PLC cannot refuse a late command")

    async def inspect(self) -> None:
        """Finds what would go wrong only when a command is written."""
        written = [node for node in self.nodes.values() if node.name in WRITTEN]
        levels = await self.connection.read([node.id for node in written], "UserAccessLevel")
        locked = [
            node
            for node, level in zip(written, levels, strict=True)
            if not bad_status(level) and not level.Value.Value & ua.AccessLevel.CurrentWrite.mask
        ]
        for node in self.nodes.values():
            faults = []
            if node in locked:
                faults.append(
                    f"{node} is not writable; check its access level and the user's rights"
                )
            if node.name in IDS and node.kind.name in SMALL_TYPES:
                faults.append(
                    f"{node} has the type {node.kind.name}, which cannot hold ids up to 65535; "
                    "make it a UInt16 or a wider type"
                )
            if node in written and node.name != "seen_heartbeat":
                try:
                    node.encode("A1" if node.name in TEXTS else 1)
                except BridgeError as error:
                    faults.append(error.args[1])
            for text in faults:
                write_finding("error", "node", text)
            if not faults:
                write_finding("ok", "node", f"the server has {node}")


# The handshake


class Bridge:
    """One loop that writes and reads in turn, so that no id waits behind another write."""

    def __init__(self, connection: Connection, nodes: dict[str, Node], settings: Settings) -> None:
        self.connection = connection
        self.nodes = nodes
        self.timeout: float = settings["timeout"]
        self.is_test = settings.get("test") is True
        self.is_read_only = settings.get("read_only") is True

        self.our_heartbeat = 0
        self.write_seconds = 0.0  # how long the last write of our heartbeat took
        self.their_heartbeat: Any = None  # None unless the last reading was good
        self.heartbeats: dict[int, Any] = {}  # the server's value for each recent report's number
        self.reports = 0
        self.last_report: float | None = None  # or the time of the first reading
        self.errors: list[tuple[str, str]] = []  # those written since the last report

        self.command: dict[str, Any] | None = None
        self.unwritten: dict[str, Any] = {}  # the part of its job that the server has yet to take
        self.takes_batches = True

    async def run(self, commands: asyncio.Queue[dict[str, Any]]) -> None:
        last_read = now()
        while True:
            if self.command and self.can_send():
                await self.advance_command(self.command)
            elif not self.is_read_only:
                await self.write_heartbeat()
            # A job's writes follow one another, unless the driver would then miss a report.
            has_time = now() + 2 * self.write_seconds < last_read + 0.75 * self.timeout
            if self.can_send() and has_time:
                continue
            await self.read_and_report()
            last_read = now()
            if not self.can_send():
                with contextlib.suppress(asyncio.TimeoutError):
                    self.accept(await asyncio.wait_for(commands.get(), POLL_SECONDS))

    def can_send(self) -> bool:
        """A command waits while the server's values are bad."""
        return self.command is not None and self.their_heartbeat is not None

    def accept(self, command: dict[str, Any]) -> None:
        if self.is_read_only:
            return
        self.command = {"send_by": now() + self.timeout} | command
        self.unwritten = {n: command[n] for n in OPTIONAL if n in self.nodes and n in command}
        if (seen := self.unwritten.get("seen_heartbeat")) in self.heartbeats:
            self.unwritten["seen_heartbeat"] = self.heartbeats[seen]

    async def advance_command(self, command: dict[str, Any]) -> None:
        """Sends one request. The id comes last, so that the machine sees a complete job."""
        # An id has half a timeout after `send_by` to arrive. A slow server needs it earlier.
        arrive_by = command["send_by"] + self.timeout / 2
        if now() > min(command["send_by"], arrive_by - self.write_seconds):
            self.command = None
            write_finding(
                "note",
                "link",
                f"command {command['id']} was not sent, because its time ran out; a write takes "
                f"{self.write_seconds:.2f} s, so raise 'timeout' if this happens again",
            )
        elif self.unwritten:
            await self.write_job()
        else:
            self.command = None
            self.connection.limit_delivery(min(self.timeout, arrive_by - now()))
            try:
                await self.write_one("command", command["id"])
            except (RequestError, asyncio.CancelledError):
                # The id may be on its way, and would stay so while the session is being closed.
                self.connection.abort()
                raise
            self.connection.limit_delivery(self.timeout)

    async def write_job(self) -> None:
        if self.takes_batches and len(self.unwritten) > 1:
            refusals = await self.write(self.unwritten)
            self.unwritten = {name: self.unwritten[name] for name in refusals}
            self.takes_batches = not refusals
        else:
            name = next(iter(self.unwritten))
            await self.write_one(name, self.unwritten.pop(name))

    async def write_heartbeat(self) -> None:
        greatest = SMALL_TYPES.get(self.nodes["takt_heartbeat"].kind.name, 32767)
        self.our_heartbeat = (self.our_heartbeat + 1) % (greatest + 1)
        began = now()
        await self.write_one("takt_heartbeat", self.our_heartbeat)
        self.write_seconds = now() - began

    async def write_one(self, name: str, value: Any) -> None:
        if refusals := await self.write({name: value}):
            raise BridgeError(
                "node",
                f"the server refuses to write {self.nodes[name]} ({refusals[name]}); check its "
                "type, its access level and the user's rights",
            )

    async def write(self, values: Mapping[str, Any]) -> dict[str, str]:
        """Sends one request, and returns the status of each node that the server has refused."""
        ids = [self.nodes[name].id for name in values]
        data = [self.nodes[name].encode(value) for name, value in values.items()]
        uaclient = self.connection.client.uaclient
        try:
            results = await self.connection.ask(uaclient.write_attributes(ids, data))
        except RequestError as error:
            if not error.status or self.connection.closed.done():
                raise
            return dict.fromkeys(values, error.status)
        return {n: r.name for n, r in zip(values, results, strict=True) if not r.is_good()}

    async def read_and_report(self) -> None:
        """Reports only while the heartbeat changes, as a server may outlive the PLC program."""
        nodes = [self.nodes[name] for name in READ]
        values = await self.connection.read([node.id for node in nodes], "Value")
        faults = [fault for fault in map(fault_in, nodes, values) if fault]
        heartbeat, *numbers = (value.Value.Value for value in values)
        last, self.their_heartbeat = self.their_heartbeat, None if faults else heartbeat
        if not faults and last not in (None, heartbeat):
            report = dict(zip(REPORT, map(int, numbers), strict=True))
            write_line(**report, heartbeat=self.number_for(heartbeat))
            self.last_report, self.errors = now(), []
            return

        # The driver must know the cause before its own timeout ends. A test waits for all of it.
        self.last_report = self.last_report or now()
        is_silent = now() - self.last_report > self.timeout * (1 if self.is_test else 0.5)
        errors = [("node", fault) for fault in faults]
        if is_silent and not faults and last is not None:
            text = f"{nodes[0]} does not change; check that the PLC is running, and changes it"
            errors = [("heartbeat", f"{text} several times per 'timeout'")]
        if errors and is_silent and self.is_test and errors == self.errors:
            raise BridgeError
        if errors and errors != self.errors:
            self.errors = errors
            for subject, text in errors:
                write_finding("error", subject, text)

    def number_for(self, heartbeat: Any) -> int:
        """A report's heartbeat must be a whole number from 0, but the server's may be anything."""
        self.reports += 1
        is_fit = type(heartbeat) is int and 0 <= heartbeat < 2**53
        number: int = heartbeat if is_fit else 2**32 + self.reports
        self.heartbeats = dict(list(self.heartbeats.items())[-100:]) | {number: heartbeat}
        return number


def fault_in(node: Node, value: ua.DataValue) -> str:
    """Returns why a value is no answer, or an empty text."""
    if status := bad_status(value):
        return (
            f"the value of {node} has the status {status}; check the server's link to the PLC, "
            "and the user's rights"
        )
    if value.Value.Value is None:
        return f"{node} has no value; check that the PLC writes it"
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if node.name == "heartbeat" or 0 <= int(value.Value.Value) <= 65535:
            return ""
    return f"{node} contains {value.Value.Value!r}; check that it is a number from 0 to 65535"


async def serve(
    connection: Connection, settings: Settings, commands: asyncio.Queue[dict[str, Any]]
) -> None:
    """Runs until an error, which it writes as a finding."""
    try:
        await open_session(connection, settings)
        nodes = await NodeFinder(connection, settings).find_all()
        await Bridge(connection, nodes, settings).run(commands)
    except BridgeError as error:
        if error.args:
            write_finding("error", *error.args)
    except RequestError as error:
        write_finding(
            "error",
            "link",
            f"a request to {connection.server} has failed ({error}); check the server and the "
            "network, or raise 'timeout' if the server is slow",
        )


async def read_commands(lines: asyncio.StreamReader, queue: asyncio.Queue[dict[str, Any]]) -> None:
    with contextlib.suppress(ConnectionError):  # the driver was killed
        async for line in lines:
            queue.put_nowait(json.loads(line))


async def main() -> int:
    logging.getLogger("asyncua").setLevel(logging.CRITICAL + 1)  # the findings say it once
    loop, lines = asyncio.get_running_loop(), asyncio.StreamReader()
    await loop.connect_read_pipe(lambda: asyncio.StreamReaderProtocol(lines), sys.stdin)
    settings = json.loads(await lines.readline())
    connection = Connection(settings)
    commands: asyncio.Queue[dict[str, Any]] = asyncio.Queue()
    reading = asyncio.create_task(read_commands(lines, commands))
    serving = asyncio.create_task(serve(connection, settings, commands))
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, reading.cancel)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])  # a child inherits its parent's mask
    ended, _ = await asyncio.wait([reading, serving], return_when=asyncio.FIRST_COMPLETED)
    while not serving.done():  # before Python 3.12, `wait_for` may swallow a cancellation
        serving.cancel()
        await asyncio.wait([serving], timeout=0)
    await connection.close()
    for task in ended:
        if not task.cancelled():
            task.result()
    return 1 if serving in ended else 0


if __name__ == "__main__":
    sys.exit(asyncio.run(main()))
