"""AVR: a prefix, perhaps a clock and a signal, the frame in hex, and `;`. Also bare hex frames."""

import re

from adsbtui.formats import beast
from adsbtui.modes.frame import BadLineError, Frame

_FRAME = r"[0-9A-F]{28}|[0-9A-F]{14}"
_RECORD = rf"(?:[*:]|[@%]([0-9A-F]{{12}})|<([0-9A-F]{{12}})([0-9A-F]{{2}}))({_FRAME}|[0-9A-F]{{4}})"
_WHOLE_RECORD = re.compile(_RECORD + r"\s*;", re.IGNORECASE)
_CELL_RECORD = re.compile(_RECORD + r"(?:\s*;[^;]*;?)?", re.IGNORECASE)
_BARE = re.compile(rf"(?:0x)?({_FRAME});?", re.IGNORECASE)
_BEAST_IN_HEX = re.compile(r"1A3[123](?:[0-9A-F]{2}){9,42}", re.IGNORECASE)
_ATTEMPT = re.compile(r"[*:@%<][0-9A-F]{4}", re.IGNORECASE)
_VERBOSE = re.compile(r"^(CRC: |DF[ :]\d)", re.MULTILINE)
_LONGEST_RECORD = 64


def _frame(match: re.Match[str]) -> Frame:
    clock, clock_with_signal, signal, data = match.groups()
    return Frame(
        bytes.fromhex(data),
        int(clock or clock_with_signal or "0", 16),
        int(signal, 16) if signal else None,
    )


class AvrParser:
    """Takes a receiver's bytes however they are split, and gives the frames in them."""

    def __init__(self) -> None:
        self._unfinished = ""

    def feed(self, data: bytes) -> list[Frame]:
        finished, end, rest = (self._unfinished + data.decode("latin-1")).rpartition(";")
        self._unfinished = rest[-_LONGEST_RECORD:]
        return [_frame(match) for match in _WHOLE_RECORD.finditer(finished + end)]


def frame_in_cell(text: str) -> Frame | None:
    """A frame however a line or a table's cell spells it: bare, as an AVR record, or as Beast in hex."""
    if bare := _BARE.fullmatch(text):
        return Frame(bytes.fromhex(bare[1]))
    if record := _CELL_RECORD.fullmatch(text):
        return _frame(record)
    return beast.decode_unescaped(bytes.fromhex(text)) if _BEAST_IN_HEX.fullmatch(text) else None


def is_verbose(text: str) -> bool:
    """Whether this is dump1090's output with each frame explained below it."""
    return bool(_VERBOSE.search(text))


def parse_line(line: str, verbose: bool = False) -> list[Frame]:
    line = line.strip('",\t ')
    if _ATTEMPT.match(line) and (
        records := [_frame(match) for match in _WHOLE_RECORD.finditer(line)]
    ):
        return records
    if not _ATTEMPT.match(line) and verbose:
        return []
    frame = frame_in_cell(line.rstrip('";') if not _ATTEMPT.match(line) else line)
    if frame is None or (_ATTEMPT.match(line) and len(frame.data) < 7):
        raise BadLineError("not a frame of 14 or 28 hex digits")
    return [frame]
