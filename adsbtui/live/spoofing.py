"""The notices that tell of aircraft whose positions cannot be true at this moment."""

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.plausibility.failures import (
    HORIZON,
    fails_besides_horizon,
    failures_in,
    with_place,
)
from adsbtui.analysis.plausibility.spoofing import SAME_PLACE_KM
from adsbtui.basics.geo import Point, centre, distance_km
from adsbtui.basics.records import select
from adsbtui.basics.times import MINUTE

_CURRENT = MINUTE
_LEAST_FOR_SPOOFING = 2
"""One aircraft with a false position may just have a faulty receiver."""
_MANY_AIRCRAFT = 5
_MISPLACED = "Most aircraft fail the horizon check: is the receiver's position right?"


def spoofing_notices(block: Classified, now: int, reference_fits: bool) -> list[str]:
    """`block` holds the spans of the fleet's position reports."""
    is_misplaced = _receiver_seems_misplaced(block, now)
    notices = [_MISPLACED] if is_misplaced else []
    places = _false_places(block, now, with_horizon=reference_fits and not is_misplaced)
    if groups := _groups(places):
        largest, *others = groups
        notice = f"Suspected spoofing: {len(largest)} aircraft claim to be near {centre(largest)}"
        if others:
            notice += f", {sum(map(len, others))} elsewhere"
        notices.append(notice)
    return notices


def _receiver_seems_misplaced(block: Classified, now: int) -> bool:
    """A wrong position of the receiver puts aircraft beyond the horizon, and does nothing else.

    Only aircraft that were checked against the horizon have a say. Under jamming, many send no
    position.
    """
    is_current = block.spans["last"] > now - _CURRENT
    owners = block.spans["aircraft"]
    is_beyond = block["fails"][:, HORIZON]
    fails_otherwise = fails_besides_horizon(block)[block.which]
    checked = np.unique(owners[is_current & block["horizon_checked"]])
    only_beyond = np.setdiff1d(owners[is_current & is_beyond], owners[is_current & fails_otherwise])
    return len(checked) >= _MANY_AIRCRAFT and len(only_beyond) > len(checked) / 2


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
