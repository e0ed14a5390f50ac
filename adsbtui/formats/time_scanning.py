"""Reading times in a kernel: Unix times and ISO dates. `scanning` has the conventions."""

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bytes
from adsbtui.basics.times import DAY, END_OF_TIME, FIRST_YEAR, HOUR, LAST_YEAR, MINUTE, SECOND
from adsbtui.formats.scanning import COLON, NOT_SURE, POINT, SPACE, fixed_number, is_digit, number

SECOND_DIGITS = 10
LEAST_SECONDS = 10 ** (SECOND_DIGITS - 1)
MINUS = ord("-")
PLUS = ord("+")

_MICROSECOND_DIGITS = 6
_NANOSECOND_DIGITS = 9
_POWERS_OF_TEN = 10 ** np.arange(_MICROSECOND_DIGITS + 1)
_T = ord("T")
_Z = ord("Z")
_UTC = (SPACE, ord("U"), ord("T"), ord("C"))
_MOST_OFFSET_HOURS = 14

# Where the parts of `2026-01-05T13:00:00` begin.
_MONTH_AT = len("2026-")
_DAY_AT = len("2026-01-")
_TIME_OF_DAY_AT = len("2026-01-05T")
_MINUTE_AT = len("13:")
_SECOND_AT = len("13:00:")
_FRACTION_AT = len("2026-01-05T13:00:00")

_MONTHS = np.arange(np.datetime64(f"{FIRST_YEAR}-01"), np.datetime64(f"{LAST_YEAR + 1}-02"))
_MONTH_STARTS = _MONTHS.astype("datetime64[D]").astype(np.int64)
"""The first day of each month from `FIRST_YEAR` on, in days since 1970."""


@inlined
def _fraction(data: Bytes, at: int) -> tuple[int, int]:
    """The digits that follow a whole second, as microseconds, and where they end."""
    value, end = number(data, at, _MICROSECOND_DIGITS)
    microseconds = value * _POWERS_OF_TEN[_MICROSECOND_DIGITS - (end - at)]
    while is_digit(byte(data, end)):
        end += 1
    return microseconds, end


@inlined
def finish_unix_time(data: Bytes, at: int, seconds: int) -> tuple[int, int]:
    """A moment, and where it ends. Ten digits are read; a fraction, ms, µs or ns may follow."""
    has_point = byte(data, at) == POINT
    if has_point:
        at += 1
    microseconds, end = _fraction(data, at)
    time = seconds * SECOND + microseconds
    has_unit = has_point or (end - at) % 3 == 0
    in_range = seconds >= LEAST_SECONDS and time < END_OF_TIME
    return (time if has_unit and in_range and end - at <= _NANOSECOND_DIGITS else NOT_SURE), end


@inlined
def is_iso_date(data: Bytes, at: int) -> bool:
    """Tells a date from a Unix time, by the hyphen after its year."""
    return byte(data, at + _MONTH_AT - 1) == MINUS


@inlined
def _date(data: Bytes, at: int) -> int:
    """The moment at which the day `2026-01-05` begins."""
    year = fixed_number(data, at, 4)
    month = fixed_number(data, at + _MONTH_AT, 2)
    day = fixed_number(data, at + _DAY_AT, 2)
    has_hyphens = is_iso_date(data, at) and byte(data, at + _DAY_AT - 1) == MINUS
    if not (has_hyphens and FIRST_YEAR <= year <= LAST_YEAR and 1 <= month <= 12 and day >= 1):
        return NOT_SURE
    months = (year - FIRST_YEAR) * 12 + month - 1
    days = int(_MONTH_STARTS[months]) + day - 1
    return days * DAY if days < _MONTH_STARTS[months + 1] else NOT_SURE


@inlined
def _time_of_day(data: Bytes, at: int) -> int:
    """`13:00:00` in microseconds. 24:00 and leap seconds are left to the plain parser."""
    hour = fixed_number(data, at, 2)
    minute = fixed_number(data, at + _MINUTE_AT, 2)
    second = fixed_number(data, at + _SECOND_AT, 2)
    if byte(data, at + _MINUTE_AT - 1) != COLON or byte(data, at + _SECOND_AT - 1) != COLON:
        return NOT_SURE
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60):
        return NOT_SURE
    return hour * HOUR + minute * MINUTE + second * SECOND


@inlined
def _zone(data: Bytes, at: int) -> tuple[int, int]:
    """The offset of `Z`, ` UTC`, `+02`, `+0200` or `+02:00`, and where it ends.

    Anything else is no zone, and ends where it begins.
    """
    if byte(data, at) == _Z:
        return 0, at + 1
    if (byte(data, at), byte(data, at + 1), byte(data, at + 2), byte(data, at + 3)) == _UTC:
        return 0, at + len(_UTC)
    sign = byte(data, at)
    hours = fixed_number(data, at + 1, 2)
    if sign not in (PLUS, MINUS) or not 0 <= hours <= _MOST_OFFSET_HOURS:
        return 0, at
    offset = hours * HOUR
    end = at + len("+02")
    minutes_at = end + 1 if byte(data, end) == COLON else end
    minutes = fixed_number(data, minutes_at, 2)
    if 0 <= minutes < 60:
        offset += minutes * MINUTE
        end = minutes_at + 2
    return (offset if sign == PLUS else -offset), end


@inlined
def iso_time(data: Bytes, at: int, may_have_space: bool, needs_zone: bool) -> tuple[int, int]:
    """The moment of `2026-01-05T13:00:00.25+01:00`, and where it ends.

    The fraction and the zone are optional, and a space may stand for the T. The caller checks that
    what follows ends the value.
    """
    date = _date(data, at)
    time_of_day = _time_of_day(data, at + _TIME_OF_DAY_AT)
    separator = byte(data, at + _TIME_OF_DAY_AT - 1)
    is_separated = separator == _T or (separator == SPACE and may_have_space)
    if date < 0 or time_of_day < 0 or not is_separated:
        return NOT_SURE, at
    time = date + time_of_day
    end = at + _FRACTION_AT
    if byte(data, end) == POINT and is_digit(byte(data, end + 1)):
        microseconds, end = _fraction(data, end + 1)
        time += microseconds
    offset, zone_end = _zone(data, end)
    if zone_end == end and needs_zone:
        return NOT_SURE, at
    if zone_end > end and byte(data, end) == SPACE and not may_have_space:
        return NOT_SURE, at
    time -= offset
    return (time if LEAST_SECONDS * SECOND <= time < END_OF_TIME else NOT_SURE), zone_end
