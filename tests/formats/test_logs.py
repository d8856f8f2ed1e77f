"""The layouts of production logs that `takt import` reads. XES and packed files: test_xes.py."""

import re

import pytest

from support.logs import ImportedLog

HEADER = "Order,Operation,Machine,Start,End"


@pytest.fixture
def imported(takt, tmp_path):
    """Imports some lines. `@08:00` is short for that time on Monday, 2 March 2026."""

    def run(*lines, options=(), status=0):
        text = "\n".join(lines).replace("@", "2026-03-02 ") + "\n"
        return ImportedLog(takt, tmp_path, text, *options, status=status)

    return run


def open_orders(log):
    found = re.search(r"(\d+) open order", log.notes)
    return int(found[1]) if found else 0


# Stages and machines


@pytest.mark.parametrize(("heading", "prefix"), [("Op", ""), ("Operation", "00"), ("Step", "OP")])
def test_an_operation_number_is_no_stage(imported, takt, shop_file, heading, prefix):
    log = imported(
        f"Order,Part,{heading},Work Center,Start,End",
        f"1001,Frame,{prefix}10,SAW,@08:00,@09:00",
        f"1001,Frame,{prefix}20,WELD,@09:00,@11:00",
        f"1002,Cover,{prefix}10,LASER,@08:00,@08:30",
        f"1002,Cover,{prefix}20,PAINT,@08:30,@09:00",
        f"1003,Frame,{prefix}10,SAW,@09:00,@10:00",
        f"1003,Frame,{prefix}20,WELD,@11:00,@13:00",
    )
    assert set(log.shop["stages"]) == {"SAW", "WELD", "LASER", "PAINT"}
    assert takt.summary("sim", shop_file(log.text))["mean_flow_time"] == 160


def test_a_number_that_stands_for_one_group_of_machines_is_a_stage(imported):
    log = imported(
        "Order,Part,Op,Machine,Start,End",
        "A,Shaft,10,lathe-1,@08:00,@09:00",
        "B,Shaft,10,lathe-2,@08:00,@09:00",
        "A,Shaft,20,mill,@09:00,@10:00",
    )
    assert log.shop["stages"] == {"10": ["lathe-1", "lathe-2"], "20": ["mill"]}


def test_numbers_alone_are_not_shared_between_products(imported):
    log = imported(
        "Order,Part,Op,Start,End", "A,Frame,10,@08:00,@09:00", "B,Cover,10,@08:00,@08:30"
    )
    assert set(log.shop["stages"]) == {"Frame 10", "Cover 10"}
    assert "warning: 2 rows with only an operation number" in log.notes


def test_a_work_centre_is_the_stage_of_its_machines(imported):
    log = imported(
        "Order,Op,Work Center,Machine,Start,End",
        "A,10,TURN,lathe-1,@08:00,@09:00",
        "A,20,TURN,lathe-1,@09:00,@09:30",
        "B,30,TURN,lathe-2,@08:00,@09:00",
        "B,40,PACK,,@09:00,@09:10",
    )
    assert log.shop["stages"] == {"PACK": ["PACK"], "TURN": ["lathe-1", "lathe-2"]}
    assert log.route("A") == [("TURN", 60), ("TURN", 30)]


def test_odoo_work_orders_belong_to_their_manufacturing_order(imported):
    log = imported(
        "Work Order,Manufacturing Order,Work Center,Product,Quantity,Start,End",
        "Saw,WH/MO/00001,Saw Station,Frame,10.00,@08:00:00,@09:00:00",
        "Weld,WH/MO/00001,Weld Station,Frame,10.00,@09:00:00,@11:00:00",
        "Saw,WH/MO/00002,Saw Station,Frame,10.00,2026-03-03 08:00:00,2026-03-03 09:00:00",
        "Weld,WH/MO/00002,Weld Station,Frame,10.00,2026-03-03 09:00:00,2026-03-03 11:00:00",
    )
    assert list(log.orders) == ["WH/MO/00001", "WH/MO/00002"]
    assert log.minutes() == [6, 12, 6, 12]


