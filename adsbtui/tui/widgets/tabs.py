"""Tabs on one line."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widget import Widget
from textual.widgets import Static

_MOST_PADDED_TABS = 5
"""More titles than this need all the room of a narrow terminal."""


class TabLine(Static):
    """A line of titles, of which the active one is highlighted and always in view."""

    def __init__(
        self, titles: Sequence[str], choose: Callable[[int], object], padded: bool
    ) -> None:
        """`choose` is called with the index of a title that was clicked."""
        super().__init__(classes="line")
        self._labels = [f" {title} " if padded else title for title in titles]
        self._choose = choose
        self._active = 0

    def activate(self, index: int) -> None:
        self._active = index
        self.refresh()

    def _shown_indices(self) -> range:
        """Leaves out as many labels on the left as it takes to bring the active one into view."""
        first = 0
        width = sum(len(label) + 1 for label in self._labels[: self._active + 1])
        while first < self._active and width > self.size.width:
            width -= len(self._labels[first]) + 1
            first += 1
        return range(first, len(self._labels))

    def render(self) -> Text:
        line = Text()
        for index in self._shown_indices():
            line.append(" ")
            line.append(self._labels[index], "bold reverse" if index == self._active else "")
        return line

    def on_click(self, event: events.Click) -> None:
        right_edge = 0
        for index in self._shown_indices():
            right_edge += len(self._labels[index]) + 1
            if event.x < right_edge:
                self._choose(index)
                return


class Tabbed(Vertical):
    """Panes under a line of tabs. One is shown at a time, and each is made when first shown."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,l", "step(1)"),
        Binding("left,h", "step(-1)"),
    ]

    def __init__(self, makers: dict[str, Callable[[], Widget]]) -> None:
        """`makers` holds, by title, the function that makes each pane."""
        super().__init__()
        self.panes: dict[str, Widget] = {}
        self.active = 0
        self._makers = makers
        self._titles = list(makers)
        self._line = TabLine(self._titles, self._choose, padded=len(makers) <= _MOST_PADDED_TABS)

    @property
    def pane(self) -> Widget:
        return self.panes[self._titles[self.active]]

    def compose(self) -> ComposeResult:
        yield self._line

    async def on_mount(self) -> None:
        await self.show(self.active, focus=False)

    def _choose(self, index: int) -> None:
        self.call_next(self.show, index)

    async def show(self, index: int, focus: bool = True) -> None:
        self.active = index
        title = self._titles[index]
        self._line.activate(index)
        if title not in self.panes:
            self.panes[title] = self._makers[title]()
            await self.mount(self.panes[title])
        for pane in self.panes.values():
            pane.display = pane is self.pane
        if focus:
            self.focus_pane()

    def focus_pane(self) -> None:
        if self.panes:
            widgets = [self.pane, *self.pane.query("*")]
            focusable = (widget for widget in widgets if widget.can_focus)
            self.screen.set_focus(next(focusable, None))

    async def action_step(self, step: int) -> None:
        await self.show((self.active + step) % len(self._titles))
