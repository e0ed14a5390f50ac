"""When each file of one rotated recording begins, from its name and the counter in its head.

A name is only as good as the script that wrote it, to a second at best. The counter is exact, but
has no date, and begins again when the receiver restarts. So the files are dealt into runs, within
which the counter goes on and roughly agrees with the names. A name dates the beginning of each run,
and the counter dates the rest of it.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

from adsbtui.basics.times import SECOND
from adsbtui.formats.clock import Clock, gps_time_of_day
from adsbtui.reading.source import Source

_LEAST_TOLERANCE = 5 * SECOND
"""A script may name a file this long before or after its first frame comes."""
MOST_TOLERANCE = 30 * SECOND
"""A counter that has drifted this far from the names is set by them again."""
_HEAD_OVERLAP = 2 * SECOND


@dataclass(frozen=True)
class Part:
    """A file of a series. Times and lengths are in microseconds."""

    source: Source
    named: int
    """The moment in its name."""
    precision: int

    def _reading(self, ticks: int) -> int:
        clock = self.source.format.clock
        return gps_time_of_day(ticks) if clock == Clock.GPS else ticks // clock

    @property
    def counter(self) -> int:
        """The first reading."""
        return self._reading(self.source.format.readings[0])

    @property
    def least_length(self) -> int:
        """The time that the head covers."""
        return max(0, self._reading(self.source.format.readings[1]) - self.counter)

    @property
    def offset(self) -> int:
        """What turns the counter into a moment, if the name is exact."""
        return self.named - self.counter


def _tolerance(step: int) -> int:
    return min(_LEAST_TOLERANCE + abs(step) // 20, MOST_TOLERANCE)


def _rises(before: Part, after: Part) -> bool:
    step = after.counter - before.counter
    is_same_kind = before.source.format.clock == after.source.format.clock
    return is_same_kind and step > max(0, before.least_length - _HEAD_OVERLAP)


def agrees(before: Part, after: Part, slack: int = 0) -> bool:
    """Whether the counter has gone on by as much as the names have."""
    tolerance = _tolerance(after.named - before.named) + slack
    return _rises(before, after) and abs(after.offset - before.offset) <= tolerance


def contradicts(before: Part, after: Part) -> bool:
    """Whether the counter disagrees with the names, and reads too much to have restarted."""
    too_high = after.counter > after.named - before.named + after.precision + MOST_TOLERANCE
    return _rises(before, after) and too_high and not agrees(before, after, before.precision)


def are_too_close(parts: list[Part]) -> bool:
    """Whether most files are already longer in their heads than the names leave room for."""
    crowded = sum(
        before.least_length > after.named - before.named + before.precision + _HEAD_OVERLAP
        and not agrees(before, after)
        for before, after in pairwise(parts)
    )
    return crowded > (len(parts) - 1) / 2


def names_mark_ends(parts: list[Part]) -> bool:
    """Whether the counter shows files to last from the name before their own, not to the next."""
    as_beginnings = sum(
        agrees(before, after, before.precision) for before, after in pairwise(parts)
    )
    shifted = [replace(after, named=before.named) for before, after in pairwise(parts)]
    as_ends = [agrees(before, after, before.precision) for before, after in pairwise(shifted)]
    return sum(as_ends) > max(as_beginnings, len(as_ends) / 2)


def named_by_beginnings(parts: list[Part]) -> list[Part]:
    """Parts whose names mark their ends, with the moments at which they begin instead."""
    moved = []
    for index, part in enumerate(parts):
        # The end of the file before is the earliest that this one can begin.
        candidates = [parts[index - 1].named] if index else []
        if index + 1 < len(parts) and _rises(part, parts[index + 1]):
            candidates.append(part.named - (parts[index + 1].counter - part.counter))
        moved.append(replace(part, named=max(candidates, default=part.named - part.least_length)))
    return moved


def runs_of(parts: list[Part]) -> list[list[Part]]:
    runs: list[list[Part]] = []
    for part in parts:
        if runs and _continues(runs[-1], part):
            runs[-1].append(part)
        else:
            runs.append([part])
    return runs


def _continues(run: list[Part], part: Part) -> bool:
    has_drifted = abs(part.offset - run[0].offset) > MOST_TOLERANCE + part.precision
    return agrees(run[-1], part, part.precision) and not has_drifted


def beginnings(run: list[Part]) -> list[int]:
    """The moment of each file's first message.

    A name without seconds or minutes leaves the first file some room. It then begins just late
    enough for no file of the run to begin before its name.
    """
    first = run[0]
    latest = first.offset + first.precision - SECOND
    offset = min(max(part.offset for part in run), latest)
    return [part.counter + offset for part in run]
