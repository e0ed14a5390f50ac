"""Plain bytes out of gzip, zstd, xz or bzip2, recognised by content, in pieces of bounded size."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import Any

import zstandard

Read = Callable[[int], bytes]

_SIGNATURES = {
    "gzip": re.compile(rb"\x1f\x8b\x08"),
    "zstd": re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
    "bzip2": re.compile(rb"BZh[1-9]"),
}
_SIGNATURE_BYTES = 6
_PIECE = 128 * 1024
_SHARE_AT_RISK = 8
"""Large calls are faster, but damage loses what the same call decompressed. So a call gives no more than `_PIECE`,
or one part in this many of what came before."""


class DamagedError(Exception):
    """The data ends early or is corrupt. Everything before the damage has been given."""


class _Rewound(io.RawIOBase):
    """A stream again from its start, after its first bytes were looked at."""

    def __init__(self, first: bytes, read: Read) -> None:
        self._first, self._read = first, read

    def read(self, size: int = -1) -> bytes:
        if not self._first:
            return self._read(size)
        data, self._first = self._first[:size], self._first[size:]
        return data


class _ZstdFrames(_Rewound):
    """Follows the headers of frames and blocks, because zstandard's reader does not report a cut frame."""

    _FRAME_HEADER, _BLOCK_HEADER, _SKIPPABLE_HEADER, _CHECKSUM = 5, 3, 8, 4
    _RUN_BLOCK = 1

    def __init__(self, first: bytes, read: Read) -> None:
        super().__init__(first, read)
        self._rest, self._skip, self._in_frame, self._trailer = b"", 0, False, 0

    @property
    def complete(self) -> bool:
        return not (self._in_frame or self._skip or self._rest)

    def read(self, size: int = -1) -> bytes:
        data = super().read(size)
        seen, at = self._rest + data, self._skip
        while step := self._step(seen[at : at + self._SKIPPABLE_HEADER]):
            at += step
        self._rest, self._skip = seen[at:], max(0, at - len(seen))
        return data

    def _step(self, header: bytes) -> int:
        """The length of what begins with this header, or 0 if more bytes are needed to tell."""
        if self._in_frame:
            if len(header) < self._BLOCK_HEADER:
                return 0
            word = int.from_bytes(header[: self._BLOCK_HEADER], "little")
            last, kind, size = word & 1, word >> 1 & 3, word >> 3
            self._in_frame = not last
            return (
                self._BLOCK_HEADER + (1 if kind == self._RUN_BLOCK else size) + last * self._trailer
            )
        if len(header) < self._SKIPPABLE_HEADER:
            return 0
        if not header.startswith(zstandard.FRAME_HEADER):
            return self._SKIPPABLE_HEADER + int.from_bytes(header[4:], "little")
        flags = header[4]
        single_segment, has_checksum = flags >> 5 & 1, flags >> 2 & 1
        self._in_frame, self._trailer = True, has_checksum * self._CHECKSUM
        window, dictionary, size = (
            1 - single_segment,
            (0, 1, 2, 4)[flags & 3],
            (single_segment, 2, 4, 8)[flags >> 6],
        )
        return self._FRAME_HEADER + window + dictionary + size


def _reader(kind: str, raw: Any, size: int) -> Read:
    if kind == "zstd":
        return (
            zstandard.ZstdDecompressor()
            .stream_reader(raw, max(size, _PIECE), read_across_frames=True)
            .read1
        )
    if kind == "gzip":
        return gzip.GzipFile(fileobj=raw).read1
    return lzma.LZMAFile(raw).read1 if kind == "xz" else bz2.BZ2File(raw).read1


def plain_chunks(read: Read, size: int) -> Iterator[bytes]:
    """The stream's content in pieces of about `size` bytes. Raises `DamagedError` after the last sound one."""
    first = b""
    while len(first) < _SIGNATURE_BYTES and (more := read(_SIGNATURE_BYTES - len(first))):
        first += more
    kind = next((kind for kind, signature in _SIGNATURES.items() if signature.match(first)), None)
    raw = (_ZstdFrames if kind == "zstd" else _Rewound)(first, read)
    pieces: list[bytes] = []
    held, given, problem = 0, 0, None
    try:
        read_plain = _reader(kind, raw, size) if kind else raw.read
        while piece := read_plain(
            min(size, max(_PIECE, given // _SHARE_AT_RISK)) if kind else size
        ):
            pieces.append(piece)
            held, given = held + len(piece), given + len(piece)
            if held * 2 > size:
                yield b"".join(pieces)
                pieces, held = [], 0
        if isinstance(raw, _ZstdFrames) and not raw.complete:
            raise EOFError
    except EOFError:
        problem = f"the {kind} data is cut short"
    except (OSError, zlib.error, lzma.LZMAError, zstandard.ZstdError) as error:
        from_disk = isinstance(error, OSError) and error.errno is not None
        problem = f"reading failed ({error})" if from_disk else f"the {kind} data is damaged"
    if pieces:
        yield b"".join(pieces)
    if problem:
        raise DamagedError(problem)
