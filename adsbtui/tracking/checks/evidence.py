"""What the checks remember of an aircraft."""

from typing import Annotated, Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.jit import inlined
from adsbtui.basics.records import (
    Bool,
    Float32,
    Float64,
    Int8,
    Int32,
    Int64,
    Records,
    RecordType,
    UInt16,
)

LONG_AGO = -(1 << 61)
"""The time of what has not happened."""
FAILURES = 5
"""This many failing messages within a minute are no glitch."""

_EarlierMoments: TypeAlias = Annotated[list[int], ("i8", FAILURES - 1)]
_EarlierFails: TypeAlias = Annotated[list[int], ("i1", FAILURES - 1)]


class Evidence(TypedDict):
    """One aircraft's. Places are in degrees. The fields that are seldom needed come last."""

    time: Int64
    """When it claimed its last place, which is `lat` and `lon`."""
    lat: Float64
    lon: Float64
    sure_time: Int64
    """When it claimed the last place that was borne out by reports before it and after it."""
    sure_lat: Float32
    sure_lon: Float32
    velocity_time: Int64
    """When its last ground velocity came, which is `east_kt` and `north_kt`."""
    east_kt: Float32
    north_kt: Float32
    flown_east: Float32
    """With the next, how far its velocities lead from the anchor by `velocity_time`, in metres."""
    flown_north: Float32
    odd: Int8
    """1 if its last place came from an odd report."""
    turns: Int8
    """How often even and odd reports have taken turns on its present track; see `course`."""
    no_integrity: Bool
    """Whether its last place came with NIC 0."""
    sure_no_integrity: Bool
    """The same for the sure place."""
    has_leapt: Bool
    """Whether its present track began out of reach of the sure place."""
    jump_reports: Int8
    """The number of reports that have yet to fail for its last jump."""
    high_altitudes: Int8
    """How many altitudes in a row, up to two, were too high for it to be slow."""
    bad_speeds: Int8
    """How many ground speeds in a row were out of bounds, up to a limit. A pause ends the row."""
    high_time: Int64
    """When the last of `high_altitudes` came."""
    anchor_time: Int64
    """When it claimed the place from which `velocity` measures."""
    anchor_lat: Float32
    anchor_lon: Float32
    anchor_pause: Int32
    """The microseconds between that place and the one before."""
    anchor_receiver: UInt16
    slow_kind_time: Int64
    """When it last said that it is of a kind that may be slow at any altitude."""
    failure_times: _EarlierMoments
    """Of its last failing messages, the latest first."""
    failures: _EarlierFails
    """The checks that each of those failed."""


EvidenceField: TypeAlias = Literal[
    "time",
    "lat",
    "lon",
    "sure_time",
    "sure_lat",
    "sure_lon",
    "velocity_time",
    "east_kt",
    "north_kt",
    "flown_east",
    "flown_north",
    "odd",
    "turns",
    "no_integrity",
    "sure_no_integrity",
    "has_leapt",
    "jump_reports",
    "high_altitudes",
    "bad_speeds",
    "high_time",
    "anchor_time",
    "anchor_lat",
    "anchor_lon",
    "anchor_pause",
    "anchor_receiver",
    "slow_kind_time",
    "failure_times",
    "failures",
]
EvidenceTable: TypeAlias = Records[Evidence, EvidenceField]
EVIDENCE = RecordType[Evidence, EvidenceField](Evidence, align=True)


def no_evidence(count: int) -> EvidenceTable:
    table = EVIDENCE.zeros(count)
    for name in EVIDENCE.dtype.names or ():
        if name.endswith(("time", "times")):
            np.asarray(table)[name] = LONG_AGO
    return table


@inlined
def forget_motion(evidence: Evidence) -> None:
    """For a new capture, whose times say nothing about those of the last."""
    evidence["time"] = LONG_AGO
    evidence["sure_time"] = LONG_AGO
    evidence["velocity_time"] = LONG_AGO
    evidence["anchor_time"] = LONG_AGO
    evidence["high_altitudes"] = 0
    evidence["bad_speeds"] = 0
