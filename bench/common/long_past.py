"""Writes a long past into the archive of a coordinator that is not running."""

import contextlib
import sqlite3
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common.schemas import messages


def checksum(*fields: int | str | bytes | tuple[int | None]) -> int:
    """As in node/storage/rows.h. A number that may be absent is given in a tuple."""
    crc = 0
    for field in fields:
        if isinstance(field, tuple):
            numbers, text = [0] if field[0] is None else [1, field[0]], b""
        elif isinstance(field, int):
            numbers, text = [field], b""
        else:
            text = field.encode() if isinstance(field, str) else field
            numbers = [len(text)]
        crc = zlib.crc32(
            b"".join(n.to_bytes(8, "little", signed=True) for n in numbers) + text, crc
        )
    return crc


def update_totals(database: sqlite3.Connection) -> None:
    totals = list(database.execute("SELECT journal, commits FROM totals").fetchone())
    for table in ("facts", "events", "past_orders"):
        totals += database.execute(f"SELECT count(*), sum(checksum) FROM {table}").fetchone()
    database.execute("DELETE FROM totals")
    row = [*totals, checksum("coordinator", *totals)]
    database.execute("INSERT INTO totals VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)


def events_of(order: Any, number: int, machines: dict[str, str]) -> Iterator[Any]:
    """The events of a completed order that had one operation at each stage of `machines`."""
    event = messages()["HistoryEvent"]
    common = {"order": number, "order_id": order.id, "quantity": 1, "time": order.arrival}
    yield event(type=event.TYPE_ORDER_ACCEPTED, **common)
    yield event(type=event.TYPE_ORDER_RELEASED, **common)
    for index, (stage, machine) in enumerate(machines.items()):
        attempt = common | {"operation": stage, "operation_index": index, "attempt": 1}
        attempt |= {"stage": stage, "machine": machine}
        yield event(type=event.TYPE_OPERATION_STARTED, **attempt)
        times = event.Times(started=order.arrival, planned=1, actual=1)
        yield event(type=event.TYPE_OPERATION_FINISHED, times=times, **attempt)
    yield event(type=event.TYPE_ORDER_COMPLETED, **common)


def write_past(journal: Path, events: int, machines: dict[str, str]) -> int:
    """Adds completed orders until they have that many events, and returns their number.

    Each is a copy of the newest open order, and takes one microsecond of the shop's first second.
    """
    fact = messages()["Fact"]
    with contextlib.closing(sqlite3.connect(journal)) as database, database:

        def newest(kind: str) -> Any:
            query = "SELECT body FROM facts WHERE kind = ? ORDER BY first DESC LIMIT 1"
            return fact.FromString(database.execute(query, [kind]).fetchone()[0])

        terms, stored_totals = newest("order_terms").order_terms, newest("archive_totals")
        order, totals = terms.order, stored_totals.archive_totals
        totals.next_order = max(totals.next_order, terms.number + 1)
        state = newest("order_state").order_state
        state.unfinished = state.on_floor = 0
        last_event, count = totals.last_event + events, 0
        while totals.last_event < last_event:
            count += 1
            order.id, order.arrival, state.last_end = f"past-{count}", count, count
            state.number = totals.next_order
            body = fact(past_order={"order": order, "state": state}).SerializeToString()
            row = [state.number, order.id, count, order.id + "\n", body]
            database.execute(
                "INSERT INTO past_orders VALUES (?, ?, ?, ?, ?, ?)", [*row, checksum(*row)]
            )
            for event in events_of(order, state.number, machines):
                event.number = totals.last_event = totals.last_event + 1
                started = count if event.HasField("times") else None
                body = fact(event=event).SerializeToString()
                crc = checksum(event.number, count, (state.number,), (started,), body)
                row = [event.number, count, state.number, started, body, crc]
                database.execute("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)", row)
            totals.next_order += 1
            totals.completed += 1
        body = stored_totals.SerializeToString()
        update = "UPDATE facts SET body = ?, checksum = ? WHERE kind = 'archive_totals'"
        database.execute(update, [body, checksum("archive_totals", "coordinator", 0, 0, body)])
        update_totals(database)
    return count
