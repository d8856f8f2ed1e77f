"""The coordinator's JSON API and its metrics."""

import base64
import os
import signal
import socket
from urllib.parse import quote

import jsonschema
import pytest
import yaml

from support.shops import full_disk_for

NASTY = "<img src=x onerror=alert(1)>/ü?"


def call_the_planners_routes(call):
    assert call("/api/v1/shop")["operations"]["frame"] == ["cut", "weld"]
    assert call("/api/v1/quotes", {"product": "frame", "done": ["cut"]})["makes_late"] == []
    rows = [{"order": "L", "product": "girder", "due": 5000}]
    assert call("/api/v1/order-lists", {"orders": rows})["added"] == 1
    amended = call("/api/v1/orders/{order}/amend", {"due": None, "late_cost": 2}, "L")
    assert (amended["due"], amended["late_cost"]) == (None, 2)
    assert call("/api/v1/orders/{order}/pause", {}, "L")["status"] == "paused"
    assert call("/api/v1/orders/{order}/resume", {}, "L")["status"] == "floor"
    assert call("/api/v1/orders/{order}", None, "L")["jobs"][0]["operation"] == "cut"

    def torch_after(action, body):
        return call("/api/v1/machines/{machine}/" + action, body, "torch")["agents"][-1]

    assert torch_after("drain", {})["drained"] and not torch_after("resume", {})["drained"]
    window = {"from": 7200, "to": 9000}
    assert torch_after("maintenance", window)["maintenance"] == [window]
    assert call("/api/v1/history")["events"][-1]["type"] == "maintenance_planned"
    assert call("/api/v1/timeline")["operations"][0]["order"] == "first"
    assert [order["id"] for order in yaml.safe_load(call("/api/v1/snapshot"))["orders"]] == ["L"]
    assert call("/api/v1/report")["completed"] == 1
    assert call("/api/v1/users", {"name": "sales"})["token"]
    assert call("/api/v1/users")["users"] == [{"name": "sales", "role": "viewer"}]
    assert call("/api/v1/users/{name}/remove", {}, "sales")["users"] == []
    assert call("/api/v1/me") == {"user": None, "role": "owner"}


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
        contents = described["paths"][route][method]["responses"]["200"]["content"]
        content = contents[api.headers["Content-Type"].split(";")[0]]
        jsonschema.validate(answer, content["schema"] | {"components": described["components"]})
        return answer

    assert call("/api/v1/shop")["products"] == ["frame", "beam", "girder"]
    terms = {"order": NASTY, "product": "girder", "due_in": "2h", "quantity": 2.5}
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
    assert call("/api/v1/doubts", {"ids": [doubt], "verdict": "finished"})["repeated"]
    assert call("/api/v1/recovery", {"agent": "stage/cut"})["repeated"]
    assert call("/api/v1/orders/{order}", None, NASTY)["status"] == "scrapped"
    assert call("/api/v1/orders/{order}/cancel", {}, "first")["status"] == "completed"
    call("/metrics")
    assert call("/health") == {"standby": False}
    call_the_planners_routes(call)
    assert tried == {(route, m) for route, methods in described["paths"].items() for m in methods}


def test_each_route_needs_the_role_that_openapi_names(shop):
    shop.open()
    api, roles = shop.api(), ["viewer", "operator", "planner", "owner"]
    tokens = {
        role: api("/api/v1/users", {"name": role, "role": role})["token"] for role in roles[:3]
    }
    for route, methods in api("/openapi.json")["paths"].items():
        for method, described in methods.items():
            for role, token in tokens.items():
                request = (
                    route.replace("{", "").replace("}", ""),
                    {} if method == "post" else None,
                )
                api(*request, status=None, headers={"Authorization": f"Bearer {token}"})
                is_too_low = roles.index(role) < roles.index(described["x-role"])
                assert (api.status == 403) == is_too_low, (route, method, role)
                assert str(api.status) in described["responses"]
    order = {"order": "A", "product": "girder"}
    api("/api/v1/orders", order, headers={"Authorization": f"Bearer {tokens['planner']}"})
    assert api("/api/v1/history?order=A")["events"][0]["user"] == "planner"


def test_a_refusal_has_the_status_of_its_kind(shop):
    shop.open()
    api = shop.api()
    for path, body, status, reason in [
        ("orders/first/amend", {"quantity": 2}, 409, "completed"),
        ("orders/first/pause", {}, 409, "completed"),
        ("orders/first/amend", {}, 400, "nothing to change"),
        ("orders/first/amend", {"due": 1, "due_in": 1}, 400, "not both"),
        ("orders/A/resume", {}, 404, "no order 'A'"),
        ("orders/A/cancel", {}, 404, "no order 'A'"),
        ("orders?id=A", None, 404, "no order 'A'"),
        ("quotes", {"product": "fram"}, 400, "did you mean 'frame'?"),
        ("machines/saw1/drain", {}, 404, "did you mean 'saw-1'?"),
        ("machines/saw1/fence", {"fences": 0}, 404, "did you mean 'saw-1'?"),
        ("machines/torch/maintenance", {"from": 5}, 400, "needs 'to'"),
        ("history?limit=0", None, 400, "from 1 to 1000"),
        ("timeline?from=9&to=-9", None, 400, "after the start"),
        ("report?file=token", None, 400, "summary.json"),
        ("order-lists", {"orders": [{"order": "A"}]}, 400, "orders[0]: an order needs 'product'"),
        ("order-lists", {"file": "id,product"}, 400, "base64"),
    ]:
        assert reason in api(f"/api/v1/{path}", body, status=status)["error"]
    assert list(shop.orders()) == ["first"]


