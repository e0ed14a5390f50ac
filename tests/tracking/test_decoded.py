"""The tracker's way with reports that a ground station has decoded."""

import numpy as np
import pytest
from msgspec.structs import replace

from adsbtui.basics.geo import Point
from adsbtui.basics.records import join, select
from adsbtui.basics.times import SECOND
from adsbtui.config.settings import Settings
from adsbtui.formats.batches import batch_of
from adsbtui.formats.messages import Fate, Receivers
from adsbtui.formats.reports import DETAILS, OTHER_ADDRESS, Quality, Report, batch_of_reports
from adsbtui.identity.callsigns import callsigns
from adsbtui.identity.categories import category_of
from adsbtui.modes.frame import Frame
from adsbtui.modes.me import bits
from adsbtui.tracking import condition
from adsbtui.tracking.checks import names_of
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.records import NON_ICAO, Kind
from adsbtui.tracking.tracker import Tracker, rules_for
from tests.support.frames import T0, status, track

HOME = Point(50.0, 14.0)
AT_HOME = Settings(reference=HOME)
OWN = 0xABCDEF
GOOD = Quality(level=8, nac_v=2, nic_baro=1, sil=3, nac_p=9, sda=2, gva=2, containment=11)
LARGE = 0xA3
HIGH_PERFORMANCE = 0xA6


def at(seconds):
    return round((T0 + seconds) * SECOND)


def flight(every=4, seconds=120, start=0, knots=450, lat=50.0, **changes):
    """Due north from `lat`, where it is at second 0."""
    return [
        Report(
            time=at(time),
            address=OWN,
            receiver="20/1",
            position=(lat + knots * time / 3600 / 60.04, 14.0),
            altitude_ft=35_000,
            version=2,
            quality=GOOD,
            callsign="CSA123",
            category=LARGE,
            vector=(knots, 0),
        )._replace(**changes)
        for time in range(start, start + seconds, every)
    ]


def rows_of(*parts):
    records = sorted((record for part in parts for record in part), key=lambda one: one.time)
    return batch_of_reports(records, Receivers())


def tracked(*batches, **options):
    counting = replace(counting_for(AT_HOME), **options)
    tracker = Tracker(rules_for(counting), lambda spans: None)
    for batch in batches:
        tracker.feed(batch.copy())
    return tracker


def position_spans(tracker):
    spans = tracker.pending_spans()
    spans = select(spans, spans["aircraft"] >= 0)
    return select(spans, bits(spans["condition"], condition.KIND) == Kind.POSITION)


def how_many(field, tracker):
    spans = position_spans(tracker)
    return int(spans["count"][bits(spans["condition"], field) != 0].sum())


def implausible_by(*parts):
    conditions = position_spans(tracked(rows_of(*parts)))["condition"]
    fails = bits(conditions, condition.FAILS)[bits(conditions, condition.IMPLAUSIBLE) == 1]
    return names_of(np.bitwise_or.reduce(fails, initial=0))


def fates_of(tracker):
    return {Fate(fate): count for fate, count in enumerate(tracker.fates.tolist()) if count}


def frames():
    rows = [(0, status(address=1)), *track(1, 40, address=1)]
    return batch_of([Frame(bytes.fromhex(text), time=at(time)) for time, text in rows], Receivers())


def test_a_record_is_one_message_and_its_first_position_is_a_fix():
    tracker = tracked(rows_of(flight()))
    assert fates_of(tracker) == {Fate.COUNTED: 30}
    assert how_many(condition.IS_FIX, tracker) == 30


def test_details_reach_their_report_across_batches():
    rows = rows_of(flight(vector=(450, 180)))
    whole = tracked(rows)
    row_by_row = tracked(*np.split(rows, len(rows)))
    assert how_many(condition.FAILS, whole) > 0
    assert position_spans(row_by_row).tolist() == position_spans(whole).tolist()
    assert row_by_row.fleet["identification"].tolist() == whole.fleet["identification"].tolist()


def test_details_whose_report_was_left_out_name_no_other_aircraft():
    bare = flight(seconds=4, address=1, callsign=None, category=None, vector=None)
    rows = rows_of(flight(seconds=4), bare)
    tracker = tracked(select(rows, np.array([0, 2])))
    assert tracker.fleet[["address", "identification"]].tolist() == [(1, 0)]


def test_a_callsign_and_a_category_from_different_records_are_joined():
    named = flight(seconds=4, category=None)
    classed = flight(seconds=4, start=4, callsign=None, category=0xB2)
    identifications = tracked(rows_of(named, classed)).fleet["identification"]
    assert callsigns(identifications) == ["CSA123"]
    assert category_of(int(identifications[0])) == "B2"


