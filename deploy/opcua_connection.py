"""The OPC UA bridge's connection to its server."""

from __future__ import annotations

import asyncio
import contextlib
import errno
import socket
import struct
from collections.abc import Awaitable, Sequence
from typing import Any, TypeVar

from asyncua import Client, ua
from opcua_output import BridgeError, Settings

T = TypeVar("T")

SESSION_SECONDS = 10  # or five timeouts, if that is longer
CLOSE_SECONDS = 1  # the driver kills the bridge 2 s after it has closed its input
NODES_PER_READ = 5  # a server may limit this, but it must allow a whole report
TCP_USER_TIMEOUT = 18  # Linux's socket option, which mypy does not know


class RequestError(Exception):
    """A request has failed. `status` names the server's status code, if it gave one."""

    def __init__(self, cause: str, status: str = "") -> None:
        super().__init__(cause)
        self.status = status


def bad_status(value: ua.DataValue) -> str:
    """Returns the name of a status that is bad or uncertain, and otherwise an empty text."""
    status = value.StatusCode
    return "" if status is None or status.is_good() else str(status.name)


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
        timeouts = (TimeoutError, asyncio.TimeoutError)
        if isinstance(error, timeouts) or isinstance(error.__cause__, timeouts):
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
