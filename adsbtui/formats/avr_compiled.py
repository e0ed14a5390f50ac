"""Clean AVR records and bare hex frames, one a line."""

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import Array, kernel
from adsbtui.formats.scanning import (
    SEMICOLON,
    after_line_end,
    hex_number,
    store_hex_frame,
    store_signal,
)

STAR, COLON, AT_SIGN, PERCENT, LESS_THAN = b"*:@%<"
CLOCK_DIGITS, SIGNAL_DIGITS = 12, 2


@kernel
def read_avr(data: Array, at: int, end: int, out: Array, count: int) -> tuple[int, int]:
    """Reads lines from `at` into `out[count:]`, and returns both as they then stand."""
    while at < end and count < len(out):
        prefix = byte(data, at)
        has_clock = prefix in (AT_SIGN, PERCENT, LESS_THAN)
        has_prefix = has_clock or prefix in (STAR, COLON)
        cursor, clock, signal = at + has_prefix, 0, 0
        if has_clock:
            clock = hex_number(data, cursor, CLOCK_DIGITS)
            cursor += CLOCK_DIGITS
        if prefix == LESS_THAN:
            signal = hex_number(data, cursor, SIGNAL_DIGITS)
            cursor += SIGNAL_DIGITS
        cursor = store_hex_frame(out[count], data, cursor, clock)
        if cursor | clock | signal < 0 or (byte(data, cursor) == SEMICOLON) != has_prefix:
            break
        cursor = after_line_end(data, cursor + has_prefix)
        if cursor < 0:
            break
        if prefix == LESS_THAN:
            store_signal(out[count], signal)
        at, count = cursor, count + 1
    return at, count
