"""Areas of any shape, altitudes and recent windows, as the query form takes them."""

import json
from pathlib import Path

import pytest

from adsbtui.config.settings import Settings
from adsbtui.tui.analysis import draft
from tests.support.frames import archive_text, in_order, track, write
from tests.tui.test_app import operating

TRIANGLE = [[14, 50], [15, 50], [14, 51], [14, 50]]
BOW_TIE = [[14, 50], [15, 51], [15, 50], [14, 51], [14, 50]]
AT_3200_FT = 0x158


def geojson(name, ring):
    write(name, json.dumps({"type": "Polygon", "coordinates": [ring]}))


def typed(**texts):
    return draft.recall(Path("none"), Settings(), 0) | {"area": draft.CUSTOM} | texts


@pytest.mark.parametrize(
    ("texts", "field"),
    [
        ({"last": "soon"}, "last"),
        ({"last": "24h", "to": "2026-01-01"}, "last"),
        ({"circle": "50,14"}, "circle"),
        ({"circle": "50,14,10", "west": "14"}, "circle"),
        ({"circle": "50,14,10", "method": "legacy"}, "reference"),
        ({"circle": "50,14,10", "geojson": "good.json"}, "geojson"),
        ({"geojson": "missing.json"}, "geojson"),
        ({"geojson": "."}, "geojson"),
        ({"geojson": "crossed.json"}, "geojson"),
        ({"altitude": "FL200,FL100"}, "altitude"),
        ({"only": "airborne", "method": "legacy"}, "method"),
    ],
)
def test_a_mistake_is_shown_at_its_field(texts, field):
    geojson("good.json", TRIANGLE)
    geojson("crossed.json", BOW_TIE)
    assert list(draft.problems(typed(**texts))) == [field]


def test_the_fields_reach_the_query():
    form = typed(circle="50,14,10", last="2h", only="surface", devices="on")
    asked = draft.query_of(form, Settings()).describe()
    assert asked["outline"]
    assert asked["from"]
    assert asked["only"] == "surface"
    assert asked["non_transponder"]


async def test_from_a_file_and_a_band_to_an_aircraft_s_report(lab):
    rows = track(0, 20, altitude=AT_3200_FT) + track(10, 30)
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(in_order(rows)))
    geojson("a.json", TRIANGLE)
    lab.configure(lab.port())
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("geojson", "a.js")
        await operator.sees("GeoJSON a.js ! there is no such file")
        await operator.enter("geojson", "a.json")
        await operator.enter("altitude", "FL100,")
        await operator.press("down", "right", "enter")
        await operator.sees("Altitude at or above 10,000 ft")
        await operator.sees("Only airborne")
        await operator.sees("30 inside")
        page = operator.app.page
        titles = [section.title for section in page.answer.sections]
        await operator.press(*["right"] * titles.index("Aircraft"), "enter")
        await operator.sees("Flight 1")
        await operator.sees("Reports 30 pass")


async def test_a_preset_makes_way_for_what_is_typed(lab):
    lab.configure(lab.port())
    with Path("config.yaml").open("a") as config:
        config.write("areas:\n  home: {west: 14, south: 50, east: 15, north: 51}\n")
        config.write("  near: {circle: {lat: 50, lon: 14, radius_nm: 30}}\n")
    async with operating() as operator:
        await operator.press("3", "right")
        await operator.press(*["down"] * 4, "right")
        await operator.sees("Area < near > 30 NM around 50.00 N 14.00 E")
        await operator.sees("West none")
        await operator.press("left")
        await operator.sees("West 14")
        await operator.enter("last", "2h")
        await operator.enter("circle", "50,14,9")
        await operator.sees("From the start")
        await operator.sees("West none")
        assert draft.problems(operator.app.page.form.draft) == {}
