"""Recognising a table, and finding out from its first rows which column holds what.

The delimiter and the frame column are those that give the most sound frames. The header is the last
row of words above the first frame. `time_choice` finds the time.
"""

import re
from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from typing import NamedTuple, TypeAlias

from adsbtui.basics.errors import InputError
from adsbtui.formats import archive, avr
from adsbtui.formats.found import Format
from adsbtui.formats.head import SAMPLE_LINES, Head
from adsbtui.formats.lines import BadLineError, count_frames, looks_like_data
from adsbtui.formats.table import ARCHIVE_LAYOUT, Layout, cell_at, column_name, split
from adsbtui.formats.time_candidates import FirstRows
from adsbtui.formats.time_choice import choose_time
from adsbtui.modes.frame import is_sound_squitter

Row: TypeAlias = list[str]

_DELIMITERS = (",", ";", "\t", "|", " ")
_RECEIVER_NAMES = [
    re.compile(rf"{word}[-_. ]?(?:name|id|serial|serial[-_ ]?number|uuid)?")
    for word in ("receiver", "sensor", "station", "serial(?:[-_ ]?number)?", "feeder", "site")
] + [re.compile(r"rx[-_. ]?(?:name|id)")]
_REST_OF_TIME = re.compile(r"\d\d?:\d\d\S*|[AP]M|[+-]\d\d:?\d\d|UTC", re.ASCII)
_ROWS_FOR_PACE = 3000
"""Enough for several position reports of each aircraft, on a busy feed too."""
_ARCHIVE_HEADER = ",".join(archive.COLUMNS)
_SOUND_FRAME_SCORE = 1000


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
        found = _find_layout(head)
    except BadLineError as error:
        raise InputError(f"cannot read the time column: {error}") from None
    if found is None:
        return None
    layout, notes = found
    # A line of AVR also splits into cells. It is a table only if that gives times, and no less.
    as_avr = count_frames(avr.parse_line, head.sample)
    as_table = count_frames(deepcopy(layout).parse_line, head.sample)
    if (as_avr and not layout.time) or as_table < as_avr:
        return None
    if layout.is_archive:
        # It has lost its header, or a spreadsheet has saved it.
        return Format("archive", layout.parse_line, layout, notes=notes)
    return Format(parse_line=layout.parse_line, layout=layout, in_order=False, notes=notes)


class _FrameColumn(NamedTuple):
    """The column that looks most like frames, under one delimiter."""

    score: int
    column: int
    delimiter: str


def _find_layout(head: Head) -> tuple[Layout, tuple[str, ...]] | None:
    """A table's layout, and the notes on its time; None if no column holds frames.

    Raises `BadLineError` if it has a time column that cannot be read.
    """
    lines = head.comments + head.sample
    options = [_frame_column(lines, delimiter) for delimiter in _DELIMITERS]
    score, frame, delimiter = max(options, key=lambda option: option.score)
    if not score:
        return None
    after_sample = head.lines.index(head.sample[0]) + len(head.sample) if head.sample else 0
    lines += head.lines[after_sample : after_sample + _ROWS_FOR_PACE]
    header, rows = _header_and_data([split(line, delimiter) for line in lines], frame)
    if delimiter == " ":
        header = _spread_over_times(header, rows[0])
    receiver = _receiver_column(header)
    time = choose_time(FirstRows(rows, header, frame, receiver, head))
    signal = header.index("signal") if "signal" in header else None
    begins_like_archive = time.columns == ARCHIVE_LAYOUT.time and frame == ARCHIVE_LAYOUT.frame
    if not header and begins_like_archive and all(map(_like_archive, rows[:SAMPLE_LINES])):
        receiver = ARCHIVE_LAYOUT.receiver
        signal = ARCHIVE_LAYOUT.signal
    layout = Layout(
        delimiter,
        frame,
        time.columns,
        receiver,
        signal,
        header,
        head.day_first,
        time.dated,
        time.reader,
    )
    return layout, time.notes


def _spread_over_times(header: tuple[str, ...], row: Row) -> tuple[str, ...]:
    """A name for each cell, where spaces have split a time that has one name into several."""
    continues = [bool(_REST_OF_TIME.fullmatch(cell)) for cell in row]
    if continues[0] or continues.count(False) != len(header):
        return header
    names = iter(header)
    spread: list[str] = []
    for is_rest in continues:
        spread.append(spread[-1] if is_rest else next(names))
    return tuple(spread)


def _receiver_column(header: tuple[str, ...]) -> int | None:
    for pattern in _RECEIVER_NAMES:
        columns = [column for column, name in enumerate(header) if pattern.fullmatch(name)]
        if columns:
            # People know a receiver by its name sooner than by its id.
            return min(columns, key=lambda column: not header[column].endswith("name"))
    return None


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
        # Where spaces separate the cells, a header can be shorter than its rows.
        if len(row) < 2 or (not cell and (header or frame < len(row))):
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
