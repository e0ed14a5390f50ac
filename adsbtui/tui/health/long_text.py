"""Text of hundreds of lines, of which only the visible ones are drawn."""

from rich.segment import Segment
from rich.text import Text
from textual.geometry import Size
from textual.strip import Strip
from textual.widget import Widget


class LongText(Widget):
    """Lines are cut, not wrapped. A `Static` would lay out all of them at each change."""

    DEFAULT_CSS = "LongText { height: auto; }"

    def __init__(self, *lines: Text) -> None:
        super().__init__()
        self._lines = list(lines)

    def show(self, lines: list[Text]) -> None:
        before = self._lines
        self._lines = lines
        if lines != before:
            self.refresh(layout=len(lines) != len(before))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines)

    def render_line(self, y: int) -> Strip:
        base = self.rich_style
        if y >= len(self._lines):
            return Strip.blank(self.size.width, base)
        line = self._lines[y]
        console = self.app.console
        segments = Segment.apply_style(line.render(console), base + console.get_style(line.style))
        return Strip(segments).adjust_cell_length(self.size.width, base)
