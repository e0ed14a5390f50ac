"""Readers of times that need more than their own cell: a unit, a zone, or the times before them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, tzinfo
from decimal import Decimal

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.basics.times import DAY, HOUR, SECOND, from_datetime, parse_time, to_datetime
from adsbtui.basics.zones import LocalTimes
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.formats.time_cells import EARLIEST_UNIX_TIME, cell_number, cell_time
from adsbtui.formats.time_spellings import NO_YEAR, has_zone, in_digits

_WITH_SECONDS = re.compile(r"\d\d?:\d\d:\d\d", re.ASCII)
_SOME_START = 400 * DAY
"""Times that cannot be dated are put in 1971: only the intervals between them are used."""
_HALF_YEAR = 183 * DAY
_TURN_OF_YEAR = 92 * DAY
"""A file that begins this soon after `--start` may do so in the next year."""
_STEP_BACK = 2 * HOUR
"""A time of day may go back this far, as when summer time ends. Any further is the next day."""


@dataclass(frozen=True)
class CounterReader:
    """Reads numbers that count from some start."""

    per_second: int

    def __call__(self, text: str) -> int:
        value = cell_number(text)
        if value is not None:
            time = int(value * SECOND / Decimal(self.per_second))
            if time < EARLIEST_UNIX_TIME:
                return time
        raise BadLineError(Reason.BAD_TIME, f"{quoted(text)} is not a time since some start")


def missing_part(text: str) -> str | None:
    """The "year" or the "date", if a time lacks it."""
    digits = in_digits(text)
    if digits.startswith(NO_YEAR):
        return "year"
    return "date" if _WITH_SECONDS.match(digits) else None


class DateReader:
    """Reads a file's dates in order. What they lack is taken from `start`, and then carried on."""

    def __init__(
        self,
        day_first: bool | None,
        zone: tzinfo = UTC,
        start: int | None = None,
        lacks: str | None = None,
    ) -> None:
        self._day_first = day_first
        self._lacks = lacks
        # Without a date, nothing tells whether summer time applies.
        self._local_times = LocalTimes(UTC if lacks and start is None else zone)
        self._start = _SOME_START
        if start is not None:
            self._start = from_datetime(to_datetime(start).astimezone(zone).replace(tzinfo=None))
        self._previous: int | None = None

    def __call__(self, text: str) -> int:
        digits = in_digits(text)
        if self._lacks and missing_part(text) == self._lacks:
            time = self._with_year(digits) if self._lacks == "year" else self._with_date(digits)
            if time is None:
                raise BadLineError(Reason.BAD_TIME, f"{quoted(text)} is no such day or time")
            self._previous = time
        else:
            time = cell_time(text, self._day_first)
        if has_zone(digits) or cell_number(text) is not None:
            return time
        return self._local_times.moment(time)

    def _with_year(self, digits: str) -> int | None:
        near = self._start if self._previous is None else self._previous
        this_year = to_datetime(near).year
        times = {}
        for year in (this_year - 1, this_year, this_year + 1):
            with suppress(InputError):
                times[year] = parse_time(digits.replace(NO_YEAR, str(year)))
        if self._previous is None:
            next_year = times.get(this_year + 1)
            if next_year is not None and next_year - near < _TURN_OF_YEAR:
                return next_year
            if this_year in times:
                return times[this_year]
        nearest = min(times.values(), key=lambda time: abs(time - near), default=None)
        # February 29 may be in no year near by. That matters only where the year is a real one.
        if nearest is not None and abs(nearest - near) > _HALF_YEAR and self._start != _SOME_START:
            return None
        return nearest

    def _with_date(self, digits: str) -> int | None:
        try:
            time = parse_time(f"{to_datetime(self._start):%Y-%m-%d} {digits}")
        except InputError:
            return None
        if self._previous is None:
            return time
        earliest = self._previous - _STEP_BACK
        return earliest + (time - earliest) % DAY
