"""The kernel for clean rows of a table with ISO dates, or with Unix times as in our archive.

A row is read cell by cell, by `_read_row`. The first eight digits of the time and the receiver's
name rarely change, so their bytes are remembered, and compared a word at a time. A row just as the
recorder writes it takes a shorter way, `_read_archive_row`, which knows where its cells are.
"""

from functools import partial
from typing import Literal, TypeAlias, TypedDict

from adsbtui.basics.byte_reads import WORD_BYTES, byte, first_bytes_mask, word
from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.basics.records import Bool, Bytes, Int64, Int64Pair, Ints, RecordType
from adsbtui.basics.times import END_OF_TIME, SECOND
from adsbtui.formats import beast
from adsbtui.formats.found import Format
from adsbtui.formats.lines import LINE_LIMIT
from adsbtui.formats.messages import Message, Messages, Receivers, extend_hash
from adsbtui.formats.protocols import Kernel
from adsbtui.formats.scanning import (
    COMMA,
    NOT_SURE,
    QUOTE,
    SPACE,
    after_line_end,
    after_spaces,
    digit_at,
    find_receiver,
    fixed_number,
    hex_number,
    short_number,
    store_hex_frame,
    store_signal,
)
from adsbtui.formats.table import ARCHIVE_LAYOUT
from adsbtui.formats.time_scanning import (
    LEAST_SECONDS,
    SECOND_DIGITS,
    finish_unix_time,
    is_iso_date,
    iso_time,
)
from adsbtui.modes.frame import FULL_SIGNAL, LONG_BYTES


class Table(TypedDict):
    """A `Layout` as the kernel takes it, and what the kernel remembers of the last row."""

    delimiter: Int64
    time: Int64
    """A column, counted from 0, as the next three are."""
    frame: Int64
    receiver: Int64
    """This and the signal may be `_ABSENT`."""
    signal: Int64
    last_needed: Int64
    """A row must reach this column."""
    leading_bytes: Int64
    """The first eight characters of the last time, as a word."""
    leading_value: Int64
    """Their value, in hundreds of seconds; `NOT_SURE` unless all are digits."""
    name: Int64Pair
    """The last receiver's name and the byte after it, as two words."""
    name_mask: Int64Pair
    """Which bytes of `name` are in use."""
    name_length: Int64
    name_number: Int64
    """That receiver's number."""
    is_archive: Bool


TableField: TypeAlias = Literal[
    "delimiter",
    "time",
    "frame",
    "receiver",
    "signal",
    "last_needed",
    "leading_bytes",
    "leading_value",
    "name",
    "name_mask",
    "name_length",
    "name_number",
    "is_archive",
]
TABLE = RecordType[Table, TableField](Table, align=True)

_ABSENT = -1
_COMMENT = ord("#")
_APOSTROPHE = ord("'")

# A Beast record in hex: `1A`, the type, the clock, the signal, the frame.
_TYPE_AT = 2
_CLOCK_AT = 4
_SIGNAL_AT = _CLOCK_AT + 2 * beast.CLOCK_BYTES
_FRAME_AT = _CLOCK_AT + 2 * beast.HEADER_BYTES

# An archive row begins `17672256` `00.000,`: a word of leading digits, and the time's end.
_TIME_END = int.from_bytes(b"00.000,", "little")
_TIME_END_HEADROOM = int.from_bytes(bytes.fromhex("76 76 7F 76 76 76 7F"), "little")
_TIME_END_TOP_BITS = int.from_bytes(bytes.fromhex("80 80 80 80 80 80 80"), "little")
_ARCHIVE_FRAME_AT = len("1767225600.000,")


