"""Logs whose times are not in a column: glued to the frame, or on a line of their own.

    1790000000.5*FRAME;         1790000000.5        *FRAME;
                                *FRAME;             utcTime: 14:13:20.500 epoch: 1790000000.5

In the first two, each frame and its time are rewritten as a row of a table. So a time may be
spelled in any way that a table's may, and is judged and put in its zone by the same rules.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from adsbtui.basics.times import END_OF_TIME, SECOND
from adsbtui.formats import avr, table_layout
from adsbtui.formats.found import Format
from adsbtui.formats.head import Head
from adsbtui.formats.lines import BadLineError, ParseLine, Reason, count_frames, holds_frame
from adsbtui.formats.time_cells import EARLIEST_UNIX_TIME, cell_time
from adsbtui.modes.frame import Frame

_FRAME = r"(?:[0-9A-F]{28}|[0-9A-F]{14})"
_RECORD = rf"(?:\*|[@%][0-9A-F]{{12}}|<[0-9A-F]{{14}})(?:{_FRAME}|[0-9A-F]{{4}}(?=;))"
_WORD = r"(?:(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]*+)"
_ZONE = r"UTC|GMT|(?<= )(?-i:[A-Z]{2,3}T|MES?Z|MSK)"
_TIME = rf"(?=\D{{0,24}}\d)(?:[-+\d:.,/_ TZ]|{_WORD}|{_ZONE}|[AP]M){{1,48}}?(?<![ ,])"
_BRACKETED_TIME = rf"[\[(]?(?P<time>{_TIME})[\])]?"
_GLUED = [
    re.compile(pattern, re.ASCII | re.IGNORECASE)
    for pattern in (
        rf"{_BRACKETED_TIME}(?:[:=>]|!ADS-B|#MDS)?(?P<frame>{_RECORD})(?:;[^;]*)?",
        rf"{_BRACKETED_TIME}(?:[-:=>#@_/]|(?<=[\])Z]))(?P<frame>{_FRAME});?",
        rf"(?P<time>\d{{10}}\.\d{{1,9}}?)(?P<frame>{_FRAME});?",
        rf"(?P<frame>{_RECORD}|{_FRAME})(?:[:=#@]|(?=[\[(])){_BRACKETED_TIME};?",
    )
]
_TIME_LINE = re.compile(
    rf"(?:(?:time|timestamp|date)\s*[:=]\s*)?{_BRACKETED_TIME}[:;]?", re.ASCII | re.IGNORECASE
)
_TIME_OF_DAY = re.compile(r"\d:\d\d", re.ASCII)
_UNIX_TIME = re.compile(r"[1-4](?:\d{3}){3,6}(?:[.,]\d+)?", re.ASCII)
_SECONDS = re.compile(r"\d+[.,]\d+", re.ASCII)
_EPOCH_LINE = re.compile(r"^(?:utcTime: .*)?epoch: *(\d[\d.]*)", re.MULTILINE)
_SIGNAL_LINE = re.compile(r"RSSI: *(-?\d{1,3}(?:\.\d+)?) dBFS")
_MOST_WAITING = 1000
"""A frame whose time has not come within so many more frames has lost it."""


class _Count(NamedTuple):
    """A way in which Windows programs count time."""

    name: str
    per_second: int
    seconds_before_1970: int


_WINDOWS_COUNTS = (
    _Count("milliseconds since 1601", 1000, 11_644_473_600),
    _Count("microseconds since 1601", 10**6, 11_644_473_600),
    _Count("tenths of a microsecond since 1601", 10**7, 11_644_473_600),
    _Count("milliseconds since the year 1", 1000, 62_135_596_800),
    _Count("tenths of a microsecond since the year 1", 10**7, 62_135_596_800),
)


def _unix_seconds(text: str, count: _Count) -> Decimal | None:
    """None unless the text is a believable date when it is counted in this way."""
    if not text.isdecimal():
        return None
    seconds = Decimal(text) / count.per_second - count.seconds_before_1970
    return seconds if EARLIEST_UNIX_TIME <= seconds * SECOND < END_OF_TIME else None


def _count_of(text: str) -> _Count | None:
    return next((count for count in _WINDOWS_COUNTS if _unix_seconds(text, count)), None)


def _row(time: str, frame: str, count: _Count | None) -> str:
    if count and (seconds := _unix_seconds(time, count)):
        time = f"{seconds:.6f}"
    return f'"{time}",{frame}'


def _split_glued(line: str) -> tuple[str, str] | None:
    """The time and the frame."""
    for pattern in _GLUED:
        if match := pattern.fullmatch(line):
            return match["time"], match["frame"]
    return None


def _time_in(line: str) -> str | None:
    """The time, if the line holds nothing else. A row count or a piece of a frame is none."""
    match = _TIME_LINE.fullmatch(line)
    if not match:
        return None
    time = match["time"]
    is_number = _UNIX_TIME.fullmatch(time) or _SECONDS.fullmatch(time) or _count_of(time)
    return time if is_number or _TIME_OF_DAY.search(time) else None


@dataclass
class _Rows:
    """Reads a time and a frame as a row of a table."""

    parse_row: ParseLine
    count: _Count | None

    def dated(self, frame: Frame, time: str) -> list[Frame]:
        # Only as an AVR record does a cell hold Mode A/C or a keep-alive too.
        rows = self.parse_row(_row(time, f"*{frame.data.hex()};", self.count))
        return [frame._replace(time=row.time) for row in rows]


@dataclass
class _GluedParser:
    rows: _Rows

    def __call__(self, line: str) -> list[Frame]:
        if parts := _split_glued(line):
            time, text = parts
            if frame := avr.frame_in_cell(text):
                return self.rows.dated(frame, time)
        raise BadLineError(Reason.WRONG_SHAPE, "not a time joined to a frame")


@dataclass
class _TimeAboveParser:
    """A frame has the time of the last time line above it."""

    rows: _Rows
    time: str
    """Begins as the file's first, for frames that come before any."""

    def __call__(self, line: str) -> list[Frame]:
        if time := _time_in(line):
            self.time = time
            return []
        frames = avr.parse_line(line)
        return [dated for frame in frames for dated in self.rows.dated(frame, self.time)]


