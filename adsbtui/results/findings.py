"""The part of a result that says what happened, in plain sentences."""

from typing import Literal, NotRequired, TypedDict

MOST_FINDINGS = 8
MOST_LINKED = 200
"""A finding lists no more aircraft, and no more events, than this."""

FindingKind = Literal[
    "requirement",
    "interference",
    "degraded",
    "spoofing",
    "implausible",
    "causes",
    "equipment",
    "gaps",
    "doubt",
    "calm",
]
"""`degraded` is aircraft without GNSS that make no event; `calm` is what was sought in vain."""
Severity = Literal["alert", "caution", "note"]
"""From the gravest down. A note needs no action."""


class Finding(TypedDict):
    """One sentence with its figures, and what it is about."""

    kind: FindingKind
    severity: Severity
    text: str
    aircraft: NotRequired[list[str]]
    """The addresses that it concerns, the worst first. A long list is cut short."""
    events: NotRequired[list[int]]
    """Indices into `interference.events`, or under `spoofing` into `plausibility.spoofing`."""
