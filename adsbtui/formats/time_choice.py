"""Which of a table's columns is the time, and how it is to be read.

Each column, or run of columns, that reads as dates or as a counter is a candidate. Those whose
position reports come at a plausible pace go first. Among them dates beat counters, and then the
header decides. Whatever stays in doubt is put in a note for the user.
"""

import re
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import UTC
from functools import cached_property
from itertools import pairwise

from adsbtui.basics.text import quoted
from adsbtui.basics.times import (
    DATE_PATTERN,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    duration,
    readable,
    to_datetime,
)
from adsbtui.basics.zones import moments_of
from adsbtui.formats import avr
from adsbtui.formats.head import SAMPLE_LINES, Head
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.formats.pace import Pace, position_rows
from adsbtui.formats.table import cell_at, joined_cells
from adsbtui.formats.time_cells import NUMBER, cell_number, cell_time
from adsbtui.formats.time_neighbours import BARE_OFFSET, FOUR_DIGITS, SIGNED, is_offset, is_year
from adsbtui.formats.time_readers import CounterReader, DateReader, missing_part
from adsbtui.formats.time_spellings import ZONE_NAME, has_weekday, has_zone, in_digits

_TIME_NAMES = (
    "time",
    "timestamp",
    "mintime",
    "ts",
    "datetime",
    "utc",
    "epoch",
    "unixtime",
    "date",
    "t",
)
_UTC_WORDS = {"utc", "gmt", "zulu", "utctime", "timeutc", "utcdate", "dateutc", "utctimestamp"}
_TIME_WORDS = {*_TIME_NAMES, *_UTC_WORDS, "unix", "elapsed", "seconds", "millis", "micros"}
_COUNT_WORDS = {"id", "seq", "sequence", "serial", "index", "row", "count", "number"}
_UNITS = {
    1: "seconds",
    10**3: "milliseconds",
    10**6: "microseconds",
    12 * 10**6: "ticks of a 12 MHz counter",
    10**9: "nanoseconds",
    20 * 10**6: "ticks of a 20 MHz counter",
}
"""By how many there are in a second."""
_UNIT_WORDS = {
    **dict.fromkeys(("s", "sec", "secs", "seconds"), 1),
    **dict.fromkeys(("ms", "msec", "millis", "milliseconds"), 10**3),
    **dict.fromkeys(("us", "µs", "usec", "micros", "microseconds"), 10**6),
    **dict.fromkeys(("ns", "nsec", "nanos", "nanoseconds"), 10**9),
}
_SPREADSHEET_DAYS = range(36526, 73051)
"""The years 2000 to 2099, in days since 1900."""
_LONGEST_RUN = 7
"""The cells of `Mon Sep 21 04:13:20 PM CEST 2026`."""
_FRACTION = re.compile(r"\d+[.,]\d+", re.ASCII)
_DATE = re.compile(DATE_PATTERN, re.ASCII)
_DAY_ALONE = re.compile(rf"{DATE_PATTERN}|YYYY-\d\d-\d\d|20\d{{6}}", re.ASCII)
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d", re.ASCII)
_TO_THE_MINUTE = re.compile(r"[^:]*[ T]\d\d?:\d\d(?![:\d])", re.ASCII)
_COMPACT_DATE_AND_TIME = re.compile(r"20\d{6} \d{6}(?:[.,]\d+)?", re.ASCII)
_ZONE_COLUMN = re.compile(r"tz|(?:time.?)?zone|(?:utc|gmt|tz).?offset")
_ZONE_CELL = re.compile(
    r"[+-]\d\d:\d\d|(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[\w/]+"
)
_WORD = re.compile(r"\w")
_HALF_OF_DAY = re.compile(r"[AP]M", re.IGNORECASE)


