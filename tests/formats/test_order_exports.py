"""An order list as an ERP system exports it gives the work that is still to be done."""

import csv
import io

import openpyxl
import pytest
import yaml

SHOP = """
start: 2026-03-02 06:00
stages: {saw: [saw-1]}
products:
  Frame: {route: [{stage: saw, time: 10}]}
  Cover: {route: [{stage: saw, time: 5}]}
  Gehäuse: {route: [{stage: saw, time: 1}]}
  "4711": {route: [{stage: saw, time: 1}]}
  "[D-1] Desk": {route: [{stage: saw, time: 1}]}
  Total Care (2): {route: [{stage: saw, time: 1}]}
orders: list
"""


class Lists:
    """Loads lists, whose rows are given as lines, or whose bytes are given."""

    def __init__(self, takt, folder):
        self.takt, self.folder, self.notes = takt, folder, ""
        (folder / "shop.yaml").write_text(SHOP, encoding="utf-8")

    def run(self, command, rows, settings, status=0):
        content = rows if isinstance(rows, bytes) else "\n".join([*rows, ""]).encode()
        (self.folder / "list").write_bytes(content)
        options = [f"--set={setting}" for setting in settings]
        done = self.takt(*command, self.folder / "shop.yaml", *options, status=status)
        self.notes = done.stderr
        return done.stdout

    def values(self, key, rows, *settings):
        """Each order's value of `key`, by id."""
        shop = yaml.load(self.run(["check", "--expand"], rows, settings), yaml.BaseLoader)
        return {order["id"]: order.get(key) for order in shop["orders"]}

    def ends(self, rows, *settings):
        """When each order ends, in the order in which they end."""
        self.run(["sim", "--out", self.folder / "out"], rows, settings)
        with (self.folder / "out/schedule.csv").open(encoding="utf-8-sig") as schedule:
            ends = sorted((float(row["end"]), row["order"]) for row in csv.DictReader(schedule))
        return {order: end for end, order in ends}

    def refusal(self, rows, *settings):
        self.run(["check"], rows, settings, status=2)
        return self.notes


@pytest.fixture
def lists(takt, tmp_path):
    return Lists(takt, tmp_path)


