"""What a result says of reports that cannot be true."""

import csv
import io

import pytest

import adsbtui
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import build_query
from adsbtui.analysis.tallies import plausibility
from adsbtui.config.settings import Settings
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from adsbtui.report.model import Remark
from adsbtui.report.sections.flights import flights_section
from adsbtui.report.sections.plausibility import plausibility_section
from tests.support.frames import analyse, archive_text, in_order, status, track, write

HOUR = 3600
RECEIVER = (50.0, 14.0)
NEAR = (50.1, 14.2)
FAR_NORTH = (52.5, 14.0)
FAR_SOUTH = (47.5, 14.0)
AROUND_RECEIVER = "13,49,15,51"
AROUND_FAR_NORTH = "13,52,15,53"
LOW = 0x0B0
"""The altitude code of 1,000 ft, from where neither far place can be heard."""


def low_track(address, at, start=0, count=40, tc=11):
    start += address / 100
    reports = track(start, count, tc, at, altitude=LOW, address=address)
    return [(start - 0.2, status(2, address=address)), *reports]


def listed(result):
    return {row["address"]: row for row in result["plausibility"]["aircraft"]}


def remarks(section):
    return " ".join(block.text for block in section.blocks if isinstance(block, Remark))


def test_an_aircraft_beyond_the_horizon_is_listed_with_its_evidence():
    result = analyse(low_track(1, NEAR) + low_track(2, FAR_NORTH), reference=RECEIVER)
    (row,) = result["plausibility"]["aircraft"]
    assert row["address"] == "000002"
    assert list(row["checks"]) == ["horizon"]
    # The first few reports are needed to bear the track out.
    assert 35 <= row["checks"]["horizon"] == row["reports"] <= 40
    assert row["last_s"] - row["first_s"] == pytest.approx(18, abs=1.5)
    assert row["place"] == pytest.approx({"lat": 52.5, "lon": 14, "distance_km": 278}, abs=0.1)
    assert "cannot be true" in row["text"]
    assert result["plausibility"]["spoofing"] == []

    table = csv_files(result, sections(result))["plausibility"]
    (line,) = csv.DictReader(io.StringIO(table))
    assert line["Horizon"] == str(row["reports"])
    assert line["Evidence"] == row["text"]


def test_passing_counts_only_the_reports_that_met_the_profile():
    rows = track(0, 40, 11, FAR_NORTH, altitude=LOW) + track(20, 30, 18, FAR_NORTH, altitude=LOW)
    row = listed(analyse(rows, reference=RECEIVER))["ABCDEF"]
    assert row["passing"] == row["reports"] - 30 > 0


def test_a_glitch_at_another_time_adds_nothing():
    rows = low_track(1, FAR_NORTH)
    glitch = low_track(1, FAR_NORTH, start=3 * HOUR, count=4)
    assert listed(analyse(glitch, reference=RECEIVER)) == {}
    alone = listed(analyse(rows, reference=RECEIVER))
    assert listed(analyse(rows + glitch, reference=RECEIVER)) == alone != {}


@pytest.mark.parametrize(
    ("at", "start", "groups"),
    [
        ((52.62, 14.1), 300, [["000001", "000002"]]),
        ((52.62, 14.1), HOUR, []),
        (FAR_NORTH, HOUR, [["000001", "000002"]]),
        (FAR_NORTH, 3 * HOUR, []),
        (FAR_SOUTH, 0, []),
    ],
)
def test_spoofing_needs_the_same_place_at_about_the_same_time(at, start, groups):
    result = analyse(low_track(1, FAR_NORTH) + low_track(2, at, start), reference=RECEIVER)
    assert len(listed(result)) == 2
    assert [group["aircraft"] for group in result["plausibility"]["spoofing"]] == groups


def test_the_place_that_aircraft_jump_back_to_is_not_called_false():
    rows = []
    for address in (1, 2):
        for start, at in ((0, NEAR), (30, (50.6, 14.2)), (60, NEAR)):
            rows += low_track(address, at, start, count=60)
    (group,) = analyse(rows, reference=RECEIVER)["plausibility"]["spoofing"]
    assert group["place"]["lat"] == pytest.approx(50.6, abs=0.01)


def test_without_a_position_the_result_says_that_the_horizon_was_not_checked():
    result = analyse(low_track(1, FAR_NORTH))
    assert result["plausibility"]["horizon"] == "not_checked"
    assert listed(result) == {}
    assert result["warnings"] == []
    assert "horizon was not checked" in remarks(plausibility_section(result))


