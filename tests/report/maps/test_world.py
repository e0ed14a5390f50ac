"""The base map, and views of it."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adsbtui.basics.geo import Point, distance_km
from adsbtui.report.maps.canvas import Canvas
from adsbtui.report.maps.fitting import fit
from adsbtui.report.maps.sphere import circle
from adsbtui.report.maps.viewport import Viewport
from adsbtui.report.maps.world import DATA, airports_in, ground

POINTS = st.builds(Point, st.floats(-90, 90), st.floats(-180, 180))


def is_land(view, point):
    canvas = Canvas.blank(view.width // 2, view.height // 4, ascii_only=False)
    return canvas.index(view.dot(point)) in canvas.inside(ground(view, 1, 3).land)


def test_the_data_is_under_a_megabyte():
    assert sum(path.stat().st_size for path in DATA.iterdir()) < 1_000_000


@pytest.mark.parametrize("km_per_dot", [0.3, 2, 7])
@pytest.mark.parametrize(
    ("lat", "lon", "land"),
    [
        pytest.param(50.1, 14.3, True, id="Prague"),
        pytest.param(59.8, 25.5, False, id="Gulf of Finland"),
        pytest.param(60.9, 31.4, False, id="Lake Ladoga"),
        pytest.param(42, 50.5, False, id="Caspian Sea"),
        pytest.param(28, -81.7, True, id="Florida"),
        pytest.param(-17.8, 178, True, id="Fiji"),
        pytest.param(67, -179.9, True, id="Chukotka"),
        pytest.param(78.8, 17.5, True, id="Svalbard"),
        pytest.param(0, -140, False, id="Pacific"),
        pytest.param(90, 0, False, id="North Pole"),
        pytest.param(-89.5, 40, True, id="South Pole"),
    ],
)
def test_land_and_sea(lat, lon, land, km_per_dot):
    assert is_land(Viewport(lat, lon, km_per_dot, 82, 44), Point(lat, lon)) == land


def test_the_flat_world_has_land_on_both_sides_of_the_antimeridian():
    view = Viewport(0, 180, 125, 320, 160)
    assert is_land(view, Point(-25, 135))
    assert is_land(view, Point(40, -100))
    assert not is_land(view, Point(0, -140))


def test_cuts_between_tiles_are_no_coast():
    found = ground(Viewport(20, 10, 1, 160, 80), 1, 3)
    assert found.land
    assert found.coasts == []


def test_a_wide_view_has_only_large_airports():
    def codes(km_per_dot):
        return [code for _, code in airports_in(Viewport(60.3, 24.9, km_per_dot, 160, 80))]

    assert codes(4)[0] == "EFHK"
    assert "EFTU" in codes(4)
    assert "EFHK" in codes(25)
    assert "EFTU" not in codes(25)


@given(POINTS)
def test_a_circle_is_round_and_to_scale_anywhere(middle):
    view = Viewport(middle.lat, middle.lon, 2, 160, 160)
    for point in circle(middle, 100):
        assert math.dist(view.dot(point), (80, 80)) == pytest.approx(50)
        assert distance_km(view.place(*view.dot(point)), point) < 0.01


@settings(max_examples=300, deadline=None)
@given(st.lists(POINTS, min_size=1, max_size=5), st.integers(2, 320), st.integers(4, 180))
def test_the_first_view_holds_every_place(places, width, height):
    view = fit(places, width, height)
    for x, y in map(view.dot, places):
        assert -0.01 <= x <= width + 0.01
        assert -0.01 <= y <= height + 0.01


@pytest.mark.parametrize("middle", [Point(-17, 180), Point(90, 0), Point(-89, 30), Point(78, 15)])
def test_the_first_view_is_close(middle):
    view = fit(circle(middle, 300), 160, 80)
    assert 600 < view.km_per_dot * view.height < 700


def test_zooming_has_limits_and_keeps_the_place_under_the_pointer():
    view = Viewport(60, 25, 2, 160, 80)
    closer = view.zoomed(2, around=(120, 20))
    assert math.dist(closer.dot(view.place(120, 20)), (120, 20)) < 1
    assert view.zoomed(1e9).km_per_dot * 160 == pytest.approx(10)
    assert view.zoomed(1e-9).km_per_dot == Viewport.world(160, 80).km_per_dot


def test_the_scale_bar_is_true():
    dots, label = Viewport(60, 25, 1.852, 160, 80).scale_bar(28)
    assert (dots, label) == (pytest.approx(20), "20 NM")
