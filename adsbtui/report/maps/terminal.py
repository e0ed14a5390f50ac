"""A scene in characters, for stdout and for the TUI.

A character has one colour, so what is drawn later takes the whole character: sea, cells, borders,
coasts, outlines, tracks, and then symbols and labels. The ground is kept for the last few views,
as the Live screen draws the same view every second.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from rich.text import Text

from adsbtui.report.maps import symbols
from adsbtui.report.maps.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas, Run
from adsbtui.report.maps.fitting import fit, subject
from adsbtui.report.maps.graticule import latitude_ticks, longitude_ticks
from adsbtui.report.maps.legend import legend_lines
from adsbtui.report.maps.lettering import Lettering
from adsbtui.report.maps.scene import Grade, Layer, Marker, Outline, Patch, Scene, Tone
from adsbtui.report.maps.sphere import wrapped
from adsbtui.report.maps.strays import strays_note
from adsbtui.report.maps.viewport import Viewport
from adsbtui.report.maps.world import CREDIT, airports_in, ground

_TOLERANCE_DOTS = 1
_LEAST_ISLAND_DOTS = 3
_ASCII_COARSENESS = 3
_TICK_GAP_DOTS = 18
_LONGEST_SCALE_BAR = 14
_CHARACTERS_PER_AIRPORT = 300
_CHARACTERS_PER_LABEL = 120
_PRINTED_COLUMNS = range(20, 121)
_PRINTED_ROWS = range(10, 31)
_COLUMNS_PER_PRINTED_ROW = 4


class _Ground(NamedTuple):
    sea: Canvas
    lines: dict[int, Run]
    """Coasts and borders."""


@lru_cache(maxsize=4)
def _ground(view: Viewport, ascii_only: bool, with_sea: bool) -> _Ground:
    canvas = Canvas.blank(view.width // DOTS_ACROSS, view.height // DOTS_DOWN, ascii_only)
    coarseness = _ASCII_COARSENESS if ascii_only else 1
    found = ground(view, _TOLERANCE_DOTS * coarseness, _LEAST_ISLAND_DOTS * coarseness)
    if with_sea:
        sea = set(range(len(canvas.cells))) - canvas.inside(found.land)
        canvas.paint(dict.fromkeys(sea, symbols.SEA.run(ascii_only)))
    borders = canvas.inked(found.borders, symbols.FRONTIER)
    return _Ground(canvas, borders | canvas.inked(found.coasts, symbols.COAST))


def _patches_under(canvas: Canvas, layer: Layer, view: Viewport) -> dict[int, Patch]:
    """The cell under each character. Where several share a character, it is the worst of them."""
    if not layer.patches:
        return {}
    side = layer.cell_deg
    origin = layer.patches[0]
    grid = {
        (
            round((patch.south - origin.south) / side),
            round((patch.west - origin.west) / side),
        ): patch
        for patch in layer.patches
    }
    under: dict[int, Patch] = {}
    for index in range(len(canvas.cells)):
        if place := view.place(*canvas.middle(index)):
            north = int((place.lat - origin.south) // side)
            east = int((place.lon - origin.west) // side)
            if (north, east) in grid:
                under[index] = grid[north, east]
    middles = view.dots(
        (patch.south + side / 2, view.lon + wrapped(patch.west + side / 2 - view.lon))
        for patch in layer.patches
    )
    for patch, dot in zip(layer.patches, middles, strict=True):
        at = canvas.index(dot)
        if at is not None and (at not in under or under[at].grade < patch.grade):
            under[at] = patch
    return under


def _outlines(canvas: Canvas, outlines: Sequence[Outline], view: Viewport) -> dict[int, Run]:
    inked: dict[int, Run] = {}
    for outline in outlines:
        lines = view.lines([*outline.points, *outline.points[:1]])
        inked |= canvas.inked(lines, symbols.OUTLINES[outline.border])
    return inked


def _tracks(canvas: Canvas, scene: Scene, view: Viewport) -> dict[int, Run]:
    """The graver tones are drawn last."""
    inked: dict[int, Run] = {}
    for tone in Tone:
        tracks = [track for track in scene.tracks if track.tone is tone]
        lines = [line for track in tracks for line in view.lines(track.points)]
        inked |= canvas.inked(lines, symbols.track_pen(tone))
    return inked


def _keep_trouble_visible(
    canvas: Canvas, under: dict[int, Patch], lines: dict[int, Run]
) -> list[int]:
    """Leaves each cell with trouble one character that no line may hide, and returns those."""
    kept: dict[Patch, int] = {}
    for index, patch in under.items():
        if patch.grade is not Grade.NONE and (patch not in kept or kept[patch] in lines):
            kept[patch] = index
    for patch, index in kept.items():
        canvas.cells[index] = symbols.GRADES[patch.grade].run(canvas.ascii_only)
    return list(kept.values())


def _keep_cells_solid(canvas: Canvas, under: dict[int, Patch]) -> None:
    """Lines and labels take the colour of a solid cell, so that they cut no holes in it."""
    for index, patch in under.items():
        character, style = canvas.cells[index]
        if patch.grade in symbols.OVER_GRADES and style != symbols.GRADES[patch.grade].style:
            canvas.cells[index] = (character, symbols.OVER_GRADES[patch.grade])


def _margins(lettering: Lettering, canvas: Canvas, view: Viewport) -> None:
    """The scale bar, the credit, and latitudes and longitudes along two edges."""
    last_row = canvas.rows - 1
    # A flat view has no one scale.
    if not view.is_flat:
        dots, distance = view.scale_bar(_LONGEST_SCALE_BAR * DOTS_ACROSS)
        left, middle, right = "|-|" if canvas.ascii_only else "├─┤"
        # The bar runs from the middle of its first character to the middle of its last.
        bar = left + middle * (round(dots / DOTS_ACROSS) - 1) + right
        lettering.text(last_row, 0, f"{bar} {distance} ", "", force=True)
    lettering.text(last_row, canvas.columns - len(CREDIT) - 1, f" {CREDIT}", symbols.FAINT)
    for x, label in longitude_ticks(view, _TICK_GAP_DOTS).items():
        lettering.text(0, int(x / DOTS_ACROSS) - len(label) // 2, label, symbols.FAINT)
    for y, label in latitude_ticks(view, _TICK_GAP_DOTS).items():
        lettering.text(int(y / DOTS_DOWN), 0, label, symbols.FAINT)


def _note(lettering: Lettering, canvas: Canvas, words: str) -> None:
    """In the lowest free place along a side. It hides something only if there is none."""
    right = canvas.columns - len(words)
    places = [(row, column) for row in reversed(range(canvas.rows)) for column in (right, 0)]
    if not any(lettering.text(row, column, words, "") for row, column in places):
        lettering.text(canvas.rows - 2, 0, words, "", force=True)


def _airports(lettering: Lettering, canvas: Canvas, view: Viewport) -> None:
    room = len(canvas.cells) // _CHARACTERS_PER_AIRPORT
    for dot, code in airports_in(view):
        if room == 0:
            return
        index = canvas.index(dot)
        if index is None or lettering.is_lettered(index):
            continue
        if lettering.beside(index, code, symbols.AIRPORT.style):
            room -= 1
            # Under a receiver or an aircraft, the code alone has to do.
            if lettering.is_free(index):
                lettering.symbol(index, symbols.AIRPORT)


def _gravity(marker: Marker) -> tuple[bool, int]:
    return (marker.selected, symbols.GRAVITY.index(marker.tone))


def _letter(
    lettering: Lettering, canvas: Canvas, scene: Scene, layer: Layer, view: Viewport
) -> None:
    markers = [
        (index, marker)
        for marker in sorted((*layer.markers, *scene.markers), key=_gravity)
        if (index := canvas.index(view.dot(marker.point))) is not None
    ]
    receivers = [
        (index, receiver.name)
        for receiver in scene.receivers
        if (index := canvas.index(view.dot(receiver.point))) is not None
    ]
    for index, marker in markers:
        lettering.symbol(index, symbols.marker_glyph(marker))
    # An event has so many nameless places that one is usually on the receiver, which must show.
    nameless = {marker for marker in layer.markers if not marker.label}
    above_receivers = {index for index, marker in markers if marker not in nameless}
    for index, _ in receivers:
        if index not in above_receivers:
            lettering.symbol(index, symbols.RECEIVER)
    _margins(lettering, canvas, view)
    if words := strays_note(scene, layer, view):
        _note(lettering, canvas, words)

    labelled = [(index, marker) for index, marker in reversed(markers) if marker.label]
    for index, marker in labelled:
        if marker.selected:
            lettering.beside(index, marker.label, symbols.marker_glyph(marker).style, force=True)
    for index, name in receivers:
        if name:
            lettering.beside(index, name, symbols.RECEIVER.style)
    _airports(lettering, canvas, view)
    for index, marker in labelled[: len(canvas.cells) // _CHARACTERS_PER_LABEL]:
        if not marker.selected:
            lettering.beside(index, marker.label, symbols.MARKERS[marker.tone].style)


def draw(
    scene: Scene, layer: Layer, view: Viewport, ascii_only: bool, with_sea: bool = True
) -> Canvas:
    """`view` is a whole number of characters wide and high."""
    base = _ground(view, ascii_only, with_sea)
    canvas = base.sea.copy()
    under = _patches_under(canvas, layer, view)
    for index, patch in under.items():
        canvas.cells[index] = symbols.GRADES[patch.grade].run(ascii_only)
    area = _outlines(canvas, scene.area, view)
    lines = base.lines | _outlines(canvas, layer.outlines, view) | area
    canvas.paint(lines)
    lettering = Lettering(canvas)
    lettering.reserve(_keep_trouble_visible(canvas, under, lines))
    tracks = _tracks(canvas, scene, view)
    canvas.paint(tracks)
    lettering.reserve(area | tracks)
    _letter(lettering, canvas, scene, layer, view)
    _keep_cells_solid(canvas, under)
    return canvas


def printed_map(
    scene: Scene,
    width: int,
    ascii_only: bool,
    has_colour: bool = False,
    most_lines: int | None = None,
) -> Text:
    """The first layer and its legend, in a size that suits this width and fits `most_lines`.

    Without colour the sea is blank, as its dots could not be told from those of the coast.
    """
    columns = min(max(width, _PRINTED_COLUMNS[0]), _PRINTED_COLUMNS[-1])
    rows = min(max(columns // _COLUMNS_PER_PRINTED_ROW, _PRINTED_ROWS[0]), _PRINTED_ROWS[-1])
    layer = scene.layer()
    legend = legend_lines(scene, layer, columns, ascii_only)
    if most_lines is not None:
        rows = min(rows, most_lines - len(legend))
    view = fit(subject(scene, layer), columns * DOTS_ACROSS, rows * DOTS_DOWN)
    lines = draw(scene, layer, view, ascii_only, with_sea=has_colour).lines()
    lines += legend
    texts = [Text.assemble(*line) for line in lines]
    for text in texts:
        text.rstrip()
    return Text("\n", no_wrap=True, overflow="crop").join(texts)
