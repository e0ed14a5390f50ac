"""The live map's view stays still, and is not stretched by a false position."""

import pytest

from adsbtui.basics.geo import KM_PER_NM, Point, distance_km
from adsbtui.basics.times import SECOND
from adsbtui.live.framing import Framing

SITE = Point(50, 14)


def north(*miles):
    return [Point(SITE.lat + nm / 60, SITE.lon) for nm in miles]


def radius_after(*skies):
    """In nautical miles, after one sky a second."""
    framing = Framing([SITE])
    for second, places in enumerate(skies):
        framing.follow(places, second * SECOND)
    assert distance_km(framing.extent.middle, SITE) < 0.01
    return round(framing.extent.radius_km / KM_PER_NM)


def test_the_first_traffic_is_framed_at_once():
    assert radius_after([]) == 25
    assert radius_after([], north(10, 120, 130)) == 150


def test_aircraft_that_leave_do_not_narrow_it():
    assert radius_after(north(120, 130), *[north(5, 6)] * 60, *[[]] * 60) == 150


def test_one_far_position_never_widens_it():
    assert radius_after(*[north(400)] * 60) == 25
    assert radius_after(*[north(30, 40, 400)] * 60) == 50


@pytest.mark.parametrize(("seconds", "radius"), [(4, 50), (7, 250)])
def test_two_far_aircraft_widen_it_only_if_they_stay(seconds, radius):
    near = north(30, 40)
    assert radius_after(near, *[north(30, 210, 220)] * seconds, near) == radius


def test_without_a_receiver_the_traffic_is_found_also_across_the_antimeridian():
    framing = Framing([])
    framing.follow([], 0)
    assert framing.extent is None
    false = Point(10, 20)
    framing.follow([false], SECOND)
    true = [Point(-17, 179.5), Point(-17.2, -179.8), Point(-16.9, 179.9)]
    framing.follow([false, *true], 2 * SECOND)
    middle, radius_km = framing.extent
    assert max(distance_km(middle, place) for place in true) < radius_km < 200
