"""The time in a file's name, or in its name and the day folder that it lies in."""

import re
from dataclasses import dataclass
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.basics.times import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    date_order,
    microseconds,
    now,
    parse_date,
)

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAME = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}"
_YEAR_LAST = r"(?<!\d)\d\d[-_.]\d\d[-_.]20\d\d"
_DATES = (
    r"(?P<year>20\d\d)[-_./]?(?P<month>\d\d)[-_./]?(?P<day>\d\d)",
    rf"(?P<year>20\d\d)[-_. ]?(?P<month>{_MONTH_NAME})[-_. ]?(?P<day>\d\d)",
    rf"(?P<day>\d\d?)[-_. ]?(?P<month>{_MONTH_NAME})[-_. ]?(?P<year>20\d\d)",
    rf"(?P<month>{_MONTH_NAME})[-_. ]?(?P<day>\d\d?)[-_., ]+(?P<year>20\d\d)",
    rf"(?P<year_last>{_YEAR_LAST})",
)
# Between a day folder and the time, a name may have a word of its own: 2026-01-06/raw_0700.bin.
_TIME_OF_DAY = r"""
    (?:(?P<between>[-_. T]{0,3}|[_ ]at[_ ]|/(?:[^/]*[-_. a-z])??)
       (?P<hour>[01]\d|2[0-3])
       (?:(?P<colon>[-_.:h/]?)(?P<minute>[0-5]\d)
          (?:(?:(?P=colon)|m)(?P<second>[0-5]\d)(?:[.,]?(?P<fraction>\d{3}|\d{6}))?s?)?
       )?
       (?:[-_ ]?(?P<half>[AP]M)(?![a-z]))?
    )?(?!\d)
    (?:[-_ ]?(?:UTC|GMT)?
       (?P<sign>\+|(?<=T\d{6})-(?=\d{4})|(?<=\d\d:\d\d:\d\d)-(?=\d\d:?\d\d)|(?<=UTC|GMT)-(?!00))
       (?P<hours_ahead>0\d|1[0-4]|(?<=UTC.|GMT.)\d)(?::?(?P<minutes_ahead>00|30|45))?(?!\d)
       |(?P<utc>Z|[-_ ]?(?:UTC|GMT))(?![a-z+]))?
"""
_SPELLINGS = [
    re.compile(rf"(?<!\d){date}{_TIME_OF_DAY}", re.VERBOSE | re.IGNORECASE | re.ASCII)
    for date in _DATES
]
_UNIX_TIME = re.compile(r"(?<![\da-fA-F])(\d{10})(?:\.?(\d{9}|\d{6}|\d{3}))?(?![\da-fA-F])")
_EARLIEST_UNIX_TIME = parse_date("2010-01-01")
_SERIAL_LABEL = re.compile(r"(?<![a-z])(?:sn|serial|id|no|nr)[-_ #=.]?$", re.IGNORECASE)
_DATE_FOLDERS = re.compile(r"(?<!\d)20\d\d(?:[-_./]?\d\d){0,3}(?!\d)")
_FOLDER_LEVELS = 4
"""As in 2026/01/06/07/15.bin."""


@dataclass(frozen=True)
class NamedTime:
    """What a path says of a time."""

    time: int
    """A local time if `is_local`, else a moment."""
    is_local: bool
    precision: int
    """The unit of its last field, from `SECOND` to `DAY`."""
    pattern: str
    """The path without the time. The files of one recording have it in common."""
    may_be_serial: bool = False
    """Whether the digits could as well be a running number."""


def times_in_names(paths: list[Path]) -> list[NamedTime | None]:
    """Any name that shows whether the day or the month comes first settles it for them all."""
    dates = [date for path in paths for date in re.findall(_YEAR_LAST, "/".join(path.parts[-2:]))]
    orders = {date_order(date) for date in dates} - {None}
    day_first = orders.pop() if len(orders) == 1 else None
    return [_time_in(path.absolute(), day_first) for path in paths]


def _time_in(path: Path, day_first: bool | None) -> NamedTime | None:
    """Looks in the name, and then in ever more of the folders above it."""
    text = str(path)
    at = len(text)
    for level in range(_FOLDER_LEVELS + 1):
        at = text.rfind("/", 0, at)
        if at < 0:
            break
        found = [
            named
            for spelling in _SPELLINGS
            for match in spelling.finditer(text, at)
            if (named := _calendar_time(match, day_first))
        ]
        if level == 0:
            found += filter(None, map(_unix_time, _UNIX_TIME.finditer(text, at)))
        if found:
            return min(found, key=lambda named: named.precision)
    return None


def _pattern(match: re.Match[str]) -> str:
    text = match.string
    # What stands between a day folder and the time may be a receiver's name.
    between = match.groupdict().get("between") or ""
    rest = re.sub(r"\.(gz|zst|xz|bz2)$", "", text[match.end() :])
    folder, _, name = text[: match.start()].rpartition("/")
    return f"{_DATE_FOLDERS.sub('', folder)}/{name}{between}*{rest}"


def _is_labelled_serial(match: re.Match[str]) -> bool:
    return bool(_SERIAL_LABEL.search(match.string[: match.start()]))


def _unix_time(match: re.Match[str]) -> NamedTime | None:
    moment = int(match[1]) * SECOND + microseconds(match[2])
    if _is_labelled_serial(match) or not _EARLIEST_UNIX_TIME <= moment <= now() + DAY:
        return None
    return NamedTime(moment, False, SECOND, _pattern(match), may_be_serial=True)


def _day(match: re.Match[str], day_first: bool | None) -> int:
    if year_last := match.groupdict().get("year_last"):
        return parse_date(year_last, day_first)
    month = match["month"]
    if not month.isdigit():
        month = str(_MONTHS.index(month[:3].lower()) + 1)
    return parse_date(f"{match['year']}-{month}-{match['day']}")


def _calendar_time(match: re.Match[str], day_first: bool | None) -> NamedTime | None:
    try:
        time = _day(match, day_first)
    except InputError:
        return None
    if _is_labelled_serial(match):
        return None
    # A time in a folder's name is that of a whole session, and not of each file in it.
    is_of_folder = "/" in match.string[match.end() :]
    if match["hour"] is None or is_of_folder:
        return NamedTime(time, not match["utc"], DAY, _pattern(match))

    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].upper() == "PM" else 0)
    time += hour * HOUR + int(match["minute"] or 0) * MINUTE + int(match["second"] or 0) * SECOND
    time += microseconds(match["fraction"])
    if match["sign"]:
        ahead = int(match["hours_ahead"]) * HOUR + int(match["minutes_ahead"] or 0) * MINUTE
        time += ahead if match["sign"] == "-" else -ahead
    precision = HOUR
    if match["minute"]:
        precision = SECOND if match["second"] else MINUTE
    is_local = not (match["sign"] or match["utc"])
    is_bare_hour = precision == HOUR and match["between"].upper() not in ("T", "")
    follows_a_word = match["between"][-1:].isalpha() and match["between"].startswith("/")
    if follows_a_word and precision > SECOND:
        return NamedTime(_day(match, day_first), is_local, DAY, _pattern(match))  # As in part01.
    return NamedTime(time, is_local, precision, _pattern(match), may_be_serial=is_bare_hour)
