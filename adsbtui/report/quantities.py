"""Lengths of time, moments, places and altitude bands, as cells that keep their numbers."""

import re

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.model import Column, Quantity, when

LENGTH = Column("Length", numbers=("Length s",))
FEET = Column("Feet", numbers=("From ft", "To ft"))

_BAND = re.compile(r"(?P<low>\d+)?(?:below | to )?(?P<high>\d+)?(?: and above)?")


def whole(number: float) -> str:
    """For a column's `wording`, where decimals would claim more than is known."""
    return f"{round(number):,}"


def length(seconds: float) -> Quantity:
    return Quantity(duration(seconds), seconds)


def moment_column(title: str, min_terminal_width: int = 0) -> Column:
    return Column(title, min_terminal_width=min_terminal_width, numbers=(f"{title} offset s",))


def moment(iso_time: str | None, offset_s: float | None) -> Quantity | None:
    """Its number is the seconds since the first message, which input without dates has too."""
    text = when(iso_time, offset_s)
    return None if text is None else Quantity(text, offset_s)


def place_column(title: str, min_terminal_width: int = 0) -> Column:
    numbers = (f"{title} lat deg", f"{title} lon deg")
    return Column(title, min_terminal_width=min_terminal_width, numbers=numbers)


def place(lat: float | None, lon: float | None) -> Quantity:
    if lat is None or lon is None:
        return Quantity("-", None, None)
    return Quantity(str(Point(lat, lon)), lat, lon)


def band(name: str) -> Quantity:
    """A band by its key in a result: `below 5000`, `5000 to 10000`, `surface` and so on."""
    match = _BAND.fullmatch(name)
    if match is None:
        return Quantity(name, None, None)
    limits = [None if feet is None else int(feet) for feet in match.group("low", "high")]
    return Quantity(name, *limits)
