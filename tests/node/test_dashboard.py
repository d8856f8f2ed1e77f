"""The coordinator's JSON API and its page."""

import os
import signal
import socket
from urllib.parse import quote

import jsonschema
import pytest

NASTY = "<img src=x onerror=alert(1)>/ü?"


def test_every_route_answers_as_openapi_describes(shop):
    shop.open()
    api = shop.api()
    described = api("/openapi.json")
    tried = set()

    def call(route, body=None, subject=""):
        method = "get" if body is None else "post"
        tried.add((route, method))
        answer = api(
            "/".join(quote(subject, "") if "{" in s else s for s in route.split("/")), body
        )
        (content,) = described["paths"][route][method]["responses"]["200"]["content"].values()
        jsonschema.validate(answer, content["schema"] | {"components": described["components"]})
        return answer

    assert call("/api/v1/shop")["products"] == ["frame", "beam", "girder"]
    terms = {"order": NASTY, "product": "girder", "due_in": "2h", "quantity": 2}
    added = call("/api/v1/orders", terms)
    assert added["due"] == pytest.approx(added["arrival"] + 7200) and not added["repeated"]
    assert call("/api/v1/orders", terms)["repeated"]
    assert [order["order"] for order in call("/api/v1/orders")["orders"]] == ["first", NASTY]
    assert [order["order"] for order in api("/api/v1/orders?open=true")["orders"]] == [NASTY]
    shop.until(lambda: call("/api/v1/status")["agents"][3]["order"] == NASTY)
    call("/api/v1/machines/{machine}/fence", {"fences": 0}, "saw-1")
    doubt = shop.until(lambda: call("/api/v1/status")["doubts"])[0]["id"]
    call("/api/v1/doubts/{id}", {"verdict": "scrap"}, doubt)
    api(f"/api/v1/doubts/{doubt}", {"verdict": "done"}, status=409)
    assert call("/api/v1/orders/{order}", None, NASTY)["status"] == "scrapped"
    assert call("/api/v1/orders/{order}/cancel", {}, "first")["status"] == "completed"
    call("/metrics")
    assert tried == {(route, m) for route, methods in described["paths"].items() for m in methods}


def test_changes_need_the_token_and_no_other_site_may_call(shop):
    shop.open()
    api = shop.api()
    order, bearer = {"order": "A", "product": "frame"}, {"Authorization": f"Bearer {api.token}"}
    assert api.address.startswith("127.")
    api("/api/v1/status", headers={})
    assert "frame-ancestors 'none'" in api.headers["Content-Security-Policy"]
    assert "Access-Control-Allow-Origin" not in api.headers
    for headers in ({}, {"Authorization": "Bearer "}, {"Authorization": f"Bearer {api.token}x"}):
        api("/api/v1/orders", order, status=401, headers=headers)
    api("/api/v1/orders", order, status=403, headers=bearer | {"Origin": "http://other.example"})
    api("/api/v1/status", status=401, headers={"Host": "127.0.0.1.other.example"})
    for private in ("/token", "/install.sh", "/../token", "/%2e%2e%2ftoken"):
        api(private, status=404)
    assert list(shop.orders()) == ["first"]
    assert api.token not in shop.log.read_text()


def test_bad_requests_get_a_reason(shop):
    shop.open()
    api = shop.api()
    for body, reason in [
        (b"order: A", "not a JSON object"),
        (b"[" * 60_000, "not a JSON object"),
        (b'{"order":' + b"[" * 20_000 + b"]" * 20_000 + b"}", "deep"),
        (b'{"order": "A", "order": "B"}', "order"),
        ({"order": "A"}, "needs 'product'"),
        ({"order": "A", "product": "fram"}, "did you mean 'frame'?"),
        ({"order": "A", "product": "frame", "dew": 1}, "unknown key 'dew'"),
        ({"order": "A", "product": "frame", "quantity": 0}, "quantity"),
    ]:
        assert reason in api("/api/v1/orders", body, status=400)["error"]
    api("/api/v1/orders", bytes(70_000), status=413)
    api("/api/v1/status", status=431, headers={"Padding": "x" * 9000})
    for path in ("/api/v1/orders/%", "/api/v1/orders?from=x", "/api/v1/orders?opn=true"):
        api(path, status=400)
    api("/api/v1/orders/%ff", status=404)
    api("/api/v1/doubts/1-2", {"verdict": "done"}, status=400)
    assert shop.agent("coordinator")["starts"] == 1


def test_idle_callers_are_dropped_and_keep_no_one_out(shop):
    shop.open()
    api = shop.api()
    host, port = api.address.split(":")
    idlers = [socket.create_connection((host, int(port)), timeout=90) for _ in range(200)]
    idlers[-1].sendall(b"GET / HT")
    assert api("/api/v1/status")["completed"] == 1
    for idler in idlers:
        with idler:
            assert idler.recv(1) == b""


def test_a_slight_miss_shows_as_on_time(shop, tab):
    shop.open()
    api = shop.api()
    api("/api/v1/orders", {"order": "close", "product": "girder", "due_in": "999"})
    tab.open(api.address, 1400)
    tab.await_text("#orders", "on time")
    order = api("/api/v1/orders/close")
    assert order["forecast"] > order["due"]


@pytest.mark.parametrize("width", [1400, 768])
def test_a_person_runs_the_shop_from_the_page(shop, tab, width):
    agents = shop.open_unsupervised()
    api = shop.api()
    tab.open(api.address, width)
    tab.await_text("#orders-note", "No order is open")
    tab.press("Add an order")
    tab.type("[name=order]", NASTY)
    tab.type("[name=product]", "girder")
    tab.type("[name=due_in]", "400")
    tab.press("Add", "#order-dialog")
    tab.give_token(api.token)
    tab.await_text("#orders", f"{NASTY} girder floor")
    tab.await_text("#orders", "10 min late")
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
    tab.press("Cancel")
    tab.agree("Cancel order")
    tab.await_text("#orders", "cancelling")

    os.kill(shop.pid("coordinator"), signal.SIGKILL)
    tab.await_text("#trouble", "out of date")
    shop.start_agent("coordinator")
    tab.until(lambda _: not tab.find("#trouble").is_displayed())
