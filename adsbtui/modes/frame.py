"""One Mode S frame, in plain Python: the recorder uses this without NumPy.

    bits    5                 3            24        56                  24
            downlink format   capability   address   ME (long frames)    parity

The first 32 bits are called the head.
"""

import math
from functools import reduce
from operator import getitem, xor
from typing import NamedTuple

MODE_AC_BYTES = 2
SHORT_BYTES = 7
LONG_BYTES = 14
HEAD_BYTES = 4
ME_BYTES = 7
PARITY_BYTES = 3
ADDRESS_PART = slice(1, HEAD_BYTES)
ME_PART = slice(HEAD_BYTES, HEAD_BYTES + ME_BYTES)

FROM_TRANSPONDER = 17
FROM_OTHER_DEVICE = 18
EXTENDED_SQUITTERS = (FROM_TRANSPONDER, FROM_OTHER_DEVICE)
"""The downlink formats that carry ADS-B."""
USUAL_FIRST_BYTE = 0x8D
"""Downlink format 17, from an aircraft in the air."""
FULL_SIGNAL = 255
KEEP_ALIVE = bytes(MODE_AC_BYTES)

MLAT_CLOCK = 0xFF004D4C4154
"""A clock with this value, or up to `MLAT_CLOCKS` above it, marks an MLAT result."""
MLAT_CLOCKS = 10

_GENERATOR = 0x1FFF409
"""The polynomial of the parity. Its remainders have 24 bits."""


def _remainder(bits: int) -> int:
    while (excess := bits.bit_length() - _GENERATOR.bit_length()) >= 0:
        bits ^= _GENERATOR << excess
    return bits


def _parity_table(shift: int) -> list[int]:
    """The remainder of each value of a byte that has `shift` bits after it."""
    table = [0]
    for bit in range(8):
        term = _remainder(1 << (shift + bit))
        table += [entry ^ term for entry in table]
    return table


PARITY_TABLES = [_parity_table(8 * (LONG_BYTES - 1 - place)) for place in range(LONG_BYTES)]
"""What each byte of a long frame adds to the remainder, which is zero where the parity holds."""


class Frame(NamedTuple):
    """A frame's bytes, with whatever its format tells of its reception."""

    data: bytes
    clock: int = 0
    """The receiver's 48-bit clock; 0 for none."""
    signal: int | None = None
    """Beast's signal byte."""
    time: int | None = None
    """A moment, where the input gives one."""
    receiver: str = ""
    source: int = 0
    """In a merged feed, the id that readsb gave the receiver; 0 for none."""


def downlink_format(data: bytes) -> int:
    return data[0] >> 3


def is_squitter(data: bytes) -> bool:
    return len(data) == LONG_BYTES and downlink_format(data) in EXTENDED_SQUITTERS


def is_sound_squitter(data: bytes) -> bool:
    """Whether this is an extended squitter whose parity holds."""
    return is_squitter(data) and remainder(data) == 0


def is_mlat(clock: int) -> bool:
    return MLAT_CLOCK <= clock <= MLAT_CLOCK + MLAT_CLOCKS


def remainder(data: bytes) -> int:
    """The parity remainder of a long frame, or of its first bytes."""
    return reduce(xor, map(getitem, PARITY_TABLES, data), 0)


def squitter(address: int, me: int, first_byte: int = USUAL_FIRST_BYTE) -> bytes:
    """A whole frame with its parity; by default DF17."""
    body = first_byte.to_bytes() + address.to_bytes(HEAD_BYTES - 1) + me.to_bytes(ME_BYTES)
    return body + remainder(body).to_bytes(PARITY_BYTES)


def is_kept(data: bytes, all_frames: bool) -> bool:
    """Whether a frame belongs in the archive."""
    return len(data) >= SHORT_BYTES if all_frames else is_squitter(data)


def dbfs(signal: int) -> float:
    """A signal byte above zero, whose power is (byte / 255) squared, in dB of full scale."""
    return 20 * math.log10(signal / FULL_SIGNAL)
