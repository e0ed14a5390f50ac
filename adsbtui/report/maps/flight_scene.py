"""A flight's track as a scene."""

from collections.abc import Sequence

from adsbtui.basics.geo import Point, distance_km
from adsbtui.report.maps.result_scenes import query_area, query_receivers
from adsbtui.report.maps.scene import Marker, Receiver, Scene, Tone, Track
from adsbtui.results.flights import Flight
from adsbtui.results.query import QueryDict
from adsbtui.results.track import TrackPoint

_FARTHEST_IN_VIEW_KM = 1000
"""A doubted place that is further from the rest would shrink the track to a dot."""


def _place(point: TrackPoint) -> Point | None:
    if point["lat"] is None or point["lon"] is None:
        return None
    return Point(point["lat"], point["lon"])


def _tone(point: TrackPoint) -> Tone:
    return Tone.IMPLAUSIBLE if point["position"] == "doubted" else Tone(point["verdict"])


def _tracks(track: Sequence[TrackPoint]) -> list[Track]:
    """A point's tone runs on to the next point, as its reports do."""
    lines: list[tuple[list[Point], Tone]] = []
    for point in track:
        place = _place(point)
        if place is None:
            continue
        if point["joined"]:
            lines[-1][0].append(place)
        if not point["joined"] or lines[-1][1] is not _tone(point):
            lines.append(([place], _tone(point)))
    return [Track(places, tone) for places, tone in lines]


def _markers(track: Sequence[TrackPoint]) -> list[Marker]:
    """The two ends, the last place before reports without one, and where doubt begins."""
    markers = []
    last_place = None
    is_lost = False
    was_doubted = False
    for point in track:
        place = _place(point)
        if place is None:
            if point["position"] == "none" and last_place and not is_lost:
                markers.append(Marker(last_place, Tone.FAIL, "position lost"))
                is_lost = True
            continue
        is_doubted = _tone(point) is Tone.IMPLAUSIBLE
        if is_doubted and not (was_doubted and point["joined"]):
            markers.append(Marker(place, Tone.IMPLAUSIBLE))
        elif last_place is None:
            markers.append(Marker(place, Tone.START))
        last_place = place
        is_lost = False
        was_doubted = is_doubted
    if last_place and not (is_lost or was_doubted):
        markers.append(Marker(last_place, Tone.END))
    return markers


def _focus(tracks: list[Track], receivers: list[Receiver]) -> list[Point]:
    """Empty, and so left to the map, unless places are doubted.

    Those are best judged beside the rest of the track and the receiver.
    """
    believed = [p for track in tracks if track.tone is not Tone.IMPLAUSIBLE for p in track.points]
    doubted = [p for track in tracks if track.tone is Tone.IMPLAUSIBLE for p in track.points]
    if not doubted:
        return []
    anchors = [receiver.point for receiver in receivers] + believed
    if not anchors:
        return doubted
    return anchors + [p for p in doubted if distance_km(p, anchors[0]) <= _FARTHEST_IN_VIEW_KM]


def flight_scene(flight: Flight, query: QueryDict) -> Scene:
    track = flight.get("track", [])
    tracks = _tracks(track)
    receivers = query_receivers(query)
    return Scene(
        markers=_markers(track),
        tracks=tracks,
        receivers=receivers,
        area=query_area(query),
        focus=_focus(tracks, receivers),
    )