@pytest.mark.parametrize(
    "header",
    [
        "Work Order,Operation_Type,Workstation,From Time,To Time",
        "ProductionOrder,OPERATION NAME,resource_id,ActualStartDate,actual_end_date",
        "case:concept:name,concept:name,org:resource,start_timestamp,time:timestamp",
    ],
)
def test_headings_match_whatever_their_case_and_spaces(imported, header):
    log = imported(header, "W1,Saw,saw-1,@08:00:00,@09:00:00", "W1,Weld,weld-1,@09:00:00,@11:00:00")
    assert log.route("W1") == [("Saw", 60), ("Weld", 120)]


# Times


def test_dates_and_times_may_have_their_own_columns(imported):
    log = imported(
        "Order,Operation,Machine,Start Date,Start Time,End Date,End Time",
        "W1,Saw,saw-1,2026-03-02,08:00,2026-03-02,09:00",
        "W1,Weld,weld-1,2026-03-02,09:30,2026-03-02,11:30",
        "W2,Saw,saw-1,2026-03-02,09:00,,09:30",
        "W2,Weld,weld-1,2026-03-02,23:30,2026-03-03,00:30",
        "W3,Saw,saw-1,2026-03-02,10:00,2026-03-03,",
    )
    assert log.minutes() == [60, 120, 30, 60]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date,Start,End", "2026-03-02,23:30,00:45"),
        ("Start Date,Start Time,End Time", "2026-03-02,11:30 PM,12:45 AM"),
        ("Start,End", "@23:30,00:45"),
        ("Start Time,End Date,End Time", "23:30,2026-03-03,00:45"),
    ],
)
def test_work_with_one_date_may_pass_midnight(imported, header, row):
    log = imported(f"Order,Machine,{header}", f"W1,saw,{row}")
    assert (log.orders["W1"]["arrival"], log.minutes()) == ("2026-03-02 23:30", [75])
    assert "1 row whose work is taken to pass midnight (first in line 2)" in log.notes


def test_an_end_just_before_its_start_is_not_a_day_of_work(imported):
    log = imported("Order,Machine,Date,Start,End", "A,saw,@,08:00,09:00", "B,saw,@,10:00,09:55")
    assert list(log.orders) == ["A"]
    assert "1 row skipped, because the end is before the start" in log.notes


def test_times_may_have_dots(imported):
    log = imported(HEADER.replace(",", ";"), "W1;Saw;saw-1;30-03-2026 08.15;30-03-2026 09.15")
    assert log.minutes() == [60]


def test_placeholder_dates_count_as_missing(imported):
    log = imported(
        HEADER,
        "W1,Saw,saw-1,@08:00,@09:00",
        "W2,Saw,saw-1,1900-01-01 00:00,@10:00",
        "W3,Saw,saw-1,@10:00,9999-12-31 00:00",
    )
    assert log.minutes() == [60]
    assert "1900-01-01" in log.notes
    assert "2 rows skipped, because the start or the end is missing" in log.notes


def test_work_may_end_in_the_repeated_hour(imported):
    row = "A,Saw,saw,2026-10-25 02:50,2026-10-25 02:10"
    assert imported(HEADER, row, options=["--time-zone", "Europe/Berlin"]).minutes() == [20]


