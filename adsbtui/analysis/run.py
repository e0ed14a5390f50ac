"""An analysis from its query to its result."""

from collections import Counter

from adsbtui.analysis.copies import copies_found
from adsbtui.analysis.query import Query
from adsbtui.analysis.tallies.fleet import FleetTally
from adsbtui.analysis.tallies.histograms import Histograms
from adsbtui.analysis.tallies.interference import InterferenceTally
from adsbtui.analysis.tallies.trends import TrendTally
from adsbtui.analysis.tracking import Tracked, tracking
from adsbtui.analysis.warnings import TrafficCentre, result_warnings
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import printable
from adsbtui.basics.times import iso
from adsbtui.formats.messages import Fate
from adsbtui.reading.input_files import Tuning
from adsbtui.results.schema import SCHEMA, TOOL, Input, Result


def run(query: Query, progress: Progress | None = None, tuning: Tuning | None = None) -> Result:
    """Raises `InputError` if nothing can be read, and `CancelledError` soon after `progress` is cancelled."""
    with tracking(query, progress, tuning) as tracked:
        tracked.read()
        return summarise(tracked)


def summarise(tracked: Tracked) -> Result:
    query, fleet, recorded = tracked.query, tracked.tracker.fleet, tracked.recorded
    histograms, by_aircraft, traffic_centre = (
        Histograms(query.method),
        FleetTally(fleet),
        TrafficCentre(),
    )
    interference = InterferenceTally(fleet, query.settings.interference)
    window = recorded.window(query.since, query.until)
    trends = TrendTally(recorded, window, fleet) if window and recorded.dates else None
    for block in tracked.blocks():
        for add in (histograms.add, by_aircraft.add, traffic_centre.add, interference.add):
            add(block)
        if trends:
            trends.add(block)
    if interference.suspects.any():
        for block in tracked.blocks(interference.suspects):
            interference.trace(block)
    aircraft, summary = by_aircraft.rows(), _input(tracked, histograms)
    versions = histograms.versions(aircraft)
    return {
        "schema": SCHEMA,
        "tool": TOOL,
        "query": query.describe(),
        "input": summary,
        "warnings": [
            printable(line) for line in result_warnings(tracked, summary, traffic_centre.middle)
        ],
        "coverage": recorded.coverage(query.since, query.until),
        "versions": versions,
        "requirements": histograms.requirements(versions, query.settings.all_profiles),
        "aircraft": aircraft,
        "trends": trends.trends() if trends else None,
        "interference": interference.result(recorded.offset_s),
    }


def _input(tracked: Tracked, histograms: Histograms) -> Input:
    recordings, dates = tracked.recordings, tracked.recorded.dates
    fates = dict(zip(Fate, tracked.tracker.fates.tolist(), strict=True))
    counted = fates.pop(Fate.COUNTED)
    heard = {
        name: int(tracked.tracker.by_receiver[number])
        for number, name in recordings.receivers.names.items()
    }
    return {
        "files": len(recordings.sources),
        "formats": dict(
            sorted(Counter(source.format.name for source in recordings.sources).items())
        ),
        "messages": counted + sum(fates.values()),
        "counted": counted,
        "skipped": {fate.name.lower(): count for fate, count in fates.items() if count},
        "kinds": histograms.kinds(counted),
        "positions": histograms.places(),
        "receivers": {name: count for name, count in sorted(heard.items()) if count},
        "copies": copies_found(tracked.copies.totals, recordings.receivers),
        "bad_lines": recordings.bad_lines,
        "first": iso(dates[0]) if dates else None,
        "last": iso(dates[1]) if dates else None,
        "duration_s": tracked.recorded.duration_s,
        "simulated": recordings.simulated,
    }
