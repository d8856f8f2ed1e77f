"""The dashboard and the stations behind a real nginx."""

import base64
import re

from support.cells import Cell, is_listening
from support.nginx import Certificate, Nginx
from support.paths import ROOT
from support.shops import until
from support.sites import Api

ORDER = {"order": "A", "product": "girder"}
LOGIN = {"Authorization": "Basic " + base64.b64encode(b"days:secret").decode()}
# Runs a function of the page's client, and gives its result or its error.
RUN_CLIENT = """
window.outcome = undefined;
import(location.origin + location.pathname + "client.js")
  .then((client) => client.call(...arguments))
  .then((answer) => (window.outcome = answer), (error) => (window.outcome = error.message));
"""


def proxied(shop, directives="", nginx=None):
    """Returns the API through a proxy that has these directives besides its `proxy_pass`."""
    api = shop.api()
    nginx = nginx or Nginx(shop)
    nginx.serve(f"location / {{ {directives} proxy_pass http://{api.address}; }}")
    return Api(nginx.address, api.token)


def from_page(api, origin):
    return {"Origin": origin, "X-Takt-Token": api.token}


def call_from_page(tab, *arguments):
    tab.browser.execute_script(RUN_CLIENT, *arguments)
    return tab.until(lambda browser: browser.execute_script("return window.outcome"))


def test_any_sign_of_a_proxy_makes_reading_need_the_token(shop):
    shop.open()
    for directives in (
        "",
        "include proxy_params;",
        "proxy_http_version 1.1; proxy_set_header X-Forwarded-For $remote_addr;",
        "proxy_http_version 1.1; proxy_set_header Host $host;",
        "proxy_http_version 1.1; proxy_set_header Host $http_host;",
    ):
        api = proxied(shop, directives)
        for path in ("/api/v1/status", "/api/v1/orders", "/metrics"):
            api(path, status=401, headers={})
        assert api("/api/v1/status")["completed"] == 1
    assert shop.api()("/api/v1/status", headers={})["completed"] == 1


def test_a_browser_can_post_through_a_proxy_with_no_setting(shop, tab):
    shop.open()
    for order, directives in [("bare", ""), ("params", "include proxy_params;")]:
        api = proxied(shop, directives)
        tab.open(api.address)
        tab.give_token(api.token)
        assert call_from_page(tab, "orders", ORDER | {"order": order})["order"] == order
        foreign = from_page(api, "http://other.example")
        api("/api/v1/orders", ORDER, 403, foreign | {"Sec-Fetch-Site": "cross-site"})
        api("/api/v1/orders", ORDER, 401, {"Origin": f"http://{api.address}"})
    api("/api/v1/orders", ORDER, 403, foreign)
    # Over plain HTTP, a browser sends `Sec-Fetch-Site` only to loopback.
    api("/api/v1/orders", ORDER, 200, from_page(api, f"http://{api.address}"))
    assert list(shop.orders()) == ["first", "bare", "params", "A"]


def test_a_public_origin_protects_a_proxy_that_shows_no_sign(shop):
    nginx = Nginx(shop)
    shop.open("--public-origin", f"HTTP://{nginx.address}/")
    api = proxied(shop, "proxy_http_version 1.1;", nginx)
    api("/api/v1/status", status=401, headers={})
    refused = api("/api/v1/orders", ORDER, 403, from_page(api, "http://127.0.0.1:81"))
    assert "public_origin" in refused["error"]
    assert not api("/api/v1/orders", ORDER, 200, from_page(api, f"http://{api.address}"))[
        "repeated"
    ]


def test_a_proxy_may_have_a_login_of_its_own(shop, tab):
    shop.open()
    logins = shop.directory / "logins"
    logins.write_text("days:{PLAIN}secret\n")
    api = proxied(shop, f"auth_basic plant; auth_basic_user_file {logins};")
    assert "nginx" in api("/api/v1/status", status=401)
    assert "X-Takt-Token" in api("/api/v1/status", status=401, headers=LOGIN)["error"]
    api("/api/v1/status", headers=LOGIN | {"X-Takt-Token": api.token})

    tab.open(f"days:secret@{api.address}")
    tab.give_token(api.token)
    assert call_from_page(tab, "orders", ORDER)["order"] == "A"


def test_names_with_slashes_work_under_a_sub_path(shop):
    shop.open()
    direct = shop.api()
    nginx = Nginx(shop).serve(f"location /takt/ {{ proxy_pass http://{direct.address}/; }}")
    api = Api(f"{nginx.address}/takt", direct.token)
    for order, escaped in [("SO-1/10", "SO-1%2F10"), ("a/ü ?/%2F#", "a%2F%C3%BC%20%3F%2F%252F%23")]:
        api("/api/v1/orders", ORDER | {"order": order})
        assert api(f"/api/v1/orders/{escaped}")["order"] == order
        assert api(f"/api/v1/orders/{escaped}/cancel", {})["status"].startswith("cancel")


def test_the_documented_proxy_serves_two_pages_with_their_own_tokens(shop, tab):
    cell, nginx = Cell(shop), Nginx(shop)
    scenario = cell.scenario({"type": "manual", "listen": f"{cell.address}:8100"})
    scenario["hosts"]["cell"]["public_origin"] = f"https://{nginx.address}"
    cell.plant.deploy(scenario)
    cell.plant.install("cell")
    until(lambda: is_listening(8080, cell.address) and is_listening(8100, cell.address))
    Api(f"{cell.address}:8100", "")("/api/v1/station", status=401)

    certificate = Certificate(nginx.folder / "takt")
    server = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/access.md").read_text(), re.S)[1]
    server = server.replace("127.0.0.1", cell.address).replace("/etc/nginx", str(nginx.folder))
    nginx.start(server.replace("listen 443", f"listen {nginx.address}"))
    api = Api(f"{nginx.address}/shop", cell.plant.token("coordinator"), certificate.client)
    assert api("/api/v1/shop")["products"] == ["shaft"]

    tab.browser.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": True})
    for folder, process in [("shop", "coordinator"), ("lathe", "controller/lathe")]:
        tab.browser.get(f"https://{nginx.address}/{folder}/")
        tab.give_token(cell.plant.token(process))
        assert call_from_page(tab, "me")["role"] == "owner"
    tab.browser.get(f"https://{nginx.address}/shop/")
    call_from_page(tab, "orders", {"order": "SO-1/10", "product": "shaft"})
    assert call_from_page(tab, "orders/SO-1%2F10")["order"] == "SO-1/10"
    tab.browser.get(f"https://{nginx.address}/lathe/")
    tab.await_text("main", "SO-1/10")
    tab.browser.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": False})
