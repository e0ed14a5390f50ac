"""What a result says, in a few sentences.

Findings are a function of the finished result alone. So a saved result of any release has them,
they cannot disagree with its tables, and they need neither NumPy nor Numba.

Each subject gives at most one finding, and there are fewer subjects than `MOST_FINDINGS`. The
doubts get the room that is left, which is always some, and those that do not fit are named in the
last that does.
"""

from typing import cast, get_args

from adsbtui.analysis.findings.calm import calm_finding
from adsbtui.analysis.findings.causes import causes_finding, equipment_finding
from adsbtui.analysis.findings.doubts import doubt_findings, gravest_doubts
from adsbtui.analysis.findings.false_positions import implausible_finding, spoofing_finding
from adsbtui.analysis.findings.gaps import gaps_finding
from adsbtui.analysis.findings.interference import interference_finding
from adsbtui.analysis.findings.requirement import requirement_finding
from adsbtui.results.findings import MOST_FINDINGS, Finding, FindingKind, Severity
from adsbtui.results.schema import Result

_SUBJECTS = (
    interference_finding,
    spoofing_finding,
    implausible_finding,
    requirement_finding,
    causes_finding,
    equipment_finding,
    gaps_finding,
)
_ORDER: tuple[FindingKind, ...] = (
    "interference",
    "spoofing",
    "implausible",
    "requirement",
    "calm",
    "degraded",
    "causes",
    "equipment",
    "gaps",
    "doubt",
)
"""Among findings of one severity."""


def findings(result: Result) -> list[Finding]:
    """At least one and at most `MOST_FINDINGS`, the gravest first."""
    found = [finding for subject in _SUBJECTS if (finding := subject(result))]
    doubts = gravest_doubts(result)
    could_see = not any(doubt.blinds for doubt in doubts)
    # It speaks only of subjects that gave no finding, so it takes the place of one of them.
    if could_see and (calm := calm_finding(result, {finding["kind"] for finding in found})):
        found.append(calm)
    found += doubt_findings(doubts, room=MOST_FINDINGS - len(found))
    return sorted(found, key=_rank)


def _rank(finding: Finding) -> tuple[int, int]:
    gravity = get_args(Severity).index(finding["severity"])
    if finding["kind"] == "doubt" and finding["severity"] != "note":
        # It undermines the others, so it must be read before them.
        return gravity, -1
    return gravity, _ORDER.index(finding["kind"])


def with_findings(result: Result) -> Result:
    """The result with fresh findings, which come first so that its JSON opens with them."""
    head = {"schema": result["schema"], "tool": result["tool"], "findings": findings(result)}
    rest = {key: value for key, value in result.items() if key not in head}
    return cast(Result, head | rest)
