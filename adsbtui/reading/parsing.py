"""Turns the bytes of one source into batches of messages."""

from contextlib import closing
from dataclasses import dataclass

from adsbtui.basics.ahead import ahead
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted
from adsbtui.formats.clock import Clock
from adsbtui.formats.compression import DamagedError
from adsbtui.formats.days import Days
from adsbtui.formats.messages import Messages, Receivers
from adsbtui.formats.protocols import Flaws, Reader
from adsbtui.formats.reader import reader_for
from adsbtui.formats.reports import count_messages
from adsbtui.reading.facts import FileFacts
from adsbtui.reading.merge import FEW_STREAMS, Batches
from adsbtui.reading.problems import Problems
from adsbtui.reading.source import CHUNK_BYTES, Source
from adsbtui.reading.timeline.timeline import Timeline

_SMALL_CHUNK_BYTES = 64 * 1024


def _as_dated(batch: Messages) -> Messages:
    """All input with dates is one capture."""
    batch["capture"] = 0
    return batch


@dataclass(frozen=True)
class SourceParser:
    """Parses the sources of one input, which share their receivers, progress and warnings."""

    receivers: Receivers
    problems: Problems
    progress: Progress
    chunk_bytes: int
    threads: bool

    def batches(
        self, source: Source, open_streams: int = 0, reader: Reader | None = None
    ) -> Batches:
        """The messages in the order of the file, up to any damage, which becomes a warning.

        A `reader` that is given continues where it stopped in the previous file.
        """
        facts = FileFacts()
        batches = self._as_written(source, open_streams, reader, facts)
        if source.anchor is not None and source.format.clock == Clock.TIME_OF_DAY:
            batches = self._from_day(source.anchor, batches, facts)
        elif source.anchor is not None:
            batches = self._from_anchor(source, batches, facts)
        with closing(batches):
            for batch in batches:
                if source.format.first is not None:
                    facts.note_times(batch)
                yield batch
        self.problems.facts[source.name] = facts

    def _from_day(self, first: int, batches: Batches, facts: FileFacts) -> Batches:
        """Turns the times of day of one file into moments."""
        days = Days(first)
        with closing(batches):
            yield from map(days.place, batches)
        facts.remarks += [f": {note}" for note in days.warnings()]

    def _from_anchor(self, source: Source, batches: Batches, facts: FileFacts) -> Batches:
        """Turns the clock readings of one file into moments, on a timeline of its own."""
        timeline = Timeline(source.anchor)
        timeline.begin_file(source.content.clock, source.content.hints)
        with closing(batches):
            for batch in batches:
                yield _as_dated(timeline.place(batch))
        yield _as_dated(timeline.finish())
        notes = timeline.warnings()
        if timeline.captures > 1:
            notes.append(
                f"the counter restarts {counted(timeline.captures - 1, 'time')} within the file; "
                "how long that took is unknown, so what follows may be dated too early"
            )
        facts.remarks += [f": {note}" for note in notes]

    def _as_written(
        self, source: Source, open_streams: int, reader: Reader | None, facts: FileFacts
    ) -> Batches:
        try:
            reader = reader or reader_for(source.content, self.receivers)
        except DamagedError as error:
            facts.note_flaws(Flaws(), error)
            return
        if open_streams >= FEW_STREAMS:
            # A thread and a large chunk for each of many files would take too much memory.
            chunks = source.chunks(self.progress, min(self.chunk_bytes, _SMALL_CHUNK_BYTES))
        else:
            chunks = source.chunks(self.progress, min(self.chunk_bytes, CHUNK_BYTES))
            if self.threads:
                chunks = ahead(chunks, self.progress.check)
        damage = None
        try:
            with closing(chunks):
                for chunk in chunks:
                    batch = reader.feed(chunk)
                    self.progress.messages += count_messages(batch)
                    yield batch
        except (DamagedError, OSError) as error:
            damage = error
        batch = reader.finish(cut=damage is not None)
        self.progress.messages += count_messages(batch)
        yield batch
        facts.note_flaws(reader.flaws, damage)
