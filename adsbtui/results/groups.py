"""The traffic divided by who flies, and how high, as a result holds it."""

from typing import NotRequired, TypedDict

from adsbtui.results.causes import Cause, CauseTotals
from adsbtui.results.outcomes import Outcomes

UNKNOWN = "unknown"
"""The group of the aircraft that have no country, operator, category or type."""


class Group(TypedDict):
    """Some of the traffic, under the query's profile."""

    aircraft: int
    overall: Outcomes
    versions: NotRequired[dict[str, int]]
    """Aircraft by version."""
    causes: NotRequired[dict[Cause, CauseTotals]]
    """The failing reports, by their aircraft's cause."""


class Groups(TypedDict, total=False):
    """Each way to divide the traffic, with its groups by name."""

    country: dict[str, Group]
    operator: dict[str, Group]
    category: dict[str, Group]
    type: dict[str, Group]
    """Only with an aircraft database."""
    altitude: dict[str, Group]