@pytest.mark.parametrize(("far", "near", "blamed"), [(3, 2, 0), (4, 0, 4), (3, 3, 3)])
def test_the_receiver_is_doubted_if_most_of_five_aircraft_are_beyond_the_horizon(far, near, blamed):
    rows = []
    for address, at in enumerate([FAR_NORTH] * far + [NEAR] * near, 1):
        rows += low_track(address, at)
    result = analyse(rows, reference=RECEIVER)
    assert len(listed(result)) == blamed
    assert ("position is probably wrong" in " ".join(result["warnings"])) == (blamed == 0)


def test_many_aircraft_beyond_the_horizon_are_listed_with_a_caution():
    rows = []
    for address, at in enumerate([FAR_NORTH] * 5 + [NEAR] * 6, 1):
        rows += low_track(address, at)
    result = analyse(rows, reference=RECEIVER)
    assert len(listed(result)) == 5
    assert "5 of 11 aircraft fail only the horizon" in remarks(plausibility_section(result))


def test_an_area_warns_of_what_it_gained_or_lost():
    rows = low_track(1, NEAR) + low_track(2, FAR_NORTH)
    losing = analyse(rows, reference=RECEIVER, bbox=AROUND_RECEIVER)
    assert losing["plausibility"]["area"]["gained"] == 0
    assert losing["plausibility"]["area"]["lost"] >= 35
    assert "may have lost" in losing["warnings"][0]
    assert "000002" in losing["warnings"][0]
    gaining = analyse(rows, reference=RECEIVER, bbox=AROUND_FAR_NORTH)
    assert "may have gained" in gaining["warnings"][0]
    assert list(listed(gaining)) == ["000002"]
    assert analyse(low_track(1, NEAR), reference=RECEIVER, bbox=AROUND_RECEIVER)["warnings"] == []


def test_a_rejected_position_is_counted_and_lists_nobody():
    rows = track(0, 20, at=NEAR) + track(10, 1, at=(51.5, 14.2)) + track(10.5, 20, at=NEAR)
    found = analyse(rows, reference=RECEIVER)["plausibility"]
    assert found["rejected"] == 1
    assert found["rejected_by_aircraft"] == {"ABCDEF": 1}
    assert found["aircraft"] == []


def test_failures_that_are_too_many_to_keep_are_read_again(monkeypatch):
    rows = low_track(1, FAR_NORTH) + low_track(2, FAR_NORTH)
    kept = analyse(rows, reference=RECEIVER)["plausibility"]
    monkeypatch.setattr(plausibility, "_MOST_KEPT", 1)
    assert analyse(rows, reference=RECEIVER)["plausibility"] == kept
    assert len(kept["aircraft"]) == 2


def test_the_aircrafts_report_tells_which_flight_cannot_be_true():
    rows = low_track(1, NEAR) + low_track(1, FAR_NORTH, start=2 * HOUR)
    path = write("input.csv", archive_text(in_order(rows)))
    report = aircraft_report(1, build_query(Settings(), [path], reference=RECEIVER))
    sound, false = report["flights"]
    assert sound["implausible"] is None
    assert false["implausible"] == listed(adsbtui.analyze(path, reference=RECEIVER))["000001"]
    assert any(step["implausible"] for step in false["timeline"])
    assert "cannot be true" in remarks(flights_section(report))


def test_a_result_saved_without_the_checks_does_not_claim_that_nothing_was_found():
    result = analyse(low_track(1, NEAR))
    del result["plausibility"]
    assert remarks(plausibility_section(result)).startswith("Not available")


def test_the_day_near_helsinki(recordings):
    result = adsbtui.analyze(recordings / "helsinki-day", reference="60.32,24.83")
    found = listed(result)
    assert "horizon" in found["342107"]["checks"]
    assert {"horizon", "speed"} <= set(found["78149E"]["checks"])
    assert "speed" in found["1506A7"]["checks"]
    assert "speed" in found["4BAA6E"]["checks"]
    assert "45AB50" not in found
    assert result["plausibility"]["rejected_by_aircraft"]["45AB50"] == 1
    groups = [group["aircraft"] for group in result["plausibility"]["spoofing"]]
    assert groups == [["1506A7", "4BAA6E"]]
    assert result["plausibility"]["horizon"] == "checked"


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("germany.avr", None),
        ("germany.avr", "51.1,11.7"),
        ("florida.beast", None),
        ("florida.beast", "27.9,-82.6"),
        ("toulouse-amsterdam.csv.gz", None),
    ],
)
def test_sound_recordings_list_nobody(recordings, name, reference):
    assert listed(adsbtui.analyze(recordings / name, reference=reference)) == {}


def test_the_legacy_method_says_that_it_checks_nothing():
    result = analyse(low_track(1, FAR_NORTH), reference=RECEIVER, method="legacy")
    assert result["plausibility"]["horizon"] == "not_checked"
    assert "Nothing was checked" in remarks(plausibility_section(result))
