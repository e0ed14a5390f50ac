"""Recognising a table, and finding out from its first rows which column holds what.

The delimiter and the frame column are those that give the most sound frames. The header is the last
row of words above the first frame. The time is the first column that reads as dates, with columns
that are named like a time tried first; failing that, a column of seconds since some start.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.basics.times import DATE_PATTERN
from adsbtui.formats import archive, avr
from adsbtui.formats.found import Format
from adsbtui.formats.head import Head
from adsbtui.formats.lines import BadLineError, Reason, count_frames, looks_like_data
from adsbtui.formats.table import ARCHIVE_LAYOUT, Layout, cell_at, column_name, split
from adsbtui.formats.time_cells import NUMBER, cell_time
from adsbtui.modes.frame import is_sound_squitter

Row: TypeAlias = list[str]
Columns: TypeAlias = tuple[int, ...]

_DELIMITERS = (",", ";", "\t", "|", " ")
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
_ARCHIVE_HEADER = ",".join(archive.COLUMNS)
_SOUND_FRAME_SCORE = 1000
_SPREADSHEET_DAYS = range(36526, 73051)
"""The years 2000 to 2099, in days since 1900."""
_FRACTION = re.compile(r"\d+[.,]\d+", re.ASCII)
_DATE = re.compile(DATE_PATTERN, re.ASCII)
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d", re.ASCII)


def recognise_empty(head: Head) -> Format | None:
    """A file with no lines, or an hour of the archive with only its header."""
    lines = [line.strip() for line in head.lines]
    return Format(empty=True) if head.whole and lines in ([], [_ARCHIVE_HEADER]) else None


def recognise_archive(head: Head) -> Format | None:
    parse_line = ARCHIVE_LAYOUT.parse_line
    if head.lines[:1] == [_ARCHIVE_HEADER] and count_frames(parse_line, head.lines[1:4]):
        return Format(parse_line=parse_line, layout=ARCHIVE_LAYOUT)
    return None


def recognise(head: Head) -> Format | None:
    try:
        layout = find_layout(head.comments + head.sample, head.day_first)
    except BadLineError as error:
        raise InputError(f"cannot read the time column: {error}") from None
    if layout is None:
        return None
    # A line of AVR also splits into cells. It is a table only if that gives times, and no less.
    as_avr = count_frames(avr.parse_line, head.sample)
    if (as_avr and not layout.time) or count_frames(layout.parse_line, head.sample) < as_avr:
        return None
    if layout.is_archive:
        # It has lost its header, or a spreadsheet has saved it.
        return Format("archive", layout.parse_line, layout)
    return Format(parse_line=layout.parse_line, layout=layout, in_order=False)


class _FrameColumn(NamedTuple):
    """The column that looks most like frames, under one delimiter."""

    score: int
    column: int
    delimiter: str


def find_layout(lines: Sequence[str], day_first: bool | None) -> Layout | None:
    """The layout of a table that begins with these lines; None if no column holds frames.

    Raises `BadLineError` if it has a time column that cannot be read.
    """
    options = [_frame_column(lines, delimiter) for delimiter in _DELIMITERS]
    score, frame, delimiter = max(options, key=lambda option: option.score)
    if not score:
        return None
    header, rows = _header_and_data([split(line, delimiter) for line in lines], frame)
    time, dated = _TimeSearch(rows, header, frame, day_first).find()
    receiver = next((header.index(name) for name in _RECEIVER_NAMES if name in header), None)
    signal = header.index("signal") if "signal" in header else None
    begins_like_archive = time == ARCHIVE_LAYOUT.time and frame == ARCHIVE_LAYOUT.frame
    if not header and begins_like_archive and all(map(_like_archive, rows)):
        receiver = ARCHIVE_LAYOUT.receiver
        signal = ARCHIVE_LAYOUT.signal
    return Layout(delimiter, frame, time, receiver, signal, header, day_first, dated)


def _frame_column(lines: Sequence[str], delimiter: str) -> _FrameColumn:
    scores: Counter[int] = Counter()
    for line in lines:
        row = split(line, delimiter)
        if len(row) < 2:
            continue
        for column, cell in enumerate(row):
            if frame := avr.frame_in_cell(cell):
                scores[column] += _frame_score(frame.data, cell)
    if not scores:
        return _FrameColumn(0, 0, delimiter)
    [(column, score)] = scores.most_common(1)
    return _FrameColumn(score, column, delimiter)


def _frame_score(data: bytes, cell: str) -> int:
    """Sound parity counts most, for other cells can be hex too, and any long number is."""
    if is_sound_squitter(data):
        return _SOUND_FRAME_SCORE
    return 0 if cell.isdigit() else len(data)


def _header_and_data(rows: list[Row], frame: int) -> tuple[tuple[str, ...], list[Row]]:
    header: tuple[str, ...] = ()
    data: list[Row] = []
    for row in rows:
        cell = cell_at(row, frame)
        if len(row) < 2 or not cell:
            continue
        if avr.frame_in_cell(cell):
            data.append(row)
        elif not data and not looks_like_data(" ".join(row)):
            header = tuple(map(column_name, row))
    return header, data


def _like_archive(row: Row) -> bool:
    """Whether this is an archive line without its header, as `grep` leaves it."""
    if len(row) != len(archive.COLUMNS):
        return False
    time, _, receiver, signal = row
    if re.fullmatch(r"[0-9A-Fa-f]{6}|[-\d.]*", receiver):
        return False  # An address or a number is no receiver's name.
    return bool(re.fullmatch(r"\d+\.\d{3}", time) and re.fullmatch(r"\d{0,3}", signal))


@dataclass
class _TimeSearch:
    """The search for a table's time. A column passes a test if at least half of its cells do."""

    rows: list[Row]
    header: tuple[str, ...]
    frame: int
    day_first: bool | None
    errors: dict[Columns, BadLineError] = field(default_factory=dict)
    """The first error of each candidate that was tried."""

    def find(self) -> tuple[Columns, bool]:
        """The columns that hold the time, and whether they hold dates."""
        width = max(map(len, self.rows))
        others = [column for column in range(width) if column != self.frame]
        named = [self.header.index(name) for name in _TIME_NAMES if name in self.header]
        named += [column for column, name in enumerate(self.header) if "time" in name]
        if columns := self._dates(named, others):
            return columns, True
        if columns := self._seconds(named, others):
            return columns, False
        for columns, error in self.errors.items():
            is_rounded = error.reason is Reason.ROUNDED_TIME
            if columns[0] in named or is_rounded or self._mostly(columns, _DATE.match):
                raise error
        return (), False

    def _dates(self, named: list[int], others: list[int]) -> Columns:
        times_of_day = [column for column in others if self._mostly((column,), _TIME_OF_DAY.match)]
        for column in dict.fromkeys(named + others):
            columns: Columns = (column,)
            if times_of_day and self._mostly(columns, _DATE.fullmatch):
                columns = (column, times_of_day[0])
            if self._readable(columns, dated=True):
                return columns
        return ()

    def _seconds(self, named: list[int], others: list[int]) -> Columns:
        candidates = named
        filled = [column for column in others if self._mostly((column,), bool)]
        # Without a name, whole numbers could as well be a row count.
        if not named and len(filled) == 1 and self._mostly((filled[0],), _FRACTION.fullmatch):
            candidates = filled
        for column in candidates:
            if self._mostly((column,), NUMBER.fullmatch) and self._readable((column,), dated=False):
                _refuse_day_numbers([cell_at(row, column) for row in self.rows])
                return (column,)
        return ()

    def _mostly(self, columns: Columns, test: Callable[[str], object]) -> bool:
        passed = 0
        for row in self.rows:
            if test(" ".join(cell_at(row, column) for column in columns)):
                passed += 1
        return passed >= len(self.rows) / 2

    def _readable(self, columns: Columns, dated: bool) -> bool:
        def is_time(text: str) -> bool:
            try:
                return cell_time(text, self.day_first, dated) >= 0
            except BadLineError as error:
                self.errors.setdefault(columns, error)
                return False

        return self._mostly(columns, is_time)


def _refuse_day_numbers(cells: list[str]) -> None:
    """Read as seconds, a spreadsheet's days would put all these rows within 0.01 s."""
    values = [float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)]
    if len(values) > 5 and int(values[0]) in _SPREADSHEET_DAYS and max(values) - min(values) < 0.01:
        raise BadLineError(
            Reason.BAD_TIME,
            f"{quoted(cells[0])} looks like a spreadsheet's day number: save the column as dates",
        )
