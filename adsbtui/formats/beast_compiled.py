"""The compiled reader of Beast, which reads any bytes exactly as `beast.BeastParser` does.

Most bodies hold no `1A`, and are read where they lie. The others are first copied to a scratch
array with their escapes undone. A byte that begins no record is counted and skipped. The kernel
returns to Python at an unfinished record, and at a receiver's id that it has not seen before.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.byte_reads import EACH_BYTE, WORD_BYTES, big_endian, byte, word
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bytes, Int64, Records, RecordType
from adsbtui.formats import beast
from adsbtui.formats.beast import CLOCK_BYTES, ESCAPE, HEADER_BYTES, UNIX_TIME_RANGE_MS
from adsbtui.formats.found import Format
from adsbtui.formats.messages import MESSAGE, RECEIVER_SLOTS, Message, Messages, Receivers
from adsbtui.formats.protocols import Flaws
from adsbtui.formats.scanning import PADDING, store_frame, store_signal
from adsbtui.modes.frame import (
    HEAD_BYTES,
    LONG_BYTES,
    ME_BYTES,
    MODE_AC_BYTES,
    PARITY_BYTES,
    SHORT_BYTES,
)


class State(TypedDict):
    """What the kernel keeps from one call to the next."""

    time: Int64
    """The moment of the last time record. It stays 0 in a file that does not begin with one."""
    receiver: Int64
    """The number of the receiver whose id came last; `_UNKNOWN` until Python gives it one."""
    id: Int64
    """That id. All its 64 bits count, so it may be negative."""
    skipped: Int64
    """Bytes that were part of no record."""


STATE = RecordType[State, Literal["time", "receiver", "id", "skipped"]](State)


class KnownId(TypedDict):
    """A slot in the hash table of the ids that a reader has met."""

    id: Int64
    receiver: Int64
    """A number from `Receivers`, or `_UNKNOWN` in a free slot."""


KnownIds: TypeAlias = Records[KnownId, Literal["id", "receiver"]]
KNOWN_ID = RecordType[KnownId, Literal["id", "receiver"]](KnownId)

_UNKNOWN = -1
_BODY_BYTES = np.array([beast.BODY_BYTES.get(kind, 0) for kind in range(256)], np.uint8)
_BODY_AT = 2
_SHORTEST_RECORD = _BODY_AT + beast.BODY_BYTES[beast.MODE_AC]
_TIME_RECORD_LIMIT = 5 << 40
"""The largest value, in ms, that the plain parser's pattern takes for a time record."""
_TOP_BITS = EACH_BYTE << 7

# In place of where a record ends:
_UNFINISHED = -1
_BROKEN = -2


