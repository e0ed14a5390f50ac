"""An analysis from its query to its result."""

from collections import Counter

from adsbtui.analysis.copies import copies_found
from adsbtui.analysis.findings import with_findings
from adsbtui.analysis.pace import Pace
from adsbtui.analysis.query import Query
from adsbtui.analysis.tallies import Tally
from adsbtui.analysis.tallies.altitude import AltitudeTally
from adsbtui.analysis.tallies.causes import CauseTally
from adsbtui.analysis.tallies.fleet import FleetTally
from adsbtui.analysis.tallies.groups import GroupTally
from adsbtui.analysis.tallies.histograms import HistogramTally
from adsbtui.analysis.tallies.interference import InterferenceTally
from adsbtui.analysis.tallies.plausibility import PlausibilityTally
from adsbtui.analysis.tallies.reception import ReceptionTally
from adsbtui.analysis.tallies.trends import TrendTally
from adsbtui.analysis.tallies.update import UpdateTally
from adsbtui.analysis.tallies.warnings import WarningTally
from adsbtui.analysis.tracking import TrackedInput, tracking
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import iso
from adsbtui.reading.source_set import WorkSizes
from adsbtui.results.schema import SCHEMA, TOOL, Input, Result


def run(query: Query, progress: Progress | None = None, sizes: WorkSizes | None = None) -> Result:
    """Answers a query.

    Raises:
        InputError: If nothing can be read.
        CancelledError: Soon after `progress` is cancelled.
    """
    with tracking(query, progress, sizes) as tracked:
        return with_findings(result_of(tracked))


def _tallies(tracked: TrackedInput, pace: Pace) -> list[Tally]:
    """They write in this order: the histograms need the aircraft, and the warnings need both."""
    query = tracked.query
    tallies: list[Tally] = [
        FleetTally(tracked.roster),
        HistogramTally(query.method, pace),
        CauseTally(tracked, pace),
        InterferenceTally(tracked.roster["address"], query.settings.interference, pace),
        PlausibilityTally(tracked),
        AltitudeTally(len(tracked.roster)),
        UpdateTally(tracked),
        ReceptionTally(),
        WarningTally(),
        GroupTally(),
    ]
    if tracked.recorded.dates:
        tallies.append(TrendTally(tracked))
    return tallies


def result_of(tracked: TrackedInput) -> Result:
    """The second half of an analysis: every span goes through every tally."""
    pace = Pace(len(tracked.roster))
    tallies = _tallies(tracked, pace)
    for block in tracked.blocks():
        pace.add(block)
        for tally in tallies:
            tally.add(block)

    query = tracked.query
    coverage = None
    # Captures that were joined across unknown pauses would look like an unbroken recording.
    if not tracked.files.problems.unknown_pauses:
        coverage = tracked.recorded.coverage(query.since, query.until)
    result: Result = {
        "schema": SCHEMA,
        "tool": TOOL,
        "query": query.describe(),
        "input": _input(tracked),
        "warnings": [],
        "coverage": coverage,
        "versions": {},
        "requirements": {},
        "aircraft": None,
        "trends": None,
        "interference": None,
    }
    for tally in tallies:
        tally.write_to(result, tracked)
    return result


def _input(tracked: TrackedInput) -> Input:
    """What was read. `kinds` and `positions` are left for `HistogramTally` to fill in."""
    files = tracked.files
    dates = tracked.recorded.dates
    formats = Counter(source.format.name for source in files.sources)
    counted = tracked.fates["counted"]
    skipped = {name: count for name, count in tracked.fates.items() if count and name != "counted"}
    return {
        "files": len(files.sources),
        "formats": dict(sorted(formats.items())),
        "messages": counted + sum(skipped.values()),
        "counted": counted,
        "skipped": skipped,
        "kinds": {},
        "positions": {"inside": 0, "outside": 0, "unlocated": 0},
        "receivers": dict(sorted(tracked.receivers.items())),
        "copies": copies_found(tracked.copies),
        "bad_lines": files.problems.bad_lines,
        "first": iso(dates.start) if dates else None,
        "last": iso(dates.end) if dates else None,
        "duration_s": tracked.recorded.duration_s,
        "simulated": files.simulated,
    }
