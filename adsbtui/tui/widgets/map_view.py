"""A map that fills its room, and can be zoomed and panned."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, zip_longest
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Offset, Region, Size
from textual.strip import Strip
from textual.widget import Widget

from adsbtui.report.maps.canvas import DOTS_ACROSS, DOTS_DOWN, Run
from adsbtui.report.maps.fitting import fit, subject
from adsbtui.report.maps.legend import legend_lines
from adsbtui.report.maps.scene import Layer, Scene
from adsbtui.report.maps.terminal import draw
from adsbtui.report.maps.viewport import Viewport
from adsbtui.tui.ascii_filter import AsciiFilter
from adsbtui.tui.widgets.page import Hints

_ZOOM_STEP = 1.5
_PAN_STEP = 1 / 4
"""Of the map's width or height."""
_ROWS_PER_LEGEND_LINE = 5
"""A small map keeps its room, and loses the end of its legend."""
_KEYS = (
    ("plus,equals_sign", "zoom(1)"),
    ("minus", "zoom(-1)"),
    ("H,shift+left", "pan(-1, 0)"),
    ("L,shift+right", "pan(1, 0)"),
    ("K,shift+up", "pan(0, -1)"),
    ("J,shift+down", "pan(0, 1)"),
    ("0", "fit"),
    ("m", "next_layer"),
)


def map_bindings(action: str) -> list[Binding]:
    """The map's keys, for a page on which another widget has the focus.

    Each calls the page's `action` with one string, which the page hands to `MapView.run_action`.
    """
    return [Binding(keys, f"{action}({command!r})") for keys, command in _KEYS]


def _characters(strip: Strip) -> Iterator[tuple[str, Style | None]]:
    return ((character, segment.style) for segment in strip for character in segment.text)


def _changed_stretches(old: Strip, new: Strip) -> Iterator[tuple[int, int]]:
    """The start and length of each stretch in which two lines of narrow characters differ."""
    if list(old) == list(new):
        return
    pairs = zip_longest(_characters(old), _characters(new))
    x = 0
    for is_changed, stretch in groupby(pairs, key=lambda pair: pair[0] != pair[1]):
        length = len(list(stretch))
        if is_changed:
            yield x, length
        x += length


class MapView(Widget, can_focus=True):
    """A scene with its legend. Until the user moves it, the view holds the scene's subject."""

    DEFAULT_CSS = "MapView { width: 1fr; height: 1fr; }"
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding(keys, action) for keys, action in _KEYS]

    def __init__(self, scene: Scene, *, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.scene = scene
        self._layer_name: str | None = None
        self._view: Viewport | None = None
        self._is_moved = False
        self._dragged_from: Offset | None = None
        self._strips: list[Strip] = []
        self._drawn_for: tuple[Size, bool] | None = None

    @property
    def shown_layer(self) -> Layer:
        return self.scene.layer(self._layer_name)

    @property
    def viewport(self) -> Viewport:
        """What is in view now."""
        self._draw_if_stale()
        assert self._view is not None
        return self._view

    def hints(self) -> Hints:
        hints = [("+/-", "zoom"), ("HJKL", "pan"), ("0", "fit")]
        if len(self.scene.layers) > 1:
            hints.insert(0, ("m", "layer"))
        return hints

    def show(self, scene: Scene) -> None:
        """Keeps the view. One that the user has not moved widens if the subject leaves it."""
        if scene == self.scene:
            return
        self.scene = scene
        if self._drawn_for is None or not self.size:
            self._redraw()
        else:
            self._repaint_changes()

    def _repaint_changes(self) -> None:
        """A live map changes every second, and a whole one is too much for a slow connection."""
        before = self._strips
        self._drawn_for = None
        self._draw_if_stale()
        if len(before) != len(self._strips):
            self.refresh()
            return
        for y, (old, new) in enumerate(zip(before, self._strips, strict=True)):
            for x, length in _changed_stretches(old, new):
                self.refresh(Region(x, y, length, 1))

    def show_layer(self, name: str) -> None:
        self._layer_name = name
        if not self._is_moved:
            self._view = None
        self._redraw()

    def action_next_layer(self) -> None:
        names = [layer.name for layer in self.scene.layers]
        if len(names) > 1:
            self.show_layer(names[(names.index(self.shown_layer.name) + 1) % len(names)])

    def action_fit(self) -> None:
        self._view = None
        self._is_moved = False
        self._redraw()

    def action_zoom(self, steps: int) -> None:
        self._move_to(self.viewport.zoomed(_ZOOM_STEP**steps))

    def action_pan(self, right: int, down: int) -> None:
        view = self.viewport
        self._move_to(view.panned(right * view.width * _PAN_STEP, down * view.height * _PAN_STEP))

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._zoom_at_pointer(event, _ZOOM_STEP)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._zoom_at_pointer(event, 1 / _ZOOM_STEP)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._dragged_from = event.screen_offset
        self.capture_mouse()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._dragged_from is None or self._view is None:
            return
        right, down = self._dragged_from - event.screen_offset
        self._dragged_from = event.screen_offset
        self._move_to(self._view.panned(right * DOTS_ACROSS, down * DOTS_DOWN))

    def on_mouse_up(self) -> None:
        self._dragged_from = None
        self.release_mouse()

    def _zoom_at_pointer(self, event: events.MouseEvent, factor: float) -> None:
        event.stop()
        column, row = event.get_content_offset_capture(self)
        self._move_to(self.viewport.zoomed(factor, (column * DOTS_ACROSS, row * DOTS_DOWN)))

    def _move_to(self, view: Viewport) -> None:
        self._view = view
        self._is_moved = True
        self._redraw()

    def _redraw(self) -> None:
        self._drawn_for = None
        self.refresh()

    def _next_view(self, width: int, height: int) -> Viewport:
        view = self._view
        if view is not None and self._is_moved:
            return replace(view, width=width, height=height)
        places = subject(self.scene, self.shown_layer)
        if view is not None and (view.width, view.height) == (width, height):
            # The world is what an empty scene shows, and is left once there is something to see.
            is_world = view == Viewport.world(width, height)
            if not is_world and all(view.holds(view.dot(place)) for place in places):
                return view
        return fit(places, width, height)

    def _draw_if_stale(self) -> None:
        ascii_only = any(isinstance(each, AsciiFilter) for each in self.app.get_line_filters())
        if self._drawn_for == (self.size, ascii_only):
            return
        self._drawn_for = (self.size, ascii_only)
        columns = max(self.size.width, 1)
        legend = legend_lines(self.scene, self.shown_layer, columns, ascii_only, titled=True)
        legend = legend[: self.size.height // _ROWS_PER_LEGEND_LINE]
        rows = max(self.size.height - len(legend), 1)
        self._view = self._next_view(columns * DOTS_ACROSS, rows * DOTS_DOWN)
        canvas = draw(self.scene, self.shown_layer, self._view, ascii_only)
        self._strips = [self._strip(line, columns) for line in (*canvas.lines(), *legend)]

    def _strip(self, line: list[Run], columns: int) -> Strip:
        base = self.rich_style
        segments = [Segment(text, base + Style.parse(style)) for text, style in line]
        return Strip(segments).adjust_cell_length(columns, base)

    def render_line(self, y: int) -> Strip:
        self._draw_if_stale()
        return self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width)
