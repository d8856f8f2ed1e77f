"""A person at a manual station, who is watched and steered as a machine of devices.py is."""

import http.client
import json
import socket
import threading

from support.devices import SCAN, Machine
from support.sites import TIMEOUT

PATIENCE = 0.5  # seconds after which the page is loaded again


class Operator:
    """Presses Start once for each job that the page lets them start, and Done when it is over."""

    def __init__(self, port, token, folder):
        self.port, self.token, self.machine = port, token, Machine(folder)
        self.pressed, self.begun = set(), set()
        self.unanswered = 0
        self.lock = threading.Lock()
        self.has_left = threading.Event()
        self.thread = threading.Thread(target=self.work, daemon=True)
        self.thread.start()

    def close(self):
        self.has_left.set()
        self.thread.join()

    def request(self, press=None, timeout=PATIENCE):
        """Returns the status and the body, or two Nones if no answer came."""
        body = json.dumps(press) if press else ""
        lines = [
            f"{'POST' if press else 'GET'} /api/v1/station HTTP/1.1",
            f"Host: 127.0.0.1:{self.port}",
            f"Authorization: Bearer {self.token}",
            f"Content-Length: {len(body)}",
        ]
        try:
            with socket.create_connection(("127.0.0.1", self.port), timeout) as connection:
                # It is one write, so that a proxy holds or repeats the request as a whole.
                connection.sendall("\r\n".join([*lines, "", body]).encode())
                with http.client.HTTPResponse(connection) as response:
                    response.begin()
                    return response.status, json.loads(response.read())
        except (OSError, http.client.HTTPException):
            self.unanswered += 1
            return None, None

    def work(self):
        while not self.has_left.wait(SCAN * 2):
            status, page = self.request()
            if status != 200 or not (job := page["job"]):
                continue
            if page["phase"] == "running":
                self.begin(job)
                if self.machine.scan()["done"] == job["id"]:
                    self.request({"action": "done", "id": job["id"]})
            elif (
                page.get("can_start", page["phase"] == "offered") and job["id"] not in self.pressed
            ):
                self.pressed.add(job["id"])
                threading.Thread(target=self.press_start, args=[job], daemon=True).start()

    def press_start(self, job):
        status, page = self.request({"action": "start", "id": job["id"]}, TIMEOUT)
        if status == 200 and page["job"] == job:
            self.begin(job)
        elif status == 409:
            self.machine.refuse(job)
            self.pressed.discard(job["id"])

    def begin(self, job):
        with self.lock:
            if job["id"] not in self.begun:
                self.begun.add(job["id"])
                self.machine.start(job)
