"""Frames built bit by bit from the standard, with none of the product's code, and ways to analyse them."""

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
    body = f"{first:02X}{address:06X}{me:014X}"
    return f"{body}{util.crc(body + '000000'):06X}"


def cpr(lat, lon, odd, surface=False):
    span = 90 if surface else 360
    height = span / (60 - odd)
    y = math.floor(2**17 * (lat % height) / height + 0.5)
    width = span / max(cprNL(height * (y / 2**17 + math.floor(lat / height))) - odd, 1)
    x = math.floor(2**17 * (lon % width) / width + 0.5)
    return field((22, 22, odd), (23, 39, y % 2**17), (40, 56, x % 2**17))


def position(tc=11, at=PRAGUE, odd=0, b=0, altitude=0xC38, **more):
    place = cpr(*at, odd, 5 <= tc <= 8) if tc else 0
    return frame(field((1, 5, tc), (8, 8, b), (9, 20, altitude)) | place, **more)


def status(
    version=2, a=0, nac_p=9, sil=3, sda=2, gva=2, baro=1, supplement=0, surface=0, extra=0, **more
):
    parts = (
        (1, 5, 31),
        (6, 8, surface),
        (31, 32, sda),
        (41, 43, version),
        (44, 44, a),
        (45, 48, nac_p),
    )
    return frame(
        field(*parts, (49, 50, gva), (51, 52, sil), (53, 53, baro), (55, 55, supplement)) | extra,
        **more,
    )


def velocity(nac_v=2, subtype=1, extra=0, **more):
    return frame(
        field((1, 5, 19), (6, 8, subtype), (11, 13, nac_v), (15, 24, 301), (26, 35, 401)) | extra,
        **more,
    )


def target(nac_p, sil, **more):
    return frame(field((1, 5, 29), (6, 7, 1), (40, 43, nac_p), (45, 46, sil)), **more)


def track(start, count, tc=11, at=PRAGUE, every=0.5, **more):
    """Position reports from one place, even and odd in turn, as (seconds, frame)."""
    return [(start + n * every, position(tc, at, n % 2, **more)) for n in range(count)]


def archive_text(rows):
    """From (seconds after T0, frame) or (seconds, frame, receiver)."""
    lines = (f"{T0 + row[0]:.3f},{row[1]},{row[2] if len(row) > 2 else 'a'},99\n" for row in rows)
    return "time,frame,receiver,signal\n" + "".join(lines)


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
    body = clock.to_bytes(6) + bytes([signal]) + bytes.fromhex(text)
    return b"\x1a" + {4: b"1", 14: b"2", 28: b"3"}[len(text)] + body.replace(b"\x1a", b"\x1a\x1a")


def gps_clock(seconds):
    return int(seconds % 86400) << 30 | round(seconds % 1 * 1e9)


def mixed_rows(seconds=40):
    """Three aircraft of three versions."""
    rows = []
    for address, version in ((0x1A1A1A, 2), (0x400001, 1), (0x012345, 0)):
        rows += track(version / 10, 2 * seconds, at=(50 + version / 10, 14.3), address=address)
        rows += [(n + 0.31 + version / 100, velocity(address=address)) for n in range(seconds)]
        rows += [
            (n + 0.44 + version / 100, status(version, address=address))
            for n in range(1, seconds, 3)
            if version
        ]
    return in_order(rows)


def figures(result):
    """A result without what names its files."""
    kept = {key: value for key, value in result.items() if key not in ("query", "warnings")}
    return kept | {
        "input": {
            k: v for k, v in result["input"].items() if k not in ("files", "formats", "receivers")
        }
    }
