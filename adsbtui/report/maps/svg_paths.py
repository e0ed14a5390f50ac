"""The data of SVG paths, kept short: clipped to the view, in whole dots, and relative."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from adsbtui.report.maps.clipping import clip_line, clip_ring
from adsbtui.report.maps.viewport import Dot, Viewport


def _moves(dots: Sequence[Dot]) -> str:
    corners = [corner for corner, _ in groupby((round(x), round(y)) for x, y in dots)]
    if not corners:
        return ""
    steps = " ".join(f"{to_x - x} {to_y - y}" for (x, y), (to_x, to_y) in pairwise(corners))
    # A step of no length still shows, as a round cap.
    return f"M{corners[0][0]} {corners[0][1]}l{steps or '0 0'}".replace(" -", "-")


def line_data(lines: Iterable[Sequence[Dot]], view: Viewport) -> str:
    pieces = (piece for line in lines for piece in clip_line(line, view.width, view.height))
    return "".join(map(_moves, pieces))


def ring_data(rings: Iterable[Sequence[Dot]], view: Viewport) -> str:
    """Only for filling: a ring that leaves the view runs along its edge."""
    return "".join(_moves(clip_ring(ring, view.width, view.height)) for ring in rings)
