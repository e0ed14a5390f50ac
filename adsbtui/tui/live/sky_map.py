"""The live map. Import this late: the world's outlines would slow the first paint."""

from collections.abc import Sequence
from dataclasses import replace

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical

from adsbtui.basics.geo import Point
from adsbtui.config.settings import Settings
from adsbtui.live.framing import Framing
from adsbtui.live.plane import Plane
from adsbtui.report.maps.scene import Scene, Tone
from adsbtui.report.maps.sphere import travel
from adsbtui.tui.live.columns import Judged
from adsbtui.tui.live.marks import marker_of, site_scene
from adsbtui.tui.styles import DOUBTFUL, FAINT, plain
from adsbtui.tui.widgets.map_view import MapView
from adsbtui.tui.widgets.page import Line

_TONES = (Tone.PASS, Tone.UNKNOWN, Tone.FAIL, Tone.IMPLAUSIBLE, Tone.LOST)
"""The legend always explains all of these, since a change in its size would move the map."""
_MOST_LABELS = 25
"""With more aircraft than this listed, only the selected one has a label."""
_COMPASS_POINTS = (0, 90, 180, 270)
_ACTIONS = {
    binding.key: binding.action
    for binding in Binding.make_bindings(MapView.BINDINGS)
    if binding.action != "next_layer"  # There are no layers, and the page has a use for that key.
}


def _believed_places(planes: Sequence[Plane]) -> list[Point]:
    return [plane.position for plane in planes if plane.position and not plane.implausibility]


def _unplaced_words(rows: Sequence[Judged], selected: str | None) -> Text:
    """Under jamming, these are the aircraft that matter, and a map alone would hide them."""
    unplaced = [row for row in rows if row.plane.position is None]
    if not unplaced:
        return plain("All have a position.", FAINT)
    words = f"No position: {len(unplaced)} aircraft"
    failing = sum(row.is_failing for row in unplaced)
    if failing:
        words += f" ({failing} failing)"
    for row in unplaced:
        if row.plane.address == selected:
            words += f", incl. {row.plane.name}"
    return plain(f"{words}.", f"bold {DOUBTFUL}" if failing else "")


class SkyMap(Vertical):
    """Aircraft on a map, above a line that counts those that it cannot show.

    It never takes the focus, so that the keys of what holds it go on working. See `press`.
    """

    DEFAULT_CSS = "SkyMap { width: 1fr; height: 1fr; padding: 0 1; }"
    can_focus_children = False

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._site = replace(site_scene(settings), legend_tones=_TONES)
        self._framing = Framing([receiver.point for receiver in self._site.receivers])
        self._places: list[Point] = []
        """Of all aircraft, whatever the filters, so that a search does not move the view."""
        self._rows: Sequence[Judged] = ()
        self._selected: str | None = None
        self.view = MapView(self._scene())
        self._missing = Line(classes="line")

    def compose(self) -> ComposeResult:
        yield self.view
        yield self._missing

    def follow(self, planes: Sequence[Plane], now: int) -> None:
        """Takes the whole sky, which decides what the view holds from the next `show` on."""
        self._places = _believed_places(planes)
        self._framing.follow(self._places, now)

    def show(self, rows: Sequence[Judged], selected: str | None) -> None:
        """`selected` is an address."""
        self._rows = rows
        self._selected = selected
        self.view.show(self._scene())
        self._count_missing()

    async def press(self, key: str) -> None:
        """Does what this key would do if the map had the focus."""
        action = _ACTIONS.get(key)
        if action == "fit":
            self._framing.fit(self._places)
            self.view.show(self._scene())
        if action:
            await self.view.run_action(action)
            self._count_missing()

    def on_resize(self) -> None:
        self.call_after_refresh(self._count_missing)

    def _scene(self) -> Scene:
        labelled = len(self._rows) <= _MOST_LABELS
        markers = [
            marker_of(row, selected=row.plane.address == self._selected, labelled=labelled)
            # Labels are placed in this order, which must not depend on how the table is sorted.
            for row in sorted(self._rows, key=lambda row: row.plane.address)
        ]
        return replace(self._site, markers=list(filter(None, markers)), focus=self._focus())

    def _focus(self) -> list[Point]:
        if self._framing.extent is None:
            return []
        middle, radius_km = self._framing.extent
        return [travel(middle.lat, middle.lon, bearing, radius_km) for bearing in _COMPASS_POINTS]

    def _count_missing(self) -> None:
        words = _unplaced_words(self._rows, self._selected)
        if self.view.size:
            viewport = self.view.viewport
            positions = [row.plane.position for row in self._rows if row.plane.position]
            outside = sum(not viewport.holds(viewport.dot(point)) for point in positions)
            if outside:
                words.append(f" Out of view: {outside}.")
        self._missing.show(words)
