"""Readers: a file's bytes in, however they are split, and batches of messages out."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from adsbtui.basics.jit import Array, record
from adsbtui.basics.records import join
from adsbtui.formats import beast_compiled
from adsbtui.formats.avr_compiled import read_avr
from adsbtui.formats.batches import batch_of
from adsbtui.formats.detect import LINE_LIMIT, Format, clean_line, unify_line_ends
from adsbtui.formats.legacy_compiled import read_legacy
from adsbtui.formats.messages import MESSAGE, Receivers
from adsbtui.formats.scanning import PADDING
from adsbtui.formats.table import looks_like_data
from adsbtui.formats.table_compiled import columns_of, read_table
from adsbtui.modes.frame import BadLineError, Frame

Kernel = Callable[[Array, int, int, Array, int], tuple[int, int]]

EXAMPLES = 3
_PADDING = bytes(PADDING)
_SHORTEST_MESSAGE = 11
"""Bytes of a Mode A/C record in Beast; no line that a kernel reads is shorter."""
_SHORTEST_DATED_LINE = 26
"""Ten digits of time, a delimiter, a short frame and the line end."""
_WORTH_COMPILED = 8
"""If a kernel reads fewer lines than this at a go, Python takes ever longer stretches."""


@dataclass
class Flaws:
    """What a reader could not make sense of."""

    bad_lines: int = 0
    examples: list[tuple[int, str]] = field(default_factory=list)
    """The first few bad lines' numbers, and what is wrong with each."""
    skipped_bytes: int = 0

    def bad_line(self, number: int, problem: str) -> None:
        self.bad_lines += 1
        if len(self.examples) < EXAMPLES:
            self.examples.append((number, problem))


class BeastReader:
    def __init__(self, found: Format, receivers: Receivers) -> None:
        self.flaws = Flaws()
        self._unfinished = b""
        self._receivers = receivers
        self._state = record(beast_compiled.STATE, time=found.first or 0, unknown_id=-1)
        self._body = np.zeros(beast_compiled.BODY_ROOM, np.uint8)

    def feed(self, chunk: bytes) -> Array:
        text = b"".join((self._unfinished, chunk, _PADDING))
        data, end, state = np.frombuffer(text, np.uint8), len(text) - PADDING, self._state
        out = MESSAGE.empty(end // _SHORTEST_MESSAGE + 1)
        at = count = 0
        while True:
            at, count = beast_compiled.read_beast(
                state, self._receivers.keys, self._body, data, at, end, out, count
            )
            if (key := int(state["unknown_id"])) < 0:
                break
            state["receiver"], state["unknown_id"] = self._receivers.number(f"{key:016x}", key), -1
        self._unfinished = text[at:end]
        return out[:count]

    def finish(self, cut: bool = False) -> Array:
        """Ends a file. The reader can go on with the next, which may hold the rest of the last frame."""
        self.flaws = Flaws(skipped_bytes=int(self._state["skipped"]))
        self._state["skipped"] = 0
        return MESSAGE.empty()


class TextReader:
    def __init__(self, found: Format, receivers: Receivers) -> None:
        assert found.parse_line
        self.flaws = Flaws()
        self._found, self._parse_line, self._receivers = found, found.parse_line, receivers
        self._kernel = _kernel_for(found, receivers)
        self._shortest = _SHORTEST_MESSAGE if found.first is None else _SHORTEST_DATED_LINE
        self._decoder = (
            codecs.getincrementaldecoder(found.encoding)("replace") if found.encoding else None
        )
        self._unfinished = b""
        self._lines = 0
        self._in_banner = True

    def feed(self, chunk: bytes) -> Array:
        if self._decoder:
            chunk = self._decoder.decode(chunk).encode()
        return self._read(unify_line_ends(chunk, self._found.line_end))

    def finish(self, cut: bool = False) -> Array:
        """The last line, which needs no line end, unless the file was `cut` in it."""
        return self._read(b"" if cut else b"\n")

    def _read(self, chunk: bytes) -> Array:
        text = b"".join((self._unfinished, chunk, _PADDING))
        end = text.rfind(b"\n") + 1
        # Of a line past the limit, only enough is kept to know that it is.
        self._unfinished = text[end : min(end + LINE_LIMIT + 1, len(text) - PADDING)]
        data = np.frombuffer(text, np.uint8)
        out = MESSAGE.empty(end // self._shortest + 1 if self._kernel else 0)
        parts, at, count, stretch = [out[:0]], 0, 0, 1
        while at < end:
            before = count
            if self._kernel:
                at, count = self._kernel(data, at, end, out, count)
            if count > before:
                parts.append(out[before:count])
                self._lines += count - before
                self._in_banner = False
            stretch = 1 if count - before >= _WORTH_COMPILED else min(stretch * 2, 4096)
            if at < end:
                at, frames = self._read_slowly(text, at, end, stretch)
                parts.append(batch_of(frames, self._receivers))
        return join([part for part in parts if len(part)] or parts[:1])

    def _read_slowly(self, text: bytes, at: int, end: int, lines: int) -> tuple[int, list[Frame]]:
        frames: list[Frame] = []
        for _ in range(lines):
            line_end = text.index(b"\n", at)
            self._lines += 1
            if line_end - at > LINE_LIMIT:
                self.flaws.bad_line(
                    self._lines, f"past the limit of {LINE_LIMIT // 1024} kB for a line"
                )
            elif line := clean_line(text[at:line_end]):
                frames += self._frames(line)
            if (at := line_end + 1) == end:
                break
        return at, frames

    def _frames(self, line: str) -> list[Frame]:
        try:
            frames = self._parse_line(line)
        except BadLineError as error:
            if looks_like_data(line) or not self._in_banner:
                self.flaws.bad_line(self._lines, str(error))
            return []
        self._in_banner = False
        return frames


def _kernel_for(found: Format, receivers: Receivers) -> Kernel | None:
    if found.layout:
        columns = columns_of(found.layout)
        return (
            None
            if columns is None
            else partial(read_table, columns, receivers.keys, receivers.flags)
        )
    if found.name == "legacy":
        return partial(read_legacy, receivers.keys)
    return read_avr if found.name in ("avr", "hex") else None


def reader_for(found: Format, receivers: Receivers) -> BeastReader | TextReader:
    return TextReader(found, receivers) if found.parse_line else BeastReader(found, receivers)
