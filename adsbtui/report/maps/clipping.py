"""Cuts lines and rings down to what is within a view."""

from collections.abc import Sequence
from itertools import pairwise

from adsbtui.report.maps.viewport import Dot


def _crossing(start: Dot, end: Dot, axis: int, limit: float) -> Dot:
    part = (limit - start[axis]) / (end[axis] - start[axis])
    return (start[0] + (end[0] - start[0]) * part, start[1] + (end[1] - start[1]) * part)


def _cut(line: Sequence[Dot], axis: int, limit: float, sign: int) -> list[list[Dot]]:
    """The pieces of a line on one side of a limit: above it if `sign` is 1, and below if -1."""
    inside = [(dot[axis] - limit) * sign >= 0 for dot in line]
    if not any(inside):
        return []
    if all(inside):
        return [list(line)]
    pieces = [[line[0]]] if inside[0] else []
    for (start, end), (was_in, is_in) in zip(pairwise(line), pairwise(inside), strict=True):
        if is_in and not was_in:
            pieces.append([])
        if is_in != was_in:
            pieces[-1].append(_crossing(start, end, axis, limit))
        if is_in:
            pieces[-1].append(end)
    return pieces


def _crossed_edges(
    dots: Sequence[Dot], width: float, height: float
) -> list[tuple[int, float, int]] | None:
    """The arguments of `_cut` for each edge that matters. None if nothing can be in view."""
    if not dots:
        return None
    edges: list[tuple[int, float, int]] = []
    for axis, size in enumerate((width, height)):
        values = [dot[axis] for dot in dots]
        least = min(values)
        most = max(values)
        if most < 0 or least > size:
            return None
        if least < 0:
            edges.append((axis, 0, 1))
        if most > size:
            edges.append((axis, size, -1))
    return edges


def clip_line(line: Sequence[Dot], width: float, height: float) -> list[list[Dot]]:
    edges = _crossed_edges(line, width, height)
    if edges is None:
        return []
    pieces = [list(line)]
    for edge in edges:
        pieces = [part for piece in pieces for part in _cut(piece, *edge)]
    return pieces


def clip_ring(ring: Sequence[Dot], width: float, height: float) -> list[Dot]:
    """What is left runs along the view's edges where the ring was outside. It may be empty."""
    edges = _crossed_edges(ring, width, height)
    if edges is None:
        return []
    dots = list(ring)
    for edge in edges:
        dots = [dot for piece in _cut(dots + dots[:1], *edge) for dot in piece]
    return dots
