"""The scenes of a result, of one of its events, and of a report's map block."""

from collections.abc import Sequence

from adsbtui.basics.geo import KM_PER_NM, Area, Point
from adsbtui.basics.shapes import outline
from adsbtui.report.maps.scene import (
    Border,
    Grade,
    Layer,
    Marker,
    Outline,
    Patch,
    Receiver,
    Scene,
    Tone,
)
from adsbtui.report.maps.sphere import bendable, circle, travel, wrapped
from adsbtui.report.model import Map
from adsbtui.report.sections.update import update_map
from adsbtui.results.reception import ReceiverReach, Reception
from adsbtui.results.schema import AreaDict, Cell, InterferenceEvent, PointDict, QueryDict, Result

INTERFERENCE = "Interference"
UPDATE = "Update probability"
RANGE = "Range"
"""The names of a result's layers. A layer with nothing to show is left out."""

_MOST_RANGES = 30
_MOST_EVENTS = 5
"""More circles than this would hide the cells."""


def grade_of(cell: Cell) -> Grade:
    """By the share of the cell's aircraft that were degraded."""
    degraded = cell["degraded"] / max(cell["aircraft"], 1)
    if degraded == 0:
        return Grade.NO_GNSS if cell.get("no_gnss") else Grade.NONE
    if degraded < 0.1:
        return Grade.LOW
    return Grade.MIDDLE if degraded <= 0.5 else Grade.HIGH


def _point(place: PointDict | InterferenceEvent | ReceiverReach) -> Point:
    return Point(place["lat"], place["lon"])


def _patches(block: Map) -> list[Patch]:
    patches = []
    for cell in block.cells:
        note = f"{block.amount(cell['degraded'])} of {block.amount(cell['aircraft'])} {block.unit}"
        if cell.get("no_gnss"):
            note += f", and {cell['no_gnss']} that never had GNSS"
        degraded = cell["degraded"] if block.unit == "aircraft" else 0
        patches.append(
            Patch(cell["south"], cell["west"], grade_of(cell), note, cell["aircraft"], degraded)
        )
    return patches


def _box_corners(box: AreaDict) -> list[tuple[float, float]]:
    west = box["west"]
    east = box["east"] if box["east"] > west else box["east"] + 360
    return [(box["south"], west), (box["south"], east), (box["north"], east), (box["north"], west)]


