"""Areas of any shape, altitudes and recent windows, as the query form takes them."""

import json
from pathlib import Path

import pytest

from adsbtui.config.settings import Settings
from adsbtui.tui.analysis import draft
from adsbtui.tui.analysis.fields import BOX, CIRCLE, GEOJSON
from tests.support.frames import archive_text, in_order, track, write
from tests.tui.test_app import operating

TRIANGLE = [[14, 50], [15, 50], [14, 51], [14, 50]]
BOW_TIE = [[14, 50], [15, 51], [15, 50], [14, 51], [14, 50]]
AT_3200_FT = 0x158


def geojson(name, ring):
    write(name, json.dumps({"type": "Polygon", "coordinates": [ring]}))


def typed(**texts):
    return draft.recall(Path("none"), Settings(), 0) | texts


@pytest.mark.parametrize(
    ("texts", "field"),
    [
        ({"last": "soon"}, "last"),
        ({"last": "24h", "to": "2026-01-01"}, "last"),
        ({"area": CIRCLE, "circle": "50,14"}, "circle"),
        ({"area": CIRCLE}, "circle"),
        ({"area": CIRCLE, "circle": "50,14,10", "method": "legacy"}, "reference"),
        ({"area": BOX, "west": "14", "south": "50", "east": "15"}, "north"),
        ({"area": BOX, "west": "14", "south": "50", "east": "14", "north": "51"}, "east"),
        ({"area": GEOJSON, "geojson": "missing.json"}, "geojson"),
        ({"area": GEOJSON, "geojson": "."}, "geojson"),
        ({"altitude": "FL200,FL100"}, "altitude"),
        ({"only": "airborne", "method": "legacy"}, "method"),
    ],
)
def test_a_mistake_is_shown_at_its_field(texts, field):
    assert list(draft.problems(typed(**texts))) == [field]


def test_the_fields_reach_the_query():
    form = typed(area=CIRCLE, circle="50,14,10", last="2h", only="surface", devices="on")
    asked = draft.query_of(form, Settings()).describe()
    assert asked["outline"]
    assert asked["from"]
    assert asked["only"] == "surface"
    assert asked["non_transponder"]


def test_only_the_chosen_shape_is_checked_and_used():
    form = typed(area=CIRCLE, circle="50,14,10", west="nonsense", geojson="missing.json")
    assert draft.problems(form) == {}
    assert draft.query_of(form, Settings()).area.circle.radius_nm == 10


async def test_from_a_file_and_a_band_to_an_aircraft_s_report(lab):
    rows = track(0, 20, altitude=AT_3200_FT) + track(10, 30)
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(in_order(rows)))
    geojson("a.json", TRIANGLE)
    geojson("crossed.json", BOW_TIE)
    lab.configure(lab.port())
    async with operating() as operator:
        await operator.press("3")
        await operator.choose("area", GEOJSON)
        await operator.enter("geojson", "a.js")
        await operator.sees("! GeoJSON: there is no such file")
        await operator.enter("geojson", "crossed.json")
        await operator.sees("crosses")
        await operator.press("ctrl+o", *"a.j", "enter", "m")
        await operator.enter("altitude", "FL100,")
        await operator.press("down", "right", "enter")
        await operator.sees("Findings")
        await operator.press("left")
        await operator.sees("Altitude at or above 10,000 ft")
        await operator.sees("Only airborne")
        await operator.sees("30 inside")
        await operator.press("right", "right", "right", "enter")
        await operator.sees("Callsign Start")
        await operator.press("enter")
        await operator.sees("Flight 1")
        await operator.press("left")
        await operator.sees("Reports 30 pass")


async def test_a_preset_makes_way_for_what_is_typed(lab):
    lab.configure(lab.port())
    with Path("config.yaml").open("a") as config:
        config.write("areas:\n  home: {west: 14, south: 50, east: 15, north: 51}\n")
        config.write("  near: {circle: {lat: 50, lon: 14, radius_nm: 30}}\n")
    async with operating() as operator:
        await operator.press("3", "right")
        await operator.press(*["down"] * 4, "right")
        await operator.sees("30 NM around 50.00 N 14.00 E")
        await operator.press("right")
        await operator.sees("│ 14.0 ││ 50.0 ││ 15.0 ││ 51.0 │")
        await operator.enter("last", "2h")
        await operator.sees("< as typed > ││ the start")
        assert draft.problems(operator.app.page.form.draft) == {}