@pytest.mark.parametrize(
    ("first", "second", "zone", "arrival"),
    [
        ("Z", "Z", "UTC", "08:00"),
        ("+02:00", "+02:00", "Etc/GMT-2", "08:00"),
        ("+01:00", "+02:00", "Europe/Berlin", "08:00"),
        ("-05:00", "-04:00", "America/New_York", "08:00"),
        ("+05:45", "+05:45", "Asia/Kathmandu", "08:00"),
        ("Z", "-07:00", "Etc/GMT+7", "01:00"),
        ("+01:00", "+09:00", "Etc/GMT-1", "08:00"),
    ],
)
def test_offsets_choose_a_zone_that_has_them(imported, first, second, zone, arrival):
    log = imported(
        HEADER,
        f"A,Saw,saw,2026-03-02T08:00:00{first},2026-03-02T09:00:00{first}",
        f"B,Saw,saw,2026-04-06T08:00:00{second},2026-04-06T09:00:00{second}",
    )
    assert (log.shop["time_zone"], log.shop["start"]) == (zone, f"2026-03-02 {arrival}")
    assert f"so the scenario is in {zone}" in log.notes


@pytest.mark.parametrize(
    ("header", "row", "remedy"),
    [
        ("Start", "@08:00", "--column end=HEADING"),
        ("Start,End", "08:00,09:00", "--column date=HEADING"),
        ("Start,Duration", "@08:00,2.5", "'2.5' under 'Duration' has no unit; set --duration-unit"),
        ("Start,End", "@09:00,@08:00", "1 row skipped, because the end is before the start"),
    ],
)
def test_a_log_without_periods_is_refused_with_the_cause(imported, header, row, remedy):
    assert remedy in imported(f"Order,Machine,{header}", f"A,saw,{row}", status=2).notes


# Durations


@pytest.mark.parametrize(
    ("heading", "cells", "options"),
    [
        ("Hours", ("2.5", "1.5"), ()),
        ("Duration (min)", ("150", "90:00"), ()),
        ("Duration", ("9000", "5400"), ("--duration-unit", "second")),
        ("Duration", ("2:30", "01:30:00"), ()),
        ("Duration", ("2h 30m", "90 min"), ()),
        ("Duration", ("PT2H30M", "0 days 01:30:00"), ()),
    ],
)
def test_a_duration_may_stand_for_the_end(imported, heading, cells, options):
    log = imported(
        f"Order,Operation,Machine,Start,{heading}",
        f"W1,Saw,saw-1,@08:00,{cells[0]}",
        f"W1,Weld,weld-1,@11:00,{cells[1]}",
        options=options,
    )
    assert log.minutes() == [150, 90]


def test_a_duration_may_stand_for_the_start(imported):
    log = imported("Order,Machine,End,Minutes", "W1,saw,@09:00,45")
    assert (log.orders["W1"]["arrival"], log.minutes()) == ("2026-03-02 08:15", [45])


@pytest.mark.parametrize(("first", "second"), [("08:00", "08:30"), ("08:30", "10:30")])
def test_a_timestamp_beside_a_duration_is_whichever_end_fits(imported, first, second):
    log = imported("Order,Machine,Timestamp,Minutes", f"A,saw,@{first},30", f"A,mill,@{second},120")
    assert (log.orders["A"]["arrival"], log.minutes()) == ("2026-03-02 08:00", [30, 120])


def test_two_durations_that_are_booked_together_add_up(imported):
    log = imported("Order,Machine,End,Minutes", "W1,saw,@09:00,10", "W1,saw,@09:00,45")
    assert log.minutes() == [55]


def test_a_setup_time_that_is_left_out_gets_a_warning(imported):
    log = imported("Order,Machine,Start,Setup Time,Run Time (min)", "W1,saw,@09:00,10,45")
    assert log.minutes() == [45]
    assert "warning: 'Setup Time' is not counted as work" in log.notes


def test_bookings_of_a_day_add_up_in_the_order_of_the_file(imported):
    log = imported("Order,Operation,Date,Hours", "A,Saw,@,2", "A,Saw,@,2", "A,Drill,@,0.5")
    assert log.route("A") == [("Saw", 240), ("Drill", 30)]
    assert "warning: the log has days but no times of day" in log.notes


