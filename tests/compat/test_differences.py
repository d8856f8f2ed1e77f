"""The comparison finds each kind of break, and lets additions pass."""

import allowed
import pytest
from differences import csv_differences, folder_differences

ORDERS = "order,end,forecast\nA,5,4\nB,7,9\n"
SCHEDULE = "order,start\nA,0\n"
SUMMARY = '{"late": 1, "wall_seconds": 0.5, "machines": {"saw": [1, 2]}}'
FILES = {"orders.csv": ORDERS, "schedule.csv": SCHEDULE, "summary.json": SUMMARY, "page.html": ""}


@pytest.fixture
def differences(tmp_path):
    def compare(changes, allowance=allowed.ALWAYS):
        for folder, files in {"old": FILES, "new": FILES | changes}.items():
            (tmp_path / folder).mkdir(exist_ok=True)
            for name, text in files.items():
                if text is not None:
                    (tmp_path / folder / name).write_text(text)
        return list(folder_differences(tmp_path / "old", tmp_path / "new", allowance))

    return compare


@pytest.mark.parametrize(
    ("name", "text", "finding"),
    [
        ("orders.csv", ORDERS.replace("7", "7.0"), "line 3: end was '7', and is '7.0'"),
        ("orders.csv", ORDERS.replace("9", "8"), "forecast was '9'"),
        ("orders.csv", ORDERS.replace("end,forecast", "forecast,end"), "the columns were"),
        ("orders.csv", ORDERS + "C,1,1\n", "there were 2 rows"),
        ("schedule.csv", SCHEDULE.replace("A", '"A"'), "not its bytes"),
        ("summary.json", SUMMARY.replace("late", "tardy"), "/late is gone"),
        ("summary.json", SUMMARY.replace("1,", "true,", 1), "/late was 1, and is True"),
        ("summary.json", SUMMARY.replace("2]", "3]"), "/machines/saw/1 was 2, and is 3"),
        ("summary.json", SUMMARY.replace("2]", "2, 3]"), "had 2 items"),
        ("summary.json", SUMMARY.replace("0.5", '"0.5"'), "/wall_seconds was 0.5"),
        ("page.html", None, "it is gone"),
    ],
)
def test_a_break_is_found(differences, name, text, finding):
    (found,) = differences({name: text})
    assert found.startswith(name) and finding in found


def test_new_keys_and_last_columns_are_no_break(differences):
    summary = SUMMARY.replace("{", '{"new": 0, ').replace("0.5", "9")
    assert differences({"summary.json": summary, "schedule.csv": "order,start,x\nA,0,1\n"}) == []


def test_rows_of_a_new_measure_are_no_break():
    old, new = "measure,mean\nlate,1\n", "measure,mean\nwip,3\nlate,1\n"
    assert not any(csv_differences(old, new, allowed.ALWAYS))
    assert any(csv_differences(old, new.replace("late", "tardy"), allowed.ALWAYS))


def test_only_transport_and_shifts_excuse_a_forecast_and_only_under_priced_a_schedule(differences):
    forecast, end = ({"orders.csv": ORDERS.replace(cell, "8")} for cell in "97")
    assert differences(forecast, allowed.for_simulation("brs", ["shifts"])) == []
    assert differences(end, allowed.for_simulation("priced", ["transport"])) == []
    assert differences(end, allowed.for_simulation("brs", ["shifts"])) != []
    assert differences(forecast, allowed.for_simulation("priced", ["setups"])) != []
