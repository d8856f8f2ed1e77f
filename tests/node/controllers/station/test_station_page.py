"""The station page in a real browser, with a finger and with a barcode scanner."""

from selenium.webdriver import ActionChains

from support.stations import Scanner

TABLET = (820, 1180)
SMALLEST_TARGET = 60  # pixels, for a finger in a glove


def sign_in(tab, station):
    tab.open(station.address, *TABLET)
    tab.press("Sign in", "header")
    tab.give_token(station.token)
    tab.await_text("#user", "Sign out")


def await_shown(tab, order):
    tab.await_text("#job", f"Order {order} turn")
    tab.await_text("#phase", "Ready to start")


def test_an_operator_picks_pauses_and_reports_scrap(cell, shop, tab):
    days = cell.add_user("days", "operator")
    cell.show("A", "bolt", "--due-in", "100s")
    shop.add("<b>B</b>", "shaft", "--quantity", 12, "--due", "2099-03-02 14:00")
    sign_in(tab, days)
    tab.await_text("#user", "days")
    tab.await_text("#next", "<b>B</b> 2 Mar 2099, 14:00 turn · 12 × shaft")
    buttons = tab.browser.execute_script(
        "return [...document.querySelectorAll('header button, main button')]"
        ".map((button) => button.getBoundingClientRect().toJSON())"
    )
    assert tab.fits()
    assert all(box["height"] >= SMALLEST_TARGET and box["bottom"] <= TABLET[1] for box in buttons)

    tab.click("#next button")
    await_shown(tab, "<b>B</b>")
    tab.await_text("#job", "Product shaft Quantity 12 Due 2 Mar 2099, 14:00")
    tab.press("Start")
    tab.press("Pause")
    tab.await_text("#phase", "Paused")
    tab.press("Resume")
    tab.await_text("#phase", "Running")

    tab.press("Done with scrap")
    tab.type("#scrapped", "12")
    tab.await_text("#quantity-note", "press Job failed")
    assert not tab.find("#report").is_enabled()
    tab.type("#made", "9")
    tab.click("#scrapped-less")
    tab.await_text("#quantity-note", "Later steps get 10 pieces")
    tab.press("Done", "#quantity-dialog")
    assert cell.bench.await_job("<b>B</b>")["quantity"] == 10
    finished = cell.await_event("<b>B</b>", "operation_finished")
    assert (finished["user"], finished["scrapped"]) == ("days", 2)

    await_shown(tab, "A")
    ActionChains(tab.browser).double_click(tab.find("#down")).perform()
    tab.await_text("#phase", "Machine down")
    tab.press("Machine up again")
    await_shown(tab, "A")


def test_an_operator_reports_scrap_of_a_fraction(cell, tab):
    cell.show("A", "shaft", "--quantity", 283.6)
    sign_in(tab, cell.lathe)
    tab.await_text("#job", "Quantity 283.6")
    tab.press("Start")
    tab.await_text("#phase", "Running")
    tab.press("Done with scrap")
    tab.type("#scrapped", "3,3")
    tab.await_text("#quantity-note", "Later steps get 280.3 units")
    tab.press("Done", "#quantity-dialog")
    assert cell.bench.await_job("A")["quantity"] == 280.3


def test_the_page_follows_a_rush_order_and_a_failure_before_the_start(cell, shop, tab):
    cell.show("steel", "bolt")
    cell.lathe.run("steel")
    shop.add("calm", "bush", "--due-in", "10d")
    sign_in(tab, cell.lathe)
    await_shown(tab, "calm")
    shop.add("rush", "bush", "--due-in", "100s")
    await_shown(tab, "rush")
    tab.await_text("#next", "calm")
    assert not tab.find("#notice").is_displayed()
    tab.press("Job failed")
    tab.agree("Job failed")
    await_shown(tab, "calm")
    tab.await_text("#job", "Set up for brass Setup 30 s")
    assert shop.until(cell.doubts) == ["rush"]


def test_the_page_says_that_an_order_is_not_available(default_cell, tab):
    sign_in(tab, default_cell.lathe)
    tab.press("Other order")
    tab.type("#order", "nowhere\n")
    tab.await_text("#pick", "Order nowhere is not available here")


def test_a_scanner_picks_starts_and_ends_jobs(cell, shop, tab):
    cell.show("A", "bolt", "--due-in", "100s")
    for order in ("SO 1/10", "C"):
        shop.add(order, "bolt", "--due-in", "10d", "--quantity", 5)
    sign_in(tab, cell.lathe)
    await_shown(tab, "A")
    scanner = Scanner(tab)
    scanner.scan("A", interval=0.3)  # a person's typing
    scanner.scan("C\tturn")
    await_shown(tab, "C")
    scanner.scan("C\tturn", after=0.2)  # a scanner's repeat
    scanner.scan("SO 1/10|turn")
    await_shown(tab, "SO 1/10")
    scanner.scan("SO 1/10")
    tab.await_text("#phase", "Running")

    # No scan presses the button that has the focus, changes a count or closes a dialog.
    tab.browser.execute_script("document.getElementById('done').focus()")
    scanner.scan("SO 1/10")
    scanner.scan("", after=0)
    tab.press("Job failed")
    tab.browser.execute_script("document.getElementById('agree').focus()")
    scanner.scan("SO 1/10")
    tab.press("Back", "#question-dialog")
    tab.press("Done with scrap")
    tab.click("#scrapped")
    scanner.scan("4")
    tab.await_text("#quantity-note", "Later steps get 5 pieces")
    tab.press("Back", "#quantity-dialog")
    scanner.scan("C")
    tab.await_text("#trouble", "order SO 1/10 is running here")

    scanner.scan("TAKT-PAUSE")
    tab.await_text("#phase", "Paused")
    scanner.scan("SO 1/10")
    tab.await_text("#phase", "Running")
    scanner.scan("TAKT-DONE")
    assert shop.await_end("SO 1/10") == ["completed"]

    # The next job starts by itself, as a watched machine's may, before the scanner's repeat.
    cell.lathe.await_job("A")
    cell.lathe.press("start")
    tab.await_text("#job", "Order A")
    tab.await_text("#phase", "Running")
    scanner.scan("TAKT-DONE", after=0.5)
    scanner.scan("TAKT-PAUSE")
    tab.await_text("#phase", "Paused")
    assert (cell.doubts(), cell.work_events("C")) == ([], [])