def test_an_order_list_is_posted_as_rows_or_as_a_file(shop):
    shop.open()
    api = shop.api()
    rows = [{"order": order, "product": "girder"} for order in "ABC"]
    rows[1]["product"] = "girdr"
    assert api("/api/v1/order-lists", {"orders": rows}, status=400)["row"] == 1
    sheet = "Order;Item;Qty;Start\nA;girder;2;5\nGröße;girder;3;5\n".encode("cp1252")
    body = {"file": base64.b64encode(sheet).decode(), "name": "week.csv", "update": True}
    answer = api("/api/v1/order-lists", body)
    assert [(o["order"], o["quantity"]) for o in answer["orders"]] == [("A", 2), ("Größe", 3)]
    assert (answer["added"], answer["amended"]) == (1, 1)
    assert "week.csv: its arrivals are not used, as these orders arrive now" in answer["notes"]
    sheet = b"Order,Item,Status\nC,girder,Parked\nD,girder,Open\n"
    body = {"file": base64.b64encode(sheet).decode()}
    answer = api("/api/v1/order-lists", body | {"spreadsheet": {"statuses": {"Parked": "closed"}}})
    assert [order["order"] for order in answer["orders"]] == ["D"]


def test_the_history_is_followed_page_by_page(shop):
    shop.open()
    api, events, since = shop.api(), [], 0
    while since is not None:
        page = api(f"/api/v1/history?since={since}&limit=2")
        assert len(page["events"]) <= 2 and page["notes"] == []
        events, since = events + page["events"], page.get("more")
    assert events == shop.history() and events[-1]["number"] == page["last"] > 2
    cut = next(event for event in events if event["type"] == "operation_finished")
    assert (cut["operation"], cut["setup"], cut["planned"]) == ("cut", 0, 0.1)
    assert (cut["quantity"], cut["scrapped"]) == (1, 0) and cut["started"] < cut["time"]


def test_a_report_comes_as_the_file_that_is_asked_for(shop):
    shop.open()
    api = shop.api()
    shop.until(lambda: api("/api/v1/report")["operations"] == 2)
    assert len(api("/api/v1/report?file=schedule.csv").splitlines()) == 3
    assert api.headers["Content-Type"].startswith("text/csv")
    assert "<html" in api("/api/v1/report?file=report.html")
    assert api.headers["Content-Disposition"] == "attachment; filename=report.html"
    after = api("/api/v1/orders/first")["end"] + 0.001
    assert api(f"/api/v1/report?from={after}")["operations"] == 0


def samples_of(api):
    lines = api("/metrics").splitlines()
    return dict(line.rsplit(" ", 1) for line in lines if not line.startswith("#"))


def test_a_restart_of_the_coordinator_shows_no_unknown_value_as_zero(shop):
    agents = shop.open_unsupervised()
    api = shop.api()
    shop.until(lambda: all(agent["has_reported"] for agent in shop.ask("status")["agents"]))
    before = samples_of(api)
    os.kill(agents["machine/torch"].pid, signal.SIGSTOP)
    agents["coordinator"].kill()
    agents["coordinator"].wait()
    shop.start_agent("coordinator")
    assert not shop.agent("machine/torch")["has_reported"]
    left_out = {name.split("{")[0] for name in before.keys() - samples_of(api) if "torch" in name}
    assert {"takt_agent_starts_total", "takt_agent_refusals_total"} <= left_out
    assert "takt_machine_driver_up" in left_out and "takt_agent_up" not in left_out

    def is_complete():
        samples = samples_of(api)
        assert all(value == "0" for name, value in samples.items() if "no_controller" in name)
        assert all(value != "0" for name, value in samples.items() if "starts_total" in name)
        return samples.keys() == before.keys()

    os.kill(agents["machine/torch"].pid, signal.SIGCONT)
    shop.until(is_complete)


def test_a_shop_with_a_full_disk_can_be_read_and_says_why_it_takes_no_change(shop, takt):
    shop.open()
    api, order = shop.api(), {"order": "B", "product": "frame"}
    shop.add("A", "girder", "--due", 1)
    assert samples_of(api)["takt_read_only"] == "0" and shop.ask("status")["read_only"] is None
    with full_disk_for(shop.pid("coordinator")):
        assert "disk is full" in api("/api/v1/orders", order, status=503)["error"]
        for words in (["status"], ["order", "list"], ["order", "show", "A"], ["history"]):
            done = shop.tell(*words)
            assert done.stdout and done.stderr.count("disk is full") == 1
        assert list(shop.orders()) == ["first", "A"]
        assert "disk is full" in api("/api/v1/status")["read_only"]
        samples = samples_of(api)
        assert (samples["takt_read_only"], samples["takt_at_risk_orders"]) == ("1", "1")
    assert not shop.add("B")["repeated"]
    assert samples_of(api)["takt_read_only"] == "0"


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
