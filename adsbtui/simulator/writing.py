"""Simulated messages as bytes, millions at a time.

Each field becomes a table of bytes with one row for each message. The tables are put side by side
and read off row by row. A zero byte in text is filler, which lets fields vary in width. Tests hold
the results to those of the formats' own writers.
"""

import numpy as np

from adsbtui.basics.records import Bytes, Ints
from adsbtui.basics.times import SECOND
from adsbtui.formats import beast
from adsbtui.formats.clock import Clock
from adsbtui.formats.messages import Messages


def _octets(values: Ints, count: int) -> Bytes:
    """The last `count` bytes of each value, the most significant first."""
    return values.astype(">u8").view(np.uint8).reshape(-1, 8)[:, 8 - count :]


def _frames(messages: Messages) -> Bytes:
    return np.hstack(
        [_octets(messages["head"], 4), _octets(messages["me"], 7), _octets(messages["parity"], 3)]
    )


def hex_digits(octets: Bytes) -> Bytes:
    text = octets.tobytes().hex().upper().encode()
    return np.frombuffer(text, np.uint8).reshape(len(octets), 2 * octets.shape[1])


def digits(values: Ints, count: int, padded: bool = True) -> Bytes:
    """Decimal digits; without padding, a zero byte stands for each leading zero."""
    distinct, which = np.unique(values, return_inverse=True)
    filler = "0" if padded else "\0"
    texts = (str(value).rjust(count, filler) for value in distinct.tolist())
    table: Bytes = np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, count)[which]
    return table


def lines(*parts: Bytes | bytes) -> bytes:
    """Columns of characters, and constant texts, side by side; without the zero bytes."""
    count = next(len(part) for part in parts if not isinstance(part, bytes))
    columns = [
        np.tile(np.frombuffer(part, np.uint8), (count, 1)) if isinstance(part, bytes) else part
        for part in parts
    ]
    return np.hstack(columns).tobytes().replace(b"\0", b"")


def archive_lines(messages: Messages, receiver: str) -> bytes:
    seconds, milliseconds = np.divmod(messages["time"] // 1000, 1000)
    frames = hex_digits(_frames(messages))
    signals = digits(messages["signal"], 3, padded=False)
    return lines(
        digits(seconds, 10),
        b".",
        digits(milliseconds, 3),
        b",",
        frames,
        f",{receiver},".encode(),
        signals,
        b"\n",
    )


def beast_bytes(messages: Messages, switched_on: int) -> bytes:
    """Beast records, timed by a 12 MHz counter that read one second at `switched_on`."""
    ticks = (messages["time"] - switched_on + SECOND) * Clock.MHZ_12.value
    clock = _octets(ticks, beast.CLOCK_BYTES)
    start = np.tile(np.array([beast.ESCAPE, beast.LONG], np.uint8), (len(messages), 1))
    records = np.hstack([start, clock, messages["signal"][:, None], _frames(messages)])
    # Beast doubles every escape byte, except the one that begins a record.
    copies = np.where(records == beast.ESCAPE, 2, 1)
    copies[:, 0] = 1
    return np.repeat(records.reshape(-1), copies.reshape(-1)).tobytes()
