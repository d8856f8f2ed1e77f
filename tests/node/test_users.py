"""Named users and their roles."""

import hashlib
import os
import signal

from support.cells import Cell, is_listening
from support.shops import until
from support.sites import Api

ORDER = {"order": "A", "product": "girder"}
ROLES = ["viewer", "operator", "planner"]


def new_user(shop, name, role, address=None):
    token = shop.ask("user", "add", name, "--role", role)["token"]
    return Api(address or shop.api().address, token)


def test_the_commands_add_list_and_remove_users(shop):
    shop.open()

    def printed(*words, status=0):
        done = shop.takt("user", *words, "--state", shop.state, status=status)
        return done.stdout + done.stderr

    assert "no named users" in printed("list")
    token = printed("add", "Büro Süd", "operator").split()[-1]
    api = Api(shop.api().address, token)
    assert api("/api/v1/me") == {"user": "Büro Süd", "role": "operator"}
    assert shop.ask("user", "add", "nights")["role"] == "viewer"
    again = shop.ask("user", "add", "Büro Süd", "--role", "planner")
    assert (again["repeated"], again["token"]) == (True, None)
    assert api("/api/v1/me")["role"] == "planner"
    assert printed("list").split() == ["User", "Role", "Büro", "Süd", "planner", "nights", "viewer"]

    assert "planner" in printed("add", "carl", "--role", "planer", status=2)
    assert "cannot be a name" in printed("add", "", status=2)
    assert "is removed" in printed("remove", "nights")
    assert shop.ask("user", "remove", "nights")["repeated"]

    os.kill(shop.pid("coordinator"), signal.SIGKILL)
    assert shop.ask("user", "list")["users"] == [{"name": "Büro Süd", "role": "planner"}]
    assert api("/api/v1/me")["user"] == "Büro Süd"
    stored = b"".join(file.read_bytes() for file in shop.node_directory("coordinator").iterdir())
    assert hashlib.sha256(token.encode()).hexdigest().encode() in stored
    assert token.encode() not in stored and token not in shop.log.read_text()


def test_a_role_that_is_too_low_is_refused_and_changes_nothing(shop):
    shop.open("--require-token")
    users = {role: new_user(shop, f"our {role}", role) for role in ROLES}
    shop.add("B", "girder")
    for path, body, needed in [
        ("orders", ORDER, "planner"),
        ("orders/B/cancel", {}, "planner"),
        ("machines/saw-1/fence", {"fences": 0}, "planner"),
        ("doubts/1-0-1", {"verdict": "done"}, "operator"),
    ]:
        for role in ROLES[: ROLES.index(needed)]:
            error = users[role](f"/api/v1/{path}", body, status=403)["error"]
            assert (
                error
                == f"the user 'our {role}' has the role {role}, and this needs the role {needed}"
            )
    orders = users["viewer"]("/api/v1/orders?open=true")["orders"]
    assert [(order["order"], order["status"]) for order in orders] == [("B", "floor")]
    assert shop.agent("machine/saw-1")["fences"] == 0

    users["planner"]("/api/v1/orders", ORDER)
    assert users["viewer"]("/api/v1/history?order=A")["events"][0]["user"] == "our planner"
    assert "'product'" in users["planner"]("/api/v1/orders", {"order": "C"}, status=400)["error"]
    users["viewer"]("/api/v1/status", status=401, headers={})


def test_only_the_shops_own_token_manages_users(shop):
    shop.open()
    owner = shop.api()
    assert owner("/api/v1/me") == {"user": None, "role": "owner"}
    assert owner("/api/v1/me", headers={}) == {"user": None, "role": "viewer"}
    added = owner("/api/v1/users", {"name": "a/b", "role": "planner"})
    planner = Api(owner.address, added["token"])
    for path, body in [("users", None), ("users", {"name": "c"}), ("users/a%2Fb/remove", {})]:
        assert "own token" in planner(f"/api/v1/{path}", body, status=403)["error"]
        owner(f"/api/v1/{path}", body, status=401, headers={})
    owner("/api/v1/users", {"name": "c", "role": "owner"}, status=400)
    assert owner("/api/v1/users")["users"] == [{"name": "a/b", "role": "planner"}]

    assert owner("/api/v1/users/a%2Fb/remove", {})["users"] == []
    assert "removed" in planner("/api/v1/orders", ORDER, status=401)["error"]
    planner("/api/v1/status", status=401)
    assert owner("/api/v1/users", {"name": "a/b"})["token"] not in (None, planner.token)
    planner("/api/v1/status", status=401)


def test_a_station_knows_the_users_without_the_coordinator(shop):
    cell = Cell(shop)
    cell.open({"type": "manual", "listen": f"{cell.address}:8100"})
    station = f"{cell.address}:8100"
    viewer, operator, gone = (
        new_user(shop, r, role, station) for r, role in zip("vog", ROLES, strict=True)
    )

    def is_known(api):
        try:
            return bool(api("/api/v1/me"))
        except AssertionError:
            return False

    until(lambda: is_known(gone))
    shop.ask("user", "remove", "g")
    until(lambda: not is_known(gone))
    cell.plant.kill("coordinator")
    cell.plant.start("controller/lathe")
    until(lambda: is_listening(8100, cell.address))
    gone("/api/v1/station", {"action": "down"}, status=401)
    assert "role operator" in viewer("/api/v1/station", {"action": "down"}, status=403)["error"]
    assert not viewer("/api/v1/station")["down"]
    assert operator("/api/v1/station", {"action": "down"})["down"]


def test_a_page_forgets_the_token_of_a_removed_user_and_asks_for_another(shop, tab):
    shop.open("--require-token")
    days, nights = (new_user(shop, name, "viewer") for name in ("days", "nights"))
    tab.open(days.address)
    tab.give_token(days.token)
    tab.await_text("body", "days")
    shop.ask("user", "remove", "days")
    tab.until(lambda browser: browser.execute_script("return !localStorage['takt-token']"))
    tab.give_token(nights.token)
    tab.await_text("body", "nights")
