"""The finding on the query's profile.

A profile sets limits for each report, and none for the share of reports that must meet them. So
the finding says how many do, and never that the traffic as a whole has passed or failed.
"""

from adsbtui.analysis.findings.words import listed
from adsbtui.basics.text import counted
from adsbtui.quality.indicators import LABELS
from adsbtui.results.findings import MOST_LINKED, Finding, Severity
from adsbtui.results.schema import Histogram, Outcomes, Requirement, Result, total_of
from adsbtui.results.shares import percent

ALERT_SHARE = 0.1
CAUTION_SHARE = 0.01
"""These shares of failing reports only rank the finding. They are no standard's limits."""
MANY_AIRCRAFT = 3
"""In thin traffic one aircraft sends a large share of the reports, and that is no alert."""
MUCH_UNKNOWN = 0.5


def requirement_finding(result: Result) -> Finding | None:
    """None if there is no position report, which is a doubt."""
    profile = result["query"]["profile"]
    requirement = result["requirements"][profile]
    overall = requirement["overall"]
    if overall is None:
        return _of_totals(profile, requirement)
    if not total_of(overall):
        return None
    failing = _failing_aircraft(result)
    finding: Finding = {
        "kind": "requirement",
        "severity": _severity(overall, len(failing)),
        "text": _text(profile, requirement, overall),
    }
    if failing:
        finding["aircraft"] = failing[:MOST_LINKED]
    return finding


def _failing_aircraft(result: Result) -> list[str]:
    """The aircraft with a failing report, those with the most first."""
    failing = [row for row in result["aircraft"] or [] if row["overall"]["fail"]]
    failing.sort(key=lambda row: -row["overall"]["fail"])
    return [row["address"] for row in failing]


def _severity(overall: Outcomes, aircraft: int) -> Severity:
    total = total_of(overall)
    if overall["fail"] >= ALERT_SHARE * total and aircraft >= MANY_AIRCRAFT:
        return "alert"
    if overall["fail"] >= CAUTION_SHARE * total or overall["unknown"] >= MUCH_UNKNOWN * total:
        return "caution"
    return "note"


def _commonest(criteria: Histogram) -> str:
    """The criteria that are about as common as the commonest. One report can fail several."""
    ranked = sorted(criteria, key=lambda key: -criteria[key])
    leading = [key for key in ranked if criteria[key] >= 0.9 * criteria[ranked[0]]]
    labels = listed([_label(key) for key in leading])
    return f"on {labels}" if leading == ranked else f"most often on {labels}"


def _label(criterion: str) -> str:
    return "the version" if criterion == "version" else LABELS.get(criterion, criterion)


def _text(profile: str, requirement: Requirement, overall: Outcomes) -> str:
    total = total_of(overall)
    reports = counted(total, "position report")
    if overall["pass"] == total:
        return f"{profile} is met by every position report, {total:,} in all."

    clauses = []
    if overall["fail"]:
        failing = f"{percent(overall['fail'] / total)} fail"
        if requirement["failed"]:
            failing += f", {_commonest(requirement['failed'])}"
        clauses.append(failing)
    else:
        clauses.append("none fails")
    if overall["unknown"]:
        unknown = f"{percent(overall['unknown'] / total)} cannot be judged"
        if not overall["fail"]:
            unknown += ", as a needed value was not heard"
        clauses.append(unknown)
    passing = percent(overall["pass"] / total)
    return f"{profile} is met by {passing} of {reports}; {', and '.join(clauses)}."


def _of_totals(profile: str, requirement: Requirement) -> Finding | None:
    """AnalyzeADSB's counts tell each criterion alone, but not which values came together."""
    criteria = {
        "integrity": requirement["integrity"],
        "accuracy": requirement["accuracy"],
        "SIL": requirement["sil"],
    }
    shares = {
        name: part["pass"] / part["total"] for name, part in criteria.items() if part["total"]
    }
    if not shares:
        return None
    figures = listed([f"{percent(share)} on {name}" for name, share in shares.items()])
    falls_short = min(shares.values()) <= 1 - CAUTION_SHARE
    return {
        "kind": "requirement",
        "severity": "caution" if falls_short else "note",
        "text": f"Taking each criterion alone, {profile} is met by {figures}.",
    }
