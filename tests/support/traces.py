"""Reads traces, and checks what must be true of every one."""

import csv
import json
import re
from collections import Counter
from decimal import Decimal

from support.paths import ROOT

LETTER = (ROOT / "proto/takt/v1/letter.proto").read_text()
KINDS = set(re.findall(r"(\w+) = \d+;", re.search(r"oneof body \{(.*?)\}", LETTER, re.DOTALL)[1]))


def read_trace(path):
    """Numbers are read exactly."""
    return [json.loads(line, parse_float=Decimal) for line in path.read_text("utf-8").splitlines()]


def of_type(records, name):
    return [record for record in records if record["type"] == name]


def check_trace(records, out):
    """`out` has the outputs of the same run."""
    messages = of_type(records, "message")
    assert len(messages) == json.loads((out / "summary.json").read_text())["messages"]
    assert {message["kind"] for message in messages} <= KINDS
    assert all(m["received"] is None or m["sent"] <= m["received"] for m in messages)
    times = [record["sent"] if "sent" in record else record["time"] for record in records]
    assert times == sorted(times)

    routings = of_type(records, "routing")
    assert all(r["chosen"] in [option["machine"] for option in r["options"]] for r in routings)
    chosen = {(r["order"], r["operation"], r["chosen"]) for r in routings}
    for row in csv.DictReader((out / "schedule.csv").read_text("utf-8").splitlines()):
        names = (row[key].removeprefix("'") for key in ("order", "operation", "machine"))
        assert tuple(names) in chosen


def check_each_job_sent_has_a_routing(records):
    sent = Counter(
        (m["from"], m["to"], m["order"], m["sent"])
        for m in of_type(records, "message")
        if m["kind"] == "handover" and m["to"].startswith("machine/") and not m["resend"]
    )
    assert sent == Counter(
        (f"stage/{r['stage']}", f"machine/{r['chosen']}", r["order"], r["time"])
        for r in of_type(records, "routing")
    )


def check_ages(records, tolerance):
    """Each age leads back to a forecast or a status that the stage had received by then."""
    heard = {}
    for record in records:
        if record["type"] == "message":
            if record["kind"] in ("forecast", "status") and record["received"] is not None:
                heard.setdefault((record["from"], record["to"]), []).append(record)
            continue
        for option in record["options"]:
            earlier = heard.get((f"machine/{option['machine']}", f"stage/{record['stage']}"), [])
            if option["age"] is None:
                has_status = (
                    m["kind"] == "status" and m["received"] < record["time"] for m in earlier
                )
                assert option["stay"] is None or not any(has_status), record
                continue
            sent = record["time"] - option["age"]
            assert any(
                abs(m["sent"] - sent) <= tolerance and m["received"] <= record["time"]
                for m in reversed(earlier)
            ), record
