"""CPR against pyModeS, and which fixes the tracker believes."""

import math

import numpy as np
import pyModeS
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pyModeS import position as theirs

from adsbtui.basics.geo import Point, great_circle_km
from adsbtui.basics.times import SECOND
from adsbtui.config.settings import Settings
from adsbtui.formats.batches import batch_of
from adsbtui.formats.messages import Receivers
from adsbtui.modes import cpr, decoded, me
from adsbtui.modes.frame import Frame
from adsbtui.simulator.squitters import encode_position
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.tracker import Tracker, rules_for
from tests.support import frames
from tests.support.frames import PRAGUE, T0, analyse, position, status, track

latitudes = st.floats(-89.9, 89.9)
longitudes = st.floats(-180, 179.999)
bit = st.integers(0, 1)


def me_field(text):
    return int(text[8:22], 16)


def tracked(rows, reference=None):
    """The aircraft after each row."""
    settings = Settings(reference=Point(*reference) if reference else None)
    tracker = Tracker(rules_for(counting_for(settings)), lambda _: None)
    receivers = Receivers()
    for time, text in rows:
        frame = Frame(bytes.fromhex(text), time=round((T0 + time) * SECOND))
        tracker.feed(batch_of([frame], receivers))
        yield tracker.fleet[0].copy()


def fixes(rows, reference=None):
    """The fix that each row gave, or None."""
    found = []
    for aircraft in tracked(rows, reference):
        is_new = aircraft["fix_time"] == aircraft["heard"]
        found.append((aircraft["lat"], aircraft["lon"]) if is_new else None)
    return found


def near(place, km=0.05):
    return lambda fix: fix is not None and great_circle_km(*fix, *place) < km


@given(st.floats(-90, 90))
def test_longitude_zones(lat):
    assert cpr.longitude_zones(lat) == theirs.cprNL(lat)


@given(latitudes, longitudes, bit)
def test_airborne_pairs_in_every_hemisphere(lat, lon, newer):
    texts = [position(11, (lat, lon), odd) for odd in (1 - newer, newer)]
    even, odd = sorted(map(pyModeS.decode, texts), key=lambda message: message["cpr_format"])
    expected = theirs.airborne_position_pair(
        even["cpr_lat"], even["cpr_lon"], odd["cpr_lat"], odd["cpr_lon"], even_is_newer=not newer
    )
    fix = fixes(enumerate(texts))[1]
    if expected is None:
        assert fix is None
    else:
        assert near(expected, 1e-6)(fix)
        assert near((lat, lon))(fix)


@given(
    st.floats(-80, 80), longitudes, bit, st.booleans(), st.floats(-0.5, 0.5), st.floats(-0.5, 0.5)
)
def test_local_decoding_in_every_hemisphere(lat, lon, odd, surface, north, east):
    text = position(7 if surface else 11, (lat, lon), odd)
    reference = (lat + north, cpr.wrapped(lon + east))
    expected = pyModeS.decode(text, **{"surface_ref" if surface else "reference": reference})
    fix = cpr.decode_near(me_field(text), *reference)
    assert near((expected["latitude"], expected["longitude"]), 1e-6)(fix)
    assert near((lat, lon))(fix)


@pytest.mark.parametrize("side", [-0.01, 0.01])
def test_local_decoding_across_every_change_of_longitude_zones(side):
    for lat in (*cpr.TRANSITIONS, *-cpr.TRANSITIONS):
        field = me_field(position(11, (lat + side, 100), 0))
        assert near((lat + side, 100))(cpr.decode_near(field, lat - side, 100))


@given(st.floats(-80, 80), longitudes)
def test_surface_pairs_in_every_hemisphere(lat, lon):
    assume(theirs.cprNL(lat - 0.001) == theirs.cprNL(lat + 0.001))
    assert near((lat, lon))(fixes(track(0, 2, 7, (lat, lon)), (lat + 1.5, lon))[1])


