"""A scene as one SVG element, which needs no style sheet, script or network.

It has no ids, so a page can hold any number of them. Its size is bounded: the coasts lose detail,
and cells are merged, until each fits its share.
"""

import math
from collections.abc import Iterator, Sequence
from html import escape

from markupsafe import Markup

from adsbtui.basics.geo import Point
from adsbtui.basics.text import printable
from adsbtui.report.maps import svg_symbols as looks
from adsbtui.report.maps.fitting import fit, subject
from adsbtui.report.maps.graticule import grid_lines, latitude_ticks, longitude_ticks
from adsbtui.report.maps.legend import shown_grades
from adsbtui.report.maps.scene import Grade, Layer, Patch, Scene, Tone
from adsbtui.report.maps.sphere import wrapped
from adsbtui.report.maps.strays import strays_note
from adsbtui.report.maps.svg_paths import line_data, ring_data
from adsbtui.report.maps.viewport import Dot, Viewport
from adsbtui.report.maps.world import CREDIT, airports_in, ground

_TOLERANCES_DOTS = (1, 4, 16)
_MOST_GROUND_BYTES = 100_000
_MOST_SQUARES = 5000
_MOST_TOOLTIPS = 600
_GRID_GAP = 80
_TICK_WIDTH = 44
_LONGEST_SCALE_BAR = 140
_PIXELS_PER_AIRPORT = 22_000
_LETTER_WIDTH = 6.8
"""At the font size of 12, on the generous side."""
_LINE_HEIGHT = 22
_SAMPLE_WIDTH = 22
_LEFT_MARGIN = 44
_TOP_MARGIN = 20

_Symbol = tuple[str, str]
"""A shape and its look."""


def _path(data: str, look: str) -> str:
    return f'<path d="{data}" {look}/>' if data else ""


def _text(x: float, y: float, words: str, look: str = "") -> str:
    attributes = f'x="{x:.0f}" y="{y:.0f}" {look}'.rstrip()
    return f"<text {attributes}>{escape(printable(words))}</text>"


def _symbols(dots: Sequence[Dot], symbol: _Symbol) -> str:
    shape, look = symbol
    places = dict.fromkeys(f"M{x:.0f} {y:.0f}{shape}" for x, y in dots)
    return _path("".join(places), look)


def _ground(view: Viewport) -> tuple[str, str]:
    """What lies under the cells, and what lies over them."""
    for tolerance in _TOLERANCES_DOTS:
        found = ground(view, tolerance, least_dots=2 * tolerance)
        land = _path(ring_data(found.land, view), f'fill="{looks.LAND}"')
        lines = _path(line_data(found.borders, view), looks.FRONTIER)
        lines += _path(line_data(found.coasts, view), looks.COAST)
        if len(land) + len(lines) <= _MOST_GROUND_BYTES:
            break
    return land, lines


def _merged(layer: Layer) -> tuple[Sequence[Patch], float]:
    """Few enough squares, each with the grade of its worst cell, and their side in degrees."""
    squares = layer.patches
    side = layer.cell_deg
    while len(squares) > _MOST_SQUARES:
        side += layer.cell_deg
        grades: dict[tuple[float, float], Grade] = {}
        for patch in layer.patches:
            south = (patch.south + layer.cell_deg / 2 + 90) // side * side - 90
            west = (patch.west + layer.cell_deg / 2 + 180) // side * side - 180
            grades[south, west] = max(patch.grade, grades.get((south, west), Grade.NONE))
        squares = [Patch(south, west, grade) for (south, west), grade in grades.items()]
    return squares, side


def _square(patch: Patch, side: float, view: Viewport) -> str:
    north = min(patch.south + side, 90)
    east = patch.west + side
    ring = [(patch.south, patch.west), (patch.south, east), (north, east), (north, patch.west)]
    return ring_data(view.lines([Point(lat, wrapped(lon)) for lat, lon in ring]), view)


