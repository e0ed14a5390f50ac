"""Clean rows of a table whose times are Unix times, as in our archive."""

import numpy as np

from adsbtui.basics.byte_reads import byte, word
from adsbtui.basics.jit import Array, Record, inlined, kernel, record, unsigned
from adsbtui.basics.times import END_OF_TIME, SECOND
from adsbtui.formats import beast
from adsbtui.formats.detect import LINE_LIMIT
from adsbtui.formats.messages import extend_hash
from adsbtui.formats.scanning import (
    COMMA,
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
    short_number,
    store_hex_frame,
    store_signal,
)
from adsbtui.formats.table import ARCHIVE_LAYOUT, Layout
from adsbtui.modes.frame import LONG_BYTES

_LAYOUT = ("delimiter", "time", "frame", "receiver", "signal", "needed", "is_archive")
# What rarely changes from row to row: the time's first eight digits, and the receiver's name.
_LAST_READ = ("leading_bytes", "leading_value", "name_length", "name_number")
_COLUMNS = np.dtype(
    [(name, "i8") for name in _LAYOUT + _LAST_READ] + [("name", "i8", 2), ("name_mask", "i8", 2)]
)
_ABSENT = -1
_SECOND_DIGITS, _MICROSECOND_DIGITS = 10, 6
_POWERS = 10 ** np.arange(_MICROSECOND_DIGITS + 1)
_ARCHIVE_TIME_END, _ARCHIVE_FRAME_AT = int.from_bytes(b"00.000,", "little"), 15
# Added to the difference from that, these set a byte's top bit unless it is a digit, or the very point or comma.
_ROOM, _TOP_BITS = 0x7F_767676_7F_7676, 0x80_808080_80_8080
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
        is_archive=layout == ARCHIVE_LAYOUT,
        name=NOT_SURE,
    )


@inlined
def _unix_time(data: Array, at: int, columns: Record) -> tuple[int, int]:
    """Ten digits of seconds, then a fraction, or the rest of a number of ms, µs or ns."""
    if word(data, at) != columns["leading_bytes"]:
        columns["leading_bytes"], columns["leading_value"] = (
            word(data, at),
            fixed_number(data, at, 8),
        )
    last_two = fixed_number(data, at + 8, _SECOND_DIGITS - 8)
    seconds = columns["leading_value"] * 100 + last_two
    if last_two < 0 or seconds < 10 ** (_SECOND_DIGITS - 1):
        return NOT_SURE, at
    has_point = byte(data, at + _SECOND_DIGITS) == POINT
    start = at + _SECOND_DIGITS + has_point
    fraction, end = number(data, start, _MICROSECOND_DIGITS)
    time = (
        seconds * _POWERS[_MICROSECOND_DIGITS]
        + fraction * _POWERS[_MICROSECOND_DIGITS - (end - start)]
    )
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
def _receiver(data: Array, at: int, columns: Record, keys: Array) -> tuple[int, int]:
    """The number of the receiver named here, and where the cell ends. A name of up to 15 bytes is remembered."""
    name, mask = columns["name"], columns["name_mask"]
    if word(data, at) & mask[0] == name[0] and word(data, at + 8) & mask[1] == name[1]:
        return columns["name_number"], at + columns["name_length"]
    key, end = _name(data, at, columns["delimiter"])
    receiver = find_receiver(keys, key) if end > at else 0
    if receiver >= 0 and end - at < 16:
        for half in range(2):
            last = end - at - 8 * half
            mask[half] = 0 if last < 0 else ~(-256 << 8 * min(last, 7))
            name[half] = word(data, at + 8 * half) & mask[half]
        columns["name_length"], columns["name_number"] = end - at, receiver
    return receiver, end


@inlined
def _store_frame_cell(message: Record, data: Array, at: int) -> int:
    """A bare frame, or a Beast record in hex with no escapes in it. Returns where it ends."""
    if hex_number(data, at, 2) != beast.ESCAPE:
        return store_hex_frame(message, data, at, 0)
    kind, clock = (
        hex_number(data, at + 2, 2),
        hex_number(data, at + _CLOCK_AT, 2 * beast.CLOCK_BYTES),
    )
    signal, end = (
        hex_number(data, at + _SIGNAL_AT, 2),
        store_hex_frame(message, data, at + _FRAME_AT, clock),
    )
    store_signal(message, signal)
    fits = kind == (beast.LONG if message["size"] == LONG_BYTES else beast.SHORT)
    return end if fits and clock | signal >= 0 else NOT_SURE


@inlined
def _read_row(
    data: Array, at: int, columns: Record, keys: Array, flags: Array, message: Record
) -> int:
    """Stores the row here, and returns where the next begins."""
    column, time, receiver, signal = 0, NOT_SURE, 0, NOT_SURE
    while True:
        start = at
        if column == columns["frame"]:
            at = _store_frame_cell(message, data, at)
        elif column == columns["time"]:
            time, at = _unix_time(data, at, columns)
        elif column == columns["signal"]:
            signal, at = short_number(data, at)
            signal = signal if at > start and signal < 256 else NOT_SURE
        elif column == columns["receiver"]:
            receiver, at = _receiver(data, at, columns, keys)
        else:
            _, at = _name(data, at, columns["delimiter"])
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


@inlined
def _read_archive_row(
    data: Array, at: int, columns: Record, keys: Array, flags: Array, message: Record
) -> int:
    """A shorter way than `_read_row`, for a row just as the recorder writes it, in the same 100 s as the last."""
    rest = word(data, at + 8) ^ _ARCHIVE_TIME_END
    if word(data, at) != columns["leading_bytes"] or (rest + _ROOM | rest) & _TOP_BITS:
        return NOT_SURE
    seconds = columns["leading_value"] * 100 + (rest & 15) * 10 + (rest >> 8 & 15)
    time = (
        seconds * SECOND
        + ((rest >> 24 & 15) * 100 + (rest >> 32 & 15) * 10 + (rest >> 40 & 15)) * 1000
    )
    at = store_hex_frame(message, data, at + _ARCHIVE_FRAME_AT, 0)
    if at < 0 or byte(data, at) != COMMA or message["head"] >> 24 == beast.ESCAPE:
        return NOT_SURE
    receiver, at = _receiver(data, at + 1, columns, keys)
    if (
        receiver < 0
        or byte(data, at) != COMMA
        or seconds < 10 ** (_SECOND_DIGITS - 1)
        or time >= END_OF_TIME
    ):
        return NOT_SURE
    signal, end = short_number(data, at + 1)
    message["time"], message["receiver"], message["flags"] = (
        time,
        receiver,
        flags[unsigned(receiver)],
    )
    if end > at + 1 and signal < 256:
        store_signal(message, signal)
    return after_line_end(data, end)


@kernel
def read_table(
    columns: Record,
    keys: Array,
    flags: Array,
    data: Array,
    at: int,
    end: int,
    out: Array,
    count: int,
) -> tuple[int, int]:
    """Reads rows from `at` into `out[count:]`, and returns both as they then stand."""
    while at < end and count < len(out) and byte(data, at) != HASH:
        message = out[unsigned(count)]
        following = (
            _read_archive_row(data, at, columns, keys, flags, message)
            if columns["is_archive"]
            else NOT_SURE
        )
        if following < 0:
            following = _read_row(data, at, columns, keys, flags, message)
        if following < 0 or following - at > LINE_LIMIT:
            break
        at, count = following, count + 1
    return at, count
