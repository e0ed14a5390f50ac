"""Which files each hour needs, and how hours are shared out as runs.

A file's head tells when it begins, but only reading tells when it ends. So the first plan guesses
that, from the file's name or from where the next file begins. Reading gives the facts, and the
hours for which the guess was wrong are made again. Kept facts spare later queries the guess.

A *run* is consecutive hours that one task makes, reading each of their files once. Its summaries
must not depend on where it begins. That holds as long as its files follow one another. Files that
overlap are told apart by the order in which they are opened, so an hour that has such files is
always made from exactly its own.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

from adsbtui.analysis.hours.cutting import LEAD_IN
from adsbtui.archive.layout import hour_of, hour_start
from adsbtui.basics.times import HOUR, MINUTE
from adsbtui.formats.found import DISORDER
from adsbtui.reading.facts import FileFacts
from adsbtui.reading.source import Source

Files = frozenset[int]
"""Indexes into the list of dated sources."""

_LONG_FILE = 3 * HOUR
"""A longer file is too costly to read again for each of its hours."""
_FILES_IN_RUN = 48
"""Each run reads the hour before it too, and keeps its summaries in memory until it ends."""


class Extent(NamedTuple):
    """When a file has messages, as a fact or as a guess."""

    earliest: int
    latest: int
    hours: Collection[int]

    @property
    def is_scattered(self) -> bool:
        """Whether it lasts long but has few hours, as a short file with a stray time does."""
        return self.latest - self.earliest > _LONG_FILE and len(self.hours) * HOUR <= _LONG_FILE


def extents_of(sources: Sequence[Source], facts: Mapping[int, FileFacts]) -> dict[int, Extent]:
    """The extent of each source that may have messages."""
    extents = _guesses(sources) if len(facts) < len(sources) else {}
    for file, known in facts.items():
        if known.earliest is None or known.latest is None:
            extents.pop(file, None)
        else:
            extents[file] = Extent(known.earliest, known.latest, known.hours)
    return extents


def _guesses(sources: Sequence[Source]) -> dict[int, Extent]:
    firsts = [source.format.first or 0 for source in sources]
    by_folder: defaultdict[Path, list[int]] = defaultdict(list)
    for source, first in sorted(zip(sources, firsts, strict=True), key=lambda pair: pair[1]):
        by_folder[source.path.parent].append(first)
    # Files that begin together are side by side, and say nothing of how long a file lasts.
    steps = [b - a for times in by_folder.values() for a, b in pairwise(times) if b - a > MINUTE]
    usual = median_low(steps) if steps else HOUR

    guesses = {}
    for file, (source, first) in enumerate(zip(sources, firsts, strict=True)):
        neighbours = by_folder[source.path.parent]
        following = bisect_right(neighbours, first + MINUTE)
        end = min([first + usual, *neighbours[following : following + 1]])
        if hour_of(source.path.parent.name, source.path.name) == hour_start(first):
            end = hour_start(first) + HOUR
        elif end - hour_start(end) < DISORDER:
            end = max(hour_start(end), first + 1)  # Files that are cut by the hour end before it.
        guesses[file] = Extent(first, end - 1, range(hour_start(first), end, HOUR))
    return guesses


def have_overlap(files: Iterable[int], extents: Mapping[int, Extent]) -> bool:
    reached = -math.inf
    for earliest, latest in sorted(extents[file][:2] for file in files if file in extents):
        if earliest + DISORDER < reached:
            return True
        reached = max(reached, latest)
    return False


def files_by_hour(extents: Mapping[int, Extent]) -> dict[int, Files]:
    """For each hour with messages, in order, the files that reach into it or its lead-in."""
    hours = sorted({hour for extent in extents.values() for hour in extent.hours})
    needed: dict[int, set[int]] = {hour: set() for hour in hours}
    for file, extent in extents.items():
        first = bisect_left(hours, hour_start(extent.earliest))
        for hour in hours[first : bisect_right(hours, extent.latest + LEAD_IN)]:
            if not extent.is_scattered or hour in extent.hours or hour - HOUR in extent.hours:
                needed[hour].add(file)
    long = {
        file
        for file, extent in extents.items()
        if extent.latest - extent.earliest > _LONG_FILE and not extent.is_scattered
    }
    if any(files & long and have_overlap(files, extents) for files in needed.values()):
        return dict.fromkeys(hours, frozenset(extents))
    return {hour: frozenset(files) for hour, files in needed.items()}


class Run(NamedTuple):
    """Files to read, and the hours from `since` and before `until` to summarise from them."""

    files: Files
    since: float
    until: float


def runs_for(
    missing: set[int], needed: Mapping[int, Files], extents: Mapping[int, Extent], jobs: int
) -> list[Run]:
    """Shares out the missing hours. A run also takes any unexpected hours that follow its own."""
    hours = list(needed)
    following = dict(pairwise([*hours, math.inf]))
    # A scattered file would overlap the files of any other hours in its run.
    scattered = {file for file, extent in extents.items() if extent.is_scattered}
    overlapping = {
        files for files in set(needed.values()) if files & scattered or have_overlap(files, extents)
    }

    def kind(hour: int) -> tuple[bool, Files | None]:
        return hour in missing, needed[hour] if needed[hour] in overlapping else None

    files = len(frozenset().union(*(needed[hour] for hour in missing)))
    run_count = jobs * math.ceil(files / (jobs * _FILES_IN_RUN))
    runs = []
    for (is_missing, _), block in groupby(hours, kind):
        if is_missing:
            for run_hours in _cut(list(block), needed, files / run_count):
                since = -math.inf if run_hours[0] == hours[0] else run_hours[0]
                run_files = frozenset().union(*(needed[hour] for hour in run_hours))
                runs.append(Run(run_files, since, following[run_hours[-1]]))
    return runs


def _cut(hours: list[int], needed: Mapping[int, Files], files_in_run: float) -> Iterator[list[int]]:
    """Cuts a block of hours into runs with about so many files of their own.

    Both runs read the files that a cut goes through, so it is made only where a new file begins.
    """
    run: list[int] = []
    seen: set[int] = set()
    next_cut = files_in_run
    for hour in hours:
        if len(seen) >= next_cut and not needed[hour] <= seen and len(run) > 1:
            yield run
            run = []
            next_cut += files_in_run
        run.append(hour)
        seen |= needed[hour]
    yield run