@given(latitudes, longitudes, bit, st.booleans())
def test_the_simulator_encodes_as_the_standard_does(lat, lon, odd, surface):
    field = int(encode_position(*map(np.array, (lat, lon, odd, surface))))
    field |= me.placed(7 if surface else 11, me.TYPE_CODE)
    assert near((lat, lon))(cpr.decode_near(field, lat, lon))


def test_the_surface_frame_from_sao_paulo():
    (fix,) = fixes([(0, "8FE48C033A9FA184B934E744C6FD")], (-23.4265, -46.4816))
    assert fix == pytest.approx((-23.43059, -46.46729), abs=5e-6)


def test_an_aircraft_230_nm_west_is_not_placed_east():
    west = (PRAGUE[0], PRAGUE[1] - 230 / 60 / math.cos(math.radians(PRAGUE[0])))
    first, *rest = fixes(track(0, 6, at=west), PRAGUE)
    assert first is None
    assert all(map(near(west), rest))


def test_a_pair_is_at_most_ten_seconds_apart():
    assert fixes(track(0, 2, every=10))[1] is not None
    assert fixes(track(0, 2, every=10.001))[1] is None


def test_a_fix_lasts_ten_minutes():
    assert fixes([*track(0, 2), (599.5, position())])[2] is not None
    assert fixes([*track(0, 2), (600.5, position())])[2] is None


def test_surface_reports_need_a_fix_or_a_reference():
    assert fixes(track(0, 3, 7)) == [None] * 3
    assert near(PRAGUE)(fixes(track(0, 2) + track(5, 1, 7))[2])


def test_an_impossible_jump_is_rejected():
    rows = [*track(0, 4), (2, position(at=(50.6, 14.26))), *track(2.5, 3)]
    believed = list(map(near(PRAGUE), fixes(rows)))
    assert believed == [False, True, True, True, False, True, True, True]


def test_it_recovers_from_a_wrong_first_fix():
    found = fixes([(0, position(at=(50.2, 14.26), odd=1)), *track(0.5, 14)])
    assert found[1] is not None
    assert not near(PRAGUE, 100)(found[1])
    assert all(map(near(PRAGUE), found[-5:]))


def test_a_reference_that_does_not_fit_says_where_the_traffic_is():
    rows = track(0, 20, at=(27.9, -82.6))
    assert fixes(rows, PRAGUE) == [None] * 20
    for method in ("standard", "legacy"):
        result = analyse(rows, reference=PRAGUE, bbox=(12, 48, 19, 51), method=method)
        warning = result["warnings"][0]
        assert "does not fit" in warning
        assert "27.90 N 82.60 W" in warning


@given(st.integers(1, 2), st.integers(0, 15), st.integers(0, 3), bit, bit, st.integers(0, 7))
def test_shared_fields_agree_with_pymodes(version, nac_p, sil, a, baro, nac_v):
    texts = [
        status(version, a, nac_p, sil, baro=baro),
        frames.velocity(nac_v),
        frames.target(15 - nac_p, 3 - sil),
    ]
    after = list(tracked(enumerate(texts)))
    said = list(map(pyModeS.decode, texts))
    for name in ("version", "nac_p", "sil", "nic_baro"):
        assert after[0][name] == said[0][name]
    assert after[0]["nic_a"] == said[0]["nic_supplement_a"]
    assert after[1]["nac_v"] == said[1]["nac_v"]
    assert (after[2]["nac_p"], after[2]["sil"]) == (said[2]["nac_p"], said[2]["sil"])


@given(st.sampled_from([0, 11, 20]), st.integers(0, 4095))
def test_altitude_agrees_with_pymodes(tc, bits):
    expected = pyModeS.decode(position(tc or 11, altitude=bits))["altitude"] if bits else None
    assert decoded.altitude(me_field(position(tc, altitude=bits))) == expected
