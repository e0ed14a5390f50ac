"""The first view holds the body of the traffic, and says what it leaves out."""

import pytest

from adsbtui.basics.geo import KM_PER_NM, Point
from adsbtui.report.maps.fitting import fit, subject
from adsbtui.report.maps.result_scenes import block_scene
from adsbtui.report.maps.scene import Marker, Receiver, Scene
from adsbtui.report.maps.svg import svg_map
from adsbtui.report.maps.terminal import printed_map
from adsbtui.report.model import Map

HELSINKI = Point(60.32, 24.83)
FAR = Point(-37, 21.5)


def cells(corner, count, aircraft, degraded=0):
    return [
        {
            "south": corner.lat + n // 8 / 2,
            "west": corner.lon + n % 8 / 2,
            "aircraft": aircraft,
            "degraded": degraded,
        }
        for n in range(count)
    ]


def scene_with(far_cells, receiver=None):
    return block_scene(Map("Title", 0.5, cells(Point(59, 23), 40, 20) + far_cells, receiver, None))


def first_view(scene):
    return fit(subject(scene, scene.layer()), 160, 80)


def test_stray_cells_do_not_widen_the_view_and_the_map_says_so():
    scene = scene_with(cells(FAR, 1, 1) + cells(Point(67, 41), 1, 1, degraded=1))
    assert first_view(scene) == first_view(scene_with([]))
    for width in (40, 80):
        assert "2 far cells not in view" in printed_map(scene, width, ascii_only=True).plain
    assert "2 far cells not in view" in svg_map(scene)


@pytest.mark.parametrize(
    "scene",
    [
        pytest.param(scene_with(cells(FAR, 8, 1)), id="a quiet site"),
        pytest.param(scene_with(cells(FAR, 1, 100)), id="a busy cell"),
        pytest.param(scene_with(cells(FAR, 1, 3, degraded=3)), id="an event"),
        pytest.param(scene_with(cells(FAR, 1, 1), {"lat": -37, "lon": 21}), id="a receiver"),
    ],
)
def test_real_traffic_far_away_stays_in_view(scene):
    view = first_view(scene)
    assert view.holds(view.dot(FAR))
    assert view.holds(view.dot(HELSINKI))
    assert "not in view" not in printed_map(scene, 80, ascii_only=True).plain + svg_map(scene)


@pytest.mark.parametrize(
    "scene", [Scene(markers=[Marker(HELSINKI)]), Scene(receivers=[Receiver(HELSINKI)])]
)
def test_a_single_place_has_its_surroundings(scene):
    view = first_view(scene)
    assert view.height * view.km_per_dot / KM_PER_NM == pytest.approx(150)
