"""What makes, joins and ends an event, and what is said about it."""

import pytest

from adsbtui import analyze
from adsbtui.basics.geo import Point, bearing_deg
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.report.maps.result_scenes import block_scene
from adsbtui.report.maps.terminal import printed_map
from adsbtui.report.model import Map
from tests.support.frames import analyse, track, write

HERE = (50.1, 14.26)
FAR_OFF = (54.0, 14.26)
MINUTE = 60


def altitude(feet):
    """The 12 bits of an altitude in steps of 25 ft."""
    steps = (feet + 1000) // 25
    return (steps >> 4) << 5 | 0x10 | steps & 0xF


def loses_gnss(address, start, at=HERE, tc=0, feet=38000):
    """Healthy for 10 s, degraded for 10 s, and healthy again."""
    same = {"at": at, "address": address, "altitude": altitude(feet)}
    rows = track(start, 20, **same)
    rows += track(start + 10, 20, tc, **same)
    return rows + track(start + 20, 20, **same)


def crowd(first_address, start, **more):
    return [row for n in range(3) for row in loses_gnss(first_address + n, start, **more)]


def never_healthy(address, start, minutes, tc=0, at=HERE):
    return track(start, minutes * 15, tc, at, every=4, address=address)


def events(rows, **options):
    return analyse(rows, **options)["interference"]["events"]


@pytest.mark.parametrize(("minutes", "count"), [(10, 1), (25, 1), (35, 2), (60, 2)])
def test_a_hole_is_bridged_and_a_quiet_time_is_not(minutes, count):
    assert len(events(crowd(1, 0) + crowd(11, minutes * MINUTE))) == count


def test_a_thin_afternoon_is_one_event():
    rows = [row for n in range(12) for row in loses_gnss(n + 1, n * 20 * MINUTE)]
    (event,) = events(rows)
    assert len(event["aircraft"]) == 12


def test_slight_dips_far_apart_in_time_make_no_event():
    assert not events([row for n in range(12) for row in loses_gnss(n + 1, n * 1200, tc=13)])


def test_interference_elsewhere_does_not_bridge_a_quiet_hour():
    rows = crowd(1, 0) + crowd(11, 60 * MINUTE)
    for n in range(4):
        rows += crowd(21 + 3 * n, n * 20 * MINUTE, at=FAR_OFF)
    assert sorted(len(event["aircraft"]) for event in events(rows)) == [3, 3, 12]


@pytest.mark.parametrize(
    ("aircraft", "minutes", "tc", "count"), [(9, 10, 0, 1), (1, 90, 0, 2), (9, 10, 18, 2)]
)
def test_only_a_procession_without_positions_keeps_an_event_alive(aircraft, minutes, tc, count):
    rows = crowd(1, 0) + crowd(11, 90 * MINUTE)
    for n in range(aircraft):
        rows += never_healthy(21 + n, n * minutes * MINUTE, minutes, tc)
    assert len(events(rows)) == count


@pytest.mark.parametrize("tc", [0, 18, 14])
def test_aircraft_that_are_never_healthy_make_no_event(tc):
    rows = loses_gnss(1, 0) + loses_gnss(2, 0)
    for n in range(8):
        rows += never_healthy(21 + n, 0, 2, tc)
    assert not events(rows)


@pytest.mark.parametrize(("gap_s", "pause_s"), [(2, 3), (10, 15), (30, 45)])
def test_a_short_gap_is_honoured(gap_s, pause_s):
    rows = track(0, 20) + track(10, 20, 18) + track(19.5 + pause_s, 20, 18)
    write("config.yaml", f"interference: {{min_aircraft: 1, gap_s: {gap_s}}}")
    assert [event["spells"][0]["reports"] for event in events(rows)] == [20, 20]
    write("config.yaml", f"interference: {{min_aircraft: 1, gap_s: {pause_s}}}")
    assert [event["spells"][0]["reports"] for event in events(rows)] == [40]


def test_the_quiet_time_is_a_setting():
    write("config.yaml", "interference: {quiet_s: 600}")
    assert len(events(crowd(1, 0) + crowd(11, 15 * MINUTE))) == 2


def test_a_false_position_does_not_move_an_event():
    rows = crowd(1, 0) + track(0, 60, 18, (52.5, 17), address=9) + track(300, 20, address=9)
    (event,) = events(rows)
    assert "000009" in event["aircraft"]
    assert event["radius_km"] < 1


