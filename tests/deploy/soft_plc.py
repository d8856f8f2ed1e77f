"""Serves deploy/takt_station.st over Modbus TCP, with a PackML machine behind it.

    python3 soft_plc.py FOLDER PORT [--low-word-first]

It is unit 1 on 127.0.0.1, from register 0. The machine begins in Complete. It logs each start to
FOLDER/starts, and runs the job until a file "ORDER.ATTEMPT" there contains "done" or "failed".
In both cases it then goes through Completing to Complete, and gives the outcome to the block.
"""

import argparse
import json
import sys
import threading
import time
from pathlib import Path

from packml import Machine, State
from pymodbus import datastore, server
from station import Station

SCAN = 0.01


class SoftPlc(datastore.ModbusSequentialDataBlock):
    """A scan and a client's request take the same lock, so neither undoes the other's writes."""

    def __init__(self, folder, low_word_first):
        self.station = Station(Machine(State.COMPLETE), LowWordFirst=low_word_first)
        super().__init__(0, self.station.registers)  # pymodbus checks addresses against this
        self.folder = folder
        self.lock = threading.Lock()
        self.began = time.monotonic()
        self.gate = None
        self.outcome = None

    def getValues(self, address, count=1):  # noqa: N802
        with self.lock:
            return self.station.registers[address : address + count]

    def setValues(self, address, values):  # noqa: N802
        with self.lock:
            self.station.registers[address : address + len(values)] = values

    def scan(self):
        self.follow_gate()
        with self.lock:
            started = self.station.scan_at(int((time.monotonic() - self.began) * 1000))
            if started:  # the line is there before a client can see the echo
                job = self.station.job()
                with (self.folder / "starts").open("a") as starts:
                    starts.write(json.dumps(job) + "\n")
                self.gate = self.folder / f"{job['order']}.{job['attempt']}"

    def follow_gate(self):
        machine = self.station.machine
        if self.gate and self.gate.exists():
            outcome = self.gate.read_text().strip()
            if outcome in ("done", "failed") and machine.command("complete"):
                self.gate, self.outcome = None, outcome
        ended = self.outcome if machine.state == State.COMPLETE else None
        self.station.block.set_inputs(JobDone=ended == "done", JobFailed=ended == "failed")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("port", type=int)
    parser.add_argument("--low-word-first", action="store_true")
    arguments = parser.parse_args()

    plc = SoftPlc(arguments.folder, arguments.low_word_first)
    plc.scan()  # the first client already finds the signature
    unit = datastore.ModbusSlaveContext(hr=plc, zero_mode=True)
    options = {
        "context": datastore.ModbusServerContext(slaves={1: unit}, single=False),
        "address": ("127.0.0.1", arguments.port),
        "allow_reuse_address": True,
    }
    serving = threading.Thread(target=server.StartTcpServer, kwargs=options, daemon=True)
    serving.start()
    while serving.is_alive():
        time.sleep(SCAN)
        plc.scan()
    sys.exit("The Modbus server has stopped.")


if __name__ == "__main__":
    main()
