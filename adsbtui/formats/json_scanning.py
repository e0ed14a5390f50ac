"""Stepping over JSON in a kernel, while checking that it is valid. `scanning` has the conventions.

A damaged line must be reported even if the keys that we read are whole, so every value is checked.
No function here steps over a line feed, and so none leaves its line.
"""

from adsbtui.basics.byte_reads import byte, first_bytes_mask, word
from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bytes, Ints
from adsbtui.formats.messages import extend_hash
from adsbtui.formats.scanning import (
    COLON,
    COMMA,
    NOT_SURE,
    POINT,
    QUOTE,
    SPACE,
    ZERO,
    after_spaces,
    is_digit,
)
from adsbtui.formats.time_scanning import MINUS, PLUS

ABSENT = -1
OPEN_OBJECT = ord("{")
CLOSE_OBJECT = ord("}")
OPEN_ARRAY = ord("[")
CLOSE_ARRAY = ord("]")
BACKSLASH = ord("\\")

_LAST_ASCII = 0x7F
_EXPONENTS = (ord("e"), ord("E"))
_SHORT_ESCAPES = tuple(b'"\\/bfnrt')
_NULL = int.from_bytes(b"null", "little")
_TRUE = int.from_bytes(b"true", "little")
_FALSE = int.from_bytes(b"false", "little")
_MOST_DIGITS = 40
"""Python refuses an integer of thousands of digits."""
_DEEPEST = 32


@inlined
def _after_digits(data: Bytes, at: int) -> int:
    """There must be at least one."""
    end = at
    while is_digit(byte(data, end)):
        end += 1
    return end if 0 < end - at <= _MOST_DIGITS else NOT_SURE


@inlined
def after_integer(data: Bytes, at: int) -> int:
    if byte(data, at) == MINUS:
        at += 1
    return at + 1 if byte(data, at) == ZERO else _after_digits(data, at)


@inlined
def _after_number(data: Bytes, at: int) -> int:
    at = after_integer(data, at)
    if at >= 0 and byte(data, at) == POINT:
        at = _after_digits(data, at + 1)
    if at >= 0 and byte(data, at) in _EXPONENTS:
        has_sign = byte(data, at + 1) in (PLUS, MINUS)
        at = _after_digits(data, at + 2 if has_sign else at + 1)
    return at


@inlined
def _after_string(data: Bytes, at: int) -> int:
    """`at` is the opening quote. An escape by number is left to the plain parser."""
    at += 1
    while byte(data, at) != QUOTE:
        if byte(data, at) == BACKSLASH:
            at += 1
            if byte(data, at) not in _SHORT_ESCAPES:
                return NOT_SURE
        elif byte(data, at) < SPACE:
            return NOT_SURE
        at += 1
    return at + 1


@inlined
def _is_null(data: Bytes, at: int) -> bool:
    return word(data, at) & first_bytes_mask(len("null")) == _NULL


@inlined
def _after_scalar(data: Bytes, at: int) -> int:
    if byte(data, at) == QUOTE:
        return _after_string(data, at)
    if _is_null(data, at):
        return at + len("null")
    if word(data, at) & first_bytes_mask(len("true")) == _TRUE:
        return at + len("true")
    if word(data, at) & first_bytes_mask(len("false")) == _FALSE:
        return at + len("false")
    return _after_number(data, at)


@inlined
def _key(data: Bytes, at: int) -> tuple[int, int]:
    """The hash of the key here, which must be plain ASCII, and where its value begins."""
    if byte(data, at) != QUOTE:
        return 0, NOT_SURE
    key = 0
    at += 1
    while byte(data, at) != QUOTE:
        character = byte(data, at)
        if character == BACKSLASH or not SPACE <= character <= _LAST_ASCII:
            return 0, NOT_SURE
        key = extend_hash(key, character)
        at += 1
    at = after_spaces(data, at + 1)
    return key, (after_spaces(data, at + 1) if byte(data, at) == COLON else NOT_SURE)


@inlined
def _closer(objects: int) -> int:
    """The bracket that ends the innermost level."""
    return CLOSE_OBJECT if objects & 1 else CLOSE_ARRAY


@inlined
def scan_object(data: Bytes, at: int, wanted: Ints, starts: Ints) -> int:
    """Steps over the object here, with all that is nested in it, and returns where it ends.

    `wanted` has the hashes of some of its own keys. `starts` is filled with where their values
    begin, or `ABSENT` for a key that is missing or null. Of a repeated key, the last one counts.
    """
    for index in range(len(starts)):
        starts[index] = ABSENT
    if byte(data, at) != OPEN_OBJECT:
        return NOT_SURE
    depth = 0
    # A bit for each open level, the innermost lowest: 1 for an object, and 0 for an array.
    objects = 0
    while True:
        # A value begins here.
        first = byte(data, at)
        has_opened = first in (OPEN_OBJECT, OPEN_ARRAY)
        if has_opened:
            depth += 1
            objects = objects << 1 | int(first == OPEN_OBJECT)
            at += 1
        else:
            at = _after_scalar(data, at)
        if at < 0 or depth > _DEEPEST:
            return NOT_SURE
        at = after_spaces(data, at)
        while byte(data, at) == _closer(objects):
            has_opened = False
            depth -= 1
            objects >>= 1
            at = after_spaces(data, at + 1)
            if depth == 0:
                return at
        if not has_opened:
            if byte(data, at) != COMMA:
                return NOT_SURE
            at = after_spaces(data, at + 1)
        if objects & 1:
            key, at = _key(data, at)
            if at < 0:
                return NOT_SURE
            for index in range(len(wanted)):
                if depth == 1 and wanted[index] == key:
                    starts[index] = ABSENT if _is_null(data, at) else at
