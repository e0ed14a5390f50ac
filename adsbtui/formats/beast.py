"""Beast: `1A`, a type byte, and a body in which every `1A` is doubled."""

import re
from typing import NamedTuple

from adsbtui.modes.frame import LONG_BYTES, MODE_AC_BYTES, SHORT_BYTES, Frame

ESCAPE = 0x1A
MODE_AC, SHORT, LONG, RADARCAPE_STATUS, RADARCAPE_POSITION = 0x31, 0x32, 0x33, 0x34, 0x35
RECEIVER_ID, UNIX_TIME = 0xE3, 0xE8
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
_RECORD = re.compile(
    rb"""\x1a(?: ( 3[^\x1a]{21} | [345]BYTE{21} | 2BYTE{14} | 1BYTE{9} | \xe3BYTE{8}
                 | \xe8(?:.{5}[\x00-\x04]\0\0|\0\0[\x00-\x04].{5}) )
               | (?: [1-5\xe3]BYTE{0,20}\x1a? | \xe8.{0,7} )?\Z )""".replace(
        b"BYTE", rb"(?:[^\x1a]|\x1a\x1a)"
    ),
    re.VERBOSE | re.DOTALL,
)


class RadarcapeStatus(NamedTuple):
    """What a Radarcape says of its clock."""

    clock: int
    gps_time: bool
    """Whether the clock reads as a time of day, right or wrong."""
    gps_is_bad: bool
    second_ahead: bool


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
        data, self._unfinished = self._unfinished + data, b""
        frames = []
        used = 0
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
                frames.append(Frame(message, clock, body[CLOCK_BYTES], self.time, "", self._source))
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
    """Whether most of these bytes are records, or many records follow one another among other bytes."""
    covered, run, previous_end = 0, 0, -1
    for match in _RECORD.finditer(head):
        if match[1]:
            covered += len(match[0])
            run = run + 1 if match.start() == previous_end else 1
            previous_end = match.end()
            if run >= 3:
                return True
    return covered > 0 and covered >= len(head) / 3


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
