"""A TCP proxy on loopback that makes commands and replies slow, lost, repeated or late.

A fault is a function. It turns the bytes of one read into a list of (delay, bytes) to deliver.
Bytes keep their order, so whatever follows held bytes on the same connection waits for them.
"""

import math
import select
import socket
import threading
import time
from collections import deque

from support.shops import until

TICK = 0.02
TCP_CLOSE = 7  # the state of a socket that has got a reset, in the first byte of TCP_INFO
CLOSE_AFTER = 0.2  # A server may skip a request that arrives together with the end of the stream.


def passed(data):
    return [(0, data)]


def lost(_data):
    return []


def repeated(data):
    return [(0, data), (0, data)]


def held(data):
    """Keeps the bytes until `Proxy.heal`."""
    return [(math.inf, data)]


def slow(seconds):
    return lambda data: [(seconds, data)]


class End:
    """One socket of a connection, with what waits to be written to it as (time, bytes)."""

    def __init__(self, is_device, connected=None):
        self.is_device, self.socket = is_device, connected
        self.waiting = deque()
        self.has_ended = False
        self.is_stranded = False
        self.written_at = 0
        self.other = None

    def was_reset(self):
        """A reset may follow an ordinary close, where `recv` no longer shows it."""
        return (
            self.socket
            and self.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 1)[0] == TCP_CLOSE
        )


class Proxy:
    """Set `on_command`, `on_request` and `on_reply` to faults at any time.

    A reply is whatever comes from the device's side, and a request is whatever else goes there.
    Like a network, it still delivers what was sent before an ordinary close, but not what was sent
    before a reset. With `ignores_resets` it is a gateway, which delivers both.
    """

    def __init__(self, port, is_command=lambda _data: False, device_is_client=False):
        self.target, self.is_command, self.device_is_client = port, is_command, device_is_client
        self.on_command = self.on_request = self.on_reply = passed
        self.ignores_resets = False
        self.refuses = False
        self.commands, self.requests, self.replies = [], [], []
        self.ends = []
        self.lock = threading.RLock()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.is_open = True
        self.thread = threading.Thread(target=self.serve, daemon=True)
        self.thread.start()

    def heal(self):
        """Ends every fault, and returns once all that was held has been delivered."""
        with self.lock:
            self.on_command = self.on_request = self.on_reply = passed
            self.refuses = False
            for end in self.ends:
                end.waiting = deque((0, data) for _, data in end.waiting)
                self.deliver(end)

    def await_replies(self, count):
        """Waits until the device's side has sent so many more."""
        wanted = len(self.replies) + count
        until(lambda: len(self.replies) >= wanted)

    def replay(self, data, to_device):
        """Writes old bytes into each open connection."""
        with self.lock:
            for end in self.ends:
                if end.is_device == to_device and end.socket:
                    end.waiting.append((0, data))

    def strand(self):
        """The open connections carry nothing more, not even the news that one side has closed."""
        with self.lock:
            for end in self.ends:
                end.is_stranded = True

    def disconnect(self, only_stranded=False):
        """Closes the open connections, and forgets what they hold."""
        with self.lock:
            for end in self.ends:
                if end.is_stranded or not only_stranded:
                    end.has_ended = True

    def close(self):
        self.is_open = False
        self.thread.join()
        for each in [self.listener, *(end.socket for end in self.ends if end.socket)]:
            each.close()

    def serve(self):
        while self.is_open:
            live = {end.socket: end for end in self.ends if end.socket and not end.has_ended}
            readable = select.select([self.listener, *live], [], [], TICK)[0]
            with self.lock:
                for each in readable:
                    self.read(live[each]) if each in live else self.accept()
                for end in self.ends:
                    self.deliver(end)
                for end in [end for end in self.ends if end.has_ended and end.other.has_ended]:
                    self.ends.remove(end)
                    if end.socket:
                        end.socket.close()

    def accept(self):
        connected = self.listener.accept()[0]
        if self.refuses:
            connected.close()
            return
        connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client, server = End(self.device_is_client, connected), End(not self.device_is_client)
        client.other, server.other = server, client
        self.ends += [client, server]

    def read(self, end):
        try:
            data = end.socket.recv(65536)
        except OSError:
            data = b""
        if not data:
            end.has_ended = True
        elif not end.is_stranded:
            log, fault = self.requests, self.on_request
            if end.is_device:
                log, fault = self.replies, self.on_reply
            elif self.is_command(data):
                log, fault = self.commands, self.on_command
            end.other.waiting += [(time.monotonic() + wait, each) for wait, each in fault(data)]
            log.append(data)

    def deliver(self, end):
        """It connects to the server only now, since a server may close an idle connection."""
        if end.waiting and not self.ignores_resets and end.other.was_reset():
            end.waiting.clear()
        while end.waiting and end.waiting[0][0] <= time.monotonic() and not end.has_ended:
            try:
                if not end.socket:
                    end.socket = socket.create_connection(("127.0.0.1", self.target))
                    end.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                end.socket.sendall(end.waiting.popleft()[1])
            except OSError:
                end.has_ended = True
            end.written_at = time.monotonic()
        is_drained = not end.waiting and time.monotonic() > end.written_at + CLOSE_AFTER
        if end.other.has_ended and is_drained and not end.is_stranded:
            end.has_ended = True
