"""The selected input as one stream of messages, with an account of everything that could not be read."""

from collections import Counter
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from adsbtui.basics.ahead import ahead
from adsbtui.basics.errors import InputError
from adsbtui.basics.jit import Array
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import select
from adsbtui.basics.text import counted
from adsbtui.basics.times import HOUR, MINUTE
from adsbtui.formats import legacy
from adsbtui.formats.clock import Clock
from adsbtui.formats.compression import DamagedError
from adsbtui.formats.messages import MESSAGE, Receivers
from adsbtui.formats.reader import BeastReader, Flaws, reader_for
from adsbtui.reading.listing import Listing, overlaps
from adsbtui.reading.merge import Batches, Stream, in_time_order
from adsbtui.reading.selection import Selection
from adsbtui.reading.sorting import (
    FEW_STREAMS,
    OutOfOrderError,
    as_one_stream,
    earliest_if_unordered,
    sorted_runs,
)
from adsbtui.reading.source import CHUNK_BYTES, Source
from adsbtui.reading.spool import Spool
from adsbtui.reading.timeline.timeline import Timeline

T = TypeVar("T")

_MOST_WARNINGS = 40
_SMALL_CHUNK_BYTES = 64 * 1024
_LARGE_BLOCK_BYTES = 8 << 20


@dataclass(frozen=True)
class Tuning:
    """How the work is divided. No result depends on it, unless a warning says so."""

    threads: bool = True
    chunk_bytes: int = CHUNK_BYTES
    sort_messages: int = 1 << 19
    """Rows of an unordered table that are sorted at a time."""
    sort_pipe_messages: int | None = 1 << 22
    """A pipe cannot be read again, so this much of it is sorted in any case. None never sorts
    what begins in order, for a reader that can neither wait nor start again."""
    span_block: int = 1 << 16


