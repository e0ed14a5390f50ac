"""One aircraft's failing messages, in figures and in a sentence."""

import numpy as np

from adsbtui.analysis.plausibility.failures import Failures, place_cells, with_place
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.analysis.values import iso_if_dated
from adsbtui.basics.geo import Point, distance_km
from adsbtui.basics.text import counted
from adsbtui.results.plausibility import ClaimedPlace, ImplausibleAircraft
from adsbtui.tracking.checks import CHECKS
from adsbtui.tracking.records import address_text

_CLAIMS = {
    "horizon": "a place beyond the radio horizon",
    "speed": "an impossible ground speed",
    "velocity": "movement that contradicts its own velocity",
    "jump": "a place that it cannot have reached in the time",
}


def claimed_place(point: Point, reference: Point | None) -> ClaimedPlace:
    return {
        "lat": round(point.lat, 3),
        "lon": round(point.lon, 3),
        "distance_km": None if reference is None else round(distance_km(reference, point), 1),
    }


def describe(failures: Failures, tracked: TrackedInput) -> ImplausibleAircraft:
    """`failures` are of one aircraft, and there is at least one."""
    counts = failures["count"].astype(np.int64)
    by_check = zip(CHECKS, (counts @ failures["fails"]).tolist(), strict=True)
    checks = {name: count for name, count in by_check if count}
    passing = int(counts[failures["passing"]].sum())
    first = int(failures["first"].min())
    last = int(failures["last"].max())
    timed = bool(failures["timed"].all())
    point = _usual_place(with_place(failures))
    query = tracked.query
    return {
        "address": address_text(int(tracked.roster["address"][failures["aircraft"][0]])),
        "checks": checks,
        "messages": int(counts.sum()),
        "reports": int(counts[failures["is_report"]].sum()),
        "passing": passing,
        "rejected": int(counts[failures["rejected"]].sum()),
        "first": iso_if_dated(first) if timed else None,
        "last": iso_if_dated(last) if timed else None,
        "first_s": tracked.recorded.offset_s(first) if timed else None,
        "last_s": tracked.recorded.offset_s(last) if timed else None,
        "place": None if point is None else claimed_place(point, query.settings.reference),
        "text": _sentence(checks, passing, query.settings.profile),
    }


def _usual_place(failures: Failures) -> Point | None:
    """A place in the cell with the most reports. A mean might lie between two false places."""
    if not len(failures):
        return None
    _, firsts, cells = np.unique(place_cells(failures), return_index=True, return_inverse=True)
    usual = firsts[np.argmax(np.bincount(cells, failures["count"]))]
    return Point(float(failures["lat"][usual]), float(failures["lon"][usual]))


def _sentence(checks: dict[str, int], passing: int, profile: str) -> str:
    commonest_first = sorted(checks, key=lambda name: checks[name], reverse=True)
    claims = [f"{_CLAIMS[name]} ({counted(checks[name], 'message')})" for name in commonest_first]
    listed = claims[-1]
    if len(claims) > 1:
        listed = f"{', '.join(claims[:-1])} and {listed}"
    sentence = f"What it reported cannot be true: {listed}"
    if passing:
        sentence += f"; {counted(passing, 'such report')} met {profile} all the same"
    return f"{sentence}."
