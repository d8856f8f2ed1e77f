"""report.html, used in a browser. Every test also fails on a console message or a request."""

import json

import pytest
from selenium.webdriver.common.keys import Keys

from support.paths import EXAMPLES

SHOPS = sorted(EXAMPLES.glob("*.yaml"))
CARDS = ["#spread", "#trend", "#progress", "#forecast"]

# A runs 0-40. B is set up 40-50, runs 50-60, is paused by a breakdown 60-80, and ends at 100.
ONE_SAW = """
stages: {cut: [saw]}
products:
  bar: {route: [{stage: cut, time: 40, family: thin}]}
  beam: {route: [{stage: cut, time: 30, family: thick}]}
setups: [{stage: cut, from: thin, to: thick, time: 10}]
events: [{at: 60, breakdown: saw, repair: 20}]
orders:
  - {id: A, product: bar, arrival: 0, due: 50}
  - {id: B, product: beam, arrival: 10, due: 70}
"""
LANE = 0.72  # how far down the chart a lone machine's bars are


def figures_of(page):
    return {
        tile.get_attribute("data-key"): tile.text.splitlines()[1]
        for tile in page.find_all(".figure")
    }


def hover_over_chart(page, across, expected):
    page.point_at("#gantt", across, LANE).perform()
    page.wait_for("#tooltip", expected)
    return page.text("#tooltip")


@pytest.mark.parametrize("example", SHOPS, ids=lambda path: path.stem)
def test_every_example_fits_a_phone(report, example):
    page = report(example, width=390)
    assert page.text("h1") == page.summary["name"]
    assert page.find_all("#progress .area") and page.find_all("#worst tbody tr")
    overflow = "return document.documentElement.scrollWidth - document.documentElement.clientWidth"
    assert page.browser.execute_script(overflow) == 0


def test_a_window_with_no_room_breaks_nothing(report):
    assert report(ONE_SAW, width=20).find_all("#spread .bar")


def test_the_figures_are_those_worked_by_hand(report):
    page = report(ONE_SAW)
    assert list(figures_of(page).items()) == [
        ("percent_on_time", "50%"),
        ("mean_flow_time", "65min"),
        ("mean_wip", "1.3orders"),
        ("mean_tardiness", "15min"),
        ("mean_earliness", "5min"),
        ("utilisation", "80%"),
    ]
    assert page.text("#verdict").startswith("1 of 2 orders finished on time. One was 30 min late.")
    assert "From 10 min early to 30 min late" in page.text("#spread")
    assert "On average 1.3 orders" in page.text("#progress")
    assert "Working 70% Setup 10% Down 20% Idle 0% Off shift 0%" in page.text("#machine-time")
    assert page.text("#worst tbody tr") == "B beam 10 min 70 min 100 min 90 min 30 min late"


def test_pool_time_assembly_delay_and_rejects_appear_where_there_are_any(report):
    page = report("""
stages: {cut: [saw], turn: [lathe], fit: [bench]}
machines: {bench: {worker: {fatigue: 0.05, recovery: 0.3, difficulty: 0.2}}}
products:
  pump:
    parts:
      casing: {route: [{stage: cut, time: 10}]}
      rotor: {route: [{stage: turn, time: 30}]}
    route: [{stage: fit, time: 60}]
arrivals: {every: 10, count: 4}
policy: {release: {rule: conwip, cap: 2}}
""")
    figures = figures_of(page)
    for key in ("mean_pool_time", "mean_assembly_delay", "rejects"):
        assert float(figures[key].removesuffix("min")) == pytest.approx(page.summary[key], rel=0.05)
    assert "In the pool" in page.text("#progress")


def test_hovering_explains_operations_outages_and_machines(report):
    page = report(ONE_SAW)
    assert "Ran 0 to 40 min" in hover_over_chart(page, 0.25, "Order A · cut")
    assert "Work 30 min Setup 10 min Paused 20 min" in hover_over_chart(page, 0.9, "Order B · cut")
    assert "Holds up order B" in hover_over_chart(page, 0.71, "Breakdown · saw")
    hover_over_chart(page, 0.02, "Utilisation 80%")
    page.point_at("h1").perform()
    assert not page.find("#tooltip").is_displayed()


def test_buttons_keys_and_dragging_move_the_chart(report):
    page = report(ONE_SAW)
    whole = page.find("#gantt").screenshot_as_png
    page.find("#zoom-in").click()
    page.wait_for("#gantt-period", "25 to 75 min")
    assert page.find("#gantt").screenshot_as_png != whole
    hover_over_chart(page, 0.95, "Breakdown")
    page.find("#gantt-frame").send_keys("+")
    page.wait_for("#gantt-period", "37.5 to 62.5 min")
    page.find("#zoom-out").click()
    page.point_at("#gantt", 0.1, LANE).click_and_hold().move_by_offset(900, 0).release().perform()
    page.wait_for("#gantt-period", "0 to 50 min")
    page.find("#zoom-whole").click()
    page.wait_for("#gantt-period", "0 to 100 min")


