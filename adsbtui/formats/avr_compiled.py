"""The kernel for clean AVR records and bare hex frames, one a line. `avr` shows their layout."""

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import kernel
from adsbtui.basics.records import Bytes
from adsbtui.formats.found import Format
from adsbtui.formats.messages import Messages, Receivers
from adsbtui.formats.protocols import Kernel
from adsbtui.formats.scanning import (
    COLON,
    SEMICOLON,
    after_line_end,
    hex_number,
    store_hex_frame,
    store_signal,
)

_STAR = ord("*")
_AT_SIGN = ord("@")
_PERCENT = ord("%")
_LESS_THAN = ord("<")
_CLOCK_DIGITS = 12
_SIGNAL_DIGITS = 2


def avr_kernel(_found: Format, _receivers: Receivers) -> Kernel:
    return _read_avr


@kernel
def _read_avr(data: Bytes, at: int, end: int, out: Messages, count: int) -> tuple[int, int]:
    while at < end and count < len(out):
        prefix = byte(data, at)
        has_clock = prefix in (_AT_SIGN, _PERCENT, _LESS_THAN)
        has_prefix = has_clock or prefix in (_STAR, COLON)
        cursor = at + 1 if has_prefix else at
        clock = 0
        signal = 0
        if has_clock:
            clock = hex_number(data, cursor, _CLOCK_DIGITS)
            cursor += _CLOCK_DIGITS
        if prefix == _LESS_THAN:
            signal = hex_number(data, cursor, _SIGNAL_DIGITS)
            cursor += _SIGNAL_DIGITS
        cursor = store_hex_frame(out[count], data, cursor, clock)
        if cursor < 0 or clock < 0 or signal < 0:
            break
        if has_prefix:
            if byte(data, cursor) != SEMICOLON:
                break
            cursor += 1
        cursor = after_line_end(data, cursor)
        if cursor < 0:
            break
        if prefix == _LESS_THAN:
            store_signal(out[count], signal)
        at = cursor
        count += 1
    return at, count
