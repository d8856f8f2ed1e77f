"""The dashboard, as people use it in a browser."""

import csv
import datetime
import os
import signal
import zoneinfo

import pytest
import yaml
from selenium.webdriver import ActionChains, Keys

from support.plants import Bench, Plant, own_address
from support.shops import until

DESK, TABLET = (1440, 900), (820, 1180)
NASTY = "<img src=x onerror=alert(1)>/ü?"
ZONE = zoneinfo.ZoneInfo("Asia/Kathmandu")  # no browser of these tests is in it
START = datetime.datetime(2024, 1, 1, tzinfo=ZONE)


def deploy(shop):
    """Starts a shop in which a shaft takes an hour on the saw, and then an hour on the lathe."""
    benches = {name: Bench(shop.directory / name) for name in ("saw", "lathe")}
    address = own_address()
    plant = Plant(shop)
    plant.deploy(
        {
            "name": "Shaft cell",
            "start": "2024-01-01 00:00",
            "time_zone": ZONE.key,
            "time_unit": "minute",
            "stages": {"cut": ["saw"], "turn": ["lathe"]},
            "products": {"shaft": {"route": [{"stage": s, "time": 60} for s in ("cut", "turn")]}},
            "orders": [{"id": "unused", "product": "shaft"}],
            "policy": {"dispatch": "edd"},
            "machines": {name: {"controller": b.as_program()} for name, b in benches.items()},
            "hosts": {
                "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
            },
        }
    )
    plant.install("cell")
    for name in benches:
        plant.await_state(name, "idle")
    return benches["saw"], benches["lathe"]


def day_after(days):
    return (datetime.datetime.now(ZONE) + datetime.timedelta(days)).date()


def minute_of(day, hour):
    return (datetime.datetime.combine(day, datetime.time(hour), ZONE) - START).total_seconds() / 60


def sign_in(tab, token, shown_as):
    tab.press("Sign in", "header")
    tab.give_token(token)
    tab.await_text("#user", shown_as)


def add_order(tab, order, **terms):
    tab.press("New order", ".toolbar")
    tab.fill("#order-form", order=order, **terms)
    tab.press("Add order", "#order-form")
    tab.await_text("#message", f"Order {order} is added")


def open_order(tab, order):
    tab.type("#search", order + Keys.ENTER)
    tab.await_text("#order-title", f"Order {order}")
    tab.await_text("#order-facts", "Product")


def offered(tab, within="body"):
    """Returns the labels of the buttons that a person sees."""
    return tab.browser.execute_script(
        "return [...arguments[0].querySelectorAll('button')]"
        ".filter((button) => button.offsetParent).map((button) => button.textContent)",
        tab.find(within),
    )


@pytest.fixture
def download(tab, tmp_path):
    """Presses a button, and returns the text of the file that the browser then saves."""
    folder = tmp_path / "downloads"
    behaviour = {"behavior": "allow", "downloadPath": str(folder)}
    tab.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)

    def press(label, name):
        tab.press(label)
        until(lambda: (folder / name).exists() and (folder / name).stat().st_size)
        text = (folder / name).read_text()
        (folder / name).unlink()
        return text

    return press


