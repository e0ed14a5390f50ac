"""Polygons, circles, bands of altitude and `only`, from the query to the counts."""

import json
from pathlib import Path

import pytest
from msgspec.structs import replace

from adsbtui import analyze
from adsbtui.analysis.hours.index import index_archive
from adsbtui.analysis.query import build_query
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR, SECOND, now
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings
from adsbtui.formats import archive
from adsbtui.recorder.summariser import read_request, request_line
from adsbtui.simulator.traffic import Kind
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import PRAGUE, analyse, position, track, write

SQUARE = [[13, 49], [16, 49], [16, 51], [13, 51]]
THIN = {Kind.POSITION: 3, Kind.VELOCITY: 20, Kind.STATUS: 20, Kind.IDENTIFICATION: 120}


def geojson(*rings, name="area.geojson", **properties):
    geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]] for ring in rings]}
    write(name, json.dumps({"type": "Feature", "properties": properties, "geometry": geometry}))
    return name


@pytest.fixture(scope="module")
def lines():
    messages = simulated.traffic(flights=30).messages(simulated.START, simulated.START + HOUR, THIN)
    return archive.HEADER + archive_lines(messages, "a")


@pytest.fixture
def counted(lines):
    write("hour.csv", lines)
    return lambda **query: analyze("hour.csv", reference=PRAGUE, jobs=1, **query)["input"][
        "counted"
    ]


def places(rows, **query):
    return tuple(analyse(rows, reference=PRAGUE, **query)["input"]["positions"].values())


def test_a_square_is_its_box_and_its_parts_add_up(counted):
    whole = counted(bbox=(13, 49, 16, 51))
    assert counted(area=geojson(SQUARE)) == whole
    # The file keeps its name, so a cache that went by the name would give the square again.
    halves = [counted(area=geojson(ring)) for ring in (SQUARE[:3], [*SQUARE[2:], SQUARE[0]])]
    bands = [counted(area=geojson(SQUARE), altitude=band) for band in (",FL200", "20000,FL350")]
    bands.append(counted(area=geojson(SQUARE, lower="FL350")))
    hole = [[14, 49.5], [15.5, 49.5], [14.5, 50.7]]
    pierced = [counted(area=geojson(SQUARE, hole)), counted(area=geojson(hole))]
    for parts in (halves, bands, pierced):
        assert min(parts) > 0
        assert sum(parts) == whole


def test_a_band_holds_its_lower_limit_and_needs_no_position():
    rows = track(0, 4)
    assert places(rows, altitude="FL380,") == (4, 0, 0)
    assert places(rows, altitude=(None, 38000)) == (0, 4, 0)


def test_an_altitude_lasts_a_minute_and_type_code_0_gives_one():
    blank = position(tc=0, altitude=0)
    rows = [(0, position(tc=0)), (60, blank), (61, blank)]
    assert places(rows, altitude="FL100,") == (2, 0, 1)


def test_the_surface_is_below_any_lower_limit():
    rows = track(0, 4, tc=6)
    assert places(rows, altitude="-1000,") == (0, 4, 0)
    assert places(rows, altitude=",1000") == (4, 0, 0)


def test_only():
    rows = track(0, 4, tc=6) + track(10, 6)
    assert places(rows, only="surface") == (4, 6, 0)
    assert places(rows, only="airborne") == (6, 4, 0)


def test_a_circle():
    rows = track(0, 5)
    # A degree of latitude is 60.04 NM.
    assert places(rows, circle=(51.1, 14.26, 60.1)) == (4, 0, 1)
    assert places(rows, circle="51.1,14.26,60") == (0, 4, 1)
    assert places(rows, circle=(50.9, 15.5, 60)) == (0, 4, 1)


def test_swapped_coordinates_are_named():
    swapped = geojson([[lat, lon] for lon, lat in SQUARE])
    assert "swapped" in str(analyse(track(0, 4), area=swapped, reference=PRAGUE)["warnings"])
    assert "swapped" not in str(analyse(track(0, 4), area=geojson(SQUARE))["warnings"])


def test_the_legacy_method_takes_polygons_but_no_limits():
    assert places(track(0, 4), area=geojson(SQUARE), method="legacy") == (4, 0, 0)
    with pytest.raises(InputError, match="legacy method knows no altitudes"):
        places(track(0, 4), area=geojson(SQUARE, upper=9500), method="legacy")


def test_last():
    query = build_query(Settings(), last="24h")
    assert query.until - query.since == 24 * HOUR
    assert 0 <= now() - query.until < 60 * SECOND


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"last": "24"}, "not a length of time"),
        ({"last": "1d", "since": "2026-01-01"}, "either --last or"),
        ({"altitude": "FL200,FL100"}, "must be below"),
        ({"altitude": "FL100"}, "not LOW,HIGH"),
        ({"only": "ground"}, "airborne or surface"),
        ({"circle": "50,14,0"}, "radius"),
        ({"circle": "50,14,5", "bbox": "1,2,3,4"}, "either --bbox or --circle"),
        ({"area": "gone.geojson"}, "gone.geojson: No such file"),
    ],
)
def test_bad_queries(query, cause):
    with pytest.raises(InputError, match=cause):
        build_query(Settings(), **query)


def test_configured_shapes_reach_the_index_and_the_recorder(lines):
    geojson(SQUARE, name="lab/tma.geojson")
    write("lab/Data/hour.csv", lines)
    config = """
    areas:
      file: {file: tma.geojson, upper: FL95}
      drawn: {points: [[49, 13], [49, 16], {lat: 51, lon: 16}, [51, 13]], upper: 9500}
      round: {circle: {lat: 50, lon: 14, radius_nm: 30}}
      stack:
        polygons:
          - points: [[49, 13], [49, 16], [51, 16]]
            holes: [[[49.2, 15], [49.2, 15.5], [49.6, 15.5]]]
            lower: FL95
    """
    write("lab/config.yaml", config)
    settings = load_settings(Path("lab/config.yaml"))
    assert settings.areas["file"] == settings.areas["drawn"]
    assert read_request(request_line(0, settings))[1].areas == settings.areas
    hours = index_archive(replace(settings, areas={}), 1, Progress()).made
    assert hours > 0
    assert index_archive(settings, 1, Progress()).made == 3 * hours
    query = {"config": "lab/config.yaml", "area": "stack"}
    assert analyze(**query) == analyze(**query, no_cache=True, jobs=2)
