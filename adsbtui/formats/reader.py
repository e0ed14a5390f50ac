"""Readers: a file's bytes in, however they are split, and batches of messages out."""

import codecs

import numpy as np

from adsbtui.basics.records import join
from adsbtui.formats.batches import batch_of
from adsbtui.formats.beast_compiled import BeastReader
from adsbtui.formats.found import Format
from adsbtui.formats.known import row_of
from adsbtui.formats.lines import (
    LINE_LIMIT,
    BadLineError,
    HoldsFrames,
    clean_line,
    looks_like_data,
    unify_line_ends,
)
from adsbtui.formats.messages import MESSAGE, Messages, Receivers
from adsbtui.formats.protocols import Flaws, Reader
from adsbtui.formats.scanning import PADDING
from adsbtui.modes.frame import Frame

__all__ = ["BeastReader", "BinaryReader", "Flaws", "Reader", "TextReader", "reader_for"]

_SHORTEST_LINE = 11
"""No line that a kernel reads has fewer bytes."""
_SHORTEST_DATED_LINE = 26
"""Ten digits of time, a delimiter, a short frame and the line end."""
_WORTH_COMPILED = 8
"""If a kernel reads fewer lines than this at a go, Python takes ever longer stretches."""
_LONGEST_STRETCH = 4096


def reader_for(found: Format, receivers: Receivers, previous: Reader | None = None) -> Reader:
    """`previous` read the file before this one. It goes on if a record may span the two."""
    row = row_of(found)
    if row.reader:
        reader = row.reader(found, receivers)
        if row.spans_files and previous and type(previous) is type(reader):
            return previous
        return reader
    return TextReader(found, receivers) if found.parse_line else BinaryReader(found, receivers)


class BinaryReader:
    """The `Reader` of a binary format that has only a plain parser."""

    def __init__(self, found: Format, receivers: Receivers) -> None:
        self.flaws = Flaws()
        self._parse = found.new_byte_parser()
        self._receivers = receivers

    def feed(self, chunk: bytes) -> Messages:
        return batch_of(self._parse(chunk), self._receivers)

    def finish(self, cut: bool = False) -> Messages:
        return MESSAGE.empty()


class TextReader:
    """The `Reader` of every text format.

    Each line is read once: by the format's kernel, or by its plain parser where the kernel stops.
    """

    def __init__(self, found: Format, receivers: Receivers) -> None:
        self.flaws = Flaws()
        self._line_end = found.line_end
        self._parse_line = found.new_line_parser()
        self._receivers = receivers
        make_kernel = row_of(found).kernel
        self._kernel = make_kernel(found, receivers) if make_kernel else None
        self._shortest_line = _SHORTEST_LINE if found.first is None else _SHORTEST_DATED_LINE
        self._decoder = None
        if found.encoding:
            self._decoder = codecs.getincrementaldecoder(found.encoding)("replace")
        self._unfinished = b""
        self._line_number = 0
        self._in_banner = True
        """Until the first good line, a line that does not look like data is no flaw."""

    def feed(self, chunk: bytes) -> Messages:
        if self._decoder:
            chunk = self._decoder.decode(chunk).encode()
        return self._read(unify_line_ends(chunk, self._line_end))

    def finish(self, cut: bool = False) -> Messages:
        """The last line, which needs no line end, unless the file was `cut` in it."""
        last = self._read(b"" if cut else b"\n")
        if isinstance(self._parse_line, HoldsFrames):
            return join([last, batch_of(self._parse_line.release(), self._receivers)])
        return last

    def _read(self, chunk: bytes) -> Messages:
        text = b"".join((self._unfinished, chunk, bytes(PADDING)))
        end = text.rfind(b"\n") + 1
        # Of a line past the limit, only enough is kept to know that it is.
        self._unfinished = text[end : min(end + LINE_LIMIT + 1, len(text) - PADDING)]
        data = np.frombuffer(text, np.uint8)
        out = MESSAGE.empty(end // self._shortest_line + 1 if self._kernel else 0)
        batches = []
        at = 0
        count = 0
        stretch = 1
        while at < end:
            before = count
            if self._kernel:
                at, count = self._kernel(data, at, end, out, count)
            if count > before:
                batches.append(out[before:count])
                self._line_number += count - before
                self._in_banner = False
            stretch = 1 if count - before >= _WORTH_COMPILED else min(stretch * 2, _LONGEST_STRETCH)
            at, frames = self._read_plainly(text, at, end, stretch)
            if frames:
                batches.append(batch_of(frames, self._receivers))
        return join(batches) if batches else MESSAGE.empty()

    def _read_plainly(self, text: bytes, at: int, end: int, lines: int) -> tuple[int, list[Frame]]:
        """Parses up to so many lines in Python. Returns where they end, and their frames."""
        frames: list[Frame] = []
        for _ in range(lines):
            if at >= end:
                break
            line_end = text.index(b"\n", at)
            self._line_number += 1
            if line_end - at > LINE_LIMIT:
                problem = f"past the limit of {LINE_LIMIT // 1024} kB for a line"
                self.flaws.bad_line(self._line_number, problem)
            elif line := clean_line(text[at:line_end]):
                frames += self._frames(line)
            at = line_end + 1
        return at, frames

    def _frames(self, line: str) -> list[Frame]:
        try:
            frames = self._parse_line(line)
        except BadLineError as error:
            if looks_like_data(line) or not self._in_banner:
                self.flaws.bad_line(self._line_number, str(error))
            return []
        self._in_banner = False
        return frames
