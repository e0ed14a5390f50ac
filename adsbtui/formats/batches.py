"""Frames that Python has parsed, as a batch of messages."""

from collections.abc import Sequence
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.jit import kernel
from adsbtui.basics.records import Bytes, Int64, Records, RecordType
from adsbtui.formats.messages import MESSAGE, Messages, Receivers
from adsbtui.formats.scanning import store_frame, store_signal
from adsbtui.modes.frame import HEAD_BYTES, KEEP_ALIVE, LONG_BYTES, ME_PART, PARITY_BYTES, Frame

_ABSENT = -1


class Parts(TypedDict):
    """A `Frame` in numbers, which a kernel can take. The fields mean what a `Message`'s do."""

    size: Int64
    head: Int64
    me: Int64
    parity: Int64
    clock: Int64
    """The receiver's clock; 0 for none."""
    time: Int64
    """A moment, or `_ABSENT`."""
    signal: Int64
    """Beast's signal byte, or `_ABSENT`."""
    receiver: Int64


PartsField: TypeAlias = Literal[
    "size", "head", "me", "parity", "clock", "time", "signal", "receiver"
]
PARTS = RecordType[Parts, PartsField](Parts)


def _parts_of(frame: Frame, receivers: Receivers) -> tuple[int, ...]:
    """The fields of `Parts`, in order: NumPy fills records fastest from tuples."""
    data = frame.data
    size = len(data)
    head = int.from_bytes(data[:HEAD_BYTES])
    me = int.from_bytes(data[ME_PART]) if size == LONG_BYTES else 0
    parity = int.from_bytes(data[-PARITY_BYTES:]) if size > HEAD_BYTES else 0
    time = _ABSENT if frame.time is None else frame.time
    signal = _ABSENT if frame.signal is None else frame.signal
    return size, head, me, parity, frame.clock, time, signal, receivers.number(frame.receiver)


@kernel
def _store_all(frames: Records[Parts, PartsField], receiver_flags: Bytes, out: Messages) -> None:
    for index in range(len(frames)):
        frame = frames[index]
        message = out[index]
        store_frame(
            message, frame["size"], frame["head"], frame["me"], frame["parity"], frame["clock"]
        )
        message["receiver"] = frame["receiver"]
        message["flags"] = receiver_flags[frame["receiver"]]
        if frame["time"] != _ABSENT:
            message["time"] = frame["time"]
        if frame["signal"] != _ABSENT:
            store_signal(message, frame["signal"])


def batch_of(frames: Sequence[Frame], receivers: Receivers) -> Messages:
    """The frames as messages, without keep-alives."""
    rows = [_parts_of(frame, receivers) for frame in frames if frame.data != KEEP_ALIVE]
    out = MESSAGE.empty(len(rows))
    if rows:
        _store_all(PARTS.from_bytes(np.array(rows, np.int64).data), receivers.flags, out)
    return out
