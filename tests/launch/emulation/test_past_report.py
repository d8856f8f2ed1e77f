"""`takt report`: what really happened in a running shop."""

import csv
import json

import pytest

# The torch takes three times as long as its standard time says.
SLOW_TORCH = """
name: Cell
time_unit: second
stages: {cut: saw, weld: torch, paint: booth}
machines: {torch: {variation: "uniform(3, 3)"}}
products:
  frame: {route: [{stage: cut, time: 0.3}, {stage: weld, time: 0.2}]}
  girder: {route: {stage: cut, time: 1000}}
orders: [{id: first, product: frame, due: 1000}]
network: {heartbeat: 200ms}
"""


def report(shop, *options):
    out = shop.directory / "report"
    summary = shop.ask("report", "--out", out, *options)
    assert summary == json.loads((out / "summary.json").read_text())
    tables = {}
    for name in ("schedule", "orders", "times"):
        with (out / f"{name}.csv").open() as rows:
            tables[name] = list(csv.DictReader(rows))
    return summary, tables


def events_of(shop, kind):
    return [event for event in shop.ask("history")["events"] if event["type"] == kind]


def test_it_shows_what_the_machines_did(shop, tab):
    shop.file.write_text(SLOW_TORCH)
    shop.open()
    shop.ask("machine", "drain", "booth")
    shop.add("=late", "frame", "--due-in", 0.01)
    shop.await_end("=late")
    shop.add("long", "girder")
    shop.until(lambda: len(events_of(shop, "operation_started")) == 5)
    shop.add("dropped", "frame")
    shop.ask("order", "cancel", "dropped")
    shop.await_end("dropped")
    finished = shop.until(lambda: (e := events_of(shop, "operation_finished"))[3:] and e)

    summary, tables = report(shop)
    counts = [summary[key] for key in ("orders", "completed", "cancelled", "unfinished")]
    assert (counts, summary["operations"], summary["percent_on_time"]) == ([4, 2, 1, 1], 4, 50)
    rows = [(row["order"], row["operation"], row["outcome"]) for row in tables["schedule"]]
    assert rows == [
        *((order, step, "done") for order in ("first", "'=late") for step in ("cut", "weld")),
        ("long", "cut", "unfinished"),
    ]
    assert [float(row["end"]) for row in tables["times"]] == [event["time"] for event in finished]

    times = summary["planned_against_actual"]
    weld = next(group for group in times["operations"] if group["operation"] == "weld")
    assert (weld["product"], weld["count"], weld["planned"]) == ("frame", 2, 0.4)
    assert weld["actual"] == pytest.approx(sum(e["actual"] for e in finished[1::2]))
    assert weld["ratio"] > 2
    period = summary["period"]
    for machine in summary["machines"].values():
        parts = sum(machine[key] for key in ("working", "setup", "down", "off_shift", "idle"))
        assert parts == pytest.approx(period["to"] - period["from"])
    drained = events_of(shop, "machine_drained")[0]["time"]
    assert summary["machines"]["booth"]["off_shift"] == pytest.approx(period["to"] - drained)
    assert "Furthest from plan" in shop.takt("report", "--state", shop.state).stdout

    tab.browser.get((shop.directory / "report/report.html").as_uri())
    page = tab.browser.execute_script("return document.body.innerText")
    assert "Planned against actual times" in page
    assert "Drained or in maintenance" in page
    assert "warm-up" not in page.lower()

    # A cut through the first weld gives it to the later period, and shares out its time.
    cut = finished[1]["time"] - 0.1
    before, early = report(shop, "--to", f"{cut:.6f}")
    after, late = report(shop, "--from", f"{cut:.6f}", "--to", f"{period['to']:.6f}")
    assert [row["outcome"] for row in early["schedule"]] == ["done", "unfinished"]
    assert (before["operations"], before["unfinished"], after["operations"]) == (1, 1, 3)
    assert late["schedule"][0] == tables["schedule"][1]
    working = [part["machines"]["torch"]["working"] for part in (before, after, summary)]
    assert working[0] + working[1] == pytest.approx(working[2])

    future = shop.takt("report", "--state", shop.state, "--from", "5d", status=2)
    assert "the period has not begun" in future.stderr
