"""A PLC program that calls deploy/takt_station.st, and connects it to a PackML machine."""

from pathlib import Path

from standard_library import Clock
from structured_text import Library

BLOCK = Path(__file__).resolve().parents[2] / "deploy" / "takt_station.st"
PROGRAM = """
PROGRAM Main
VAR
    Holding : TaktRegisters;
    Station : TaktStation;
    Texts : TaktNames;
END_VAR
Station(Registers := Holding);
Texts := Station.Names;
END_PROGRAM
"""


class Station:
    def __init__(self, machine, **inputs):
        self.machine = machine
        self.clock = Clock()
        self.program = Library(BLOCK.read_text() + PROGRAM).instance("Main", self.clock)
        self.block = self.program["Station"]
        self.block.set_inputs(**inputs)

    @property
    def registers(self):
        return self.program["Holding"]

    def scan_at(self, milliseconds):
        """Runs one scan, and returns whether the machine really started."""
        self.clock.now = milliseconds
        self.block.set_inputs(PackMlState=int(self.machine.state))
        self.program.run()
        self.machine.scan()
        if self.block["ResetMachine"]:
            self.machine.command("reset")
        return self.block["StartJob"] and self.machine.command("start")

    def job(self):
        """Returns the job that the block's outputs describe."""
        names = b"".join(word.to_bytes(2, "big") for word in self.program["Texts"])
        order, operation = (names[i : i + 32].rstrip(b"\0") for i in (0, 32))
        return {
            "id": self.registers[65],
            "order": order.decode(errors="replace"),
            "operation": operation.decode(errors="replace"),
            "attempt": self.block["Attempt"],
            "seconds": self.block["PlannedMs"] / 1000,
        }
