"""What the live maps show: the site, and aircraft."""

from adsbtui.basics.geo import Point
from adsbtui.config.settings import Settings
from adsbtui.report.maps.result_scenes import area_outlines
from adsbtui.report.maps.scene import Marker, Receiver, Scene, Tone
from adsbtui.tui.live.columns import Judged


def _receivers(settings: Settings) -> list[Receiver]:
    """One for each place. They are named only if there are several."""
    names: dict[Point, str] = {}
    for receiver in settings.receivers:
        if place := receiver.position or settings.reference:
            names.setdefault(place, receiver.name)
    return [Receiver(place, name if len(names) > 1 else "") for place, name in names.items()]


def site_scene(settings: Settings) -> Scene:
    """The receivers and the configured areas."""
    areas = [ring for area in settings.areas.values() for ring in area_outlines(area)]
    return Scene(receivers=_receivers(settings), area=areas)


def marker_of(row: Judged, *, selected: bool, labelled: bool) -> Marker | None:
    """A false position says nothing of where GNSS was lost, so it is not kept on the map."""
    plane = row.plane
    label = plane.name if selected or labelled else ""
    if plane.position:
        return Marker(plane.position, Tone(row.outcome), label, selected)
    if plane.lost_at and not plane.implausibility:
        return Marker(plane.lost_at, Tone.LOST, label, selected)
    return None
