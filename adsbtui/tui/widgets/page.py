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


class Page(Vertical):
    def hints(self) -> Hints:
        """The keys worth showing now."""
        raise NotImplementedError

    def enter(self) -> None:
        """It has come to the front, and should take the focus."""

    def tick(self) -> None:
        """Called several times a second while it is in front."""


class Line(Static):
    """Text that is sent to the terminal only when it changes."""

    _shown: object = None

    def show(self, text: Text) -> None:
        state = text.plain, text.spans, text.style
        if state != self._shown:
            same_height = isinstance(self._shown, tuple) and self._shown[0].count(
                "\n"
            ) == text.plain.count("\n")
            self._shown = state
            self.update(text, layout=not (same_height and self.styles.text_wrap == "nowrap"))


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
