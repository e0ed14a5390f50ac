"""The maps of a result's screens."""

from adsbtui.basics.geo import Point
from adsbtui.report.maps.result_scenes import query_area, result_receivers
from adsbtui.report.maps.scene import Marker, Scene, Tone
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.analysis.aircraft_facts import spells_of
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.widgets.map_view import MapView
from adsbtui.tui.widgets.page import Hinting

_MOST_MARKERS = 200


class MapPane(MapView, Hinting):
    """A map that has a view to itself, and so takes the keys."""


def _scene(answer: Answer, markers: list[Marker]) -> Scene:
    result = answer.result
    return Scene(
        markers=markers[:_MOST_MARKERS],
        receivers=result_receivers(result),
        area=query_area(result["query"]),
    )


def _claimed_place(answer: Answer, address: str, selected: bool = False) -> list[Marker]:
    found = answer.implausible.get(address)
    if not found or not found["place"]:
        return []
    point = Point(found["place"]["lat"], found["place"]["lon"])
    return [Marker(point, Tone.IMPLAUSIBLE, address, selected)]


def claims_scene(answer: Answer, rows: list[AircraftRow], selected: AircraftRow) -> Scene:
    """The false places that these aircraft claimed."""
    markers = _claimed_place(answer, selected["address"], selected=True)
    for row in rows[:_MOST_MARKERS]:
        if row is not selected:
            markers += _claimed_place(answer, row["address"])
    return _scene(answer, markers)


def aircraft_scene(answer: Answer, row: AircraftRow) -> Scene:
    """The places that the result knows of the aircraft, which has no track without its flights."""
    markers = _claimed_place(answer, row["address"])
    for _, spell in spells_of(answer, row):
        places = {Tone.LOST: spell["last_position"], Tone.REGAINED: spell["regained_position"]}
        for tone, place in places.items():
            if place:
                markers.append(Marker(Point(place["lat"], place["lon"]), tone))
    return _scene(answer, markers)
