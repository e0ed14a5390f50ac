"""How an interference event went on over time."""

import math
from datetime import UTC, datetime
from functools import partial

from adsbtui.basics.times import duration
from adsbtui.report.charts.axes import clock_axis, value_axis
from adsbtui.report.charts.bars import Bar, BarPanel
from adsbtui.report.charts.figure import Figure, Ticks
from adsbtui.report.scales import Piece
from adsbtui.results.schema import InterferenceEvent, SpellRow

_MOST_SLOTS = 60
_ROUND_LENGTHS_S = (10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_DAY_S = 86400
_CELLS_PER_DATE = 14
_SERIES = ("degraded", "never had GNSS")


def _round_length(least_s: float) -> int:
    whole_days = math.ceil(least_s / _DAY_S) * _DAY_S
    return next((length for length in _ROUND_LENGTHS_S if length >= least_s), whole_days)


def aircraft_by_slot(event: InterferenceEvent, spells: list[SpellRow], slot_s: int) -> list[int]:
    """How many aircraft had one of these spells in each slot from the event's start."""
    count = int((event["end_s"] - event["start_s"]) // slot_s) + 1
    slots: list[set[str]] = [set() for _ in range(count)]
    for spell in spells:
        first = int((spell["start_s"] - event["start_s"]) // slot_s)
        last = int((spell["end_s"] - event["start_s"]) // slot_s)
        for slot in slots[max(first, 0) : max(last + 1, 0)]:
            slot.add(spell["address"])
    return [len(slot) for slot in slots]


def _time_ticks(event: InterferenceEvent, width: int) -> Ticks:
    """Times of day; or for an event of several days, dates at their midnights."""
    length_s = event["end_s"] - event["start_s"]
    if length_s <= 2 * _DAY_S or not event["start"]:
        return clock_axis(event["start"], length_s, width)
    start_s = datetime.fromisoformat(event["start"]).timestamp()
    every_s = math.ceil(length_s * _CELLS_PER_DATE / width / _DAY_S) * _DAY_S
    midnights = range(math.ceil(start_s / _DAY_S) * _DAY_S, int(start_s + length_s), every_s)
    return {time - start_s: f"{datetime.fromtimestamp(time, UTC):%F}" for time in midnights}


def course(event: InterferenceEvent) -> Figure:
    """Bars over the seconds since the event's start."""
    slot_s = _round_length((event["end_s"] - event["start_s"]) / _MOST_SLOTS)
    degraded = aircraft_by_slot(event, event["spells"], slot_s)
    no_gnss = aircraft_by_slot(event, event.get("no_gnss_spells", []), slot_s)
    bars = []
    highest = 1
    for slot, (lower, upper) in enumerate(zip(degraded, no_gnss, strict=True)):
        stack = [Piece(0, 0, lower), Piece(1, lower, lower + upper)]
        if pieces := [piece for piece in stack if piece.top > piece.bottom]:
            bars.append(Bar(slot * slot_s, (slot + 1) * slot_s, pieces))
        highest = max(highest, lower + upper)
    return Figure(
        f"Aircraft in each {duration(slot_s)}",
        [BarPanel(_SERIES, bars, partial(value_axis, 0, highest, for_bars=True))],
        (0, max(len(degraded), 1) * slot_s),
        partial(_time_ticks, event),
    )
