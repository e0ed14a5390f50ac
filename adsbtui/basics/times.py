"""Times as people type them and as we print them. A *moment* is Unix time in whole microseconds."""

import re
import time
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

SECOND = 1_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR

FIRST_YEAR = 1970
LAST_YEAR = 2199
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
END_OF_TIME = (date(LAST_YEAR + 1, 1, 1) - EPOCH.date()).days * DAY

DATE_PATTERN = r"\d{1,4}[-/.]\s?\d{1,2}[-/.]\s?\d{1,4}\.?"
_TIME = re.compile(
    rf"""(?P<date>{DATE_PATTERN}|\d{{8}})
    (?:(?:\s*[T;,_]\s*|\s+)(?P<hour>\d{{1,2}})
       (?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?
       \s*(?P<half>[AP]M)?)?
    \s*(?:Z|UTC|GMT)?
    (?:\s*(?P<sign>[+-])(?P<offset_hour>[01]?\d)(?::?(?P<offset_minute>[0-5]\d))?)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_UNIX_SECONDS = re.compile(r"(\d{9,10})(?:[.,](\d+))?", re.ASCII)


class AmbiguousDateError(InputError):
    """A date such as 03/04/2026, which is two different days."""


def microseconds(fraction: str | None) -> int:
    """The digits after a second's decimal mark, as microseconds."""
    return int((fraction or "")[:6].ljust(6, "0"))


def date_order(text: str) -> bool | None:
    """True if a date has its day first, False if its month, and None if it does not show which."""
    first, second, _ = re.findall(r"\d+", text)
    if len(first) == 4:
        return None
    if "." in text or int(first) > 12:
        return True
    return False if int(second) > 12 else None


@lru_cache(maxsize=256)
def parse_date(text: str, day_first: bool | None = None) -> int:
    """The moment at which a day begins. `day_first` settles a date such as 03/04/2026."""
    parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.findall(r"\d+", text)
    if len(parts[0]) == 4:
        year, month, day = map(int, parts)
    elif len(parts[2]) == 4:
        day, month = _day_and_month(text, parts, day_first)
        year = int(parts[2])
    else:
        raise AmbiguousDateError(
            f"{quoted(text)} is ambiguous without a four-digit year: write YYYY-MM-DD"
        )
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise InputError(f"{quoted(text)} is not between the years {FIRST_YEAR} and {LAST_YEAR}")
    try:
        return (date(year, month, day) - EPOCH.date()).days * DAY
    except ValueError:
        raise InputError(f"{quoted(text)} is not a day of the calendar") from None


def _day_and_month(text: str, parts: list[str], day_first: bool | None) -> tuple[int, int]:
    """Reads a date that has its year last. The order that it shows itself beats `day_first`."""
    first, second, year = map(int, parts)
    shown = date_order(text)
    if shown is not None:
        day_first = shown
    if day_first is None and first != second:
        raise AmbiguousDateError(
            f"{quoted(text)} is ambiguous, as day and month could be either way round: "
            f"write {year}-{second:02}-{first:02} or {year}-{first:02}-{second:02}"
        )
    if day_first:
        return first, second
    return second, first


def parse_time(text: str, *, end: bool = False, day_first: bool | None = None) -> int:
    """The moment that a text names, in UTC unless it has an offset.

    With `end`, a date alone means the end of that day, so that a window includes it.
    """
    text = text.strip()
    if unix := _UNIX_SECONDS.fullmatch(text):
        return min(int(unix[1]) * SECOND + microseconds(unix[2]), END_OF_TIME)
    match = _TIME.fullmatch(text)
    if not match:
        raise InputError(f"{quoted(text)} is not a time: write 2015-09-15 or 2015-09-15 11:16:42")
    moment = parse_date(match["date"], day_first)
    if match["sign"]:
        offset = int(match["offset_hour"]) * HOUR + int(match["offset_minute"] or 0) * MINUTE
        moment += offset if match["sign"] == "-" else -offset
    if match["hour"] is None:
        return moment + DAY if end else moment
    hour = int(match["hour"])
    minute = int(match["minute"] or 0)
    second = int(match["second"] or 0)
    if match["half"] and 1 <= hour <= 12:
        hour %= 12
        if match["half"].upper() == "PM":
            hour += 12
    # 24:00 is the end of the day, and second 60 is a leap second.
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 60:
        raise InputError(f"{quoted(text)} has no such time of day")
    time_of_day = hour * HOUR + minute * MINUTE + second * SECOND
    return moment + time_of_day + microseconds(match["fraction"])


def to_datetime(moment: int) -> datetime:
    return EPOCH + timedelta(microseconds=moment)


def from_datetime(when: datetime) -> int:
    """The moment of a datetime, which is in UTC if it has no zone."""
    if when.tzinfo is None:
        when = when.replace(tzinfo=UTC)
    return (when - EPOCH) // timedelta(microseconds=1)


def iso(moment: int) -> str:
    """The spelling in JSON: 2026-12-20T13:00:00Z, with milliseconds where there are any."""
    precision = "milliseconds" if moment % SECOND >= 1000 else "seconds"
    return to_datetime(moment).isoformat(timespec=precision).replace("+00:00", "Z")


def readable(moment: int) -> str:
    """The spelling for people: 2026-12-20 13:00:00."""
    return f"{to_datetime(moment):%Y-%m-%d %H:%M:%S}"


def duration(seconds: float) -> str:
    """A length of time in its two largest units: 42s, 4m 10s, 3h, 9d 2h."""
    whole = max(0, round(seconds))
    units = (("d", 86400), ("h", 3600), ("m", 60), ("s", 1))
    for (name, size), (next_name, next_size) in pairwise(units):
        if whole >= size:
            rest = whole % size // next_size
            largest = f"{whole // size}{name}"
            return f"{largest} {rest}{next_name}" if rest else largest
    return f"{whole}s"


def parse_length(text: str) -> int:
    """A length of time in minutes, hours or days, such as `90m`, `24h` or `1.5d`."""
    units = {"m": MINUTE, "h": HOUR, "d": 24 * HOUR}
    match = re.fullmatch(r"([0-9]{1,6}(?:[.,][0-9]{1,6})?) ?([mhd])", text.strip().lower())
    length = round(float(match[1].replace(",", ".")) * units[match[2]]) if match else 0
    if length == 0:
        raise InputError(f"{quoted(text)} is not a length of time: write 90m, 24h or 7d")
    return length


def now() -> int:
    """The machine's clock."""
    return time.time_ns() // 1000
