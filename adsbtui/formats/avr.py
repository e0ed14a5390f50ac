"""AVR records, and bare hex frames.

*FRAME;  or  :FRAME;
@CLOCK FRAME;  or  %CLOCK FRAME;      12 hex digits of clock; there are no spaces
<CLOCK SIGNAL FRAME;                  2 hex digits of signal
#MDS*FRAME;(SOURCE,DBM,QUALITY,COUNTER)    ADSBee, whose counter runs at 48 MHz
"""

import re
from functools import partial
from typing import TYPE_CHECKING

from adsbtui.formats import beast
from adsbtui.formats.found import Format
from adsbtui.formats.lines import BadLineError, Reason, could_hold_frame, count_frames, holds_frame
from adsbtui.modes.frame import FULL_SIGNAL, SHORT_BYTES, Frame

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
_VERBOSE = re.compile(r"^(CRC: |DF(: *| )\d|hex: .* CRC: )", re.MULTILINE)
"""Shows that this is the output of dump1090 or readsb, with each frame explained below it."""
_LONGEST_RECORD = 64
_TAGGED = re.compile(
    rf"""\#[A-Z]\w*\*(?P<frame>{_FRAME});\s*
    (?:\(-?\d+,(?P<dbm>-?\d{{1,6}}),-?\d+,(?P<counter>[0-9A-F]{{1,16}})\)|[^;]*)""",
    re.IGNORECASE | re.VERBOSE,
)
_ADSBEE_TICKS = 4
"""So many make one tick of Beast's 12 MHz clock."""
_ADSBEE_DBM = range(-120, 0)
"""Outside this, it has not measured the signal."""


def _frame(match: re.Match[str]) -> Frame:
    clock, clock_with_signal, signal, data = match.groups()
    return Frame(
        bytes.fromhex(data),
        int(clock or clock_with_signal or "0", 16),
        int(signal, 16) if signal else None,
    )


def _tagged_frame(match: re.Match[str]) -> Frame:
    data = bytes.fromhex(match["frame"])
    if not match["counter"]:
        return Frame(data)
    clock = int(match["counter"], 16) // _ADSBEE_TICKS % (1 << 8 * beast.CLOCK_BYTES)
    dbm = int(match["dbm"])
    if dbm not in _ADSBEE_DBM:
        return Frame(data, clock)
    # A signal byte spans less than the receiver does: -100 to -40 dBm become -45 to 0 dBFS.
    return Frame(data, clock, signal_byte((dbm + 40) * 0.75))


def signal_byte(dbfs: float) -> int:
    """Beast's signal byte for this level. It is never 0, which means no measurement."""
    amplitude: float = 10 ** (min(dbfs, 0) / 20)
    return max(1, round(FULL_SIGNAL * amplitude))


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
    """If `verbose`, a line without a frame explains the frame above it, and is no flaw."""
    line = line.strip('",\t ')
    if _RECORD_START.match(line):
        if records := [_frame(match) for match in _WHOLE_RECORD.finditer(line)]:
            return records
        # Without its semicolon, what looks like Mode A/C is more likely a frame that was cut.
        frame = frame_in_cell(line)
        if frame and len(frame.data) >= SHORT_BYTES:
            return [frame]
    elif line.startswith("#"):
        if tagged := _TAGGED.fullmatch(line):
            return [_tagged_frame(tagged)]
        if line.startswith("#UAT"):
            raise BadLineError(Reason.NO_FRAME, "a UAT (978 MHz) message, which is not read")
        raise BadLineError(Reason.WRONG_SHAPE, "a frame in a comment: remove the # to have it read")
    elif verbose and not holds_frame(line):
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
        if line.lstrip('"\t')[:1] in _PREFIXES + "#" and could_hold_frame(line):
            return recognise_hex(head)
    return None
