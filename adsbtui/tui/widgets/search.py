"""The search line below a table."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Input

_SHORTEST_BEGINNING = 3


class Search(Input):
    """Shown while it has the focus or holds text. Enter keeps the search, and Escape drops it."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "drop"),
        Binding("enter,down,up", "leave"),
    ]
    HINTS = (("enter", "keep the search"), ("esc", "drop it"))

    def __init__(self, table: Widget) -> None:
        super().__init__(
            placeholder="search address, callsign or country", compact=True, classes="search"
        )
        self._table = table

    def open(self) -> None:
        self.display = True
        self.screen.set_focus(self)

    def matches(self, address: str, callsign: str | None) -> bool:
        wanted = self.value.strip().upper()
        return wanted in address or wanted in (callsign or "")

    def begins_word(self, *texts: str | None) -> bool:
        """Whether a word of one of the texts begins with the search.

        It takes three characters, or the start of an address would find whole countries.
        """
        wanted = self.value.strip().upper()
        if len(wanted) < _SHORTEST_BEGINNING:
            return False
        return any(f" {wanted}" in f" {text.upper()}" for text in texts if text)

    def action_leave(self) -> None:
        self.screen.set_focus(self._table)
        self.display = bool(self.value)

    def action_drop(self) -> None:
        self.value = ""
        self.action_leave()
