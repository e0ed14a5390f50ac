"""The files with dates, merged in time order.

Each file becomes a stream for the merge in one of three ways:

    its head is in order                  it is read as it is, in the hope that the rest is too
    its head is not, or it is a pipe      it is sorted before the merge begins
    an earlier attempt found it unordered it is sorted when its turn in the merge comes
"""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from adsbtui.formats.messages import MESSAGE
from adsbtui.reading.merge import Batches, Repeats, Stream, in_time_order
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.sorting import (
    MessageSpool,
    OutOfOrderError,
    as_one_stream,
    earliest_if_unordered,
    sorted_runs,
)
from adsbtui.reading.source import Source
from adsbtui.reading.spool import Spool


class Repeat(NamedTuple):
    """Messages of one hour that two files hold alike."""

    hour: int
    later: Source
    earlier: Source
    messages: int


@dataclass
class DatedFiles:
    """Sources that all have dates. A file is known by its index in `sources`."""

    sources: list[Source]
    parser: SourceParser
    run_length: int
    """How many messages are sorted at a time."""
    pipe_limit: int | None
    """How many messages of a pipe that begins in order are sorted all the same; None for none."""
    may_start_again: bool = False
    """Whether a file that goes back in time raises `OutOfOrderError`, or only gets a warning."""
    _earliest_of_unordered: dict[int, int] = field(default_factory=dict)
    _late_files: set[int] = field(default_factory=set)
    _repeats: Repeats = field(default_factory=Counter)

    def batches(self) -> Batches:
        """The messages in time order. One that several files hold is given once."""
        self._repeats.clear()
        with closing(Spool(MESSAGE)) as spool:
            yield from in_time_order(self._streams(spool), self._repeats, self._on_late)

    def find_unordered(self) -> None:
        """Reads the files through, so that the next `batches` sorts those that need it."""
        for file, source in enumerate(self.sources):
            if source.format.in_order:
                earliest = earliest_if_unordered(self.parser.batches(source))
                if earliest is not None:
                    self._earliest_of_unordered[file] = earliest

    def repeats(self) -> list[Repeat]:
        """What the last complete merge left out."""
        return [
            Repeat(hour, self.sources[later], self.sources[earlier], count)
            for (hour, later, earlier), count in sorted(self._repeats.items())
        ]

    def warnings(self) -> list[str]:
        """What the last complete merge found."""
        found = []
        if self.pipe_limit:
            for file in sorted(self._late_files):
                found.append(
                    f"{self.sources[file].name} goes back in time, and could not be sorted while "
                    "a pipe was being read; copies may be counted twice, so give the input as files"
                )
        return found

    def _streams(self, spool: MessageSpool) -> list[Stream]:
        streams = []
        for file, source in enumerate(self.sources):
            assert source.format.first is not None
            limit = self.pipe_limit if source.format.in_order else None
            if not source.format.in_order or (source.is_pipe and limit):
                if runs := self._sorted_runs(file, spool, limit):
                    streams.append(as_one_stream(runs, self._on_late))
            elif file in self._earliest_of_unordered:
                earliest = self._earliest_of_unordered[file]
                streams.append(Stream(earliest, file, partial(self._sorted_batches, file)))
            else:
                as_it_is = partial(self.parser.batches, source)
                streams.append(Stream(source.format.first, file, as_it_is))
        return streams

    def _sorted_runs(
        self, file: int, spool: MessageSpool, limit: int | None = None
    ) -> list[Stream]:
        batches = self.parser.batches(self.sources[file])
        return sorted_runs(batches, file, spool, self.run_length, limit)

    def _sorted_batches(self, file: int, _open_streams: int) -> Batches:
        with closing(Spool(MESSAGE)) as spool:
            yield from in_time_order(self._sorted_runs(file, spool), Counter(), self._on_late)

    def _on_late(self, file: int) -> None:
        if self.may_start_again:
            raise OutOfOrderError
        self._late_files.add(file)
