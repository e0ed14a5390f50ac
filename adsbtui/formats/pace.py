"""Whether numbers behave like a time, judged by the position reports that they belong to.

An aircraft in the air reports its position every 0.4 to 0.6 s. Lost reports make the pace slower,
and nothing makes it faster.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from adsbtui.modes import me
from adsbtui.modes.frame import ADDRESS_PART, ME_PART, is_squitter

_USUAL_S = (0.39, 0.61)
_PLAUSIBLE_S = (0.2, 60)
"""Wide, for times may be whole seconds, and a far aircraft is seldom heard."""
_MOST_IN_A_SECOND = 4
_FEWEST_INTERVALS = 2


def position_rows(frames: Iterable[bytes]) -> list[list[int]]:
    """For each aircraft, which of the frames are its position reports, without copies."""
    by_address: dict[bytes, dict[bytes, int]] = defaultdict(dict)
    for row, data in enumerate(frames):
        type_code = me.bits(int.from_bytes(data[ME_PART]), me.TYPE_CODE)
        if is_squitter(data) and me.is_position(type_code):
            by_address[data[ADDRESS_PART]].setdefault(data, row)
    return [list(rows.values()) for rows in by_address.values()]


@dataclass(frozen=True)
class Pace:
    """The seconds between successive position reports, for each aircraft that has several."""

    intervals: list[list[float]]

    @classmethod
    def of(cls, tracks: list[list[int]], seconds: Mapping[int, float]) -> "Pace":
        """`tracks` are from `position_rows`, and `seconds` has the time of each readable row."""
        intervals = []
        for rows in tracks:
            times = sorted(seconds[row] for row in rows if row in seconds)
            if len(times) > 1:
                intervals.append([later - earlier for earlier, later in pairwise(times)])
        return cls(intervals)

    @property
    def count(self) -> int:
        return sum(map(len, self.intervals))

    @property
    def is_known(self) -> bool:
        return self.count >= _FEWEST_INTERVALS

    @property
    def typical(self) -> float:
        """A mean, since times that were rounded or buffered come in bursts."""
        return median(sum(track) / len(track) for track in self.intervals)

    @property
    def is_usual(self) -> bool:
        """Whether so many reports come twice a second that this must be a time, in this unit."""
        shortest, longest = _USUAL_S
        usual = sum(shortest < interval < longest for track in self.intervals for interval in track)
        return usual >= max(_FEWEST_INTERVALS, self.count / 4)

    @property
    def is_odd(self) -> bool:
        """Whether the pace speaks against these being times."""
        shortest, longest = _PLAUSIBLE_S
        return self.is_known and not self.is_usual and not shortest <= self.typical <= longest

    @property
    def stands_still(self) -> bool:
        """Whether all of an aircraft's reports have one time, and are too many for one second."""
        tracks = (track for track in self.intervals if len(track) > _MOST_IN_A_SECOND)
        return self.is_odd and any(not any(track) for track in tracks)

    @property
    def has_ties(self) -> bool:
        """Whether different reports of one aircraft have the same time."""
        return any(0 in track for track in self.intervals)
