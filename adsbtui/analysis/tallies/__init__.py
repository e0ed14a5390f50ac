"""Tallies, each of which sums the spans up into one part of the result.

To add one, write a module here with a class that fits `Tally`, and list it in `analysis.run`.
"""

from typing import Protocol

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.results.schema import Result


class Tally(Protocol):
    """Running totals over spans. They must not depend on where the blocks are cut."""

    def add(self, block: Classified) -> None:
        """Takes the next block of spans."""

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        """Fills in its part after the last block. It may read what earlier tallies wrote."""
