"""Frames built bit by bit from the standard, without the product's code, and ways to analyse them.

Bits of the ME field are numbered from 1 to 56, as in the standard. A *row* is a tuple of the
seconds after `T0`, a frame in hex, and optionally a receiver's name.
"""

import math
from pathlib import Path

from pyModeS import util
from pyModeS.position import cprNL

import adsbtui

T0 = 1_767_225_600
"""2026-01-01 00:00:00 UTC."""
PRAGUE = (50.1, 14.26)


def field(*parts):
    """An ME field from (first bit, last bit, value)."""
    return sum(value << (56 - last) for _, last, value in parts)


def frame(me, address=0xABCDEF, first=0x8D):
    """A frame in hex, with sound parity. `first` is its first byte: DF17, capability 5."""
    body = f"{first:02X}{address:06X}{me:014X}"
    return f"{body}{util.crc(body + '000000'):06X}"


def cpr(lat, lon, odd, surface=False):
    """The CPR format bit, latitude and longitude of a position, in their places in the ME field."""
    steps = 2**17
    span = 90 if surface else 360
    zone_height = span / (60 - odd)
    y = math.floor(steps * (lat % zone_height) / zone_height + 0.5)
    rounded_lat = zone_height * (y / steps + math.floor(lat / zone_height))
    zone_width = span / max(cprNL(rounded_lat) - odd, 1)
    x = math.floor(steps * (lon % zone_width) / zone_width + 0.5)
    return field((22, 22, odd), (23, 39, y % steps), (40, 56, x % steps))


def position(tc=11, at=PRAGUE, odd=0, b=0, altitude=0xC38, **more):
    """A position report. `b` is NIC supplement B, and the default altitude is 38,000 ft."""
    place = cpr(*at, odd, surface=5 <= tc <= 8) if tc else 0
    return frame(field((1, 5, tc), (8, 8, b), (9, 20, altitude)) | place, **more)


def status(
    version=2, a=0, nac_p=9, sil=3, sda=2, gva=2, baro=1, supplement=0, surface=0, extra=0, **more
):
    """An operational status message. `extra` holds any further bits of the ME field."""
    me = field(
        (1, 5, 31),  # type code
        (6, 8, surface),  # subtype
        (31, 32, sda),
        (41, 43, version),
        (44, 44, a),  # NIC supplement A
        (45, 48, nac_p),
        (49, 50, gva),
        (51, 52, sil),
        (53, 53, baro),  # NICbaro
        (55, 55, supplement),  # SIL supplement
    )
    return frame(me | extra, **more)


def velocity(nac_v=2, subtype=1, extra=0, **more):
    me = field(
        (1, 5, 19),  # type code
        (6, 8, subtype),
        (11, 13, nac_v),
        (15, 24, 301),  # 300 kt east
        (26, 35, 401),  # 400 kt north
    )
    return frame(me | extra, **more)


def target(nac_p, sil, **more):
    """A target state and status message of subtype 1."""
    return frame(field((1, 5, 29), (6, 7, 1), (40, 43, nac_p), (45, 46, sil)), **more)


def track(start, count, tc=11, at=PRAGUE, every=0.5, **more):
    """Position reports from one place, even and odd in turn, as (seconds, frame)."""
    return [(start + n * every, position(tc, at, n % 2, **more)) for n in range(count)]


def archive_text(rows):
    lines = ["time,frame,receiver,signal\n"]
    for row in rows:
        receiver = row[2] if len(row) > 2 else "a"
        lines.append(f"{T0 + row[0]:.3f},{row[1]},{receiver},99\n")
    return "".join(lines)


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def in_order(rows):
    return sorted(rows, key=lambda row: row[0])


def analyse(rows, **options):
    """Frames a second apart, or rows with their own times."""
    rows = [(n, row) if isinstance(row, str) else row for n, row in enumerate(rows)]
    return adsbtui.analyze(write("input.csv", archive_text(in_order(rows))), **options)


def beast(text, clock=0, signal=99):
    """A Beast record: 0x1A, its type, then clock, signal and frame, with each 0x1A doubled."""
    data = bytes.fromhex(text)
    type_by_length = {2: b"1", 7: b"2", 14: b"3"}
    body = clock.to_bytes(6) + bytes([signal]) + data
    return b"\x1a" + type_by_length[len(data)] + body.replace(b"\x1a", b"\x1a\x1a")


def gps_clock(seconds):
    """A GPS time stamp: the second of the day, above 30 bits of nanoseconds."""
    second_of_day = int(seconds % 86400)
    nanoseconds = round(seconds % 1 * 1e9)
    return second_of_day << 30 | nanoseconds


def mixed_rows(seconds=40):
    """Three aircraft of three versions."""
    rows = []
    for address, version in ((0x1A1A1A, 2), (0x400001, 1), (0x012345, 0)):
        rows += track(version / 10, 2 * seconds, at=(50 + version / 10, 14.3), address=address)
        rows += [(n + 0.31 + version / 100, velocity(address=address)) for n in range(seconds)]
        if version > 0:
            announcement = status(version, address=address)
            rows += [(n + 0.44 + version / 100, announcement) for n in range(1, seconds, 3)]
    return in_order(rows)


def figures(result):
    """A result without what names its files and receivers."""
    kept = _without(result, "query", "warnings", "findings", "reception")
    kept["input"] = _without(result["input"], "files", "formats", "receivers")
    return kept


def _without(mapping, *keys):
    return {key: value for key, value in mapping.items() if key not in keys}
