"""The order of the HTML page's sections, and which of them holds the evidence for a finding."""

from dataclasses import dataclass

from adsbtui.report.document import visible
from adsbtui.report.model import Block, Remark, Section
from adsbtui.results.findings import Finding

_MOST_REMARKS = 30
_SUMMARY = "Summary"
_INPUT = "Input"
"""The page's title for the summary, whose place at the top the findings have."""
_LEADS = {
    "Requirements": "Whether the position reports meet each profile, and why not.",
    "Interference": "When and where several aircraft lost GNSS together.",
    "Plausibility": "Positions and speeds that cannot be true.",
    "Aircraft": "What each aircraft claimed, and why it fails.",
    "Who": "The traffic by country, operator and category.",
    "Trends": "How the traffic and its quality changed.",
    "Altitude": "Quality in each band of altitude.",
    "Update": "How much of the time a recent position was at hand.",
    "Reception": "How far each receiver hears.",
    "Integrity": "The radius that aircraft promise to be within.",
    "Accuracy": "The error that aircraft claim to keep under, 95 % of the time.",
    "Versions": "Every quality indicator, for each version of ADS-B.",
}
"""In the page's order. Any other section follows these, and the input comes last."""
_INPUT_LEAD = "What was asked, read and left out."
_EVIDENCE = {
    "requirement": "Requirements",
    "causes": "Requirements",
    "interference": "Interference",
    "degraded": "Interference",
    "calm": "Interference",
    "spoofing": "Plausibility",
    "implausible": "Plausibility",
    "equipment": "Aircraft",
}
"""That for gaps and doubts is the input."""


@dataclass(frozen=True)
class Chapter:
    """A section with something to show."""

    title: str
    lead: str
    blocks: list[Block]

    @property
    def anchor(self) -> str:
        # Links into released pages use the section's own title.
        return (_SUMMARY if self.title == _INPUT else self.title).lower()


def chapters(sections: list[Section]) -> list[Chapter]:
    """Those with something to show, in the page's order."""
    by_title = {section.title: section for section in sections}
    if _SUMMARY in by_title:
        by_title[_INPUT] = by_title.pop(_SUMMARY)
    others = [title for title in by_title if title not in _LEADS and title != _INPUT]
    leads = _LEADS | dict.fromkeys(others, "") | {_INPUT: _INPUT_LEAD}
    return [
        Chapter(title, lead, _with_few_remarks(blocks))
        for title, lead in leads.items()
        if title in by_title and (blocks := visible(by_title[title]))
    ]


def evidence(finding: Finding, shown: list[Chapter]) -> Chapter | None:
    title = _EVIDENCE.get(finding["kind"], _INPUT)
    return next((chapter for chapter in shown if chapter.title == title), None)


def _with_few_remarks(blocks: list[Block]) -> list[Block]:
    """There can be a warning for every file, and a note for every receiver."""
    remarks = [index for index, block in enumerate(blocks) if isinstance(block, Remark)]
    left_out = set(remarks[_MOST_REMARKS:])
    if not left_out:
        return blocks
    kept = [block for index, block in enumerate(blocks) if index not in left_out]
    kept.insert(min(left_out), Remark(f"result.json has {len(left_out):,} more of these notes."))
    return kept