@dataclass(frozen=True)
class TimeChoice:
    """The columns that hold the time: none, if the table has no times."""

    columns: tuple[int, ...] = ()
    dated: bool = False
    reader: Callable[[str], int] | None = None
    """None if `cell_time` is enough."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Candidate:
    """One way to read some columns as the time."""

    columns: tuple[int, ...]
    reader: DateReader | CounterReader
    example: str
    times: dict[int, int]
    """By row, for the rows that were tried and could be read."""
    pace: Pace

    @property
    def is_counter(self) -> bool:
        return isinstance(self.reader, CounterReader)

    @property
    def is_number(self) -> bool:
        return cell_number(self.example) is not None

    @property
    def lacks(self) -> str | None:
        return missing_part(self.example)

    @property
    def first(self) -> int:
        return next(iter(self.times.values()))


@dataclass
class TimeSearch:
    """The search for a table's time. A column passes a test if at least half of its cells do."""

    rows: list[list[str]]
    header: tuple[str, ...]
    frame: int
    receiver: int | None
    head: Head
    errors: dict[tuple[int, ...], BadLineError] = field(default_factory=dict)
    """The first error of each candidate that was tried as dates."""

    def find(self) -> TimeChoice:
        """Raises `BadLineError` if there is a time column, and it cannot be read."""
        candidates = list(self._dates())
        if all(each.pace.is_odd or each.lacks for each in candidates):
            candidates += self._counters({each.columns for each in candidates})
        stills = [each for each in candidates if self._is_serial_number(each)]
        candidates = [each for each in candidates if each not in stills]
        if not candidates:
            self._refuse_unreadable(dates_only=False)
            notes = [
                f"{self._label(each)} is not taken for the time, as it does not advance like one"
                for each in stills
            ]
            return TimeChoice(notes=tuple(notes))
        best, *others = sorted(candidates, key=self._rank)
        if best.lacks:
            self._refuse_unreadable(dates_only=True)
        if best.is_counter:
            _refuse_day_numbers([cell_at(row, best.columns[0]) for row in self._sample])
        dated = not best.is_counter and (not best.lacks or self.head.start is not None)
        is_utc = best.is_number or self.head.zone == UTC
        is_plain = not best.is_counter and not best.lacks and is_utc
        reader = None if is_plain else best.reader
        return TimeChoice(best.columns, dated, reader, tuple(self._notes(best, others)))

    @cached_property
    def _sample(self) -> list[list[str]]:
        return self.rows[:SAMPLE_LINES]

    @cached_property
    def _tracks(self) -> list[list[int]]:
        frames = (avr.frame_in_cell(row[self.frame]) for row in self.rows)
        return position_rows(frame.data if frame else b"" for frame in frames)

    @cached_property
    def _columns(self) -> list[int]:
        width = max(map(len, self._sample))
        return [column for column in range(width) if column not in (self.frame, self.receiver)]

    def _name(self, columns: tuple[int, ...]) -> str:
        names = dict.fromkeys(cell_at(self.header, column) for column in columns)
        return " ".join(names).strip()

    def _words(self, columns: tuple[int, ...]) -> set[str]:
        return set(re.findall(r"[a-zµ]+", self._name(columns)))

    def _is_named(self, columns: tuple[int, ...]) -> bool:
        return "time" in self._name(columns) or bool(self._words(columns) & _TIME_WORDS)

    def _says_utc(self, columns: tuple[int, ...]) -> bool:
        return bool(self._words(columns) & _UTC_WORDS)

    def _mostly(self, columns: tuple[int, ...], test: Callable[[str], object]) -> bool:
        passed = sum(bool(test(joined_cells(row, columns))) for row in self._sample)
        return passed >= len(self._sample) / 2

    def _candidate(
        self, columns: tuple[int, ...], reader: DateReader | CounterReader
    ) -> _Candidate | None:
        """None if most of the first rows cannot be read in this way."""
        times: dict[int, int] = {}
        read = deepcopy(reader)
        reports = {row for track in self._tracks for row in track}
        for row in sorted(reports.union(range(len(self._sample)))):
            try:
                times[row] = read(joined_cells(self.rows[row], columns))
            except BadLineError as error:
                if isinstance(reader, DateReader):
                    self.errors.setdefault(columns, error)
            if row == len(self._sample) - 1 and len(times) < len(self._sample) / 2:
                return None
        example = joined_cells(self.rows[min(times)], columns)
        pace = Pace.of(self._tracks, {row: time / SECOND for row, time in times.items()})
        return _Candidate(columns, reader, example, times, pace)

    def _as_dates(self, columns: tuple[int, ...]) -> _Candidate | None:
        zone = UTC if self._says_utc(columns) else self.head.zone
        lacks = missing_part(joined_cells(self._sample[len(self._sample) // 2], columns))
        reader = DateReader(self.head.day_first, zone, self.head.start, lacks)
        return self._candidate(columns, reader)

    def _dates(self) -> Iterator[_Candidate]:
        clocks = [column for column in self._columns if self._mostly((column,), _TIME_OF_DAY.match)]
        days = [column for column in self._columns if self._mostly((column,), _is_day_alone)]
        # A time of day that follows a date belongs to that date.
        apart = [clock for clock in clocks if clock - 1 not in days]
        used: set[int] = set()
        for column in self._columns:
            if column in used:
                continue
            runs = list(self._runs(column, clocks))
            found = [next(filter(None, map(self._as_dates, runs)), None)]
            if column in days:
                found += [self._with_clock_apart(column, clock) for clock in apart]
            candidates = list(filter(None, found))
            # A date is not read without a time of day that stands beside it.
            if not candidates and not (runs and self._mostly((column,), _DATE.fullmatch)):
                candidates = list(filter(None, [self._as_dates((column,))]))
            for candidate in candidates:
                used.update(candidate.columns)
                yield candidate

    def _runs(self, first: int, clocks: list[int]) -> Iterator[tuple[int, ...]]:
        """The runs of columns from `first` that could be one time, the longest first."""
        for end in range(first + _LONGEST_RUN, first + 1, -1):
            run = tuple(range(first, end))
            if not set(run) <= set(self._columns) or not self._mostly(run[-1:], _WORD.search):
                continue
            has_clock = set(run) & set(clocks) or self._mostly(run[:1], _TIME_OF_DAY.search)
            is_time = has_clock or self._mostly(run[:2], _COMPACT_DATE_AND_TIME.fullmatch)
            if is_time and not self._ends_in_stranger(run):
                yield run

    def _with_clock_apart(self, day: int, clock: int) -> _Candidate | None:
        """A date, and a time of day elsewhere in the row with its AM or PM and its zone."""
        runs = [(day, clock, clock + 1, clock + 2), (day, clock, clock + 1), (day, clock)]
        if clock > 0 and self._mostly((clock - 1,), _HALF_OF_DAY.fullmatch):
            runs.insert(0, (day, clock, clock - 1))
        for run in runs:
            is_whole = set(run) <= set(self._columns) and self._mostly(run[-1:], bool)
            if is_whole and not self._ends_in_stranger(run) and (found := self._as_dates(run)):
                return found
        return None

    def _ends_in_year(self, run: tuple[int, ...]) -> bool:
        """Whether a number that could be a year follows the time of day."""
        follows_clock = self._mostly(run[:-1], _TIME_OF_DAY.search)
        return follows_clock and self._mostly(run[-1:], FOUR_DIGITS.fullmatch)

    def _ends_in_stranger(self, run: tuple[int, ...]) -> bool:
        """Whether the last column only looks like an offset or a year."""
        is_signed = self._mostly(run[-1:], SIGNED.fullmatch)
        if not is_signed and not self._ends_in_year(run):
            return False
        name = self._name(run[-1:])
        has_own_name = len(self.header) == len(self.rows[0]) and name != self._name(run[-2:-1])
        if name and has_own_name and not re.search(r"tz|zone|offset|utc|gmt|year|^y+r?$", name):
            return True
        cells = [cell_at(row, run[-1]) for row in self.rows]
        if is_signed:
            return self._mostly(run[:-1], lambda text: text.endswith("Z")) or not is_offset(cells)
        example = joined_cells(self._sample[len(self._sample) // 2], run)
        return not is_year(cells, example, self.head.start)

    def _counters(self, dates: set[tuple[int, ...]]) -> Iterator[_Candidate]:
        filled = [column for column in self._columns if self._mostly((column,), bool)]
        for column in filled:
            columns = (column,)
            if not self._mostly(columns, NUMBER.fullmatch):
                continue
            readings = [
                self._candidate(columns, CounterReader(unit)) for unit in self._units(column)
            ]
            readable_ones = [each for each in readings if each]
            usual = [each for each in readable_ones if each.pace.is_usual]
            has_fractions = self._mostly(columns, _FRACTION.fullmatch)
            if columns in dates:
                if not has_fractions:
                    yield from usual[:1]
            elif self._is_named(columns) or (len(filled) == 1 and has_fractions):
                error = self.errors.get(columns)
                if not error or error.reason is not Reason.ROUNDED_TIME:
                    plausible = [each for each in readable_ones if not each.pace.is_odd]
                    yield from (usual + plausible + readable_ones)[:1]
            elif self._advances_unevenly(column):
                yield from usual[:1]

    def _named_unit(self, column: int) -> int | None:
        words = sorted(self._words((column,)) & _UNIT_WORDS.keys())
        return _UNIT_WORDS[words[0]] if words else None

    def _units(self, column: int) -> list[int]:
        """The units to try, the likeliest first."""
        return sorted(_UNITS, key=lambda unit: unit != self._named_unit(column))

    def _advances_unevenly(self, column: int) -> bool:
        """False for a row count, and for a measurement that goes up and down."""
        cells = (cell_number(cell_at(row, column)) for row in self._sample)
        values = [value for value in cells if value is not None]
        steps = [later - earlier for earlier, later in pairwise(values)]
        return set(steps) != {1} and sum(step < 0 for step in steps) <= len(steps) / 10

    def _is_serial_number(self, candidate: _Candidate) -> bool:
        """Whether whole numbers only have the digits of a Unix time."""
        if self._is_named(candidate.columns) or not candidate.is_number:
            return False
        if not candidate.example.isdigit():
            return False
        if self._words(candidate.columns) & _COUNT_WORDS:
            return True
        if not candidate.pace.is_odd or self._rounding(candidate):
            return False
        return bool(self._name(candidate.columns)) or candidate.pace.typical == 0

    def _has_no_zone(self, candidate: _Candidate) -> bool:
        if candidate.is_number or self._says_utc(candidate.columns):
            return False
        return not has_zone(in_digits(candidate.example))

    def _rank(self, candidate: _Candidate) -> tuple[int, ...]:
        """Lower is better."""
        name = self._name(candidate.columns[:1])
        return (
            candidate.pace.is_odd,
            candidate.is_counter,
            bool(candidate.lacks),
            self._has_no_zone(candidate) and "local" in self._name(candidate.columns),
            not self._is_named(candidate.columns),
            self._has_no_zone(candidate),
            _TIME_NAMES.index(name) if name in _TIME_NAMES else len(_TIME_NAMES),
            not candidate.pace.is_usual,
        )

    def _refuse_unreadable(self, dates_only: bool) -> None:
        for columns, error in sorted(self.errors.items(), key=lambda item: len(item[0])):
            is_date = self._mostly(columns, lambda text: _DATE.match(in_digits(text)))
            is_time = self._is_named(columns[:1]) or error.reason is Reason.ROUNDED_TIME
            if is_date or (is_time and not dates_only):
                raise error

    def _label(self, candidate: _Candidate) -> str:
        if name := self._name(candidate.columns):
            return f"column {quoted(name)}"
        return f"column {candidate.columns[0] + 1}"

    def _notes(self, best: _Candidate, others: list[_Candidate]) -> Iterator[str]:
        taken = f"{self._label(best)} is taken for the time"
        if step := self._rounding(best):
            yield (
                f"the times in {self._label(best)} are rounded to {duration(step / SECOND)}: they "
                "cannot support update intervals, lengths in seconds or interference events, and "
                "positions and the age of a status may be wrong"
            )
        elif best.pace.is_odd and (best.is_counter or not self._is_named(best.columns)):
            yield (
                f"{taken}, as {self._meaning(best)}, though an aircraft's position reports are "
                f"then {best.pace.typical:.3g} s apart, where 0.5 s is usual"
            )
        elif best.pace.stands_still:
            yield (
                f"the times in {self._label(best)} hardly advance, as if rounded: they cannot "
                "support update intervals, lengths in seconds or interference events"
            )
        elif isinstance(best.reader, CounterReader):
            if best.reader.per_second != (self._named_unit(best.columns[0]) or 1):
                yield f"{taken}, as {self._meaning(best)}, by the pace of position reports"
        elif rival := next((each for each in others if self._is_rival(best, each)), None):
            yield (
                f"{taken}, as {self._meaning(best)}; {self._label(rival)} could be it too, and "
                f"begins at {readable(rival.first)} UTC. Name the right one 'utc' or 'timestamp'"
            )
        if best.lacks and self.head.start is None:
            yield f"the times have no {best.lacks}: give it with --start to date them"
        elif best.lacks:
            first = readable(best.first)
            yield f"the times have no {best.lacks}: by --start, they begin at {first} UTC"
        yield from self._doubts_about_last_column(best)
        if self._begins_in_repeated_hour(best):
            yield (
                f"{quoted(best.example)} comes twice, as summer time ends, and is taken for the "
                "first: if it is the second, the times in that hour are early by an hour"
            )
        day = best.columns[:1]
        borrows_date = self._says_utc(best.columns) and not self._says_utc(day)
        if borrows_date and any("local" in name for name in self.header):
            yield (
                f"{taken}, with the date as in UTC: "
                "if it is the local date, times near midnight are a day out"
            )
        if self._has_no_zone(best) and self._seems_local(best) and not self.head.zone_given:
            yield f"local times such as {quoted(best.example)} are taken for UTC: give --timezone"

    def _doubts_about_last_column(self, best: _Candidate) -> Iterator[str]:
        if len(best.columns) == 1 or len(self.header) == len(self.rows[0]):
            return
        last = best.example.split()[-1]
        if BARE_OFFSET.fullmatch(last):
            yield f"{quoted(last)} after the time is taken for its offset from UTC, in hours"
        elif self._ends_in_year(best.columns) and not has_weekday(best.example):
            yield f"{quoted(last)} after the time is taken for its year; if it is not, give --start"

    def _begins_in_repeated_hour(self, best: _Candidate) -> bool:
        """Whether it does, and the first rows do not show the clock being put back."""
        if best.is_counter or best.lacks or not self._has_no_zone(best):
            return False
        earlier, later = moments_of(cell_time(best.example, self.head.day_first), self.head.zone)
        if earlier >= later:
            return False
        last = max(best.times.values())
        is_put_back = later - earlier > last - earlier > 0 and not self._same_offset(earlier, last)
        return not is_put_back

    def _same_offset(self, one: int, other: int) -> bool:
        offsets = {
            to_datetime(time).astimezone(self.head.zone).utcoffset() for time in (one, other)
        }
        return len(offsets) == 1

    def _seems_local(self, candidate: _Candidate) -> bool:
        """Whether the table speaks of a zone, in a way that is not read."""
        if "local" in self._name(candidate.columns) or ZONE_NAME.search(candidate.example):
            return True
        for column, cell in enumerate(self.rows[0]):
            is_zone = _ZONE_COLUMN.fullmatch(self._name((column,))) or _ZONE_CELL.fullmatch(cell)
            if is_zone and cell.strip("+-0:.") not in ("", "Z", "UTC", "GMT"):
                return True
        return False

    def _meaning(self, candidate: _Candidate) -> str:
        if isinstance(candidate.reader, CounterReader):
            return f"{_UNITS[candidate.reader.per_second]} since some start"
        if candidate.lacks:
            return f"times with no {candidate.lacks}"
        kind = "Unix time" if candidate.is_number else "dates"
        return f"{kind} from {readable(candidate.first)} UTC"

    def _is_rival(self, best: _Candidate, other: _Candidate) -> bool:
        """Whether another column gives other times, and neither pace nor name rules it out."""
        if other.is_counter or other.lacks or other.pace.is_odd:
            return False
        if abs(best.first - other.first) < MINUTE:
            return False
        if self._has_no_zone(best) and not self._has_no_zone(other):
            return True
        return self._rank(best) == self._rank(other)

    def _rounding(self, candidate: _Candidate) -> int | None:
        """The step of the times, if it is coarser than a second."""
        if candidate.is_counter:
            return None
        cells = [joined_cells(row, candidate.columns) for row in self._sample]
        numbers = [number for number in map(NUMBER.fullmatch, cells) if number]
        if numbers and all(number["exponent"] for number in numbers):
            digits = max(len(number["whole"] + (number["fraction"] or "")) for number in numbers)
            step: int = 10 ** max(0, len(str(candidate.first)) - digits)
            return step if step > SECOND else None
        digits_shown = in_digits(candidate.example)
        if _DAY_ALONE.fullmatch(digits_shown):
            return DAY
        times = set(candidate.times.values())
        if _TO_THE_MINUTE.match(digits_shown) or (
            candidate.pace.has_ties and candidate.pace.is_odd
        ):
            # One time alone is a whole hour by chance too often.
            for step in (DAY, HOUR, MINUTE) if len(times) > 1 else (DAY, MINUTE):
                if not any(time % step for time in times):
                    return step
        return None


def _is_day_alone(text: str) -> bool:
    return bool(_DAY_ALONE.fullmatch(in_digits(text)))


def _refuse_day_numbers(cells: list[str]) -> None:
    """Read as seconds, a spreadsheet's days would put all these rows within 0.01 s."""
    values = [float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)]
    if len(values) > 5 and int(values[0]) in _SPREADSHEET_DAYS and max(values) - min(values) < 0.01:
        raise BadLineError(
            Reason.BAD_TIME,
            f"{quoted(cells[0])} looks like a spreadsheet's day number: save the column as dates",
        )
