"""The findings on why reports fail, and on the aircraft whose equipment is the cause."""

import msgspec

from adsbtui.analysis.findings.words import listed
from adsbtui.basics.text import counted, printable
from adsbtui.quality.indicators import CRITERIA, LABELS
from adsbtui.quality.profiles import Profile, suffices
from adsbtui.results.causes import Cause
from adsbtui.results.findings import MOST_LINKED, Finding
from adsbtui.results.schema import AircraftRow, Result
from adsbtui.results.shares import percent

_MOST_NAMED = 2
_MINOR_SHARE = 0.05
"""A cause of fewer of the failing reports is left to the table."""
_WHO: dict[Cause, str] = {
    "lost_gnss": "that lost GNSS at times",
    "no_gnss": "without GNSS",
    "equipment": "failing on equipment",
    "unclear": "with no clear cause",
}


def _with_causes(result: Result, causes: list[Cause]) -> list[AircraftRow]:
    """Those with the most failing reports come first."""
    rows = [row for row in result["aircraft"] or [] if row.get("cause") in causes]
    return sorted(rows, key=lambda row: -row["overall"]["fail"])


def causes_finding(result: Result) -> Finding | None:
    totals = result["requirements"][result["query"]["profile"]].get("causes", {})
    failing = sum(total["reports"] for total in totals.values())
    if not failing:
        return None
    ranked = sorted(totals, key=lambda cause: -totals[cause]["reports"])
    major = [cause for cause in ranked if totals[cause]["reports"] >= _MINOR_SHARE * failing]
    sources = [f"from {totals[cause]['aircraft']:,} aircraft {_WHO[cause]}" for cause in major]
    reports = counted(failing, "failing report")
    if failing == 1:
        text = f"The one failing report comes {sources[0]}."
    elif totals[major[0]]["reports"] == failing:
        text = f"All {reports} come {sources[0]}."
    else:
        shares = [percent(totals[cause]["reports"] / failing) for cause in major]
        sources[0] = f"come {sources[0]}"
        parts = [f"{share} {source}" for share, source in zip(shares, sources, strict=True)]
        text = f"Of {reports}, {listed(parts)}."
    return {
        "kind": "causes",
        "severity": "note",
        "text": text,
        "aircraft": [row["address"] for row in _with_causes(result, major)[:MOST_LINKED]],
    }


def equipment_finding(result: Result) -> Finding | None:
    rows = _with_causes(result, ["equipment"])
    if not rows:
        return None
    limits = result["requirements"][result["query"]["profile"]]["limits"]
    profile = msgspec.convert(limits, Profile)
    faults = "; ".join(_fault(row, profile) for row in rows[:_MOST_NAMED])
    if len(rows) > _MOST_NAMED:
        faults += f"; and {len(rows) - _MOST_NAMED:,} more"
    fail = "fails on its" if len(rows) == 1 else "fail on their"
    return {
        "kind": "equipment",
        "severity": "caution",
        "text": f"{len(rows):,} aircraft {fail} equipment: {faults}.",
        "aircraft": [row["address"] for row in rows[:MOST_LINKED]],
    }


def _fault(row: AircraftRow, profile: Profile) -> str:
    """'47A32E (NOZ2EV), SDA 0 (needs 2)'."""
    name = f"{row['address']} ({row['callsign']})" if row["callsign"] else row["address"]
    # It may fail on more while it is jammed. The evidence names what the equipment is blamed for.
    evidence = (row.get("evidence") or "").lower()
    blamed = [key for key in CRITERIA if key in row["failed"] and LABELS[key].lower() in evidence]
    shortfalls = [text for key in blamed if (text := _shortfall(row, key, profile))]
    if shortfalls:
        return printable(f"{name}, {listed(shortfalls)}")
    if blamed:
        return printable(f"{name}, on {listed([LABELS[key] for key in blamed], last='or')}")
    return printable(name)


def _shortfall(row: AircraftRow, criterion: str, profile: Profile) -> str | None:
    """None unless the aircraft's usual value falls short: its worst may be a jammer's doing."""
    if criterion == "version":
        if row["version"] >= profile.version:
            return None
        return f"version {row['version']} (needs {profile.version})"
    if criterion not in row["indicators"]:
        return None
    usual = row["indicators"][criterion]["usual"]
    limit = profile.limits(row["version"]).get(criterion)
    if limit is None or suffices(criterion, usual, limit):
        return None
    reason = f"needs {limit}" if usual < limit else "a reserved value"
    return f"{LABELS[criterion]} {usual} ({reason})"