def _cells(squares: Sequence[Patch], side: float, view: Viewport) -> Iterator[str]:
    for grade, look in looks.GRADES.items():
        alike = [patch for patch in squares if patch.grade is grade]
        if len(squares) > _MOST_TOOLTIPS:
            yield _path("".join(_square(patch, side, view) for patch in alike), look)
        elif alike:
            yield f"<g {look}>"
            for patch in alike:
                data = _square(patch, side, view)
                yield f'<path d="{data}"><title>{escape(patch.note)}</title></path>'
            yield "</g>"


def _lines(scene: Scene, layer: Layer, view: Viewport) -> Iterator[str]:
    for outline in (*layer.outlines, *scene.area):
        rings = view.lines([*outline.points, *outline.points[:1]])
        if outline.border in looks.FILLS:
            yield _path(ring_data(rings, view), looks.FILLS[outline.border])
        yield _path(line_data(rings, view), looks.OUTLINES[outline.border])
    for tone in Tone:
        tracks = [track for track in scene.tracks if track.tone is tone]
        lines = [line for track in tracks for line in view.lines(track.points)]
        yield _path(line_data(lines, view), looks.track_look(tone))


class _Labels:
    """First come, first served: a label that would touch another is left out."""

    def __init__(self, view: Viewport) -> None:
        self._view = view
        self._spans: list[tuple[float, float, float]] = []
        """The left, right and middle height of each."""
        self.drawn: list[str] = []

    def add(self, dot: Dot, words: str, look: str) -> bool:
        x, y = dot
        left = x + 8
        right = left + len(words) * _LETTER_WIDTH
        if not words or not self._view.holds(dot) or not self._view.holds((right, y + 8)):
            return False
        for other_left, other_right, other_y in self._spans:
            if left - 14 < other_right and other_left - 14 < right and abs(y - other_y) < 14:
                return False
        self._spans.append((left, right, y))
        self.drawn.append(_text(left, y + 4, words, look))
        return True


def _places(scene: Scene, layer: Layer, view: Viewport) -> Iterator[str]:
    labels = _Labels(view)
    markers = sorted((*layer.markers, *scene.markers), key=lambda marker: not marker.selected)
    for marker in markers:
        labels.add(view.dot(marker.point), marker.label, 'font-weight="bold"')
    for receiver in scene.receivers:
        labels.add(view.dot(receiver.point), receiver.name, 'font-weight="bold"')
    airports: list[Dot] = []
    for dot, code in airports_in(view):
        has_room = len(airports) < view.width * view.height // _PIXELS_PER_AIRPORT
        if has_room and labels.add(dot, code, 'font-size="10"'):
            airports.append(dot)
    yield _symbols(airports, looks.AIRPORT)
    for tone, symbol in looks.MARKERS.items():
        dots = [view.dot(marker.point) for marker in markers if marker.tone is tone]
        yield _symbols(list(filter(view.holds, dots)), symbol)
    dots = [view.dot(receiver.point) for receiver in scene.receivers]
    yield _symbols(list(filter(view.holds, dots)), looks.RECEIVER)
    yield f"<g {looks.HALO}>{''.join(labels.drawn)}</g>"


def _margins(view: Viewport) -> Iterator[str]:
    faint = f'fill="{looks.FAINT}" font-size="11"'
    yield _path(f"M0 0h{view.width}v{view.height}H0z", 'fill="none" stroke="#9aa5b1"')
    free_from = 0.0
    for x, label in sorted(longitude_ticks(view, _GRID_GAP).items()):
        # Meridians crowd together towards a pole.
        if free_from <= x <= view.width - _TICK_WIDTH / 2:
            yield _text(x, -6, label, f'{faint} text-anchor="middle"')
            free_from = x + _TICK_WIDTH
    for y, label in latitude_ticks(view, _GRID_GAP).items():
        yield _text(-5, y + 4, label, f'{faint} text-anchor="end"')
    bottom = view.height - 8
    yield _text(view.width - 6, bottom, CREDIT, f'{faint} text-anchor="end" {looks.HALO}')
    # A flat view has no one scale.
    if not view.is_flat:
        length, distance = view.scale_bar(_LONGEST_SCALE_BAR)
        yield _path(f"M12 {bottom - 8}v6h{length:.0f}v-6", f'fill="none" stroke="{looks.INK}"')
        yield _text(length + 18, bottom, distance, looks.HALO)