def table_kernel(found: Format, receivers: Receivers) -> Kernel | None:
    """None for a table whose times only the plain parser can read."""
    layout = found.layout
    if layout is None or not layout.is_plain:
        return None
    table = TABLE.one()
    table["delimiter"] = ord(layout.delimiter)
    table["time"] = layout.time[0]
    table["frame"] = layout.frame
    table["receiver"] = _ABSENT if layout.receiver is None else layout.receiver
    table["signal"] = _ABSENT if layout.signal is None else layout.signal
    table["last_needed"] = max(layout.time[0], layout.frame)
    table["is_archive"] = layout == ARCHIVE_LAYOUT
    # With an empty mask, no bytes match this.
    table["name"] = [NOT_SURE, NOT_SURE]
    return partial(_read_table, table, receivers.keys, receivers.flags)


@inlined
def _time(data: Bytes, at: int, table: Table) -> tuple[int, int]:
    """A moment, and where it ends."""
    if is_iso_date(data, at):
        return iso_time(data, at, table["delimiter"] != SPACE, False)
    if word(data, at) != table["leading_bytes"]:
        table["leading_bytes"] = word(data, at)
        table["leading_value"] = fixed_number(data, at, WORD_BYTES)
    last_two = fixed_number(data, at + WORD_BYTES, SECOND_DIGITS - WORD_BYTES)
    if last_two < 0:
        return NOT_SURE, at
    return finish_unix_time(data, at + SECOND_DIGITS, table["leading_value"] * 100 + last_two)


@inlined
def _name(data: Bytes, at: int, delimiter: int) -> tuple[int, int]:
    """The hash of a cell's text, and where the cell ends or stops being plain."""
    key = 0
    character = byte(data, at)
    while character != delimiter and character >= SPACE and character != QUOTE:
        key = extend_hash(key, character)
        at += 1
        character = byte(data, at)
    return key, at


@inlined
def _receiver(data: Bytes, at: int, table: Table, keys: Ints) -> tuple[int, int]:
    """The number of the receiver named here, and where the cell ends."""
    name = table["name"]
    mask = table["name_mask"]
    if (word(data, at) & mask[0]) == name[0] and (word(data, at + WORD_BYTES) & mask[1]) == name[1]:
        return table["name_number"], at + table["name_length"]
    key, end = _name(data, at, table["delimiter"])
    receiver = find_receiver(keys, key) if end > at else 0
    # Whether apostrophes around a name are part of it depends on the rest of the row.
    if end > at and _APOSTROPHE in (byte(data, at), byte(data, end - 1)):
        return NOT_SURE, end
    # The byte after the name is remembered too, so that a longer name does not match.
    length = end - at + 1
    if receiver >= 0 and length <= 2 * WORD_BYTES:
        for half in range(2):
            used = min(length - half * WORD_BYTES, WORD_BYTES)
            mask[half] = first_bytes_mask(used) if used > 0 else 0
            name[half] = word(data, at + half * WORD_BYTES) & mask[half]
        table["name_length"] = end - at
        table["name_number"] = receiver
    return receiver, end


@inlined
def _store_frame_cell(message: Message, data: Bytes, at: int) -> int:
    """A bare frame, or a Beast record in hex with no escapes in it. Returns where it ends."""
    if hex_number(data, at, 2) != beast.ESCAPE:
        return store_hex_frame(message, data, at, 0)
    kind = hex_number(data, at + _TYPE_AT, 2)
    clock = hex_number(data, at + _CLOCK_AT, 2 * beast.CLOCK_BYTES)
    signal = hex_number(data, at + _SIGNAL_AT, 2)
    end = store_hex_frame(message, data, at + _FRAME_AT, clock)
    store_signal(message, signal)
    fits = kind == (beast.LONG if message["size"] == LONG_BYTES else beast.SHORT)
    return end if fits and clock >= 0 and signal >= 0 else NOT_SURE


