"""A flight's track: where it was, how high, and what it claimed, over time."""

from typing import Literal, TypedDict

from adsbtui.quality.profiles import Outcome

SILENCE_S = 30
"""A longer pause between two reports breaks the track."""

PositionState = Literal["fix", "undecoded", "none", "doubted"]
"""What became of a report's position, from the best to the worst.

- `fix`: it was decoded and believed.
- `undecoded`: it was sent, but there was nothing to decode it with.
- `none`: the report holds no position.
- `doubted`: it was rejected, or the report failed a plausibility check.
"""


class TrackPoint(TypedDict):
    """Some consecutive position reports.

    The place and the altitude are those of the first report, and are never interpolated. The keys
    from `position` on tell the worst of all the reports, so that thinning hides nothing.
    """

    offset_s: float | None
    """From the flight's start to the first report; None if the input has no times."""
    until_s: float | None
    """From the flight's start to the last report."""
    reports: int
    lat: float | None
    lon: float | None
    altitude_ft: int | None
    """The latest pressure altitude of the last minute. There is none on the surface."""
    surface: bool
    joined: bool
    """Whether the track leads here from the point before: no report between the two places lacks
    one, and there is no silence or jump."""
    position: PositionState
    jump_km: float | None
    """The longest step to one of these reports that is too far for the time that it took."""
    verdict: Outcome
    implausible: bool
    indicators: dict[str, int]
    """The lowest value of each criterion but the version. Those not heard are left out."""
    failed: list[str]
    """The criteria that any of the reports fails."""
