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


class TabLine(Static):
    def __init__(
        self, titles: Sequence[str], choose: Callable[[int], object], gap: int = 1
    ) -> None:
        super().__init__(classes="line")
        self._titles, self._choose, self._gap = titles, choose, gap
        self._active = 0

    def activate(self, index: int) -> None:
        self._active = index
        self.refresh()

    def _labels(self) -> list[tuple[int, str]]:
        """Those that fit, the active one always among them."""
        labels = [
            (index, f" {title} " if self._gap > 1 else title)
            for index, title in enumerate(self._titles)
        ]
        while (
            labels[0][0] < self._active
            and sum(len(t) + 1 for n, t in labels if n <= self._active) > self.size.width
        ):
            labels.pop(0)
        return labels

    def render(self) -> Text:
        return Text("").join(
            Text.assemble(" ", (label, "bold reverse" * (n == self._active)))
            for n, label in self._labels()
        )

    def on_click(self, event: events.Click) -> None:
        x = event.x
        for index, label in self._labels():
            if 0 <= x <= len(label):
                self._choose(index)
            x -= len(label) + 1


class Tabbed(Vertical):
    """Panes that are made when first shown."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,l", "step(1)"),
        Binding("left,h", "step(-1)"),
    ]

    def __init__(self, panes: dict[str, Callable[[], Widget]], active: int = 0) -> None:
        super().__init__()
        self._makers, self.panes = panes, dict[str, Widget]()
        self._titles, self.active = list(panes), min(active, len(panes) - 1)
        self._line = TabLine(self._titles, self._choose, gap=1 if len(panes) > 5 else 2)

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
        self.active, title = index, self._titles[index]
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
            self.screen.set_focus(
                next((w for w in (self.pane, *self.pane.query("*")) if w.can_focus), None)
            )

    async def action_step(self, step: int) -> None:
        await self.show((self.active + step) % len(self._titles))
