"""An order list as people save it gives the same shop as a clean one."""

import datetime as dt
import io
import zipfile

import openpyxl
import pytest
import yaml
from openpyxl.utils.datetime import CALENDAR_MAC_1904

SHOP = """
start: 2026-03-02 06:00
stages: {cut: [saw]}
products: {Gehäuse: {route: [{stage: cut, time: 1}]}, вал: {route: [{stage: cut, time: 2}]}}
orders: list
"""
HEADER = ["id", "product", "quantity", "arrival", "due", "late_cost"]
ROWS = [
    ["007", "Gehäuse", "1200", "2026-03-02 14:30", "2026-03-04", "1.5"],
    ["B 2", "Gehäuse", "3", "2026-03-03 06:00", "2026-03-13 18:00", "0.25"],
]
MEANING = [
    {"id": "007", "product": "Gehäuse", "arrival": "510", "due": "3960"}
    | {"quantity": "1200", "late_cost": "1.5"},
    {"id": "B 2", "product": "Gehäuse", "arrival": "1440", "due": "16560"}
    | {"quantity": "3", "late_cost": "0.25"},
]


def text(separator=",", end="\n", header=HEADER, **columns):
    rows = [
        [columns.get(k, [c, c])[i] for k, c in zip(HEADER, r, strict=True)]
        for i, r in enumerate(ROWS)
    ]
    return "".join(separator.join(row) + end for row in [header, *rows])


def dated(arrival, due, separator=";"):
    return text(separator, arrival=arrival, due=due)


def workbook(epoch=None, serials=False):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Orders")
    for row in (["Week 10"], [], HEADER):
        sheet.append(row)
    times = (
        [46083 + 14.5 / 24, 46085]
        if serials
        else [dt.datetime(2026, 3, 2, 14, 30), dt.date(2026, 3, 4)]
    )
    sheet.append([7, "Gehäuse", 1200, *times, 1.5])
    sheet["A4"].number_format = "000"
    sheet.append(["B 2", "Gehäuse", 3.0, dt.datetime(2026, 3, 3, 6), "13.03.2026 18:00", 0.25])
    sheet["Z9"].number_format = "0.00"
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def with_sheet(xml):
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook())) as old,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, xml if name.endswith("sheet2.xml") else old.read(name))
    return saved.getvalue()


def huge_workbook():
    """Its directory says that the sheet unpacks to 2 GB."""
    saved = bytearray(workbook())
    size = saved.rindex(b"xl/worksheets/sheet2.xml") - 22
    saved[size : size + 4] = (2_000_000_000).to_bytes(4, "little")
    return bytes(saved)


FORMS = {
    "clean": text(),
    "mark": text().encode("utf-8-sig"),
    "utf-16": text("\t", "\r\n").encode("utf-16"),
    "utf-16 with no mark": text().encode("utf-16-be"),
    "code page": text().encode("cp1252"),
    "old line ends": text(end="\r"),
    "no last line end": text().rstrip(),
    "sep line": "sep=|\n" + text("|"),
    "decimal commas": text(";", late_cost=["1,5", "0,25"], quantity=["1.200", "3,0"]),
    "quoted decimal commas": text(late_cost=['"1,5"', '"0,25"']),
    "thousands": text(quantity=['"1,200"', "3"]),
    "spaced thousands": text(";", quantity=["1\u00a0200", "3"]),
    "title": 'Open orders, 3/4" range;;\n\n;;;;;\n' + text(";", "\n;;;;;\n"),
    "extra columns": "".join(f"x{i},{line},,\n" for i, line in enumerate(text().splitlines())),
    "reordered": "".join(",".join(reversed(row)) + "\n" for row in [HEADER, *ROWS]),
    "other names": text(
        header=["Order No.", " ITEM ", "Qty (pcs)", "Release", "Due Date", "Late Cost"]
    ),
    "kept zeros": text(id=['="007"', "B 2"]),
    "iso": dated(
        ["2026-03-02T14:30:00", "2026/03/03 06:00:00.000"], ["2026/3/4", "2026-03-13T18:00"]
    ),
    "dots": dated(["02.03.2026 14:30", "3.3.26 6:00"], ["04.03.2026", "13.03.2026 18:00"]),
    "day first": dated(
        ["02/03/2026 14:30", "03/03/2026 06:00"], ["04/03/2026", "13-03-2026 18:00"]
    ),
    "month first": dated(["3/2/26 2:30 PM", "3/3/26 6:00 AM"], ["3/4/26", "3/13/26 6:00:00 PM"]),
    "month names": dated(
        ["2-Mar-26 14:30", "3. März 2026 06:00"], ["Wed, March 4th, 2026", "13 mars 2026 18:00"]
    ),
    "serials": dated(["46083,6041666667", "46084,25"], ["46085", "46094,75"]),
    "compact": dated(["2026年3月2日 14:30", "1440"], ["20260304", "2026-03-13 18:00"]),
    "workbook": workbook(),
    "workbook of 1904": workbook(epoch=CALENDAR_MAC_1904),
    "workbook of serials": workbook(serials=True),
}


