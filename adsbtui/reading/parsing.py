"""Turns the bytes of one source into batches of messages."""

from contextlib import closing
from dataclasses import dataclass

from adsbtui.basics.ahead import ahead
from adsbtui.basics.progress import Progress
from adsbtui.formats.compression import DamagedError
from adsbtui.formats.messages import Receivers
from adsbtui.formats.protocols import Reader
from adsbtui.formats.reader import reader_for
from adsbtui.reading.merge import FEW_STREAMS, Batches
from adsbtui.reading.problems import Problems
from adsbtui.reading.source import CHUNK_BYTES, Source

_SMALL_CHUNK_BYTES = 64 * 1024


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
        if open_streams >= FEW_STREAMS:
            # A thread and a large chunk for each of many files would take too much memory.
            chunks = source.chunks(self.progress, min(self.chunk_bytes, _SMALL_CHUNK_BYTES))
        else:
            chunks = source.chunks(self.progress, min(self.chunk_bytes, CHUNK_BYTES))
            if self.threads:
                chunks = ahead(chunks, self.progress.check)
        reader = reader or reader_for(source.format, self.receivers)
        damage = None
        try:
            with closing(chunks):
                for chunk in chunks:
                    batch = reader.feed(chunk)
                    self.progress.messages += len(batch)
                    yield batch
        except (DamagedError, OSError) as error:
            damage = error
        yield reader.finish(cut=damage is not None)
        self.problems.note_flaws(source.name, reader.flaws, damage)
