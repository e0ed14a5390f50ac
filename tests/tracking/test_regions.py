"""Point in polygon, against Shapely, and the files that polygons come from."""

import json
import math
import random
from pathlib import Path

import pytest
import shapely
from msgspec.structs import replace

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area, Circle
from adsbtui.basics.geojson import read_geojson
from adsbtui.basics.limits import Limits
from adsbtui.basics.shapes import MAX_VERTICES, Drawn, circle_area, outline, polygon_area
from adsbtui.config.settings import Settings
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.regions import layers_at, region_for
from adsbtui.tracking.tracker import rules_for

SQUARE = [(13, 49), (16, 49), (16, 51), (13, 51)]


def layers(area, vertices):
    rules = rules_for(replace(counting_for(Settings()), area=area))
    region = region_for(area)
    return [layers_at(lat, lon, rules, region) for lon, lat in vertices]


def star(chance, lon, lat, least, most, count):
    ring = []
    for number in range(count):
        angle = math.tau * number / count
        radius = chance.uniform(least, most)
        ring.append((lon + radius * math.cos(angle), lat + radius * math.sin(angle)))
    return ring


def wrapped(ring):
    return [((lon + 180) % 360 - 180, lat) for lon, lat in ring]


def read(document):
    Path("area.geojson").write_text(json.dumps(document))
    return read_geojson(Path("area.geojson"))


def polygon(*rings, **members):
    return {"type": "Polygon", "coordinates": rings, **members}


@pytest.mark.parametrize("middle", [14, -82, 179, 181])
@pytest.mark.parametrize("count", [7, 40, 400])
def test_agrees_with_shapely(middle, count):
    chance = random.Random(middle * count)
    parts = [
        [star(chance, lon, 50, 1.5, 3, count), star(chance, lon, 50, 0.3, 1, count)]
        for lon in (middle, middle + chance.uniform(-4, 4))
    ]
    area = polygon_area([Drawn(list(map(wrapped, rings))) for rings in parts])
    points = [(middle + chance.uniform(-5, 5), chance.uniform(46.5, 53.5)) for _ in range(1500)]
    truth = shapely.union_all([shapely.Polygon(rings[0], rings[1:]) for rings in parts])
    assert layers(area, wrapped(points)) == shapely.contains_xy(truth, points).tolist()


def test_refuses_the_rings_that_shapely_does():
    chance = random.Random(1)
    for _ in range(300):
        ring = chance.sample([(x, y) for x in range(6) for y in range(6)], chance.randint(3, 6))
        if shapely.Polygon(ring).is_valid:
            assert polygon_area([Drawn([ring])]).polygons
        else:
            with pytest.raises(InputError, match=r"crosses itself|one line"):
                polygon_area([Drawn([ring])])


def test_points_on_edges_count_once():
    points = [(13 + x * 0.375, 49 + y * 0.25) for x in range(-1, 10) for y in range(-1, 10)]
    box = layers(Area(13, 49, 16, 51), points)
    assert layers(polygon_area([Drawn([SQUARE])]), points) == box
    halves = [SQUARE[:3], [*SQUARE[2:], SQUARE[0]]]
    one, other = (layers(polygon_area([Drawn([ring])]), points) for ring in halves)
    assert [a + b for a, b in zip(one, other, strict=True)] == box


def test_shapes_across_the_antimeridian():
    halves = [
        [[(side * 170, 0), (side * 180, 0), (side * 180, 9), (side * 170, 9)]] for side in (1, -1)
    ]
    cut = read({"type": "MultiPolygon", "coordinates": halves})
    whole = read(polygon([(170, 0), (190, 0), (190, 9), (170, 9)]))
    points = [(lon, 5) for lon in (169, 175, -180, -175, -169, 0)]
    for area in (cut, whole, circle_area(Circle(5, 180, 500))):
        assert layers(area, points) == [0, 1, 1, 1, 0, 0]


def test_each_feature_has_its_limits():
    features = [
        {"type": "Feature", "properties": properties, "geometry": polygon(SQUARE)}
        for properties in ({"LOWER": "GND", "upper": 2500}, {"lower_ft": 2500, "upper_fl": 95})
    ]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    area = read({"type": "FeatureCollection", "crs": crs, "features": features})
    assert [part.limits for part in area.polygons] == [Limits(None, 2500), Limits(2500, 9500)]
    assert layers(area, [(14, 50)]) == [0b11]


def test_a_long_border_has_a_short_outline():
    area = polygon_area([Drawn([star(random.Random(1), 14, 50, 2, 2.001, 10_000)])])
    assert [len(ring) for ring in outline(area)] == [2000]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (polygon([(13, 49), (16, 51), (16, 49), (13, 51)]), "crosses itself near latitude 50.0"),
        (polygon([(35, 139), (36, 139), (36, 140)]), "swapped"),
        (polygon([(458000, 5548000), (459000, 5548000), (459000, 5549000)]), "projected"),
        (polygon(SQUARE, crs={"properties": {"name": "EPSG:5514"}}), "projected"),
        (polygon(SQUARE, [(15, 50), (17, 50), (15, 50.5)]), "a hole crosses"),
        (polygon(SQUARE, [(1, 1), (2, 1), (2, 2)]), "hole lies outside"),
        (polygon([(0, 80), (120, 80), (-120, 80)]), "round a pole"),
        (polygon([(0, 0)] * (MAX_VERTICES + 2)), "over the limit of 100,000"),
        (polygon([]), "three different points"),
        (polygon([13, 49]), "each position"),
        ({"type": "LineString", "coordinates": SQUARE}, "no Polygon"),
        ([], "not GeoJSON"),
    ],
)
def test_bad_files_name_their_cause(document, cause):
    with pytest.raises(InputError, match=f"area.geojson: .*{cause}"):
        read(document)
