"""The spans whose messages failed a check, and which of them are more than a glitch."""

from typing import Annotated, Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.basics.records import (
    Bool,
    Bools,
    Float32,
    Int8,
    Int32,
    Int64,
    Ints,
    Records,
    RecordType,
    select,
)
from adsbtui.basics.times import SECOND
from adsbtui.results.schema import OUTCOMES
from adsbtui.tracking.checks import CHECKS
from adsbtui.tracking.records import FLIGHT_GAP, Kind

HORIZON = CHECKS.index("horizon")
JUMP = CHECKS.index("jump")
_JUMP_LASTS = 15 * SECOND
"""The few reports that fail for one jump come within this time."""
PLACE_DEG = 0.1
"""Claimed places are gathered in cells of this size, about 10 km."""
_COLUMNS = round(360 / PLACE_DEG) + 1

_FlagPerCheck: TypeAlias = Annotated[list[bool], ("?", len(CHECKS))]


class Failure(TypedDict):
    """A span of failing messages. The fields are as in `Span` and `Traits`."""

    first: Int64
    last: Int64
    aircraft: Int32
    count: Int32
    lat: Float32
    """With `lon`, the place that it claims. NaN if it has none, or holds no position reports."""
    lon: Float32
    place: Int8
    fails: _FlagPerCheck
    implausible: Bool
    rejected: Bool
    timed: Bool
    is_report: Bool
    passing: Bool
    """It holds position reports that meet the profile."""


FailureField: TypeAlias = Literal[
    "first",
    "last",
    "aircraft",
    "count",
    "lat",
    "lon",
    "place",
    "fails",
    "implausible",
    "rejected",
    "timed",
    "is_report",
    "passing",
]
Failures: TypeAlias = Records[Failure, FailureField]
FAILURE = RecordType[Failure, FailureField](Failure)


def failures_in(block: Classified, with_horizon: bool = True) -> Failures:
    """The block's failing spans. Without `with_horizon`, that check is ignored."""
    fails = block.traits["fails"].copy()
    if not with_horizon:
        fails[:, HORIZON] = False
    chosen = np.flatnonzero(np.any(fails, axis=1)[block.which])
    spans = select(block.spans, chosen)
    traits = select(block.traits, block.which[chosen])
    is_report = traits["kind"] == Kind.POSITION

    failures = FAILURE.zeros(len(spans))
    failures["first"] = spans["first"]
    failures["last"] = spans["last"]
    failures["aircraft"] = spans["aircraft"]
    failures["count"] = spans["count"]
    failures["lat"] = np.where(traits["has_position"], spans["lat"], np.nan)
    failures["lon"] = np.where(traits["has_position"], spans["lon"], np.nan)
    failures["place"] = traits["place"]
    failures["fails"] = fails[block.which[chosen]]
    failures["implausible"] = traits["implausible"]
    failures["rejected"] = traits["rejected"]
    failures["timed"] = traits["timed"]
    failures["is_report"] = is_report
    failures["passing"] = is_report & (traits["outcome"] == OUTCOMES.index("pass"))
    return failures


def fails_besides_horizon(block: Classified) -> Bools:
    """For each row of `block.traits`, whether it fails any check but that of the horizon."""
    others = np.delete(block.traits["fails"], HORIZON, axis=1)
    failing: Bools = np.count_nonzero(others, axis=1) > 0
    return failing


def without_glitches(failures: Failures, least_messages: int = 1) -> Failures:
    """The runs of failures that hold an implausible message, by aircraft and then by time.

    A run ends at a pause that would end a flight. So the messages that led up to the first
    implausible one are kept, and a bad frame on another day is not.
    """
    if not len(failures):
        return failures
    failures = select(failures, np.lexsort((failures["first"], failures["aircraft"])))
    begins_run = starts_of_runs(failures["aircraft"])
    begins_run[1:] |= failures["first"][1:] - failures["last"][:-1] >= FLIGHT_GAP
    runs = np.cumsum(begins_run) - 1
    is_implausible = np.bincount(runs, failures["implausible"]) > 0
    is_long = np.bincount(runs, failures["count"]) >= least_messages
    _forget_returns(failures, failures["first"][begins_run][runs])
    return select(failures, (is_implausible & is_long)[runs])


def _forget_returns(failures: Failures, run_starts: Ints) -> None:
    """A jump that follows other failures may lead back to the true place, so it gives no place."""
    only_jumps = failures["fails"][:, JUMP] & (failures["fails"].sum(axis=1) == 1)
    is_later = failures["first"] - run_starts > _JUMP_LASTS
    failures["lat"][only_jumps & is_later] = np.nan


def with_place(failures: Failures) -> Failures:
    return select(failures, ~np.isnan(failures["lat"]))


def place_cells(failures: Failures) -> Ints:
    """A number for the cell that each failure claims. They must all have a place."""
    rows = ((failures["lat"] + 90) / PLACE_DEG).astype(np.int64)
    columns = ((failures["lon"] + 180) / PLACE_DEG).astype(np.int64)
    cells: Ints = rows * _COLUMNS + columns
    return cells