class InputFiles:
    """Raises `InputError` if nothing can be read. The counts and warnings are complete after `batches`."""

    def __init__(self, selection: Selection, progress: Progress, tuning: Tuning) -> None:
        self._selection, self._progress, self._tuning = selection, progress, tuning
        self.receivers = Receivers()
        self._bad_lines: dict[str, int] = {}
        self._may_start_again = False
        self._unordered: dict[int, int] = {}
        """The earliest time of each file that proved to be out of order."""
        self._late: set[int] = set()
        listing = Listing(selection.paths, selection.since, selection.until)
        self.simulated = listing.simulated
        self._problems = listing.problems
        self._flaws: dict[str, list[str]] = {}
        self.times_left_out = [
            time for hour in listing.hours_left_out for time in (hour, hour + HOUR)
        ]
        """The ends of what lies outside the window, which tell where an empty result should have looked."""
        self._empty: list[str] = []
        self.sources = self._without_copies(self._probe(listing))
        self._check()
        progress.total = (
            None if any(s.is_pipe for s in self.sources) else sum(s.size for s in self.sources)
        )

    @property
    def bad_lines(self) -> int:
        return sum(self._bad_lines.values())

    @property
    def warnings(self) -> list[str]:
        found = self._problems + [
            line for source in self.sources for line in self._flaws.get(source.name, ())
        ]
        if self._empty:
            found.append(
                f"{counted(len(self._empty), 'empty file')}, such as {self._empty[0]}: nothing was recorded there"
            )
        more = len(found) - _MOST_WARNINGS
        return found[:_MOST_WARNINGS] + [f"and {counted(more, 'more warning')} about the input"] * (
            more > 0
        )

    def _probe(self, listing: Listing) -> list[Source]:
        sources = []
        for path in listing.files:
            self._progress.check()
            try:
                source = Source(path)
            except InputError as error:
                self._problems.append(str(error))
                continue
            first, last = source.format.first, source.last
            if not legacy.is_file_name(path.name):
                last = None  # It may be several recordings end to end, so its ends prove nothing.
            if source.format.empty:
                self._empty.append(source.name)
            elif (
                first
                and last
                and not overlaps(
                    first - MINUTE, last + MINUTE, self._selection.since, self._selection.until
                )
            ):
                self.times_left_out += [first, last]
            else:
                sources.append(source)
        return sources

    def _without_copies(self, sources: list[Source]) -> list[Source]:
        """Files without dates that only repeat another. Repeats in files with dates show in the merge."""
        kept: dict[bytes, Source] = {}
        copies = []
        for source in sources:
            if source.format.first is None and not source.is_pipe:
                twin = kept.setdefault(source.fingerprint, source)
                for copy, original in ((source, twin), (twin, source)):
                    if twin is not source and copy.begins(original):
                        self._problems.append(
                            f"{copy.name}: a copy of {original.name}; counted once"
                        )
                        kept[source.fingerprint] = original
                        copies.append(copy)
                        break
        return [source for source in sources if source not in copies]

    def _check(self) -> None:
        selection = self._selection
        if not self.sources and not self.times_left_out:
            if self._problems:
                more = len(self._problems) - 1
                raise InputError(
                    self._problems[0] + f" (and {counted(more, 'more file')} unread)" * (more > 0)
                )
            cause = (
                "the files are empty"
                if len(self._empty) > 1
                else "the file is empty"
                if self._empty
                else "no files"
            )
            raise InputError(f"no recordings in {', '.join(map(str, selection.paths))}: {cause}")
        if selection.start is None and (selection.since is not None or selection.until is not None):
            self.need_dates("a time window")

    def need_dates(self, purpose: str) -> None:
        undated = [source for source in self.sources if source.format.first is None]
        if undated and self._selection.start is None:
            raise InputError(
                f"{undated[0].name} has no dates, so {purpose} needs --start TIME: when it began"
            )

    def batches(self) -> Batches:
        """The messages within the window: those with dates in time order, then the rest file by file."""
        # Once it has freed a large block, glibc keeps the memory of smaller ones, and need not fault it in anew.
        np.empty(_LARGE_BLOCK_BYTES, np.uint8)
        messages = self._all()
        return ahead(messages, self._progress.check) if self._tuning.threads else messages

    def _all(self) -> Batches:
        repeats: Counter[tuple[int, int]] = Counter()
        with closing(Spool(MESSAGE.dtype)) as spool:
            for part in (
                in_time_order(self._streams(spool), repeats, self._on_late),
                self._undated(),
            ):
                with closing(part):
                    for batch in part:
                        self._progress.check()
                        if len(batch := self._within_window(batch)):
                            yield batch
        for (later, earlier), count in sorted(repeats.items()):
            name, original = self.sources[later].name, self.sources[earlier].name
            self._problems.append(
                f"{name}: {counted(count, 'message')} also in {original}; counted once"
            )
        for file in sorted(self._late) if self._tuning.sort_pipe_messages else ():
            self._problems.append(
                f"{self.sources[file].name} goes back in time, and could not be sorted while a pipe "
                "was being read; copies may be counted twice, so give the input as files"
            )

    def _within_window(self, batch: Array) -> Array:
        since, until = self._selection.since, self._selection.until
        if (since is None and until is None) or not len(batch):
            return batch
        times = batch["time"]
        inside = (times >= (since or 0)) & (True if until is None else times < until)
        if inside.all():
            return batch
        ends = [int(times.min()), int(times.max()), *self.times_left_out]
        self.times_left_out = [min(ends), max(ends)]
        return select(batch, inside)

    def _read(self, source: Source, others: int = 0, carried: BeastReader | None = None) -> Batches:
        many = others >= FEW_STREAMS
        chunks = source.chunks(
            self._progress,
            min(self._tuning.chunk_bytes, _SMALL_CHUNK_BYTES if many else CHUNK_BYTES),
        )
        if self._tuning.threads and not many:
            chunks = ahead(chunks, self._progress.check)
        reader, damage = carried or reader_for(source.format, self.receivers), None
        try:
            with closing(chunks):
                for batch in map(reader.feed, chunks):
                    self._progress.messages += len(batch)
                    yield batch
        except (DamagedError, OSError) as error:
            damage = error
        yield reader.finish(cut=damage is not None)
        self._note(source, reader.flaws, damage)

    def _note(self, source: Source, flaws: Flaws, damage: Exception | None) -> None:
        self._bad_lines[source.name] = flaws.bad_lines
        lines = [f"{source.name}, line {number}: {problem}" for number, problem in flaws.examples]
        self._flaws[source.name] = lines
        if flaws.bad_lines > len(flaws.examples):
            lines.append(f"{source.name}: {counted(flaws.bad_lines, 'bad line')} in all")
        if flaws.skipped_bytes:
            lines.append(
                f"{source.name}: {counted(flaws.skipped_bytes, 'byte')} outside any whole Beast frame"
            )
        if damage:
            lines.append(f"{source.name}: {damage}; what came before that was read")

    def _streams(self, spool: Spool) -> list[Stream]:
        streams = []
        for file, source in enumerate(self.sources):
            found = source.format
            if found.first is None:
                continue
            limit = self._tuning.sort_pipe_messages if found.in_order else None
            if not found.in_order or (source.is_pipe and limit):
                if runs := self._sorted_runs(file, spool, limit):
                    streams.append(as_one_stream(runs, self._on_late))
            elif file in self._unordered:
                streams.append(Stream(self._unordered[file], file, partial(self._sorted, file)))
            else:
                streams.append(Stream(found.first, file, partial(self._read, source)))
        return streams

    def _sorted_runs(self, file: int, spool: Spool, limit: int | None = None) -> list[Stream]:
        batches = (self._within_window(batch) for batch in self._read(self.sources[file]))
        return sorted_runs(batches, file, spool, self._tuning.sort_messages, limit)

    def _sorted(self, file: int, _others: int) -> Batches:
        with closing(Spool(MESSAGE.dtype)) as spool:
            yield from in_time_order(self._sorted_runs(file, spool), Counter(), self._on_late)

    def _on_late(self, file: int) -> None:
        if self._may_start_again:
            raise OutOfOrderError
        self._late.add(file)

    def read_with(self, reader: Callable[[Batches], T]) -> T:
        """Calls `reader` on the messages within the window, and returns what it does.

        Most files are in time order, and are read as if they were. If one turns out not to be,
        `reader` is interrupted and called once more, and must then start from nothing.
        """
        self._may_start_again = not any(source.is_pipe for source in self.sources)
        with suppress(OutOfOrderError), closing(self.batches()) as batches:
            return reader(batches)
        self._may_start_again = False
        self._progress.start_again()
        for file, source in enumerate(self.sources):
            if source.format.first is not None and source.format.in_order:
                earliest = earliest_if_unordered(self._read(source))
                if earliest is not None:
                    self._unordered[file] = earliest
        self._progress.start_again()
        with closing(self.batches()) as batches:
            return reader(batches)

    def _undated(self) -> Batches:
        timeline, beast = Timeline(self._selection.start), None
        undated = [source for source in self.sources if source.format.first is None]
        for source in undated:
            # One reader for consecutive Beast files mends a frame that was cut between two of them.
            is_beast = source.format.parse_line is None
            beast = (beast or BeastReader(source.format, self.receivers)) if is_beast else None
            timeline.begin_file(source.format.clock, source.format.hints)
            with closing(self._read(source, carried=beast)) as batches:
                yield from map(timeline.place, batches)
        yield timeline.finish()
        self._problems += timeline.warnings()
        if self._selection.start is not None and any(
            source.format.clock == Clock.NONE for source in undated
        ):
            self._problems.append("input without times was given a single time, that of --start")
        elif self._selection.start is not None and timeline.captures > 1:
            self._problems.append(
                f"--start dates the first of {timeline.captures} captures; the rest were put after it"
            )
