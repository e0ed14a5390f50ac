"""Beast: records of `1A`, a type byte, and a body in which every `1A` is doubled.

type        body
31 32 33    6 bytes of clock, 1 of signal, and a Mode A/C, short or long frame
34 35       a Radarcape's status or position, in 21 bytes
E3          readsb: the 8-byte id of the receiver of the frames that follow
E8          readsb: 8 bytes of Unix time in ms, in either byte order, with nothing doubled
"""

import re
from typing import TYPE_CHECKING, NamedTuple

from adsbtui.basics.times import SECOND
from adsbtui.formats.clock import NO_HINTS, ClockHints, is_merged
from adsbtui.formats.found import Format
from adsbtui.modes.frame import LONG_BYTES, MODE_AC_BYTES, SHORT_BYTES, Frame

if TYPE_CHECKING:
    from adsbtui.formats.head import Head

ESCAPE = 0x1A
MODE_AC = 0x31
SHORT = 0x32
LONG = 0x33
RADARCAPE_STATUS = 0x34
RADARCAPE_POSITION = 0x35
RECEIVER_ID = 0xE3
UNIX_TIME = 0xE8
CLOCK_BYTES = 6
HEADER_BYTES = CLOCK_BYTES + 1
GPS_TIME_BIT = 0x10
"""In the first data byte of a Radarcape's status. The next two bits are in the third."""
NEW_FIRMWARE_BIT = 0x80
NOT_FROM_GPS_BIT = 0x20
BODY_BYTES = {
    MODE_AC: HEADER_BYTES + MODE_AC_BYTES,
    SHORT: HEADER_BYTES + SHORT_BYTES,
    LONG: HEADER_BYTES + LONG_BYTES,
    RADARCAPE_STATUS: 21,
    RADARCAPE_POSITION: 21,
    RECEIVER_ID: 8,
    UNIX_TIME: 8,
}
UNIX_TIME_RANGE_MS = (10**12, 5 * 10**12)
"""A time record is not escaped, so only a believable value tells it from noise."""

_TYPE_BY_LENGTH = {MODE_AC_BYTES: MODE_AC, SHORT_BYTES: SHORT, LONG_BYTES: LONG}
_SAMPLE_BYTES = 32 * 1024
_CONVINCING_RUN = 3
_RECORD_PATTERN = rb"""
    \x1a(?:
        (                                       # A whole record:
            3[^\x1a]{21}                        # the usual one first, for speed
          | [345]BYTE{21} | 2BYTE{14} | 1BYTE{9} | \xe3BYTE{8}
          | \xe8(?:.{5}[\x00-\x04]\0\0|\0\0[\x00-\x04].{5})
        )
      | (?: [1-5\xe3]BYTE{0,20}\x1a? | \xe8.{0,7} )?\Z    # Or the start of one, at the end.
    )"""
_RECORD = re.compile(
    _RECORD_PATTERN.replace(b"BYTE", rb"(?:[^\x1a]|\x1a\x1a)"), re.VERBOSE | re.DOTALL
)


class RadarcapeStatus(NamedTuple):
    """What a Radarcape says of its clock."""

    clock: int
    gps_time: bool
    """Whether the clock reads as a time of day, right or wrong."""
    gps_is_bad: bool
    second_ahead: bool
    """Old firmware gives a time that is one second ahead of UTC."""


def _status(body: bytes) -> RadarcapeStatus:
    gps_time = bool(body[HEADER_BYTES] & GPS_TIME_BIT)
    flags = body[HEADER_BYTES + 2]
    is_new = bool(flags & NEW_FIRMWARE_BIT)
    return RadarcapeStatus(
        clock=int.from_bytes(body[:CLOCK_BYTES]),
        gps_time=gps_time,
        gps_is_bad=gps_time and is_new and bool(flags & NOT_FROM_GPS_BIT),
        second_ahead=gps_time and not is_new,
    )