@pytest.fixture
def load(takt, tmp_path):
    def run(content, *keys, status=0):
        (tmp_path / "shop.yaml").write_text(SHOP, encoding="utf-8")
        (tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
        done = takt(
            "check",
            tmp_path / "shop.yaml",
            "--expand",
            *(f"--set={k}" for k in keys),
            status=status,
        )
        return yaml.load(done.stdout or "orders:", yaml.BaseLoader)["orders"], done.stderr

    return run


@pytest.mark.parametrize("form", FORMS)
def test_each_form_means_the_same(load, form):
    assert load(FORMS[form])[0] == MEANING


@pytest.mark.parametrize(
    ("form", "note"),
    [
        ("code page", "windows-1252"),
        ("extra columns", "not used: 'x0'"),
        ("serials", "read as dates"),
        ("workbook", "only this sheet"),
    ],
)
def test_what_is_assumed_is_reported(load, form, note):
    assert note in load(FORMS[form])[1]


def test_the_products_names_decide_the_code_page(load):
    assert load("id,product\nЗаказ,вал\n".encode("cp1251"))[0][0]["id"] == "Заказ"


@pytest.mark.parametrize(
    ("content", "setting", "key", "value"),
    [
        ("id,product,due\nA,вал,03/04/2026\n", "date_order=month-first", "due", "3960"),
        ("id;product;quantity\nA;вал;1.000\n", "spreadsheet.decimal=comma", "quantity", "1000"),
        ("Ref,product\nA,вал\n", "spreadsheet.columns.id=Ref", "id", "A"),
        ("id,product,due\nA,вал,2026-03-02T06:00Z\n", "time_zone=Europe/Berlin", "due", "60"),
    ],
)
def test_an_ambiguity_names_the_setting_that_resolves_it(load, content, setting, key, value):
    assert (
        setting.split("=")[0].removeprefix("spreadsheet.").split(".")[0]
        in load(content, status=2)[1]
    )
    assert load(content, setting)[0][0][key] == value


def test_dates_follow_daylight_saving(load):
    def due(date, **more):
        return load(
            f"id,product,due\nA,вал,{date}\n", "time_zone=Europe/Berlin", "start=2026-03-29", **more
        )

    assert due("2026-03-29")[0][0]["due"] == str(23 * 60)
    assert "skip or repeat" in due("2026-03-29 02:30", status=2)[1]
    assert "skip or repeat" in due("2026-10-25 02:30", status=2)[1]
    first, second = (int(due(f"2026-10-25 02:30+0{h}:00")[0][0]["due"]) for h in (2, 1))
    assert second - first == 60


ERRORS = {
    "write all dates one way": "id,product,due\nA,вал,13/03/2026\nB,вал,03/14/2026\n",
    "list:2: this row has 4 cells": "id,product,late_cost\nA,вал,1,5\n",
    "write a real date": "id,product,due\nA,вал,2026-02-30\n",
    "is repeated": "id,product,Due,due\nA,вал,1,2\n",
    "did you mean 'quantity'": "id,product,quantiy\nA,вал,2\n",
    "cut short": workbook()[:-40],
    "old .xls": b"\xd0\xcf\x11\xe0" + bytes(99),
    "unpacks to over 1024 MiB": huge_workbook(),
    "nested too deep": with_sheet("<a>" * 1000),
    "document type": with_sheet('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'),
    "over 1 MiB": with_sheet("<a b='" + "c" * 5_000_000 + "'/>"),
    "over 16384 cells": "id,product\n" + "," * 20_000,
}


@pytest.mark.parametrize("reason", ERRORS)
def test_what_cannot_be_read_for_sure_is_refused(load, reason):
    assert reason in load(ERRORS[reason], status=2)[1]


@pytest.mark.parametrize(("hour", "dues"), [(0, ["2520", "3960"]), (8, ["1080", "3000"])])
def test_a_workbooks_midnight_is_a_time_only_among_other_times(load, hour, dues):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["id", "product", "due"])
    book.active.append(["A", "вал", dt.datetime(2026, 3, 3)])
    book.active.append(["B", "вал", dt.datetime(2026, 3, 4, hour)])
    book.save(saved)
    assert [order["due"] for order in load(saved.getvalue())[0]] == dues
