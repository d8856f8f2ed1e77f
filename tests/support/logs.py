"""Imports production logs, and gives the scenario in a form that tests can compare."""

import yaml


class ImportedLog:
    """The result of `takt import` for `content`, which is text or bytes."""

    def __init__(self, takt, folder, content, *options, status=0):
        self.path = folder / "log"
        self.path.write_bytes(content.encode() if isinstance(content, str) else content)
        done = takt("import", self.path, *options, status=status)
        self.text, self.notes = done.stdout, done.stderr
        self.shop = yaml.load(done.stdout, yaml.BaseLoader) or {}
        self.orders = {order["id"]: order for order in self.shop.get("orders", [])}

    def route(self, order):
        """The stages of an order, with their minutes per piece."""
        steps = self.shop["products"][self.orders[order]["product"]]["route"]
        return [(step["stage"], float(step["time"])) for step in steps]

    def minutes(self):
        """The minutes per piece of all operations, order by order."""
        return [time for order in self.orders for _, time in self.route(order)]

    def quantities(self):
        return [float(order.get("quantity", 1)) for order in self.orders.values()]
