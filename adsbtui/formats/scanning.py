"""What the kernels share: reading digits, checking parity, and storing a frame.

A function that reads takes the bytes and a place in them. If what is there is not exactly what it
expects, it returns `NOT_SURE`, and the kernel leaves the line to the plain parser.
"""

import numpy as np

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.byte_reads import byte, top_bits, word
from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bytes, Ints
from adsbtui.basics.vector_reads import hex_digits
from adsbtui.formats import clock, messages
from adsbtui.formats.messages import HAS_SIGNAL, Fate, Message, first_slot, next_slot
from adsbtui.modes import frame
from adsbtui.modes.frame import (
    FROM_OTHER_DEVICE,
    FROM_TRANSPONDER,
    HEAD_BYTES,
    LONG_BYTES,
    ME_BYTES,
    MODE_AC_BYTES,
    SHORT_BYTES,
    is_mlat,
)

# These are plain Python where they are declared. This lets kernels call them too.
inlined(clock.gps_time_of_day)
inlined(clock.nearest_with_time_of_day)
inlined(messages.extend_hash)
inlined(messages.first_slot)
inlined(messages.next_slot)

NEWLINE = ord("\n")
RETURN = ord("\r")
SPACE = ord(" ")
QUOTE = ord('"')
COMMA = ord(",")
POINT = ord(".")
COLON = ord(":")
SEMICOLON = ord(";")
ZERO = ord("0")

NOT_SURE = -1
PADDING = 128
"""Bytes that follow a kernel's input, so that a field of fixed width is read without a check."""

_PARITY = np.array(frame.PARITY_TABLES, np.uint32)


@inlined
def hex_number(data: Bytes, at: int, digits: int) -> int:
    """Exactly so many hex digits, up to 15."""
    count, first, _ = hex_digits(data, at)
    return top_bits(first, 4 * digits) if count >= digits else NOT_SURE


@inlined
def is_digit(character: int) -> bool:
    return (character >= ZERO) & (character <= ZERO + 9)


@inlined
def fixed_number(data: Bytes, at: int, digits: int) -> int:
    """Exactly so many decimal digits."""
    value = 0
    sure = True
    for place in range(digits):
        sure &= is_digit(byte(data, at + place))
        value = value * 10 + byte(data, at + place) - ZERO
    return value if sure else NOT_SURE


@inlined
def number(data: Bytes, at: int, most_digits: int) -> tuple[int, int]:
    """The decimal digits here, however few, and where they end."""
    value = 0
    end = at
    while end - at < most_digits and is_digit(byte(data, end)):
        value = value * 10 + byte(data, end) - ZERO
        end += 1
    return value, end


@inlined
def digit_at(text: int, place: int) -> int:
    """The value of the digit in this byte of a word."""
    return text >> 8 * place & 0xF


@inlined
def short_number(data: Bytes, at: int) -> tuple[int, int]:
    """As `number`, for up to three digits, without a branch on how many there are.

    A signal's length changes from row to row, so the processor would often mispredict that branch.
    """
    has_one = is_digit(byte(data, at))
    has_two = has_one & is_digit(byte(data, at + 1))
    has_three = has_two & is_digit(byte(data, at + 2))
    length = int(has_one) + int(has_two) + int(has_three)
    padded = word(data, at) << 8 * (3 - length)
    return digit_at(padded, 0) * 100 + digit_at(padded, 1) * 10 + digit_at(padded, 2), at + length


@inlined
def after_spaces(data: Bytes, at: int) -> int:
    while byte(data, at) == SPACE:
        at += 1
    return at


@inlined
def after_line_end(data: Bytes, at: int) -> int:
    """Where the next line begins, if this one ends here."""
    if byte(data, at) == RETURN:
        at += 1
    return at + 1 if byte(data, at) == NEWLINE else NOT_SURE


@inlined
def find_receiver(keys: Ints, key: int) -> int:
    """The number of a receiver that Python has already entered in `Receivers`."""
    slot = first_slot(key)
    while keys[slot] != key:
        if keys[slot] < 0:
            return NOT_SURE
        slot = next_slot(slot)
    return slot


@inlined
def _parity_term(place: int, value: int) -> int:
    """What the lowest byte of `value` adds to the parity, at this place in a frame."""
    return int(np.int64(_PARITY[place, np.uint8(value)]))


@inlined
def parity_of(head: int, field: int) -> int:
    """The parity that a long frame with this head and ME field must have."""
    parity = 0
    for place in range(HEAD_BYTES):
        parity ^= _parity_term(place, head >> 8 * (HEAD_BYTES - 1 - place))
    for place in range(ME_BYTES):
        parity ^= _parity_term(HEAD_BYTES + place, field >> 8 * (ME_BYTES - 1 - place))
    return parity


@inlined
def _downlink_format(head: int) -> int:
    """The first 5 of the head's 32 bits."""
    return head >> 27


@inlined
def store_frame(
    message: Message, size: int, head: int, field: int, parity: int, receiver_clock: int
) -> None:
    """Fills in a message, with no receiver or signal, and with the receiver's clock as its time."""
    message["time"] = receiver_clock
    message["head"] = head
    message["me"] = field
    message["parity"] = parity
    message["size"] = size
    message["receiver"] = 0
    message["capture"] = 0
    message["signal"] = 0
    message["flags"] = 0
    if is_mlat(receiver_clock):
        message["fate"] = Fate.MLAT.value
        message["time"] = 0
    elif size == MODE_AC_BYTES:
        message["fate"] = Fate.MODE_AC.value
    elif not FROM_TRANSPONDER <= _downlink_format(head) <= FROM_OTHER_DEVICE:
        message["fate"] = Fate.NOT_ADSB.value
    elif size != LONG_BYTES or parity != parity_of(head, field):
        message["fate"] = Fate.PARITY.value
    else:
        message["fate"] = Fate.COUNTED.value


@inlined
def store_signal(message: Message, signal: int) -> None:
    message["signal"] = signal
    message["flags"] |= HAS_SIGNAL


@inlined
def store_hex_frame(message: Message, data: Bytes, at: int, receiver_clock: int) -> int:
    """Stores the frame of 14 or 28 hex digits here, and returns where it ends.

    The digits come as two words of 64 bits:

                first                     second
        long    32 of head, 32 of ME      24 of ME, 24 of parity
        short   32 of head, 24 of parity
    """
    count, first, second = hex_digits(data, at)
    head = top_bits(first, 32)
    if count == 2 * LONG_BYTES:
        field = top_bits(first << 32, 32) << 24 | top_bits(second, 24)
        parity = top_bits(second << 24, 24)
        store_frame(message, LONG_BYTES, head, field, parity, receiver_clock)
        return at + 2 * LONG_BYTES
    parity = top_bits(first << 32, 24)
    store_frame(message, SHORT_BYTES, head, 0, parity, receiver_clock)
    return at + 2 * SHORT_BYTES if count == 2 * SHORT_BYTES else NOT_SURE
