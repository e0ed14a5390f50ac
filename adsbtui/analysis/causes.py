"""The rules that give a failing aircraft its cause, and the sentence that gives the evidence.

The rules work on arrays, since they are applied to every aircraft under every profile. The numbers
of reports here are of frames; `pace` says what they come to for decoded reports.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.records import Bools, Int64, Ints, Records, RecordType
from adsbtui.basics.text import counted
from adsbtui.results.causes import CAUSES, Cause

ENOUGH_REPORTS = 20
"""What it takes to say that an aircraft is always so."""
FEWEST_REPORTS = 5
"""Fewer reports of a kind are a glitch."""
PROOF_OF_GNSS = 10
"""This many healthy reports show that it has GNSS, however many others are degraded."""
NEARLY_ALL = 0.9
ENOUGH_FLIGHTS = 3
NO_CAUSE = -1


class Evidence(TypedDict):
    """Counts of one aircraft's position reports and flights, under one profile."""

    reports: Int64
    healthy: Int64
    degraded: Int64
    failing: Int64
    failing_degraded: Int64
    design_known: Int64
    """Reports with a bound whose design values (SIL, SDA and version) could be judged."""
    design_failing: Int64
    flights: Int64
    calm_flights: Int64
    """Flights with enough healthy reports to judge, on which it did not lose GNSS."""
    inaccurate_flights: Int64
    """Those of them on which most healthy reports fail on NACp or NACv."""
    shared_flights: Int64
    """Flights on which it was degraded while many others were."""
    lone_flights: Int64
    """Flights on which it was degraded while most other traffic was not."""
    others_heard: Int64
    """With `others_degraded`, the other aircraft in the air at the worst time."""
    others_degraded: Int64
    enough: Int64
    """`ENOUGH_REPORTS` at the pace of its reports."""
    fewest: Int64
    """With the next, `FEWEST_REPORTS` at that pace: of failing reports, and of healthy ones."""
    fewest_healthy: Int64
    proof_of_gnss: Int64
    """`PROOF_OF_GNSS` at that pace."""


EvidenceField: TypeAlias = Literal[
    "reports",
    "healthy",
    "degraded",
    "failing",
    "failing_degraded",
    "design_known",
    "design_failing",
    "flights",
    "calm_flights",
    "inaccurate_flights",
    "shared_flights",
    "lone_flights",
    "others_heard",
    "others_degraded",
    "enough",
    "fewest",
    "fewest_healthy",
    "proof_of_gnss",
]
FleetEvidence: TypeAlias = Records[Evidence, EvidenceField]
EVIDENCE = RecordType[Evidence, EvidenceField](Evidence)


def fails_by_design(fleet: FleetEvidence) -> Bools:
    known = fleet["design_known"]
    return (known >= fleet["enough"]) & (fleet["design_failing"] >= NEARLY_ALL * known)


def causes_of(fleet: FleetEvidence) -> Ints:
    """For each aircraft, an index into `CAUSES`, or `NO_CAUSE`. The first rule that fits wins."""
    # Over months, any airliner has a few flights that were jammed beyond the receiver's range.
    inaccurate = fleet["inaccurate_flights"]
    is_inaccurate = (inaccurate >= ENOUGH_FLIGHTS) & (2 * inaccurate >= fleet["calm_flights"])
    never_had_gnss = (
        (fleet["reports"] >= fleet["enough"])
        & (fleet["healthy"] < fleet["proof_of_gnss"])
        & (fleet["degraded"] >= NEARLY_ALL * fleet["reports"])
        & (2 * fleet["failing_degraded"] >= fleet["reports"])
    )
    had_gnss = fleet["healthy"] >= fleet["fewest_healthy"]
    lost_gnss = had_gnss & (fleet["failing_degraded"] >= fleet["fewest"])
    return np.select(
        [fleet["failing"] == 0, fails_by_design(fleet) | is_inaccurate, never_had_gnss, lost_gnss],
        [NO_CAUSE, CAUSES.index("equipment"), CAUSES.index("no_gnss"), CAUSES.index("lost_gnss")],
        CAUSES.index("unclear"),
    )


def design_sentence(own: Evidence, criteria: list[str]) -> str:
    """For an aircraft that `fails_by_design`. `criteria` has the labels of what it fails on."""
    return (
        f"{own['design_failing']:,} of {own['design_known']:,} reports with a position bound fail "
        f"on {' or '.join(criteria)}, which the equipment sets."
    )


def sentence(cause: Cause, own: Evidence) -> str:
    """The evidence for any other failing aircraft."""
    if cause == "equipment":
        return (
            f"Its healthy reports fail on NACp or NACv on {own['inaccurate_flights']:,} of the "
            f"{own['calm_flights']:,} flights on which it kept GNSS."
        )
    if cause == "lost_gnss":
        return (
            f"It was healthy in {own['healthy']:,} reports and degraded in {own['degraded']:,}, "
            "so it has GNSS but was without a good fix at times."
        )
    if cause == "no_gnss":
        flights = f" on {counted(own['flights'], 'flight')}" if own["flights"] else ""
        return (
            f"It was degraded in {own['degraded']:,} of {own['reports']:,} reports{flights}"
            f"{_which_is_likelier(own)}."
        )
    return f"{own['failing']:,} of {counted(own['reports'], 'report')} failed{_why_unclear(own)}."


def _which_is_likelier(own: Evidence) -> str:
    """Without other aircraft in the evidence, as in an aircraft's own report, it names none."""
    if not own["others_heard"]:
        return "; its own reports cannot tell interference from the lack of a GNSS source"

    others = f"{own['others_degraded']:,} of {own['others_heard']:,} other aircraft"
    if own["lone_flights"] >= ENOUGH_FLIGHTS and not own["healthy"]:
        return (
            f", on {own['lone_flights']:,} of them while most other traffic was healthy, "
            "so the lack of a GNSS source is likelier than interference"
        )
    if own["shared_flights"] and own["shared_flights"] >= own["lone_flights"]:
        return (
            f", and so were up to {others} at the time, "
            "so interference is likelier than the lack of a GNSS source"
        )
    if own["lone_flights"] > own["shared_flights"] and not own["healthy"]:
        return (
            " while most other traffic was healthy, so the lack of a GNSS source is a little "
            "likelier, though it may have come from jammed airspace"
        )
    return (
        f", and so were at most {others} at the time, "
        "which cannot tell interference from the lack of a GNSS source"
    )


def _why_unclear(own: Evidence) -> str:
    if own["reports"] < own["enough"] or own["failing"] < own["fewest"]:
        return ", which is too few to tell why"
    if own["inaccurate_flights"]:
        return (
            f"; it failed on NACp or NACv with a healthy NIC on {own['inaccurate_flights']:,} of "
            f"{counted(own['calm_flights'], 'flight')}, as aircraft also do after interference"
        )
    return ", in a way that shows neither a fault of equipment nor a loss of GNSS"
