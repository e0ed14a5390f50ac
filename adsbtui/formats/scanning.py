"""What the compiled readers share: bytes, digits, parity, and storing a frame."""

import numpy as np

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.byte_reads import byte, top_bits, word
from adsbtui.basics.jit import Array, Record, inlined
from adsbtui.basics.vector_reads import hex_digits
from adsbtui.formats import clock, messages
from adsbtui.formats.messages import HAS_SIGNAL, Fate, first_slot, next_slot
from adsbtui.modes import frame
from adsbtui.modes.frame import LONG_BYTES, MODE_AC_BYTES, SHORT_BYTES, is_mlat

inlined(clock.gps_time_of_day)
inlined(clock.nearest_with_time_of_day)
inlined(messages.extend_hash)
inlined(messages.first_slot)
inlined(messages.next_slot)

NEWLINE, RETURN, SPACE, QUOTE, COMMA, POINT, ZERO, SEMICOLON = b'\n\r ",.0;'
NOT_SURE = -1
"""What a function that reads digits returns for anything else. ORed with other results it stays negative."""
PADDING = 128
"""Bytes that follow a kernel's input, so that a field of fixed width can be read without a check."""

_PARITY = np.array(frame.PARITY_TABLES, np.uint32)


@inlined
def hex_number(data: Array, at: int, digits: int) -> int:
    """Exactly so many hex digits, up to 15."""
    count, first, _ = hex_digits(data, at)
    return top_bits(first, 4 * digits) if count >= digits else NOT_SURE


@inlined
def is_digit(character: int) -> bool:
    return (character >= ZERO) & (character <= ZERO + 9)


@inlined
def fixed_number(data: Array, at: int, digits: int) -> int:
    """Exactly so many decimal digits."""
    value, sure = 0, True
    for place in range(digits):
        sure &= is_digit(byte(data, at + place))
        value = value * 10 + byte(data, at + place) - ZERO
    return value if sure else NOT_SURE


@inlined
def number(data: Array, at: int, most_digits: int) -> tuple[int, int]:
    """The decimal digits here, however few, and where they end."""
    value, end = 0, at
    while end - at < most_digits and is_digit(byte(data, end)):
        value = value * 10 + byte(data, end) - ZERO
        end += 1
    return value, end


@inlined
def short_number(data: Array, at: int) -> tuple[int, int]:
    """As `number`, for up to three digits, without a branch on how many there are."""
    first, second, third = byte(data, at), byte(data, at + 1), byte(data, at + 2)
    one = is_digit(first)
    two = one & is_digit(second)
    length = one + two + (two & is_digit(third))
    digits = word(data, at) << 8 * (3 - length)
    return (digits & 15) * 100 + (digits >> 8 & 15) * 10 + (digits >> 16 & 15), at + length


@inlined
def after_line_end(data: Array, at: int) -> int:
    """Where the next line begins, if this one ends here."""
    at += byte(data, at) == RETURN
    return at + 1 if byte(data, at) == NEWLINE else NOT_SURE


@inlined
def find_receiver(keys: Array, key: int) -> int:
    slot = first_slot(key)
    while keys[slot] != key:
        if keys[slot] < 0:
            return NOT_SURE
        slot = next_slot(slot)
    return slot


@inlined
def parity_of(head: int, field: int) -> int:
    parity = 0
    for place in range(4):
        parity ^= np.int64(_PARITY[place, np.uint8(head >> 8 * (3 - place))])  # type: ignore[assignment]
    for place in range(7):
        parity ^= np.int64(_PARITY[4 + place, np.uint8(field >> 8 * (6 - place))])  # type: ignore[assignment]
    return parity


@inlined
def store_frame(
    message: Record, size: int, head: int, field: int, parity: int, receiver_clock: int
) -> None:
    """Fills in a message, with no receiver or signal, and with the receiver's clock in place of the time."""
    message["time"] = receiver_clock
    message["head"], message["me"], message["parity"], message["size"] = head, field, parity, size
    message["receiver"] = message["capture"] = message["signal"] = message["flags"] = 0
    if is_mlat(receiver_clock):
        message["fate"], message["time"] = Fate.MLAT.value, 0
    elif size == MODE_AC_BYTES:
        message["fate"] = Fate.MODE_AC.value
    elif not 17 <= head >> 27 <= 18:
        message["fate"] = Fate.NOT_ADSB.value
    elif size != LONG_BYTES or parity != parity_of(head, field):
        message["fate"] = Fate.PARITY.value
    else:
        message["fate"] = Fate.COUNTED.value


@inlined
def store_signal(message: Record, signal: int) -> None:
    message["signal"] = signal
    message["flags"] |= HAS_SIGNAL


@inlined
def store_hex_frame(message: Record, data: Array, at: int, receiver_clock: int) -> int:
    """Stores the frame of 14 or 28 hex digits here, and returns where it ends."""
    count, first, second = hex_digits(data, at)
    if count == 2 * LONG_BYTES:
        field = top_bits(first << 32, 32) << 24 | top_bits(second, 24)
        store_frame(
            message,
            LONG_BYTES,
            top_bits(first, 32),
            field,
            top_bits(second << 24, 24),
            receiver_clock,
        )
        return at + 2 * LONG_BYTES
    store_frame(
        message, SHORT_BYTES, top_bits(first, 32), 0, top_bits(first << 32, 24), receiver_clock
    )
    return at + 2 * SHORT_BYTES if count == 2 * SHORT_BYTES else NOT_SURE
