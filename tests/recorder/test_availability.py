"""Gaps after pauses, and from event logs with impossible dates."""

import pytest

from adsbtui.archive.events import Event
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND, iso
from adsbtui.recorder.availability import MOST_DAYS, Availability, availability
from adsbtui.recorder.gaps import Gap, GapKind, Reason
from tests.support.frames import T0

START = T0 * SECOND
PAUSED = "the recorder was paused"


def at(offset, kind, receiver="a", **details):
    time = iso(START + offset * SECOND)
    return Event(time=time, event=kind, text="", receiver=receiver, **details)


def stretch(kind, start, end, receiver="a"):
    return at(end, kind, receiver, since=iso(START + start * SECOND), seconds=end - start)


def gaps(found):
    return [
        ((gap.start - START) / SECOND, (gap.end - START) / SECOND, gap.cause) for gap in found.gaps
    ]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("backlogs", "expected"),
    [
        ([], [(100, 175)]),
        ([(102, 173)], []),
        ([(90, 180)], []),
        ([(101, 130)], [(130, 175)]),
        ([(103, 174)], [(100, 103)]),
        ([(101, 130), (120, 174)], []),
        ([(10, 85)], [(100, 175)]),
    ],
)
def test_a_pause_is_a_gap_except_where_a_backlog_covers_it(backlogs, expected, order):
    logged = [stretch("pause", 100, 175, receiver) for receiver in "ab"]
    logged += [stretch("backlog", *ends, "ba"[n]) for n, ends in enumerate(backlogs)]
    events = [at(0, "start"), at(0, "up"), *logged[::order]]
    found = availability(events, {START}, START + 1000 * SECOND)
    assert gaps(found) == [(start, end, PAUSED) for start, end in expected]


def test_a_pause_is_counted_once_with_the_outage_and_the_empty_hours_that_it_causes():
    events = [at(0, "start"), at(0, "up"), stretch("pause", 100, 9000)]
    events += [at(9000, "outage", cause="silent", since=iso(START + 100 * SECOND)), at(9010, "up")]
    found = availability(events, {START, START + 2 * HOUR}, START + 10_000 * SECOND)
    assert gaps(found) == [(100, 9000, PAUSED), (9000, 9010, "a: silent")]
    assert found.share() == pytest.approx(0.109)


@pytest.mark.parametrize("kind", ["start", "up", "stop", "pause"])
@pytest.mark.parametrize("date", ["1970-01-01T00:00:05Z", "2199-01-01T00:00:00Z"])
def test_an_impossible_date_hides_no_gap_and_makes_none(kind, date):
    stray = Event(time=date, event=kind, text="", receiver="a", seconds=5)
    events = [stray, at(0, "start"), at(0, "up"), at(100, "outage", cause="reset"), at(200, "up")]
    found = availability(events, {0, START}, START + 1000 * SECOND)
    assert (found.start, gaps(found)) == (START, [(100, 200, "a: reset")])


def test_a_receivers_name_is_never_taken_for_the_end_of_the_recorder():
    name = "the recorder room"
    events = [at(0, "start"), at(0, "up", name), at(100, "outage", name, cause="reset")]
    found = availability(events, {START}, START + 1000 * SECOND, START + 200 * SECOND)
    assert gaps(found) == [(100, 200, f"{name}: reset"), (200, 1000, "the recorder died or hung")]


def test_years_without_files_are_one_gap_and_only_recent_hours_are_listed():
    found = availability([], {START - 9000 * DAY}, START)
    assert (len(found.gaps), len(found.hours)) == (1, MOST_DAYS * 24)


def test_the_share_of_a_day_does_not_go_through_every_gap():
    class Counted(list):
        passes = 0

        def __iter__(self):
            self.passes += 1
            return super().__iter__()

    days = range(START, START + 180 * DAY, DAY)
    starts = range(START, days.stop, 10 * MINUTE)
    many = Counted(Gap(start, start + MINUTE, Reason(GapKind.STOPPED)) for start in starts)
    found = Availability(START, days.stop, many)
    assert [found.share(day, day + DAY) for day in days] == pytest.approx([0.9] * 180)
    assert found.share(START + 30 * SECOND, START + 90 * SECOND) == 0.5
    assert many.passes <= 1
