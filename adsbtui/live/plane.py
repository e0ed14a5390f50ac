"""An aircraft as the live screens show it.

Nothing here imports the tracker, so the screens can be drawn before Numba has loaded.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from adsbtui.basics.geo import Point
from adsbtui.quality.indicators import level_key
from adsbtui.quality.profiles import Claims
from adsbtui.quality.tables import Integrity


class Reading(NamedTuple):
    """An indicator's value, and how much it can be relied on."""

    state: Literal["fresh", "stale", "unheard", "absent"]
    """Stale is older than a minute. Absent is not part of the aircraft's version."""
    value: int | None = None


class Motion(NamedTuple):
    """How high and far an aircraft is, and how it moves. None is "not known"."""

    on_surface: bool
    altitude_ft: int | None
    speed_kt: int | None
    squawk: str | None
    range_nm: float | None


class Implausibility(NamedTuple):
    """The last time that what an aircraft reported could not be true."""

    checks: tuple[str, ...]
    """The names of the checks that it failed."""
    age_s: float


@dataclass
class Plane:
    """One aircraft at one moment. Later messages do not change it."""

    address: str
    callsign: str | None
    version: int
    confirmed: bool
    """Whether the version was announced, or is 0 after enough reports."""
    claims: Claims
    """What a position report at this moment would be judged on."""
    integrity: Integrity | None
    """Of its last position report, however old."""
    readings: dict[str, Reading]
    position: Point | None
    """Its last fix, if that is under a minute old."""
    lost_at: Point | None
    """Its last fix of the past ten minutes, if its reports have stopped holding a position."""
    decode_motion: Callable[[], Motion]
    signal_dbfs: float | None
    rate: float
    """Messages a second."""
    receiver: str
    """The receiver of its last message."""
    age_s: float
    """The time since its last message."""
    implausibility: Implausibility | None = None
    """It stays while the aircraft is heard, since a false track may well go on smoothly."""

    @cached_property
    def motion(self) -> Motion:
        """Decoded when it is looked at, which for most aircraft of a long table is never."""
        return self.decode_motion()

    @property
    def name(self) -> str:
        return self.callsign or self.address

    @property
    def level_name(self) -> str:
        """The key of the reading that holds its NIC or NUCp."""
        return level_key(self.version)


class Step(NamedTuple):
    """A stretch of an aircraft's history, in seconds from now, which are negative."""

    start_s: float
    end_s: float
    level: int
    """Its NIC or NUCp."""
    nac_p: int | None


class HeardFrame(NamedTuple):
    """A frame as it is listed among an aircraft's details."""

    age_s: float
    hex: str
    words: str


@dataclass(frozen=True)
class Details:
    """What is worked out only for the aircraft that the operator has opened."""

    address: str
    history: list[Step]
    frames: list[HeardFrame]


@dataclass(frozen=True)
class SkyView:
    """All that the live screens show of the sky at one moment."""

    planes: list[Plane]
    notices: list[str]
    details: Details | None = None
