"""Emitter categories: what kind of aircraft or vehicle an identification message claims."""

from adsbtui.modes import me

# The type code chooses a set of categories, and the next three bits choose one of the set.
_SETS = {4: "A", 3: "B", 2: "C", 1: "D"}
_NUMBER = (6, 8)

_MEANINGS = {
    "A1": "light",
    "A2": "small",
    "A3": "large",
    "A4": "high vortex large",
    "A5": "heavy",
    "A6": "high performance",
    "A7": "rotorcraft",
    "B1": "glider",
    "B2": "lighter than air",
    "B3": "parachutist",
    "B4": "ultralight",
    "B6": "unmanned",
    "B7": "space vehicle",
    "C1": "emergency vehicle",
    "C2": "service vehicle",
    "C3": "point obstacle",
    "C4": "cluster obstacle",
    "C5": "line obstacle",
}


def category_of(identification: int) -> str | None:
    """The code, such as A3. Number 0 of each set means that the category is not given."""
    letter = _SETS.get(me.bits(identification, me.TYPE_CODE))
    number = me.bits(identification, _NUMBER)
    return f"{letter}{number}" if letter and number else None


def category_text(code: str) -> str:
    """A code with its meaning, such as "A5 heavy". A reserved code has none."""
    return f"{code} {_MEANINGS[code]}" if code in _MEANINGS else code