def test_classes_shares_and_the_view_from_the_receiver():
    rows = loses_gnss(1, 0) + loses_gnss(2, 0) + loses_gnss(3, 0, feet=12000)
    rows += track(0, 20, address=4) + track(3600, 20, address=4)
    rows += never_healthy(5, 0, 1) + never_healthy(6, 0, 1, 18, (50.6, 14.26))
    rows += never_healthy(7, 0, 1, 14) + never_healthy(8, 0, 1, 18, (48.1, 14.26))
    result = analyse(rows, reference=(49.1, 14.26))
    found = result["interference"]
    (event,) = found["events"]
    assert event["aircraft"] == found["degraded"] == ["000001", "000002", "000003"]
    assert found["no_gnss"] == ["000005", "000006", "000008"]
    assert event["no_gnss"] == ["000005", "000006"]
    assert (event["bearing_deg"], event["distance_km"]) == (0, 111.2)
    assert (event["lowest_ft"], event["lowest_onset_ft"]) == (12000, 12000)
    hours = [(hour["aircraft"], hour["degraded"], hour["no_gnss"]) for hour in found["by_hour"]]
    assert hours == [(8, 3, 3), (1, 0, 0)]
    assert found["by_altitude"] == [
        {"from_ft": 10000, "to_ft": 15000, "aircraft": 1, "degraded": 1, "no_gnss": 0},
        {"from_ft": 35000, "to_ft": 40000, "aircraft": 7, "degraded": 2, "no_gnss": 3},
    ]

    report = sections(result)
    files = csv_files(result, report)
    assert "1,N,0,111.2,0.0,12000,12000,2," in files["interference_extents"]
    assert ",8,3,3,0.75," in files["interference_hours"]
    assert "000005" in files["interference_no_gnss"]
    assert "and 1 that never had GNSS" in html_page(result, report)
    (section,) = [part for part in report if part.title == "Interference"]
    (block,) = [block for block in section.blocks if isinstance(block, Map)]
    assert "????" in printed_map(block_scene(block), 80, ascii_only=True).plain


@pytest.mark.parametrize(
    ("lat", "lon", "degrees"), [(1, 179.5, 0), (0, -179, 90), (-1, 179.5, 180), (0, 170, 270)]
)
def test_bearings(lat, lon, degrees):
    assert bearing_deg(Point(0, 179.5), Point(lat, lon)) == pytest.approx(degrees)


def test_one_event_near_helsinki(recordings):
    (event,) = analyze(recordings / "helsinki.beast")["interference"]["events"]
    assert "4CAE23" in event["no_gnss"]
    assert event["bearing_deg"] is None


def test_a_day_near_helsinki_is_one_event(recordings):
    result = analyze(recordings / "helsinki-day", reference=(60.32, 24.83))
    (event,) = result["interference"]["events"]
    assert event["end_s"] - event["start_s"] > 8 * 3600
    assert 180 < event["bearing_deg"] < 270
    assert event["median_radius_km"] < 100


def busy_sky(hours):
    """A hundred healthy aircraft an hour."""
    return [row for n in range(100 * hours) for row in track(n * 36, 2, address=1000 + n)]


def test_a_few_dropouts_among_hundreds_make_no_event():
    rows = [row for n in range(9) for row in loses_gnss(n + 1, n * 20 * MINUTE)]
    assert len(events(rows)) == 1
    assert not events(rows + busy_sky(3))


def test_dropouts_among_hundreds_do_not_prolong_an_event():
    rows = crowd(1, 0) + crowd(4, 20 * MINUTE) + busy_sky(3)
    rows += [row for n in range(2, 9) for row in loses_gnss(n + 10, n * 20 * MINUTE)]
    (event,) = events(rows)
    assert len(event["aircraft"]) == 6


@pytest.mark.parametrize(("start", "lat"), [(10, 51.2), (700, 56.2)], ids=["jump", "horizon"])
def test_a_false_place_colours_no_cell(start, lat):
    rows = track(0, 20) + track(start, 40, 18, (lat, 14.26), altitude=altitude(10_000))
    rows += track(start + 20, 20, 0)
    result = analyse(rows, reference=HERE)
    assert len(result["plausibility"]["aircraft"]) == 1
    assert [cell["south"] for cell in result["interference"]["cells"]] == [50]


@pytest.mark.parametrize(("aircraft", "text"), [(1, "No suspected interference"), (8, "rule out")])
def test_many_aircraft_without_gnss_get_no_all_clear(aircraft, text):
    result = analyse([row for n in range(aircraft) for row in never_healthy(n + 1, 0, 2)])
    assert text in html_page(result, sections(result))
