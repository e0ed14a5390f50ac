"""Formats that we recognise and do not read. Each says what to do instead."""

import re

import numpy as np

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.formats import avr
from adsbtui.formats.head import Head
from adsbtui.formats.lines import could_hold_frame, count_frames, holds_frame

RECORD_FRAMES = "record the receiver's Beast port (30005) or AVR port (30002) instead"
_DECODED = "holds decoded values, and not the raw frames"
_EXPORT = "export the raw frames and their times as CSV or Parquet"
_DEMODULATE = f"demodulate it with readsb or dump1090 (--ifile FILE --raw), or {RECORD_FRAMES}"
_SBS = f"SBS (BaseStation) text carries no quality indicators; {RECORD_FRAMES}"
_STATE_VECTORS = (
    "OpenSky state vectors carry no quality indicators; export its raw tables, which have a "
    f"rawmsg column, or {RECORD_FRAMES}"
)
_UAT = f"this is UAT (978 MHz), and only 1090ES is read; at 1090 MHz, {RECORD_FRAMES}"

_CONTAINERS = {
    rb"PK\x03\x04": "this is a zip file or a spreadsheet: unpack it, or save it as CSV",
    rb".{257}ustar": "this is a tar file: unpack it first",
    rb"7z\xbc\xaf\x27\x1c": "this is a 7z file: unpack it first",
    rb"Rar!\x1a\x07": "this is a RAR file: unpack it first",
    rb"\x04\x22\x4d\x18": "this is an LZ4 file: unpack it first",
    rb"\xd0\xcf\x11\xe0\xa1\xb1": "this is an Excel or other Office file: save it as CSV",
    rb"SQLite format 3\x00": f"this is an SQLite database: {_EXPORT}, or {RECORD_FRAMES}",
    rb".{8}DUCK.\x00": f"this is a DuckDB database: {_EXPORT}",
    rb"\x89HDF\r\n": f"this is an HDF5 file: {_EXPORT}",
    rb"ARROW1\x00": f"this is an Arrow (Feather) file: {_EXPORT}",
    rb"Obj\x01": f"this is an Avro file: {_EXPORT}",
    rb"(RIFF|RF64).{4}WAVE": f"this is a WAV file, of sound or raw I/Q samples: {_DEMODULATE}",
}
"""By the bytes with which they begin."""

_JSON_START = re.compile(r'\W?\s*(\[\s*)?\{\s*"')
_DECODED_JSON = {
    r'"trace"\s*:\s*\[': f"a readsb trace {_DECODED}; {RECORD_FRAMES}",
    r'"states"\s*:\s*(\[|null)': _STATE_VECTORS,
    r'"address_qualifier"\s*:': _UAT,
    r'"acList"\s*:\s*\[': f"Virtual Radar Server's aircraft list {_DECODED}; {RECORD_FRAMES}",
    r'(?s)\A(?=.*"now"\s*:).*"(aircraft|ac)"\s*:\s*\[': (
        f"the aircraft.json of readsb or dump1090 {_DECODED}; {RECORD_FRAMES}"
    ),
}

_SBS_LINE = re.compile(r"""^"?(MSG|AIR|STA|ID|SEL|CLK)"?[,;\t]""", re.MULTILINE)
_SBS_AFTER_PREFIX = re.compile(r"""(?<![A-Z])(MSG|MLAT)"?([,;\t])"?[1-8]"?\2""")
_UAT_LINE = re.compile(r"(^|[\s,;*])[-+][0-9A-Fa-f]{36,}(;|$)|^#UAT\*", re.MULTILINE)
_AIRCRAFT_WORD = re.compile(r"icao|hex|addr|callsign|flight|mode_?s", re.IGNORECASE)
_STATE_WORD = re.compile(r"(?<![a-z])(lat|lon|lng|alt|baro|position|nic|nac)", re.IGNORECASE)
_STATE_VECTOR_WORD = re.compile(r"baro_?altitude|lastposupdate|last_?contact", re.IGNORECASE)

_FEWEST_SAMPLE_BYTES = 512
_SAMPLE_TYPES = (("u1", 127.5, 32), ("i1", 0, 32), ("<i2", 0, 4096), ("<f4", 0, 2))
"""How radios store a sample: its type, the value of silence, and how far noise strays from that."""


def refuse_container(head: Head) -> None:
    for signature, message in _CONTAINERS.items():
        if re.match(signature, head.data, re.DOTALL):
            raise InputError(message)


def refuse_samples(head: Head) -> None:
    """Raw I/Q has no signature, but is mostly noise: small values on both sides of silence."""
    if len(head.data) < _FEWEST_SAMPLE_BYTES or head.data.isascii():
        return
    for kind, silence, reach in _SAMPLE_TYPES:
        values = np.frombuffer(head.data, kind, len(head.data) // np.dtype(kind).itemsize)
        below = np.mean((silence - reach < values) & (values < silence))
        above = np.mean((silence <= values) & (values < silence + reach))
        if below + above > 0.8 and min(below, above) > 0.2:
            raise InputError(f"this looks like a radio's raw I/Q samples: {_DEMODULATE}")


def refuse_decoded_json(head: Head) -> None:
    """Such a file is often one line, and longer than the limit, so its lines are not asked for."""
    text = head.data.decode(head.encoding or "utf-8", errors="replace")
    if not _JSON_START.match(text) or holds_frame(text):
        return
    for pattern, message in _DECODED_JSON.items():
        if re.search(pattern, text):
            raise InputError(message)


def refuse_sbs(head: Head) -> None:
    if head.sample_has(_SBS_LINE):
        raise InputError(_SBS)


def refuse_comments(head: Head) -> None:
    """A table would take the `#` for a column, or for a part of the time."""
    if not all(line.startswith("#") for line in head.lines if could_hold_frame(line)):
        return
    is_tagged = count_frames(avr.parse_line, head.sample) or head.sample_has(_UAT_LINE)
    if not is_tagged and any(map(holds_frame, head.sample)):
        raise InputError("its frames are in comments: remove the # before them")


def refuse_other_text(head: Head) -> None:
    """Names a text in which no format has found a frame, if it can."""
    if head.sample_has(_SBS_AFTER_PREFIX):
        raise InputError(_SBS)
    if head.sample_has(_UAT_LINE):
        raise InputError(_UAT)
    if line := next(filter(holds_frame, head.sample), None):
        raise InputError(
            f"{quoted(line)} seems to hold a frame, but not in any format that adsbtui reads: "
            "write a time, a comma and the frame on each line"
        )
    for line in head.comments + head.lines[:5]:
        if message := decoded_table(line):
            raise InputError(message)


def decoded_table(names: str) -> str | None:
    """What to say of a table without frames, if the names of its columns show what it is."""
    is_list = len(re.findall(r"[,;|\t]", names)) >= 2
    if not (is_list and _AIRCRAFT_WORD.search(names) and _STATE_WORD.search(names)):
        return None
    if "icao24" in names.lower() and _STATE_VECTOR_WORD.search(names):
        return _STATE_VECTORS
    return f"this table {_DECODED}; {RECORD_FRAMES}"
