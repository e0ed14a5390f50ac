"""Cuts one aircraft's position reports into flights."""

from collections.abc import Iterator
from dataclasses import dataclass

from adsbtui.analysis.classify import TraitTable
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.records import Ints, join, select
from adsbtui.basics.times import DAY
from adsbtui.tracking.records import FLIGHT_GAP, Kind, Spans

LONGEST_FLIGHT = DAY
"""A transmitter that never pauses is reported day by day, so that memory stays bounded."""


@dataclass(frozen=True)
class Reports:
    """The position reports of one flight. There is at least one, and each has a span and traits."""

    spans: Spans
    traits: TraitTable

    @property
    def times(self) -> Ints:
        return self.spans["first"]

    @property
    def timed(self) -> bool:
        """If not, the times give only the order."""
        return bool(self.traits[0]["timed"])


def reports_by_flight(tracked: TrackedInput) -> Iterator[Reports]:
    """The input must be tracked for one aircraft. A flight can run on from block to block."""
    span_parts: list[Spans] = []
    trait_parts: list[TraitTable] = []
    first_time = None
    last_time = 0
    last_capture = 0
    for block in tracked.blocks():
        is_report = block["counted"] & (block["kind"] == Kind.POSITION)
        spans = select(block.spans, is_report)
        traits = select(block.traits, block.which[is_report])
        flight_start = 0
        for index, (time, capture) in enumerate(spans[["first", "capture"]].tolist()):
            if first_time is None:
                first_time = time
            elif capture != last_capture or _begins_new_flight(time, first_time, last_time):
                span_parts.append(spans[flight_start:index])
                trait_parts.append(traits[flight_start:index])
                yield Reports(join(span_parts), join(trait_parts))
                span_parts = []
                trait_parts = []
                flight_start = index
                first_time = time
            last_time = time
            last_capture = capture
        span_parts.append(spans[flight_start:])
        trait_parts.append(traits[flight_start:])
    if first_time is not None:
        yield Reports(join(span_parts), join(trait_parts))


def _begins_new_flight(time: int, first_time: int, last_time: int) -> bool:
    return abs(time - last_time) > FLIGHT_GAP or time - first_time >= LONGEST_FLIGHT
