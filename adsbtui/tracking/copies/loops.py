"""The compiled loops of the search for copies."""

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.byte_reads import top_bits
from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.basics.records import Ints
from adsbtui.basics.times import SECOND
from adsbtui.formats.messages import OVERLAP_SHIFT, Messages
from adsbtui.modes import me

WINDOW = 3200 * SECOND // 1000
"""Copies are stamped at most this far apart: 3 s, and a little for uneven stamps."""
NONE = -1
"""In place of an index."""
SCREEN_BITS = 14
MIXER = 0x5851F42D4C957F2D
"""Multiplying by this spreads every bit of a number over the product's high bits."""

_QUARTER_SECOND_BITS = 18
_LONGEST_SEARCH = 200
"""Equal frames that one message is compared with, which keeps any input from quadratic time."""


@kernel
def first_outside(messages: Messages, start: int, low: int, high: int) -> int:
    """The first index from `start` whose time is not in `[low, high)`, else the length."""
    for index in range(start, len(messages)):
        if not low <= messages[unsigned(index)]["time"] < high:
            return index
    return len(messages)


@kernel
def may_hold_copies(messages: Messages, seen: Ints) -> bool:
    """A quick screen: whether there are several paths, or positions that come again.

    `seen` is scratch space of `1 << SCREEN_BITS` numbers.
    """
    seen[:] = 0
    first = messages[0]
    repeats = 0
    other_paths = 0
    for index in range(len(messages)):
        message = messages[unsigned(index)]
        other_paths |= message["receiver"] ^ first["receiver"]
        other_paths |= (message["flags"] ^ first["flags"]) >> OVERLAP_SHIFT
        # A parked aircraft repeats its position, so there only a repeat at once is suspect.
        is_airborne = me.bits(message["me"], me.TYPE_CODE) >= me.FIRST_AIRBORNE
        instant = 0 if is_airborne else message["time"] >> _QUARTER_SECOND_BITS
        key = ((message["me"] ^ message["head"]) + instant) * MIXER
        slot = unsigned(top_bits(key, SCREEN_BITS))
        # Kinds of message alternate at random, so an `if` here would often be mispredicted.
        repeats += (seen[slot] == key) & me.has_coordinates(message["me"])
        seen[slot] = key
    return other_paths != 0 or repeats > 1


@kernel
def link_equal(keys: Ints, table: Ints, previous: Ints, first: Ints) -> None:
    """For each key, writes the index of the previous equal one or `NONE`, and that of the first.

    `table` is a hash table full of `NONE`, whose length is a power of two above that of `keys`.
    """
    last_slot = len(table) - 1
    for index in range(len(keys)):
        slot = top_bits(keys[index] * MIXER, 32) & last_slot
        while table[slot] != NONE and keys[table[slot]] != keys[index]:
            slot = (slot + 1) & last_slot
        before = table[slot]
        previous[index] = before
        first[index] = index if before == NONE else first[before]
        table[slot] = index


@inlined
def _times_delivered(
    candidate: int, index: int, paths: Ints, previous: Ints, originals: Ints
) -> int:
    """How often the path of message `index` has already brought the candidate's transmission."""
    count = 0
    other = previous[index]
    while other >= candidate:
        if paths[other] == paths[index] and candidate in (other, originals[other]):
            count += 1
        other = previous[other]
    return count


@kernel
def match(
    undecided: Ints,
    times: Ints,
    paths: Ints,
    previous: Ints,
    least_lag: Ints,
    most_lag: Ints,
    deliveries: Ints,
    originals: Ints,
) -> None:
    """Gives each undecided message the oldest original that it can be a copy of, if there is one.

    Taking the oldest leaves the newer ones for the copies that follow.
    """
    for index in undecided:
        path = paths[index]
        candidate = previous[index]
        for _ in range(_LONGEST_SEARCH):
            if candidate == NONE or times[index] - times[candidate] > WINDOW:
                break
            lag = times[index] - times[candidate]
            other = paths[candidate]
            if (
                originals[candidate] == NONE
                and least_lag[path, other] <= lag <= most_lag[path, other]
                and _times_delivered(candidate, index, paths, previous, originals)
                < deliveries[index]
            ):
                originals[index] = candidate
            candidate = previous[candidate]
