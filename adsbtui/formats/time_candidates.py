"""A table's first rows, and one way of reading some of their columns as the time."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from adsbtui.basics.text import quoted
from adsbtui.basics.times import DATE_PATTERN, DAY, HOUR, MINUTE, SECOND, readable
from adsbtui.formats import avr
from adsbtui.formats.head import SAMPLE_LINES, Head
from adsbtui.formats.pace import Pace, position_rows
from adsbtui.formats.table import cell_at, joined_cells
from adsbtui.formats.time_cells import NUMBER, cell_number
from adsbtui.formats.time_neighbours import FOUR_DIGITS
from adsbtui.formats.time_readers import CounterReader, DateReader, missing_part
from adsbtui.formats.time_spellings import has_zone, in_digits

TIME_NAMES = (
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
_TIME_WORDS = {*TIME_NAMES, *_UTC_WORDS, "unix", "elapsed", "seconds", "millis", "micros"}
UNITS = {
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
DATE = re.compile(DATE_PATTERN, re.ASCII)
DAY_ALONE = re.compile(rf"{DATE_PATTERN}|YYYY-\d\d-\d\d|20\d{{6}}", re.ASCII)
TIME_OF_DAY = re.compile(r"\d\d?:\d\d", re.ASCII)
_TO_THE_MINUTE = re.compile(r"[^:]*[ T]\d\d?:\d\d(?![:\d])", re.ASCII)


@dataclass
class FirstRows:
    """The start of a table. A column passes a test if at least half of its cells do."""

    rows: list[list[str]]
    header: tuple[str, ...]
    frame: int
    receiver: int | None
    head: Head

    @cached_property
    def sample(self) -> list[list[str]]:
        return self.rows[:SAMPLE_LINES]

    @cached_property
    def tracks(self) -> list[list[int]]:
        frames = (avr.frame_in_cell(row[self.frame]) for row in self.rows)
        return position_rows(frame.data if frame else b"" for frame in frames)

    @cached_property
    def columns(self) -> list[int]:
        width = max(map(len, self.sample))
        return [column for column in range(width) if column not in (self.frame, self.receiver)]

    @property
    def names_every_column(self) -> bool:
        return len(self.header) == len(self.rows[0])

    def example(self, columns: tuple[int, ...]) -> str:
        """From the middle of the sample."""
        return joined_cells(self.sample[len(self.sample) // 2], columns)

    def name(self, columns: tuple[int, ...]) -> str:
        names = dict.fromkeys(cell_at(self.header, column) for column in columns)
        return " ".join(names).strip()

    def words(self, columns: tuple[int, ...]) -> set[str]:
        return set(re.findall(r"[a-zµ]+", self.name(columns)))

    def is_named(self, columns: tuple[int, ...]) -> bool:
        return "time" in self.name(columns) or bool(self.words(columns) & _TIME_WORDS)

    def says_utc(self, columns: tuple[int, ...]) -> bool:
        return bool(self.words(columns) & _UTC_WORDS)

    def named_unit(self, column: int) -> int | None:
        words = sorted(self.words((column,)) & _UNIT_WORDS.keys())
        return _UNIT_WORDS[words[0]] if words else None

    def mostly(self, columns: tuple[int, ...], test: Callable[[str], object]) -> bool:
        passed = sum(bool(test(joined_cells(row, columns))) for row in self.sample)
        return passed >= len(self.sample) / 2

    def columns_that(self, test: Callable[[str], object]) -> list[int]:
        return [column for column in self.columns if self.mostly((column,), test)]

    def ends_in_year(self, run: tuple[int, ...]) -> bool:
        """Whether a number that could be a year follows the time of day."""
        follows_clock = self.mostly(run[:-1], TIME_OF_DAY.search)
        return follows_clock and self.mostly(run[-1:], FOUR_DIGITS.fullmatch)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way to read some columns as the time."""

    table: FirstRows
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

    @property
    def has_no_zone(self) -> bool:
        if self.is_number or self.table.says_utc(self.columns):
            return False
        return not has_zone(in_digits(self.example))

    @property
    def label(self) -> str:
        if name := self.table.name(self.columns):
            return f"column {quoted(name)}"
        return f"column {self.columns[0] + 1}"

    @property
    def meaning(self) -> str:
        if isinstance(self.reader, CounterReader):
            return f"{UNITS[self.reader.per_second]} since some start"
        if self.lacks:
            return f"times with no {self.lacks}"
        kind = "Unix time" if self.is_number else "dates"
        return f"{kind} from {readable(self.first)} UTC"

    @property
    def rounding(self) -> int | None:
        """The step of the times, if it is coarser than a second."""
        if self.is_counter:
            return None
        cells = [joined_cells(row, self.columns) for row in self.table.sample]
        numbers = [number for number in map(NUMBER.fullmatch, cells) if number]
        if numbers and all(number["exponent"] for number in numbers):
            digits = max(len(number["whole"] + (number["fraction"] or "")) for number in numbers)
            step: int = 10 ** max(0, len(str(self.first)) - digits)
            return step if step > SECOND else None
        digits_shown = in_digits(self.example)
        if DAY_ALONE.fullmatch(digits_shown):
            return DAY
        times = set(self.times.values())
        if _TO_THE_MINUTE.match(digits_shown) or (self.pace.has_ties and self.pace.is_odd):
            # One time alone is a whole hour by chance too often.
            for step in (DAY, HOUR, MINUTE) if len(times) > 1 else (DAY, MINUTE):
                if not any(time % step for time in times):
                    return step
        return None
