"""Plain bytes out of gzip, zstd, xz or bzip2, recognised by content, in bounded pieces."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple, TypeAlias, cast

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

Read: TypeAlias = Callable[[int], bytes]

_ZSTD_WINDOW_BITS = 31
"""The longest window that `zstd --long` writes, 2 GB. Only as much as is filled takes memory."""


class _Codec(NamedTuple):
    name: str
    signature: re.Pattern[bytes]
    open: Callable[[IO[bytes]], io.BufferedIOBase]


def _open_zstd(raw: IO[bytes]) -> io.BufferedIOBase:
    options: dict[int, int] = {zstd.DecompressionParameter.window_log_max: _ZSTD_WINDOW_BITS}
    return zstd.ZstdFile(raw, options=options)


_CODECS = [
    _Codec("gzip", re.compile(rb"\x1f\x8b\x08"), gzip.open),
    # A zstd file may begin with a frame that is to be skipped.
    _Codec("zstd", re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"), _open_zstd),
    _Codec("xz", re.compile(rb"\xfd7zXZ\x00"), lzma.LZMAFile),
    _Codec("bzip2", re.compile(rb"BZh[1-9]"), bz2.BZ2File),
]
_SIGNATURE_BYTES = 6

# Large calls are faster, but damage loses what the same call decompressed. So a call gives no more
# than a small piece, or a small share of what came before.
_PIECE_BYTES = 128 * 1024
_SHARE_AT_RISK = 1 / 8


class DamagedError(Exception):
    """The data ends early or is corrupt. Everything before the damage has been given."""


class _Rewound(io.RawIOBase):
    """A stream again from its start, after its first bytes were looked at."""

    def __init__(self, first: bytes, read: Read, least_read: int) -> None:
        """Decompressors ask for a few kilobytes at a time, so `least_read` saves system calls."""
        self._held = io.BytesIO(first)
        self._read = read
        self._least_read = least_read

    def read(self, size: int = -1) -> bytes:
        if data := self._held.read(size):
            return data
        if size >= self._least_read:
            return self._read(size)
        self._held = io.BytesIO(self._read(self._least_read))
        return self._held.read(size)


def plain_chunks(read: Read, size: int) -> Iterator[bytes]:
    """The content in chunks of about `size` bytes. `DamagedError` follows the last good one."""
    held: list[bytes] = []
    held_bytes = 0
    try:
        for piece in _pieces(read, size):
            held.append(piece)
            held_bytes += len(piece)
            if held_bytes > size / 2:
                yield b"".join(held)
                held = []
                held_bytes = 0
    except DamagedError:
        if held:
            yield b"".join(held)
        raise
    if held:
        yield b"".join(held)


def _pieces(read: Read, size: int) -> Iterator[bytes]:
    first = b""
    while len(first) < _SIGNATURE_BYTES and (more := read(_SIGNATURE_BYTES - len(first))):
        first += more
    raw = cast(IO[bytes], _Rewound(first, read, min(size, _PIECE_BYTES)))
    for codec in _CODECS:
        if codec.signature.match(first):
            yield from _decompressed(codec, raw, size)
            return
    try:
        while piece := raw.read(size):
            yield piece
    except OSError as error:
        raise DamagedError(f"reading failed ({error})") from None


def _decompressed(codec: _Codec, raw: IO[bytes], size: int) -> Iterator[bytes]:
    given = 0
    try:
        with codec.open(raw) as file:
            while piece := file.read1(min(size, max(_PIECE_BYTES, int(given * _SHARE_AT_RISK)))):
                given += len(piece)
                yield piece
    except EOFError:
        raise DamagedError(f"the {codec.name} data is cut short") from None
    except (OSError, zlib.error, lzma.LZMAError, zstd.ZstdError) as error:
        # gzip and bzip2 report damage as an OSError too, but without a number.
        if isinstance(error, OSError) and error.errno is not None:
            raise DamagedError(f"reading failed ({error})") from None
        # The library tells a lack of memory from damage only in its words.
        if isinstance(error, zstd.ZstdError) and "memory" in str(error):
            raise DamagedError(
                "the zstd data needs more memory than there is, or than the limit of 2 GB for its "
                "window: unpack it first, or compress it again without --long"
            ) from None
        raise DamagedError(f"the {codec.name} data is damaged") from None
