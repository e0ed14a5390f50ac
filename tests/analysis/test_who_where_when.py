"""Per-aircraft reports, coverage, trends and interference, on traffic whose truth is known."""

from types import SimpleNamespace

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import Query
from adsbtui.analysis.run import run
from adsbtui.basics.geo import Point, distance_km
from adsbtui.basics.times import SECOND, parse_time
from adsbtui.formats import archive
from adsbtui.modes import me
from adsbtui.reading.source_set import WorkSizes
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import (
    analyse,
    archive_text,
    in_order,
    position,
    status,
    track,
    velocity,
    write,
)
from tests.support.simulated import END, JAM, START


def record(traffic, path):
    messages = traffic.messages(START, END)
    write(path, archive.HEADER + archive_lines(messages, "sim"))
    return messages


@pytest.fixture(scope="module")
def jammed(tmp_path_factory):
    """Traffic with one jammer, recorded and analysed once."""
    path = tmp_path_factory.mktemp("jammed") / "traffic.csv"
    traffic = simulated.traffic(JAM)
    messages = record(traffic, path)
    return SimpleNamespace(
        jammer=traffic.point(JAM.east_km, JAM.north_km),
        messages=messages,
        query=Query(paths=(path,)),
        result=run(Query(paths=(path,))),
    )


def degraded_for(address, start, at=(50.1, 14.26), reports=20, tc=0, **more):
    """Healthy for 20 reports, degraded, and healthy again a little further north."""
    after = start + 10 + reports / 2
    rows = track(start, 20, at=at, address=address)
    rows += track(start + 10, reports, tc, at, address=address, **more)
    rows += track(after, 20, at=(at[0] + 0.01, at[1]), address=address)
    return rows


def test_the_event_is_where_and_when_the_jamming_was(jammed):
    found = jammed.result["interference"]
    (event,) = found["events"]
    jammer = jammed.jammer
    assert distance_km(Point(event["lat"], event["lon"]), jammer) < JAM.radius_km / 2
    assert 0 <= parse_time(event["start"]) - JAM.since < 2 * SECOND
    assert 0 <= JAM.until - parse_time(event["end"]) < 2 * SECOND
    assert event["aircraft"] == found["degraded"]
    reach = [
        distance_km(Point(c["south"] + 0.25, c["west"] + 0.25), jammer)
        for c in found["cells"]
        if c["degraded"]
    ]
    assert len(reach) >= 4
    assert max(reach) < JAM.radius_km + 40


def test_each_aircrafts_failure_run_is_its_time_in_the_jamming(jammed):
    messages = jammed.messages
    addresses = messages["head"] & 0xFFFFFF
    has_no_bound = np.isin(me.bits(messages["me"], me.TYPE_CODE), (0, 18))
    at_times = [
        row for row in jammed.result["aircraft"] if row["pattern"] == "at_times" and row["version"]
    ]
    assert len(at_times) >= 4
    for row in at_times[:6]:
        address = int(row["address"], 16)
        truth = messages["time"][(addresses == address) & has_no_bound]
        report = aircraft_report(address, jammed.query, sizes=WorkSizes(span_block=500))
        (flight,) = report["flights"]
        longest = flight["criteria"]["nic"]["longest_run"]
        assert longest["reports"] == len(truth)
        assert longest["seconds"] == np.ptp(truth) / SECOND
        assert parse_time(longest["start"]) == truth[0]
        assert flight["overall"] == row["overall"]


def test_poor_installations_alone_raise_no_event():
    record(simulated.traffic(), "traffic.csv")
    result = analyze("traffic.csv")
    assert sum(row["pattern"] == "always" for row in result["aircraft"]) >= 5
    assert (result["interference"]["events"], result["interference"]["degraded"]) == ([], [])


@pytest.mark.parametrize(
    ("third", "events"),
    [
        ({"start": 100}, 1),
        ({"start": 1000}, 0),
        ({"start": 0, "at": (53, 14)}, 0),
        ({"start": 0, "reports": 9}, 0),
        ({"start": 0, "reports": 10}, 1),
        ({"start": 0, "altitude": 0}, 0),
        ({"start": 0, "tc": 8}, 0),
        ({"start": 0, "tc": 12}, 0),
        ({"start": 0, "tc": 13}, 1),
    ],
)
def test_what_makes_an_event(third, events):
    rows = degraded_for(1, 0) + degraded_for(2, 0) + degraded_for(3, **third)
    assert len(analyse(rows)["interference"]["events"]) == events


def test_thresholds_are_settings_and_events_say_where():
    write("config.yaml", "interference: {min_aircraft: 1}")
    rows = degraded_for(1, 0) + track(0, 5, 0, address=9)
    found = analyse(rows, bbox=(14, 50, 15, 51))["interference"]
    (spell,) = found["events"][0]["spells"]
    assert (spell["start_s"], spell["end_s"], spell["reports"]) == (10, 19.5, 20)
    assert (spell["last_position"]["lat"], spell["regained_position"]["lat"]) == pytest.approx(
        (50.1, 50.11), abs=1e-4
    )
    assert found["no_position"] == ["000009"]
    assert found["cells"] == [{"south": 50, "west": 14, "aircraft": 1, "degraded": 1}]


def test_flights_intervals_and_what_was_never_sent():
    first = [
        (0, status()),
        (0, velocity()),
        *track(1, 20),
        *track(20, 4, 18, every=2),
        *track(27, 10),
    ]
    path = write("two flights", archive_text(in_order(first + track(9000, 3))))
    report = aircraft_report(0xABCDEF, Query(paths=(path,)))
    one, two = report["flights"]
    assert one["longest_run"] == {"reports": 4, "seconds": 6, "start": "2026-01-01T00:00:20Z"}
    assert one["intervals"] == {"median_s": 0.5, "p95_s": 2, "longest_s": 9.5}
    assert one["never_sent"] == []
    assert two["never_sent"] == ["nac_p", "nac_v", "sil", "sda", "gva", "nic_baro"]
    assert two["overall"] == {"pass": 0, "fail": 0, "unknown": 3}
    assert report["aircraft"]["indicators"]["nic"] == {"usual": 8, "worst": 0}
    assert (report["aircraft"]["pattern"], report["aircraft"]["failed"]) == ("at_times", {"nic": 4})
    with pytest.raises(ValueError, match="no report of 000001"):
        aircraft_report(1, Query(paths=(path,)))


def test_coverage_and_trends_show_gaps_as_gaps():
    rows = track(0, 181, every=30) + track(3 * 3600, 120, 18, every=30, address=2)
    result = analyse(rows, since="2026-01-01", until="2026-01-01 05:00")
    coverage = result["coverage"]
    assert (coverage["window_s"], coverage["recorded_s"]) == (5 * 3600, 5400 + 3570)
    assert [gap["start"][11:19] for gap in coverage["gaps"]] == ["01:30:00", "03:59:30"]
    points = [
        (p["recorded"], p["messages"], p["aircraft"], p["overall"]["pass"])
        for p in result["trends"]["points"]
    ]
    assert points == [
        (1, 120, 1, 120),
        (0.5, 61, 1, 61),
        (0, 0, 0, 0),
        (0.9917, 120, 1, 0),
        (0, 0, 0, 0),
    ]


def test_long_windows_go_by_day():
    trends = analyse([(0, position()), (3600, position()), (9 * 86400, status())])["trends"]
    assert trends["step"] == "day"
    assert [point["messages"] for point in trends["points"]] == [2, 0, 0, 0, 0, 0, 0, 0, 0, 1]
    assert trends["points"][0]["versions"] == {"2": 1}
