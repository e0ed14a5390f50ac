"""Whether a number that follows a time of day belongs to it, as its offset or its year.

It could as well be a signal level or a process id. Those vary from row to row, and an offset or a
year hardly does.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from adsbtui.basics.times import now, to_datetime
from adsbtui.formats.lines import BadLineError
from adsbtui.formats.time_cells import cell_time
from adsbtui.formats.time_spellings import has_weekday

SIGNED = re.compile(r"[+-]\d\d?(?::?\d\d)?", re.ASCII)
BARE_OFFSET = re.compile(r"[+-][1-9]\d?", re.ASCII)
FOUR_DIGITS = re.compile(r"\d{4}", re.ASCII)

_HOURS_AHEAD = range(-11, 15)
"""Nobody lives at -12."""
_FIRST_YEAR = 2000
"""No recording of ADS-B is older."""


def is_offset(cells: Sequence[str]) -> bool:
    """Whether a column of signed numbers keeps to one zone, with at most one change of season."""
    cells = [cell for cell in cells if SIGNED.fullmatch(cell)]
    if all(len(cell) > len("+02") for cell in cells):
        return True  # No level is written as +0200.
    hours = [int(cell[:3].rstrip(":")) for cell in cells]
    return hours[0] in _HOURS_AHEAD and _is_steady(hours)


def is_year(cells: Sequence[str], example: str, start: int | None) -> bool:
    """Whether a column of numbers can be the year of times such as `example`, which includes it."""
    years = [int(cell) for cell in cells if FOUR_DIGITS.fullmatch(cell)]
    try:
        cell_time(example)
    except BadLineError:
        return False
    if not _is_steady(years):
        return False
    if has_weekday(example):
        return True  # This is how `date` and ctime write a time.
    if start is not None:
        return years[0] == to_datetime(start).year
    return _FIRST_YEAR <= years[0] <= to_datetime(now()).year


def _is_steady(values: Sequence[int]) -> bool:
    return sum(abs(later - earlier) for earlier, later in pairwise(values)) <= 1
