"""A running shop gives the right result at size. bench/running_shop.py measures the same cases."""

import json

BAR = {"route": [{"stage": "cut", "time": {"saw-1": 1000, "saw-2": 2000}}]}


def open_with(shop, products, **settings):
    """Opens a shop with the agents of the usual cell, and returns their processes."""
    frame = {"route": [{"stage": "cut", "time": 0.01}]}
    scenario = {
        "time_unit": "second",
        "stages": {"cut": ["saw-1", "saw-2"], "weld": ["torch"]},
        "products": products | {"frame": frame},
        "orders": [{"id": "first", "product": "frame"}],
    }
    shop.file.write_text(json.dumps(scenario | settings))
    return shop.open_unsupervised()


def add_bars(shop, count):
    file = shop.directory / "orders.csv"
    file.write_text("id,product\n" + "".join(f"o{number},bar\n" for number in range(count)))
    return shop.ask("order", "add", file)


def held_jobs(shop):
    return sum(agent["jobs"] for agent in shop.ask("status")["agents"])


def test_a_long_list_is_entered_once_and_its_promises_see_the_queue(shop):
    open_with(shop, {"bar": BAR})
    add_bars(shop, 500)
    add_bars(shop, 500)
    shop.until(lambda: held_jobs(shop) == 500)
    orders = shop.orders()
    assert len(orders) == 501
    # The two saws together finish a bar in 667 s, so the last one cannot end before 333,000 s.
    assert max(order["promise"]["date"] for order in orders.values()) > 300_000


def test_an_order_of_9999_parts_reaches_the_floor_and_can_be_paused(shop):
    parts = {f"part{number}": BAR for number in range(9999)}
    open_with(shop, {"kit": {"parts": parts, "route": [{"stage": "weld", "time": 1}]}})
    shop.add("huge", "kit")
    shop.until(lambda: held_jobs(shop) == 10_000)
    assert shop.ask("order", "pause", "huge")["status"] == "paused"
    jobs = shop.ask("order", "show", "huge")["jobs"]
    assert len({job["part"] for job in jobs}) == 10_000
    assert sum(job["place"] == "awaiting_parts" for job in jobs) == 1


def test_a_fence_of_9000_jobs_moves_each_once(shop):
    saw = "machine/saw-1"
    agents = open_with(shop, {"bar": BAR}, policy={"routing": "sp"})
    agents["machine/saw-2"].kill()
    shop.until(lambda: shop.agent("machine/saw-2")["state"] == "silent")
    add_bars(shop, 9000)
    shop.until(lambda: shop.agent(saw)["jobs"] == 9000 and len(shop.starts()) == 2)
    agents[saw].kill()
    shop.start_agent("machine/saw-2")
    shop.until(lambda: shop.agent(saw)["state"] == "silent")
    assert len(shop.ask("fence", "saw-1")["doubts"]) == 1
    shop.until(lambda: shop.agent("machine/saw-2")["jobs"] == 8999)
    assert len(shop.rows("stage/cut", "routed_job")) == 8999
    assert shop.ask("status")["open"] == 9000


def test_a_quantity_that_would_take_thousands_of_years_is_refused(shop, takt):
    bar = {"route": [{"stage": "weld", "time": 200}]}
    torch = {"shifts": ["mon-fri 06:00-08:00"]}
    open_with(shop, {"bar": bar}, start="2026-03-02", machines={"torch": torch})
    command = ["order", "add", "huge", "bar", "--quantity", 100_000_000, "--state", shop.state]
    assert "lower its quantity" in takt(*command, status=2).stderr
    assert "huge" not in shop.orders()
