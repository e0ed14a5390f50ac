"""A scene in characters, for stdout and for the TUI."""

from adsbtui.basics.text import printable
from adsbtui.report.maps import symbols
from adsbtui.report.maps.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from adsbtui.report.maps.scene import Layer, Scene, Tone
from adsbtui.report.maps.viewport import Viewport


def draw(scene: Scene, layer: Layer, view: Viewport, ascii_only: bool) -> Canvas:
    canvas = Canvas.blank(view.width // DOTS_ACROSS, view.height // DOTS_DOWN, ascii_only)
    for patch in sorted(layer.patches, key=lambda patch: patch.grade):
        north = patch.south + layer.cell_deg
        east = patch.west + layer.cell_deg
        corners = [(patch.south, patch.west), (patch.south, east), (north, east)]
        inside = canvas.inside([view.dots([*corners, (north, patch.west)])])
        canvas.paint(dict.fromkeys(inside, symbols.GRADES[patch.grade].run(ascii_only)))
    for outline in (*layer.outlines, *scene.area):
        lines = view.lines([*outline.points, *outline.points[:1]])
        canvas.paint(canvas.inked(lines, symbols.OUTLINES[outline.border]))
    for tone in Tone:
        tracks = [track for track in scene.tracks if track.tone is tone]
        lines = [line for track in tracks for line in view.lines(track.points)]
        canvas.paint(canvas.inked(lines, symbols.track_pen(tone)))
    marks = [(receiver.point, symbols.RECEIVER, "") for receiver in scene.receivers]
    for marker in (*layer.markers, *scene.markers):
        marks.append((marker.point, symbols.marker_glyph(marker), marker.label))
    for point, glyph, label in marks:
        if (index := canvas.index(view.dot(point))) is not None:
            character, style = glyph.run(ascii_only)
            room = canvas.columns - index % canvas.columns
            canvas.write(index, (character + printable(label))[:room], style)
    return canvas
