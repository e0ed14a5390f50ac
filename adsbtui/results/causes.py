"""Why an aircraft fails, as a result holds it."""

from typing import Literal, TypedDict

Cause = Literal["equipment", "lost_gnss", "no_gnss", "unclear"]
CAUSES: tuple[Cause, ...] = ("equipment", "lost_gnss", "no_gnss", "unclear")
CAUSE_LABELS: dict[Cause, str] = {
    "equipment": "equipment",
    "lost_gnss": "lost GNSS",
    "no_gnss": "no GNSS",
    "unclear": "unclear",
}


class CauseTotals(TypedDict):
    """The aircraft that have one cause under one profile."""

    aircraft: int
    reports: int
    """All their failing position reports."""
