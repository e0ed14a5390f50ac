"""Rules out copies in a minute that came by one path, at far less cost than the search.

Aircraft that are parked or have lost GNSS repeat their positions, which the first screen
(`may_hold_copies`) cannot tell from copies. But within one path, `evidence` acts only on equal
reports that come too soon, or on moving aircraft whose reports habitually come again late. This
counts both, never too low. If they are too few, the search would find nothing.
"""

import numpy as np

from adsbtui.basics.jit import kernel, unsigned
from adsbtui.basics.records import Ints
from adsbtui.formats.messages import MESSAGE, OVERLAP_SHIFT, REBUILT, Fate, Messages
from adsbtui.modes import me
from adsbtui.tracking.copies.evidence import (
    LATE_SHARE,
    LEAST_SIGNS,
    MOVING_POSITIONS,
    SHORTEST_REPEAT,
)
from adsbtui.tracking.copies.frames import aircraft_of, comparable, links
from adsbtui.tracking.copies.loops import MIXER, NONE, WINDOW

_PATH_FLAGS = (0xFF << OVERLAP_SHIFT) | REBUILT


def is_free_of_copies(messages: Messages) -> bool:
    """False if that is not certain. It holds only while no path has a habit."""
    reports = MESSAGE.empty(len(messages))
    count = _reports_of_one_path(messages, reports)
    if count == NONE:
        return False
    reports = reports[:count]
    fields = comparable(reports)
    aircraft = aircraft_of(reports)
    first_equal = links(aircraft * MIXER + fields).first
    scratch = np.zeros((3, count), np.int64)
    too_soon, late, moving = _count_signs(reports, fields, aircraft, first_equal, scratch)
    return too_soon < LEAST_SIGNS and late <= LEAST_SIGNS + LATE_SHARE * moving


@kernel
def _reports_of_one_path(messages: Messages, out: Messages) -> int:
    """Copies the sound reports with a position. Returns how many, or `NONE` for several paths."""
    count = 0
    other_paths = 0
    for index in range(len(messages)):
        message = messages[unsigned(index)]
        other_paths |= message["receiver"] ^ messages[0]["receiver"]
        other_paths |= (message["flags"] ^ messages[0]["flags"]) & _PATH_FLAGS
        fate = message["fate"]
        is_sound = (fate == Fate.COUNTED.value) | (fate == Fate.DUPLICATE.value)
        # Any other message is overwritten by the next: an `if` would often be mispredicted.
        out[unsigned(count)] = message
        count += is_sound & me.has_coordinates(message["me"])
    return NONE if other_paths else count


@kernel
def _count_signs(
    reports: Messages, fields: Ints, aircraft: Ints, first_equal: Ints, scratch: Ints
) -> tuple[int, int, int]:
    """Repeated reports that came too soon; moving aircraft's late ones; and all of theirs."""
    equal_count = scratch[0]
    different_count = scratch[1]
    last_time = scratch[2]
    for index in range(len(reports)):
        equal_count[first_equal[index]] += 1
        is_airborne = me.bits(fields[index], me.TYPE_CODE) >= me.FIRST_AIRBORNE
        if is_airborne and first_equal[index] == index:
            different_count[aircraft[index]] += 1

    too_soon = 0
    late = 0
    moving = 0
    for index in range(len(reports)):
        time = reports[index]["time"]
        sender = aircraft[index]
        first = first_equal[index]
        if equal_count[first] > 1 and sender != index:
            too_soon += abs(time - last_time[sender]) < SHORTEST_REPEAT
        last_time[sender] = time
        is_airborne = me.bits(fields[index], me.TYPE_CODE) >= me.FIRST_AIRBORNE
        if is_airborne and different_count[sender] >= MOVING_POSITIONS:
            moving += 1
            if equal_count[first] == 2:
                late += abs(time - reports[first]["time"]) > WINDOW
    return too_soon, late, moving