@dataclass
class _TimeBelowParser:
    """A frame waits for the time below it. If none comes, it has the time of the frame before."""

    rows: _Rows
    time: str
    waiting: list[Frame] = field(default_factory=list)

    def __call__(self, line: str) -> list[Frame]:
        if time := _time_in(line):
            # If the time is bad, this raises, and the frames wait for the next one.
            frames = self._dated(time)
            self.time = time
            return frames
        self.waiting += avr.parse_line(line)
        return self.release() if len(self.waiting) > _MOST_WAITING else []

    def _dated(self, time: str) -> list[Frame]:
        frames = [dated for frame in self.waiting for dated in self.rows.dated(frame, time)]
        self.waiting = []
        return frames

    def release(self) -> list[Frame]:
        with suppress(BadLineError):
            return self._dated(self.time)
        return []


@dataclass
class _ReadsbParser:
    """readsb's standard output, which explains each frame in the lines below it.

    A frame whose `epoch:` is missing has the time of the frame before it.
    """

    time: int
    waiting: list[Frame] = field(default_factory=list)

    def __call__(self, line: str) -> list[Frame]:
        if epoch := _EPOCH_LINE.match(line):
            self.time = cell_time(epoch[1])
            return self.release()
        if level := _SIGNAL_LINE.match(line):
            signal = avr.signal_byte(float(level[1]))
            self.waiting = [frame._replace(signal=signal) for frame in self.waiting]
        elif frames := avr.parse_line(line, verbose=True):
            earlier = self.release()
            self.waiting = frames
            return earlier
        return []

    def release(self) -> list[Frame]:
        frames = [frame._replace(time=self.time) for frame in self.waiting]
        self.waiting = []
        return frames


def recognise(head: Head) -> Format | None:
    as_avr = count_frames(avr.parse_line, head.sample)
    glued = sum(bool(_split_glued(line)) for line in head.sample)
    if glued > as_avr and glued >= sum(map(holds_frame, head.sample)) / 2:
        return _recognise_glued(head)
    if not as_avr:
        return None
    return _recognise_readsb(head) or _recognise_time_lines(head)


def _recognise_readsb(head: Head) -> Format | None:
    for epoch in _EPOCH_LINE.findall("\n".join(head.sample)):
        with suppress(BadLineError):
            return Format(parse_line=_ReadsbParser(cell_time(epoch)))
    return None


def _recognise_glued(head: Head) -> Format | None:
    table = _as_table(head, list(filter(None, map(_split_glued, head.lines))))
    if table is None:
        return None
    found, rows = table
    return replace(found, parse_line=_GluedParser(rows))


def _recognise_time_lines(head: Head) -> Format | None:
    times = list(filter(None, map(_time_in, head.lines)))
    if not times:
        return None
    # Some times have the length of a short frame.
    frames = [line for line in head.lines if _time_in(line) is None and _frames_in(line)]
    is_each = len(frames) <= 2 * len(times)
    # A date or two is a banner, and the receiver's own clock is better than a time now and then.
    if not frames or (not is_each and (len(times) < 3 or _frames_in(frames[0])[0].clock)):
        return None
    is_above = _is_time_above(head, frames)
    pairs = _paired(head.lines) if is_above else _paired(reversed(head.lines))[::-1]
    table = _as_table(head, pairs)
    if table is None:
        return None
    found, rows = table
    if not (is_above and is_each):
        side = "above" if is_above else "below"
        note = f"each frame was given the time on the nearest line {side} it"
        found = replace(found, notes=(*found.notes, note))
    parser = _TimeAboveParser if is_above else _TimeBelowParser
    return replace(found, parse_line=parser(rows, pairs[0][0]))


def _frames_in(line: str) -> list[Frame]:
    try:
        return avr.parse_line(line)
    except BadLineError:
        return []


def _is_time_above(head: Head, frames: list[str]) -> bool:
    """Only a file's ends show which frame a time belongs to."""
    first_time = next(place for place, line in enumerate(head.lines) if _time_in(line))
    if first_time < head.lines.index(frames[0]):
        return True
    return head.whole and _time_in(head.lines[-1]) is None


def _paired(lines: Iterable[str]) -> list[tuple[str, str]]:
    """Each frame with the last time before it."""
    pairs = []
    time = None
    for line in lines:
        if new_time := _time_in(line):
            time = new_time
        elif time:
            pairs += [(time, f"*{frame.data.hex()};") for frame in _frames_in(line)]
    return pairs


def _as_table(head: Head, pairs: list[tuple[str, str]]) -> tuple[Format, _Rows] | None:
    """The format of a table of these times and frames; None if it finds no times in them."""
    if not pairs:
        return None
    count = _count_of(pairs[len(pairs) // 2][0])
    lines = ["time,frame", *(_row(time, frame, count) for time, frame in pairs), ""]
    found = table_layout.recognise(replace(head, data="\n".join(lines).encode()))
    if not (found and found.parse_line and found.layout and found.layout.time):
        return None
    if count:
        found = replace(found, notes=(*found.notes, f"its times were taken as {count.name}, UTC"))
    assert found.parse_line
    return found, _Rows(found.parse_line, count)
