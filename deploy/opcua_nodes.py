"""Finds the OPC UA nodes of one machine, and checks that the bridge can use them."""

from __future__ import annotations

import contextlib
import dataclasses
import math
import struct
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

from asyncua import ua
from asyncua.common.ua_utils import data_type_to_variant_type
from asyncua.ua.ua_binary import variant_to_binary
from opcua_connection import Connection, bad_status
from opcua_output import BridgeError, Settings, write_finding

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
