"""Tables with a frame column and a time column, our archive among them."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import printable, quoted
from adsbtui.basics.times import DATE_PATTERN, END_OF_TIME, SECOND, date_order, parse_time
from adsbtui.formats import archive, avr
from adsbtui.modes.frame import BadLineError, Frame, is_squitter, remainder

DELIMITERS = (",", ";", "\t", "|", " ")
EARLIEST_UNIX_TIME = 9 * 10**8 * SECOND
"""A number below this (1998) is seconds since something else, so the table has no dates."""
UNIX_DIGITS = {9: 6, 10: 6, 12: 3, 13: 3, 15: 0, 16: 0, 18: -3, 19: -3}
"""By the digits of a Unix time's whole part (s, ms, µs or ns): the power of ten that makes it a moment."""

YEAR_LAST = re.compile(r"\b\d\d?[-/]\d\d?[-/]\d{4}\b", re.ASCII)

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
_RECEIVER_NAMES = ("receiver", "sensor", "station", "serial")
_NUMBER = re.compile(r"(\d{1,20})(?:[.,](\d{0,20}))?(?:E\+?(\d\d?))?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"\d{1,3}([ ,.])\d{3}(?:\1\d{3}){2}", re.ASCII)
_LIKE_DATA = re.compile(
    r"""\d{9}|[0-9A-Fa-f]{12}|^["\s]*(\{|\d+[-/.]\d+[-/.]\d+\W+\d+:)""", re.ASCII
)
_SPREADSHEET_DAYS = range(36526, 73051)
_FRACTION = re.compile(r"\d+[.,]\d+", re.ASCII)
_DATE = re.compile(DATE_PATTERN, re.ASCII)
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d", re.ASCII)


def cell_time(text: str, day_first: bool | None = None, dated: bool = True) -> int:
    """The moment in a cell; in a table without dates, its seconds in microseconds."""
    if grouped := _GROUPED.match(text):
        text = text.replace(grouped[1], "")
    number = _NUMBER.fullmatch(text)
    if not number:
        try:
            return parse_time(text, day_first=day_first)
        except InputError as error:
            raise BadLineError(str(error)) from None
    value = Decimal(text.replace(",", "."))
    digits = len(str(int(value)))
    power = UNIX_DIGITS.get(digits) if dated else 6
    time = -1 if power is None else int(value.scaleb(power))
    if not (EARLIEST_UNIX_TIME <= time < END_OF_TIME if dated else 0 <= time < EARLIEST_UNIX_TIME):
        raise BadLineError(f"{quoted(text)} is not a Unix time in s, ms, µs or ns")
    if number[3] and len(number[1] + (number[2] or "")) < 7:
        raise BadLineError(
            f"{quoted(text)} was rounded, as spreadsheets do: save the time with all its digits"
        )
    return time


def looks_like_data(line: str) -> bool:
    """Tells a damaged first row, which must be reported, from a title or a banner."""
    return bool(_LIKE_DATA.search(line))


def order_of_dates(lines: Sequence[str]) -> bool | None:
    """Whether the dates in these lines have the day first, if any of them tells."""
    dates = (date for line in lines for date in YEAR_LAST.findall(line))
    orders = set(map(date_order, dates)) - {None}
    return orders.pop() if len(orders) == 1 else None


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        return [cell.strip(" \t'") for cell in line.split(delimiter)]
    try:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error:
        return []


@dataclass(frozen=True)
class Layout:
    """Which column holds what."""

    delimiter: str
    frame: int
    time: tuple[int, ...]
    """No column, one, or a date's and a time of day's."""
    receiver: int | None = None
    signal: int | None = None
    header: tuple[str, ...] = ()
    day_first: bool | None = None
    dated: bool = True

    @property
    def is_archive(self) -> bool:
        return (self.time, self.frame, self.receiver, self.signal) == ((0,), 1, 2, 3) and self.dated

    def parse_line(self, line: str) -> list[Frame]:
        cells = split(line, self.delimiter)
        frame = avr.frame_in_cell(_cell(cells, self.frame))
        if frame is None:
            if tuple(map(_name, cells)) in (self.header, archive.COLUMNS):
                return []
            raise BadLineError(f"no frame in column {self.frame + 1}")
        text = " ".join(_cell(cells, column) for column in self.time)
        time = cell_time(text, self.day_first, self.dated) if self.time else None
        signal = _cell(cells, self.signal)
        level = (
            int(signal)
            if re.fullmatch(r"[0-9]{1,3}", signal) and int(signal) < 256
            else frame.signal
        )
        return [Frame(frame.data, frame.clock, level, time, printable(_cell(cells, self.receiver)))]


ARCHIVE_LAYOUT = Layout(",", frame=1, time=(0,), receiver=2, signal=3, header=archive.COLUMNS)


def _cell(cells: Sequence[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _name(cell: str) -> str:
    return cell.strip("# ").lower()


def find_layout(lines: Sequence[str], day_first: bool | None) -> Layout | None:
    """The layout of a table that begins with these lines; None if no column holds frames.

    Raises `BadLineError` if it has a time column that cannot be read.
    """
    tables = [(delimiter, [split(line, delimiter) for line in lines]) for delimiter in DELIMITERS]
    scored = [(*_frame_column(rows), delimiter, rows) for delimiter, rows in tables]
    score, frame, delimiter, rows = max(scored, key=lambda option: option[0])
    if not score:
        return None
    is_data = [len(row) > 1 and avr.frame_in_cell(_cell(row, frame)) is not None for row in rows]
    data = [row for row, holds_frame in zip(rows, is_data, strict=True) if holds_frame]
    above = [
        row
        for row in rows[: is_data.index(True)]
        if _cell(row, frame) and len(row) > 1 and not looks_like_data(" ".join(row))
    ]
    header = tuple(map(_name, above[-1])) if above else ()
    time, dated = _time_columns(data, header, frame, day_first)
    receiver = next((header.index(name) for name in _RECEIVER_NAMES if name in header), None)
    signal = header.index("signal") if "signal" in header else None
    if not header and (time, frame) == ((0,), 1) and all(map(_like_archive, data)):
        receiver, signal = 2, 3
    return Layout(delimiter, frame, time, receiver, signal, header, day_first, dated)


def _like_archive(row: list[str]) -> bool:
    """An archive line without its header, as `grep` leaves it."""
    is_name = len(row) == 4 and not re.fullmatch(r"[0-9A-Fa-f]{6}|[-\d.]*", row[2])
    return is_name and bool(
        re.fullmatch(r"\d+\.\d{3}", row[0]) and re.fullmatch(r"\d{0,3}", row[3])
    )


def _frame_column(rows: list[list[str]]) -> tuple[int, int]:
    """The best column's score and number. Sound parity counts most, for other cells can be hex too."""
    scores: Counter[int] = Counter()
    for row in rows:
        for column, cell in enumerate(row if len(row) > 1 else ()):
            if frame := avr.frame_in_cell(cell):
                sound = is_squitter(frame.data) and not remainder(frame.data)
                scores[column] += 1000 if sound else 0 if cell.isdigit() else len(frame.data)
    return max(
        ((score, column) for column, score in scores.items()),
        key=lambda pair: pair[0],
        default=(0, 0),
    )


def _time_columns(
    rows: list[list[str]], header: tuple[str, ...], frame: int, day_first: bool | None
) -> tuple[tuple[int, ...], bool]:
    """The columns that hold the time, and whether they hold dates."""

    def mostly(columns: tuple[int, ...], test: Callable[[str], object]) -> bool:
        texts = (" ".join(_cell(row, column) for column in columns) for row in rows)
        return sum(bool(test(text)) for text in texts) * 2 >= len(rows)

    problems: dict[tuple[int, ...], str] = {}

    def readable(columns: tuple[int, ...], dated: bool) -> bool:
        def test(text: str) -> bool:
            try:
                return cell_time(text, day_first, dated) >= 0
            except BadLineError as error:
                problems.setdefault(columns, str(error))
                return False

        return mostly(columns, test)

    others = [column for column in range(max(map(len, rows))) if column != frame]
    named = [header.index(name) for name in _TIME_NAMES if name in header]
    named += [column for column, name in enumerate(header) if "time" in name]
    clocks = [column for column in others if mostly((column,), _TIME_OF_DAY.match)]
    candidates: list[tuple[int, ...]] = [
        (column, clocks[0]) if clocks and mostly((column,), _DATE.fullmatch) else (column,)
        for column in dict.fromkeys(named + others)
    ]
    for columns in candidates:
        if readable(columns, dated=True):
            return columns, True
    filled = [column for column in others if mostly((column,), bool)]
    for column in named or filled * (len(filled) == 1):
        # Without a name, whole numbers could as well be a row count.
        like_seconds = named or mostly((column,), _FRACTION.fullmatch)
        if (
            like_seconds
            and mostly((column,), _NUMBER.fullmatch)
            and readable((column,), dated=False)
        ):
            _refuse_day_numbers([_cell(row, column) for row in rows])
            return (column,), False
    for columns, problem in problems.items():
        if columns[0] in named or mostly(columns, _DATE.match) or "rounded" in problem:
            raise BadLineError(problem)
    return (), False


def _refuse_day_numbers(cells: list[str]) -> None:
    """As seconds, a spreadsheet's days since 1900 would put all these rows within a hundredth of a second."""
    values = [float(cell.replace(",", ".")) for cell in cells if _NUMBER.fullmatch(cell)]
    if len(values) > 5 and int(values[0]) in _SPREADSHEET_DAYS and max(values) - min(values) < 0.01:
        raise BadLineError(
            f"{quoted(cells[0])} looks like a spreadsheet's day number: save the column as dates"
        )
