"""The notices that tell of aircraft whose positions cannot be true at this moment."""

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.plausibility.failures import failures_in, with_place
from adsbtui.analysis.plausibility.spoofing import SAME_PLACE_KM
from adsbtui.basics.geo import Point, centre, distance_km
from adsbtui.basics.records import select
from adsbtui.basics.times import MINUTE
from adsbtui.tracking.checks import HORIZON
from adsbtui.tracking.records import Fleet

_CURRENT = MINUTE
_LEAST_FOR_SPOOFING = 2
"""One aircraft with a false position may just have a faulty receiver."""
_MANY_AIRCRAFT = 5
_MISPLACED = "Most aircraft fail the horizon check: is the receiver's position right?"


def spoofing_notices(block: Classified, fleet: Fleet, now: int) -> list[str]:
    """`block` holds the spans of the fleet's position reports."""
    is_misplaced = _receiver_seems_misplaced(fleet, now)
    notices = [_MISPLACED] if is_misplaced else []
    places = _false_places(block, now, with_horizon=not is_misplaced)
    if groups := _groups(places):
        largest, *others = groups
        notice = f"Suspected spoofing: {len(largest)} aircraft claim to be near {centre(largest)}"
        if others:
            notice += f", {sum(map(len, others))} elsewhere"
        notices.append(notice)
    return notices


def _receiver_seems_misplaced(fleet: Fleet, now: int) -> bool:
    """A wrong position of the receiver puts aircraft beyond the horizon, and does nothing else."""
    reporting = select(fleet, fleet["position_time"] > now - _CURRENT)
    is_beyond = reporting["implausible_time"] > now - _CURRENT
    is_beyond &= reporting["last_fails"] == HORIZON
    return len(reporting) >= _MANY_AIRCRAFT and int(is_beyond.sum()) > len(reporting) / 2


def _false_places(block: Classified, now: int, with_horizon: bool) -> list[Point]:
    """The latest false place of each aircraft that still claims one."""
    failures = with_place(failures_in(block, with_horizon))
    failures = select(failures, failures["implausible"] & (failures["last"] > now - _CURRENT))
    failures = select(failures, np.argsort(failures["last"]))
    points = map(Point, failures["lat"].tolist(), failures["lon"].tolist())
    return list(dict(zip(failures["aircraft"].tolist(), points, strict=True)).values())


def _groups(places: list[Point]) -> list[list[Point]]:
    """The places that are near one another, the largest group first."""
    groups: list[list[Point]] = []
    for place in places:
        joined = [place]
        apart = []
        for group in groups:
            if any(distance_km(place, other) <= SAME_PLACE_KM for other in group):
                joined.extend(group)
            else:
                apart.append(group)
        groups = [*apart, joined]
    shared = [group for group in groups if len(group) >= _LEAST_FOR_SPOOFING]
    return sorted(shared, key=len, reverse=True)
