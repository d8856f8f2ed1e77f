"""The HTTP server follows RFC 9110, and reads any JSON object."""

import contextlib
import json
import socket

import pytest

from support.shops import TIMEOUT, Shop

ORDERS = "/api/v1/orders"


@pytest.fixture(scope="module")
def api(takt, schemas, tmp_path_factory):
    with contextlib.closing(Shop(takt, schemas, tmp_path_factory.mktemp("shop"))) as shop:
        shop.open()
        yield shop.api()


@contextlib.contextmanager
def sent(api, line, *headers, token=True, version="1.1"):
    """Sends the header of a request, and gives the connection as a file."""
    host, port = api.address.split(":")
    lines = [f"{line} HTTP/{version}", f"Host: {api.address}", *headers]
    lines += [f"Authorization: Bearer {api.token}"] if token else []
    with socket.create_connection((host, port), TIMEOUT) as peer, peer.makefile("rwb") as file:
        write(file, ("\r\n".join(lines) + "\r\n\r\n").encode())
        yield file


def write(file, data):
    file.write(data)
    file.flush()


def response(file):
    """Returns the status, the headers and all the bytes that follow them."""
    head, _, body = file.read().partition(b"\r\n\r\n")
    status, *headers = head.decode().split("\r\n")
    return int(status.split()[1]), dict(header.split(": ", 1) for header in headers), body


def exchange(api, *arguments, **options):
    with sent(api, *arguments, **options) as file:
        return response(file)


def order_text(name):
    return json.dumps({"order": name, "product": "frame"}).encode()


def test_a_client_that_expects_100_gets_it_before_it_sends_the_body(api):
    body = order_text("expected")
    with sent(
        api, f"POST {ORDERS}", "Expect: 100-Continue", f"Content-Length: {len(body)}"
    ) as file:
        assert file.readline() + file.readline() == b"HTTP/1.1 100 Continue\r\n\r\n"
        write(file, body)
        assert json.loads(response(file)[2])["order"] == "expected"
    assert (
        exchange(api, f"POST {ORDERS}", "Expect: 100-continue", "Content-Length: 70000")[0] == 413
    )
    assert exchange(api, f"POST {ORDERS}", "Expect: miracles", "Content-Length: 2")[0] == 417
    assert exchange(api, f"GET {ORDERS}", "Expect: miracles", version="1.0")[0] == 200


@pytest.mark.parametrize("path", ["/", "/openapi.json", "/api/v1/shop", "/nothing"])
def test_head_gives_the_header_of_get_and_no_body(api, path):
    status, headers, body = exchange(api, f"GET {path}", token=False)
    head = exchange(api, f"HEAD {path}", token=False)
    assert head == (status, headers | {"Date": head[1]["Date"]}, b"")
    assert int(headers["Content-Length"]) == len(body) > 0


def test_the_scheme_of_a_token_has_no_case(api):
    for value in (f"bearer {api.token}", f"BEARER   {api.token}"):
        api(ORDERS, order_text("lower"), headers={"Authorization": value})
    for value in (f"bearer{api.token}", api.token, f"Bearer {api.token.upper()}", "Bearer"):
        api(ORDERS, order_text("refused"), status=401, headers={"Authorization": value})
        assert api.headers["WWW-Authenticate"].startswith("Bearer ")


@pytest.mark.parametrize(
    ("line", "allowed"),
    [
        (f"DELETE {ORDERS}", "GET, HEAD, POST"),
        ("POST /api/v1/status", "GET, HEAD"),
        (f"GET {ORDERS}/first/cancel", "POST"),
        (f"PUT {ORDERS}/first", "GET, HEAD"),
        ("POST /", "GET, HEAD"),
    ],
)
def test_a_wrong_method_is_told_the_right_ones(api, line, allowed):
    status, headers, _ = exchange(api, line)
    assert (status, sorted(headers["Allow"].split(", "))) == (405, allowed.split(", "))


def test_a_body_may_come_in_chunks_within_the_limits(api):
    body = order_text("chunked")
    for chunks, status in [
        (b"".join(b"1\r\n%c\r\n" % byte for byte in body) + b"0\r\n\r\n", 200),
        (b"8000\r\n%b\r\n" % bytes(0x8000) * 3, 413),
        (b"1;" + b"x" * 20_000, 431),
    ]:
        with sent(api, f"POST {ORDERS}", "Transfer-Encoding: chunked") as file:
            write(file, chunks)
            assert response(file)[0] == status


def test_an_empty_pair_of_a_query_is_ignored(api):
    assert "first" in [order["order"] for order in api(f"{ORDERS}?&")["orders"]]
    assert "first" not in [order["order"] for order in api(f"{ORDERS}?open=true&")["orders"]]


def test_any_layout_of_json_is_read_and_decimals_stay_exact(api):
    body = b'\t{"order"\n:\t"null \\ud83d\\ude00\\/",\r\n"product"\r\n'
    body += b': "frame", "due"\n:1234.000001}\n'
    added = api(ORDERS, body)
    assert (added["order"], added["due"]) == ("null \U0001f600/", 1234.000001)
    for body in (b'"text"', b"null", b"{} {}", b'{"order": "\xff"}', b'{"order": 01}'):
        assert "not a JSON object" in api(ORDERS, body, status=400)["error"]