def workbook(*rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


def test_a_backlog_arrives_at_time_0(lists):
    rows = ["Order,Item,Qty,Order Date,Due Date", "A1,Frame,12,2026-02-20,2026-03-04"]
    assert max(lists.ends([*rows, "A2,Cover,5,2026-03-02,2026-03-04"]).values()) == 145
    assert "arrive at time 0 (2 rows, first '2026-02-20' in line 2)" in lists.notes
    assert lists.ends(["Order,Item,Qty,Release Date", "A2,Cover,5,2026-03-02"]) == {"A2": 25}
    rows = ["id,product,arrival", "A,Frame,2026-03-02T04:59Z", "B,Frame,2026-03-02T05:30Z"]
    assert lists.values("arrival", rows, "time_zone=Europe/Berlin")["B"] == "30"
    assert "1 row, '2026-03-02T04:59Z' in line 2" in lists.notes


def test_the_headings_of_erpnext_are_read(lists):
    rows = [
        "ID,Status,Item To Manufacture,Qty To Manufacture,"
        + "Planned Start Date,Expected Delivery Date",
        "WO-1,Not Started,Frame,12.0,2026-03-02 08:00:00,2026-03-04",
    ]
    values = [lists.values(key, rows)["WO-1"] for key in ("quantity", "arrival", "due")]
    assert values == ["12", "120", "3960"]


@pytest.mark.parametrize(
    ("columns", "first", "second", "dues", "note"),
    [
        ("Due Date", "2026-03-02 00:00:00", "2026-03-03 00:00:00", ["1080", "2520"], "midnight"),
        ("Due Date", "2026-03-03 00:00", "2026-03-03 08:00", ["1080", "1560"], ""),
        ("Due Date,Due Time", "2026-03-02,14:30", "2026-03-03,", ["510", "2520"], ""),
        ("Due Date", "9999-12-31", "2026-03-03", [None, "2520"], "9999-12-31"),
        ("Due Date", "1900-01-01", "2026-03-03", [None, "2520"], "1900-01-01"),
        ("Due Date", "00.00.0000", "NULL", [None, None], "00.00.0000"),
    ],
)
def test_due_dates(lists, columns, first, second, dues, note):
    rows = [f"Order,Item,{columns}", f"A,Frame,{first}", f"B,Cover,{second}"]
    assert list(lists.values("due", rows).values()) == dues
    assert note in lists.notes


def test_the_lines_of_an_order_are_orders(lists):
    rows = ["Order No,Line,Item,Qty", "SO-1,10,Frame,12", "SO-1,20,Cover,5"]
    assert lists.ends(rows) == {"SO-1/20": 25, "SO-1/10": 145}
    assert "list:4: the order id 'SO-1/20' is repeated" in lists.refusal([*rows, "SO-1,20,Cover,1"])


def test_a_closed_line_does_not_change_the_ids_of_the_others(lists):
    rows = ["Order No,Line,Item,Status", "SO-1,10,Frame,Closed", "SO-1,20,Cover,Open"]
    assert lists.values("product", rows) == {"SO-1/20": "Cover"}


def test_distinct_ids_stay_as_they_are_unless_the_line_is_named(lists):
    rows = ["Order No,Line,Item", "SO-1,10,Frame", "SO-2,10,Cover"]
    assert list(lists.values("id", rows)) == ["SO-1", "SO-2"]
    assert list(lists.values("id", rows, "spreadsheet.columns.line=Line")) == ["SO-1/10", "SO-2/10"]


def test_a_repeated_id_names_the_setting_for_lines(lists):
    rows = ["Order,Item", "A,Frame", "A,Cover"]
    assert "--column line=HEADING" in lists.refusal(rows)
    assert list(lists.values("id", rows, "spreadsheet.columns.line=Item")) == ["A/Frame", "A/Cover"]


def test_a_row_with_no_id_continues_the_order_above(lists):
    rows = [
        "Order,Status,Due Date,Product,Quantity",
        *["S1,Open,2026-03-02,Frame,2", ",,,Cover,3", ",,,Frame,4", ",,,Total Care (2),1"],
        *["S2,Cancelled,2026-03-03,Frame,2", ",,,Cover,3"],
        "S3,Open,2026-03-04,Cover,2",
        *["S4,Open,2026-03-03,,", ",,,Cover,3"],
    ]
    first = dict.fromkeys(["S1/Frame", "S1/Cover", "S1/Frame/2", "S1/Total Care (2)"], "1080")
    assert lists.values("due", rows) == first | {"S3": "3960", "S4/Cover": "2520"}
    assert "further line of the order above it (5 rows, first 'Cover' in line 3)" in lists.notes


def test_a_line_with_its_own_column_of_dates_takes_none_from_above(lists):
    rows = ["Order,Item,Due Date", "S1,Frame,2026-03-02", ",Cover,2026-03-03", ",4711,"]
    assert list(lists.values("due", rows).values()) == ["1080", "2520", None]


def test_the_components_below_a_work_order_are_not_orders(lists):
    rows = [
        "ID,Item To Manufacture,Qty To Manufacture,Item Code (Required Items)",
        *["WO-1,Frame,2,Tube", ",,,Bolt", "WO-2,Cover,3,Sheet"],
    ]
    assert lists.values("product", rows) == {"WO-1": "Frame", "WO-2": "Cover"}
    assert "'Bolt' in line 3" in lists.notes


def test_orders_with_no_ids_are_named_by_product_and_date(lists):
    rows = ["Item,Qty,Due Date", "Frame,2,2026-03-04", "Cover,3,", "Frame,4,2026-03-04"]
    expected = {"Frame/2026-03-04": "2", "Cover": "3", "Frame/2026-03-04/2": "4"}
    assert lists.values("quantity", rows) == expected
    assert "no column of ids" in lists.notes


def test_closed_orders_are_left_out(lists):
    rows = ["Order,Item,Qty,Status", "WO-1,Frame,6,Not Started", "WO-2,Frame,10,Cancelled"]
    assert lists.ends([*rows, "WO-3,No longer made,many,Closed"]) == {"WO-1": 60}
    assert "left out (2 rows, first 'Cancelled' in line 3)" in lists.notes
    assert len(lists.values("id", rows, "spreadsheet.statuses.cancelled=open")) == 2


@pytest.mark.parametrize(
    ("word", "note"),
    [
        ("Z9", "warning: these statuses are not known, so their orders are made: 'Z9'"),
        ("On Hold", "warning: orders on hold are made too"),
        ("Draft", "draft orders are made too"),
    ],
)
def test_a_doubtful_status_is_kept_and_named(lists, word, note):
    rows = ["Order,Item,Status", "A,Frame,Released", f"B,Frame,{word}"]
    assert list(lists.values("id", rows)) == ["A", "B"]
    assert note in lists.notes and "--status WORD=closed" in lists.notes
    assert list(lists.values("id", rows, f"spreadsheet.statuses={{{word}: closed}}")) == ["A"]
    assert note not in lists.notes


def test_a_scenario_needs_an_open_order(lists):
    rows = ["Order,Item,Qty,Status", "A,Frame,2,Done", "B,Frame,0,Open"]
    assert "there are no open orders" in lists.refusal(rows)


def test_what_is_made_is_not_made_again(lists):
    assert lists.ends(["Order,Item,Qty,Produced Qty", "WO-1,Frame,10,4"]) == {"WO-1": 60}
    assert "by the column 'Produced Qty' (1 row, '4' in line 2)" in lists.notes


@pytest.mark.parametrize(
    ("columns", "cells", "left"),
    [
        ("Qty,Open Qty", ["10,6", "10,0", "10,-2", "10,", "10,-"], {"0": "6", "3": "10"}),
        ("Open Qty", ["6", "0"], {"0": "6"}),
        ("Qty,Produced Qty", ["9,9", "9,12", "9,N/A", "1000.1,1000"], {"2": "9", "3": "0.1"}),
        ("Qty,Produced Qty,Open Qty", ["10,4,5", "10,4,"], {"0": "5", "1": "6"}),
        ("Qty", ["0", "-3", "3-", "2"], {"3": "2"}),
        ("Qty,Produced Qty", ["283.6 kg,83.1 kg", "12 kg,"], {"0": "200.5", "1": "12"}),
    ],
)
def test_only_the_open_quantity_is_made(lists, columns, cells, left):
    rows = [f"Order,Item,{columns}", *(f"{i},Frame,{cell}" for i, cell in enumerate(cells))]
    assert lists.values("quantity", rows) == left


def test_a_quantity_may_be_a_weight(lists):
    assert lists.ends(["Order,Item,Qty", "A1,Frame,283.6"]) == {"A1": 2836}


def test_a_made_quantity_that_is_no_number_is_refused(lists):
    rows = ["Order,Item,Qty,Produced Qty", *(f"{i},Frame,9,2" for i in range(9)), "B,Frame,9,half"]
    assert "list:11: 'half' under 'Produced Qty' is not a quantity" in lists.refusal(rows)


def test_products_are_found_however_they_are_written(lists):
    spellings = {
        "FRAME": "Frame",
        "Ｃover\u00a0": "Cover",
        "Geha\u0308use": "Gehäuse",
        "000000000000004711": "4711",
        "[FR-1] Frame": "Frame",
        "[4711] Bracket": "4711",
        "D-1": "[D-1] Desk",
        "desk": "[D-1] Desk",
    }
    rows = ["Order,Item", *(f"A{i},{cell}" for i, cell in enumerate(spellings))]
    assert list(lists.values("product", rows).values()) == list(spellings.values())
    assert lists.notes.count("written differently") == 1
    assert "may be '4711' or 'Frame'" in lists.refusal(["Order,Item", "A,[4711] Frame"])
    assert "unknown product" in lists.refusal(["Order,Item", "A,[D-2] Desk"])


HEADER, FRAME, COVER = "Order,Item,Qty,Due Date", "A1,Frame,12,2026-03-04", "A2,Cover,5,2026-03-04"
REPORTS = {
    "total": [HEADER, FRAME, COVER, "Total,,17,"],
    "short total": [HEADER, FRAME, COVER, "Grand Total"],
    "total with a count": [HEADER, FRAME, COVER, "Total,2 orders,17,"],
    "subtotals": [HEADER, FRAME, ",Frame Total,12,", COVER, "Subtotal A2,,5,", "Summe:,-,17,"],
    "stars": [HEADER, FRAME, "*,,12,", COVER, "*,,5,", "**,,17,"],
    "bare sums": [HEADER, FRAME, ",,12,", COVER, ",,5,", ",,17,"],
    "groups": [HEADER, "Customer: Acme,,,", FRAME, "Covers,,,", COVER],
    "late id": ["Note," + HEADER, ",Confirmed (2),,17,", "," + FRAME, "," + COVER],
    "pages": [HEADER, FRAME, "Page 1 of 2", HEADER, COVER, "Printed by:,admin,,", ",,,Page 2"],
    "query": [HEADER, "-----,----,---,---", FRAME, COVER, "(2 rows affected)"],
    "units": [HEADER, ",,pcs,yyyy-mm-dd", FRAME, COVER],
    "odoo": workbook(
        ["Order", "Product", "Quantity"],
        ["Confirmed (2)", None, 17],
        ["    Frame (1)", None, 12],
        ["A1", "Frame", 12],
        ["    Cover (1)", None, 5],
        ["A2", "Cover", 5],
    ),
}


@pytest.mark.parametrize("report", REPORTS)
def test_the_rows_around_the_orders_are_left_out(lists, report):
    assert lists.values("quantity", REPORTS[report]) == {"A1": "12", "A2": "5"}
    assert report == "units" or lists.notes.count("these rows are left out") == 1


def test_an_order_may_be_called_total(lists):
    rows = [HEADER, FRAME, COVER, "Total,Frame,17,", "Lot (2),Cover,1,"]
    assert list(lists.values("id", rows)) == ["A1", "A2", "Total", "Lot (2)"]
    assert "left out" not in lists.notes and "line 4 is read as an order" in lists.notes


@pytest.mark.parametrize("row", ["A3,,5,", "A3,,,", "A3", ",,5,2026-03-04", "Rush job,,5,"])
def test_a_faulty_order_is_not_taken_for_a_remark(lists, row):
    assert "list:3:" in lists.refusal([HEADER, FRAME, row, COVER])


def test_a_group_of_closed_orders_gets_a_warning(lists):
    assert len(lists.values("id", [HEADER, "Draft (1),,12,", FRAME, "Done (1),,5,", COVER])) == 2
    assert "warning: the rows under 'Done (1)' in line 4" in lists.notes


def prioritized(*priorities, due="2026-03-02 07:00", quantities=(6, 6, 6)):
    cells = zip("ABC", quantities, priorities, strict=True)
    return ["Order,Item,Qty,Priority,Due Date", *(f"{o},Frame,{q},{p},{due}" for o, q, p in cells)]


def test_the_lowest_number_goes_first_unless_it_is_turned(lists):
    assert lists.ends(prioritized(3, 2, 1)) == {"C": 60, "B": 120, "A": 180}
    assert "lowest number is the most urgent, unless 'priority_order'" in lists.notes
    turned = lists.ends(prioritized(1, 2, 3), "spreadsheet.priority_order=highest-first")
    assert turned == {"C": 60, "B": 120, "A": 180}
    assert "priority_order" not in lists.notes


@pytest.mark.parametrize("due", ["2026-03-01", "2026-03-02 07:00", "2026-06-01", ""])
def test_a_longer_order_of_higher_priority_goes_first(lists, due):
    assert list(lists.ends(prioritized(3, 2, 1, due=due, quantities=(7, 21, 63)))) == list("CBA")


@pytest.mark.parametrize(
    ("priorities", "costs"),
    [
        (["1", "P2", ""], [10000, 1000, 1]),
        (["10", "20", ""], [1 / 16, 1 / 256, 1 / 256]),
        (["Urgent", "high", "Low"], [10000, 100, 0.01]),
        (["3 - High", "M", "L"], [100, 1, 0.01]),
        (["3 - High", "4 - Low", "5 - Some day"], [100, 10, 1]),
        (["A", "b", "C"], [10000, 1000, 100]),
        (["50", "50", "50"], [1, 1, 1]),
        (["High", "Blue", ""], [100, 1, 1]),
    ],
)
def test_the_late_cost_of_a_priority(lists, priorities, costs):
    found = lists.values("late_cost", prioritized(*priorities))
    assert [float(cost or 1) for cost in found.values()] == costs
    assert ("'priority_order'" in lists.notes) == (priorities[1] in ("P2", "20", "4 - Low"))
    assert ("not known counts as none (1 row, 'Blue'" in lists.notes) == ("Blue" in priorities)


def test_priorities_that_may_be_a_flag_get_a_warning(lists):
    assert next(iter(lists.ends(prioritized(1, 1, 0)))) == "C"
    assert "warning: the column 'Priority'" in lists.notes


def test_a_missing_quantity_or_cost_is_said(lists):
    rows = ["Order,Item,Qty,Late Cost", "A,Frame,,2", "B,Cover,3,n/a"]
    assert lists.values("late_cost", rows) == {"A": "2", "B": None}
    assert "quantity of 1 (1 row, 'Frame' in line 2)" in lists.notes
    assert "empty cell (1 row, 'n/a' in line 3)" in lists.notes


def test_late_costs_win_over_priorities(lists):
    rows = ["Order,Item,Priority,Late Cost", "A,Frame,1,2", "B,Frame,2,3"]
    assert lists.values("late_cost", rows) == {"A": "2", "B": "3"}
    assert "'Priority' is not used" in lists.notes


def test_a_word_in_place_of_a_due_date_means_none(lists):
    rows = ["Order,Item,Due Date", "A,Frame,ASAP", "B,Frame,tbd", "C,Frame,2026-03-04"]
    assert lists.values("due", rows) == {"A": None, "B": None, "C": "3960"}
    assert "counts as no date (2 rows, first 'ASAP' in line 2)" in lists.notes
    lists.run(["check"], [*rows, "D,Frame,soonish"], [], status=2)
    assert "list:5: 'due' cannot be 'soonish'; write a date" in lists.notes
