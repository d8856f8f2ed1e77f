"""A model that `takt import` makes behaves like the plant that wrote the log."""

import csv
import datetime as dt
import json
import random

import pytest
import yaml

START = dt.datetime(2026, 3, 2, 6)
HEADER = "Order,Operation,Machine,Start,End\n"


def stamp(minutes):
    return f"{START + dt.timedelta(seconds=round(float(minutes) * 60)):%Y-%m-%d %H:%M:%S}"


def rows_of(file):
    with file.open() as opened:
        return list(csv.DictReader(opened))


@pytest.fixture
def imported(takt, tmp_path):
    """Imports a log, and returns the JSON, with the scenario parsed and the standard error."""

    def run(log, *options):
        (tmp_path / "log.csv").write_text(log)
        done = takt("import", tmp_path / "log.csv", "--json", *options)
        result = json.loads(done.stdout)
        (tmp_path / "model.yaml").write_text(result["scenario"])
        return result | {
            "shop": yaml.load(result["scenario"], yaml.BaseLoader),
            "said": done.stderr,
        }

    return run


@pytest.fixture
def plant(takt, tmp_path):
    """Simulates the ordinary shop, and returns its scenario, its summary and its log."""

    def run(change=lambda shop: None, seed=1, machine="machine", orders=300):
        file = tmp_path / "plant.yaml"
        file.write_text(f"seed: {seed}\ngenerate: {{shop: make-to-order, orders: {orders}}}")
        shop = yaml.load(takt("check", file, "--expand").stdout, yaml.BaseLoader)
        shop["policy"] = {"goal": "on-time", "projection": "false"}
        change(shop)
        file.write_text(json.dumps(shop))
        summary = takt.summary("sim", file, "--out", tmp_path / "run")
        known = {row["order"]: row for row in rows_of(tmp_path / "run/orders.csv")}
        log = "Order,Operation,Machine,Start,End,Product,Quantity,Due Date,Release Date\n"
        for row in rows_of(tmp_path / "run/schedule.csv"):
            order = known[row["order"]]
            cells = [row["order"], row["stage"], row[machine], stamp(row["start"])]
            cells += [stamp(row["end"]), order["product"], order["quantity"], stamp(order["due"])]
            log += ",".join([*cells, stamp(order["arrival"])]) + "\n"
        return shop, summary, log

    return run


def shifts_of(shop):
    return {name: sorted(machine["shifts"]) for name, machine in shop["machines"].items()}


def times_of(shop):
    return [step["time"] for product in shop["products"].values() for step in product["route"]]


def with_shifts(one, two):
    def change(shop):
        for machine in shop["machines"].values():
            machine["shifts"] = two if machine["shifts"][0].endswith("22:00") else one

    return change


@pytest.mark.parametrize(
    ("seed", "one", "two"),
    [
        (1, ["mon-fri 06:00-14:00"], ["mon-fri 06:00-22:00"]),
        (2, ["mon-fri 06:00-14:00"], ["mon-fri 06:00-22:00"]),
        (3, ["mon-fri 07:00-12:00", "mon-fri 12:30-15:30"], ["mon-fri 06:00-22:00"]),
        (4, ["mon-fri 22:00-06:00"], ["mon-fri 14:00-06:00"]),
        (5, ["mon-thu 07:00-16:00", "fri 07:00-11:00"], ["mon-fri 06:00-22:00"]),
    ],
)
def test_a_simulated_shop_gets_its_shifts_and_flow_time(
    takt, plant, imported, tmp_path, seed, one, two
):
    shop, summary, log = plant(with_shifts(one, two), seed)
    result = imported(log)
    assert shifts_of(result["shop"]) == shifts_of(shop)
    assert not {"transport", "holidays"} & set(result["shop"])
    assert result["trusted"]
    assert "warning" not in result["said"]
    replayed = takt.summary("sim", tmp_path / "model.yaml")["mean_flow_time"]
    assert replayed == pytest.approx(summary["mean_flow_time"], rel=0.15)
    assert result["fit"]["mean_flow_time"]["real"] == pytest.approx(
        summary["mean_flow_time"], abs=0.1
    )


