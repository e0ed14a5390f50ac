"""One Mode S frame, in plain Python: the recorder uses this without NumPy."""

import math
from functools import reduce
from operator import getitem, xor
from typing import NamedTuple

SHORT_BYTES, LONG_BYTES, MODE_AC_BYTES = 7, 14, 2
PARITY_BYTES = 3
EXTENDED_SQUITTERS = (17, 18)
KEEP_ALIVE = bytes(MODE_AC_BYTES)

MLAT_CLOCK = 0xFF004D4C4154
"""In place of a receiver's clock, this value, or one up to `MLAT_CLOCKS` above it, marks an MLAT result."""
MLAT_CLOCKS = 10

_GENERATOR = 0x1FFF409


def _remainder(bits: int) -> int:
    while bits.bit_length() > 24:
        bits ^= _GENERATOR << (bits.bit_length() - 25)
    return bits


def _parity_table(shift: int) -> list[int]:
    table = [0]
    for bit in range(8):
        term = _remainder(1 << (shift + bit))
        table += [entry ^ term for entry in table]
    return table


PARITY_TABLES = [_parity_table(8 * (LONG_BYTES - 1 - place)) for place in range(LONG_BYTES)]
"""What each byte of a long frame adds to the remainder, which is zero where the parity holds."""


class Frame(NamedTuple):
    data: bytes
    clock: int = 0
    """The receiver's 48-bit clock; 0 for none."""
    signal: int | None = None
    time: int | None = None
    """A moment, where the input gives one."""
    receiver: str = ""
    source: int = 0
    """In a merged feed, the id that readsb gave the receiver; 0 for none."""


class BadLineError(ValueError):
    """A line that is not a message of its file's format. The text says why."""


def downlink_format(data: bytes) -> int:
    return data[0] >> 3


def is_squitter(data: bytes) -> bool:
    return len(data) == LONG_BYTES and data[0] >> 3 in EXTENDED_SQUITTERS


def is_mlat(clock: int) -> bool:
    return MLAT_CLOCK <= clock <= MLAT_CLOCK + MLAT_CLOCKS


def remainder(data: bytes) -> int:
    """The parity remainder of a long frame, or of its first bytes."""
    return reduce(xor, map(getitem, PARITY_TABLES, data), 0)


def squitter(address: int, me: int, first_byte: int = 0x8D) -> bytes:
    """A whole frame with its parity; by default DF17."""
    body = (first_byte << 80 | address << 56 | me).to_bytes(LONG_BYTES - PARITY_BYTES)
    return body + remainder(body).to_bytes(PARITY_BYTES)


def is_kept(data: bytes, all_frames: bool) -> bool:
    """Whether a frame belongs in the archive."""
    return len(data) >= SHORT_BYTES if all_frames else is_squitter(data)


def dbfs(signal: int) -> float:
    """A signal byte above zero, whose power is (byte / 255) squared, in dB of full scale."""
    return 20 * math.log10(signal / 255)
