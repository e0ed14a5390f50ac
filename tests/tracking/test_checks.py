"""The plausibility checks, on flights whose truth is known."""

import math

import pytest

from adsbtui.basics.geo import Point
from adsbtui.basics.times import SECOND
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings
from adsbtui.formats.batches import batch_of
from adsbtui.formats.messages import ELSEWHERE, UNTIMED, Receivers
from adsbtui.modes.frame import Frame
from adsbtui.modes.me import bits
from adsbtui.tracking import condition
from adsbtui.tracking.checks import names_of
from adsbtui.tracking.checks.horizon import sites_for
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.tracker import Tracker, rules_for
from tests.support.frames import T0, field, frame, position

HOME = Point(50.0, 14.0)
AT_HOME = Settings(reference=HOME)
NIC_8 = 11
NIC_0 = 18
LARGE = (4, 3)


def northward(knots=450, lat=50.0):
    return lambda time: (lat + knots * time / 3600 / 60.04, 14.0)


def report(at, odd, feet=35_000, tc=NIC_8):
    steps = (feet + 1000) // 25
    return position(tc, at, odd, altitude=(steps >> 4 << 5) | 0x10 | (steps & 15))


def ground_speed(knots):
    return frame(field((1, 5, 19), (6, 8, 1), (15, 24, 1), (26, 35, knots + 1)))


def flight(place=None, knots=450, feet=35_000, tc=NIC_8, category=LARGE, start=0, seconds=90):
    """Rows of (seconds, frame). Its first identification comes late, as it can on the air."""
    place = place or northward(knots)
    rows = []
    for step in range(2 * start, 2 * (start + seconds)):
        time = step / 2
        rows.append((time, report(place(time), step % 2, feet, tc)))
        rows.append((time + 0.2, ground_speed(knots)))
        if category and step % 10 == 9:
            rows.append((time + 0.3, frame(field((1, 5, category[0]), (6, 8, category[1])))))
    return rows


def spans_of(rows, settings=AT_HOME, flags=0):
    counting = counting_for(settings)
    rules = rules_for(counting)
    receivers = Receivers()
    tracker = Tracker(rules, lambda _: None, sites_for(counting, rules, receivers))
    frames = [
        Frame(bytes.fromhex(text), time=round((T0 + time) * SECOND), receiver="roof")
        for time, text in rows
    ]
    batch = batch_of(frames, receivers)
    batch["flags"] |= flags
    tracker.feed(batch)
    return tracker.pending_spans()


def having(spans, flag):
    return spans[bits(spans["condition"], flag) != 0]


def listed_for(rows, **options):
    """The checks that the implausible messages fail."""
    conditions = having(spans_of(rows, **options), condition.IMPLAUSIBLE)["condition"]
    return {name for fails in bits(conditions, condition.FAILS) for name in names_of(fails)}


@pytest.mark.parametrize("tc", [NIC_8, NIC_0])
@pytest.mark.parametrize("stamp", [float, math.floor])
def test_a_frozen_position_and_a_circle_fail_velocity(tc, stamp):
    def circle(time):
        return 50 + 0.01 * math.sin(time / 10), 14 + 0.0156 * math.cos(time / 10)

    for place in (northward(0), circle):
        rows = [(stamp(time), text) for time, text in flight(place, knots=250, tc=tc)]
        assert listed_for(rows) == {"velocity"}


@pytest.mark.parametrize("every", [0.001, 1, 3, 5])
def test_coarse_and_bunched_stamps_and_copies_fail_nothing(every):
    rows = [(math.ceil(time / every) * every, text) for time, text in flight(knots=700)]
    with_copies = sorted(rows + [(time + 0.4, text) for time, text in rows], key=lambda row: row[0])
    assert len(having(spans_of(rows), condition.FAILS)) == 0
    if every <= 1:
        assert len(having(spans_of(with_copies), condition.FAILS)) == 0


@pytest.mark.parametrize(
    ("before", "after", "failures"),
    [(NIC_8, NIC_8, 5), (NIC_0, NIC_0, 5), (NIC_8, NIC_0, 5), (NIC_0, NIC_8, 0)],
)
@pytest.mark.parametrize("lat", [50.2, 51.5])
def test_a_jump_fails_five_reports_unless_gnss_is_regained(before, after, failures, lat):
    spans = spans_of(flight(tc=before) + flight(northward(lat=lat), tc=after, start=90))
    assert having(spans, condition.FAILS)["count"].sum() == failures
    assert having(spans, condition.IMPLAUSIBLE)["count"].sum() == failures // 5