def _legend_entries(scene: Scene, layer: Layer) -> Iterator[tuple[str, str]]:
    """Samples around the origin, each with its words."""
    stroke = f"M-9 0h{_SAMPLE_WIDTH - 4}"
    for grade in shown_grades(layer):
        yield _path("M-9-7h18v14h-18z", looks.GRADES[grade]), grade.words
    marker_tones = {marker.tone for marker in (*layer.markers, *scene.markers)}
    for tone in Tone:
        if any(track.tone is tone for track in scene.tracks):
            yield _path(stroke, looks.track_look(tone)), tone.value
        if tone in marker_tones:
            yield _symbols([(0, 0)], looks.MARKERS[tone]), tone.value
    borders = {outline.legend: outline.border for outline in (*layer.outlines, *scene.area)}
    for words, border in borders.items():
        yield _path(stroke, looks.OUTLINES[border]), words
    if scene.receivers:
        yield _symbols([(0, 0)], looks.RECEIVER), "receiver"
    yield _symbols([(0, 0)], looks.AIRPORT), "airport"


def _legend(entries: list[tuple[str, str]], view: Viewport) -> tuple[str, int]:
    """The legend under the map, and where it ends."""
    drawn = []
    x = 0
    y = view.height + _LINE_HEIGHT - 4
    for sample, words in entries:
        width = math.ceil(_SAMPLE_WIDTH + len(words) * _LETTER_WIDTH) + 10
        if x and x + width > view.width:
            x = 0
            y += _LINE_HEIGHT
        drawn.append(f'<g transform="translate({x + 9} {y})">{sample}{_text(14, 4, words)}</g>')
        x += width
    return "".join(drawn), y + _LINE_HEIGHT // 2


def svg_map(scene: Scene, layer: str | None = None, width: int = 960, height: int = 560) -> Markup:
    """The layer of this name, or the first. The legend and the top margin add to `height`."""
    shown = scene.layer(layer)
    view = fit(subject(scene, shown), width - _LEFT_MARGIN - 1, height)
    land, coasts = _ground(view)
    squares, side = _merged(shown)
    entries = list(_legend_entries(scene, shown))
    if side > shown.cell_deg:
        entries.append(("", f"Each square of {side:g}° shows its worst cell."))
    if words := strays_note(scene, shown, view):
        entries.append(("", words))
    legend, bottom = _legend(entries, view)
    box = f"{-_LEFT_MARGIN} {-_TOP_MARGIN} {width} {bottom + _TOP_MARGIN}"
    parts = [
        f'<svg class="map" width="{width}" viewBox="{box}" role="img" '
        f'aria-label="{escape(printable(shown.title or "Map"))}" font-size="12" '
        f'fill="{looks.INK}" stroke-linejoin="round" stroke-linecap="round">',
        # Its own paper keeps the margins readable on a dark page.
        _path(f"M{-_LEFT_MARGIN} {-_TOP_MARGIN}h{width}V{bottom}h{-width}z", 'fill="#fff"'),
        _path(f"M0 0h{view.width}v{view.height}H0z", f'fill="{looks.SEA}"'),
        land,
        *_cells(squares, side, view),
        '<g pointer-events="none">',
        _path(line_data(grid_lines(view, _GRID_GAP), view), looks.GRID),
        coasts,
        *_lines(scene, shown, view),
        *_places(scene, shown, view),
        *_margins(view),
        f"</g>{legend}</svg>",
    ]
    return Markup("".join(parts))
