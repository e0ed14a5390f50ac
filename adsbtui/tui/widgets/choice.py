"""One of a few options, on one line."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.reactive import reactive
from textual.widget import Widget

from adsbtui.tui.styles import plain

_ARROW_WIDTH = 2


class Choice(Widget, can_focus=True):
    """Left and right step through the options, which leaves Enter free to run the form."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,l,space", "step(1)"),
        Binding("left,h", "step(-1)"),
    ]

    value = reactive("")

    class Changed(Message):
        """The user chose another option."""

        def __init__(self, choice: "Choice") -> None:
            super().__init__()
            self.choice = choice

    def __init__(self, options: Sequence[str], value: str, id: str) -> None:
        super().__init__(id=id)
        self.options = list(options)
        self.value = value if value in options else options[0]

    def render(self) -> Text:
        words = plain(self.value)
        words.truncate(max(self.size.width - 2 * _ARROW_WIDTH, 1), overflow="ellipsis", pad=True)
        return Text.assemble(("< ", "cyan"), words, (" >", "cyan"))

    def action_step(self, step: int) -> None:
        index = self.options.index(self.value) + step
        self.value = self.options[index % len(self.options)]
        self.post_message(self.Changed(self))

    def on_click(self, event: events.Click) -> None:
        self.action_step(-1 if event.x < _ARROW_WIDTH else 1)
