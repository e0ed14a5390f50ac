"""Finds each column of a table, or run of columns, that reads as dates or as a counter."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import UTC
from itertools import pairwise

from adsbtui.basics.times import SECOND
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.formats.pace import Pace
from adsbtui.formats.table import cell_at, joined_cells
from adsbtui.formats.time_candidates import (
    DATE,
    DAY_ALONE,
    TIME_OF_DAY,
    UNITS,
    Candidate,
    FirstRows,
)
from adsbtui.formats.time_cells import NUMBER, cell_number
from adsbtui.formats.time_neighbours import SIGNED, is_offset, is_year
from adsbtui.formats.time_readers import CounterReader, DateReader, missing_part
from adsbtui.formats.time_spellings import in_digits

_LONGEST_RUN = 7
"""The cells of `Mon Sep 21 04:13:20 PM CEST 2026`."""
_FRACTION = re.compile(r"\d+[.,]\d+", re.ASCII)
_COMPACT_DATE_AND_TIME = re.compile(r"20\d{6} \d{6}(?:[.,]\d+)?", re.ASCII)
_WORD = re.compile(r"\w")
_HALF_OF_DAY = re.compile(r"[AP]M", re.IGNORECASE)


@dataclass
class TimeSearch:
    """The search for the candidates in one table."""

    table: FirstRows
    errors: dict[tuple[int, ...], BadLineError] = field(default_factory=dict)
    """The first error of each candidate that was tried as dates."""

    def candidates(self) -> list[Candidate]:
        """Counters are looked for only if no column has whole dates at a plausible pace."""
        found = list(self._dates())
        if all(each.pace.is_odd or each.lacks for each in found):
            found += self._counters({each.columns for each in found})
        return found

    def refuse_unreadable(self, dates_only: bool) -> None:
        for columns, error in sorted(self.errors.items(), key=lambda item: len(item[0])):
            is_date = self.table.mostly(columns, lambda text: DATE.match(in_digits(text)))
            is_time = self.table.is_named(columns[:1]) or error.reason is Reason.ROUNDED_TIME
            if is_date or (is_time and not dates_only):
                raise error

    def _candidate(
        self, columns: tuple[int, ...], reader: DateReader | CounterReader
    ) -> Candidate | None:
        """None if most of the first rows cannot be read in this way."""
        times: dict[int, int] = {}
        read = deepcopy(reader)
        reports = {row for track in self.table.tracks for row in track}
        for row in sorted(reports.union(range(len(self.table.sample)))):
            try:
                times[row] = read(joined_cells(self.table.rows[row], columns))
            except BadLineError as error:
                if isinstance(reader, DateReader):
                    self.errors.setdefault(columns, error)
            if row == len(self.table.sample) - 1 and len(times) < len(self.table.sample) / 2:
                return None
        example = joined_cells(self.table.rows[min(times)], columns)
        pace = Pace.of(self.table.tracks, {row: time / SECOND for row, time in times.items()})
        return Candidate(self.table, columns, reader, example, times, pace)

    def _as_dates(self, columns: tuple[int, ...]) -> Candidate | None:
        zone = UTC if self.table.says_utc(columns) else self.table.head.zone
        lacks = missing_part(self.table.example(columns))
        reader = DateReader(self.table.head.day_first, zone, self.table.head.start, lacks)
        return self._candidate(columns, reader)

    def _dates(self) -> Iterator[Candidate]:
        clocks = self.table.columns_that(TIME_OF_DAY.match)
        days = self.table.columns_that(_is_day_alone)
        # A time of day that follows a date belongs to that date.
        apart = [clock for clock in clocks if clock - 1 not in days]
        used: set[int] = set()
        for column in self.table.columns:
            if column in used:
                continue
            runs = list(self._runs(column, clocks))
            found = [next(filter(None, map(self._as_dates, runs)), None)]
            if column in days:
                found += [self._with_clock_apart(column, clock) for clock in apart]
            candidates = list(filter(None, found))
            # A date is not read without a time of day that stands beside it.
            if not candidates and not (runs and self.table.mostly((column,), DATE.fullmatch)):
                candidates = list(filter(None, [self._as_dates((column,))]))
            for candidate in candidates:
                used.update(candidate.columns)
                yield candidate

    def _runs(self, first: int, clocks: list[int]) -> Iterator[tuple[int, ...]]:
        """The runs of columns from `first` that could be one time, the longest first."""
        for end in range(first + _LONGEST_RUN, first + 1, -1):
            run = tuple(range(first, end))
            is_within = set(run) <= set(self.table.columns)
            if not is_within or not self.table.mostly(run[-1:], _WORD.search):
                continue
            has_clock = set(run) & set(clocks) or self.table.mostly(run[:1], TIME_OF_DAY.search)
            is_time = has_clock or self.table.mostly(run[:2], _COMPACT_DATE_AND_TIME.fullmatch)
            if is_time and not self._ends_in_stranger(run):
                yield run

    def _with_clock_apart(self, day: int, clock: int) -> Candidate | None:
        """A date, and a time of day elsewhere in the row with its AM or PM and its zone."""
        runs = [(day, clock, clock + 1, clock + 2), (day, clock, clock + 1), (day, clock)]
        if clock > 0 and self.table.mostly((clock - 1,), _HALF_OF_DAY.fullmatch):
            runs.insert(0, (day, clock, clock - 1))
        for run in runs:
            is_whole = set(run) <= set(self.table.columns) and self.table.mostly(run[-1:], bool)
            if is_whole and not self._ends_in_stranger(run) and (found := self._as_dates(run)):
                return found
        return None

    def _ends_in_stranger(self, run: tuple[int, ...]) -> bool:
        """Whether the last column only looks like an offset or a year."""
        is_signed = self.table.mostly(run[-1:], SIGNED.fullmatch)
        if not is_signed and not self.table.ends_in_year(run):
            return False
        name = self.table.name(run[-1:])
        has_own_name = self.table.names_every_column and name != self.table.name(run[-2:-1])
        if name and has_own_name and not re.search(r"tz|zone|offset|utc|gmt|year|^y+r?$", name):
            return True
        cells = [cell_at(row, run[-1]) for row in self.table.rows]
        if is_signed:
            ends_in_z = self.table.mostly(run[:-1], lambda text: text.endswith("Z"))
            return ends_in_z or not is_offset(cells)
        example = self.table.example(run)
        return not is_year(cells, example, self.table.head.start)

    def _counters(self, dates: set[tuple[int, ...]]) -> Iterator[Candidate]:
        filled = self.table.columns_that(bool)
        for column in filled:
            columns = (column,)
            if not self.table.mostly(columns, NUMBER.fullmatch):
                continue
            readings = [
                self._candidate(columns, CounterReader(unit)) for unit in self._units(column)
            ]
            readable_ones = [each for each in readings if each]
            usual = [each for each in readable_ones if each.pace.is_usual]
            has_fractions = self.table.mostly(columns, _FRACTION.fullmatch)
            if columns in dates:
                if not has_fractions:
                    yield from usual[:1]
            elif self.table.is_named(columns) or (len(filled) == 1 and has_fractions):
                error = self.errors.get(columns)
                if not error or error.reason is not Reason.ROUNDED_TIME:
                    plausible = [each for each in readable_ones if not each.pace.is_odd]
                    yield from (usual + plausible + readable_ones)[:1]
            elif self._advances_unevenly(column):
                yield from usual[:1]

    def _units(self, column: int) -> list[int]:
        """The units to try, the likeliest first."""
        return sorted(UNITS, key=lambda unit: unit != self.table.named_unit(column))

    def _advances_unevenly(self, column: int) -> bool:
        """False for a row count, and for a measurement that goes up and down."""
        cells = (cell_number(cell_at(row, column)) for row in self.table.sample)
        values = [value for value in cells if value is not None]
        steps = [later - earlier for earlier, later in pairwise(values)]
        return set(steps) != {1} and sum(step < 0 for step in steps) <= len(steps) / 10


def _is_day_alone(text: str) -> bool:
    return bool(DAY_ALONE.fullmatch(in_digits(text)))
