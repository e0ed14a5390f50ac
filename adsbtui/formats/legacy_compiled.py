"""Clean lines of AnalyzeADSB: `2015/09/15;11:16:42.533;60000;896219;` and a position or a status."""

import numpy as np

from adsbtui.basics.byte_reads import byte, word
from adsbtui.basics.jit import Array, Record, inlined, kernel
from adsbtui.basics.times import DAY, FIRST_YEAR, HOUR, LAST_YEAR, MINUTE, SECOND
from adsbtui.formats.legacy import EMPTY_STATUS, RECEIVER_PREFIX, STATUS_FIELDS
from adsbtui.formats.messages import REBUILT, Fate, extend_hash, name_hash
from adsbtui.formats.scanning import (
    COMMA,
    NOT_SURE,
    POINT,
    SEMICOLON,
    after_line_end,
    find_receiver,
    fixed_number,
    hex_number,
    is_digit,
    number,
    parity_of,
)
from adsbtui.modes import me
from adsbtui.modes.frame import LONG_BYTES

SLASH, COLON = b"/:"
# Where each part of a line begins.
YEAR, MONTH, DAY_OF_MONTH, HOURS, MINUTES, SECONDS, MILLISECONDS, PORT = 0, 5, 8, 11, 14, 17, 20, 24
ADDRESS_DIGITS, POSITION_DIGITS, PORT_DIGITS = 6, 12, 5

_DF17 = 0x8D << 24
_PREFIX_HASH = name_hash(RECEIVER_PREFIX.encode())
_MONTH_STARTS = (
    np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="M8[M]").astype("M8[D]").astype("i4")
)


@inlined
def _minute(data: Array, at: int) -> int:
    """The moment of `2015/09/15;11:16`."""
    year, month = fixed_number(data, at + YEAR, 4), fixed_number(data, at + MONTH, 2)
    day, hour = fixed_number(data, at + DAY_OF_MONTH, 2), fixed_number(data, at + HOURS, 2)
    minute = fixed_number(data, at + MINUTES, 2)
    sure = (byte(data, at + MONTH - 1) == SLASH) & (byte(data, at + DAY_OF_MONTH - 1) == SLASH)
    sure &= (byte(data, at + HOURS - 1) == SEMICOLON) & (byte(data, at + MINUTES - 1) == COLON)
    if not (
        sure
        and FIRST_YEAR <= year <= LAST_YEAR
        and 1 <= month <= 12
        and 0 <= hour < 24
        and 0 <= minute < 60
    ):
        return NOT_SURE
    months = (year - FIRST_YEAR) * 12 + month - 1
    days: int = _MONTH_STARTS[months] + day - 1
    if day < 1 or days >= _MONTH_STARTS[months + 1]:
        return NOT_SURE
    return days * DAY + hour * HOUR + minute * MINUTE


@inlined
def _within_minute(data: Array, at: int) -> int:
    """The microseconds of `:42.533;`."""
    seconds, milliseconds = (
        fixed_number(data, at + SECONDS, 2),
        fixed_number(data, at + MILLISECONDS, 3),
    )
    sure = (byte(data, at + SECONDS - 1) == COLON) & (byte(data, at + MILLISECONDS - 1) == POINT)
    sure &= (byte(data, at + PORT - 1) == SEMICOLON) & (milliseconds >= 0) & (0 <= seconds < 60)
    return seconds * SECOND + milliseconds * 1000 if sure else NOT_SURE


@inlined
def _port(data: Array, at: int, keys: Array) -> tuple[int, int]:
    """The receiver's number, and the length of its port with the `;`."""
    key, length = _PREFIX_HASH, 0
    while length < PORT_DIGITS and is_digit(byte(data, at + length)):
        key = extend_hash(key, byte(data, at + length))
        length += 1
    sure = length > 0 and byte(data, at + length) == SEMICOLON
    return (find_receiver(keys, key) if sure else NOT_SURE), length + 1


@inlined
def _content(data: Array, at: int) -> tuple[int, int]:
    """The ME field of a position or a status, and where it ends."""
    type_code, end = number(data, at, 2)
    if byte(data, end) == SEMICOLON:
        position = hex_number(data, end + 1, POSITION_DIGITS)
        sure = end > at and me.is_position(type_code)
        return (
            me.placed(type_code, me.TYPE_CODE) | position if sure else NOT_SURE
        ), end + 1 + POSITION_DIGITS
    field = EMPTY_STATUS
    for place in STATUS_FIELDS:
        value, end = number(data, at, 2)
        ends_well = byte(data, end) == COMMA or place[0] == STATUS_FIELDS[-1][0]
        if end == at or not ends_well or me.bits(me.placed(value, place), place) != value:
            return NOT_SURE, at
        field |= me.placed(value, place)
        at = end + 1
    return field, end


@inlined
def _store(message: Record, time: int, address: int, field: int, receiver: int) -> None:
    message["time"], message["head"], message["me"] = time, _DF17 | address, field
    message["parity"] = parity_of(_DF17 | address, field)
    message["receiver"], message["capture"], message["signal"] = receiver, 0, 0
    message["size"], message["fate"], message["flags"] = LONG_BYTES, Fate.COUNTED.value, REBUILT


@kernel
def read_legacy(
    keys: Array, data: Array, at: int, end: int, out: Array, count: int
) -> tuple[int, int]:
    """Reads lines from `at` into `out[count:]`, and returns both as they then stand.

    The minute and the port rarely change, so they are read again only when their bytes do.
    """
    minute_bytes, minute = (0, 0), NOT_SURE
    port_bytes, port_mask, port_length, receiver = 0, 0, 0, NOT_SURE
    while at < end and count < len(out):
        if (word(data, at), word(data, at + 8)) != minute_bytes:
            minute_bytes, minute = (word(data, at), word(data, at + 8)), _minute(data, at)
        if receiver < 0 or word(data, at + PORT) & port_mask != port_bytes:
            receiver, port_length = _port(data, at + PORT, keys)
            port_mask = (1 << 8 * port_length) - 1
            port_bytes = word(data, at + PORT) & port_mask
        cursor = at + PORT + port_length
        rest, address = _within_minute(data, at), hex_number(data, cursor, ADDRESS_DIGITS)
        if (
            minute | rest | receiver | address < 0
            or byte(data, cursor + ADDRESS_DIGITS) != SEMICOLON
        ):
            break
        field, cursor = _content(data, cursor + ADDRESS_DIGITS + 1)
        following = after_line_end(data, cursor)
        if field | following < 0:
            break
        _store(out[count], minute + rest, address, field, receiver)
        at, count = following, count + 1
    return at, count
