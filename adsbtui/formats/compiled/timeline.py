"""Turns the clock readings of captures without dates into one timeline."""

import numpy as np

from adsbtui.basics.jit import Array, Record, inlined, kernel, record
from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats.clock import Clock, gps_time_of_day, nearest_with_time_of_day
from adsbtui.formats.compiled import common  # noqa: F401  (it makes the clock's functions compilable)
from adsbtui.formats.messages import UNTIMED, Fate

UNDATED_START = -(1 << 60)
"""Where a timeline without dates begins: far enough below zero to stay there."""

_STATE = np.dtype([(name, "i8") for name in ("clock", "reading", "time", "capture", "earliest", "latest")])
_NO_READING = -1
_WITHIN_FILE = (-2 * SECOND, DAY)
"""A clock that steps outside these limits has restarted."""
_BETWEEN_FILES = (-SECOND // 10, 10 * SECOND)
"""A file whose clock begins within these limits continues the one before it."""


@inlined
def _reading(clock: int, ticks: int, previous: int) -> int:
    """A clock's reading in microseconds; GPS time counts on past midnight."""
    if clock != Clock.GPS.value:
        return ticks // clock
    time_of_day = gps_time_of_day(ticks)
    return time_of_day if previous == _NO_READING else nearest_with_time_of_day(time_of_day, previous)


@kernel
def _advance(messages: Array, state: Record) -> None:
    for message in messages:
        time = state["time"]
        if message["time"] > 0 or state["clock"] == Clock.MICROSECONDS.value:
            reading = _reading(state["clock"], message["time"], state["reading"])
            step = 0 if state["reading"] == _NO_READING else reading - state["reading"]
            follows = state["earliest"] <= step <= state["latest"]
            # Only a frame whose parity holds is trusted to move the clock, or to show that it restarted.
            trusted = message["fate"] == Fate.COUNTED.value
            time += step if follows else 0
            if trusted or state["reading"] == _NO_READING:
                state["capture"] += not follows
                state["time"], state["reading"] = time, reading
                state["earliest"], state["latest"] = _WITHIN_FILE
        message["time"], message["capture"] = time, state["capture"]


class Timeline:
    """Unrelated captures follow one another on it, each under a number of its own."""

    def __init__(self, start: int | None) -> None:
        self._start = start
        self._state = record(_STATE, time=UNDATED_START if start is None else start, reading=_NO_READING)

    @property
    def captures(self) -> int:
        return int(self._state["capture"])

    def begin_file(self, clock: Clock) -> None:
        state = self._state
        state["earliest"], state["latest"] = _BETWEEN_FILES
        if clock == Clock.NONE or clock != state["clock"]:
            state["clock"], state["reading"] = clock, _NO_READING
            state["capture"] += 1

    def place(self, batch: Array) -> None:
        """Replaces each message's clock reading with its time."""
        state = self._state
        if state["clock"] == Clock.NONE:
            batch["time"], batch["capture"] = state["time"], state["capture"] & 0xFFFF
            batch["flags"] |= UNTIMED
            return
        if self._start is not None and state["clock"] == Clock.GPS and state["reading"] == _NO_READING:
            self._set_day(batch["time"][batch["time"] > 0], self._start)
        _advance(batch, state)

    def _set_day(self, readings: Array, start: int) -> None:
        """GPS time needs only a date from `start`."""
        if len(readings):
            near = start if start % DAY else start + DAY // 2
            self._state["time"] = nearest_with_time_of_day(gps_time_of_day(int(readings[0])), near)
