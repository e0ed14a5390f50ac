"""A flight's track is true to its reports, however much it is thinned."""

import gzip
from datetime import datetime

import pyModeS
import pytest

from adsbtui.analysis.flight_track import MOST_POINTS
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import build_query
from adsbtui.config.settings import Settings
from adsbtui.report.maps.flight_scene import flight_scene
from adsbtui.report.maps.scene import Tone
from tests.support.flights import claims, report_of
from tests.support.frames import PRAGUE, position, track, write

FAR = (51.1, 14.26)


def points_of(rows, **options):
    (flight,) = report_of(rows, **options)["flights"]
    assert sum(point["reports"] for point in flight["track"]) == flight["positions"]
    return flight["track"]


def test_reports_without_a_position_break_the_track_and_keep_their_altitude():
    report = report_of(claims(60) + track(0, 40) + track(20, 40, tc=0) + track(40, 40))
    (flight,) = report["flights"]
    lost = [point for point in flight["track"] if point["position"] == "none"]
    assert (lost[0]["offset_s"], lost[-1]["until_s"]) == (20, 39.5)
    for point in lost:
        assert (point["lat"], point["altitude_ft"], point["verdict"]) == (None, 38_000, "fail")
        assert point["indicators"] == {"nic": 0, "nac_p": 9, "sil": 3, "sda": 2, "nac_v": 2}
        assert point["failed"] == ["nic"]
    beginnings = [p["offset_s"] for p in flight["track"] if p["lat"] and not p["joined"]]
    assert beginnings[1:] == [40]
    scene = flight_scene(flight, report["query"])
    assert [line.tone for line in scene.tracks] == [Tone.PASS, Tone.PASS]
    assert [marker.label for marker in scene.markers] == ["", "position lost", ""]


def test_a_silence_breaks_the_track():
    points = points_of(track(0, 40) + track(100, 40))
    assert [p["offset_s"] for p in points[2:] if not p["joined"]] == [100]


def test_a_jump_is_measured_and_marked_and_never_joined():
    report = report_of(claims(60) + track(0, 40) + track(20, 80, at=FAR))
    (flight,) = report["flights"]
    (jump,) = [point for point in flight["track"] if point["jump_km"]]
    assert jump["jump_km"] == pytest.approx(111.2, abs=0.2)
    assert not jump["joined"]
    assert any(point["implausible"] for point in flight["track"])
    scene = flight_scene(flight, report["query"])
    for line in scene.tracks:
        assert len({round(place.lat, 1) for place in line.points}) == 1
    doubted = [marker.point.lat for marker in scene.markers if marker.tone is Tone.IMPLAUSIBLE]
    assert doubted[0] == pytest.approx(FAR[0], abs=0.001)


def test_one_failing_report_in_a_long_flight_has_a_point_of_its_own():
    rows = track(0, 6000)
    rows[3001] = (1500.5, position(18, odd=1))
    failing = [point for point in points_of(claims(3000) + rows) if point["verdict"] == "fail"]
    assert [(point["offset_s"], point["reports"]) for point in failing] == [(1500.5, 1)]


def test_more_changes_than_points_hide_no_failure_and_no_break():
    lost = [number / 2 for number in range(3, 6000, 7)]
    rows = [(time, position(0) if time in lost else frame) for time, frame in track(0, 6000)]
    points = points_of(claims(3000) + rows)
    assert len(points) <= MOST_POINTS
    for point, following in zip(points, [*points[1:], None], strict=True):
        holds_loss = any(point["offset_s"] <= time <= point["until_s"] for time in lost)
        assert (point["verdict"] == "fail") == holds_loss
        if holds_loss and following:
            assert not following["joined"]


def test_a_flight_on_the_surface_has_places_but_no_altitude():
    points = points_of(track(0, 40, tc=7, altitude=0), reference=PRAGUE)
    assert {(point["surface"], point["altitude_ft"]) for point in points} == {(True, None)}
    assert (points[-1]["lat"], points[-1]["lon"]) == pytest.approx(PRAGUE, abs=1e-4)


def test_input_without_times_has_altitudes_but_no_offsets():
    path = write("untimed.avr", "".join(f"*{frame};\n" for _, frame in track(0, 40)))
    (flight,) = aircraft_report(0xABCDEF, build_query(Settings(), [path]))["flights"]
    assert {(p["offset_s"], p["altitude_ft"]) for p in flight["track"]} == {(None, 38_000)}


def test_a_real_track_agrees_with_pymodes(recordings):
    path = recordings / "toulouse-amsterdam.csv.gz"
    (flight,) = aircraft_report(0x486257, build_query(Settings(), [path]))["flights"]
    reports = []
    with gzip.open(path, "rt") as lines:
        for line in lines:
            time, record = line.strip().split(",")
            frame = record[-28:]
            type_code = int(frame[8:10], 16) >> 3
            is_own = record.startswith("1a33") and frame[2:8] == "486257"
            if is_own and int(frame[:2], 16) >> 3 == 17 and 9 <= type_code <= 18:
                reports.append((float(time), frame))
    # pyModeS follows the flight by itself, from its first place near Toulouse.
    place = (43.63, 1.37)
    expected = {}
    for time, frame in reports:
        decoded = pyModeS.decode(frame, reference=place)
        place = (decoded["latitude"], decoded["longitude"])
        expected[time] = (place, decoded["altitude"])

    start = datetime.fromisoformat(flight["start"]).timestamp()
    airborne = [p for p in flight["track"] if p["lat"] is not None and not p["surface"]]
    assert len(airborne) > 150
    for point in airborne:
        time = min(expected, key=lambda time: abs(time - start - point["offset_s"]))
        place, feet = expected[time]
        assert (point["lat"], point["lon"]) == pytest.approx(place, abs=2e-5)
        assert point["altitude_ft"] == feet