def test_the_wheel_zooms_at_the_pointer(report):
    page = report(ONE_SAW)
    chart = page.find("#gantt").rect
    wheel = {"type": "mouseWheel", "deltaX": 0, "deltaY": -200, "modifiers": 2}  # 2 is Ctrl
    at = {"x": chart["x"] + 5, "y": chart["y"] + LANE * chart["height"]}
    page.browser.execute_cdp_cmd("Input.dispatchMouseEvent", wheel | at)
    page.wait_for("#gantt-period", "0 to 50 min")


def test_an_order_is_followed_by_a_click_a_search_or_the_table(report):
    page = report(ONE_SAW)
    page.point_at("#gantt", 0.25, LANE).click().perform()
    page.wait_for("#followed", "10 min early")
    page.find("#search").send_keys("b", Keys.ENTER)
    page.wait_for("#followed", "30 min late")
    page.find("#search").send_keys("x")
    page.wait_for("#no-match", "No such order")
    page.find_all("#worst button")[1].click()
    page.wait_for("#followed", "Order A")
    page.find("#unfollow").click()
    assert not page.find("#followed").is_displayed()


def test_a_shop_with_shifts_is_shown_in_dates(report):
    shifts = "start: 2026-03-02 06:00\nmachines: {saw: {shifts: [mon-fri 06:00-08:00]}}\n"
    page = report(ONE_SAW.replace("time: 30", "time: 90") + shifts)
    assert "Mon 2 Mar 2026, 06:00 to Tue 3 Mar 2026, 06:40" in page.text("#scope")
    night = hover_over_chart(page, 0.5, "Off shift · saw")
    assert "Mon 2 Mar 08:00 to Tue 3 Mar 06:00 Length 22 h" in night
    assert page.text("#worst tbody tr").endswith("24 h 30 min 23 h 30 min late")
    assert figures_of(page)["mean_flow_time"] == "12.6h"
    assert "Lateness, hours" in page.text("#spread")


def test_without_due_dates_orders_are_measured_by_flow_time(report):
    page = report(ONE_SAW.replace(", due: 50", "").replace(", due: 70", ""))
    assert figures_of(page)["makespan"] == "100min"
    assert "percent_on_time" not in figures_of(page)
    assert page.text("#spread h2") == "Lead time"
    assert not page.find("#by-lateness").is_displayed()


def test_orders_with_no_due_date_are_neither_late_nor_on_time(report):
    page = report(ONE_SAW.replace(", due: 70", ""))
    assert page.text("#verdict").startswith("1 of 1 order with a due date finished on time.")
    assert figures_of(page)["percent_on_time"] == "100%"


def test_the_goal_is_named(report):
    page = report(ONE_SAW + "policy: {goal: just-in-time, service: 95%}")
    assert "Goal just-in-time (service 95%)" in page.text("#policy")


def test_a_run_that_stops_before_any_completion_shows_that(report):
    page = report(ONE_SAW, "--set", "until=20")
    assert "2 orders unfinished" in page.text("#warnings")
    assert "No completed order" in page.text("#spread")
    assert "NaN" not in page.text("body")
    hover_over_chart(page, 0.5, "cut short")


def test_a_run_with_no_order_shows_that(report):
    page = report(ONE_SAW.replace("arrival: 0", "arrival: 9"), "--set", "until=5")
    assert "No order arrived" in page.text("#progress")
    assert "NaN" not in page.text("body")


@pytest.mark.parametrize(
    "name", ["<script>document.title=1<", "<!--<script>", "<img src=x>&amp;", "__proto__"]
)
def test_names_stay_text(report, name):
    order = f"</script>{name}"
    scenario = {
        "name": order,
        "stages": {name: [name]},
        "products": {name: {"route": [{"stage": name, "time": 1}]}},
        "orders": [{"id": order, "product": name, "due": 2}],
    }
    page = report(json.dumps(scenario))
    assert page.text("h1") == page.text("#worst button") == order
    assert page.text(".time-bars .name") == name
    assert f"Machine {name} ({name})" in hover_over_chart(page, 0.6, f"Order {order} · {name}")
    assert (len(page.find_all("script")), page.find_all("img")) == (2, [])


def test_twenty_thousand_operations_can_each_be_reached(report):
    page = report("""
stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: 1}]}}
arrivals: {every: 1, count: 20000, work_factor: 2}
""")
    assert page.summary["operations"] == 20000
    assert len(page.find_all("body *")) < 1000  # the page does not grow with the run
    assert all(page.find_all(f"{card} svg") for card in CARDS)
    assert page.text("#gantt-period").endswith("0.3% of the run")  # it opens on readable bars
    order = page.find_all("#worst button")[-1]
    name = order.text
    order.click()
    page.wait_for("#followed", f"Order {name}")
    hover_over_chart(page, 0.4, f"Order {name} · cut")
