"""What to read."""

from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path

from adsbtui.formats.given import Given


@dataclass(frozen=True)
class Selection:
    """Files, folders or `-`, and the window `[since, until)`. Times are moments."""

    paths: tuple[Path, ...]
    since: int | None = None
    until: int | None = None
    start: int | None = None
    """When input without dates began."""
    zone: tzinfo | None = None
    """The zone of times in files and their names that carry none; None if the user gave none."""
    asterix_edition: str | None = None
    """The edition of ASTERIX input; None to detect it."""

    @property
    def given(self) -> Given:
        return Given(self.zone, self.start, self.asterix_edition)
