"""The finding on time in which nothing was recorded."""

from adsbtui.analysis.findings.words import dated_period
from adsbtui.basics.times import duration
from adsbtui.results.findings import Finding, Severity
from adsbtui.results.schema import Result
from adsbtui.results.shares import percent

ALERT_BELOW = 0.5
CAUTION_BELOW = 0.95
"""Recorded shares of the window."""
LONG_GAP_S = 15 * 60
"""An event could come and go unseen in such a gap, however long the window is."""
_WORTH_A_TIME_S = 60


def gaps_finding(result: Result) -> Finding | None:
    coverage = result["coverage"]
    # With no message at all, a doubt says so and gives the reason.
    if coverage is None or not coverage["gaps"] or not result["input"]["messages"]:
        return None
    longest = max(coverage["gaps"], key=lambda gap: gap["seconds"])
    severity: Severity = "note"
    if coverage["share"] < ALERT_BELOW:
        severity = "alert"
    elif coverage["share"] < CAUTION_BELOW or longest["seconds"] >= LONG_GAP_S:
        severity = "caution"

    length = duration(longest["seconds"])
    if coverage["gap_count"] == 1:
        gaps = f"1 gap of {length}"
    else:
        gaps = f"{coverage['gap_count']:,} gaps, the longest {length}"
    if longest["seconds"] >= _WORTH_A_TIME_S:
        gaps += f", {dated_period(result, longest['start'], longest['end'])}"
    recorded = f"{percent(coverage['share'])} of {duration(coverage['window_s'])}"
    return {
        "kind": "gaps",
        "severity": severity,
        "text": f"The recording covers {recorded}, with {gaps}.",
    }
