"""Gives dates to captures that have only a clock, from their names and their heads.

`names` reads the times. Files whose paths differ only in the time are a series, which `series`
places by its counter. Each file then has the moment of its first message, and is read by itself
like any other with dates.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from itertools import pairwise

from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND, duration, readable
from adsbtui.basics.zones import moments_of
from adsbtui.formats.clock import Clock, gps_time_of_day, nearest_with_time_of_day
from adsbtui.formats.found import DISORDER
from adsbtui.reading import series
from adsbtui.reading.names import NamedTime, times_in_names
from adsbtui.reading.series import Part
from adsbtui.reading.source import Source

_PIECE = re.compile(r"\*.*(?:part|chunk|split|seg)[-_]?\d+|\*.*[-_.]\d+(?:\.\w+)?$", re.IGNORECASE)
_COARSE_UNITS = {MINUTE: "minute", HOUR: "hour", DAY: "day"}


@dataclass
class Dating:
    """Dates the captures of one input, and keeps what has to be said about that."""

    zone: tzinfo | None
    start: int | None
    ends_by: dict[Source, int] = field(default_factory=dict)
    """When a file is over at the latest, if the counter runs on into the next."""
    _names: dict[Source, NamedTime] = field(default_factory=dict)
    _firsts: dict[Source, int] = field(default_factory=dict)
    _neighbours: list[tuple[Source, Source]] = field(default_factory=list)
    _doubts: list[str] = field(default_factory=list)

    def date(self, sources: list[Source]) -> list[str]:
        """Dates each source whose name allows it. Returns the warnings."""
        undated = [
            source
            for source in sources
            if source.format.first is None and source.format.clock != Clock.TIME_OF_DAY
        ]
        if self.start is not None and len(undated) == 1:
            return []  # The user has said all that its name could.
        timed = [one for one in undated if one.format.clock != Clock.NONE and not one.is_pipe]
        names = times_in_names([source.path for source in timed])
        self._names = {source: name for source, name in zip(timed, names, strict=True) if name}
        following = []
        for source in filter(_has_gps_time, self._names):
            self._firsts[source] = _gps_moment(source, self._middle(self._names[source]))
        for group in self._series():
            following += self._place(group)
        if not self._firsts:
            return self._doubts
        earliest = min(self._firsts, key=self._firsts.__getitem__)
        shift = self._shift(earliest)
        for source, first in self._firsts.items():
            source.date(first + (round(shift / DAY) * DAY if _has_gps_time(source) else shift))
        for before, after in following:
            self.ends_by[before] = self._firsts[after] + shift
        return [self._account(earliest), *self._doubts]

    def overlaps(self, ends: dict[str, int]) -> list[str]:
        """A warning if files ran into the next of their series. `ends` is by file name."""
        found = []
        for before, after in self._neighbours:
            assert after.format.first is not None
            overlap = ends.get(before.name, 0) - after.format.first
            if overlap > DISORDER:
                found.append(f"{before.name} runs {duration(overlap / SECOND)} into {after.name}")
        if not found:
            return []
        return [
            f"the times in the names cannot all be right, as {counted(len(found), 'file')} would "
            f"overlap the next: {found[0]}. They may mark the files' ends, or need --timezone"
        ]

    def _moments(self, name: NamedTime) -> tuple[int, int]:
        return moments_of(name.time, self.zone if name.is_local and self.zone else UTC)

    def _middle(self, name: NamedTime) -> int:
        return self._moments(name)[0] + name.precision // 2

    def _series(self) -> list[list[Source]]:
        """The files with a counter, by the recording that they belong to."""
        counters = {one: name for one, name in self._names.items() if not _has_gps_time(one)}
        uses = Counter(name.pattern for name in counters.values())
        groups = defaultdict(list)
        for source, name in counters.items():
            # A number that recurs is a receiver's, and one that does not may count the files.
            folder, _, rest = name.pattern.rpartition("/")
            numberless = f"{folder}/{re.sub('[0-9]+', '#', rest)}"
            groups[name.pattern if uses[name.pattern] > 1 else numberless].append(source)
        found = []
        for group in groups.values():
            names = [counters[source] for source in group]
            has_one_pattern = len({name.pattern for name in names}) == 1
            if has_one_pattern or len({name.time for name in names}) == len(names):
                found.append(group)
            elif not any(_PIECE.search(name.pattern) for name in names):
                # These are several receivers. Pieces of one capture have no times of their own.
                found += [[source] for source in group]
        return found

    def _parts(self, group: list[Source]) -> list[Part]:
        """In time order. The counter tells to which pass of a repeated hour a name belongs."""
        parts = []
        repeated = []
        for source in group:
            name = self._names[source]
            earlier, later = self._moments(name)
            part = Part(source, earlier, name.precision)
            if earlier == later:
                parts.append(part)
            else:
                repeated.append((part, replace(part, named=later)))
        offsets = [part.offset for part in parts]
        for first_pass, second_pass in repeated:
            reach = series.MOST_TOLERANCE + second_pass.precision
            fits = any(
                abs(second_pass.offset - offset) < min(reach, HOUR / 2) for offset in offsets
            )
            parts.append(second_pass if fits else first_pass)
        return sorted(parts, key=lambda part: part.named)

    def _place(self, group: list[Source]) -> list[tuple[Source, Source]]:
        """Dates a series. Returns the pairs of files between which the counter runs on."""
        parts = self._parts(group)
        example = parts[0].source.name
        name = self._names[parts[0].source]
        is_confirmed = any(series.agrees(before, after) for before, after in pairwise(parts))
        counts_from_one = name.may_be_serial and name.precision == HOUR and name.time % DAY <= HOUR
        if (name.precision == DAY or counts_from_one) and not is_confirmed:
            return []
        if name.precision <= MINUTE and series.names_mark_ends(parts):
            parts = series.named_by_beginnings(parts)
            self._doubts.append(
                f"{example} and the files after it: the counter shows that the names mark their "
                "ends, and they were read so; times may be early by the pause between two files"
            )
        elif series.are_too_close(parts):
            if not name.may_be_serial:
                self._doubts.append(
                    f"{example} and the files after it: the times in the names cannot be right, "
                    "as the files would overlap, and were not used"
                )
            return []
        elif disputed := [pair for pair in pairwise(parts) if series.contradicts(*pair)]:
            before, after = disputed[0]
            difference = duration(abs(after.offset - before.offset) / SECOND)
            self._doubts.append(
                f"the counter disagrees with the name of {counted(len(disputed), 'file')}, by "
                f"{difference} in {after.source.name}; the names were followed. They may mark the "
                "files' ends, or need --timezone"
            )
        self._neighbours += pairwise(part.source for part in parts)
        following: list[tuple[Source, Source]] = []
        for run in series.runs_of(parts):
            sources = [part.source for part in run]
            self._firsts.update(zip(sources, series.beginnings(run), strict=True))
            following += pairwise(sources)
        return following

    def _shift(self, earliest: Source) -> int:
        """How far `--start` moves the files from where their names put them."""
        if self.start is None:
            return 0
        first = self.start
        if _has_gps_time(earliest):
            # A bare date stands for its noon, so that every time of day falls on that date.
            first = _gps_moment(earliest, first if first % DAY else first + DAY // 2)
        return first - self._firsts[earliest]

    def _account(self, earliest: Source) -> str:
        names = [self._names[source] for source in self._firsts]
        counters = [self._names[source] for source in self._firsts if not _has_gps_time(source)]
        assert earliest.format.first is not None
        text = f"the dates of {counted(len(names), 'file')} were taken from "
        if self.start is not None:
            text += "--start, and their distances from "
        text += "the names" if len(names) > 1 else "the name"
        if not any(name.is_local for name in names):
            text += ", which gave UTC or an offset"
        elif self.zone:
            text += f", read in the zone {self.zone}"
        else:
            text += ", read as UTC (give --timezone if that is wrong)"
        text += f": {earliest.name} begins at {readable(earliest.format.first)} UTC"
        if not counters:
            text += "; the time of day is from GPS"
        elif unit := _COARSE_UNITS.get(max(name.precision for name in counters)):
            text += f"; a name gives only the {unit}, so times may be early by up to that"
        return text


def _has_gps_time(source: Source) -> bool:
    return source.format.clock == Clock.GPS and source.format.hints.gps_lead is not None


def _gps_moment(source: Source, near: int) -> int:
    lead = source.format.hints.gps_lead or 0
    return nearest_with_time_of_day(gps_time_of_day(source.format.readings[0]) - lead, near)