def test_a_planners_day(shop, tab, download, tmp_path):
    saw, lathe = deploy(shop)
    api = shop.api()
    tab.open(api.address, *DESK)

    # The owner makes a user for the planner, who then signs in.
    sign_in(tab, api.token, "Owner")
    tab.follow("Users")
    tab.fill("#user-form", name="days", role="planner")
    tab.press("Save user")
    token = tab.until(lambda _: tab.find("#new-token").get_property("value"))
    tab.press("I have copied it", "#new-token-dialog")
    tab.await_text("#users", "days planner")
    assert tab.find("#new-token").get_property("value") == ""
    tab.press("Sign out", "header")
    sign_in(tab, token, "days, planner")

    # A customer asks for a rush order. The quote shows what it would cost, and stores nothing.
    add_order(tab, "A")
    saw.await_start("A")
    add_order(tab, "B", due_in="215m")
    tab.press("New order", ".toolbar")
    tab.fill("#order-form", due_in="200m")
    tab.press("Quote", "#order-form")
    tab.await_text("#quote", "It would make 1 other order late")
    assert tab.text("#quote tbody td") == "B"
    assert list(shop.orders()) == ["A", "B"]
    tab.type("#order-form [name=order]", "rush")
    tab.press("Accept order", "#order-form")
    tab.await_text("#message", "Order rush is added. It is promised for")

    # B is now at risk. Its bar leads to its page, where it gets a later date.
    tab.follow("Overview")
    tab.await_text("#at-risk", "B shaft")
    tab.follow("Schedule")
    tab.until(lambda _: tab.count("#chart .bar.running[data-order=A]") == 1)
    tab.click("#chart .bar.projected.at-risk[data-order=B]")
    tab.await_text("#order-status", "at risk")
    tab.await_text("#order-operations", "turn lathe projected")
    tab.press("Amend")
    day = day_after(3)
    tab.fill("#amend-form", due_date=day, due_time="14:00", quantity=1.5)
    tab.press("Amend order", "#amend-form")
    tab.await_text("#order-facts", f"Due {day:%a} {day.day} {day:%b}")
    tab.await_text("#order-facts", "14:00")
    tab.until(lambda _: "at risk" not in tab.text("#order-status"))
    assert (shop.orders()["B"]["due"], shop.orders()["B"]["quantity"]) == (minute_of(day, 14), 1.5)

    # The material for the rush order is missing, so the saw takes B first.
    open_order(tab, "rush")
    tab.press("Pause")
    tab.await_text("#order-status", "paused")
    until(lambda: shop.agent("machine/saw")["unsent"] == shop.agent("stage/cut")["unsent"] == 0)

    # A half-made order is found on the floor. It starts at the lathe.
    tab.press("New order", ".toolbar")
    tab.fill("#order-form", order="half")
    tab.click("#order-form summary")
    tab.click("#done [value=cut]")
    tab.press("Add order", "#order-form")
    lathe.await_start("half")
    saw.finish("A")
    saw.await_start("B")
    tab.press("Resume")
    tab.await_text("#order-status", "on the floor")

    # The lathe is drained, so A waits for it. The saw needs service next week.
    tab.follow("Machines")
    tab.press("Drain", "tr[data-key=lathe]")
    tab.agree("Drain")
    tab.until(
        lambda _: "drained" in (row := tab.text("tr[data-key=lathe]")) and "not yet" not in row
    )
    lathe.finish("half")
    assert shop.await_end("half") == ["completed"]
    tab.press("Plan maintenance", "tr[data-key=saw]")
    day = day_after(7)
    tab.fill("#maintenance-form", from_date=day, from_time="12:00", to_time="08:00")
    tab.press("Plan it", "#maintenance-form")
    tab.until(lambda _: tab.text("#maintenance-form .problem"))
    tab.fill("#maintenance-form", from_time="08:00", to_time="12:00")
    tab.press("Plan it", "#maintenance-form")
    tab.await_text("#machines", "08:00 to 12:00")
    planned = {"from": minute_of(day, 8), "to": minute_of(day, 12)}
    assert shop.agent("machine/saw")["maintenance"] == [planned]
    tab.press("Remove")
    tab.agree("Remove")
    tab.until(lambda _: "08:00" not in tab.text("#machines"))
    assert lathe.attempts() == [("half", 1)]
    tab.press("Resume")
    tab.agree("Resume")
    lathe.await_start("A")
    lathe.finish("A")

    # The ERP's list brings a new order and a change, and the rush order is withdrawn.
    rows = "id;product;quantity;status\nB;shaft;3;Z9\nÜ;shaft;1;Open\n"
    (tmp_path / "list.csv").write_text(rows, "cp1252")
    tab.follow("Orders")
    tab.press("Enter a list")
    tab.type("#list-form [name=file]", str(tmp_path / "list.csv"))
    tab.click("#list-form [name=update]")
    tab.press("Enter orders", "#list-form")
    tab.await_text("#message", "1 added, 1 amended, 0 unchanged")
    tab.await_text("#message > div > :nth-child(2)", "Warning: these statuses are not known")
    tab.await_text("#orders", "Ü shaft")
    tab.follow("rush", "#orders")
    tab.press("Cancel order")
    tab.agree("Cancel order")
    tab.await_text("#order-status", "cancelled")
    assert offered(tab, "#order-actions") == []

    # The manager asks what happened.
    assert shop.await_end("A") == ["completed"]
    tab.follow("History")
    tab.await_text("#events", "Machine drained lathe days")
    tab.fill("#history-form", order="rush")
    tab.press("Filter")
    tab.await_text("#history-order", "Oldest first")
    for event in ("paused", "resumed", "cancelled"):
        tab.await_text("#events", f"Order {event} rush days")
    assert "lathe" not in tab.text("#events")
    tab.follow("Reports")
    assert "Shaft cell" in download("Download the report", "report.html")
    tab.fill("#report-form", from_date=day_after(-1), to_date=day_after(1))
    rows = csv.DictReader(download("schedule.csv", "schedule.csv").splitlines())
    done = {(row["order"], row["machine"]) for row in rows if row["outcome"] == "done"}
    assert done == {("A", "saw"), ("half", "lathe"), ("A", "lathe")}
    tab.press("Last week")
    tab.fill("#report-form", to_date=day_after(-2))
    assert len(download("schedule.csv", "schedule.csv").splitlines()) == 1
    snapshot = yaml.safe_load(download("Download the snapshot", "snapshot.yaml"))
    assert [order["id"] for order in snapshot["orders"]] == ["B", "Ü"]