@pytest.mark.parametrize("lat", [56.0, 62.0])
def test_beyond_the_horizon_has_the_claimed_place_even_out_of_range(lat):
    rows = flight(northward(lat=lat))
    failing = having(spans_of(rows), condition.FAILS)
    assert listed_for(rows) == {"horizon"}
    assert failing["lat"] == pytest.approx(lat, abs=0.3)
    assert bits(failing["condition"], condition.REJECTED).all() == (lat == 62)


@pytest.mark.parametrize("own", [{"position": Point(55, 14)}, {"antenna_m": 3000}])
def test_a_receiver_has_its_own_horizon(own):
    rows = flight(northward(lat=56))
    for name, expected in (("roof", set()), ("other", {"horizon"})):
        receiver = Receiver(name=name, addresses=("127.0.0.1:1",), **own)
        settings = Settings(reference=HOME, receivers=(receiver,))
        assert listed_for(rows, settings=settings) == expected


@pytest.mark.parametrize(
    "options", [{"settings": Settings()}, {"flags": ELSEWHERE}, {"flags": UNTIMED}]
)
def test_the_horizon_needs_a_site_and_times(options):
    rows = flight(northward(lat=56))
    assert len(having(spans_of(rows), condition.HORIZON_CHECKED)) > 0
    assert len(having(spans_of(rows, **options), condition.HORIZON_CHECKED)) == 0


@pytest.mark.parametrize(
    ("knots", "feet", "category", "fails"),
    [
        (52, 32_000, LARGE, True),
        (52, 32_000, None, True),
        (900, 32_000, LARGE, True),
        (52, 10_000, LARGE, False),
        (80, 25_000, (4, 2), False),
        (10, 60_000, (3, 2), False),
        (40, 25_000, (3, 1), False),
        (0, 21_000, (4, 7), False),
    ],
)
def test_speed(knots, feet, category, fails):
    rows = flight(knots=knots, feet=feet, category=category)
    assert listed_for(rows) == ({"speed"} if fails else set())


def test_an_aircraft_that_is_known_for_high_performance_may_be_fast():
    rows = flight(category=(4, 6), seconds=10)
    rows += flight(northward(900, lat=49.98), knots=900, category=(4, 6), start=10)
    assert listed_for(rows) == set()


@pytest.mark.parametrize(
    "bad",
    [
        ground_speed(1000),
        report((50.5, 14.0), 0, feet=45_000),
        *(report((50.51 + n * n / 97, 14 + n / 7), n % 2, feet=3000) for n in range(20)),
    ],
)
@pytest.mark.parametrize("settings", [AT_HOME, Settings()])
def test_one_bad_frame_is_a_glitch(bad, settings):
    rows = flight(northward(80, lat=50.5), knots=80, feet=3000, seconds=60)
    for time in (0.1, 24.1, 29.9):
        for pause in (0, 8):
            # In the pause no message of the same kind comes to correct the bad one.
            kept = [r for r in rows if not (time < r[0] < time + pause and r[1][8] == bad[8])]
            spans = spans_of(sorted([*kept, (time, bad)]), settings)
            assert having(spans, condition.FAILS)["count"].sum() <= 3


def test_a_high_altitude_of_long_ago_does_not_bear_out_a_new_one():
    rows = [(0, report((50, 14), 0)), (900, report((50, 14), 0)), (900.2, ground_speed(52))]
    identified = [(899, frame(field((1, 5, LARGE[0]), (6, 8, LARGE[1]))))]
    assert len(having(spans_of(sorted(rows + identified)), condition.FAILS)) == 0


@pytest.mark.parametrize(("pause", "failures"), [(1, 3), (30, 3), (900, 2)])
def test_bad_speeds_long_apart_are_no_run(pause, failures):
    rows = [(0, ground_speed(900)), (pause, ground_speed(900)), (pause + 0.2, report((50, 14), 0))]
    assert having(spans_of(rows), condition.FAILS)["count"].sum() == failures
