"""Only listed keys are accepted, each for its own peer, and bad frames crash nothing."""

import contextlib
import stat

import pytest
import zmq

STAGE = "stage/cut"


def cancellation(shop, sender="coordinator"):
    """The coordinator's next message to the stage, which would leave a fact on the stage's disk."""
    counts = [
        shop.schemas.Fact.FromString(row).link_count for row in shop.rows(STAGE, "link_count")
    ]
    accepted = next(count.accepted for count in counts if count.peer == "coordinator")
    packet = {"boot": 1, "number": accepted + 1, "contents": {"cancel": {"order": 99}}}
    letter = {"sender": sender, "receiver": STAGE, "packet": packet}
    return shop.schemas.Frame(version=1, letter=letter).SerializeToString()


def offer(socket, frame):
    """A socket takes no frame once its handshake has been refused."""
    with contextlib.suppress(zmq.Again):
        socket.send(frame, zmq.DONTWAIT)


def await_refusals(shop, name, count=1):
    shop.until(lambda: shop.agent(name)["refused"] >= count)


def test_the_forged_message_is_accepted_under_the_right_key(shop, zeromq):
    shop.open()
    socket = shop.connect(zeromq, STAGE, shop.secret("coordinator"))
    socket.send(cancellation(shop))
    shop.until(lambda: shop.rows(STAGE, "cancelled_order"))
    assert stat.S_IMODE((shop.node_directory(STAGE) / "secret.key").stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("whose", "reason"),
    [
        ("unlisted", "key is not listed"),
        ("none", "does not use CURVE"),
        ("desk", "key is not listed"),
        ("machine/saw-1", "the wrong key for its sender, 'coordinator'"),
        ("floor", "the wrong key for its sender, 'coordinator'"),
    ],
)
def test_no_other_key_can_send_as_the_coordinator(shop, zeromq, whose, reason):
    shop.open()
    others = {"unlisted": zmq.curve_keypair()[1], "none": None}
    socket = shop.connect(zeromq, STAGE, others[whose] if whose in others else shop.secret(whose))
    offer(socket, cancellation(shop))
    await_refusals(shop, STAGE)
    assert reason in shop.log.read_text()
    assert not shop.rows(STAGE, "cancelled_order")


def test_a_machine_cannot_send_in_its_own_name_what_only_the_coordinator_may(shop, zeromq):
    shop.open()
    socket = shop.connect(zeromq, STAGE, shop.secret("machine/saw-1"))
    socket.send(cancellation(shop, "machine/saw-1"))
    await_refusals(shop, STAGE)
    assert not shop.rows(STAGE, "cancelled_order")


@pytest.mark.parametrize("whose", ["unlisted", "machine/saw-1"])
def test_only_a_clients_key_places_orders(shop, zeromq, whose):
    shop.open()
    secret = zmq.curve_keypair()[1] if whose == "unlisted" else shop.secret(whose)
    socket = shop.connect(zeromq, "desk", secret)
    request = {"add_order": {"id": "A", "product": "frame"}}
    offer(socket, shop.schemas.Frame(version=1, request=request).SerializeToString())
    await_refusals(shop, "coordinator")
    assert list(shop.orders()) == ["first"]


def test_bad_messages_are_counted_and_crash_nothing(shop, zeromq):
    shop.open()
    valid = cancellation(shop)
    newer = shop.schemas.Frame.FromString(valid)
    newer.version = 2
    socket = shop.connect(zeromq, STAGE, shop.secret("coordinator"))
    bad = [b"", b"\xff" * 9, valid[:-1], newer.SerializeToString(), bytes((16 << 20) + 1)]
    for frame in bad:
        socket.send(frame)
    socket.send_multipart([valid, valid])
    await_refusals(shop, STAGE, len(bad) + 1)
    assert shop.await_end(shop.add("A")["order"]) == ["completed"]
    assert shop.agent(STAGE)["starts"] == 1


def test_a_frame_past_the_transports_limit_only_ends_its_connection(shop, zeromq):
    shop.open()
    socket = shop.connect(zeromq, STAGE, shop.secret("coordinator"))
    ends = socket.get_monitor_socket(zmq.EVENT_DISCONNECTED)
    socket.send(bytes(65 << 20))
    ends.recv_multipart()
    assert shop.await_end(shop.add("A")["order"]) == ["completed"]
    assert shop.agent(STAGE)["starts"] == 1


def test_bad_requests_are_answered_with_the_reason(shop, zeromq):
    shop.open()
    frame = shop.schemas.Frame
    socket = shop.connect(zeromq, "desk", shop.secret("desk"))
    cases = [
        (b"\xff", 0, "not a valid"),
        (frame(version=2).SerializeToString(), 0, "version 2"),
        (bytes((4 << 20) + 1), 0, "over 4194304 bytes"),
        (frame(version=1, request={"token": 7}).SerializeToString(), 7, "unknown kind"),
        (frame(version=1, request={"token": 8, "decide": {}}).SerializeToString(), 8, "verdict"),
    ]
    for request, token, reason in cases:
        socket.send(request)
        reply = frame.FromString(socket.recv()).reply
        assert reply.token == token and reason in reply.refusal
    await_refusals(shop, "coordinator", len(cases))
