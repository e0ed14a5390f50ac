"""An hour of our archive as one content, whichever of its two files hold it at the moment.

The recorder puts the compressed file in place and then removes the plain one, so for an instant
both hold the same lines. Late lines start a new plain file, which is added to the compressed one
in turn. Reading the two as separate recordings could therefore miss lines, or get them twice.
"""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from adsbtui.archive import layout
from adsbtui.formats import archive
from adsbtui.formats.compression import DamagedError, plain_chunks

_PIECE_BYTES = 256 * 1024


def is_plain_hour(path: Path) -> bool:
    hour = layout.hour_of(path.absolute().parent.name, path.name)
    return hour is not None and path.suffix == ".csv"


@contextmanager
def opened(plain: Path) -> Iterator[list[BinaryIO]]:
    """The hour's files as they were at one instant: the compressed one, the plain one, or both."""
    while True:
        with ExitStack() as stack:
            # In this order, lines that move meanwhile move to the file that is yet to be opened.
            later = _open_if_there(plain, stack)
            earlier = _open_if_there(layout.compressed_path(plain), stack)
            if earlier and later and not _is_in_place(later, plain):
                continue  # It was compressed between the two steps, so the pair may not match.
            files = [file for file in (earlier, later) if file]
            yield files or [stack.enter_context(plain.open("rb", buffering=0))]
            return


def _open_if_there(path: Path, stack: ExitStack) -> BinaryIO | None:
    try:
        return stack.enter_context(path.open("rb", buffering=0))
    except FileNotFoundError:
        return None


def _is_in_place(file: BinaryIO, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(file.fileno()), path.stat())
    except FileNotFoundError:
        return False


def joined(compressed: BinaryIO, plain: BinaryIO, size: int) -> Iterator[bytes]:
    """Each line of the two files once, in pieces of about `size` bytes.

    Raises `DamagedError` only after giving all that can be read.
    """
    compressed_length = sum(map(len, _readable(compressed)))
    plain_length = sum(map(len, _readable(plain)))
    header = 0
    if os.pread(plain.fileno(), len(archive.HEADER), 0) == archive.HEADER:
        header = len(archive.HEADER)

    # If one is the beginning of the other, the longer has everything.
    shared = min(compressed_length, plain_length)
    if _digest(compressed, 0, shared) == _digest(plain, 0, shared):
        yield from _content(plain if plain_length > compressed_length else compressed, size)
        return

    # If the compressed file ends with the plain one's lines, they have been added to it already.
    tail = compressed_length - (plain_length - header)
    if tail >= 0 and _digest(compressed, tail, compressed_length) == _digest(
        plain, header, plain_length
    ):
        yield from _content(compressed, size)
        return

    rest = _between(_content(plain, size), header, plain_length)
    try:
        yield from _content(compressed, size)
    except DamagedError:
        yield b"\n"  # The damage may have cut a line, which must not spoil the next.
        yield from rest
        raise
    yield from rest


def _content(file: BinaryIO, size: int) -> Iterator[bytes]:
    file.seek(0)
    yield from plain_chunks(file.read, size)


def _readable(file: BinaryIO) -> Iterator[bytes]:
    with suppress(DamagedError):
        yield from _content(file, _PIECE_BYTES)


def _between(pieces: Iterable[bytes], start: int, end: int) -> Iterator[bytes]:
    at = 0
    for piece in pieces:
        if part := piece[max(0, start - at) : end - at]:
            yield part
        at += len(piece)
        if at >= end:
            return


def _digest(file: BinaryIO, start: int, end: int) -> bytes:
    digest = hashlib.sha256()
    for piece in _between(_readable(file), start, end):
        digest.update(piece)
    return digest.digest()
