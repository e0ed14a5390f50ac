"""Kernels that write messages as lines. Tests hold them to `archive.line` and `legacy.line`.

Each `_put` function writes at a place in `out`, and returns the place after what it wrote. The
caller makes room for `MOST_BYTES` and the longest label for each message.
"""

import numpy as np

from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.basics.records import Bytes, Ints
from adsbtui.basics.times import HOUR, MINUTE, SECOND
from adsbtui.formats.legacy import STATUS_FIELDS
from adsbtui.formats.messages import ADDRESS_MASK, HAS_SIGNAL, Message, Messages
from adsbtui.formats.scanning import (
    COLON,
    COMMA,
    NEWLINE,
    POINT,
    RETURN,
    SEMICOLON,
    ZERO,
    parity_of,
)
from adsbtui.modes import me
from adsbtui.modes.frame import (
    FROM_OTHER_DEVICE,
    FROM_TRANSPONDER,
    HEAD_BYTES,
    LONG_BYTES,
    ME_BYTES,
    PARITY_BYTES,
    SHORT_BYTES,
)

MOST_BYTES = 64
"""No line of either format is longer, if its label is not counted."""

_MINUS = ord("-")
_HEX_DIGITS = np.frombuffer(b"0123456789ABCDEF", np.uint8)
_ADDRESS_BYTES = 3
_POSITION_BYTES = 6


@inlined
def _put(out: Bytes, at: int, character: int) -> int:
    out[unsigned(at)] = character
    return at + 1


@inlined
def _put_text(out: Bytes, at: int, text: Bytes, start: int, end: int) -> int:
    for place in range(start, end):
        at = _put(out, at, text[unsigned(place)])
    return at


@inlined
def _put_hex(out: Bytes, at: int, value: int, byte_count: int) -> int:
    digits = 2 * byte_count
    for place in range(digits):
        digit = (value >> 4 * (digits - 1 - place)) & 0xF
        at = _put(out, at, _HEX_DIGITS[unsigned(digit)])
    return at


@inlined
def _put_padded(out: Bytes, at: int, value: int, digits: int) -> int:
    # Division is quicker without a sign.
    rest = unsigned(value)
    for place in range(digits):
        _put(out, at + digits - 1 - place, ZERO + int(np.int64(rest % unsigned(10))))
        rest //= unsigned(10)
    return at + digits


@inlined
def _put_number(out: Bytes, at: int, value: int) -> int:
    if value < 0:
        at = _put(out, at, _MINUS)
        value = -value
    digits = 1
    limit = 10
    while value >= limit:
        digits += 1
        limit *= 10
    return _put_padded(out, at, value, digits)


@inlined
def _put_milliseconds(out: Bytes, at: int, time: int) -> int:
    at = _put(out, at, POINT)
    return _put_padded(out, at, time % SECOND // 1000, 3)


@inlined
def _downlink_format(message: Message) -> int:
    """The first 5 of the head's 32 bits."""
    return message["head"] >> 27


@inlined
def _is_for_archive(message: Message, all_frames: bool) -> bool:
    if all_frames:
        return message["size"] >= SHORT_BYTES
    is_long = message["size"] == LONG_BYTES
    return is_long and FROM_TRANSPONDER <= _downlink_format(message) <= FROM_OTHER_DEVICE


@kernel
def archive_lines(
    messages: Messages, labels: Bytes, starts: Ints, ends: Ints, all_frames: bool, out: Bytes
) -> tuple[int, int]:
    """Returns how many bytes and lines it wrote.

    Each message's start and end say where its receiver's name is in `labels`.
    """
    at = 0
    lines = 0
    for index in range(len(messages)):
        message = messages[index]
        if not _is_for_archive(message, all_frames):
            continue
        at = _put_number(out, at, message["time"] // SECOND)
        at = _put_milliseconds(out, at, message["time"])
        at = _put(out, at, COMMA)
        at = _put_hex(out, at, message["head"], HEAD_BYTES)
        if message["size"] == LONG_BYTES:
            at = _put_hex(out, at, message["me"], ME_BYTES)
        at = _put_hex(out, at, message["parity"], PARITY_BYTES)
        at = _put(out, at, COMMA)
        at = _put_text(out, at, labels, starts[index], ends[index])
        at = _put(out, at, COMMA)
        if message["flags"] & HAS_SIGNAL:
            at = _put_number(out, at, int(np.int64(message["signal"])))
        at = _put(out, at, NEWLINE)
        lines += 1
    return at, lines


@inlined
def _is_for_legacy(message: Message) -> bool:
    if message["size"] != LONG_BYTES or _downlink_format(message) != FROM_TRANSPONDER:
        return False
    field = message["me"]
    type_code = me.bits(field, me.TYPE_CODE)
    is_position = type_code != me.NO_POSITION and me.is_position(type_code)
    if not (is_position or me.is_status(field)):
        return False
    return message["parity"] == parity_of(message["head"], field)


@inlined
def _put_legacy_content(out: Bytes, at: int, field: int) -> int:
    if me.is_status(field):
        for place in STATUS_FIELDS:
            at = _put_number(out, at, me.bits(field, place))
            at = _put(out, at, COMMA)
        return at - 1  # No comma follows the last.
    at = _put_number(out, at, me.bits(field, me.TYPE_CODE))
    at = _put(out, at, SEMICOLON)
    return _put_hex(out, at, me.bits(field, me.LEGACY_POSITION), _POSITION_BYTES)


@kernel
def legacy_lines(
    messages: Messages, labels: Bytes, starts: Ints, ends: Ints, hour_text: Bytes, out: Bytes
) -> tuple[int, int]:
    """Like `archive_lines`, with ports as labels, for messages of the hour `2015/09/15;11:`."""
    at = 0
    lines = 0
    for index in range(len(messages)):
        message = messages[index]
        if not _is_for_legacy(message):
            continue
        time = message["time"]
        at = _put_text(out, at, hour_text, 0, len(hour_text))
        at = _put_padded(out, at, time % HOUR // MINUTE, 2)
        at = _put(out, at, COLON)
        at = _put_padded(out, at, time % MINUTE // SECOND, 2)
        at = _put_milliseconds(out, at, time)
        at = _put(out, at, SEMICOLON)
        at = _put_text(out, at, labels, starts[index], ends[index])
        at = _put(out, at, SEMICOLON)
        at = _put_hex(out, at, message["head"] & ADDRESS_MASK, _ADDRESS_BYTES)
        at = _put(out, at, SEMICOLON)
        at = _put_legacy_content(out, at, message["me"])
        at = _put(out, at, RETURN)
        at = _put(out, at, NEWLINE)
        lines += 1
    return at, lines
