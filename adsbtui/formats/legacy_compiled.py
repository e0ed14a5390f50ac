"""The kernel for clean lines of AnalyzeADSB.

    2015/09/15;11:16:42.533;60000;896219;  and a position or a status, as `legacy` shows
    0    5  8  11 14 17 20  24

The minute and the port rarely change, so they are read again only when their bytes do.
"""

from functools import partial

import numpy as np

from adsbtui.basics.byte_reads import WORD_BYTES, byte, first_bytes_mask, word
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bytes, Ints
from adsbtui.basics.times import DAY, FIRST_YEAR, HOUR, LAST_YEAR, MINUTE, SECOND
from adsbtui.formats.found import Format
from adsbtui.formats.legacy import EMPTY_STATUS, RECEIVER_PREFIX, STATUS_FIELDS
from adsbtui.formats.messages import (
    REBUILT,
    Fate,
    Message,
    Messages,
    Receivers,
    extend_hash,
    name_hash,
)
from adsbtui.formats.protocols import Kernel
from adsbtui.formats.scanning import (
    COLON,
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
from adsbtui.modes.frame import LONG_BYTES, USUAL_FIRST_BYTE

SLASH = ord("/")

# Where each part of a line begins.
YEAR = 0
MONTH = 5
DAY_OF_MONTH = 8
HOURS = 11
MINUTES = 14
SECONDS = 17
MILLISECONDS = 20
PORT = 24

PORT_DIGITS = 5
ADDRESS_DIGITS = 6
POSITION_DIGITS = 12

_HEAD_WITHOUT_ADDRESS = USUAL_FIRST_BYTE << 24
_PREFIX_HASH = name_hash(RECEIVER_PREFIX.encode())
_MONTH_STARTS = (
    np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="M8[M]").astype("M8[D]").astype("i4")
)
"""The first day of each month from `FIRST_YEAR` on, in days since 1970."""


def legacy_kernel(_found: Format, receivers: Receivers) -> Kernel:
    return partial(_read_legacy, receivers.keys)


@inlined
def _minute(data: Bytes, at: int) -> int:
    """The moment of `2015/09/15;11:16`."""
    year = fixed_number(data, at + YEAR, 4)
    month = fixed_number(data, at + MONTH, 2)
    day = fixed_number(data, at + DAY_OF_MONTH, 2)
    hour = fixed_number(data, at + HOURS, 2)
    minute = fixed_number(data, at + MINUTES, 2)
    is_punctuated = (
        byte(data, at + MONTH - 1) == SLASH
        and byte(data, at + DAY_OF_MONTH - 1) == SLASH
        and byte(data, at + HOURS - 1) == SEMICOLON
        and byte(data, at + MINUTES - 1) == COLON
    )
    is_month = FIRST_YEAR <= year <= LAST_YEAR and 1 <= month <= 12
    is_time_of_day = 0 <= hour < 24 and 0 <= minute < 60
    if not (is_punctuated and is_month and is_time_of_day):
        return NOT_SURE
    months = (year - FIRST_YEAR) * 12 + month - 1
    days: int = _MONTH_STARTS[months] + day - 1
    if day < 1 or days >= _MONTH_STARTS[months + 1]:
        return NOT_SURE
    return days * DAY + hour * HOUR + minute * MINUTE


@inlined
def _within_minute(data: Bytes, at: int) -> int:
    """The microseconds of `:42.533;`."""
    seconds = fixed_number(data, at + SECONDS, 2)
    milliseconds = fixed_number(data, at + MILLISECONDS, 3)
    sure = (
        byte(data, at + SECONDS - 1) == COLON
        and byte(data, at + MILLISECONDS - 1) == POINT
        and byte(data, at + PORT - 1) == SEMICOLON
        and 0 <= seconds < 60
        and milliseconds >= 0
    )
    return seconds * SECOND + milliseconds * 1000 if sure else NOT_SURE


@inlined
def _port(data: Bytes, at: int, keys: Ints) -> tuple[int, int]:
    """The receiver's number, and the length of its port with the `;`."""
    key = _PREFIX_HASH
    length = 0
    while length < PORT_DIGITS and is_digit(byte(data, at + length)):
        key = extend_hash(key, byte(data, at + length))
        length += 1
    sure = length > 0 and byte(data, at + length) == SEMICOLON
    return (find_receiver(keys, key) if sure else NOT_SURE), length + 1


@inlined
def _content(data: Bytes, at: int) -> tuple[int, int]:
    """The ME field of a position or a status, and where it ends."""
    type_code, end = number(data, at, 2)
    if byte(data, end) == SEMICOLON:
        position = hex_number(data, end + 1, POSITION_DIGITS)
        if end == at or position < 0 or not me.is_position(type_code):
            return NOT_SURE, at
        return me.placed(type_code, me.TYPE_CODE) | position, end + 1 + POSITION_DIGITS
    field = EMPTY_STATUS
    for place in STATUS_FIELDS:
        value, end = number(data, at, 2)
        is_last = place[0] == STATUS_FIELDS[-1][0]
        ends_well = byte(data, end) == COMMA or is_last
        if end == at or not ends_well or me.bits(me.placed(value, place), place) != value:
            return NOT_SURE, at
        field |= me.placed(value, place)
        at = end + 1
    return field, end


@inlined
def _store(message: Message, time: int, address: int, field: int, receiver: int) -> None:
    head = _HEAD_WITHOUT_ADDRESS | address
    message["time"] = time
    message["head"] = head
    message["me"] = field
    message["parity"] = parity_of(head, field)
    message["receiver"] = receiver
    message["capture"] = 0
    message["signal"] = 0
    message["size"] = LONG_BYTES
    message["fate"] = Fate.COUNTED.value
    message["flags"] = REBUILT


@kernel
def _read_legacy(
    keys: Ints, data: Bytes, at: int, end: int, out: Messages, count: int
) -> tuple[int, int]:
    last_minute_bytes = (0, 0)
    minute = NOT_SURE
    last_port_bytes = 0
    port_mask = 0
    port_length = 0
    receiver = NOT_SURE
    while at < end and count < len(out):
        minute_bytes = (word(data, at), word(data, at + WORD_BYTES))
        if minute_bytes != last_minute_bytes:
            last_minute_bytes = minute_bytes
            minute = _minute(data, at)
        if receiver < 0 or (word(data, at + PORT) & port_mask) != last_port_bytes:
            receiver, port_length = _port(data, at + PORT, keys)
            port_mask = first_bytes_mask(port_length)
            last_port_bytes = word(data, at + PORT) & port_mask
        cursor = at + PORT + port_length
        within_minute = _within_minute(data, at)
        address = hex_number(data, cursor, ADDRESS_DIGITS)
        if minute < 0 or within_minute < 0 or receiver < 0 or address < 0:
            break
        if byte(data, cursor + ADDRESS_DIGITS) != SEMICOLON:
            break
        field, cursor = _content(data, cursor + ADDRESS_DIGITS + 1)
        following = after_line_end(data, cursor)
        if field < 0 or following < 0:
            break
        _store(out[count], minute + within_minute, address, field, receiver)
        at = following
        count += 1
    return at, count
