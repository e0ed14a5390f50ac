"""The help sheet: the keys, and what the indicators mean."""

from collections.abc import Iterable
from pathlib import Path

from rich.table import Table
from rich.text import Text
from textual.containers import Container
from textual.widgets import Static

from adsbtui.quality.indicators import EXPLANATIONS, LABELS
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.page import Sheet

_TOPICS = {
    "Everywhere": {
        "1 2 3, F1 F2 F3": "Live, Health, Analysis (the F keys work in a text field too)",
        "r": "start or stop the recorder",
        "q": "quit; the recorder goes on",
    },
    "Tables": {
        "j k, arrows, PgUp PgDn": "move; g and G go to the ends; the mouse works too",
        "s < >, S": "sort by the next or previous column; reverse",
        "/": "search address and callsign",
        "enter": "open the aircraft, event or flight",
    },
    "Live": {
        "f": "only failing and implausible aircraft",
        "p": "next requirement profile",
        "m": "table or map; on a wide terminal, also both",
        "a": "watch another receiver's address",
    },
    "Maps": {
        "+ -": "zoom; the mouse wheel works too",
        "H J K L, shift+arrows": "pan; so does dragging",
        "0": "fit the view again",
    },
    "Health and Analysis": {"left right, h l": "previous or next tab"},
    "Analysis": {
        "tab, up down": "move between fields",
        "f, ctrl+o": "pick files or a folder",
        "m": "unfold the form's rare fields",
        "enter, F5": "run; esc cancels",
    },
    "A result": {
        "enter": "from a finding to its event, to an aircraft, to a flight",
        "esc": "one step back",
        "tab, shift+tab": "next or previous view of this tab, event or aircraft",
        "n": "back to the form",
        "e, o": "export the result; open a saved one",
        "c": "keep this result, to compare the next one with",
    },
    "Values": {
        "0": "the aircraft sent zero: the worst value",
        "(8)": "stale: not heard for over a minute",
        "?": "not heard yet",
        "-": "its version has no such indicator",
        "u7": "NUCp, which version 0 sends in place of NIC",
        "0?": "version not announced; too few reports to be sure of 0",
        "IMPLAUSIBLE": "what it reported cannot be true; enter says why",
    },
    "Indicators": {LABELS[key]: words for key, words in EXPLANATIONS.items()},
}
_REMARKS = {"Indicators": "higher is better"}
_MEANINGS = ("Values", "Indicators")
"""The topics that are not about keys."""
_LEAST_WIDTH_FOR_COLUMNS = 150


def _column(titles: Iterable[str]) -> Static:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="cyan", no_wrap=True)
    grid.add_column()
    for title in titles:
        grid.add_row(Text(title, "bold default"), Text(_REMARKS.get(title, ""), "italic"))
        for term, words in _TOPICS[title].items():
            grid.add_row(Text(f" {term}"), Text(words))
    return Static(grid)


class _Columns(Container):
    """Side by side on a wide terminal, and else one below the other."""

    DEFAULT_CSS = """
    _Columns {
        height: auto;

        &.wide {
            layout: horizontal;

            & > Static { width: 1fr; padding-right: 2; }
        }
    }
    """

    def on_resize(self) -> None:
        self.set_class(self.screen.size.width >= _LEAST_WIDTH_FOR_COLUMNS, "wide")


def help_sheet(log: Path) -> Sheet:
    keys = _column(title for title in _TOPICS if title not in _MEANINGS)
    topics = _Columns(keys, _column(_MEANINGS))
    return Sheet("Help", topics, Static(plain(f"Faults are logged in {log}")))
