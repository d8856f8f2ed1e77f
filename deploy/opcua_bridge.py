"""Takt's bridge to an OPC UA server, and an example for a controller of your own.

A driver starts it, and restarts it if it exits. It reads one line of settings and then commands
from standard input, and writes reports and findings to standard output. Each line is JSON, as
described in docs/controllers.md.

The driver ensures that no command is sent twice. So a bridge only has to forward each command by
its `send_by` or not at all, report the machine's state, and say why it exits at the first error.
`Bridge` does that. The modules beside this file connect to the server and find the nodes.
"""

from __future__ import annotations

import asyncio
import contextlib
import json
import logging
import signal
import sys
import time
from collections.abc import Mapping
from typing import Any

from opcua_output import BridgeError, Settings, write_finding, write_line

try:
    from asyncua import ua
    from opcua_connection import Connection, RequestError, bad_status
    from opcua_nodes import OPTIONAL, READ, REPORT, SMALL_TYPES, Node, NodeFinder
    from opcua_session import open_session
except ImportError as missing:
    write_finding(
        "error",
        "program",
        f"{sys.executable} cannot import asyncua ({missing}); install asyncua 1.1.8 in a virtual "
        "environment, and set 'python' to its interpreter",
    )
    sys.exit(1)

POLL_SECONDS = 0.05


def now() -> float:
    """The clock of `send_by`. It continues while the computer is suspended."""
    return time.clock_gettime(time.CLOCK_BOOTTIME)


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
            if self.can_send() and has_time and not (self.unwritten and self.takes_batches):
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
        """A server may be slow for each node of a request, and a report must not wait too long."""
        most = int(0.8 * self.timeout / max(self.write_seconds, 0.001))
        batch = dict(list(self.unwritten.items())[:most])
        if self.takes_batches and len(batch) > 1:
            refusals = await self.write(batch)
            for name in batch.keys() - refusals.keys():
                del self.unwritten[name]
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