def test_setups_waits_and_holidays_are_found(plant, imported):
    def change(shop):
        first = next(iter(shop["stages"]))
        shop["transport"] = [{"from": first, "time": 240}, {"time": 30}]
        shop["holidays"] = ["2026-03-13", "2026-03-16"]

    shop, _, log = plant(change)
    model = imported(log)["shop"]
    assert model["holidays"] == shop["holidays"]
    assert {row["stage"]: float(row["time"]) for row in model["setups"]} == pytest.approx(
        {row["stage"]: float(row["time"]) for row in shop["setups"]}, rel=0.1
    )
    errors = sorted(
        abs(float(row["time"]) / (240 if row["from"] == shop["transport"][0]["from"] else 30) - 1)
        for row in model["transport"]
    )
    assert len(errors) > 30
    assert errors[len(errors) // 2] < 0.15
    assert errors[len(errors) * 9 // 10] < 0.3
    assert not {"setups", "transport"} & set(imported(log, "--no-waits")["shop"])


def test_a_work_centre_gets_as_many_machines_as_ran_at_once(plant, imported):
    shop, summary, log = plant(machine="stage")
    result = imported(log)
    assert {stage: len(machines) for stage, machines in result["shop"]["stages"].items()} == {
        stage: len(machines) for stage, machines in shop["stages"].items()
    }
    replayed = result["fit"]["mean_flow_time"]["replayed"]
    assert replayed == pytest.approx(summary["mean_flow_time"], rel=0.15)


def test_a_model_without_the_shifts_is_not_trusted(plant, imported):
    result = imported(plant()[2], "--shifts", "mon-fri 06:00-10:00")
    assert not result["trusted"]
    assert "do not trust a study" in result["said"]
    assert "outside the shifts" in result["said"]
    assert "% too long" in result["said"]


def days_of_work(hours, days=30, per_order=1):
    """A log of one machine that works the given hours on each weekday."""
    periods = [
        (day * 1440 + (first - 6) * 60, day * 1440 + (last - 6) * 60)
        for day in range(days * 7 // 5)
        for first, last in hours
        if day % 7 < 5
    ]
    return HEADER + "".join(
        f"W{i // per_order},Mill,mill,{stamp(start)},{stamp(end)}\n"
        for i, (start, end) in enumerate(periods)
    )


@pytest.mark.parametrize(
    ("hours", "per_order", "shifts", "time"),
    [
        ([(6, 22)], 2, ["mon-fri 06:00-22:00"], "1920"),
        ([(8, 12), (13, 17)], 1, ["mon-fri 08:00-12:00", "mon-fri 13:00-17:00"], "240"),
        ([(0, 8), (8, 16), (16, 24)], 1, ["mon-fri 00:00-24:00"], "480"),
    ],
)
def test_rows_that_fill_their_shifts_show_them(imported, hours, per_order, shifts, time):
    shop = imported(days_of_work(hours, per_order=per_order))["shop"]
    assert shifts_of(shop) == {"mill": shifts}
    assert times_of(shop) == [time]


def test_times_on_the_hour_make_no_breaks(imported):
    def clock(hours, is_end):
        day, hour = divmod(hours - is_end, 8)
        return stamp((day // 5 * 7 + day % 5) * 1440 + (2 + hour + is_end) * 60)

    log = "".join(f"W{i},Mill,mill,{clock(3 * i, 0)},{clock(3 * i + 3, 1)}\n" for i in range(60))
    shop = imported(HEADER + log)["shop"]
    assert shifts_of(shop) == {"mill": ["mon-fri 08:00-16:00"]}
    assert times_of(shop) == ["180"]


@pytest.mark.parametrize("seed", range(4))
def test_work_around_the_clock_gets_no_shifts(imported, seed):
    draws = random.Random(seed)
    log = HEADER
    for machine, count in enumerate([8, 20, 60, 400]):
        marks = sorted(draws.uniform(0, 40_000) for _ in range(2 * count))
        for i in range(0, len(marks), 2):
            log += (
                f"W{machine}-{i},Op{machine},m{machine},{stamp(marks[i])},{stamp(marks[i + 1])}\n"
            )
    assert "machines" not in imported(log)["shop"]


def test_shifts_follow_the_local_clock_over_summer_time(imported):
    log = days_of_work([(8, 12), (12, 16)], days=40)
    shop = imported(log, "--time-zone", "Europe/Berlin")["shop"]
    assert shifts_of(shop) == {"mill": ["mon-fri 08:00-16:00"]}


NIGHT = f"""{HEADER}W1,Mill,mill-1,2026-03-02 15:00,2026-03-03 09:00
W2,Mill,mill-1,2026-03-03 09:00,2026-03-03 11:00
"""


@pytest.mark.parametrize("shifts", ["08:00-16:00", "mill-1=mon-fri 08:00-16:00"])
def test_a_night_is_not_work(takt, imported, tmp_path, shifts):
    assert times_of(imported(NIGHT, "--shifts", shifts)["shop"]) == ["120"]
    assert takt.summary("sim", tmp_path / "model.yaml")["mean_flow_time"] == 600


def test_a_night_that_may_be_work_is_pointed_out(imported):
    result = imported(NIGHT)
    assert times_of(result["shop"]) == ["1080", "120"]
    assert "1 operation ran through a night" in result["said"]
    assert "--shifts" in result["said"]
    assert "through a night" not in imported(NIGHT, "--shifts", "none")["said"]


def test_overtime_counts_as_work(imported):
    log = f"{HEADER}W1,Mill,mill,2026-03-02 07:30,2026-03-03 17:00\n"
    assert times_of(imported(log, "--shifts", "08:00-16:00")["shop"]) == [str(16 * 60 + 90)]


@pytest.mark.parametrize(
    ("shifts", "error"),
    [("mill-2=08:00-16:00", "unknown machine 'mill-2'"), ("early", "unknown day 'early'")],
)
def test_bad_shifts_are_refused(takt, tmp_path, shifts, error):
    (tmp_path / "log.csv").write_text(NIGHT)
    said = takt("import", tmp_path / "log.csv", "--shifts", shifts, status=2).stderr
    assert error in said
    assert "--shifts" in said


def test_an_open_order_is_counted_apart(takt, imported, tmp_path):
    result = imported(f"""{HEADER}W1,Saw,saw-1,2026-03-02 08:00,2026-03-02 09:00
W1,Weld,weld-1,2026-03-02 09:00,2026-03-02 11:00
W2,Saw,saw-1,2026-03-02 09:00,2026-03-02 10:00
W2,Weld,weld-1,2026-03-02 11:00,
""")
    assert result["fit"]["mean_flow_time"] == {"real": 180, "replayed": 180}
    assert "mean 3.0 h, median 3.0 h, of 1 finished order; 1 open order is not" in result["said"]
    assert takt.summary("sim", tmp_path / "model.yaml")["mean_flow_time"] == 180


def test_a_batch_is_said_to_be_left_out(imported):
    rows = (f"W{i},Bake,oven,2026-03-02 08:00,2026-03-02 10:00\n" for i in range(3))
    assert (
        "3 operations ran together on one machine, as a batch ('oven'). The model has no batch"
        in imported(HEADER + "".join(rows))["warnings"][0]
    )


def test_a_split_lot_is_said_to_be_left_out(imported):
    result = imported(f"""{HEADER}W1,Turn,lathe-1,2026-03-02 08:00,2026-03-02 10:00
W1,Turn,lathe-2,2026-03-02 08:00,2026-03-02 10:00
W1,Pack,bench,2026-03-02 10:00,2026-03-02 10:30
""")
    assert "as a split lot ('W1'). The model does not split lots" in result["warnings"][0]
    assert "80% too long" in result["warnings"][1]


def test_the_fit_is_written_by_order_and_by_machine(imported, tmp_path):
    log = f"""{HEADER}=W1,Saw,saw,2026-03-02 08:00,2026-03-02 09:00
=W1,Weld,weld,2026-03-02 09:30,2026-03-02 10:00
"""
    result = imported(log, "--out", tmp_path / "fit")
    assert (tmp_path / "fit/scenario.yaml").read_text() == result["scenario"]
    assert (tmp_path / "fit/order_fit.csv").read_text().splitlines()[1:] == [
        "'=W1,,completed,120,90"
    ]
    assert (tmp_path / "fit/machine_fit.csv").read_text().splitlines()[1:] == [
        "saw,,1,1,0.5,0.5,0,0",
        "weld,,1,1,0.25,0.25,30,0",
    ]
    assert "25% too short" in result["said"]


def one_activity_per_row(rows, machines):
    return HEADER + "".join(
        f"W{i},Job {i}x,m{i % machines},{stamp(10 * i)},{stamp(10 * i + 9)}\n" for i in range(rows)
    )


def test_descriptions_of_jobs_are_not_stages(imported):
    result = imported(one_activity_per_row(500, 2))
    assert result["shop"]["stages"] == {"m0": ["m0"], "m1": ["m1"]}


def test_a_shop_too_wide_to_replay_is_not_trusted(imported):
    result = imported(one_activity_per_row(1001, 1001))
    assert result["fit"] is None
    assert "not replayed" in result["warnings"][0]
