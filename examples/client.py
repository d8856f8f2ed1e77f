"""Places an order with a running shop, and waits until it closes. See docs/protocol.md.

protoc -Iproto --python_out=. proto/takt/v1/*.proto
PYTHONPATH=. python3 examples/client.py STATE_DIR ORDER_ID PRODUCT
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import zmq
from takt.v1.desk_pb2 import OrderStatus
from takt.v1.frame_pb2 import Frame

TRIES = 30  # one second each


class Desk:
    """A connection to the coordinator, with the client key from the state directory."""

    def __init__(self, state: Path) -> None:
        shop = json.loads((state / "shop.json").read_text())
        secret = (state / "desk" / "secret.key").read_bytes().strip()
        self.socket = zmq.Context.instance().socket(zmq.DEALER)
        self.socket.set(zmq.CURVE_SERVERKEY, shop["parties"]["coordinator"]["key"].encode())
        self.socket.set(zmq.CURVE_SECRETKEY, secret)
        self.socket.set(zmq.CURVE_PUBLICKEY, zmq.curve_public(secret))
        self.socket.set(zmq.LINGER, 0)
        self.socket.connect(shop["desk"]["endpoint"])
        self.token = 0

    def ask(self, **body: object) -> Any:
        """Returns the Reply. Every request is safe to repeat, so it is sent until answered."""
        self.token += 1
        request = Frame(version=1, request=body | {"token": self.token})
        for _ in range(TRIES):
            self.socket.send(request.SerializeToString())
            while self.socket.poll(1000):
                reply = Frame.FromString(self.socket.recv()).reply
                if reply.token not in (self.token, 0) or reply.try_later:
                    continue
                if reply.refusal:
                    raise ValueError(reply.refusal)
                return reply
        raise TimeoutError("the coordinator does not take the request")


def main(state: str, order_id: str, product: str) -> None:
    desk = Desk(Path(state))
    order = desk.ask(add_order={"id": order_id, "product": product}).orders[0]
    print(f"{order.id}: stored, and forecast to take {(order.forecast - order.arrival) / 1e6:g} s")
    while not order.HasField("end"):
        time.sleep(0.2)
        order = desk.ask(list_orders={"id": order_id}).orders[0]
    status = OrderStatus.Name(order.status).removeprefix("ORDER_STATUS_").lower()
    print(f"{order.id}: {status} after {(order.end - order.arrival) / 1e6:g} s of shop time")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
