"""What the start of a block looks like. Kernels and plain code both use these functions."""

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bytes
from adsbtui.formats.asterix.signature import (
    CAT021,
    HEADER_BYTES,
    LONGEST_USUAL_BLOCK,
    SURVEILLANCE,
)

LONGEST_BLOCK = 0xFFFF
MOST_PADDING = 64
"""So many zeros may follow a block. More are a hole in the file."""
FOLLOWING_BYTES = MOST_PADDING + HEADER_BYTES + 1
"""`next_block` looks no further than this."""
NO_BLOCK = -1
NO_TIME = -1
"""In place of the time of a record or a packet that has none."""
HAS_STATION = 0x80
"""In the first byte of a record of any category."""
USUAL_FIRST_BITS = 0xC1
"""A record of CAT021 begins so: it has a station, a descriptor, and more items."""

_RARE_CATEGORIES = (
    3,
    7,
    9,
    15,
    16,
    17,
    18,
    22,
    30,
    31,
    32,
    33,
    61,
    150,
    205,
    240,
    244,
    252,
    253,
    255,
)
"""In use, but no sign that unknown bytes are ASTERIX."""
_IS_IN_USE = np.isin(np.arange(256), SURVEILLANCE + _RARE_CATEGORIES).astype(np.uint8)


@inlined
def block_length(data: Bytes, at: int) -> int:
    return byte(data, at + 1) << 8 | byte(data, at + 2)


@inlined
def is_zeros(data: Bytes, at: int, stop: int) -> bool:
    while at < stop and byte(data, at) == 0:
        at += 1
    return at == stop


@inlined
def is_usual_header(data: Bytes, at: int, end: int) -> bool:
    """Whether a block of a category in use could begin here, as far as the bytes go."""
    if not byte(_IS_IN_USE, byte(data, at)):
        return False
    if at + HEADER_BYTES > end:
        return True
    longest = LONGEST_BLOCK if byte(data, at) == CAT021 else LONGEST_USUAL_BLOCK
    return HEADER_BYTES <= block_length(data, at) <= longest


@inlined
def next_block(data: Bytes, at: int, end: int) -> int:
    """After a block that ends at `at`: where the next begins, or `end`, or `NO_BLOCK`."""
    limit = min(end, at + MOST_PADDING)
    while at < limit and byte(data, at) == 0:
        at += 1
    if at == end or is_usual_header(data, at, end):
        return at
    return NO_BLOCK
