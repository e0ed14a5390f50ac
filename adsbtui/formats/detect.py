"""Recognises a recording's format from its first bytes."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import marked_encoding
from adsbtui.basics.times import SECOND
from adsbtui.formats import archive, avr, beast, json_lines, legacy, table
from adsbtui.formats.clock import NO_HINTS, Clock, Hints, guess_clock, is_merged, main_reading
from adsbtui.modes.frame import BadLineError, Frame

LINE_LIMIT = 64 * 1024
HEAD_BYTES = 256 * 1024
"""A recording must show its format within this many bytes."""
DISORDER = 5 * SECOND
"""Messages of a file that is in order may still be this much out of it."""

ParseLine = Callable[[str], list[Frame]]

SBS_LINE = re.compile(r"""^"?(MSG|AIR|STA|ID|SEL|CLK)"?[,;\t]""", re.MULTILINE)
_SBS_REFUSAL = (
    "SBS (BaseStation) text carries no quality indicators; "
    "record the receiver's Beast port (30005) or AVR port (30002) instead"
)
_CONTAINERS = {
    re.compile(rb"PK\x03\x04"): "a zip file or a spreadsheet: unpack it, or save it as CSV",
    re.compile(rb".{257}ustar", re.DOTALL): "a tar file: unpack it first",
}
_SAMPLE_LINES, _SAMPLE_BYTES = 60, 32 * 1024


class UnknownFormatError(InputError):
    """Nothing in these bytes looks like a recording."""


@dataclass(frozen=True)
class Format:
    name: str
    parse_line: ParseLine | None = None
    """None for Beast, which is not text."""
    layout: table.Layout | None = None
    encoding: str | None = None
    line_end: bytes = b"\n"
    first: int | None = None
    """The earliest moment among the first messages; None if the file has no dates."""
    in_order: bool = True
    """False if the rows have to be sorted."""
    clock: Clock = Clock.NONE
    """How to read the time of a file without dates."""
    hints: Hints = NO_HINTS
    empty: bool = False


def clean_line(raw: bytes) -> str:
    """A line without what editors and spreadsheets add; empty if it is blank or a comment."""
    line = (
        raw.decode(errors="replace").replace("\ufeff", "").replace("\xa0", " ").strip(" \r\n\x1a")
    )
    return "" if not line.strip(' \t,;|"') or line.startswith("#") else line


def detect(head: bytes, whole: bool = False) -> Format:
    """The format of a file that begins with `head`, or is all of it if `whole`."""
    for signature, what in _CONTAINERS.items():
        if signature.match(head):
            raise InputError(f"this is {what}")
    if beast.looks_like_beast(head):
        return _beast_format(head)
    encoding = marked_encoding(head)
    text = head.decode(encoding, errors="replace").encode() if encoding else head
    line_end = b"\n" if b"\n" in text.rstrip() else b"\r" if b"\r" in text.rstrip() else b"\n"
    if line_end not in text.rstrip() and len(avr.AvrParser().feed(text[:200])) > 1:
        line_end = b";"
    raw_lines = unify_line_ends(text, line_end).split(b"\n")
    if not whole and len(raw_lines) > 1:
        raw_lines.pop()
    if len(raw_lines[0]) > LINE_LIMIT and len(raw_lines) == 1:
        raise UnknownFormatError(
            f"not a recording: its first line is past the limit of {LINE_LIMIT // 1024} kB"
        )
    lines = [line for raw in raw_lines if len(raw) <= LINE_LIMIT and (line := clean_line(raw))]
    if whole and (
        not lines or [line.strip() for line in lines] == [archive.HEADER.decode().strip()]
    ):
        return Format("empty", empty=True)
    # A header may be commented out, and only the search for a table's layout cares.
    comments = [raw.decode(errors="replace") for raw in raw_lines[:5] if raw.startswith(b"#")]
    found = _text_format(lines, comments)
    sample = lines[:_SAMPLE_LINES] if found.name in ("archive", "legacy") else lines
    frames = _parse_all(found, sample) or _parse_all(found, lines)
    return replace(_with_times(found, frames), encoding=encoding, line_end=line_end)


def unify_line_ends(data: bytes, line_end: bytes) -> bytes:
    """With `\\n` after each line, for files whose lines end in a lone CR, or AVR records with no line ends."""
    return data if line_end == b"\n" else data.replace(line_end, line_end + b"\n")


def _beast_format(head: bytes) -> Format:
    parser = beast.BeastParser()
    frames = parser.feed(head[:_SAMPLE_BYTES])
    # In a merged feed, each clock has only a share of the sample.
    if not frames or (parser.time is None and is_merged(frames)):
        frames += parser.feed(head[_SAMPLE_BYTES:])
    return _with_times(Format("beast", hints=_gps_hints(parser.status)), frames, parser.gps_time)


def _gps_hints(status: beast.RadarcapeStatus | None) -> Hints:
    if status and status.gps_is_bad:
        return Hints(gps_lead=None)
    return Hints(gps_lead=SECOND) if status and status.second_ahead else NO_HINTS


def _text_format(lines: list[str], comments: list[str]) -> Format:
    if (
        lines
        and lines[0].encode() + b"\n" == archive.HEADER
        and _accepted(table.ARCHIVE_LAYOUT.parse_line, lines[1:4])
    ):
        return Format("archive", table.ARCHIVE_LAYOUT.parse_line, table.ARCHIVE_LAYOUT)
    # A banner may be long, so the sample begins shortly before the first line that could hold a frame.
    start = next((n for n, line in enumerate(lines) if _could_hold_frame(line)), 0)
    sample = lines[max(0, start - 5) : start + _SAMPLE_LINES]
    day_first = table.order_of_dates(lines) if table.YEAR_LAST.search("\n".join(sample)) else None
    if any(map(legacy.is_line, sample)):
        return Format("legacy", partial(legacy.parse_line, day_first=day_first))
    if any(map(legacy.is_raw_line, sample)):
        return Format("raw-log", partial(legacy.parse_raw_line, day_first=day_first))
    if _accepted(partial(json_lines.parse_line, dated=False), sample):
        dated = any(re.search(r'"(timestamp|time|ts)"\s*:\s*[\d"]', line) for line in sample)
        return Format("json-lines", partial(json_lines.parse_line, dated=dated), in_order=False)
    if SBS_LINE.search("\n".join(sample)):
        raise InputError(_SBS_REFUSAL)
    try:
        layout = table.find_layout(comments + sample, day_first)
    except BadLineError as error:
        raise InputError(f"cannot read the time column: {error}") from None
    records = _accepted(avr.parse_line, sample)
    if layout and (layout.time or not records) and _accepted(layout.parse_line, sample) >= records:
        return Format(
            "archive" if layout.is_archive else "table",
            layout.parse_line,
            layout,
            in_order=layout.is_archive,
        )
    if records:
        prefixed = any(
            line.lstrip('"\t')[:1] in "*:@%<" and _could_hold_frame(line) for line in sample
        )
        verbose = avr.is_verbose("\n".join(sample))
        return Format("avr" if prefixed else "hex", partial(avr.parse_line, verbose=verbose))
    raise UnknownFormatError("not a recording in any format that adsbtui reads")


def _could_hold_frame(line: str) -> bool:
    return bool(re.search(r"[0-9A-Fa-f]{12}|\*0000;", line))


def _accepted(parse_line: ParseLine, lines: list[str]) -> int:
    return len(_parse(parse_line, lines)[0])


def _parse(parse_line: ParseLine, lines: list[str]) -> tuple[list[Frame], list[str]]:
    frames, problems = [], []
    for line in lines:
        try:
            frames += parse_line(line)
        except BadLineError as error:
            problems += [str(error)] * _could_hold_frame(line)
    return frames, problems


def _parse_all(found: Format, lines: list[str]) -> list[Frame]:
    assert found.parse_line
    frames, problems = _parse(found.parse_line, lines)
    if (
        not frames
        and problems
        and (len(lines) < _SAMPLE_LINES or len(problems) > _SAMPLE_LINES / 2)
    ):
        raise InputError(problems[0])
    return frames


def _with_times(found: Format, frames: list[Frame], says_gps: bool | None = None) -> Format:
    times = [frame.time for frame in frames if frame.time is not None]
    if not times:
        clock = guess_clock(frames, says_gps)
        if clock == Clock.NONE:
            return found
        hints = replace(found.hints, main_reading=main_reading(frames, clock))
        return replace(found, clock=clock, hints=hints)
    if found.layout and not found.layout.dated:
        return replace(found, clock=Clock.MICROSECONDS)
    shuffled = (
        sum(later < earlier - DISORDER for earlier, later in pairwise(times)) > len(times) / 10
    )
    return replace(found, first=min(times), in_order=found.in_order and not shuffled)