class BeastReader:
    """The `Reader` of Beast. After `finish` it can go on with the next file."""

    def __init__(self, found: Format, receivers: Receivers) -> None:
        self.flaws = Flaws()
        self._unfinished = b""
        self._receivers = receivers
        self._state = STATE.one()
        self._state["time"] = found.first or 0
        self._ids = KNOWN_ID.empty(RECEIVER_SLOTS)
        self._ids["receiver"][:] = _UNKNOWN
        self._id_count = 0
        self._scratch = np.zeros(max(beast.BODY_BYTES.values()) + WORD_BYTES, np.uint8)

    def feed(self, chunk: bytes) -> Messages:
        padded = b"".join((self._unfinished, chunk, bytes(PADDING)))
        data = np.frombuffer(padded, np.uint8)
        end = len(padded) - PADDING
        out = MESSAGE.empty(end // _SHORTEST_RECORD + 1)
        at = 0
        count = 0
        while True:
            at, count = _read_beast(
                self._state, self._ids, self._scratch, data, at, end, out, count
            )
            if self._state["receiver"] != _UNKNOWN:
                break
            self._state["receiver"] = self._number(int(self._state["id"]))
        self._unfinished = padded[at:end]
        return out[:count]

    def _number(self, receiver_id: int) -> int:
        """Numbers a new id, and enters it where the kernel will find it."""
        number = self._receivers.number(receiver_id.to_bytes(WORD_BYTES, signed=True).hex())
        # A search ends at a free slot, so the table must never fill up.
        if self._id_count < RECEIVER_SLOTS // 2:
            slot = self._ids[_slot_of(self._ids, receiver_id)]
            slot["id"] = receiver_id
            slot["receiver"] = number
            self._id_count += 1
        return number

    def finish(self, cut: bool = False) -> Messages:
        """An unfinished record is kept, for the next file may hold the rest of it."""
        self.flaws = Flaws(skipped_bytes=int(self._state["skipped"]))
        self._state["skipped"] = 0
        return MESSAGE.empty()


@inlined
def _slot_of(ids: KnownIds, receiver_id: int) -> int:
    """The slot that holds this id, or the free one in which it belongs."""
    slot = receiver_id % RECEIVER_SLOTS
    while ids[slot]["receiver"] != _UNKNOWN and ids[slot]["id"] != receiver_id:
        slot = (slot + 1) % RECEIVER_SLOTS
    return slot


@inlined
def _unescape(data: Bytes, at: int, end: int, size: int, body: Bytes) -> int:
    """Copies a body, and returns where it ends."""
    for place in range(size):
        if at >= end:
            return _UNFINISHED
        body[place] = byte(data, at)
        if byte(data, at) == ESCAPE:
            at += 1
            if at >= end:
                return _UNFINISHED
            if byte(data, at) != ESCAPE:
                return _BROKEN
        at += 1
    return at


@inlined
def _read_time(data: Bytes, at: int, end: int, state: State) -> int:
    """Takes in a time record, and returns where it ends."""
    size = byte(_BODY_BYTES, beast.UNIX_TIME)
    if at + size > end:
        return _UNFINISHED
    following = _BROKEN
    for milliseconds in (big_endian(data, at, size), word(data, at)):
        if 0 <= milliseconds < _TIME_RECORD_LIMIT:
            following = at + size
        if state["time"] and UNIX_TIME_RANGE_MS[0] <= milliseconds < UNIX_TIME_RANGE_MS[1]:
            state["time"] = milliseconds * 1000
    return following


@inlined
def _store(message: Message, body: Bytes, at: int, size: int, state: State) -> bool:
    """Stores the frame whose body is here. Returns False for a keep-alive."""
    frame = at + HEADER_BYTES
    head = big_endian(body, frame, HEAD_BYTES)
    field = 0
    parity = 0
    if size == LONG_BYTES:
        field = big_endian(body, frame + HEAD_BYTES, ME_BYTES)
        parity = big_endian(body, frame + HEAD_BYTES + ME_BYTES, PARITY_BYTES)
    elif size == SHORT_BYTES:
        parity = big_endian(body, frame + HEAD_BYTES, PARITY_BYTES)
    else:
        head = big_endian(body, frame, MODE_AC_BYTES)
    store_frame(message, size, head, field, parity, big_endian(body, at, CLOCK_BYTES))
    store_signal(message, byte(body, at + CLOCK_BYTES))
    message["receiver"] = state["receiver"]
    if state["time"]:
        message["time"] = state["time"]
    return size != MODE_AC_BYTES or head != 0


@inlined
def _has_escape(data: Bytes, at: int, size: int) -> bool:
    """Whether a body holds a `1A`. Three overlapping words cover a body of any size.

    XOR turns each `1A` into zero. Subtracting 1 from every byte then sets a top bit that was clear
    only if some byte was zero.
    """
    found = 0
    last = size - WORD_BYTES
    for place in (0, last // 2, last):
        others = word(data, at + place) ^ (ESCAPE * EACH_BYTE)
        found |= (others - EACH_BYTE) & ~others
    return (found & _TOP_BITS) != 0


@kernel
def _read_beast(
    state: State,
    ids: KnownIds,
    scratch: Bytes,
    data: Bytes,
    at: int,
    end: int,
    out: Messages,
    count: int,
) -> tuple[int, int]:
    """Reads records from `at` into `out[count:]`, and returns both as they then stand."""
    while at < end and count < len(out) and state["receiver"] != _UNKNOWN:
        kind = byte(data, at + 1)
        size = byte(_BODY_BYTES, kind)
        body = data
        start = at + _BODY_AT
        following = start + size
        if byte(data, at) != ESCAPE or (size == 0 and at + 1 < end):
            following = _BROKEN
        elif at + 1 == end:
            following = _UNFINISHED
        elif kind == beast.UNIX_TIME:
            following = _read_time(data, start, end, state)
        elif following > end or _has_escape(data, start, size):
            following = _unescape(data, start, end, size, scratch)
            body = scratch
            start = 0
        if following == _UNFINISHED:
            break
        if following == _BROKEN:
            state["skipped"] += 1
            following = at + 1
        elif kind <= beast.LONG:
            if _store(out[count], body, start, size - HEADER_BYTES, state):
                count += 1
        elif kind == beast.RECEIVER_ID:
            state["id"] = big_endian(body, start, size)
            state["receiver"] = ids[_slot_of(ids, state["id"])]["receiver"]
        at = following
    return at, count
