"""A model of an MTConnect agent, written from part 1 of the standard, for one lathe.

Like the reference agent, it keeps a ring buffer, groups a response by data item and not by
sequence, describes itself as a device, and gets a new instanceId when it restarts.
"""

import threading
from collections import deque
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit
from xml.sax.saxutils import escape

# The name that a test uses: the element, the data item's id, and the category.
ITEMS = {
    "position": ("Position", "x7", "Samples"),
    "execution": ("Execution", "p1_9", "Events"),
    "mode": ("ControllerMode", "p1_2", "Events"),
    "count": ("PartCount", "p1_4", "Events"),
    "stop": ("EmergencyStop", "c_1", "Events"),
    "system": (None, "c_8", "Condition"),
}
AT_REST = {"execution": "READY", "mode": "AUTOMATIC", "count": 40, "stop": "ARMED"}


class Agent:
    """A condition's value is its level, its code and its text."""

    def __init__(self, port, version="2.7", buffer_size=64):
        self.port, self.version, self.buffer_size = port, version, buffer_size
        self.devices = ["Lathe"]
        self.lock = threading.RLock()
        self.instance = 1000
        self.requests = []
        self.server = None
        self.restart(**AT_REST)

    def restart(self, **values):
        """Forgets its buffer. What is not in `values` is UNAVAILABLE."""
        with self.lock:
            self.instance += 1
            self.buffer, self.latest, self.next = deque(maxlen=self.buffer_size), {}, 1
            self.lose_adapter()
            self.put(**values)

    def lose_adapter(self):
        unknown = dict.fromkeys(ITEMS, "UNAVAILABLE")
        self.put(**unknown | {"system": ("Unavailable", "", "")})

    def put(self, **values):
        with self.lock:
            for name, value in values.items():
                self.latest[name] = (self.next, name, value)
                self.buffer.append(self.latest[name])
                self.next += 1

    def run_cycle(self, end="PROGRAM_COMPLETED"):
        """The end lasts no time at all, so `current` never shows it."""
        with self.lock:
            self.put(execution="ACTIVE", position=1.5)
            self.put(execution=end)
            self.put(execution="READY")

    def listen(self):
        agent = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                with agent.lock:
                    status, body = agent.answer(self.path)
                self.send_response(status)
                self.send_header("Content-Type", "text/xml")
                self.send_header("Content-Length", str(len(body.encode())))
                self.end_headers()
                self.wfile.write(body.encode())

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", self.port), Handler)
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()

    def close(self):
        if self.server:
            self.server.shutdown()
            self.server.server_close()
            self.server = None

    def answer(self, target):
        url = urlsplit(target)
        *devices, request = url.path.strip("/").split("/")
        self.requests.append(request)
        if not set(devices) <= set(self.devices):
            return 404, self.error("NO_DEVICE", f"Could not find the device '{devices[0]}'")
        devices = devices or self.devices
        if request == "current":
            return 200, self.streams(devices, self.latest.values(), self.next)
        query = {key: int(values[0]) for key, values in parse_qs(url.query).items()}
        first, count = query["from"], query.get("count", 100)
        if not self.buffer[0][0] <= first <= self.next or count > self.buffer_size:
            return 400, self.error("OUT_OF_RANGE", "'from' or 'count' is out of range")
        chosen = [each for each in self.buffer if each[0] >= first][:count]
        return 200, self.streams(devices, chosen, first + len(chosen))

    def document(self, kind, header, body):
        return (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<MTConnect{kind} '
            f'xmlns="urn:mtconnect.org:MTConnect{kind}:{self.version}">'
            f'<Header instanceId="{self.instance}" bufferSize="{self.buffer_size}" {header}/>'
            f"{body}</MTConnect{kind}>"
        )

    def error(self, code, text):
        return self.document(
            "Error", "", f'<Errors><Error errorCode="{code}">{text}</Error></Errors>'
        )

    def streams(self, devices, observations, next_sequence):
        body = "".join(
            f"<{category}>"
            + "".join(
                element(*each)
                for name in ITEMS
                for each in observations
                if each[1] == name and ITEMS[name][2] == category
            )
            + f"</{category}>"
            for category in ("Samples", "Events", "Condition")
        )
        streams = "".join(
            f'<DeviceStream name="{device}" uuid="{device}">'
            f'<ComponentStream component="Path" componentId="p1">{body}</ComponentStream>'
            "</DeviceStream>"
            for device in devices
        )
        return self.document(
            "Streams",
            f'firstSequence="{self.buffer[0][0]}" lastSequence="{self.next - 1}" '
            f'nextSequence="{next_sequence}"',
            f'<Streams><DeviceStream name="Agent" uuid="agent"/>{streams}</Streams>',
        )


def timestamp(sequence):
    return f"2026-03-02T08:00:00.{sequence:06}Z"


def element(sequence, name, value):
    tag, item, category = ITEMS[name]
    attributes = f'dataItemId="{item}" sequence="{sequence}" timestamp="{timestamp(sequence)}"'
    if category == "Condition":
        tag, code, value = value
        attributes += ' type="SYSTEM"' + (f' nativeCode="{code}"' if code else "")
    return f"<{tag} {attributes}>{escape(str(value))}</{tag}>"
