"""An aircraft as the live screens show it. Nothing here needs the engine, so the first paint does not."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from adsbtui.basics.geo import Point
from adsbtui.quality.profiles import Claims
from adsbtui.quality.tables import Integrity


class Reading(NamedTuple):
    """An indicator's value, and how much it can be relied on."""

    state: Literal["fresh", "stale", "unheard", "absent"]
    """Stale is older than a minute. Absent is not part of the aircraft's version."""
    value: int | None = None


class Motion(NamedTuple):
    on_surface: bool
    altitude_ft: int | None
    speed_kt: int | None
    squawk: str | None
    position: Point | None
    range_nm: float | None


@dataclass
class Plane:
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
    decode_motion: Callable[[], Motion]
    signal_dbfs: float | None
    rate: float
    receiver: str
    age_s: float

    @cached_property
    def motion(self) -> Motion:
        """Decoded when it is looked at, which for most aircraft of a long table is never."""
        return self.decode_motion()

    @property
    def level_name(self) -> str:
        return "nic" if self.version else "nuc_p"


class Step(NamedTuple):
    """A stretch of an aircraft's history, in seconds before now."""

    start_s: float
    end_s: float
    level: int
    nac_p: int | None


class HeardFrame(NamedTuple):
    age_s: float
    hex: str
    words: str


@dataclass(frozen=True)
class Details:
    address: str
    history: list[Step]
    frames: list[HeardFrame]


@dataclass(frozen=True)
class SkyView:
    planes: list[Plane]
    notices: list[str]
    details: Details | None = None
