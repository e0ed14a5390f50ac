"""The clocks of one capture, and which of them a reading belongs to."""

from typing import TypeAlias

import numpy as np

from adsbtui.basics.jit import Array, Record, inlined
from adsbtui.basics.times import SECOND
from adsbtui.formats import scanning  # noqa: F401  (makes clock.py compilable)
from adsbtui.formats.clock import Clock, gps_time_of_day, nearest_with_time_of_day

CLOCK = np.dtype(
    [
        ("kind", "i8"),  # A `Clock`.
        ("offset", "i8"),  # Added to a reading in microseconds, it gives the time.
        ("doubt", "i8"),  # By how much the offset may be too small.
        ("heard", "i8"),  # The time of its last frame.
        ("frames", "i8"),
        ("receiver", "i8"),  # Whose it is, in a feed with receiver ids; else 0.
        ("aligned", "?"),  # Whether its offset comes from the order of the frames.
    ],
    align=True,
)
Clocks: TypeAlias = Array
"""An array of `CLOCK`."""

NEAR = 2 * SECOND
"""A clock that steps by no more than this, either way, is simply running."""
LATE = 7 * SECOND // 2
"""In a merged feed, one receiver's frames may come this long after another's."""
NO_CLOCK = -1
ANY_RECEIVER = -1


@inlined
def reading(kind: int, ticks: int, near: int) -> int:
    """A reading in microseconds. GPS time counts on past midnight, so it needs one that is near."""
    if kind == Clock.GPS.value:
        return nearest_with_time_of_day(gps_time_of_day(ticks), near)
    return ticks // kind


@inlined
def time_on(clock: Record, ticks: int, now: int) -> int:
    """A frame's time, if it is of this clock."""
    offset: int = clock["offset"]
    return reading(clock["kind"], ticks, now - offset) + offset


@inlined
def belongs(clock: Record, receiver: int) -> bool:
    owner: int = clock["receiver"]
    return receiver in (ANY_RECEIVER, owner)


@inlined
def running_clock(clocks: Clocks, ticks: int, receiver: int, now: int, late: int) -> int:
    """The clock on which this reading is about now, or `NO_CLOCK`."""
    best = NO_CLOCK
    least = 0
    for number in range(len(clocks)):
        clock = clocks[number]
        if not belongs(clock, receiver):
            continue
        time = time_on(clock, ticks, now)
        if -late - clock["doubt"] <= time - now <= NEAR:
            # A receiver that buffers lags behind the others, but goes on where it left off.
            distance = min(abs(time - now), abs(time - clock["heard"]))
            if best == NO_CLOCK or distance < least:
                best = number
                least = distance
    return best
