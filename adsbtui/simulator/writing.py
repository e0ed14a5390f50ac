"""Simulated messages as bytes, millions at a time. Tests hold these to the formats' own writers."""

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.basics.times import SECOND
from adsbtui.formats import beast
from adsbtui.formats.clock import Clock


def _octets(values: Array, count: int) -> Array:
    return values.astype(">u8").view(np.uint8).reshape(-1, 8)[:, 8 - count :]


def _frames(messages: Array) -> Array:
    return np.hstack(
        [_octets(messages["head"], 4), _octets(messages["me"], 7), _octets(messages["parity"], 3)]
    )


def hex_digits(octets: Array) -> Array:
    return np.frombuffer(octets.tobytes().hex().upper().encode(), np.uint8).reshape(
        len(octets), 2 * octets.shape[1]
    )


def digits(values: Array, count: int, padded: bool = True) -> Array:
    """Decimal digits; without padding, a zero byte stands for each leading zero."""
    distinct, which = np.unique(values, return_inverse=True)
    texts = (str(value).rjust(count, "0" if padded else "\0") for value in distinct.tolist())
    table: Array = np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, count)[which]
    return table


def lines(*parts: Array | bytes) -> bytes:
    """Columns of characters, and constant texts, side by side; without the zero bytes."""
    count = next(len(part) for part in parts if not isinstance(part, bytes))
    columns = [
        np.tile(np.frombuffer(part, np.uint8), (count, 1)) if isinstance(part, bytes) else part
        for part in parts
    ]
    return np.hstack(columns).tobytes().replace(b"\0", b"")


def archive_lines(messages: Array, receiver: str) -> bytes:
    seconds, milliseconds = np.divmod(messages["time"] // 1000, 1000)
    frames, signals = hex_digits(_frames(messages)), digits(messages["signal"], 3, padded=False)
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


def beast_bytes(messages: Array, switched_on: int) -> bytes:
    """With a 12 MHz counter that began at `switched_on`."""
    clock = _octets(
        (messages["time"] - switched_on + SECOND) * Clock.MHZ_12.value, beast.CLOCK_BYTES
    )
    start = np.tile(np.array([beast.ESCAPE, beast.LONG], np.uint8), (len(messages), 1))
    records = np.hstack([start, clock, messages["signal"][:, None], _frames(messages)])
    copies = 1 + (records == beast.ESCAPE)
    copies[:, 0] = 1
    return np.repeat(records.reshape(-1), copies.reshape(-1)).tobytes()
