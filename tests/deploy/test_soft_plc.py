"""The soft PLC, as a Modbus client sees it."""

import contextlib
import json
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from job_registers import job_registers
from pymodbus.client import ModbusTcpClient

PROGRAM = Path(__file__).with_name("soft_plc.py")


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextlib.contextmanager
def client_of_soft_plc(folder, *options):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    client = ModbusTcpClient("127.0.0.1", port)
    with subprocess.Popen([sys.executable, PROGRAM, folder, str(port), *options]) as process:
        try:
            wait_until(lambda: process.poll() is not None or client.connect())
            assert process.poll() is None
            yield client
        finally:
            client.close()
            process.kill()


@pytest.mark.parametrize("low_word_first", [False, True])
def test_it_runs_jobs_one_after_another(tmp_path, low_word_first):
    with client_of_soft_plc(tmp_path, *["--low-word-first"] * low_word_first) as client:

        def read(address, count=1):
            return client.read_holding_registers(address, count, slave=1).registers

        def run(number, outcome, echo):
            wait_until(lambda: read(68) == [4])
            job = job_registers(attempt=number, low_word_first=low_word_first)
            client.write_registers(2, [*job, *read(64), 1800, number], slave=1)
            client.write_registers(1, [number], slave=1)
            wait_until(lambda: read(68) == [6])
            (tmp_path / f"A1.{number}").write_text(outcome)
            wait_until(lambda: read(echo) == [number])

        assert read(62, 2) == ([0x4B54, 0x5441] if low_word_first else [0x5441, 0x4B54])
        run(1, "done", echo=66)
        run(2, "failed", echo=67)
        run(3, "done", echo=66)
        assert read(65, 3) == [3, 3, 2]

    starts = [json.loads(line) for line in (tmp_path / "starts").read_text().splitlines()]
    job = {"order": "A1", "operation": "casing/drill", "seconds": 720}
    assert starts == [job | {"id": number, "attempt": number} for number in (1, 2, 3)]


def test_a_scan_does_not_undo_a_write(tmp_path):
    with client_of_soft_plc(tmp_path) as client:
        beats, value = set(), 0
        while len(beats) < 5:
            value = (value + 1) % 65536
            client.write_registers(0, [value], slave=1)
            registers = client.read_holding_registers(0, 69, slave=1).registers
            assert registers[0] == value
            beats.add(registers[64])