def _in_one_piece(ring: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    corners: list[tuple[float, float]] = []
    for lat, lon in ring:
        before = corners[-1][1] if corners else lon
        corners.append((lat, before + wrapped(lon - before)))
    return corners


def _area(box: AreaDict | None, rings: Sequence[Sequence[Sequence[float]]]) -> list[Outline]:
    corners = [_in_one_piece(ring) for ring in rings]
    if box and not rings:
        corners = [_box_corners(box)]
    return [Outline(bendable(ring), Border.AREA, "area") for ring in corners]


def area_outlines(area: Area) -> list[Outline]:
    """The borders of an area of the config."""
    box = AreaDict(west=area.west, south=area.south, east=area.east, north=area.north)
    return _area(box, outline(area) or [])


def query_area(query: QueryDict) -> list[Outline]:
    """The borders of the query's area, if it has one."""
    return _area(query["bbox"], query.get("outline") or [])


def query_receivers(query: QueryDict) -> list[Receiver]:
    """The query's reference position, if it has one."""
    return [Receiver(_point(query["reference"]))] if query["reference"] else []


def result_receivers(result: Result) -> list[Receiver]:
    """All that have a position. They are named only if there are several."""
    found = result["reception"]["receivers"] if "reception" in result else []
    if len(found) > 1:
        return [Receiver(_point(receiver), receiver["name"]) for receiver in found]
    return [Receiver(_point(receiver)) for receiver in found] or query_receivers(result["query"])


def _event_circle(event: InterferenceEvent, legend: str) -> Outline:
    return Outline(circle(_point(event), event["radius_km"]), Border.EVENT, legend)


def _interference_layer(result: Result) -> Layer | None:
    found = result["interference"]
    if not found or not found["cells"]:
        return None
    events = found["events"]
    numbered = sorted(enumerate(events, 1), key=lambda pair: -len(pair[1]["aircraft"]))
    largest = numbered[:_MOST_EVENTS]
    legend = "event" if len(events) <= _MOST_EVENTS else f"the {_MOST_EVENTS} largest events"
    block = Map("Share of aircraft degraded", found["cell_deg"], found["cells"], None, None)
    return Layer(
        INTERFERENCE,
        block.title,
        _patches(block),
        block.cell_deg,
        outlines=[_event_circle(event, legend) for _, event in largest],
        markers=[Marker(_point(event), Tone.EVENT, f"#{number}") for number, event in largest],
    )


def _update_layer(result: Result) -> Layer | None:
    update = result.get("update")
    if not update or not update["cells"]:
        return None
    block = update_map(update, result)
    return Layer(UPDATE, block.title, _patches(block), block.cell_deg)


def _reach(receiver: ReceiverReach, ranges_nm: list[float | None]) -> list[Point]:
    """An arc for each sector. The ring returns to the receiver where nothing was heard."""
    points = []
    for sector, range_nm in zip(receiver["sectors"], ranges_nm, strict=True):
        km = (range_nm or 0) * KM_PER_NM
        middle = (sector["from_deg"] + sector["to_deg"]) / 2
        for bearing in (sector["from_deg"], middle, sector["to_deg"]):
            points.append(travel(receiver["lat"], receiver["lon"], bearing, km))
    return points


def _range_layer(reception: Reception | None) -> Layer | None:
    if reception is None:
        return None
    low_words = f"below {reception['altitudes'][0]['high_ft']:,} ft"
    outlines = []
    title = "Farthest fix by bearing"
    if len(reception["receivers"]) > _MOST_RANGES:
        title += f", of the {_MOST_RANGES} busiest receivers"
    busiest = sorted(reception["receivers"], key=lambda receiver: -receiver["fixes"])
    for receiver in busiest[:_MOST_RANGES]:
        farthest = [sector["farthest_nm"] for sector in receiver["sectors"]]
        low = [sector["by_altitude_nm"][0] for sector in receiver["sectors"]]
        if any(farthest):
            outlines.append(Outline(_reach(receiver, farthest), Border.RANGE, "at any altitude"))
        if any(low):
            outlines.append(Outline(_reach(receiver, low), Border.LOW_RANGE, low_words))
    return Layer(RANGE, title, outlines=outlines) if outlines else None


def result_scene(result: Result) -> Scene:
    """Its layers are those of `INTERFERENCE`, `UPDATE` and `RANGE` that the result has."""
    layers = (
        _interference_layer(result),
        _update_layer(result),
        _range_layer(result.get("reception")),
    )
    return Scene(
        layers=[layer for layer in layers if layer],
        receivers=result_receivers(result),
        area=query_area(result["query"]),
    )


def event_scene(result: Result, event: InterferenceEvent, selected: str | None = None) -> Scene:
    """Where aircraft lost and regained GNSS. Those of the address `selected` are highlighted."""
    markers = []
    for spell in event["spells"]:
        is_selected = spell["address"] == selected
        label = spell["address"] if is_selected else ""
        places = {Tone.LOST: spell["last_position"], Tone.REGAINED: spell["regained_position"]}
        for tone, place in places.items():
            if place:
                markers.append(Marker(_point(place), tone, label, is_selected))
    layer = Layer("Event", "", outlines=[_event_circle(event, "event")], markers=markers)
    return Scene([layer], receivers=result_receivers(result), area=query_area(result["query"]))


def block_scene(block: Map) -> Scene:
    return Scene(
        layers=[Layer(block.title, block.title, _patches(block), block.cell_deg)],
        receivers=[Receiver(_point(block.receiver))] if block.receiver else [],
        area=_area(block.area, block.outline),
    )
