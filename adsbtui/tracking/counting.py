"""All the choices that decide what the tracker makes of a message."""

from msgspec import Struct

from adsbtui.basics.geo import Area, Point
from adsbtui.basics.limits import NO_LIMITS, FlightState, Limits
from adsbtui.config.plausibility import PlausibilitySettings
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method

_LONGEST_HIDDEN_PAUSE_S = 5.0


class Antenna(Struct, frozen=True):
    """Where a receiver is that has a position or a height of its own."""

    receiver: str
    position: Point | None
    height_m: float


class Counting(Struct, frozen=True, kw_only=True):
    """The tracker sees no other setting, so a kept summary is good for any query with equal ones.

    Whatever can be decided later from the spans, such as the profile, does not belong here.
    """

    reference: Point | None
    max_range_nm: float
    cell_deg: float
    airborne_gap_s: float
    """Spans of airborne reports hold no longer pause, so any longer one can be found later."""
    plausibility: PlausibilitySettings = PlausibilitySettings()
    antennas: tuple[Antenna, ...] = ()
    area: Area | None = None
    altitude: Limits = NO_LIMITS
    only: FlightState | None = None
    method: Method = "standard"
    non_transponder: bool = False
    receiver: str | None = None
    only_address: int | None = None
    """Track this aircraft alone, and make each of its messages a span of its own."""


def _antennas(settings: Settings) -> tuple[Antenna, ...]:
    antennas = []
    for receiver in settings.receivers:
        if receiver.position is None and receiver.antenna_m is None:
            continue
        height = receiver.antenna_m
        if height is None:
            height = settings.plausibility.antenna_m
        antennas.append(Antenna(receiver.name, receiver.position or settings.reference, height))
    return tuple(antennas)


def counting_for(settings: Settings) -> Counting:
    """How to count everywhere, by the standard method."""
    return Counting(
        reference=settings.reference,
        max_range_nm=settings.max_range_nm,
        cell_deg=settings.interference.cell_deg,
        airborne_gap_s=min(
            _LONGEST_HIDDEN_PAUSE_S, settings.interference.gap_s, settings.update.interval_s
        ),
        plausibility=settings.plausibility,
        antennas=_antennas(settings),
    )
