"""The first view of a scene."""

import math
from collections.abc import Sequence
from dataclasses import replace

from adsbtui.basics.geo import KM_PER_NM, Point, distance_km
from adsbtui.report.maps.scene import Layer, Scene, Tone
from adsbtui.report.maps.sphere import wrapped
from adsbtui.report.maps.strays import stray_patches
from adsbtui.report.maps.viewport import Viewport

_MARGIN = 1.1
_LABEL_ROW_DOTS = 5
"""A terminal has labels in its first and last row, which must hide nothing of the subject."""
_LEAST_KM = 90
"""Across the shorter side of a view."""
_AROUND_ONE_PLACE_KM = 150 * KM_PER_NM
"""A single place has no shape of its own, so it takes coasts and airports to tell where it is."""
_ONE_PLACE_KM = 1
"""Places this near to their middle are a single place."""
_NEARBY_KM = 1100
"""A receiver or an area widens the view only if it is this near to the traffic."""
_MOST_ROUNDS = 3


def _layer_places(scene: Scene, layer: Layer) -> list[Point]:
    if not layer.patches:
        places = [point for outline in layer.outlines for point in outline.points]
        return places + [marker.point for marker in layer.markers]
    side = layer.cell_deg
    strays = stray_patches(scene, layer)
    corners = {
        (min(patch.south + up, 90), patch.west + across)
        for patch in layer.patches
        if patch not in strays
        for up in (0, side)
        for across in (0, side)
    }
    return [Point(lat, wrapped(lon)) for lat, lon in sorted(corners)]


def subject(scene: Scene, layer: Layer) -> list[Point]:
    """The places that the first view holds. It leaves out implausible places and stray cells."""
    if scene.focus:
        return list(scene.focus)
    places = _layer_places(scene, layer)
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


def _least_scale(view: Viewport, places: Sequence[Point]) -> float:
    """The km to a dot at which a view with this middle holds the places, with a margin."""
    dots = [view.dot(place) for place in places]
    across = max(abs(2 * x / view.width - 1) for x, _ in dots)
    down = max(abs(2 * y / view.height - 1) for _, y in dots)
    free_height = max(view.height - 2 * _LABEL_ROW_DOTS, view.height / 2)
    margin_down = max(_MARGIN, view.height / free_height)
    return view.km_per_dot * max(across * _MARGIN, down * margin_down)


def _centred(view: Viewport, places: Sequence[Point]) -> Viewport:
    """Moving the middle changes the projection, so it takes a few rounds to settle."""
    for _ in range(_MOST_ROUNDS):
        xs, ys = zip(*map(view.dot, places), strict=True)
        right = (min(xs) + max(xs) - view.width) / 2
        down = (min(ys) + max(ys) - view.height) / 2
        if math.hypot(right, down) < 1:
            break
        view = view.panned(right, down)
    return view


def fit(places: Sequence[Point], width: int, height: int) -> Viewport:
    """The closest view that holds these places. Without any, it is the world."""
    world = Viewport.world(width, height)
    if not places:
        return world
    middle = _middle(places)
    is_one_place = all(distance_km(middle, place) <= _ONE_PLACE_KM for place in places)
    least_km = _AROUND_ONE_PLACE_KM if is_one_place else _LEAST_KM
    closest = least_km / min(width, height)
    view = _centred(Viewport(middle.lat, middle.lon, closest, width, height), places)
    view = replace(view, km_per_dot=max(_least_scale(view, places), closest))
    if not view.is_flat:
        return view
    flat = replace(world, lat=middle.lat, lon=middle.lon)
    km_per_dot = max(_least_scale(flat, places), flat.closest_flat_scale)
    if km_per_dot >= world.km_per_dot:
        return world
    return replace(flat, km_per_dot=km_per_dot).within_poles()
