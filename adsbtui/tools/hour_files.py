"""Writes the files of a conversion, one hour after another. No hour of the archive lies plain."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

import zstandard

from adsbtui.archive import layout
from adsbtui.archive.hours import content
from adsbtui.basics.errors import InputError
from adsbtui.basics.files import draft_of
from adsbtui.formats import archive, legacy
from adsbtui.formats.compression import DamagedError, plain_chunks

_PIECE_BYTES = 1 << 20
_MOST_THREADS = 8
# Someone waits, so this tries half as many matches as the recorder does, for nearly the same size.
# Quicker strategies take real traffic well past 12 bytes a message. The threads work beside the
# reading.
_PARAMETERS = zstandard.ZstdCompressionParameters(
    strategy=zstandard.STRATEGY_LAZY2,
    window_log=17,
    hash_log=17,
    chain_log=17,
    search_log=3,
    min_match=7,
    target_length=16,
    write_checksum=True,
    threads=min(os.cpu_count() or 1, _MOST_THREADS),
    job_size=2 << 20,
    overlap_log=9,
)


class LegacyFiles:
    """AnalyzeADSB's files. When the clocks go back, two hours share one."""

    def names(self, folder: Path, hour: int) -> list[Path]:
        """The hour's file, and then any other name under which it could exist."""
        path = folder / legacy.file_name(hour)
        return [path, layout.compressed_path(path)]

    def add(self, path: Path, texts: Iterable[memoryview]) -> None:
        with path.open("ab") as file:
            file.writelines(texts)

    def finish(self) -> None:
        """Nothing is left to do, as each `add` leaves a complete file."""


@dataclass
class ArchiveFiles:
    """Compressed hours. `check` is called often, and may raise to cancel the work."""

    check: Callable[[], None]
    _compressor: zstandard.ZstdCompressor = field(
        default_factory=lambda: zstandard.ZstdCompressor(compression_params=_PARAMETERS)
    )
    _in_parts: set[Path] = field(default_factory=set)
    """The hours to which the input came back, and which therefore have several zstd frames."""

    def names(self, folder: Path, hour: int) -> list[Path]:
        """The hour's file, and then any other name under which it could exist."""
        plain = layout.hour_path(folder, hour)
        return [layout.compressed_path(plain), plain]

    def add(self, path: Path, texts: Iterable[memoryview]) -> None:
        if path.exists():
            self._in_parts.add(path)
            self._append_frame(path, texts)
        else:
            path.parent.mkdir(exist_ok=True)
            self._append_frame(path, chain([archive.HEADER], texts))

    def finish(self) -> None:
        """Makes each hour one frame, because some programs read no further than the first."""
        for path in self._in_parts:
            with draft_of(path) as (_, draft):
                self._append_frame(draft, content(path))
                draft.replace(path)

    def _append_frame(self, path: Path, texts: Iterable[bytes | memoryview]) -> None:
        """Writes to the disk and reads back, since the original may be deleted afterwards."""
        compressor = self._compressor.compressobj()
        length = 0
        with path.open("ab") as file:
            start = file.tell()
            for text in texts:
                self.check()
                length += len(text)
                file.write(compressor.compress(text))
            file.write(compressor.flush())
            file.flush()
            os.fsync(file.fileno())
        if self._length_read_back(path, start) != length:
            raise InputError(f"{path.name} did not read back the same, so nothing was written")

    def _length_read_back(self, path: Path, start: int) -> int | None:
        """None if the frame at `start` is cut short, or does not match its checksum."""
        length = 0
        with path.open("rb", buffering=0) as file:
            file.seek(start)
            try:
                for piece in plain_chunks(file.read, _PIECE_BYTES):
                    self.check()
                    length += len(piece)
            except DamagedError:
                return None
        return length
