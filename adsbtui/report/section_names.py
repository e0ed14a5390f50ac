"""The names by which `--section` asks for parts of a report, and their places in the TUI.

It imports next to nothing, so that a wrong name is refused at once.
"""

from collections.abc import Iterable
from itertools import chain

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

VIEWS_BY_TAB: dict[str, dict[str, tuple[str, ...]]] = {
    "Requirements": {
        "Profiles": ("Requirements",),
        "Altitude and updates": ("Altitude", "Update"),
    },
    "Aircraft": {"All": ("Aircraft",), "Who": ("Who",), "Plausibility": ("Plausibility",)},
    "Map": {"Interference": ("Interference",), "Reception": ("Reception",)},
    "Trends": {"Trends": ("Trends",)},
    "Indicators": {"Versions": ("Versions",), "Integrity and accuracy": ("Integrity", "Accuracy")},
    "Input": {"Summary": ("Summary",)},
}
"""The views of each TUI tab, and the sections that they show. Short sections share a view."""


def _titles_by_name() -> dict[str, tuple[str, ...]]:
    """A tab's name stands for all its sections, unless a section has that name too."""
    by_name: dict[str, tuple[str, ...]] = {title.lower(): (title,) for title in TITLES}
    for tab, views in VIEWS_BY_TAB.items():
        by_name.setdefault(tab.lower(), tuple(chain.from_iterable(views.values())))
    return by_name


_TITLES_BY_NAME = _titles_by_name()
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
