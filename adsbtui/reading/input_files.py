"""The selected input as one stream of messages.

`listing` finds the files, and `probing` keeps those that are worth reading. `dating` takes dates
from the names of captures. The files with dates are merged in time order (`dated`), and the others
follow one by one (`undated`). Whatever cannot be
read along the way becomes a warning (`problems`).
"""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from adsbtui.basics.ahead import ahead
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR
from adsbtui.formats.messages import Receivers
from adsbtui.reading.dated import DatedFiles
from adsbtui.reading.dating import Dating
from adsbtui.reading.listing import Listing
from adsbtui.reading.merge import Batches
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.probing import nothing_to_read, probe
from adsbtui.reading.problems import Problems
from adsbtui.reading.selection import Selection
from adsbtui.reading.sorting import OutOfOrderError
from adsbtui.reading.source import CHUNK_BYTES
from adsbtui.reading.undated import undated_batches
from adsbtui.reading.window import Window

T = TypeVar("T")

_LARGE_BLOCK_BYTES = 8 << 20


@dataclass(frozen=True)
class WorkSizes:
    """How the work is divided. No result depends on it, unless a warning says so."""

    threads: bool = True
    """Whether other threads decompress and parse ahead of the caller."""
    chunk_bytes: int = CHUNK_BYTES
    """How much of a file is parsed at a time."""
    sort_messages: int = 1 << 19
    """How many rows of an unordered table are sorted at a time."""
    sort_pipe_messages: int | None = 1 << 22
    """A pipe cannot be read again, so this much of it is sorted in any case. None never sorts
    what begins in order, for a reader that can neither wait nor start again."""
    span_block: int = 1 << 16
    """How many spans an analysis reads back from its spool at a time."""


class InputFiles:
    """The recordings of a selection. Raises `InputError` if nothing can be read.

    The counts and warnings are complete only once the messages have been read to the end.
    """

    def __init__(self, selection: Selection, progress: Progress, sizes: WorkSizes) -> None:
        self._start = selection.start
        self._progress = progress
        self._threads = sizes.threads
        self._problems = Problems()
        self._window = Window(selection.since, selection.until)
        self.receivers = Receivers()

        listing = Listing(selection.paths, selection.since, selection.until)
        self.simulated = listing.simulated
        self._problems.general += listing.problems
        for hour in listing.hours_left_out:
            self._window.times_left_out += [hour, hour + HOUR]
        self._dating = Dating(selection.zone, selection.start)
        self.sources = probe(listing.files, self._dating, self._window, self._problems, progress)
        if not self.sources and not self.times_left_out:
            raise nothing_to_read(selection.paths, self._problems)

        self._parser = SourceParser(
            self.receivers, self._problems, progress, sizes.chunk_bytes, sizes.threads
        )
        self._undated = [source for source in self.sources if source.format.first is None]
        self._dated = DatedFiles(
            [source for source in self.sources if source.format.first is not None],
            self._parser,
            self._window,
            run_length=sizes.sort_messages,
            pipe_limit=sizes.sort_pipe_messages,
        )
        if not self._window.is_open:
            self.require_dates("a time window")
        self._has_pipe = any(source.is_pipe for source in self.sources)
        progress.total = None if self._has_pipe else sum(source.size for source in self.sources)

    @property
    def times_left_out(self) -> list[int]:
        """Moments of input outside the window. They tell an empty result where the data lies."""
        return self._window.times_left_out

    @property
    def bad_lines(self) -> int:
        return self._problems.bad_lines

    @property
    def has_unknown_pauses(self) -> bool:
        """Whether `--start` joined captures end to end, so that the recorded share is unknown."""
        return self._problems.unknown_pauses

    @property
    def warnings(self) -> list[str]:
        return self._problems.warnings([source.name for source in self.sources])

    def require_dates(self, purpose: str) -> None:
        """Raises `InputError`, naming the purpose, unless every message will have a date."""
        if self._undated and self._start is None:
            name = self._undated[0].name
            raise InputError(f"{name} has no dates, so {purpose} needs --start TIME: when it began")

    def batches(self) -> Batches:
        """The messages within the window: those with dates in time order, then the rest."""
        # Once glibc has freed a large block, it keeps the memory of smaller ones that are freed.
        # That saves each batch the page faults of fresh memory.
        np.empty(_LARGE_BLOCK_BYTES, np.uint8)
        batches = self._all_batches()
        return ahead(batches, self._progress.check) if self._threads else batches

    def read_with(self, reader: Callable[[Batches], T]) -> T:
        """Calls `reader` on the messages within the window, and returns its result.

        Most files are in time order, and are read as if they were. If one turns out not to be,
        `reader` is interrupted and called once more, and must then start from nothing.
        """
        self._dated.may_start_again = not self._has_pipe
        with suppress(OutOfOrderError), closing(self.batches()) as batches:
            return reader(batches)
        self._dated.may_start_again = False
        self._progress.start_again()
        self._dated.find_unordered()
        self._progress.start_again()
        with closing(self.batches()) as batches:
            return reader(batches)

    def _all_batches(self) -> Batches:
        yield from self._within_window(self._dated.batches())
        yield from self._within_window(undated_batches(self._undated, self._parser, self._start))
        self._problems.general += self._dated.warnings()
        self._problems.general += self._dating.overlaps(self._parser.ends)

    def _within_window(self, batches: Batches) -> Batches:
        with closing(batches):
            for batch in batches:
                self._progress.check()
                inside = self._window.keep_inside(batch)
                if len(inside):
                    yield inside
