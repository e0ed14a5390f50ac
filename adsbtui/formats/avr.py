"""AVR records, and bare hex frames.

*FRAME;  or  :FRAME;
@CLOCK FRAME;  or  %CLOCK FRAME;      12 hex digits of clock; there are no spaces
<CLOCK SIGNAL FRAME;                  2 hex digits of signal
"""

import re
from functools import partial
from typing import TYPE_CHECKING

from adsbtui.formats import beast
from adsbtui.formats.found import Format
from adsbtui.formats.lines import BadLineError, Reason, could_hold_frame, count_frames
from adsbtui.modes.frame import SHORT_BYTES, Frame

if TYPE_CHECKING:
    from adsbtui.formats.head import Head

_FRAME = r"[0-9A-F]{28}|[0-9A-F]{14}"
_RECORD = rf"(?:[*:]|[@%]([0-9A-F]{{12}})|<([0-9A-F]{{12}})([0-9A-F]{{2}}))({_FRAME}|[0-9A-F]{{4}})"
_WHOLE_RECORD = re.compile(_RECORD + r"\s*;", re.IGNORECASE)
_CELL_RECORD = re.compile(_RECORD + r"(?:\s*;[^;]*;?)?", re.IGNORECASE)
_BARE = re.compile(rf"(?:0x)?({_FRAME});?", re.IGNORECASE)
_BEAST_IN_HEX = re.compile(r"1A3[123](?:[0-9A-F]{2}){9,42}", re.IGNORECASE)
_PREFIXES = "*:@%<"
_RECORD_START = re.compile(r"[*:@%<][0-9A-F]{4}", re.IGNORECASE)
_VERBOSE = re.compile(r"^(CRC: |DF[ :]\d)", re.MULTILINE)
"""Shows that this is dump1090's output with each frame explained below it."""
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
    """A frame however a line or a cell spells it: bare, as an AVR record, or as Beast in hex."""
    if bare := _BARE.fullmatch(text):
        return Frame(bytes.fromhex(bare[1]))
    if record := _CELL_RECORD.fullmatch(text):
        return _frame(record)
    if _BEAST_IN_HEX.fullmatch(text):
        return beast.decode_unescaped(bytes.fromhex(text))
    return None


def parse_line(line: str, verbose: bool = False) -> list[Frame]:
    """If `verbose`, a line without a prefix explains the frame above it, and is no flaw."""
    line = line.strip('",\t ')
    if _RECORD_START.match(line):
        if records := [_frame(match) for match in _WHOLE_RECORD.finditer(line)]:
            return records
        # Without its semicolon, what looks like Mode A/C is more likely a frame that was cut.
        frame = frame_in_cell(line)
        if frame and len(frame.data) >= SHORT_BYTES:
            return [frame]
    elif verbose:
        return []
    elif frame := frame_in_cell(line.rstrip('";')):
        return [frame]
    raise BadLineError(Reason.NO_FRAME, "not a frame of 14 or 28 hex digits")


def recognise_hex(head: "Head") -> Format | None:
    if not count_frames(parse_line, head.sample):
        return None
    return Format(parse_line=partial(parse_line, verbose=head.sample_has(_VERBOSE)))


def recognise(head: "Head") -> Format | None:
    """AVR is read just as bare hex is. Only its prefixes give it another name."""
    for line in head.sample:
        if line.lstrip('"\t')[:1] in _PREFIXES and could_hold_frame(line):
            return recognise_hex(head)
    return None
