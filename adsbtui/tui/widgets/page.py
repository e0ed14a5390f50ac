"""What the three pages, and the sheets laid over them, have in common."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.tui.styles import keys_line, plain
from adsbtui.tui.widgets.document import Document

Hints = Sequence[tuple[str, str]]
"""Keys, each with a word or two on what it does."""


class Hinting:
    """A widget that has keys of its own while the focus is on it, or within it."""

    def hints(self) -> Hints:
        """Those keys, the most useful first."""
        raise NotImplementedError


def hints_around(focused: Widget | None) -> list[tuple[str, str]]:
    """The keys of the focused widget, and then of those that hold it."""
    nodes = focused.ancestors_with_self if focused else []
    return [hint for node in nodes if isinstance(node, Hinting) for hint in node.hints()]


def fitting(hints: Hints, width: int) -> Hints:
    """Leaves out those that a line of this width has no more room for."""
    kept: list[tuple[str, str]] = []
    for hint in hints:
        if keys_line(*kept, hint).cell_len <= width:
            kept.append(hint)
    return kept


def _first_focusable(widget: Widget) -> Widget | None:
    if widget.can_focus:
        return widget
    if widget.can_focus_children:
        for child in widget.displayed_children:
            if found := _first_focusable(child):
                return found
    return None


def focus_within(widget: Widget) -> None:
    """Gives the focus to the first thing on show in `widget` that can take it."""
    widget.screen.set_focus(_first_focusable(widget))


class Page(Vertical):
    """Live, Health or Analysis. Exactly one page is in front, and only that one gets ticks."""

    def hints(self) -> Hints:
        """The keys worth showing now."""
        raise NotImplementedError

    def enter(self) -> None:
        """Called when the page has come to the front, so that it can take the focus."""

    def tick(self) -> None:
        """Called several times a second while it is in front."""


class Line(Static):
    """Text that is sent to the terminal only when it changes."""

    _shown: Text | None = None

    def show(self, text: Text) -> None:
        before = self._shown
        # Rich leaves the style of the whole text out when it compares two texts.
        if before is not None and text == before and text.style == before.style:
            return
        self._shown = text.copy()
        # Laying out the screen again is slow, and is needed only if the height may have changed.
        same_height = (
            before is not None
            and self.styles.text_wrap == "nowrap"
            and before.plain.count("\n") == text.plain.count("\n")
        )
        self.update(text, layout=not same_height)


class Sheet(ModalScreen[None]):
    """A full-screen document, left with Escape."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q,backspace", "dismiss")]

    def __init__(self, title: str, *content: Widget) -> None:
        super().__init__()
        self.document = Document(*content, classes="frame")
        self.document.border_title = plain(title)

    def compose(self) -> ComposeResult:
        yield self.document
        yield Static(keys_line(("esc", "back"), ("j/k", "scroll")), id="hints", classes="line")
