"""Messages in batches: the one shape in which every reader hands them on."""

import threading
from collections.abc import Iterator
from enum import IntEnum
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.records import Int64, Ints, Records, RecordType, UInt8, UInt16, UInt32
from adsbtui.formats import legacy
from adsbtui.modes.frame import (
    HEAD_BYTES,
    LONG_BYTES,
    ME_BYTES,
    MODE_AC_BYTES,
    PARITY_BYTES,
    SHORT_BYTES,
    Frame,
)


class Message(TypedDict):
    """One Mode S frame as it was received, in 32 bytes.

    In rows of a `size` that no frame has, `reports` gives `me`, `head`, `parity` and `signal` other
    meanings.
    """

    time: Int64
    """A moment. Below zero it only measures intervals, for the input has no dates."""
    me: Int64
    """The 56-bit ME field of a long frame; 0 in a short one."""
    head: UInt32
    """The frame's first 32 bits: 5 of downlink format, 3 of capability, 24 of address."""
    parity: UInt32
    """The frame's last 24 bits."""
    receiver: UInt16
    """A number from `Receivers`."""
    capture: UInt16
    """Messages of different captures have nothing to do with each other."""
    signal: UInt8
    """Beast's signal byte, if `flags` has `HAS_SIGNAL`."""
    size: UInt8
    """The frame's length in bytes."""
    fate: UInt8
    """A `Fate`."""
    flags: UInt8
    """`HAS_SIGNAL`, `UNTIMED`, `REBUILT`, `ELSEWHERE`, and the overlap above those."""


MessageField: TypeAlias = Literal[
    "time", "me", "head", "parity", "receiver", "capture", "signal", "size", "fate", "flags"
]
Messages: TypeAlias = Records[Message, MessageField]
MESSAGE = RecordType[Message, MessageField](Message)


ADDRESS_MASK = 0xFFFFFF

HAS_SIGNAL = 1
UNTIMED = 2
"""The input has no times at all."""
REBUILT = 4
"""The frame was rebuilt from a legacy line."""
ELSEWHERE = 8
"""The traffic of its capture is not around the reference."""
OVERLAP_SHIFT = 4
"""The bits of `flags` from here up tell apart the files that cover the same time."""
OVERLAPS = 1 << (8 - OVERLAP_SHIFT)


class Fate(IntEnum):
    """What became of a message. Readers decide the first few; the tracker decides of the rest."""

    COUNTED = 0
    NOT_ADSB = 1
    MODE_AC = 2
    PARITY = 3
    MLAT = 4
    REBROADCAST = 5
    NON_TRANSPONDER = 6
    OTHER_RECEIVER = 7
    DUPLICATE = 8
    RESERVED = 9
    NOT_IN_METHOD = 10
    OUTSIDE_AREA = 11
    UNLOCATED = 12
    OTHER_CATEGORY = 13
    TEST_TARGET = 14
    SIMULATED = 15
    FIELD_MONITOR = 16
    OTHER_LINK = 17
    INCOMPLETE = 18
    NO_VERSION = 19
    OLD_EDITION = 20
    READSB = 21
    DETAILS = 22
    """No fate, and never counted: the row is no message, but belongs to the report after it."""


ANONYMOUS_RECEIVERS = 256
"""Numbers below this tell apart the clocks of a capture that names no receiver."""
RECEIVER_SLOTS = 8192
_MAX_RECEIVERS = 4096
NAME_HASH_FACTOR = 1_000_003
NAME_HASH_MASK = (1 << 42) - 1


class Receivers:
    """Numbers for receivers' names, in a hash table that kernels search and Python fills.

    A receiver's number is its slot, and never changes. A free slot's key is -1.
    """

    def __init__(self) -> None:
        self.keys = np.full(RECEIVER_SLOTS, -1, np.int64)
        self.flags = np.zeros(RECEIVER_SLOTS, np.uint8)
        self.names: dict[int, str] = {}
        self._numbers = {"": 0}
        self._lock = threading.Lock()

    def number(self, name: str) -> int:
        """A receiver's number. Past the limit, new names are anonymous."""
        with self._lock:
            if name not in self._numbers and len(self.names) < _MAX_RECEIVERS:
                key = name_hash(name.encode())
                slot = first_slot(key)
                while self.keys[slot] >= 0:
                    slot = next_slot(slot)
                self.flags[slot] = REBUILT if name.startswith(legacy.RECEIVER_PREFIX) else 0
                self.keys[slot] = key
                self.names[slot] = name
                self._numbers[name] = slot
            return self._numbers.get(name, 0)


def name_hash(name: bytes) -> int:
    key = 0
    for byte in name:
        key = extend_hash(key, byte)
    return key


def extend_hash(key: int, byte: int) -> int:
    return (key * NAME_HASH_FACTOR + byte) & NAME_HASH_MASK


def first_slot(key: int) -> int:
    return max(key % RECEIVER_SLOTS, ANONYMOUS_RECEIVERS)


def next_slot(slot: int) -> int:
    return first_slot(slot + 1)


def path_of(batch: Messages) -> Ints:
    """For each message, a number for the way by which it came: its receiver and its file."""
    paths: Ints = batch["receiver"].astype(np.int64) * OVERLAPS + (batch["flags"] >> OVERLAP_SHIFT)
    return paths


def path_name(path: int, receivers: Receivers, unnamed: str) -> str:
    """Such as `roof`, `roof-2` for the same name in a second file, or `unnamed-2`."""
    receiver, overlap = divmod(path, OVERLAPS)
    name = receivers.names.get(receiver)
    if name is None:
        name = f"{unnamed}-clock-{receiver + 1}" if receiver else unnamed
    return f"{name}-{overlap + 1}" if overlap else name


def frames_of(batch: Messages, receivers: Receivers) -> Iterator[Frame]:
    """Messages as frames again, for writing them out."""
    contents = batch[["size", "head", "me", "parity"]].tolist()
    receptions = batch[["time", "receiver", "signal", "flags"]].tolist()
    for content, (time, receiver, signal, flags) in zip(contents, receptions, strict=True):
        yield Frame(
            _frame_bytes(*content),
            signal=signal if flags & HAS_SIGNAL else None,
            time=time,
            receiver=receivers.names.get(receiver, ""),
        )


def _frame_bytes(size: int, head: int, me: int, parity: int) -> bytes:
    if size == LONG_BYTES:
        return head.to_bytes(HEAD_BYTES) + me.to_bytes(ME_BYTES) + parity.to_bytes(PARITY_BYTES)
    if size == SHORT_BYTES:
        return head.to_bytes(HEAD_BYTES) + parity.to_bytes(PARITY_BYTES)
    return head.to_bytes(MODE_AC_BYTES)
