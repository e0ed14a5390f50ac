"""The lines under a map in a terminal: what its symbols mean."""

from adsbtui.report.maps import symbols
from adsbtui.report.maps.canvas import DOTS_ACROSS, Canvas, Pen, Run
from adsbtui.report.maps.scene import Grade, Layer, Scene, Tone

_GAP = "  "
_SAMPLE_COLUMNS = 3


def _sample(pen: Pen, ascii_only: bool) -> Run:
    canvas = Canvas.blank(_SAMPLE_COLUMNS, 1, ascii_only)
    canvas.paint(canvas.inked([[(0, 1), (_SAMPLE_COLUMNS * DOTS_ACROSS - 1, 1)]], pen))
    return ("".join(character for character, _ in canvas.cells), pen.style)


def shown_grades(layer: Layer) -> list[Grade]:
    """The whole scale, so that a calm map shows what it is free of."""
    if not layer.patches:
        return []
    has_no_gnss = any(patch.grade is Grade.NO_GNSS for patch in layer.patches)
    return [grade for grade in Grade if has_no_gnss or grade is not Grade.NO_GNSS]


def _entries(scene: Scene, layer: Layer, ascii_only: bool) -> list[tuple[Run, str]]:
    entries = []
    for grade in shown_grades(layer):
        character, style = symbols.GRADES[grade].run(ascii_only)
        entries.append(((character * 2, style), grade.words))
    track_tones = {track.tone for track in scene.tracks}
    marker_tones = {marker.tone for marker in (*scene.markers, *layer.markers)}
    marker_tones.update(scene.legend_tones)
    for tone in Tone:
        if tone in track_tones:
            entries.append((_sample(symbols.track_pen(tone), ascii_only), tone.value))
        if tone in marker_tones:
            entries.append((symbols.MARKERS[tone].run(ascii_only), tone.value))
    borders = {outline.legend: outline.border for outline in (*layer.outlines, *scene.area)}
    for words, border in borders.items():
        entries.append((_sample(symbols.OUTLINES[border], ascii_only), words))
    if scene.receivers:
        entries.append((symbols.RECEIVER.run(ascii_only), "receiver"))
    return entries


def legend_lines(
    scene: Scene, layer: Layer, columns: int, ascii_only: bool, titled: bool = False
) -> list[list[Run]]:
    """As many lines as it takes. No entry is split.

    With `titled` it begins with what the layer shows, as all layers have the same shades.
    """
    lines: list[list[Run]] = [[]]
    used = 0
    if titled and layer.title:
        title = f"{layer.title}: "
        lines[0].append((title, "bold"))
        used = len(title)
    needed = _entries(scene, layer, ascii_only)
    # These explain themselves well enough not to be worth a line of their own.
    spare = [
        (symbols.AIRPORT.run(ascii_only), "airport"),
        (_sample(symbols.FRONTIER, ascii_only), "border"),
    ]
    for sample, words in (*needed, *spare):
        length = len(sample[0]) + 1 + len(words)
        if used and used + length > columns:
            if (sample, words) in spare:
                break
            lines.append([])
            used = 0
        gap = _GAP[: max(columns - used - length, 0)]
        lines[-1] += [sample, (f" {words}{gap}", "")]
        used += length + len(_GAP)
    return lines
