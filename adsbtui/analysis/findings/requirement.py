"""The finding on the query's profile.

A profile sets limits for each report, and none for the share of reports that must meet them. So
the finding says how many do, and never that the traffic as a whole has passed or failed.
"""

from adsbtui.analysis.findings.words import listed
from adsbtui.basics.text import counted
from adsbtui.quality.indicators import LABELS
from adsbtui.results.causes import Cause
from adsbtui.results.findings import MOST_LINKED, Finding, Severity
from adsbtui.results.schema import Histogram, Outcomes, Requirement, Result, total_of
from adsbtui.results.shares import percent

ALERT_SHARE = 0.1
CAUTION_SHARE = 0.01
"""These shares of failing reports only rank the finding. They are no standard's limits."""
MANY_AIRCRAFT = 3
"""In thin traffic one aircraft sends a large share of the reports, and that is no alert."""
MUCH_UNKNOWN = 0.5
_AS_COMMON = 0.9
_MAIN_SHARE = 0.5
_WHO: tuple[tuple[tuple[Cause, ...], str], ...] = (
    (("lost_gnss", "no_gnss"), "lost or never had GNSS"),
    (("equipment",), "fail on their equipment"),
)
"""The finding on causes gives the figures, and tells the first two apart."""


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


def _leading(criteria: Histogram) -> list[str]:
    """The criteria that are about as common as the commonest. One report can count for several."""
    ranked = sorted(criteria, key=lambda key: -criteria[key])
    return [key for key in ranked if criteria[key] >= _AS_COMMON * criteria[ranked[0]]]


def _label(criterion: str) -> str:
    return "the version" if criterion == "version" else LABELS.get(criterion, criterion)


def _on_criteria(failed: Histogram) -> str:
    """', most often on NIC and NACp'."""
    leading = _leading(failed)
    if not leading:
        return ""
    labels = listed([_label(key) for key in leading])
    return f", on {labels}" if len(leading) == len(failed) else f", most often on {labels}"


def _from_whom(requirement: Requirement) -> str:
    """', mainly from aircraft that ...', or nothing unless one cause accounts for most failures."""
    totals = requirement.get("causes", {})
    failing = sum(total["reports"] for total in totals.values())
    for causes, who in _WHO:
        reports = sum(totals[cause]["reports"] for cause in causes if cause in totals)
        if reports > _MAIN_SHARE * failing:
            return f", {'all' if reports == failing else 'mainly'} from aircraft that {who}"
    return ""


def _unjudged(requirement: Requirement, overall: Outcomes) -> str:
    """It gives the reason only where these reports, and not failures, keep the share down."""
    clause = f"{percent(overall['unknown'] / total_of(overall))} cannot be judged"
    missing = requirement["missing"] or {}
    leading = _leading(missing)
    if overall["unknown"] <= overall["fail"] or not leading:
        return clause
    labels = listed([_label(key) for key in leading], last="or")
    because = "as" if len(leading) == len(missing) else "most often as"
    return f"{clause}, {because} {labels} was not heard"


def _text(profile: str, requirement: Requirement, overall: Outcomes) -> str:
    """It opens with the failures if they are what makes the finding more than a note."""
    total = total_of(overall)
    if overall["pass"] == total:
        return f"{profile} is met by every position report, {total:,} in all."

    reports = counted(total, "position report")
    passing = percent(overall["pass"] / total)
    failing = percent(overall["fail"] / total)
    criteria = _on_criteria(requirement["failed"] or {})
    if overall["fail"] >= CAUTION_SHARE * total:
        opening = f"is not met by {failing} of {reports}{criteria}{_from_whom(requirement)}"
        rest = f"{passing} meet it"
    else:
        opening = f"is met by {passing} of {reports}"
        rest = f"{failing} fail{criteria}" if overall["fail"] else "none fails"
    if overall["unknown"]:
        rest += f", and {_unjudged(requirement, overall)}"
    return f"{profile} {opening}; {rest}."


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