@pytest.mark.parametrize(
    ("heading", "cells", "minutes", "note"),
    [
        ("Duration (min)", (60, 100), [60, 100], "is taken as the working time"),
        ("Duration", (60, 100), [60, 100], "is taken as the working time"),
        ("Hours", (1.02, 2.98), [60, 180], "duration is 'Hours'"),
        ("Duration (min)", (200, 100), [60, 180], "in 1 of 2 rows it is zero, or longer"),
        ("Duration", (7, 11), [60, 180], "its unit is unknown"),
    ],
)
def test_a_believable_duration_beside_both_times_is_the_work(
    imported, heading, cells, minutes, note
):
    log = imported(
        f"{HEADER},{heading}",
        f"A,Saw,saw,@08:00,@09:00,{cells[0]}",
        f"A,Weld,weld,@09:00,@12:00,{cells[1]}",
    )
    assert log.minutes() == minutes
    assert note in log.notes


# Events

EVENTS = "case:concept:name,concept:name,lifecycle:transition,org:resource,time:timestamp"
PAIRS = [
    "W1,Saw,start,saw-1,@08:00:00",
    "W1,Saw,COMPLETE,saw-1,@09:00:00",
    "W1,Weld,Start,weld-1,@09:30:00",
    "W1,Weld,complete,weld-1,@11:30:00",
]


@pytest.mark.parametrize("rows", [PAIRS, PAIRS[::-1], PAIRS * 2])
def test_events_are_paired_in_any_order_of_the_rows(imported, rows):
    assert imported(EVENTS, *rows).route("W1") == [("Saw", 60), ("Weld", 120)]


def test_events_may_have_a_date_and_a_time(imported):
    rows = [row.replace("@", "2026-03-02,") for row in PAIRS]
    assert imported("Order,Operation,Event,Machine,Date,Time", *rows).minutes() == [60, 120]


def test_a_pause_is_no_work(imported):
    log = imported(
        EVENTS,
        "A,Saw,schedule,,@07:00",
        "A,Saw,start,saw,@08:00",
        "A,Saw,resume,saw,@08:10",
        "A,Saw,suspend,saw,@08:10",
        "A,Saw,suspend,saw,@08:30",
        "A,Saw,resume,saw,@09:00",
        "A,Saw,suspend,saw,@09:15",
        "A,Saw,complete,saw,@10:00",
    )
    assert (log.route("A"), open_orders(log)) == ([("Saw", 45)], 0)
    assert "1 row skipped, because the event neither starts nor ends work" in log.notes


def test_repeated_and_interleaved_work_is_told_apart(imported):
    log = imported(
        EVENTS,
        "A,Turn,start,lathe-1,@08:00",
        "A,Turn,start,lathe-2,@08:10",
        "A,Turn,complete,lathe-1,@08:30",
        "A,Turn,complete,lathe-2,@09:00",
        "A,Check,complete,bench,@09:00",
        "A,Check,start,bench,@09:00",
        "A,Turn,start,lathe-1,@09:30",
        "A,Turn,ate_abort,,@09:40",
    )
    assert "merged 4 rows into 4 operations" in log.notes
    assert "1 row with aborted work" in log.notes
    assert "with no machine" not in log.notes
    assert log.route("A")[-2:] == [("Check", 0), ("Turn", 10)]


@pytest.mark.parametrize(("ids", "minutes"), [("1212", 60), ("1234", 20)])
def test_instance_ids_decide_the_pairs_if_they_repeat(imported, ids, minutes):
    log = imported(
        "Order,Activity,Lifecycle,Timestamp,concept:instance",
        f"A,Saw,start,@08:00,i{ids[0]}",
        f"A,Saw,start,@08:40,i{ids[1]}",
        f"A,Saw,complete,@09:00,i{ids[2]}",
        f"A,Saw,schedule,@09:00,i{ids[3]}",
    )
    assert log.minutes() == [minutes]


