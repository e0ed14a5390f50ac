"""Cells that lie far from the traffic and hold next to none of it.

One wrongly decoded position makes such a cell, anywhere on the globe. Cells are gathered into
groups of neighbours, and a group is kept whenever anything speaks for it: its size, its traffic,
several degraded aircraft, or a receiver or an event nearby.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from adsbtui.basics.geo import Point, distance_km
from adsbtui.report.maps.scene import Layer, Patch, Scene
from adsbtui.report.maps.sphere import wrapped
from adsbtui.report.maps.viewport import Viewport

_BLOCK_DEG = 2
"""Cells in blocks of this side that touch are neighbours."""
_MOST_CELLS = 3
"""Of a stray group."""
_MOST_DEGRADED = 2
"""More degraded aircraft in one group may be an event."""
_MOST_SHARE = 0.05
"""Of the traffic, in all strays together."""
_NEARBY_KM = 300


def _middle(patch: Patch, layer: Layer) -> Point:
    half = layer.cell_deg / 2
    return Point(min(patch.south + half, 90), wrapped(patch.west + half))


def _groups(layer: Layer) -> Iterator[list[Patch]]:
    around_globe = max(int(360 / max(_BLOCK_DEG, layer.cell_deg)), 1)
    side = 360 / around_globe
    blocks: dict[tuple[int, int], list[Patch]] = defaultdict(list)
    for patch in layer.patches:
        blocks[int(patch.south // side), int(patch.west // side) % around_globe].append(patch)
    while blocks:
        first, group = blocks.popitem()
        waiting = [first]
        while waiting:
            row, column = waiting.pop()
            for up, across in product((-1, 0, 1), repeat=2):
                neighbour = (row + up, (column + across) % around_globe)
                if neighbour in blocks:
                    group += blocks.pop(neighbour)
                    waiting.append(neighbour)
        yield group


def _traffic(group: list[Patch]) -> int:
    return sum(patch.traffic for patch in group)


def _may_be_stray(group: list[Patch], scene: Scene, layer: Layer) -> bool:
    if len(group) > _MOST_CELLS:
        return False
    if sum(patch.degraded_aircraft for patch in group) > _MOST_DEGRADED:
        return False
    known = [receiver.point for receiver in scene.receivers]
    known += [marker.point for marker in layer.markers]
    place = _middle(group[0], layer)
    return all(distance_km(place, point) > _NEARBY_KM for point in known)


def stray_patches(scene: Scene, layer: Layer) -> set[Patch]:
    """The cells that a first view need not hold. They are never all of the layer's."""
    groups = sorted(_groups(layer), key=_traffic)
    allowance = _MOST_SHARE * sum(map(_traffic, groups))
    strays: set[Patch] = set()
    for group in groups[:-1]:
        if _traffic(group) > allowance:
            break
        if _may_be_stray(group, scene, layer):
            allowance -= _traffic(group)
            strays.update(group)
    return strays


def strays_note(scene: Scene, layer: Layer, view: Viewport) -> str:
    """A few words on the stray cells outside this view. It is empty if there are none."""
    dots = [view.dot(_middle(patch, layer)) for patch in stray_patches(scene, layer)]
    count = len([dot for dot in dots if not view.holds(dot)])
    if count == 0:
        return ""
    noun = "cell" if count == 1 else "cells"
    return f"{count:,} far {noun} not in view"
