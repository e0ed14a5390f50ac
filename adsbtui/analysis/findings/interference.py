"""The finding on aircraft that lost GNSS: suspected interference, or weaker signs."""

from collections import Counter

from adsbtui.analysis.findings.warning_rules import reference_misfits
from adsbtui.analysis.findings.words import from_receiver, period, whereabouts
from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.results.findings import MOST_LINKED, Finding
from adsbtui.results.schema import InterferenceEvent, InterferenceResult, Result


def interference_finding(result: Result) -> Finding | None:
    found = result["interference"]
    if found is None:
        return None
    if found["events"]:
        return _of_events(result, found["events"])
    return _without_events(found)


def _length_s(event: InterferenceEvent) -> float:
    return event["end_s"] - event["start_s"]


def _seconds_in_all(events: list[InterferenceEvent]) -> float:
    """The time in which any event was under way. Events in different places can overlap."""
    total = 0.0
    counted_until = float("-inf")
    for event in sorted(events, key=lambda event: event["start_s"]):
        start = max(event["start_s"], counted_until)
        counted_until = max(event["end_s"], counted_until)
        total += counted_until - start
    return total


def _worst_first(events: list[InterferenceEvent]) -> list[str]:
    """The events' aircraft, by their degraded reports in them."""
    reports = Counter({address: 0 for event in events for address in event["aircraft"]})
    for event in events:
        for spell in event["spells"]:
            reports[spell["address"]] += spell["reports"]
    return [address for address, _ in reports.most_common()]


def _when_and_where(result: Result, event: InterferenceEvent) -> str:
    when = period(result, event["start"], event["end"], event["start_s"], event["end_s"])
    # Positions that were decoded against a wrong reference can be hundreds of miles out.
    if reference_misfits(result):
        return when
    distance = event.get("distance_km")
    bearing = event.get("bearing_deg")
    if distance is None or bearing is None:
        where = whereabouts(result, Point(event["lat"], event["lon"]))
    else:
        where = from_receiver(distance, bearing)
    return f"{when}, centred {where}"


def _of_events(result: Result, events: list[InterferenceEvent]) -> Finding:
    longest_first = sorted(range(len(events)), key=lambda index: -_length_s(events[index]))
    longest = _when_and_where(result, events[longest_first[0]])
    aircraft = _worst_first(events)
    length = duration(_seconds_in_all(events))
    if len(events) == 1:
        extent = f"1 event of {length}, {longest}"
    else:
        extent = f"{len(events):,} events, {length} in all; the longest {longest}"
    return {
        "kind": "interference",
        "severity": "alert",
        "text": f"Suspected GNSS interference: {len(aircraft):,} aircraft in {extent}.",
        "aircraft": aircraft[:MOST_LINKED],
        "events": longest_first[:MOST_LINKED],
    }


def _without_events(found: InterferenceResult) -> Finding | None:
    """Fewer aircraft than an event needs are left to the finding on causes."""
    affected = list(dict.fromkeys(found["degraded"] + found.get("no_gnss", [])))
    if len(affected) < found["thresholds"]["min_aircraft"]:
        return None
    if found["timed"]:
        meaning = "they make no event, but that does not rule out interference"
    else:
        meaning = "without times in the input, it cannot be told whether that was interference"
    return {
        "kind": "degraded",
        "severity": "caution",
        "text": f"{len(affected):,} aircraft were degraded or never had GNSS; {meaning}.",
        "aircraft": affected[:MOST_LINKED],
    }