def test_any_id_stays_text_and_has_its_own_address(shop, tab):
    shop.open()
    api = shop.api()
    ids = [NASTY, "SO-1/10", "<b>x</b>", "a#b?c=1&d", "50% +1"]
    api("/api/v1/order-lists", {"orders": [{"order": i, "product": "girder"} for i in ids]})
    tab.open(api.address, *TABLET)
    sign_in(tab, api.token, "Owner")
    for order in ids:
        tab.follow("Orders")
        tab.follow(order, "#orders")
        tab.await_text("#order-title", f"Order {order}")
        tab.press("Pause")
        tab.await_text("#order-status", "paused")
    assert {shop.orders()[order]["status"] for order in ids} == {"paused"}
    tab.browser.refresh()
    tab.await_text("#order-title", f"Order {ids[-1]}")

    tab.press("Amend")
    tab.fill("#amend-form", due_text=5000)
    tab.press("Amend order", "#amend-form")
    tab.await_text("#order-facts", "Due second 5000")
    tab.press("Amend")
    tab.fill("#amend-form", due_text="")
    tab.press("Amend order", "#amend-form")
    tab.await_text("#order-facts", "Due –")

    tab.type("#search", "#B?C=1&")
    tab.until(lambda _: tab.count("#orders tbody tr") == 1 and "a#b?c" in tab.text("#orders"))
    for view, part in [("History", "#events"), ("Overview", "#stages")]:
        tab.follow(view)
        tab.await_text(part, NASTY)
        assert tab.fits()
    assert tab.count("main img, main b") == 0
    tab.browser.execute_script("location.hash = '#/order/%3Cb%3Enone%'")
    tab.await_text("#order-missing", "%3Cb%3Enone%")


def test_each_role_is_offered_only_what_it_may_do(shop, tab):
    shop.open()
    api = shop.api()
    shop.add("A", "girder")
    until(lambda: shop.agent("machine/saw-1")["order"] == "A")
    api("/api/v1/machines/saw-1/fence", {"fences": 0})
    tab.open(api.address, *DESK)
    open_order(tab, "A")
    verdicts = ["Not started", "Retry", "Mark done", "Scrap"]
    everything = ["Amend", "Pause", "Cancel order", *verdicts]
    tab.until(lambda _: offered(tab, "main") == everything)

    for role, buttons in [("viewer", []), ("operator", verdicts), ("planner", everything)]:
        sign_in(tab, api("/api/v1/users", {"name": role, "role": role})["token"], role)
        tab.await_text("#order-doubts", "Needs a person")
        assert offered(tab, "main") == buttons
        assert "Users" not in tab.text("#tabs")
        tab.click("#add")
        tab.press("Quote", "#order-form")
        tab.await_text("#quote", "Date to promise")
        assert ("Accept order" in offered(tab, "#order-form")) == (role == "planner")
        tab.press("Back", "#order-form")
        tab.press("Sign out", "header")

    sign_in(tab, api.token, "Owner")
    tab.follow("Users")
    tab.press("Remove", "tr[data-key=planner]")
    tab.agree("Remove")
    tab.await_text("#message", "planner is removed")
    assert [user["name"] for user in api("/api/v1/users")["users"]] == ["operator", "viewer"]


