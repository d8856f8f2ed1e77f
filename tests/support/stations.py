"""A deployed shop of two manual stations, and a barcode scanner for their pages."""

import time

from support.plants import Plant, own_address
from support.shops import until
from support.sites import Api

PATH = "/api/v1/station"
# Under the default rules a stage keeps the waiting jobs. Under `brs` each machine keeps its own.
POLICIES = {"stage_queue": {}, "machine_queue": {"routing": "brs", "dispatch": "edd"}}
SETUP_SECONDS = 30


def scenario(address, policy):
    def turn(seconds, **more):
        return {"stage": "turn", "time": seconds, **more}

    def station(port):
        return {"controller": {"type": "manual", "listen": f"{address}:{port}"}}

    return {
        "time_unit": "second",
        "time_zone": "Asia/Tokyo",
        "stages": {"turn": ["lathe"], "check": ["bench"]},
        "products": {
            "pin": {"route": [turn(2)]},
            "bolt": {"route": [turn(60, family="steel")]},
            "bush": {"route": [turn(60, family="brass")]},
            "shaft": {"route": [turn(60), {"stage": "check", "time": 10}]},
        },
        "setups": [{"from": "steel", "to": "brass", "time": SETUP_SECONDS}],
        "orders": [{"id": "unused", "product": "pin"}],
        "policy": policy,
        "machines": {"lathe": station(8100), "bench": station(8101)},
        "hosts": {
            "cell": {"address": address, "runs": "coordinator", "dashboard": f"{address}:8080"}
        },
    }


class Station:
    """The API of one station, called with the station's own token unless another is given."""

    def __init__(self, plant, machine, token=None):
        self.address = plant.pages[f"controller/{machine}"]["listen"]
        self.token = token or plant.token(f"controller/{machine}")
        self.api = Api(self.address, self.token)

    def view(self):
        return self.api(PATH)

    def await_view(self, condition):
        """Returns the first view that meets the condition. The driver may be starting."""

        def attempt():
            try:
                view = self.view()
            except OSError:
                return None
            return condition(view) and view

        return until(attempt)

    def await_job(self, order):
        """Returns the order's job, once it is shown and may be started."""
        return self.await_view(lambda v: v["can_start"] and v["job"]["order"] == order)["job"]

    def await_next(self, *orders):
        self.await_view(lambda view: tuple(job["order"] for job in view["next"]) == orders)

    def press(self, action, status=200, **more):
        return self.api(PATH, {"action": action, "id": self.view()["job"]["id"], **more}, status)

    def pick(self, order, status=200, **more):
        return self.api(PATH, {"action": "pick", "order": order, **more}, status)

    def run(self, order):
        self.await_job(order)
        self.press("start")
        self.press("done")


class StationShop:
    def __init__(self, shop, policy):
        self.shop, self.plant = shop, Plant(shop)
        self.plant.deploy(scenario(own_address(), policy))
        self.plant.install("cell")
        for machine in ("lathe", "bench"):
            self.plant.await_state(machine, "idle")
        self.lathe, self.bench = Station(self.plant, "lathe"), Station(self.plant, "bench")
        self.api = Api(self.plant.pages["coordinator"]["listen"], self.plant.token("coordinator"))

    def show(self, order, product, *options):
        """Adds an order, and returns its job once the lathe shows it."""
        self.shop.add(order, product, *options)
        return self.lathe.await_job(order)

    def add_user(self, name, role):
        """Returns the lathe's API for a new user, once the station knows the token."""
        token = self.api("/api/v1/users", {"name": name, "role": role})["token"]
        until(lambda: self.name_at_lathe(token) == name)
        return Station(self.plant, "lathe", token)

    def name_at_lathe(self, token):
        """Returns None if the station does not know the token."""
        try:
            return Api(self.lathe.address, token)("/api/v1/me")["user"]
        except (AssertionError, OSError):
            return None

    def doubts(self):
        return [doubt["order"] for doubt in self.api("/api/v1/status")["doubts"]]

    def work_events(self, order):
        events = self.api("/api/v1/history")["events"]
        return [e for e in events if e.get("order") == order and e["type"].startswith("operation_")]

    def await_event(self, order, kind):
        return until(lambda: [e for e in self.work_events(order) if e["type"] == kind])[0]


class Scanner:
    """Types into a page. Its keys carry their own times, so a busy computer cannot slow it."""

    def __init__(self, tab):
        self.browser, self.clock = tab.browser, time.time()

    def scan(self, code, after=5.0, interval=0.01):
        """`after` is the pause since the last key, and `interval` that between keys, in seconds."""
        self.clock += after
        special = {"\t": ("Tab", 9), "\r": ("Enter", 13), " ": (" ", 32)}
        for character in f"{code}\r":
            self.clock += interval
            key, number = special.get(character, (character, 0))
            event = {"key": key, "windowsVirtualKeyCode": number, "timestamp": self.clock}
            for more in ({"type": "keyDown", "text": character}, {"type": "keyUp"}):
                self.browser.execute_cdp_cmd("Input.dispatchKeyEvent", event | more)
