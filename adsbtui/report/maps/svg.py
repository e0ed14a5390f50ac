"""A scene as one SVG element, which needs no style sheet, script or network."""

from markupsafe import Markup

from adsbtui.report.maps.fitting import fit, subject
from adsbtui.report.maps.scene import Scene

_COLOURS = ("#cfe8d5", "#b9a3dc", "#f7dc6f", "#ee8f4a", "#b52a1d")


def svg_map(scene: Scene, layer: str | None = None, width: int = 960, height: int = 560) -> Markup:
    """The layer of this name, or the first. The legend and the credit add to `height`."""
    shown = scene.layer(layer)
    view = fit(subject(scene, shown), width, height)
    parts = [Markup('<svg class="map" viewBox="0 0 {} {}" role="img">').format(width, height)]
    for patch in shown.patches:
        north = patch.south + shown.cell_deg
        east = patch.west + shown.cell_deg
        corners = [(patch.south, patch.west), (patch.south, east), (north, east)]
        points = " ".join(f"{x:.0f},{y:.0f}" for x, y in view.dots([*corners, (north, patch.west)]))
        polygon = Markup('<polygon points="{}" fill="{}"><title>{}</title></polygon>')
        parts.append(polygon.format(points, _COLOURS[patch.grade], patch.note))
    return Markup("").join([*parts, Markup("</svg>")])
