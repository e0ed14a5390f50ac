"""The lines that wait in memory for the disk."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

_BLOCK_BYTES = 64 * 1024


class Block(NamedTuple):
    """Whole lines of one hour."""

    hour: int
    lines: bytearray


class Counts(NamedTuple):
    """Each line that was ever added is in exactly one of these."""

    buffered: int
    written: int
    dropped: int


class LineBuffer:
    """Holds whole lines in their order, and never more than `limit` bytes of them.

    One thread adds and another writes. The lock is never held while the disk is being waited for.
    """

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._lock = threading.Lock()
        self._blocks: list[Block] = []
        self._lent = 0
        """So many of the first blocks are being written, and must not grow."""
        self._bytes = 0
        self._buffered = 0
        self._written = 0
        self._dropped = 0

    def add(self, hour: int, lines: bytes) -> int:
        """Keeps the first lines, as many as fit. Returns how many it had to drop."""
        with self._lock:
            fitting = lines.rfind(b"\n", 0, self._limit - self._bytes) + 1
            if fitting:
                self._block_for(hour).lines.extend(lines[:fitting])
                self._bytes += fitting
                self._buffered += lines.count(b"\n", 0, fitting)
            dropped = lines.count(b"\n", fitting)
            self._dropped += dropped
            return dropped

    def _block_for(self, hour: int) -> Block:
        if len(self._blocks) > self._lent:
            last = self._blocks[-1]
            if last.hour == hour and len(last.lines) < _BLOCK_BYTES:
                return last
        self._blocks.append(Block(hour, bytearray()))
        return self._blocks[-1]

    @contextmanager
    def lend(self) -> Iterator[list[Block]]:
        """The blocks that wait now. Whatever is not marked as written stays."""
        with self._lock:
            blocks = list(self._blocks)
            self._lent = len(blocks)
        try:
            yield blocks
        finally:
            with self._lock:
                self._blocks = [block for block in self._blocks if block.lines]
                self._lent = 0

    def mark_written(self, block: Block, size: int) -> None:
        """Removes so many bytes from the start of a block that is lent."""
        lines = block.lines.count(b"\n", 0, size)
        with self._lock:
            del block.lines[:size]
            self._bytes -= size
            self._buffered -= lines
            self._written += lines

    def make_room(self, hours: set[int]) -> None:
        """Drops the oldest blocks of these hours until half is free. None may be lent."""
        with self._lock:
            for block in self._blocks:
                if block.hour in hours and self._bytes > self._limit / 2:
                    lines = block.lines.count(b"\n")
                    self._dropped += lines
                    self._buffered -= lines
                    self._bytes -= len(block.lines)
                    block.lines.clear()
            self._blocks = [block for block in self._blocks if block.lines]

    def remaining(self) -> list[tuple[int, bytes]]:
        """A copy of each block that waits, with its hour."""
        with self._lock:
            return [(block.hour, bytes(block.lines)) for block in self._blocks if block.lines]

    def counts(self) -> Counts:
        with self._lock:
            return Counts(self._buffered, self._written, self._dropped)
