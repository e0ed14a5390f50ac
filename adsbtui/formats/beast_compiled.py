"""Beast records. This reads any bytes exactly as `formats.beast` does."""

import numpy as np

from adsbtui.basics.byte_reads import EACH_BYTE, big_endian, byte, word
from adsbtui.basics.jit import Array, Record, inlined, kernel
from adsbtui.formats import beast
from adsbtui.formats.beast import CLOCK_BYTES, ESCAPE, HEADER_BYTES, UNIX_TIME_RANGE_MS
from adsbtui.formats.scanning import find_receiver, store_frame, store_signal
from adsbtui.modes.frame import LONG_BYTES, MODE_AC_BYTES, SHORT_BYTES

STATE = np.dtype(
    [
        (
            "time",
            "i8",
        ),  # The moment of the last time record; stays 0 in a file that does not begin with one.
        ("receiver", "i8"),
        (
            "unknown_id",
            "i8",
        ),  # A receiver that Python must number before the kernel goes on; else -1.
        ("skipped", "i8"),
    ]
)
BODY_ROOM = max(beast.BODY_BYTES.values()) + 8
ID_MASK = (1 << 63) - 1

_BODY_BYTES = np.array([beast.BODY_BYTES.get(kind, 0) for kind in range(256)], np.uint8)
_UNFINISHED, _BROKEN = -1, -2
_TIME_RECORD_LIMIT = 5 << 40


@inlined
def _unescape(data: Array, at: int, end: int, size: int, body: Array) -> int:
    """Copies a body, and returns where it ends."""
    for place in range(size):
        if at >= end:
            return _UNFINISHED
        body[place] = byte(data, at)
        if byte(data, at) == ESCAPE:
            at += 1
            if at >= end:
                return _UNFINISHED
            if byte(data, at) != ESCAPE:
                return _BROKEN
        at += 1
    return at


@inlined
def _read_time(data: Array, at: int, end: int, state: Record) -> int:
    size = byte(_BODY_BYTES, beast.UNIX_TIME)
    if at + size > end:
        return _UNFINISHED
    following = _BROKEN
    for milliseconds in (big_endian(data, at, size), word(data, at)):
        if 0 <= milliseconds < _TIME_RECORD_LIMIT:
            following = at + size
        if state["time"] and UNIX_TIME_RANGE_MS[0] <= milliseconds < UNIX_TIME_RANGE_MS[1]:
            state["time"] = milliseconds * 1000
    return following


@inlined
def _store(message: Record, body: Array, at: int, size: int, state: Record) -> bool:
    """Stores the frame whose body is here, unless it is a keep-alive."""
    frame = at + HEADER_BYTES
    head, field, parity = big_endian(body, frame, 4), 0, 0
    if size == LONG_BYTES:
        field, parity = big_endian(body, frame + 4, 7), big_endian(body, frame + 11, 3)
    elif size == SHORT_BYTES:
        parity = big_endian(body, frame + 4, 3)
    else:
        head = big_endian(body, frame, MODE_AC_BYTES)
    store_frame(message, size, head, field, parity, big_endian(body, at, CLOCK_BYTES))
    store_signal(message, byte(body, at + CLOCK_BYTES))
    message["receiver"] = state["receiver"]
    if state["time"]:
        message["time"] = state["time"]
    return size != MODE_AC_BYTES or head != 0


@inlined
def _has_escape(data: Array, at: int, size: int) -> bool:
    """Tests eight bytes at a time. No body is shorter than eight, or longer than three such steps."""
    found = 0
    for place in (0, (size - 8) >> 1, size - 8):
        others = word(data, at + place) ^ ESCAPE * EACH_BYTE
        found |= (others - EACH_BYTE) & ~others
    return found & EACH_BYTE << 7 != 0


@kernel
def read_beast(
    state: Record, keys: Array, body: Array, data: Array, at: int, end: int, out: Array, count: int
) -> tuple[int, int]:
    """Reads records from `at` into `out[count:]`, and returns both as they then stand."""
    while at < end and count < len(out) and state["unknown_id"] < 0:
        kind = byte(data, at + 1)
        size = byte(_BODY_BYTES, kind)
        source, start, following = data, at + 2, at + 2 + size
        if byte(data, at) != ESCAPE or (size == 0 and at + 1 < end):
            following = _BROKEN
        elif at + 1 == end:
            following = _UNFINISHED
        elif kind == beast.UNIX_TIME:
            following = _read_time(data, start, end, state)
        elif following > end or _has_escape(data, start, size):
            source, start, following = body, 0, _unescape(data, start, end, size, body)
        if following == _UNFINISHED:
            break
        if following == _BROKEN:
            state["skipped"] += 1
            following = at + 1
        elif kind <= beast.LONG:
            count += _store(out[count], source, start, size - HEADER_BYTES, state)
        elif kind == beast.RECEIVER_ID:
            key = big_endian(source, start, size) & ID_MASK
            state["receiver"] = find_receiver(keys, key)
            state["unknown_id"] = key if state["receiver"] < 0 else -1
        at = following
    return at, count