def test_a_long_order_book_is_paged_and_refreshes_disturb_nobody(shop, tab):
    shop.open()
    api = shop.api()
    rows = [{"order": f"N{n:03}", "product": "girder", "due_in": 9} for n in range(400)]
    api("/api/v1/order-lists", {"orders": rows})
    tab.open(api.address, *DESK)
    tab.follow("These are the oldest 5. See all 400")
    tab.await_text("#order-filters [aria-current=true]", "At risk (400)")
    assert tab.count("#orders tbody tr") == 50
    tab.follow("Next")
    tab.await_text("#orders tbody tr", "N050")
    tab.follow("Previous")
    tab.await_text("#orders tbody tr", "N000")

    # A row goes from above the link that has the focus.
    link = tab.find("#orders a[data-key=N040]")
    tab.browser.execute_script("arguments[0].focus()", link)
    place = link.rect["y"] - tab.browser.execute_script("return scrollY")
    shop.ask("order", "cancel", "N005")
    tab.await_text("#orders", "N050")
    assert tab.browser.switch_to.active_element == link
    assert link.rect["y"] - tab.browser.execute_script("return scrollY") == pytest.approx(
        place, abs=2
    )

    tab.press("New order", ".toolbar")
    tab.type("#order-form [name=order]", "half-ty")
    shop.ask("order", "cancel", "N006")
    tab.await_text("#orders", "N051")
    ActionChains(tab.browser).send_keys("ped").perform()
    assert tab.find("#order-form [name=order]").get_property("value") == "half-typed"
    tab.press("Back", "#order-form")

    # A search finds closed orders too.
    tab.type("#search", "n005")
    tab.await_text("#orders tbody tr", "N005 girder cancelled")

    # Bars that are too thin to see are joined. The keyboard reaches the others.
    tab.follow("Schedule")
    tab.until(lambda _: tab.count("#chart .bar[data-order]"))
    tab.type("#chart", Keys.RIGHT + Keys.DOWN)
    tab.await_text("#chart-details", "cut on saw-2")
    for _ in range(6):
        tab.click("#zoom-out")
    tab.until(lambda _: 0 < tab.count("#chart .bar:not([data-order])") < 100)


def test_a_slight_miss_shows_as_on_time(shop, tab):
    """The shop has no earlier order, whose delay the forecast would learn from."""
    shop.run("--stay", "--set", "orders.0.arrival=1d")
    shop.until((shop.state / "shop.json").exists)
    shop.until(lambda: shop.agent("machine/saw-1")["state"] == "idle")
    api = shop.api()
    api("/api/v1/orders", {"order": "close", "product": "girder", "due_in": "999"})
    tab.open(api.address, *DESK)
    tab.await_text("#open-orders", "on time")
    order = api("/api/v1/orders/close")
    assert order["forecast"] > order["due"]


def test_a_person_deals_with_a_silent_machine(shop, tab):
    agents = shop.open_unsupervised()
    api = shop.api()
    tab.open(api.address, *TABLET)
    tab.await_text("#open-orders", "No order is open")
    tab.press("New order", ".toolbar")
    tab.type("#order-form [name=order]", NASTY)
    tab.type("#order-form [name=product]", "girder")
    tab.type("#order-form [name=due_in]", "400")
    tab.press("Add order", "#order-form")
    tab.give_token(api.token)
    tab.await_text("#open-orders", f"{NASTY} girder on the floor")
    tab.await_text("#at-risk", "10 min late")
    tab.await_text("#stages", f"saw-1 busy order {NASTY}")

    agents["machine/saw-1"].kill()
    tab.await_text("#attention", "saw-1 is silent")
    tab.press("Fence")
    tab.agree("Fence")
    tab.await_text("#attention", f"Order {NASTY}: cut on saw-1")
    tab.await_text("#stages", "saw-1 fenced")
    assert tab.fits()
    tab.press("Retry")
    tab.agree("Retry")
    tab.await_text("#stages", f"saw-2 busy order {NASTY}")
    tab.follow(NASTY, "#stages")
    tab.press("Cancel order")
    tab.agree("Cancel order")
    tab.await_text("#order-status", "cancelling")

    os.kill(shop.pid("coordinator"), signal.SIGKILL)
    tab.await_text("#trouble", "out of date")
    shop.start_agent("coordinator")
    tab.until(lambda _: not tab.find("#trouble").is_displayed())
