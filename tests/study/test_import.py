"""`takt import`."""

import pytest
import yaml

LOG = """Case ID,Activity,Resource,Start Timestamp,Complete Timestamp,Work Order  Qty,Part Desc.
7,Turning - Lathe 1,Lathe 1,2026/03/02 06:00:00.000,2026/03/02 06:30:00.000,10,no
7,Check,Bench,2026/03/02 09:00:00.000,2026/03/02 09:20:00.000,10,no
7,Turning - Lathe 1,Lathe 1,2026/03/02 07:00:00.000,2026/03/02 08:00:00.000,10,no
7,Turning - Lathe 1,Lathe 1,2026/03/02 07:30:00.000,2026/03/02 08:10:00.000,10,no
7,Turning - Lathe 1,Lathe 1,2026/03/02 10:00:00.000,2026/03/02 10:10:00.000,10,no
008,Turning - Lathe 2,Lathe 2,2026/03/02 07:00:00.000,2026/03/02 07:00:00.000,1,no
008,Check,Bench,2026/03/02 09:00:00.000,2026/03/02 08:00:00.000,1,no
9,Cut/Drill: 1,,2026/03/02 23:30:00.000,2026/03/03 00:15:00.000,,"Flange, 3/4\""\"
,Check,Bench,2026/03/02 09:00:00.000,2026/03/02 09:10:00.000,1,no
9,Check,Bench,2026/03/03 09:00:00.000,,1,no
"""


@pytest.fixture
def imported(takt, tmp_path):
    def run(log, *options, status=0):
        (tmp_path / "log.csv").write_text(log)
        done = takt("import", tmp_path / "log.csv", *options, status=status)
        (tmp_path / "shop.yaml").write_text(done.stdout)
        return yaml.load(done.stdout, yaml.BaseLoader), done.stderr

    return run


def test_rows_become_orders_that_replay(imported, takt, tmp_path):
    shop, notes = imported(LOG)
    assert shop["stages"]["Turning"] == ["Lathe 1", "Lathe 2"]
    assert [(order["id"], order["product"]) for order in shop["orders"]] == [
        ("7", "no"),
        ("008", "no (2)"),
        ("9", 'Flange, 3/4"'),
    ]
    # 30 and 70 minutes of turning, for ten pieces; and a second visit after the check.
    steps = [(step["stage"], step["time"]) for step in shop["products"]["no"]["route"]]
    assert steps == [("Turning", "10"), ("Check", "2"), ("Turning", "1")]
    for note in (
        "merged 7 rows into 5 operations of 3 orders",
        "1 row skipped, because the end is before the start (first in line 8)",
        "1 row skipped, because the order is missing",
        "1 row skipped, because the start or the end is missing",
        "1 row kept, although the duration is zero",
        "3 orders have no due date",
        "real flow time: mean 2.1 h, median 2.1 h, of 2 finished orders; 1 open order",
        "first served: mean 1.1 h",
    ):
        assert note in notes
    findings = takt.summary("study", tmp_path / "shop.yaml", "--replications", 2)
    assert findings["objective"] == "mean_flow_time"


def test_machines_can_be_kept(imported):
    shop, _ = imported(LOG, "--keep-machines")
    assert shop["products"]["no (2)"]["route"][0]["machines"] == ["Lathe 2"]


def test_odd_headings_and_unclear_dates_are_resolved_by_options(imported):
    log = "Ref;Step;Start;End;Due\nA;cut;03/04/2026 08:00;03/04/2026 09:00;05/04/2026\n"
    assert "--column order=HEADING" in imported(log, status=2)[1]
    assert "--date-order" in imported(log, "--column", "order=Ref", status=2)[1]
    shop, _ = imported(log, "--column", "order=Ref", "--date-order", "day-first")
    assert (shop["start"], shop["orders"][0]["due"]) == ("2026-04-03 08:00", "2026-04-06 00:00")


def test_work_over_a_change_of_the_clocks_keeps_its_length(imported):
    log = "order,machine,start,end\nA,saw,2026-03-29 01:00,2026-03-29 04:00\n"
    shop, _ = imported(log, "--time-zone", "Europe/Berlin")
    assert shop["products"]["product"]["route"][0]["time"] == "120"


@pytest.mark.parametrize("dash", "-–")
def test_a_machine_after_the_activity_is_no_part_of_the_stage(imported, dash):
    log = "order,activity,machine,start,end\n"
    shop, _ = imported(f"{log}A,Cut {dash} Saw,Saw,2026-03-02 08:00,2026-03-02 09:00\n")
    assert shop["stages"] == {"Cut": ["Saw"]}
