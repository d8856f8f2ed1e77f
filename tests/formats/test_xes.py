"""Logs in XES, and tables that are gzipped or in a zip archive."""

import gzip
import io
import zipfile

import pytest

from support.logs import ImportedLog


def attribute(key, value, kind="string", inner=""):
    return f'<{kind} key="{key}" value="{value}">{inner}</{kind}>'


def event(activity, time, *more):
    stamp = attribute("time:timestamp", f"2026-03-02T{time}:00.000+01:00", "date")
    return f"<event>{attribute('concept:name', activity)}{stamp}{''.join(more)}</event>\n"


def step(activity, start, end, *more):
    machine = attribute("org:resource", f"{activity.lower()}-1")
    return "".join(
        event(activity, time, attribute("lifecycle:transition", word), machine, *more)
        for time, word in ((start, "START"), (end, "complete"))
    )


def zipped(**members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name.replace("_", "."), content)
    return archive.getvalue()


DECOY = attribute("concept:name", "decoy")
XES = f"""<?xml version="1.0"?>
<!-- A comment with a <tag>. -->
<log xes.version="1849-2016" xmlns="http://www.xes-standard.org/">
<extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
<global scope="trace">{attribute("concept:name", "__INVALID__")}</global>
<global scope="event">{attribute("time:timestamp", "1970-01-01T00:00:00Z", "date")}</global>
<classifier name="Activity" keys="concept:name"/>{DECOY}
<trace>{attribute("concept:name", "W1", inner=DECOY)}{attribute("product", "Nuts &amp; bolts")}
{step("Saw", "08:00", "09:00", attribute("note", "x", inner=DECOY))}
{step("Weld", "09:30", "11:30", f'<list key="parts"><values>{DECOY}</values></list>')}
{attribute("quantity", "2.000", "float")}</trace>
<trace>{step("Saw", "09:00", "09:30")}</trace>
<trace>{attribute("concept:name", "empty")}</trace>
</log>
""".encode()
CSV = b"Order,Machine,Start,End\nA,saw,2026-03-02 08:00,2026-03-02 09:00\n"


@pytest.fixture
def imported(takt, tmp_path):
    return lambda content, status=0: ImportedLog(takt, tmp_path, content, status=status)


FORMS = {
    "plain": XES,
    "utf-16": XES.decode().encode("utf-16"),
    "prefixed": XES.replace(b"xmlns=", b"xmlns:x=").replace(b"log", b"x:log"),
    "gzip": gzip.compress(XES),
    "gzip members": gzip.compress(XES[:500]) + gzip.compress(XES[500:]) + bytes(100),
    "long": gzip.compress(XES.replace(b"</log>", b"<trace/>" * 30_000 + b"</log>")),
    "zip": zipped(log_xes=XES, readme_txt="About the log"),
    "gzip in zip": zipped(log_xes_gz=gzip.compress(XES)),
}


@pytest.mark.parametrize("form", FORMS)
def test_traces_become_orders(imported, form):
    log = imported(FORMS[form])
    assert (log.route("W1"), log.route("trace 2")) == ([("Saw", 30), ("Weld", 60)], [("Saw", 30)])
    assert (log.orders["W1"]["product"], log.quantities()) == ("Nuts & bolts", [2, 1])
    assert log.shop["stages"] == {"Saw": ["saw-1"], "Weld": ["weld-1"]}
    assert (log.shop["start"], log.shop["time_zone"]) == ("2026-03-02 08:00", "Etc/GMT-1")


def test_an_event_may_carry_its_start(imported):
    start = attribute("start_timestamp", "2026-03-02T07:15:00Z", "date")
    events = event("Saw", "09:00", start, attribute("Order", "not the trace"))
    assert imported(f"<log><trace>{events}</trace></log>").route("trace 1") == [("Saw", 45)]


def test_traces_with_one_name_stay_apart(imported):
    trace = f"<trace>{attribute('concept:name', 'lot')}{step('Saw', '08:00', '09:00')}</trace>"
    log = imported(f"<log>{trace}{trace}</log>")
    assert list(log.orders) == ["lot", "lot (2)"]
    assert "traces with the same name are separate orders" in log.notes


def test_a_note_gives_the_line_of_the_event(imported):
    events = step("Saw", "08:00", "09:00") + event("Weld", "10:00")
    assert "(first in line 4)" in imported(f"<log><trace>\n{events}</trace></log>").notes


@pytest.mark.parametrize("packed", [gzip.compress(CSV), zipped(log_csv=CSV)], ids=["gzip", "zip"])
def test_a_table_may_be_packed(imported, packed):
    assert imported(packed).minutes() == [60]


def test_an_order_list_may_be_gzipped(takt, shop_file, tmp_path):
    (tmp_path / "orders.csv.gz").write_bytes(gzip.compress(b"id,product,quantity\nA,pin,3\n"))
    shop = "stages: {cut: [saw]}\nproducts: {pin: {route: [{stage: cut, time: 5}]}}\n"
    assert takt.summary("sim", shop_file(shop + "orders: orders.csv.gz\n"))["makespan"] == 15


MANY_KEYS = "".join(attribute(f"key {number}", "x") for number in range(1000))
FAULTS = {
    "log:3: the XES file is damaged": b"<log>\n<trace>\n</log>",
    "the XES file has no events": b"<log><trace/></log>",
    "the XES file declares a document type": b"<!DOCTYPE log><log/>",
    "the XES file has over 1000 different keys": f"<log><event>{MANY_KEYS}</event></log>",
    "the compressed file is damaged or cut short": gzip.compress(XES)[:-5],
    "is damaged or cut short": gzip.compress(CSV) + b"more",
    "the file unpacks to over 512 MiB": gzip.compress(b"a" * 2**22) * 129,
    "the archive holds 2 tables, such as 'a.csv' and 'b.csv'": zipped(a_csv=CSV, b_csv=CSV),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_file_is_refused(imported, message):
    assert message in imported(FAULTS[message], status=2).notes
