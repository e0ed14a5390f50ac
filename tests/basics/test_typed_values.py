"""What people type: times, coordinates and addresses."""

import pytest

from adsbtui.basics.address import parse_address
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area, Point, parse_area, parse_degrees, parse_point
from adsbtui.basics.times import duration, iso, parse_time


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2015-09-15", "2015-09-15T00:00:00Z"),
        ("15.9.2015", "2015-09-15T00:00:00Z"),
        (" 15. 9. 2015 11:16 ", "2015-09-15T11:16:00Z"),
        ("2015/09/15 11:16", "2015-09-15T11:16:00Z"),
        ("2015/09/15;11:16:42.533", "2015-09-15T11:16:42.533Z"),
        ("2015-09-15T11:16:42,5Z", "2015-09-15T11:16:42.500Z"),
        ("2015-09-15T13:16+02:00", "2015-09-15T11:16:00Z"),
        ("2015-09-15 06:16:00 -0500", "2015-09-15T11:16:00Z"),
        ("2015-09-15T13", "2015-09-15T13:00:00Z"),
        ("9/15/2015 1:16 PM", "2015-09-15T13:16:00Z"),
        ("15/09/2015 24:00 UTC", "2015-09-16T00:00:00Z"),
        ("04/04/2026", "2026-04-04T00:00:00Z"),
        ("20150915T111642Z", "2015-09-15T11:16:42Z"),
        ("1442315802.533", "2015-09-15T11:16:42.533Z"),
    ],
)
def test_times(text, moment):
    assert iso(parse_time(text)) == moment


def test_a_date_alone_includes_its_day():
    assert iso(parse_time("2015-09-15", end=True)) == "2015-09-16T00:00:00Z"
    assert iso(parse_time("2015-09-15 00:00", end=True)) == "2015-09-15T00:00:00Z"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "ambiguous.*2026-04-03 or 2026-03-04"),
        ("15/09/15", "four-digit year"),
        ("2015-02-30", "not a day"),
        ("2015-09-15 25:00", "no such time"),
        ("9999-01-01", "between the years"),
        ("soon", "not a time"),
        ("", "not a time"),
    ],
)
def test_bad_times_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_time(text)


@pytest.mark.parametrize(
    "text", ["50.1,14.26", "50.1, 14.26", "50,1;14,26", "50,1 14,26", "50,1, 14,26", "50,1,14,26"]
)
def test_points(text):
    assert parse_point(text) == Point(50.1, 14.26)


def test_borders():
    assert parse_area("170,-20,-170,-10") == Area(170, -20, -170, -10)
    assert parse_degrees("west", "50,1") == 50.1
    assert parse_degrees("west", "82.6 W") == -82.6
    assert parse_degrees("west", "\N{MINUS SIGN}82.6°") == -82.6


@pytest.mark.parametrize(
    "text", ["1,2,3", "12,1,48,18,51", "1,60,2,50", "1,2,1,3", "1,2,3,91", "nan,1,2,3", "1,2,inf,3"]
)
def test_bad_areas(text):
    with pytest.raises(InputError):
        parse_area(text)


def test_addresses():
    assert parse_address("[fe80::1%eth0]:30005") == ("fe80::1%eth0", 30005)
    assert str(parse_address(" radar.lab:30005 ")) == "radar.lab:30005"
    for text in ("radar", "::1:30005", "radar:0", "radar:70000"):
        with pytest.raises(InputError):
            parse_address(text)


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(0, "0s"), (59, "59s"), (60, "1m"), (3725, "1h 2m"), (9 * 86400 + 7200, "9d 2h")],
)
def test_durations(seconds, words):
    assert duration(seconds) == words
