"""The kernel for dated JSON Lines.

A line is first checked as JSON, which also finds where the values that we want begin. Those are
then read. A line whose `metadata` lists several receivers is several messages, so it is left to the
plain parser.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.basics.records import Bytes, Ints
from adsbtui.formats.found import Format
from adsbtui.formats.json_lines import FRAME_KEYS, RECEIVER_KEYS, SENSOR_KEYS, TIME_KEYS, JsonParser
from adsbtui.formats.json_scanning import (
    ABSENT,
    BACKSLASH,
    CLOSE_ARRAY,
    CLOSE_OBJECT,
    OPEN_ARRAY,
    after_integer,
    scan_object,
)
from adsbtui.formats.lines import LINE_LIMIT
from adsbtui.formats.messages import Message, Messages, Receivers, extend_hash, name_hash
from adsbtui.formats.protocols import Kernel
from adsbtui.formats.scanning import (
    COMMA,
    NOT_SURE,
    QUOTE,
    SPACE,
    ZERO,
    after_line_end,
    after_spaces,
    find_receiver,
    fixed_number,
    store_hex_frame,
)
from adsbtui.formats.time_scanning import (
    MINUS,
    SECOND_DIGITS,
    finish_unix_time,
    is_iso_date,
    iso_time,
)

_LINE_KEYS = (*FRAME_KEYS, *TIME_KEYS, *RECEIVER_KEYS, "metadata")
# Where each group of keys begins among them.
_TIMES = len(FRAME_KEYS)
_RECEIVERS = _TIMES + len(TIME_KEYS)
_METADATA = _RECEIVERS + len(RECEIVER_KEYS)

_AFTER_VALUE = (COMMA, CLOSE_OBJECT, SPACE)
_UNNAMED = 0


def json_kernel(found: Format, receivers: Receivers) -> Kernel | None:
    """None for lines without times."""
    parser = found.parse_line
    if not isinstance(parser, JsonParser) or not parser.dated:
        return None
    return partial(
        _read_lines,
        _key_table(_LINE_KEYS),
        _key_table(SENSOR_KEYS),
        not parser.is_utc,
        receivers.keys,
        receivers.flags,
    )


def _key_table(keys: Sequence[str]) -> tuple[Ints, Ints]:
    """The keys' hashes, and room for where their values begin."""
    hashes = np.array([name_hash(key.encode()) for key in keys], np.int64)
    return hashes, np.empty_like(hashes)


@inlined
def _first_present(starts: Ints, first: int, end: int) -> int:
    """Where the value begins of the first of these keys that has one."""
    for index in range(first, end):
        if starts[index] != ABSENT:
            return int(starts[index])
    return ABSENT


@inlined
def _time(data: Bytes, at: int, needs_zone: bool) -> int:
    """The moment of a number, or of a string with a number or a date."""
    is_string = byte(data, at) == QUOTE
    if is_string:
        at += 1
    if is_string and is_iso_date(data, at):
        time, end = iso_time(data, at, True, needs_zone)
    else:
        seconds = fixed_number(data, at, SECOND_DIGITS)
        time, end = finish_unix_time(data, at + SECOND_DIGITS, seconds)
    is_whole = byte(data, end) == QUOTE if is_string else byte(data, end) in _AFTER_VALUE
    return time if is_whole else NOT_SURE


@inlined
def _receiver(data: Bytes, at: int, keys: Ints) -> int:
    """The number of the receiver that this string or integer names."""
    if byte(data, at) == QUOTE:
        at += 1
        end = at
        while byte(data, end) != QUOTE:
            if byte(data, end) == BACKSLASH:
                return NOT_SURE
            end += 1
    else:
        end = after_integer(data, at)
        is_minus_zero = byte(data, at) == MINUS and byte(data, at + 1) == ZERO
        if end < 0 or is_minus_zero or byte(data, end) not in _AFTER_VALUE:
            return NOT_SURE
    key = 0
    for place in range(at, end):
        key = extend_hash(key, byte(data, place))
    return find_receiver(keys, key) if end > at else NOT_SURE


@inlined
def _only_sensor(data: Bytes, at: int, sensor: tuple[Ints, Ints], keys: Ints) -> int:
    """The number of the receiver in this `metadata`, if it is a list of one or none."""
    if byte(data, at) != OPEN_ARRAY:
        return NOT_SURE
    at = after_spaces(data, at + 1)
    if byte(data, at) == CLOSE_ARRAY:
        return _UNNAMED
    wanted, starts = sensor
    end = scan_object(data, at, wanted, starts)
    if end < 0 or byte(data, end) != CLOSE_ARRAY:
        return NOT_SURE
    name_at = _first_present(starts, 0, len(starts))
    return _UNNAMED if name_at == ABSENT else _receiver(data, name_at, keys)


@inlined
def _store_values(data: Bytes, starts: Ints, needs_zone: bool, message: Message) -> bool:
    """Stores the line's frame and time, and says whether it is sure of them."""
    frame_at = _first_present(starts, 0, _TIMES)
    time_at = _first_present(starts, _TIMES, _RECEIVERS)
    if frame_at == ABSENT or time_at == ABSENT or byte(data, frame_at) != QUOTE:
        return False
    frame_end = store_hex_frame(message, data, frame_at + 1, 0)
    time = _time(data, time_at, needs_zone)
    message["time"] = time
    return frame_end >= 0 and byte(data, frame_end) == QUOTE and time >= 0


@kernel
def _read_lines(
    line: tuple[Ints, Ints],
    sensor: tuple[Ints, Ints],
    needs_zone: bool,
    keys: Ints,
    flags: Bytes,
    data: Bytes,
    at: int,
    end: int,
    out: Messages,
    count: int,
) -> tuple[int, int]:
    wanted, starts = line
    while at < end and count < len(out):
        message = out[unsigned(count)]
        object_end = scan_object(data, at, wanted, starts)
        if object_end < 0 or not _store_values(data, starts, needs_zone, message):
            break
        receiver = _UNNAMED
        name_at = _first_present(starts, _RECEIVERS, _METADATA)
        if name_at != ABSENT:
            receiver = _receiver(data, name_at, keys)
        elif starts[_METADATA] != ABSENT:
            receiver = _only_sensor(data, starts[_METADATA], sensor, keys)
        following = after_line_end(data, object_end)
        if receiver < 0 or following < 0 or following - at > LINE_LIMIT:
            break
        message["receiver"] = receiver
        message["flags"] = flags[receiver]
        at = following
        count += 1
    return at, count