def test_an_event_without_a_partner(imported):
    log = imported(
        EVENTS,
        *PAIRS,
        "W2,Saw,complete,saw-1,@09:20",
        "W2,Weld,complete,weld-1,@15:00",
        "W3,Saw,start,saw-1,@10:00",
        "W3,Saw,complete,saw-1,@11:00",
        "W3,Weld,start,weld-1,@15:00",
    )
    # The saw was free from 09:00. The weld is cut down to the usual 120 minutes.
    assert log.route("W2") == [("Saw", 20), ("Weld", 120)]
    assert (log.route("W3"), open_orders(log)) == ([("Saw", 60)], 1)


def test_starts_are_estimated_if_only_completions_are_logged(imported):
    log = imported(
        "Order,Operation,Machine,Timestamp",
        "A,Saw,saw,@09:00",
        "B,Saw,saw,@09:30",
        "A,Weld,weld,@11:00",
        "B,Weld,weld,@12:00",
    )
    assert log.route("A") == [("Saw", 30), ("Weld", 120)]
    assert log.route("B") == [("Saw", 30), ("Weld", 60)]
    assert "warning: 4 rows with no start, which is estimated" in log.notes


# Quantities


@pytest.mark.parametrize(
    ("heading", "cells", "quantity", "note"),
    [
        ("Quantity", (60, 40, 100), 100, "pieces of each row, which add up"),
        ("Quantity", (50, 50, 100), 100, "pieces of each row, which add up"),
        ("Quantity", (60, 40, 98), 100, "pieces of each row, which add up"),
        ("Quantity", (100, 100, 100), 100, "the order's quantity, repeated"),
        ("Quantity", (100, 100, 98), 100, "the order's quantity, repeated"),
        ("Quantity", (60, 100, 100), 100, "the order's quantity, repeated"),
        ("Order Qty", (60, 40, 60), 60, "quantity is 'Order Qty'"),
        ("Qty Completed", (50, 50, 0), 100, "pieces of each row, which add up"),
        ("Quantity", (0.25, 0.5, 0.75), 0.75, "pieces of each row, which add up"),
    ],
)
def test_quantities_either_add_up_or_repeat(imported, heading, cells, quantity, note):
    log = imported(
        f"{HEADER},{heading}",
        f"W1,Saw,saw,@08:00,@09:00,{cells[0]}",
        f"W1,Saw,saw,@10:00,@10:40,{cells[1]}",
        f"W1,Pack,bench,@11:00,@11:30,{cells[2]}",
    )
    assert log.quantities() == [quantity]
    assert note in log.notes


def test_partial_quantities_of_one_operation(imported):
    rows = ["W1,Saw,saw-1,@08:00,@09:00,60", "W1,Saw,saw-1,@10:00,@10:40,40"]
    log = imported(f"{HEADER},Quantity", *rows)
    assert (log.quantities(), log.minutes()) == ([100], [1])
    named = imported(f"{HEADER},Quantity", *rows, options=["--column", "quantity=Quantity"])
    assert named.quantities() == [60]


# Rows


def test_an_order_whose_last_work_has_no_end_is_open(imported):
    log = imported(
        HEADER,
        "W1,Saw,saw-1,@08:00,",
        "W1,Weld,weld-1,@09:00,@11:00",
        "W2,Saw,saw-1,@09:00,@10:00",
        "W2,Weld,weld-1,@11:00,",
    )
    assert (log.minutes(), open_orders(log)) == ([120, 60], 1)


def test_cancelled_and_planned_rows_are_no_work(imported):
    log = imported(
        f"{HEADER},Status",
        "A,Saw,saw,@08:00,@09:00,Finished",
        "A,Weld,weld,@09:00,@10:00,Ready",
        "B,Saw,saw,@09:00,@09:30,Cancelled",
        "C,Saw,saw,@10:00,@10:20,In Progress",
        "C,Saw,saw,@11:00,@11:20,Done",
    )
    assert (log.minutes(), open_orders(log)) == ([60, 40], 1)
    assert "1 row skipped, because the status says that the work was cancelled" in log.notes


