#!/usr/bin/env python3
"""Writes a minimal ICC version 2 display profile for RGB to standard output."""
import struct
import sys


def xyz(*values):
    return b"XYZ \0\0\0\0" + b"".join(struct.pack(">i", round(v * 65536)) for v in values)


name = b"Fixture RGB\0"
curve = b"curv\0\0\0\0" + struct.pack(">IH", 1, 563)
tags = {b"desc": b"desc\0\0\0\0" + struct.pack(">I", len(name)) + name + bytes(78), b"cprt": b"text\0\0\0\0none\0",
        b"wtpt": xyz(0.9642, 1, 0.8249), b"rXYZ": xyz(0.6, 0.3, 0.02), b"gXYZ": xyz(0.2, 0.6, 0.06), b"bXYZ": xyz(0.1642, 0.1, 0.7449),
        b"rTRC": curve, b"gTRC": curve, b"bTRC": curve}
start, table, data = 132 + 12 * len(tags), b"", b""
for tag, value in tags.items():
    table += tag + struct.pack(">II", start + len(data), len(value))
    data += value + bytes(-len(value) % 4)
header = struct.pack(">I4xI", start + len(data), 0x02400000) + b"mntrRGB XYZ " + bytes(12) + b"acsp" + bytes(28) + xyz(0.9642, 1, 0.8249)[8:]
sys.stdout.buffer.write(header.ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + data)
