"""The first view of a scene."""

import math
from collections.abc import Sequence
from dataclasses import replace

from adsbtui.basics.geo import Point, distance_km
from adsbtui.report.maps.scene import Layer, Scene, Tone
from adsbtui.report.maps.sphere import wrapped
from adsbtui.report.maps.viewport import Viewport

_MARGIN = 1.1
_LEAST_KM = 90
"""Even a single place gets enough around it to tell where it is."""
_NEARBY_KM = 1100
"""A receiver or an area widens the view only if it is this near to the traffic."""
_MOST_ROUNDS = 3


def _layer_places(layer: Layer) -> list[Point]:
    if not layer.patches:
        places = [point for outline in layer.outlines for point in outline.points]
        return places + [marker.point for marker in layer.markers]
    side = layer.cell_deg
    corners = {
        (min(patch.south + up, 90), patch.west + across)
        for patch in layer.patches
        for up in (0, side)
        for across in (0, side)
    }
    return [Point(lat, wrapped(lon)) for lat, lon in sorted(corners)]


def subject(scene: Scene, layer: Layer) -> list[Point]:
    """The places that the first view holds. An implausible place may be anywhere, so it is not."""
    if scene.focus:
        return list(scene.focus)
    places = _layer_places(layer)
    doubted = []
    toned = [(marker.tone, [marker.point]) for marker in scene.markers]
    toned += [(track.tone, list(track.points)) for track in scene.tracks]
    for tone, points in toned:
        if tone is Tone.IMPLAUSIBLE:
            doubted += points
        else:
            places += points
    places = places or doubted
    landmarks = [receiver.point for receiver in scene.receivers]
    landmarks += [point for outline in scene.area for point in outline.points]
    if not places:
        return landmarks
    middle = _middle(places)
    reach_km = max(distance_km(middle, place) for place in places) + _NEARBY_KM
    return places + [point for point in landmarks if distance_km(middle, point) <= reach_km]


def _middle(places: Sequence[Point]) -> Point:
    """The middle of the narrowest box around them, which lies opposite their widest gap."""
    lons = sorted({place.lon for place in places})
    following = [*lons[1:], lons[0] + 360]
    gap, west = max((after - lon, after) for lon, after in zip(lons, following, strict=True))
    lats = [place.lat for place in places]
    return Point((min(lats) + max(lats)) / 2, wrapped(west + (360 - gap) / 2))


def fit(places: Sequence[Point], width: int, height: int) -> Viewport:
    """The closest view that holds these places. Without any, it is the world."""
    world = Viewport.world(width, height)
    if not places:
        return world
    middle = _middle(places)
    closest = _LEAST_KM / min(width, height)
    view = Viewport(middle.lat, middle.lon, min(closest, world.km_per_dot), width, height)
    # Moving the middle changes the projection, so the view is improved until it settles.
    for _ in range(_MOST_ROUNDS):
        dots = view.dots((place.lat, view.lon + wrapped(place.lon - view.lon)) for place in places)
        xs = [x for x, _ in dots]
        ys = [y for _, y in dots]
        filled = max((max(xs) - min(xs)) / width, (max(ys) - min(ys)) / height)
        km_per_dot = max(view.km_per_dot * filled * _MARGIN, closest)
        if replace(view, km_per_dot=km_per_dot).is_flat and not view.is_flat:
            view = replace(world, lat=middle.lat, lon=middle.lon)
            continue
        right = (min(xs) + max(xs) - width) / 2
        down = (min(ys) + max(ys) - height) / 2
        view = replace(view.panned(right, down), km_per_dot=km_per_dot)
        if math.hypot(right, down) < 1:
            break
    if view.km_per_dot >= world.km_per_dot / _MARGIN:
        return world
    return view.zoomed(1)
