"""What a file's first bytes tell of how to read it."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from adsbtui.basics.times import SECOND
from adsbtui.formats.clock import (
    NO_HINTS,
    Clock,
    ClockHints,
    guess_clock,
    head_readings,
    main_reading,
)
from adsbtui.formats.lines import ParseLine
from adsbtui.modes.frame import Frame

if TYPE_CHECKING:
    from adsbtui.formats.table import Layout

DISORDER = 5 * SECOND
"""Messages of a file that is in order may still be this much out of it."""

ParseBytes: TypeAlias = Callable[[bytes], list[Frame]]
"""Takes a binary file's bytes however they are split, and gives the frames that are complete."""


@dataclass(frozen=True)
class Format:
    """One file's format.

    A file may be read many times, so the parsers here are never called: each reading takes a copy.
    A parser that keeps state is therefore an object, or a method of one, and not a closure.
    """

    name: str = ""
    """That of a row in the table of formats. If it is empty, `detect` fills it in."""
    parse_line: ParseLine | None = None
    """The plain parser of a text format."""
    layout: "Layout | None" = None
    """The columns, if it is a table."""
    parse_bytes: ParseBytes | None = None
    """The plain parser of a binary format."""
    setup: object = None
    """Whatever else the format's own `reader` needs to know. It is never changed."""
    unpacks_to: str | None = None
    """For a file that has to be unpacked, the name of the format that comes out."""
    encoding: str | None = None
    line_end: bytes = b"\n"
    first: int | None = None
    """The earliest moment among the first messages; None if the file has no dates."""
    in_order: bool = True
    """False if the rows have to be sorted."""
    clock: Clock = Clock.NONE
    """How to read the time of a file without dates."""
    hints: ClockHints = NO_HINTS
    readings: tuple[int, int] = (0, 0)
    """The clock's first and last reading in the head."""
    empty: bool = False
    notes: tuple[str, ...] = ()
    """Sentences on how the file was understood. Each becomes a warning, after the file's name."""

    def new_line_parser(self) -> ParseLine:
        assert self.parse_line
        return deepcopy(self.parse_line)

    def new_byte_parser(self) -> ParseBytes:
        assert self.parse_bytes
        return deepcopy(self.parse_bytes)

    def with_times(self, frames: list[Frame], says_gps: bool | None = None) -> "Format":
        """This format, with what the file's first frames tell of its dates, order and clock."""
        times = [frame.time for frame in frames if frame.time is not None]
        if not times:
            clock = guess_clock(frames, says_gps)
            if clock == Clock.NONE:
                return self
            hints = replace(self.hints, main_reading=main_reading(frames, clock))
            return replace(self, clock=clock, hints=hints, readings=head_readings(frames, hints))
        if self.layout and not self.layout.dated:
            return replace(self, clock=Clock.MICROSECONDS, readings=(times[0], times[-1]))
        steps_back = sum(later < earlier - DISORDER for earlier, later in pairwise(times))
        is_shuffled = steps_back > len(times) / 10
        return replace(self, first=min(times), in_order=self.in_order and not is_shuffled)
