"""The items of CAT021 in each edition, in the order of the field specification's bits.

A layout says only how long each item is. `records` says what the items mean.
"""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Fixed:
    size: int


@dataclass(frozen=True)
class Extended:
    """Bytes whose lowest bit says that another follows."""

    most: int
    last_is_full: bool = False
    """The last byte that is defined has data in its lowest bit."""


@dataclass(frozen=True)
class Repetitive:
    """A count in one byte, and so many parts of this size."""

    size: int


@dataclass(frozen=True)
class Explicit:
    """Its first byte is its length, that byte included."""


@dataclass(frozen=True)
class Compound:
    """A field specification of its own, and the parts that it names."""

    parts: tuple["Shape", ...]


Shape: TypeAlias = Fixed | Extended | Repetitive | Explicit | Compound
Items: TypeAlias = dict[str, Shape | None]
"""By name. A bit that stands for no item has None."""

LONGEST_SPECIFICATION = 10
"""Bytes. Seven are defined, but some stations add empty ones."""


@dataclass(frozen=True, eq=False)
class Layout:
    items: Items
    has_indicators: bool = True
    """False in editions 0.2x, whose only indicator is NUCp."""


def _spare(count: int) -> Items:
    return {f"spare {number}": None for number in range(count)}


_WEATHER = Compound((Fixed(2), Fixed(2), Fixed(2), Fixed(1)))
_INTENT = Compound((Extended(1), Repetitive(15)))

_ITEMS_2_1: Items = {
    "010": Fixed(2),  # station
    "040": Extended(3),  # target report descriptor
    "161": Fixed(2),  # track number
    "015": Fixed(1),  # service
    "071": Fixed(3),  # time to which the position applies
    "130": Fixed(6),  # position
    "131": Fixed(8),  # position, finer
    "072": Fixed(3),  # time to which the velocity applies
    "150": Fixed(2),  # air speed
    "151": Fixed(2),  # true air speed
    "080": Fixed(3),  # address
    "073": Fixed(3),  # time at which the position was received
    "074": Fixed(4),  # its fraction of a second
    "075": Fixed(3),  # time at which the velocity was received
    "076": Fixed(4),  # its fraction of a second
    "140": Fixed(2),  # geometric height
    "090": Extended(4),  # quality indicators
    "210": Fixed(1),  # version and link
    "070": Fixed(2),  # Mode A code
    "230": Fixed(2),  # roll angle
    "145": Fixed(2),  # flight level
    "152": Fixed(2),  # magnetic heading
    "200": Fixed(1),  # target status
    "155": Fixed(2),  # barometric vertical rate
    "157": Fixed(2),  # geometric vertical rate
    "160": Fixed(4),  # ground vector
    "165": Fixed(2),  # track angle rate
    "077": Fixed(3),  # time at which the record was sent
    "170": Fixed(6),  # callsign
    "020": Fixed(1),  # emitter category
    "220": _WEATHER,
    "146": Fixed(2),  # selected altitude
    "148": Fixed(2),  # final selected altitude
    "110": _INTENT,
    "016": Fixed(1),  # reporting period
    "008": Fixed(1),  # operational status
    "271": Extended(2, last_is_full=True),  # surface capabilities, length and width
    "132": Fixed(1),  # amplitude
    "250": Repetitive(8),  # Mode S registers
    "260": Fixed(7),  # ACAS resolution advisory
    "400": Fixed(1),  # receiver
    "295": Compound((Fixed(1),) * 23),  # ages of the data
    **_spare(5),
    "RE": Explicit(),  # reserved expansion
    "SP": Explicit(),  # special purpose
}
_ITEMS_2_2 = _ITEMS_2_1 | {"271": Extended(2)}
_ITEMS_2_6 = _ITEMS_2_2 | {"040": Extended(5)}
_ITEMS_2_7 = _ITEMS_2_6 | {"090": Extended(9)}

_ITEMS_0_23: Items = {
    "010": Fixed(2),  # station
    "040": Fixed(2),
    "030": Fixed(3),  # time
    "130": Fixed(6),
    "080": Fixed(3),  # address
    "140": Fixed(2),
    "090": Fixed(2),
    "210": Fixed(1),
    "230": Fixed(2),
    "145": Fixed(2),
    "150": Fixed(2),
    "151": Fixed(2),
    "152": Fixed(2),
    "155": Fixed(2),
    "157": Fixed(2),
    "160": Fixed(4),
    "165": Extended(2),
    "170": Fixed(6),
    "095": Fixed(1),
    "032": Fixed(1),
    "200": Fixed(1),
    "020": Fixed(1),
    "220": _WEATHER,
    "146": Fixed(2),
    "148": Fixed(2),
    "110": _INTENT,
    "070": None,
    "131": None,
    **_spare(5),
    "RE": Explicit(),
    "SP": Explicit(),
}
_ITEMS_0_24 = _ITEMS_0_23 | {"130": Fixed(8)}
_ITEMS_0_26 = _ITEMS_0_24 | {"070": Fixed(2), "131": Fixed(1)}

EDITIONS = {
    "0.23": Layout(_ITEMS_0_23, has_indicators=False),
    "0.24": Layout(_ITEMS_0_24, has_indicators=False),
    "0.25": Layout(_ITEMS_0_24, has_indicators=False),
    "0.26": Layout(_ITEMS_0_26, has_indicators=False),
    "2.1": Layout(_ITEMS_2_1),
    "2.2": Layout(_ITEMS_2_2),
    "2.3": Layout(_ITEMS_2_2),
    "2.4": Layout(_ITEMS_2_2),
    "2.5": Layout(_ITEMS_2_2),
    "2.6": Layout(_ITEMS_2_6),
    "2.7": Layout(_ITEMS_2_7),
}

_DETECTED = ("2.7", "2.1", "0.26", "0.23")
"""Every other edition's records are also records of 2.7 or of 0.26, and mean the same there."""


def layouts_for(edition: str | None) -> tuple[Layout, ...]:
    """The layouts to try, the likeliest first: only that of `edition`, if one is given."""
    names = _DETECTED if edition is None else (edition,)
    return tuple(EDITIONS[name] for name in names)
