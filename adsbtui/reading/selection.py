"""What to read."""

from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path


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
