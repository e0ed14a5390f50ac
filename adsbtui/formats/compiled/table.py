"""Clean rows of a table whose times are Unix times, as in our archive."""

import numpy as np

from adsbtui.basics.jit import Array, Record, inlined, kernel, record
from adsbtui.basics.times import END_OF_TIME
from adsbtui.formats import beast
from adsbtui.formats.compiled.common import (
    NOT_SURE,
    POINT,
    QUOTE,
    SPACE,
    after_line_end,
    find_receiver,
    fixed_number,
    hex_number,
    is_digit,
    number,
    store_hex_frame,
    store_signal,
)
from adsbtui.formats.compiled.words import byte, word
from adsbtui.formats.detect import LINE_LIMIT
from adsbtui.formats.frame import LONG_BYTES
from adsbtui.formats.messages import extend_hash
from adsbtui.formats.table import Layout

# Beside the layout: the first eight digits of the last time, which change only every 100 s.
_COLUMNS = np.dtype(
    [
        (name, "i8")
        for name in ("delimiter", "time", "frame", "receiver", "signal", "needed", "leading_bytes", "leading_value")
    ]
)
_ABSENT = -1
_SECOND_DIGITS, _MICROSECOND_DIGITS = 10, 6
_POWERS = 10 ** np.arange(_MICROSECOND_DIGITS + 1)
HASH = ord("#")
_CLOCK_AT = 4
_SIGNAL_AT, _FRAME_AT = _CLOCK_AT + 2 * beast.CLOCK_BYTES, _CLOCK_AT + 2 * beast.HEADER_BYTES


def columns_of(layout: Layout) -> Record | None:
    """A layout as the kernel takes it, or None if it is one for Python."""
    if len(layout.time) != 1 or not layout.dated:
        return None
    return record(
        _COLUMNS,
        delimiter=ord(layout.delimiter),
        time=layout.time[0],
        frame=layout.frame,
        receiver=_ABSENT if layout.receiver is None else layout.receiver,
        signal=_ABSENT if layout.signal is None else layout.signal,
        needed=max(layout.time[0], layout.frame),
    )


@inlined
def _unix_time(data: Array, at: int, columns: Record) -> tuple[int, int]:
    """Ten digits of seconds, then a fraction, or the rest of a number of ms, µs or ns."""
    if word(data, at) != columns["leading_bytes"]:
        columns["leading_bytes"], columns["leading_value"] = word(data, at), fixed_number(data, at, 8)
    last_two = fixed_number(data, at + 8, _SECOND_DIGITS - 8)
    seconds = columns["leading_value"] * 100 + last_two
    if last_two < 0 or seconds < 10 ** (_SECOND_DIGITS - 1):
        return NOT_SURE, at
    has_point = byte(data, at + _SECOND_DIGITS) == POINT
    start = at + _SECOND_DIGITS + has_point
    fraction, end = number(data, start, _MICROSECOND_DIGITS)
    time = seconds * _POWERS[_MICROSECOND_DIGITS] + fraction * _POWERS[_MICROSECOND_DIGITS - (end - start)]
    while end - start < 9 and is_digit(byte(data, end)):
        end += 1
    sure = (has_point or (end - start) % 3 == 0) and time < END_OF_TIME
    return (time if sure else NOT_SURE), end


@inlined
def _name(data: Array, at: int, delimiter: int) -> tuple[int, int]:
    """The hash of a cell's text, and where the cell ends or stops being plain."""
    key, character = 0, byte(data, at)
    while character != delimiter and character >= SPACE and character != QUOTE:
        key = extend_hash(key, character)
        at += 1
        character = byte(data, at)
    return key, at


@inlined
def _store_frame_cell(message: Record, data: Array, at: int) -> int:
    """A bare frame, or a Beast record in hex with no escapes in it. Returns where it ends."""
    if hex_number(data, at, 2) != beast.ESCAPE:
        return store_hex_frame(message, data, at, 0)
    kind, clock = hex_number(data, at + 2, 2), hex_number(data, at + _CLOCK_AT, 2 * beast.CLOCK_BYTES)
    signal, end = hex_number(data, at + _SIGNAL_AT, 2), store_hex_frame(message, data, at + _FRAME_AT, clock)
    store_signal(message, signal)
    fits = kind == (beast.LONG if message["size"] == LONG_BYTES else beast.SHORT)
    return end if fits and clock | signal >= 0 else NOT_SURE


@inlined
def _read_row(data: Array, at: int, columns: Record, keys: Array, flags: Array, message: Record) -> int:
    """Stores the row here, and returns where the next begins."""
    column, time, receiver, signal = 0, NOT_SURE, 0, NOT_SURE
    while True:
        start = at
        if column == columns["frame"]:
            at = _store_frame_cell(message, data, at)
        elif column == columns["time"]:
            time, at = _unix_time(data, at, columns)
        elif column == columns["signal"]:
            signal, at = number(data, at, 3)
            signal = signal if at > start and signal < 256 else NOT_SURE
        else:
            key, at = _name(data, at, columns["delimiter"])
            if column == columns["receiver"] and at > start:
                receiver = find_receiver(keys, key)
        if at < 0 or (at == start and columns["delimiter"] == SPACE):
            return NOT_SURE
        if byte(data, at) != columns["delimiter"]:
            break
        at, column = at + 1, column + 1
    if column < columns["needed"] or time | receiver < 0:
        return NOT_SURE
    message["time"], message["receiver"] = time, receiver
    message["flags"] |= flags[receiver]
    if signal >= 0:
        store_signal(message, signal)
    return after_line_end(data, at)


@kernel
def read_table(
    columns: Record, keys: Array, flags: Array, data: Array, at: int, end: int, out: Array, count: int
) -> tuple[int, int]:
    """Reads rows from `at` into `out[count:]`, and returns both as they then stand."""
    while at < end and count < len(out) and byte(data, at) != HASH:
        following = _read_row(data, at, columns, keys, flags, out[count])
        if following < 0 or following - at > LINE_LIMIT:
            break
        at, count = following, count + 1
    return at, count
