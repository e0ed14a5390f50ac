"""Recognises a recording's format from its first bytes, by trying the table of formats."""

from dataclasses import replace
from datetime import UTC, tzinfo

from adsbtui.basics.errors import InputError
from adsbtui.formats.found import DISORDER, Format
from adsbtui.formats.head import SAMPLE_LINES, Head, UnknownFormatError
from adsbtui.formats.known import FORMATS, row_of
from adsbtui.formats.lines import BadLineError, could_hold_frame
from adsbtui.modes.frame import Frame

__all__ = ["DISORDER", "HEAD_BYTES", "Format", "detect"]

HEAD_BYTES = 256 * 1024
"""A recording must show its format within this many bytes, but see `HeadTooShortError`."""


def detect(
    data: bytes,
    whole: bool = False,
    zone: tzinfo | None = None,
    start: int | None = None,
    asterix_edition: str | None = None,
    may_grow: bool = False,
) -> Format:
    """The format of a file that begins with `data`, or is all of it if `whole`."""
    head = Head(
        data,
        whole,
        zone or UTC,
        zone_given=zone is not None,
        start=start,
        asterix_edition=asterix_edition,
        may_grow=may_grow,
    )
    for row in FORMATS:
        if found := row.recognise(head):
            return _completed(replace(found, name=found.name or row.name), head)
    raise UnknownFormatError("not a recording in any format that adsbtui reads")


def _completed(found: Format, head: Head) -> Format:
    """Adds what is learnt in the same way for every format, by parsing the head."""
    if found.parse_bytes:
        return found.with_times(found.new_byte_parser()(head.data))
    if not found.parse_line:
        return found
    frames = _frames_in(found, head.lines[: row_of(found).lines_to_judge])
    if not frames:
        frames = _frames_in(found, head.lines)
    return replace(found.with_times(frames), encoding=head.encoding, line_end=head.line_end)


def _frames_in(found: Format, lines: list[str]) -> list[Frame]:
    """Raises `InputError` if there are none, and the lines that should hold them are bad."""
    parse_line = found.new_line_parser()
    frames = []
    problems = []
    for line in lines:
        try:
            frames += parse_line(line)
        except BadLineError as error:
            if could_hold_frame(line):
                problems.append(str(error))
    # A few bad lines among many may be a banner, with the frames still to come.
    is_conclusive = len(lines) < SAMPLE_LINES or len(problems) > SAMPLE_LINES / 2
    if problems and not frames and is_conclusive:
        raise InputError(problems[0])
    return frames
