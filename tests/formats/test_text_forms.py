"""A text file as people and programs write it gives the same orders and log as a clean one."""

import subprocess

import pytest
import yaml

SHOP = """
start: 2026-03-02 06:00
stages: {cut: [saw]}
products: {Gehäuse: {route: [{stage: cut, time: 1}]}, p: {route: [{stage: cut, time: 2}]}}
orders: list
"""
LOG_HEADER = "Order;Operation;Machine;Start;End\n"


@pytest.fixture
def read(takt, tmp_path):
    """Returns the orders of a list, and what Takt says about it."""

    def run(content, *keys, status=0):
        (tmp_path / "shop.yaml").write_text(SHOP, encoding="utf-8")
        (tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
        keys = [f"--set={key}" for key in keys]
        done = takt("check", tmp_path / "shop.yaml", "--expand", *keys, status=status)
        return yaml.load(done.stdout or "orders:", yaml.BaseLoader)["orders"], done.stderr

    return run


@pytest.fixture
def column(read):
    """Returns one key of each order, in a list with these cells in the columns of `heading`."""

    def run(heading, cells, *keys, key=None, status=0):
        rows = "".join(f"A{i};p;{cell}\n" for i, cell in enumerate(cells))
        orders, notes = read(f"id;product;{heading}\n{rows}", *keys, status=status)
        return [order.get(key or heading.split(";")[0]) for order in orders], notes

    return run


@pytest.fixture
def imported(takt, tmp_path):
    def run(content, *options, status=0):
        (tmp_path / "log").write_bytes(content if isinstance(content, bytes) else content.encode())
        return takt("import", tmp_path / "log", *options, status=status)

    return run


CLEAN = 'id,product,quantity\n"3/4"" pipe",Gehäuse,12\n"B, 2",p,3\n'
LAYOUTS = {
    "utf-32": CLEAN.encode("utf-32"),
    "utf-32 with no mark": CLEAN.encode("utf-32-be"),
    "mac": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "dos": CLEAN.replace("\n", "\r\n").encode("cp850") + b"\x1a",
    "zero bytes": CLEAN.replace("Gehäuse", "Gehäuse\0\0") + "\0" * 50,
    "joined": '\ufeffid,product,quantity\n"3/4"" pipe",Gehäuse,12'
    '\ufeffid,product,quantity\n"B, 2",p,3\n',
    "backslashes": CLEAN.replace('""', '\\"'),
    "stray quote": CLEAN.replace('""', '"'),
    "single quotes": "'id','product','quantity'\n'3/4\" pipe','Gehäuse',12\n'B, 2','p',3\n",
    "wrapped": "".join('"' + line.replace('"', '""') + '"\n' for line in CLEAN.splitlines()),
    "comments": "# open orders\n" + CLEAN.replace('\n"B', '\n# urgent, says sales\n"B') + "// end",
    "odd blanks": CLEAN.replace(",p,", ',"p  ",').replace("12", "\u200b12\u00a0"),
    "markdown": '```\n| id | product | quantity |\n|:--|---|--:|\n| 3/4" pipe | Gehäuse | 12 |\n'
    "| B, 2 | p | 3 |\n```\n",
    "saved with semicolons": CLEAN.replace(",12\n", ",12;;\n").replace("quantity", "quantity;;"),
    "lined up": "Open orders\n\nid         product  note     quantity\n"
    '---------  -------  -------  --------\n3/4" pipe  Gehäuse  a b c d        12\n'
    "B, 2       p                        3\n",
    "sap list": "02.03.2026   Dynamic List Display   1\n-----------\n|Order|Material|Quantity|\n"
    '|---------|\n|3/4" pipe|Gehäuse |  12,000 |\n\f|B, 2     |p       |3,000|\n-----------\n',
}


@pytest.mark.parametrize("form", LAYOUTS)
def test_each_layout_means_the_same(read, form):
    keys = ["spreadsheet.decimal=comma"] if form == "sap list" else []
    orders = read(LAYOUTS[form], *keys)[0]
    assert [(order["id"], order["product"], order["quantity"]) for order in orders] == [
        ('3/4" pipe', "Gehäuse", "12"),
        ("B, 2", "p", "3"),
    ]


@pytest.mark.parametrize(
    ("rows", "ids", "note"),
    [
        ("#1,p,1\n#2,p,1\n", ["#1", "#2"], None),
        ("A,p,1\n#B,p,1\nC,p,1\n", ["A", "#B", "C"], "in spite of the '#'"),
        ('"A,p,1\nB,p,1\n', ['"A', "B"], "quote out of place"),
        ("1.23457E+11,p,1\n", ["1.23457E+11"], "has rounded the ids"),
    ],
)
def test_a_doubtful_id_is_kept_with_a_warning(read, rows, ids, note):
    orders, notes = read("id,product,quantity\n" + rows)
    assert [order["id"] for order in orders] == ids
    assert note in notes if note else "warning" not in notes


def test_a_word_under_no_heading_is_refused(read):
    lined_up = "id  product  quantity        due\nA   p                   12\n"
    assert "list:2: '12' is not under one heading" in read(lined_up, status=2)[1]


def test_quotes_that_swallow_or_end_the_rows_are_reported(read):
    assert "hold other rows" in read('id,product,note\nA,p,"big\nB,p,5"\n')[1]
    assert "never closed" in read('id,product,note\nA,p,"bi', status=2)[1]


@pytest.mark.parametrize("stray", [b"\xe9", b"\xa0x", b"\x81", b"\x96x", b"\xff"])
def test_a_stray_byte_changes_no_other_id(read, stray):
    orders, notes = read("id,product\nMüller,p\nB".encode() + stray + b",p\n")
    assert orders[0]["id"] == "Müller"
    assert "stray bytes, which are read as windows-1252 (first in line 3)" in notes


def test_shift_jis_is_what_windows_writes(read):
    content = "id,product\n注文①~2,p\n".encode("cp932")
    assert read(content, "spreadsheet.encoding=shift_jis")[0][0]["id"] == "注文①~2"


@pytest.mark.parametrize(
    ("page", "first", "second"),
    [
        ("cp1252", "Sägen", "Découpe “fine” 5µm"),
        ("cp1250", "Cięcie", "Składanie"),
        ("cp1251", "Резка", "Сварка труб"),
        ("cp1253", "Κοπή", "Συγκόλληση Ελάσματος"),
        ("cp932", "切断", "溶接ライン"),
        ("cp936", "切割", "焊接装配"),
        ("cp949", "절단", "용접"),
        ("cp850", "Sägen", "Prüfen"),
        ("mac-roman", "Sägen", "Prüfen"),
    ],
)
def test_the_code_page_of_a_log_is_found_from_its_words(imported, page, first, second):
    log = LOG_HEADER + "".join(
        f"W1;{name};m{hour};2026-03-02 0{hour}:00;2026-03-02 0{hour}:30\n"
        for hour, name in ((7, first), (8, second))
    )
    saved = log.replace("\n", "\r" if page == "mac-roman" else "\r\n").encode(page)
    assert set(yaml.safe_load(imported(saved).stdout)["stages"]) == {first, second}


def test_a_file_past_the_limit_is_refused_unread(takt, tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(2**29 + 1)
    # The shell prints how many bytes its children have read.
    script = '"$0" import big; grep rchar /proc/$$/io'
    done = subprocess.run(
        ["sh", "-c", script, takt.path], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "larger than 512 MiB" in done.stderr
    assert int(done.stdout.split()[1]) < 2**26


# The end of 4 March is minute 3,960, and that of 13 March is minute 16,920.
@pytest.mark.parametrize(
    ("cells", "note"),
    [
        (["2026-03-04 00:00:00", "2026-03-13 00:00:00"], "at midnight"),
        (["/Date(1772582400000)/", "/Date(1773360000000)/"], "at midnight"),
        (["2026-03-04 24:00", "2026-03-13 24:00"], ""),
        (["20260304", "20260313000000"], "read as dates"),
        (["26/03/04", "26/03/13"], "year first"),
        (["4-Mar", "13.3."], "no year"),
        (["3/4", "3/13"], "no year"),
        (["26-Mar-04", "26-Mar-13"], "year first"),
        (["4032026", "13032026"], "read as dates"),
        (["260304", "260313"], "year first"),
        (["1260304", "1260313"], "read as dates"),
        (["2026-03-04", "2026-03-13", "2206-03-14"], "over 20 years"),
        (["Wed 03/04/2026", "2026-03-13"], "month first"),
        (["03.04.2026", "03.13.2026", "03.14.2026"], "month first"),
    ],
)
def test_due_days(column, cells, note):
    dues, notes = column("due", cells)
    assert dues[:2] == ["3960", "16920"]
    assert note in notes


def test_numbers_that_are_no_near_dates_stay_times(column):
    assert column("due", ["120310", "260304"])[0] == ["120310", "260304"]
    assert "date_order" in column("due", ["04032026"], status=2)[1]


def test_a_week_is_due_at_its_end_and_arrives_at_its_start(column):
    assert column("due", ["2026-W10", "KW 11"])[0] == ["9720", "19800"]
    assert column("arrival", ["2026-W11"])[0] == ["9720"]


def test_an_unused_column_may_show_the_order_of_day_and_month(column):
    assert column("due;Changed", ["04/03/2026;25/02/2026"])[0] == ["3960"]
    assert "date_order" in column("due;Code", ["04/03/2026;25-02-20"], status=2)[1]


@pytest.mark.parametrize(
    "cells",
    [
        ["2026-03-04", "1900-01-01 00:00", "9999-12-31 23:59", "0000-00-00", "1753-01-01"],
        ["04.03.2026", "00.00.0000", "31.12.99", "00.01.1900", "01.01.0001"],
        ["46085", "0", "2958465", "1", "25569"],
        ["20260304", "00000000", "99991231", "99999999", "19000101"],
    ],
)
def test_placeholders_are_missing_dates(column, cells):
    dues, notes = column("due", cells)
    assert dues == ["3960", None, None, None, None]
    assert "placeholder dates count as missing (4 rows" in notes


def test_a_log_may_really_be_from_1970(imported):
    log = LOG_HEADER + "W1;Saw;m;1970-01-01 00:00;1970-01-01 01:00\n"
    assert "time: 60" in imported(log).stdout


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("30-03-2026 08.15", "30-03-2026 09.15"),
        ("20260330081500", "20260330091500"),
        ("1774858500", "1774862100000"),
        ("2026-03-30 08:15 CST", "2026-03-30 09:15 CST"),
        ("2026-03-30 08:15 CEST", "2026-03-30 07:15 UTC"),
    ],
)
def test_an_hour_in_a_log(imported, start, end):
    assert "time: 60" in imported(f"{LOG_HEADER}W1;Saw;saw-1;{start};{end}\n").stdout


@pytest.mark.parametrize(
    "times",
    [
        ["8h15", "2:45 PM"],
        ["08.15", "14.45"],
        ["8.15", "14.45"],
        ["8,25", "14,75"],
        ["0815", "1445"],
        ["815", "1445"],
        ["081500", "144500"],
        ["29700", "53100"],
        ["0.34375", "0.614583333"],
        ["PT08H15M00S", "1899-12-30 14:45"],
    ],
)
def test_a_column_of_times(column, times):
    cells = [f"2026-03-02;{time}" for time in times]
    assert column("Due Date;Due Time", cells, key="due")[0] == ["135", "525"]


def test_the_decimal_mark_decides_between_minutes_and_decimal_hours(column):
    def due(*keys, status=0):
        return column("Due Date;Due Time", ["2026-03-02;8.50"], *keys, key="due", status=status)

    assert "set 'decimal'" in due(status=2)[1]
    assert due("spreadsheet.decimal=comma")[0] == ["170"]
    assert due("spreadsheet.decimal=point")[0] == ["150"]


@pytest.mark.parametrize(
    ("heading", "cells", "values"),
    [
        ("quantity", ["1,20,000", "1'200", "1,2E+03"], ["120000", "1200", "1200"]),
        ("quantity", ["12 pcs", "1,200 Stk.", "２５"], ["12", "1200", "25"]),
        ("quantity", ["12,000", "2,500 KG"], ["12", "2.5"]),
        ("quantity;Price", ["12.000;1.200,50"], ["12000"]),
        ("late_cost", ["€ 1,50", "2,- EUR"], ["1.5", "2"]),
    ],
)
def test_numbers(column, heading, cells, values):
    assert column(heading, cells)[0] == values


@pytest.mark.parametrize(
    ("heading", "cells", "reason"),
    [
        ("quantity", ["1,200", "25"], "set 'decimal'"),
        ("quantity", ["500 kg", "2 t"], "write them all in one unit"),
        ("quantity", ["2 dozen"], "dozen"),
        ("late_cost", ["5,00-"], "'-5'"),
    ],
)
def test_numbers_that_are_refused(column, heading, cells, reason):
    assert reason in column(heading, cells, status=2)[1]
