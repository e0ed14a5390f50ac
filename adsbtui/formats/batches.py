"""Frames that Python has parsed, as a batch of messages."""

from collections.abc import Sequence

import numpy as np

from adsbtui.basics.jit import Array, kernel
from adsbtui.formats.messages import MESSAGE, Receivers
from adsbtui.formats.scanning import store_frame, store_signal
from adsbtui.modes.frame import KEEP_ALIVE, LONG_BYTES, SHORT_BYTES, Frame

_NONE = -1


def _row(frame: Frame, receivers: Receivers) -> tuple[int, ...]:
    size, bits = len(frame.data), int.from_bytes(frame.data)
    if size == LONG_BYTES:
        head, field, parity = bits >> 80, bits >> 24 & (1 << 56) - 1, bits & 0xFFFFFF
    else:
        head, field, parity = (
            (bits >> 24, 0, bits & 0xFFFFFF) if size == SHORT_BYTES else (bits, 0, 0)
        )
    time = _NONE if frame.time is None else frame.time
    signal = _NONE if frame.signal is None else frame.signal
    return size, head, field, parity, frame.clock, time, signal, receivers.number(frame.receiver)


@kernel
def _store_rows(rows: Array, flags: Array, out: Array) -> None:
    for index in range(len(rows)):
        size, head, field, parity, clock, time, signal, receiver = rows[index]
        message = out[index]
        store_frame(message, size, head, field, parity, clock)
        message["receiver"], message["flags"] = receiver, flags[receiver]
        if time != _NONE:
            message["time"] = time
        if signal != _NONE:
            store_signal(message, signal)


def batch_of(frames: Sequence[Frame], receivers: Receivers) -> Array:
    """The frames as messages, without keep-alives."""
    rows = [_row(frame, receivers) for frame in frames if frame.data != KEEP_ALIVE]
    out = MESSAGE.empty(len(rows))
    if rows:
        _store_rows(np.array(rows, np.int64), receivers.flags, out)
    return out
