"""A machine of devices.py that speaks lines of JSON over TCP, and a `program` that reaches it.

python3 line_device.py FOLDER PORT    the machine
python3 line_device.py                the program, whose setting `port` names the machine
"""

import contextlib
import json
import os
import select
import socket
import socketserver
import struct
import sys
import threading
from pathlib import Path

from devices import SCAN, Machine


def serve(machine, port):
    lock = threading.Lock()

    class Link(socketserver.StreamRequestHandler):
        rbufsize = 0
        disable_nagle_algorithm = True

        def handle(self):
            with contextlib.suppress(OSError):
                while self.exchange():
                    pass

        def exchange(self):
            line = self.rfile.readline() if select.select([self.rfile], [], [], SCAN)[0] else b"\n"
            with lock:
                if line.strip():
                    machine.command(json.loads(line))
                report = machine.scan()
            self.wfile.write(json.dumps(report).encode() + b"\n")
            return line

    socketserver.ThreadingTCPServer.allow_reuse_address = True
    socketserver.ThreadingTCPServer(("127.0.0.1", port), Link).serve_forever()


def relay():
    """However it ends, its connection is reset, so no command stays in its socket."""
    commands = open(0, "rb", buffering=0)  # noqa: SIM115
    link = socket.create_connection(("127.0.0.1", int(json.loads(commands.readline())["port"])))
    link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    link.sendall(b"\n")
    with contextlib.suppress(OSError):
        while True:
            if commands in select.select([commands, link], [], [])[0]:
                link.sendall(commands.readline() or sys.exit())
            else:
                os.write(1, link.recv(4096) or sys.exit())


if __name__ == "__main__":
    serve(Machine(Path(sys.argv[1])), int(sys.argv[2])) if sys.argv[1:] else relay()
