"""One file or pipe: its format, the time it covers, and its bytes."""

import fcntl
import hashlib
import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeAlias

from adsbtui.archive import layout, whole_hour
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR
from adsbtui.formats.beast import looks_like_beast
from adsbtui.formats.compression import DamagedError, plain_chunks
from adsbtui.formats.detect import HEAD_BYTES, detect
from adsbtui.formats.found import Format
from adsbtui.formats.given import NOTHING_GIVEN, Given
from adsbtui.formats.head import HeadTooShortError
from adsbtui.formats.known import row_of
from adsbtui.formats.lines import BadLineError, clean_line
from adsbtui.reading.listing import STDIN, Listing

CHUNK_BYTES = 1 << 20
_SHORT_HEAD_BYTES = 8 * 1024
"""Enough to recognise hourly files, of which there can be thousands."""
LONGEST_HEAD_BYTES = 256 << 20
"""For a format that asks for more than `HEAD_BYTES`, as a capture of other traffic does."""
_HEAD_GROWTH = 4
_TAIL_BYTES = 1024


class Outline(NamedTuple):
    """What the ends of an hourly file showed: enough to plan with, but not to parse it."""

    format_name: str
    first: int
    last: int | None
    in_order: bool
    notes: tuple[str, ...]
    size: int


class Source:
    """A recording whose format is known. Raises `InputError` if the path is not one.

    A file is closed once its head has been looked at, and may be read any number of times. A pipe
    stays open and can be read once; its head is kept, and given first.
    """

    def __init__(self, path: Path, given: Given = NOTHING_GIVEN, look: bool = True) -> None:
        """Without `look`, the caller must go on with `look` or `recall`."""
        self.path = path
        self._given = given
        self.name = "standard input" if path == STDIN else str(path)
        is_file = path.is_file() or layout.compressed_path(path).is_file()
        self.is_pipe = path == STDIN or not is_file
        self.real_path = os.fsencode(os.path.realpath(path))
        """The same however the file was named, and from whichever folder."""
        self.anchor: int | None = None
        """The moment of the first message, if that comes from the file's name."""
        self.size = 0
        """Bytes as stored."""
        self._bytes_read = 0
        self._head = b""
        self._damage: DamagedError | None = None
        self._unpack: Callable[[BinaryIO], Iterator[bytes]] | None = None
        self._rest = self._plain(CHUNK_BYTES if self.is_pipe else _SHORT_HEAD_BYTES)
        """What follows the head."""
        self._content: Format | None = None
        if look:
            self.look()

    def look(self) -> None:
        """Recognises the file by its head."""
        try:
            self.format = self._detect()
            if unpack := row_of(self.format).unpack:
                self.format = self._detect_unpacked(unpack)
            self._content = self.format
            beginning = self._head[:_SHORT_HEAD_BYTES]
            self.fingerprint = hashlib.sha1(beginning, usedforsecurity=False).digest()
            """The same for files that begin alike."""
            self.last = None if self.is_pipe else self._last()
        except OSError as error:
            raise InputError(describe_os_error(error)) from None
        except InputError as error:
            raise InputError(f"{self.name}: {self._damage or error}") from None
        finally:
            if not self.is_pipe:
                self._head = b""
                self._rest.close()

    def outline(self) -> Outline | None:
        """None unless it is an hourly file with dates of its own."""
        found = self.format
        if found.first is None or self.anchor is not None or self._unpack:
            return None
        if not row_of(found).hourly:
            return None
        return Outline(found.name, found.first, self.last, found.in_order, found.notes, self.size)

    def recall(self, outline: Outline) -> None:
        """Trusts the outline of the unchanged file. Its head is left until it is read."""
        self.format = Format(
            outline.format_name, first=outline.first, in_order=outline.in_order, notes=outline.notes
        )
        self.last = outline.last
        self.size = outline.size

    @property
    def content(self) -> Format:
        """The format as the bytes alone show it, without a date from the name.

        Raises `DamagedError` if a file that was recalled has since become unreadable.
        """
        if self._content is None:
            try:
                self._content = Source(self.path, self._given).content
            except InputError as error:
                raise DamagedError(f"reading failed ({error})") from None
        return self._content

    def __getstate__(self) -> dict[str, object]:
        """A file can be sent to another process, which opens it anew."""
        if self.is_pipe:
            raise TypeError(f"{self.name} is a pipe, which only this process can read")
        return {name: value for name, value in vars(self).items() if name != "_rest"}

    def date(self, first: int) -> None:
        """Makes a capture that has only a clock a source with dates, which begins at `first`."""
        self.anchor = first
        self.format = replace(self.content, first=first, in_order=True)

    def identity(self) -> tuple[str | int | None, ...]:
        """All that decides this file's messages, apart from its content."""
        given = self._given
        zone = None if given.zone is None else str(given.zone)
        return zone, given.start, given.asterix_edition, self.anchor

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
                yield from self._estimating_progress(whole_hour.joined(files[0], files[1], size))
            elif self._unpack:
                yield from self._estimating_progress(self._unpack(files[0]))
            else:
                yield from self._decompressed(files[0], size)

    def _estimating_progress(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """For reads that we do not see: what comes out stands for what went in."""
        for chunk in chunks:
            self._bytes_read = min(self._bytes_read + len(chunk), self.size)
            yield chunk

    def _decompressed(self, file: BinaryIO, size: int) -> Iterator[bytes]:
        if self.is_pipe:
            # A larger buffer means fewer reads, but the system need not grant it.
            with suppress(OSError):
                fcntl.fcntl(file, fcntl.F_SETPIPE_SZ, CHUNK_BYTES)

        def read(count: int) -> bytes:
            data = file.read(count)
            self._bytes_read += len(data)
            return data

        return plain_chunks(read, size)

    def _extend_head(self, size: int) -> None:
        pieces = [self._head]
        held = len(self._head)
        try:
            while held <= size and (piece := next(self._rest, None)) is not None:
                pieces.append(piece)
                held += len(piece)
        except DamagedError as damage:
            self._damage = damage
        self._head = b"".join(pieces)

    def _detect_within(self, size: int) -> Format:
        self._extend_head(size)
        has_more = len(self._head) > size
        whole = not has_more and not self._damage
        may_grow = has_more and size < LONGEST_HEAD_BYTES
        return detect(self._head[:size], whole, *self._given, may_grow=may_grow)

    def _detect(self) -> Format:
        self._extend_head(_SHORT_HEAD_BYTES)
        # Beast is never hourly, and judging its clock is too slow to do twice.
        if not looks_like_beast(self._head[:_SHORT_HEAD_BYTES]):
            with suppress(InputError):
                found = self._detect_within(_SHORT_HEAD_BYTES)
                if row_of(found).hourly and found.first is not None:
                    return found
        size = HEAD_BYTES
        while True:
            with suppress(HeadTooShortError):
                return self._detect_within(size)
            size *= _HEAD_GROWTH

    def _detect_unpacked(self, unpack: Callable[[BinaryIO], Iterator[bytes]]) -> Format:
        """Starts again on what the file unpacks to. The format keeps the file's own name."""
        name = self.format.name
        if self.is_pipe:
            raise InputError(f"{name} cannot be read from a pipe: give it as a file")
        self._rest.close()
        self._head = b""
        self._unpack = unpack
        self._rest = self._plain(CHUNK_BYTES)
        content = self._detect()
        return replace(content, name=name, unpacks_to=content.name)

    def _last(self) -> int | None:
        """When the file ends, if its last lines show it to be a plain file of about an hour."""
        found = self.format
        if found.first is None or not found.in_order or not row_of(found).hourly or self._unpack:
            return None
        with self._open() as files:
            if len(files) > 1:
                return None
            file = files[0]
            file.seek(max(0, self.size - _TAIL_BYTES))
            tail = file.read(_TAIL_BYTES).split(b"\n")[1:]
        parse_line = found.new_line_parser()
        for line in reversed(tail):
            with suppress(BadLineError):
                for frame in parse_line(clean_line(line)):
                    if frame.time is not None and 0 <= frame.time - found.first <= 2 * HOUR:
                        return frame.time
                    return None
        return None

    def chunks(self, progress: Progress, size: int = CHUNK_BYTES) -> Generator[bytes, None, None]:
        """The content, decompressed. Raises `DamagedError` or `OSError` where it is unreadable."""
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
        theirs = other._readable_chunks()
        held = b""
        for chunk in self._readable_chunks():
            while len(held) < len(chunk) and (more := next(theirs, None)):
                held += more
            if not held.startswith(chunk):
                return False
            held = held[len(chunk) :]
        return True

    def _readable_chunks(self) -> Iterator[bytes]:
        with suppress(DamagedError, OSError):
            yield from self._plain(CHUNK_BYTES)


MakeSource: TypeAlias = Callable[[Path, Given], Source]
"""Takes what `Source` takes."""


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
