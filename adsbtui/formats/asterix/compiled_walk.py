"""Finding a record's items in a kernel, by the table of editions as one flat array of steps."""

from functools import cache
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined, unsigned
from adsbtui.basics.records import Bool, Bytes, Int16, Ints, Records, RecordType, UInt8
from adsbtui.formats.asterix.editions import (
    EDITIONS,
    LONGEST_SPECIFICATION,
    Compound,
    Explicit,
    Extended,
    Fixed,
    Repetitive,
    Shape,
    layouts_for,
)
from adsbtui.formats.asterix.records import FX

MISFIT = -1

SLOTS = {name: slot for slot, name in enumerate([*EDITIONS["2.7"].items, "030"])}
"""For each item's name, its bit in a mask of items, and its index in an array of their places."""
_UNUSED_SLOT = len(SLOTS)
SLOT_COUNT = _UNUSED_SLOT + 1
_USED_IN_OLD_EDITIONS = ("010", "080", "030")

_SPARE = 0
_FIXED = 1
_EXTENDED = 2
_EXTENDED_TO_FULL = 3
_REPETITIVE = 4
_EXPLICIT = 5
_COMPOUND = 6

_HIGHEST_BIT = np.array([8 - value.bit_length() for value in range(256)], np.uint8)
"""The place of a byte's highest bit that is set, counted from the top."""


class Step(TypedDict):
    """How to get past one item. The array begins with a step for each layout, as a compound."""

    kind: UInt8
    size: UInt8
    """The number in its shape; for a compound, how many parts it has."""
    slot: UInt8
    is_old: Bool
    """For a layout, that it has no indicators."""
    first_part: Int16
    """For a compound, the index of the step of its first part."""


StepField: TypeAlias = Literal["kind", "size", "slot", "is_old", "first_part"]
Steps: TypeAlias = Records[Step, StepField]
STEP = RecordType[Step, StepField](Step)

_MOST_STEPS = 512


def _fill(steps: Steps, index: int, shape: Shape | None, free: int) -> int:
    """Fills in one step, and its parts from `free` on. Returns the first index that is free."""
    step = steps[index]
    match shape:
        case Fixed(size):
            step["kind"] = _FIXED
            step["size"] = size
        case Extended(most, last_is_full):
            step["kind"] = _EXTENDED_TO_FULL if last_is_full else _EXTENDED
            step["size"] = most
        case Repetitive(size):
            step["kind"] = _REPETITIVE
            step["size"] = size
        case Explicit():
            step["kind"] = _EXPLICIT
        case Compound(parts):
            step["kind"] = _COMPOUND
            step["size"] = len(parts)
            step["first_part"] = free
            for place, part in enumerate(parts):
                _fill(steps, free + place, part, free)
            return free + len(parts)
    return free


@cache
def steps_for(edition: str | None) -> Steps:
    """The steps of `layouts_for(edition)`."""
    layouts = layouts_for(edition)
    steps = STEP.zeros(_MOST_STEPS)
    free = len(layouts)
    for index, layout in enumerate(layouts):
        first = free
        free += len(layout.items)
        steps[index]["size"] = len(layout.items)
        steps[index]["first_part"] = first
        steps[index]["is_old"] = not layout.has_indicators
        for place, (name, shape) in enumerate(layout.items.items(), first):
            is_used = layout.has_indicators or name in _USED_IN_OLD_EDITIONS
            steps[place]["slot"] = SLOTS[name] if is_used else _UNUSED_SLOT
            free = _fill(steps, place, shape, free)
    return steps[:free]


@inlined
def _end_of_chain(data: Bytes, at: int, stop: int, most: int) -> int:
    """Where up to `most` bytes end, of which all but the last have FX."""
    for place in range(at, min(at + most, stop)):
        if not byte(data, place) & FX:
            return place + 1
    return MISFIT


@inlined
def _end_of_simple(step: Step, data: Bytes, at: int, stop: int) -> int:
    """Where an item that is no compound ends, which may be past `stop`."""
    kind = step["kind"]
    size = int(step["size"])
    if kind == _FIXED:
        return at + size
    if at >= stop or kind == _SPARE:
        return MISFIT
    if kind == _REPETITIVE:
        return at + 1 + size * byte(data, at)
    if kind == _EXPLICIT:
        return at + byte(data, at) if byte(data, at) else MISFIT
    following = _end_of_chain(data, at, stop, size)
    if following == MISFIT and kind == _EXTENDED_TO_FULL:
        return at + size
    return following


@inlined
def _end_of_compound(steps: Steps, compound: Step, data: Bytes, start: int, stop: int) -> int:
    at = _end_of_chain(data, start, stop, LONGEST_SPECIFICATION)
    for part in range(at - start):
        flags = byte(data, start + part) & ~FX
        while flags:
            bit = byte(_HIGHEST_BIT, flags)
            flags ^= 0x80 >> bit
            place = 7 * part + bit
            if place >= compound["size"]:
                return MISFIT
            at = _end_of_simple(steps[unsigned(compound["first_part"] + place)], data, at, stop)
            if at == MISFIT:
                return MISFIT
    return at


@inlined
def walk_record(
    steps: Steps, layout: int, places: Ints, data: Bytes, start: int, stop: int
) -> tuple[int, int]:
    """Returns where the record ends, or `MISFIT`, and the mask of its items.

    `places` gets where each of those items begins.
    """
    items = steps[layout]
    present = 0
    at = _end_of_chain(data, start, stop, LONGEST_SPECIFICATION)
    for part in range(at - start):
        flags = byte(data, start + part) & ~FX
        while flags:
            bit = byte(_HIGHEST_BIT, flags)
            flags ^= 0x80 >> bit
            place = 7 * part + bit
            if place >= items["size"]:
                return MISFIT, 0
            step = steps[unsigned(items["first_part"] + place)]
            places[step["slot"]] = at
            present |= 1 << int(step["slot"])
            if step["kind"] == _COMPOUND:
                at = _end_of_compound(steps, step, data, at, stop)
            else:
                at = _end_of_simple(step, data, at, stop)
            if at == MISFIT:
                return MISFIT, 0
    if at > stop or not present:
        return MISFIT, 0
    return at, present