@inlined
def _read_row(
    data: Bytes, at: int, table: Table, keys: Ints, flags: Bytes, message: Message
) -> int:
    """Stores the row here, and returns where the next begins."""
    delimiter = table["delimiter"]
    column = 0
    time = NOT_SURE
    receiver = 0
    signal = NOT_SURE
    while True:
        is_quoted = byte(data, at) == QUOTE and delimiter != SPACE
        if is_quoted:
            at += 1
        start = at
        if column == table["frame"]:
            at = _store_frame_cell(message, data, at)
        elif column == table["time"]:
            time, at = _time(data, at, table)
        elif column == table["signal"]:
            signal, at = short_number(data, at)
            signal = signal if at > start and signal <= FULL_SIGNAL else NOT_SURE
        elif column == table["receiver"]:
            receiver, at = _receiver(data, at, table, keys)
        else:
            _, at = _name(data, at, QUOTE if is_quoted else delimiter)
        if at < 0 or (at == start and delimiter == SPACE):
            return NOT_SURE
        if is_quoted:
            if byte(data, at) != QUOTE:
                return NOT_SURE
            at += 1
        if byte(data, at) != delimiter:
            break
        at = after_spaces(data, at + 1)
        column += 1
    if column < table["last_needed"] or time < 0 or receiver < 0:
        return NOT_SURE
    message["time"] = time
    message["receiver"] = receiver
    message["flags"] |= flags[receiver]
    if signal >= 0:
        store_signal(message, signal)
    return after_line_end(data, at)


@inlined
def _archive_time(data: Bytes, at: int, table: Table) -> int:
    """The moment of `1767225600.000,`, if its leading digits are those of the last row.

    The other seven characters are checked at once. XOR with `_TIME_END` leaves 0 to 9 of a digit,
    and 0 of the point and the comma. Anything more reaches the byte's top bit with the headroom.
    """
    rest = word(data, at + WORD_BYTES) ^ _TIME_END
    misfits = ((rest + _TIME_END_HEADROOM) | rest) & _TIME_END_TOP_BITS
    if word(data, at) != table["leading_bytes"] or misfits:
        return NOT_SURE
    seconds = table["leading_value"] * 100 + digit_at(rest, 0) * 10 + digit_at(rest, 1)
    milliseconds = digit_at(rest, 3) * 100 + digit_at(rest, 4) * 10 + digit_at(rest, 5)
    return seconds * SECOND + milliseconds * 1000


@inlined
def _read_archive_row(
    data: Bytes, at: int, table: Table, keys: Ints, flags: Bytes, message: Message
) -> int:
    """As `_read_row`, for a row just as the recorder writes it."""
    time = _archive_time(data, at, table)
    if not LEAST_SECONDS * SECOND <= time < END_OF_TIME:
        return NOT_SURE
    at = store_hex_frame(message, data, at + _ARCHIVE_FRAME_AT, 0)
    first_byte = message["head"] >> 24
    if at < 0 or byte(data, at) != COMMA or first_byte == beast.ESCAPE:
        return NOT_SURE
    receiver, at = _receiver(data, at + 1, table, keys)
    if receiver < 0 or byte(data, at) != COMMA:
        return NOT_SURE
    signal, end = short_number(data, at + 1)
    message["time"] = time
    message["receiver"] = receiver
    message["flags"] = flags[unsigned(receiver)]
    if end > at + 1 and signal <= FULL_SIGNAL:
        store_signal(message, signal)
    return after_line_end(data, end)


@kernel
def _read_table(
    table: Table,
    keys: Ints,
    flags: Bytes,
    data: Bytes,
    at: int,
    end: int,
    out: Messages,
    count: int,
) -> tuple[int, int]:
    while at < end and count < len(out) and byte(data, at) != _COMMENT:
        message = out[unsigned(count)]
        following = NOT_SURE
        if table["is_archive"]:
            following = _read_archive_row(data, at, table, keys, flags, message)
        if following < 0:
            following = _read_row(data, at, table, keys, flags, message)
        if following < 0 or following - at > LINE_LIMIT:
            break
        at = following
        count += 1
    return at, count
