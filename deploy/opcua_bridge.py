"""Takt's bridge to an OPC UA server, and an example for a controller of your own.

A driver starts it, and restarts it if it exits. It reads one line of settings and then commands
from standard input, and writes reports to standard output. Each line is JSON, as described in
docs/controllers.md.

The driver ensures that no command is sent twice. So a bridge only has to forward each command at
once or not at all, report the machine's state, and exit at the first error.
"""

import asyncio
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from asyncua import Client, Node, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256

POLL_SECONDS = 0.05
JOB = ("order", "operation", "family", "attempt", "setup_seconds", "seconds")
REPORT = ("started", "done", "failed", "state")
WHOLE_NUMBERS = range(ua.VariantType.SByte.value, ua.VariantType.UInt64.value + 1)


class Machine:
    """The OPC UA nodes of one machine. The nodes named in JOB are optional."""

    def __init__(self, client: Client, settings: Mapping[str, Any]) -> None:
        self.client = client
        self.settings = settings
        self.types: dict[str, ua.VariantType] = {}

    def node(self, name: str) -> Node:
        default = self.settings.get("prefix", "ns=2;s=Takt.") + name
        return self.client.get_node(self.settings.get(f"node_{name}", default))

    async def learn_types(self) -> None:
        """Reads each node's type, because a server refuses a value of any other type."""
        for name in ("takt_heartbeat", "command", *JOB):
            try:
                self.types[name] = await self.node(name).read_data_type_as_variant_type()
            except ua.uaerrors.BadNodeIdUnknown:
                if name not in JOB or f"node_{name}" in self.settings:
                    sys.exit(f"opcua: the server has no node {self.node(name)}")

    async def write(self, name: str, value: Any) -> None:
        kind = self.types[name]
        value = round(value) if kind.value in WHOLE_NUMBERS else value
        # The value has no time stamp, because many PLCs refuse one.
        await self.node(name).write_value(ua.DataValue(ua.Variant(value, kind)))

    async def forward_commands(self, commands: asyncio.StreamReader) -> None:
        """The id is written last, so that the job is complete when the machine sees it."""
        async for line in commands:
            command = json.loads(line)
            for name in JOB:
                if name in self.types:
                    await self.write(name, command[name])
            await self.write("command", command["id"])

    async def report(self) -> None:
        """Reports only while the heartbeat changes, as a server may outlive the PLC program."""
        nodes = [self.node(name) for name in ("heartbeat", *REPORT)]
        ours, theirs = 0, None
        while True:
            ours = (ours + 1) % 32768
            await self.write("takt_heartbeat", ours)
            heartbeat, *values = await self.client.read_values(nodes)
            if heartbeat is None or None in values:
                sys.exit(f"opcua: the server lacks a value for one of {', '.join(map(str, nodes))}")
            if theirs not in (None, heartbeat):
                print(json.dumps(dict(zip(REPORT, map(int, values), strict=True))), flush=True)
            theirs = heartbeat
            await asyncio.sleep(POLL_SECONDS)


async def client_for(settings: Mapping[str, Any]) -> Client:
    client = Client(settings["url"], timeout=settings["timeout"])
    client.application_uri = settings.get("application_uri", "urn:takt:bridge")
    if "certificate_file" in settings:
        await client.set_security(
            SecurityPolicyBasic256Sha256,
            settings["certificate_file"],
            settings["key_file"],
            server_certificate=settings["server_certificate_file"],
            mode=ua.MessageSecurityMode.SignAndEncrypt,
        )
    if "username" in settings:
        client.set_user(settings["username"])
        client.set_password(Path(settings["password_file"]).read_text("utf-8").partition("\n")[0])
    return client


async def main() -> None:
    commands = asyncio.StreamReader()
    protocol = asyncio.StreamReaderProtocol(commands)
    await asyncio.get_running_loop().connect_read_pipe(lambda: protocol, sys.stdin)
    settings = json.loads(await commands.readline())
    async with await client_for(settings) as client:
        machine = Machine(client, settings)
        await machine.learn_types()
        tasks = [
            asyncio.create_task(work)
            for work in (machine.forward_commands(commands), machine.report())
        ]
        ended, running = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in running:
            task.cancel()
        ended.pop().result()


if __name__ == "__main__":
    try:
        asyncio.run(main())
    except (OSError, TimeoutError, ua.UaError) as error:
        sys.exit(f"opcua: {error!r}")
