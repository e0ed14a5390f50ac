"""The names by which `--section` asks for parts of a report.

It imports next to nothing, so that a wrong name is refused at once.
"""

from collections.abc import Iterable

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

FINDINGS = "Findings"
TITLES = (
    FINDINGS,
    "Summary",
    "Versions",
    "Integrity",
    "Accuracy",
    "Requirements",
    "Aircraft",
    "Trends",
    "Interference",
    "Plausibility",
    "Altitude",
    "Update",
    "Who",
    "Reception",
)
"""In the order in which they are printed."""

_TABS = {
    "map": ("Interference", "Reception"),
    "indicators": ("Versions", "Integrity", "Accuracy"),
    "input": ("Summary",),
}
"""The TUI's tabs that do not have the name of a section."""
_TITLES_BY_NAME = {title.lower(): (title,) for title in TITLES} | _TABS
NAMES = tuple(_TITLES_BY_NAME)


def titles_named(names: Iterable[str]) -> list[str]:
    """The sections that these names ask for, each once, in the order in which they were asked."""
    titles: list[str] = []
    for name in names:
        key = name.strip().lower()
        if key not in _TITLES_BY_NAME:
            raise InputError(f"no section is named {quoted(name)}; there are {', '.join(NAMES)}")
        titles += _TITLES_BY_NAME[key]
    return list(dict.fromkeys(titles))
