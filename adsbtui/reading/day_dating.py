"""Gives dates to files whose messages have only their time of day, from their names or `--start`.

The time of day is true UTC, so a name and `--start` only choose the day. A name with a time chooses
the day that puts the file's beginning nearest to it. A date alone may be shared by many files, of
which the later ones lie past midnight, so a file that goes on where its station's last one ended
is dated by that one.
"""

from collections import defaultdict
from contextlib import closing, suppress
from datetime import UTC, tzinfo

from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND, readable
from adsbtui.basics.zones import moments_of
from adsbtui.formats.clock import nearest_with_time_of_day
from adsbtui.formats.compression import DamagedError
from adsbtui.formats.days import Days
from adsbtui.formats.messages import Receivers
from adsbtui.formats.reader import reader_for
from adsbtui.reading.names import NamedTime, times_in_names
from adsbtui.reading.source import Source

_LONGEST_DELAY = 10 * SECOND
"""A file that is begun at midnight may open with reports from this long before."""
_FURTHEST_ZONE = 4 * HOUR
"""A number that could be an hour, but is further than this from the file's own, counts files."""
# A file continues another if it begins within these limits of that one's end.
_LONGEST_OVERLAP = 5 * MINUTE
_LONGEST_PAUSE = HOUR


def date_by_day(
    sources: list[Source], zone: tzinfo | None, start: int | None, progress: Progress
) -> list[str]:
    """Dates those of the sources that it can. Returns the warnings."""
    named = []
    nameless = []
    by_midnight = defaultdict(list)
    for source, name in zip(sources, _names(sources, start), strict=True):
        if name is None or source.is_pipe:
            nameless.append(source)
            continue
        named.append(source)
        name_zone = zone if name.is_local and zone else UTC
        if (first := _by_named_time(source, name, name_zone)) is not None:
            source.date(first)
        else:
            by_midnight[moments_of(name.time - name.time % DAY, name_zone)[0]].append(source)
    for midnight, group in by_midnight.items():
        _date_from(midnight, group, progress)

    warnings = []
    if named:
        origin = "the names" if len(named) > 1 else "the name"
        warnings.append(_account(named, origin if start is None else f"{origin}, not --start"))
    if nameless and start is not None:
        since = start
        if start % DAY:
            since = nearest_with_time_of_day(nameless[0].format.readings[0], start) - DAY // 4
        _date_from(since, nameless, progress)
        warnings.append(_account(nameless, "--start"))
    elif nameless:
        others = f" (and {counted(len(nameless) - 1, 'more file')})" if nameless[1:] else ""
        warnings.append(
            f"{nameless[0].name}{others} has times of day but no date: "
            "give --start DATE, or put the date in the file's name"
        )
    return warnings


def _names(sources: list[Source], start: int | None) -> list[NamedTime | None]:
    """The date of a folder around all the files may be anything, so it yields to `--start`."""
    names = times_in_names([source.path for source in sources])
    of_folders = [name for name in names if name and "/" in name.pattern.rpartition("*")[2]]
    if start is None or len({name.time for name in of_folders}) > 1:
        return names
    return [None if name in of_folders else name for name in names]


def _by_named_time(source: Source, name: NamedTime, zone: tzinfo) -> int | None:
    """When the file begins, if its name has a time as well as a date."""
    if name.precision == DAY:
        return None
    near = moments_of(name.time, zone)[0] + name.precision // 2
    first = nearest_with_time_of_day(source.format.readings[0], near)
    is_serial = name.may_be_serial and name.precision == HOUR and abs(first - near) > _FURTHEST_ZONE
    return None if is_serial else first


def _date_from(since: int, group: list[Source], progress: Progress) -> None:
    """Each file begins within the day from `since`, unless it continues one before it."""
    ends: dict[str, int] = {}
    for source in group:
        first = _within_day(source, since)
        if len(group) > 1 and not source.is_pipe:
            stations, length = _survey(source, progress)
            for end in [ends[station] for station in stations if station in ends]:
                following = nearest_with_time_of_day(first, end)
                if -_LONGEST_OVERLAP <= following - end <= _LONGEST_PAUSE:
                    first = following
            ends |= dict.fromkeys(stations, first + length)
        source.date(first)


def _within_day(source: Source, since: int) -> int:
    time_of_day, head_end = source.format.readings
    first = since + (time_of_day - since) % DAY
    left = since + DAY - first
    if left <= min(_LONGEST_DELAY, head_end - time_of_day):
        return first - DAY
    return first


def _survey(source: Source, progress: Progress) -> tuple[list[str], int]:
    """Reads the file through, for the names of its receivers and for how long it lasts."""
    receivers = Receivers()
    reader = reader_for(source.format, receivers)
    first = source.format.readings[0]
    days = Days(first)
    with suppress(DamagedError, OSError), closing(source.chunks(Progress())) as chunks:
        for chunk in chunks:
            progress.check()
            days.place(reader.feed(chunk))
    days.place(reader.finish())
    return sorted(receivers.names.values()), days.now - first


def _account(sources: list[Source], origin: str) -> str:
    earliest = min(sources, key=lambda source: source.anchor or 0)
    assert earliest.anchor is not None
    return (
        f"the dates of {counted(len(sources), 'file')} were taken from {origin}: {earliest.name} "
        f"begins at {readable(earliest.anchor)} UTC; the time of day is the records' own"
    )
