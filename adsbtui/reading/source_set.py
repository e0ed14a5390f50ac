"""Some sources as one stream of messages.

The files with dates are merged in time order (`dated`), and the others follow one by one
(`undated`). Whatever cannot be read along the way becomes a warning (`problems`).
"""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from adsbtui.basics.ahead import ahead
from adsbtui.basics.progress import Progress
from adsbtui.formats.messages import Receivers
from adsbtui.reading.dated import DatedFiles, Repeat
from adsbtui.reading.merge import Batches
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.problems import Problems
from adsbtui.reading.sorting import OutOfOrderError
from adsbtui.reading.source import CHUNK_BYTES, Source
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


class SourceSet:
    """`problems` and `repeats` are complete only once the messages have been read to the end."""

    def __init__(
        self,
        sources: list[Source],
        window: Window,
        start: int | None,
        problems: Problems,
        progress: Progress,
        sizes: WorkSizes,
    ) -> None:
        """`start` is when the sources without dates began."""
        self.sources = sources
        self.window = window
        self.problems = problems
        self.receivers = Receivers()
        self.has_pipe = any(source.is_pipe for source in sources)
        self._start = start
        self._progress = progress
        self._threads = sizes.threads
        self._parser = SourceParser(
            self.receivers, problems, progress, sizes.chunk_bytes, sizes.threads
        )
        self._undated = [source for source in sources if source.format.first is None]
        self._dated = DatedFiles(
            [source for source in sources if source.format.first is not None],
            self._parser,
            run_length=sizes.sort_messages,
            pipe_limit=sizes.sort_pipe_messages,
        )

    def repeats(self) -> list[Repeat]:
        return self._dated.repeats()

    def batches(self) -> Batches:
        """The messages within the window: those with dates in time order, then the rest."""
        # Once glibc has freed a large block, it keeps the memory of smaller ones that are freed.
        # That saves each batch the page faults of fresh memory.
        np.empty(_LARGE_BLOCK_BYTES, np.uint8)
        return self.in_thread(self._all_batches())

    def in_thread(self, batches: Batches) -> Batches:
        """Has these batches made by a thread of their own, if this set may use threads."""
        return ahead(batches, self._progress.check) if self._threads else batches

    def read_with(self, reader: Callable[[Batches], T]) -> T:
        """Calls `reader` on the messages within the window, and returns its result.

        Most files are in time order, and are read as if they were. If one turns out not to be,
        `reader` is interrupted and called once more, and must then start from nothing.
        """
        progress_before = (self._progress.done, self._progress.messages)
        self._dated.may_start_again = not self.has_pipe
        with suppress(OutOfOrderError), closing(self.batches()) as batches:
            return reader(batches)
        self._dated.may_start_again = False
        self._progress.go_back_to(*progress_before)
        self._dated.find_unordered()
        self._progress.go_back_to(*progress_before)
        with closing(self.batches()) as batches:
            return reader(batches)

    def _all_batches(self) -> Batches:
        yield from self._within_window(self._dated.batches())
        yield from self._within_window(undated_batches(self._undated, self._parser, self._start))
        self.problems.general += self._dated.warnings()

    def _within_window(self, batches: Batches) -> Batches:
        with closing(batches):
            for batch in batches:
                self._progress.check()
                inside = self.window.keep_inside(batch)
                if len(inside):
                    yield inside
