#!/bin/sh
# Makes a DNG whose first directory is a preview, and its expected values.
cd "$(dirname "$0")"
. ../images/common.sh

python3 - >preview-first.dng <<'PY'
import struct, sys

def directory(*entries):
    """Each entry is a tag, a type, a count and a number that stands for four bytes."""
    return struct.pack("<H", len(entries)) + b"".join(struct.pack("<HHII", *e) for e in entries) + bytes(4)

def picture(kind, width, height, bits, photometric, offset):
    return [(254, 4, 1, kind), (256, 4, 1, width), (257, 4, 1, height), (258, 3, 1, bits), (259, 3, 1, 1), (262, 3, 1, photometric),
            (273, 4, 1, offset), (277, 3, 1, 1), (278, 4, 1, height), (279, 4, 1, width * height * bits // 8)]

preview, sensor = bytes(range(1, 25)), bytes(range(1, 193))
raw = directory(*picture(0, 12, 8, 16, 32803, 32), (33421, 3, 2, 0x20002), (33422, 1, 4, 0x02010100))
first = directory(*picture(1, 6, 4, 8, 1, 8), (330, 4, 1, 224), (50706, 1, 4, 0x0401))
sys.stdout.buffer.write(b"II*\0" + struct.pack("<I", 224 + len(raw)) + preview + sensor + raw + first)
PY
tag_camera preview-first.dng
expected *.dng
