"""Encodes a job as Takt writes it into registers 2 to 54."""

import struct


def job_registers(order="A1", attempt=1, setup=0, planned=720_000, low_word_first=False):
    words = [attempt]
    for milliseconds in (setup, planned):
        words += divmod(milliseconds, 65536)[:: -1 if low_word_first else 1]
    for text in (order, "casing/drill", "steel"):
        words += struct.unpack(">16H", text.encode()[:32].ljust(32, b"\0"))
    return words
