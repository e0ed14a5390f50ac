"""The finding on what was looked for and not found."""

from adsbtui.analysis.findings.words import listed
from adsbtui.results.findings import Finding, FindingKind
from adsbtui.results.schema import Result


def calm_finding(result: Result, found: set[FindingKind]) -> Finding | None:
    """It names only what could be checked, and is left out beside trouble with GNSS."""
    interference = result["interference"]
    if interference is None or not result["input"]["positions"]["inside"]:
        return None
    if found & {"interference", "degraded", "spoofing"}:
        return None
    aircraft = len(result["aircraft"] or [])
    absent = []
    if interference["timed"]:
        # Fewer aircraft could not make an event, however badly they were jammed.
        if aircraft >= interference["thresholds"]["min_aircraft"]:
            absent.append("interference event")
        is_checked = "plausibility" in result and result["query"]["method"] != "legacy"
        if is_checked and "implausible" not in found:
            absent.append("implausible track")
    has_causes = "causes" in result["requirements"][result["query"]["profile"]]
    if has_causes and "equipment" not in found:
        absent.append("equipment fault")
    if not absent:
        return None
    text = f"No {listed(absent, last='or')} was found among {aircraft:,} aircraft"
    if "gaps" in found:
        text += ", in the time that was recorded"
    return {"kind": "calm", "severity": "note", "text": f"{text}."}