class BeastParser:
    """Takes bytes however they are split, and gives the frames in them."""

    def __init__(self) -> None:
        self._unfinished = b""
        self.skipped = 0
        """Bytes that were part of no record."""
        self.records = 0
        self.status: RadarcapeStatus | None = None
        """The last one that did not come amid noise."""
        self._source = 0
        self._after_noise = False
        self.time: int | None = None
        """The moment that a readsb dump gave last."""

    @property
    def gps_time(self) -> bool | None:
        """Whether a Radarcape's last status said that its clock reads as a time of day."""
        return self.status.gps_time if self.status else None

    def feed(self, data: bytes) -> list[Frame]:
        data = self._unfinished + data
        self._unfinished = b""
        frames = []
        used = 0
        # Where the last record ended. No record begins at -1, so none follows noise.
        end = -1 if self._after_noise else 0
        for match in _RECORD.finditer(data):
            record = match[1]
            start, stop = match.span()
            used += stop - start
            if record is None:
                self._unfinished = match[0]
                break
            follows_record = start == end
            end = stop
            self.records += 1
            kind = record[0]
            if kind == UNIX_TIME:
                self._set_time(record[1:])
                continue
            body = record[1:].replace(b"\x1a\x1a", b"\x1a")
            if kind <= LONG:
                clock = int.from_bytes(body[:CLOCK_BYTES])
                message = body[HEADER_BYTES:]
                signal = body[CLOCK_BYTES]
                frames.append(Frame(message, clock, signal, self.time, source=self._source))
            elif kind == RECEIVER_ID:
                self._source = int.from_bytes(body)
            elif kind == RADARCAPE_STATUS and follows_record:
                # A status has no checksum, so only its place tells it from noise.
                self.status = _status(body)
        self._after_noise = end != len(data) - len(self._unfinished)
        self.skipped += len(data) - used
        return frames

    def _set_time(self, body: bytes) -> None:
        for milliseconds in (int.from_bytes(body, "big"), int.from_bytes(body, "little")):
            if UNIX_TIME_RANGE_MS[0] <= milliseconds < UNIX_TIME_RANGE_MS[1]:
                self.time = milliseconds * 1000


def looks_like_beast(head: bytes) -> bool:
    """Whether a third of these bytes are records, or several records follow one another."""
    covered = 0
    run = 0
    previous_end = -1
    for match in _RECORD.finditer(head):
        if match[1]:
            covered += len(match[0])
            run = run + 1 if match.start() == previous_end else 1
            previous_end = match.end()
            if run >= _CONVINCING_RUN:
                return True
    return covered > 0 and covered >= len(head) / 3


def recognise(head: "Head") -> Format | None:
    if not looks_like_beast(head.data):
        return None
    parser = BeastParser()
    frames = parser.feed(head.data[:_SAMPLE_BYTES])
    # In a merged feed, each clock has only a share of the sample.
    if not frames or (parser.time is None and is_merged(frames)):
        frames += parser.feed(head.data[_SAMPLE_BYTES:])
    return Format(hints=_gps_hints(parser.status)).with_times(frames, parser.gps_time)


def _gps_hints(status: RadarcapeStatus | None) -> ClockHints:
    if status and status.gps_is_bad:
        return ClockHints(gps_lead=None)
    if status and status.second_ahead:
        return ClockHints(gps_lead=SECOND)
    return NO_HINTS


def encode(data: bytes, clock: int = 0, signal: int = 0) -> bytes:
    body = clock.to_bytes(CLOCK_BYTES) + signal.to_bytes() + data
    return bytes((ESCAPE, _TYPE_BY_LENGTH[len(data)])) + body.replace(b"\x1a", b"\x1a\x1a")


def decode_unescaped(record: bytes) -> Frame | None:
    """A single record as tables hold it, with or without its escapes."""
    size = BODY_BYTES.get(record[1]) if record[1] <= LONG else None
    body = record[2:] if len(record) - 2 == size else record[2:].replace(b"\x1a\x1a", b"\x1a")
    if len(body) != size:
        return None
    return Frame(body[HEADER_BYTES:], int.from_bytes(body[:CLOCK_BYTES]), body[CLOCK_BYTES])