def test_frames_among_reports_are_counted_as_they_are_alone():
    rows = join([frames(), rows_of(flight(seconds=20))])
    mixed = position_spans(tracked(select(rows, np.argsort(rows["time"], kind="stable"))))
    alone = position_spans(tracked(frames()))
    columns = ["condition", "first", "last", "count"]
    of_frames = select(mixed, bits(mixed["condition"], condition.DECODED) == 0)
    assert of_frames[columns].tolist() == alone[columns].tolist()


@pytest.mark.parametrize(
    ("changes", "fate"),
    [
        ({"version": None}, Fate.NO_VERSION),
        ({"version": 5}, Fate.RESERVED),
        ({"address_type": OTHER_ADDRESS}, Fate.NON_TRANSPONDER),
        ({"fate": Fate.TEST_TARGET}, Fate.TEST_TARGET),
    ],
)
def test_what_cannot_be_judged_is_skipped_under_its_reason(changes, fate):
    tracker = tracked(rows_of(flight(**changes)))
    assert fates_of(tracker) == {fate: 30}
    assert not len(tracker.fleet)


def test_an_anonymous_address_is_another_aircraft_than_the_same_icao_address():
    rows = rows_of(flight(), flight(address_type=OTHER_ADDRESS))
    tracker = tracked(rows, non_transponder=True)
    assert tracker.fleet["address"].tolist() == [OWN, OWN + NON_ICAO]


def test_one_false_position_is_rejected_and_costs_no_other():
    records = flight()
    records[10] = records[10]._replace(position=(51.0, 15.0))
    tracker = tracked(rows_of(records))
    assert how_many(condition.REJECTED, tracker) == 1
    assert how_many(condition.IS_FIX, tracker) == 29
    assert implausible_by(records) == []


def test_a_false_first_position_is_given_up_after_two_reports():
    records = flight()
    records[0] = records[0]._replace(position=(51.0, 15.0))
    assert how_many(condition.REJECTED, tracked(rows_of(records))) == 2


@pytest.mark.parametrize("every", [1, 2, 4])
class TestChecks:
    def test_a_true_flight_fails_nothing(self, every):
        assert how_many(condition.FAILS, tracked(rows_of(flight(every, seconds=900)))) == 0

    @pytest.mark.parametrize(
        "glitch",
        [{"vector": (3000, 90)}, {"vector": (0, 0)}, {"altitude_ft": 0}, {"position": (58.0, 9.0)}],
        ids=str,
    )
    def test_one_bad_report_makes_no_aircraft_implausible(self, every, glitch):
        for bad in range(12):
            records = flight(every, lat=52.0)
            records[bad] = records[bad]._replace(**glitch)
            assert implausible_by(records) == []

    def test_three_failing_reports_do(self, every):
        too_fast = flight(every, seconds=3 * every, knots=1000)
        assert implausible_by(too_fast[:2]) == []
        assert implausible_by(too_fast) == ["speed"]

    def test_horizon(self, every):
        assert implausible_by(flight(every, lat=53.0, altitude_ft=2000)) == ["horizon"]

    def test_speed(self, every):
        assert implausible_by(flight(every, knots=20)) == ["speed"]
        assert implausible_by(flight(every, knots=1000)) == ["speed"]
        assert implausible_by(flight(every, knots=1000, category=HIGH_PERFORMANCE)) == []

    def test_velocity(self, every):
        assert implausible_by(flight(every, vector=(450, 180))) == ["velocity"]

    def test_jump(self, every):
        assert implausible_by(flight(every), flight(every, start=120, lat=51.0)) == ["jump"]

    def test_a_drift_that_is_corrected_when_gnss_returns_is_no_jump(self, every):
        drifting = flight(every, quality=Quality())
        assert implausible_by(drifting, flight(every, start=120, lat=51.0)) == []


def counted_after_copies(*parts):
    rows = join(list(CopyFinder().marked([rows_of(*parts)])))
    return int((rows["fate"][rows["size"] != DETAILS] == Fate.COUNTED).sum())


def later(records, seconds, **changes):
    return [one._replace(time=one.time + round(seconds * SECOND), **changes) for one in records]


@pytest.mark.parametrize("lag", [0, 0.01, 1, 3])
def test_a_position_that_two_stations_give_counts_once(lag):
    assert counted_after_copies(flight(), later(flight(), lag, receiver="20/2")) == 30


def test_different_positions_from_two_stations_both_count():
    assert counted_after_copies(flight(), flight(start=1, receiver="20/2")) == 60


def test_a_record_that_was_captured_twice_counts_once():
    assert counted_after_copies(flight(), flight()) == 30


@pytest.mark.parametrize("position", [(50.0, 14.0), None], ids=["parked", "without GNSS"])
def test_a_station_that_repeats_a_position_makes_no_copies(position):
    still = flight(every=1, position=position)
    assert counted_after_copies(still) == 120
    assert counted_after_copies(still, later(still, 0.1, receiver="20/2")) == 120
