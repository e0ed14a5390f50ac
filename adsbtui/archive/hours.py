"""Mends and compresses an hour's file, without ever losing or doubling a line.

The compressed file is written under a temporary name, read back and compared, and renamed into
place. Only then is the plain file removed. A crash before the rename leaves the plain file as it
was. A crash after it leaves both, which `drop_if_compressed` recognises.
"""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from pathlib import Path
from typing import BinaryIO

import zstandard

from adsbtui.archive import layout
from adsbtui.basics.files import draft_of, sync_folder
from adsbtui.formats import archive
from adsbtui.formats.compression import DamagedError, plain_chunks

_PIECE_BYTES = 256 * 1024
_TAIL_STEP_BYTES = 4096
# In hex, short or distant repeats are chance, and cost more than they save. Leaving them out makes
# the files smaller than plain level 9 does, and quicker to read, and keeps the recorder small.
_PARAMETERS = zstandard.ZstdCompressionParameters.from_level(
    archive.ZSTD_LEVEL, window_log=18, hash_log=19, chain_log=19, min_match=7, write_checksum=True
)


def _end_of_last_line(file: BinaryIO, size: int) -> int:
    """The offset just after the last newline, or 0 if there is none."""
    for end in range(size, 0, -_TAIL_STEP_BYTES):
        start = max(0, end - _TAIL_STEP_BYTES)
        newline = os.pread(file.fileno(), end - start, start).rfind(b"\n")
        if newline >= 0:
            return start + newline + 1
    return 0


def repair_tail(path: Path) -> int:
    """Cuts off what follows the last whole line, and returns how many bytes that was."""
    with path.open("r+b") as file:
        size = file.seek(0, os.SEEK_END)
        keep = _end_of_last_line(file, size)
        if keep < size:
            file.truncate(keep)
    return size - keep


def content(path: Path, skip: int = 0, limit: int | None = None) -> Iterator[bytes]:
    """A plain or compressed file's bytes from `skip`, and before `limit`."""
    with path.open("rb", buffering=0) as file:
        at = 0
        for piece in plain_chunks(file.read, _PIECE_BYTES):
            start = max(0, skip - at)
            stop = None if limit is None else max(0, limit - at)
            yield piece[start:stop]
            at += len(piece)


def _digest(pieces: Iterable[bytes]) -> bytes:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.digest()


def _header_length(plain: Path) -> int:
    with plain.open("rb") as file:
        return len(archive.HEADER) if file.read(len(archive.HEADER)) == archive.HEADER else 0


def drop_if_compressed(plain: Path) -> bool:
    """Deletes a plain file if the compressed one already ends with its lines, and says so."""
    compressed = layout.compressed_path(plain)
    if not (plain.exists() and compressed.exists()):
        return False
    header = _header_length(plain)
    start = sum(map(len, content(compressed))) - (plain.stat().st_size - header)
    if start < 0 or _digest(content(compressed, start)) != _digest(content(plain, header)):
        return False
    plain.unlink()
    return True


def write_compressed(
    file: BinaryIO, pieces: Iterable[bytes], check: Callable[[], None] = lambda: None
) -> bytes:
    """Writes one zstd frame to the disk, and returns the digest of what went into it."""
    digest = hashlib.sha256()
    compressor = zstandard.ZstdCompressor(compression_params=_PARAMETERS).compressobj()
    for piece in pieces:
        check()
        digest.update(piece)
        file.write(compressor.compress(piece))
    file.write(compressor.flush())
    file.flush()
    os.fsync(file.fileno())
    return digest.digest()


def _whole_hour(plain: Path, size: int) -> Iterator[bytes]:
    """The hour so far. After a clock step, an hour that was finished can get more lines."""
    compressed = layout.compressed_path(plain)
    if not compressed.exists():
        return content(plain, limit=size)
    earlier = sum(map(len, content(compressed)))
    plain_has_it_all = _digest(content(compressed)) == _digest(content(plain, limit=earlier))
    if plain_has_it_all:
        return content(plain, limit=size)
    return chain(content(compressed), content(plain, _header_length(plain), size))


def compress(
    plain: Path,
    unless_in_use: Callable[[], AbstractContextManager[bool]] = lambda: nullcontext(True),
    check: Callable[[], None] = lambda: None,
) -> None:
    """Replaces a plain hour with a verified compressed one.

    If it raises `OSError` or `DamagedError`, both files are intact. The writer is held up only
    inside `unless_in_use`, which says whether the file is free. If it is not, or if it has grown
    meanwhile, nothing is changed. `check` is called often, and may raise to cancel the work.
    """
    with unless_in_use() as free:
        if not free:
            return
        repair_tail(plain)
        if drop_if_compressed(plain):
            return
        size = plain.stat().st_size
    compressed = layout.compressed_path(plain)
    with draft_of(compressed) as (file, draft):
        written = write_compressed(file, _whole_hour(plain, size), check)
        if written != _digest(content(draft)):
            raise DamagedError("the compressed copy did not read back the same")
        with unless_in_use() as free:
            if free and plain.stat().st_size == size:
                draft.replace(compressed)
                sync_folder(plain.parent)
                plain.unlink()