def test_work_that_took_place_is_kept_whatever_its_status(imported):
    log = imported(
        f"{HEADER},Status",
        "A,Saw,saw,@08:00,@09:00,Confirmed",
        "A,TBC,booth,@09:00,@09:30,Completed",
        "A,Check,bench,@10:00,@10:10,Rejected",
    )
    assert (log.route("A"), open_orders(log)) == ([("Saw", 60), ("TBC", 30), ("Check", 10)], 0)


def test_the_status_of_a_whole_order_keeps_its_rows(imported):
    log = imported(
        f"{HEADER},Status", "A,Saw,saw,@08:00,@09:00,Closed", "B,Saw,saw,@09:00,@09:30,Released"
    )
    assert (log.minutes(), open_orders(log)) == ([60, 30], 1)


@pytest.mark.parametrize(
    "rows",
    [
        ["A,Saw,saw,@08:00,@09:00", ",Weld,weld,@09:00,@11:00", "B,Saw,saw,@09:00,@09:30"],
        [
            "A,,,,",
            ",Saw,saw,@08:00,@09:00",
            ",Weld,weld,@09:00,@11:00",
            ",Total,,,",
            "B,,,,",
            ",Saw,saw,@09:00,@09:30",
        ],
        [
            "A,Saw,saw,@08:00,@09:00",
            "A,Weld,weld,@09:00,@10:00",
            ",,,@10:30,@11:30",
            ",Repair,weld,@12:00,@13:00",
            "B,Saw,saw,@09:00,@09:30",
        ],
    ],
)
def test_rows_may_continue_the_order_above(imported, rows):
    log = imported(HEADER, *rows)
    assert (log.route("A"), log.route("B")) == ([("Saw", 60), ("Weld", 120)], [("Saw", 30)])
    assert "taken to continue the order above" in log.notes


def test_a_repeated_row_counts_once(imported):
    first, second = "A,Saw,saw,@08:00,@09:00,60", "A,Saw,saw,@09:00,@09:40,40"
    log = imported(f"{HEADER},Qty", first, second, first)
    assert log.quantities() == [100]
    assert "1 row skipped, because another row says the same (first in line 4)" in log.notes


def test_an_order_arrives_at_its_release(imported):
    log = imported(
        f"{HEADER},Release Date", "A,Saw,saw,@08:00,@09:00,@06:00", "B,Saw,saw,@09:00,@10:00,@12:00"
    )
    assert [order["arrival"][-5:] for order in log.orders.values()] == ["06:00", "09:00"]
    assert "1 row whose order arrives after its first start" in log.notes


# Names


@pytest.mark.parametrize("near", ["Lot7", "\uff2c\uff2f\uff34\uff17", "LOT\u200b7"])
def test_near_names_are_one_name(imported, near):
    log = imported(
        HEADER,
        "LOT7,Saw,Saw\u00a01,@08:00,@09:00",
        f"{near},Sand,Sander,@09:00,@10:00",
        "LOT8,Saw,Saw 1,@09:00,@10:00",
        "LOT8,Sand,Sander,@10:00,@11:00",
    )
    assert (list(log.orders), log.minutes()) == (["LOT7", "LOT8"], [60] * 4)
    assert log.shop["stages"]["Saw"] == ["Saw 1"]
    assert log.notes.count("only in case, spaces or Unicode form") == 1
    assert "2 names differ" in log.notes


def test_near_ids_with_a_route_each_are_kept_apart(imported):
    log = imported(
        HEADER,
        "a0Xb,Saw,saw,@08:00,@09:00",
        "a0Xb,Sand,sander,@09:00,@10:00",
        "a0XB,Saw,saw,@09:00,@10:00",
        "a0XB,Sand,sander,@10:00,@11:00",
    )
    assert list(log.orders) == ["a0Xb", "a0XB"]
    assert "warning: orders such as 'a0XB' in line 4 and 'a0Xb' are kept apart" in log.notes
