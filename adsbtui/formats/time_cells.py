"""The time in a table's cell or a JSON value: a date, or a Unix time in any usual unit."""

import re
from collections.abc import Sequence
from decimal import Decimal

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.basics.times import END_OF_TIME, SECOND, date_order, parse_time
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.formats.time_spellings import NO_YEAR, in_digits, without_brackets

EARLIEST_UNIX_TIME = 9 * 10**8 * SECOND
"""A number below this (1998) is seconds since something else, so the table has no dates."""
YEAR_LAST = re.compile(r"\b\d\d?[-/]\d\d?[-/]\d{4}\b", re.ASCII)
NUMBER = re.compile(
    r"(?P<whole>\d{1,20})(?:[.,](?P<fraction>\d{0,20}))?(?:E\+?(?P<exponent>\d\d?))?",
    re.IGNORECASE | re.ASCII,
)

_POWER_BY_DIGITS = {9: 6, 10: 6, 12: 3, 13: 3, 15: 0, 16: 0, 18: -3, 19: -3}
"""A Unix time's digits tell its unit: s, ms, µs or ns. This power of ten turns that into µs."""
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?P<separator>[ ,.])\d{3}(?:\1\d{3}){2}", re.ASCII)
_RUN_TOGETHER = re.compile(
    r"(20\d\d[01]\d[0-3]\d)([0-2]\d[0-5]\d[0-6]\d)(?:[.,](\d+)|(\d{3}))?", re.ASCII
)
"""20260921141320, also with milliseconds. No Unix time has 14 or 17 digits."""
_SPREADSHEET_DIGITS = 6
"""A spreadsheet rounds a long number to this many, as in 1.76723E+09."""


def cell_time(text: str, day_first: bool | None = None, dated: bool = True) -> int:
    """The moment in a cell; in a table without dates, its seconds in microseconds."""
    text = _bare(text)
    number = NUMBER.fullmatch(text)
    if not number:
        try:
            return _date(text, day_first)
        except InputError as error:
            raise BadLineError(Reason.BAD_TIME, str(error)) from None
    time = _microseconds(Decimal(text.replace(",", ".")), dated)
    if time is None:
        raise BadLineError(Reason.BAD_TIME, f"{quoted(text)} is not a Unix time in s, ms, µs or ns")
    digits = number["whole"] + (number["fraction"] or "")
    if number["exponent"] and len(digits) <= _SPREADSHEET_DIGITS:
        raise BadLineError(
            Reason.ROUNDED_TIME,
            f"{quoted(text)} was rounded, as spreadsheets do: save the time with all its digits",
        )
    return time


def cell_number(text: str) -> Decimal | None:
    """None if the cell holds anything but a number."""
    text = _bare(text)
    return Decimal(text.replace(",", ".")) if NUMBER.fullmatch(text) else None


def _bare(text: str) -> str:
    text = without_brackets(text)
    if date := _RUN_TOGETHER.fullmatch(text):
        return f"{date[1]}T{date[2]}.{date[3] or date[4] or 0}"
    if grouped := _GROUPED_DIGITS.match(text):
        return text.replace(grouped["separator"], "")
    return text


def _date(text: str, day_first: bool | None) -> int:
    # Most dates are in digits already, and rewriting them would double the work.
    try:
        return parse_time(text, day_first=day_first)
    except InputError:
        digits = in_digits(text)
        if digits.startswith(NO_YEAR):
            raise InputError(f"{quoted(text)} has no year") from None
        return parse_time(digits, day_first=day_first)


def _microseconds(value: Decimal, dated: bool) -> int | None:
    """None if the value is out of range."""
    if not dated:
        time = int(value * SECOND)
        return time if time < EARLIEST_UNIX_TIME else None
    power = _POWER_BY_DIGITS.get(len(str(int(value))))
    if power is None:
        return None
    time = int(value.scaleb(power))
    return time if EARLIEST_UNIX_TIME <= time < END_OF_TIME else None


def order_of_dates(lines: Sequence[str]) -> bool | None:
    """Whether the dates in these lines have the day first, if any of them tells."""
    dates = (date for line in lines for date in YEAR_LAST.findall(line))
    orders = set(map(date_order, dates)) - {None}
    return orders.pop() if len(orders) == 1 else None
