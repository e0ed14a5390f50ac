"""One file or pipe: its format, the time it covers, and its bytes."""

import fcntl
import hashlib
import os
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from adsbtui.archive import layout, whole_hour
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR
from adsbtui.formats.compression import DamagedError, plain_chunks
from adsbtui.formats.detect import HEAD_BYTES, Format, clean_line, detect
from adsbtui.modes.frame import BadLineError
from adsbtui.reading.listing import STDIN, Listing

CHUNK_BYTES = 1 << 20
_GLANCE_BYTES = 8 * 1024
"""Enough for hourly files, of which there can be thousands."""
_HOURLY = ("archive", "legacy", "raw-log")
_TAIL_BYTES = 1024


class Source:
    """Raises `InputError` if it is not a recording that can be read."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = "standard input" if path == STDIN else str(path)
        self.is_pipe = path == STDIN or not (
            path.is_file() or layout.compressed_path(path).is_file()
        )
        self._bytes_read = 0
        self._head = b""
        self._damage: DamagedError | None = None
        try:
            self.size = 0
            self._rest = self._plain(CHUNK_BYTES if self.is_pipe else _GLANCE_BYTES)
            self.format = self._detect()
            self.fingerprint = hashlib.sha1(
                self._head[:_GLANCE_BYTES], usedforsecurity=False
            ).digest()
            self.last = None if self.is_pipe else self._last()
        except OSError as error:
            raise InputError(describe_os_error(error)) from None
        except InputError as error:
            raise InputError(f"{self.name}: {self._damage or error}") from None
        finally:
            if not self.is_pipe:
                self._head = b""
                self._rest.close()

    @contextmanager
    def _open(self) -> Iterator[list[BinaryIO]]:
        """One file, or two for an hour that has both a compressed and a plain one."""
        if self.path == STDIN:
            with open(0, "rb", buffering=0, closefd=False) as file:
                yield [file]
        elif whole_hour.is_plain_hour(self.path):
            with whole_hour.opened(self.path) as files:
                yield files
        else:
            with self._open_other() as other:
                yield [other]

    def _open_other(self) -> BinaryIO:
        try:
            return self.path.open("rb", buffering=0)
        except FileNotFoundError:
            # This may be an hour under another name for its folder, compressed since it was listed.
            return layout.compressed_path(self.path).open("rb", buffering=0)

    def _plain(self, size: int) -> Generator[bytes, None, None]:
        with self._open() as files:
            self.size = sum(os.fstat(file.fileno()).st_size for file in files)
            self._bytes_read = 0
            if len(files) > 1:
                for chunk in whole_hour.joined(files[0], files[1], size):
                    self._bytes_read = min(self._bytes_read + len(chunk), self.size)
                    yield chunk
                return
            file = files[0]
            if self.is_pipe:
                with suppress(OSError):
                    fcntl.fcntl(file, fcntl.F_SETPIPE_SZ, CHUNK_BYTES)

            def read(count: int) -> bytes:
                data = file.read(count)
                self._bytes_read += len(data)
                return data

            yield from plain_chunks(read, size)

    def _look(self, size: int) -> Format:
        pieces, held = [self._head], len(self._head)
        try:
            while held <= size and (piece := next(self._rest, None)) is not None:
                pieces.append(piece)
                held += len(piece)
        except DamagedError as damage:
            self._damage = damage
        self._head = b"".join(pieces)
        return detect(self._head[:size], whole=held <= size and not self._damage)

    def _detect(self) -> Format:
        with suppress(InputError):
            found = self._look(_GLANCE_BYTES)
            if found.name in _HOURLY and found.first is not None:
                return found
        return self._look(HEAD_BYTES)

    def _last(self) -> int | None:
        """When the file ends, if its last lines show it to be a plain file of about an hour."""
        first, parse_line = self.format.first, self.format.parse_line
        if (
            first is None
            or parse_line is None
            or self.format.name not in _HOURLY
            or not self.format.in_order
        ):
            return None
        with self._open() as files:
            if len(files) > 1:
                return None
            file = files[0]
            file.seek(max(0, self.size - _TAIL_BYTES))
            tail = file.read(_TAIL_BYTES).split(b"\n")[1:]
        for line in reversed(tail):
            with suppress(BadLineError):
                for frame in parse_line(clean_line(line)):
                    return (
                        frame.time
                        if frame.time is not None and 0 <= frame.time - first <= 2 * HOUR
                        else None
                    )
        return None

    def chunks(self, progress: Progress, size: int = CHUNK_BYTES) -> Generator[bytes, None, None]:
        """The content, decompressed. Raises `DamagedError` or `OSError` where it stops being readable."""
        reported = 0
        with closing(self._rest if self.is_pipe else self._plain(size)) as rest:
            if self.is_pipe:
                yield self._head
            for chunk in rest:
                progress.check()
                progress.done += self._bytes_read - reported
                reported = self._bytes_read
                yield chunk
        if self.is_pipe and self._damage:
            raise self._damage

    def begins(self, other: "Source") -> bool:
        """Whether this file's whole content is the beginning of the other's."""
        mine, theirs, held = self._quiet_chunks(), other._quiet_chunks(), b""
        for chunk in mine:
            while len(held) < len(chunk) and (more := next(theirs, None)):
                held += more
            if not held.startswith(chunk):
                return False
            held = held[len(chunk) :]
        return True

    def _quiet_chunks(self) -> Iterator[bytes]:
        with suppress(DamagedError, OSError):
            yield from self._plain(CHUNK_BYTES)


def covered(folder: Path) -> tuple[int, int] | None:
    """About when the recordings in a folder begin and end; None if it has none with dates."""
    if not folder.is_dir():
        return None
    listing = Listing((folder,), until=0)
    times = [time for hour in listing.hours_left_out for time in (hour, hour + HOUR)]
    for path in listing.files:
        with suppress(InputError):
            source = Source(path)
            times += [time for time in (source.format.first, source.last) if time is not None]
    return (min(times), max(times)) if times else None
