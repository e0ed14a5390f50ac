"""A message has the version and supplements of its own flight."""

import pytest

from tests.support.frames import analyse, field, position, status, track

HOUR = 3600
DAY = 24 * HOUR


def reports_by_version(result):
    versions = result["versions"].items()
    return {version: counts["positions"] for version, counts in versions if counts["positions"]}


def test_a_status_message_months_later_leaves_a_long_flight_in_version_0():
    result = analyse([*track(0, 2000), (90 * DAY, status(2))])
    assert result["requirements"]["rad-tma"]["overall"] == {"pass": 2000, "fail": 0, "unknown": 0}
    assert reports_by_version(result) == {"0": 2000}
    assert result["aircraft"][0]["version"] == 2


@pytest.mark.parametrize(("pause", "version"), [(1799, "2"), (1800, "0")])
@pytest.mark.parametrize("start", [0, HOUR - 900, HOUR - 1])
def test_a_pause_of_thirty_minutes_ends_a_flight(start, pause, version):
    result = analyse([(start, status(2)), *track(start + pause, 30)])
    assert reports_by_version(result) == {version: 30}


@pytest.mark.parametrize(("start", "version"), [(2 * HOUR, "1"), (8 * HOUR, "2")])
def test_a_short_flight_takes_the_version_of_the_nearest_one(start, version):
    result = analyse([(0, status(1, a=1)), *track(start, 29), (10 * HOUR, status(2))])
    assert reports_by_version(result) == {version: 29}
    assert result["versions"][version]["nic"] == {"9" if version == "1" else "8": 29}


def test_two_short_flights_do_not_confirm_version_0():
    result = analyse(track(0, 20) + track(5 * HOUR, 20))
    assert result["aircraft"][0]["version_source"] == "unconfirmed"


@pytest.mark.parametrize("announced_at", [0, 3 * HOUR])
def test_one_announcement_holds_for_all_hours_of_its_flight(announced_at):
    result = analyse([*track(0, 30, every=360), (announced_at, status(1, a=1))])
    assert result["versions"]["1"]["nic"] == {"9": 30}


def test_supplement_c_holds_for_the_rest_of_its_flight():
    with_c = status(2, surface=1, extra=field((20, 20, 1)))
    rows = [(0, with_c), *track(60, 8, every=900), (2 * HOUR, position(8))]
    assert analyse(rows)["versions"]["2"]["rc_m"]["1111.2"] == 1


def test_trends_show_an_upgrade():
    rows = [
        *track(0, 40),
        (HOUR + 1900, status(1)),
        (3 * HOUR, status(1)),
        (3 * HOUR + 9, status(2)),
    ]
    points = analyse(rows)["trends"]["points"]
    assert [point["versions"] for point in points] == [{"0": 1}, {"1": 1}, {}, {"2": 1}]
