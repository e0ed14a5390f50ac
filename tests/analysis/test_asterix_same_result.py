"""The same reports give the same result, however they are stored and however it is worked out."""

import csv
import gzip
import json
from pathlib import Path

import numpy as np
import pytest
import zstandard

from adsbtui import analyze
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND, iso
from adsbtui.cli.main import run
from adsbtui.simulator.traffic import Jamming
from tests.support import simulated
from tests.support.asterix_bytes import bare, pcap, together
from tests.support.asterix_station import station_reports
from tests.support.frames import PRAGUE, T0, figures, write

MIDNIGHT = T0 * SECOND + DAY
START = MIDNIGHT - 12 * MINUTE
END = MIDNIGHT + 12 * MINUTE
JAM = Jamming(MIDNIGHT - 4 * MINUTE, MIDNIGHT + 5 * MINUTE, east_km=30, north_km=0, radius_km=130)
AREA = {"bbox": (12, 48.5, 17, 51.5), "reference": PRAGUE}
AREA_FLAGS = ["--bbox", "12,48.5,17,51.5", "--reference", "50.1,14.26"]


@pytest.fixture(scope="module")
def messages():
    return simulated.traffic(JAM, flights=60).messages(START, END)


@pytest.fixture(scope="module")
def reports(messages):
    return station_reports(messages, PRAGUE, period_s=4)


@pytest.fixture(scope="module")
def capture(reports, tmp_path_factory):
    return write(tmp_path_factory.mktemp("station") / "station.pcap", pcap(reports))


@pytest.fixture(scope="module")
def expected(capture):
    return analyze(capture, jobs=1, no_cache=True, **AREA)


def column(result, key):
    return {row["address"]: row[key] for row in result["aircraft"]}


def printed(capsys, *arguments):
    assert run([*map(str, arguments)]) == 0
    return capsys.readouterr().out


def test_every_record_is_accounted_for(reports, expected):
    found = expected["input"]
    assert found["messages"] == found["counted"] + sum(found["skipped"].values())
    assert found["messages"] == len(reports) + found["skipped"]["other_category"]
    assert sum(found["positions"].values()) == len(reports)


def test_an_event_lasts_across_midnight(expected):
    (event,) = expected["interference"]["events"]
    assert event["start"].startswith("2026-01-01T23:56:0")
    assert event["end"].startswith(("2026-01-02T00:04:5", "2026-01-02T00:05:0"))


def test_the_time_of_day_changes_nothing(reports, expected):
    earlier = reports.copy()
    for name in ("sent", "time", "velocity_time"):
        earlier[name] -= 5 * HOUR
    result = analyze(write("earlier.pcap", pcap(earlier)), **AREA)
    for key in ("versions", "requirements", "groups"):
        assert result[key] == expected[key]


@pytest.mark.parametrize(
    ("encode", "name"), [(bare, "20260101_234800.ast"), (pcap, "station")], ids=["bare", "pcap"]
)
@pytest.mark.parametrize("compress", [bytes, gzip.compress, zstandard.compress])
def test_any_wrapping(reports, expected, encode, name, compress):
    path = write(name, compress(encode(reports)))
    assert figures(analyze(path, **AREA)) == figures(expected)


def test_a_date_from_the_start_option(reports, expected):
    path = write("undated.ast", bare(reports))
    assert figures(analyze(path, start=iso(START), **AREA)) == figures(expected)


@pytest.mark.parametrize("encode", [bare, pcap])
def test_files_that_are_cut_at_midnight(reports, encode):
    """Some reports of the old day are sent, and so recorded, in the new one."""
    late = reports["sent"] >= MIDNIGHT
    assert (reports["time"][late] < MIDNIGHT).any()
    write("cut/20260101_234800.rec", encode(reports[~late], other_categories=False))
    write("cut/20260102_000000.rec", encode(reports[late], other_categories=False))
    whole = write("whole.pcap", pcap(reports, other_categories=False))
    assert figures(analyze("cut", **AREA)) == figures(analyze(whole, **AREA))


@pytest.mark.parametrize("encode", [bare, pcap])
@pytest.mark.parametrize("window", [{}, {"since": iso(MIDNIGHT + MINUTE)}], ids=["all", "window"])
def test_any_jobs_cached_or_not(reports, encode, window):
    path = write("20260101_234800.rec", encode(reports))
    alone = analyze(path, jobs=1, no_cache=True, **window, **AREA)
    assert alone["aircraft"]
    for jobs in (2, 1):
        assert analyze(path, jobs=jobs, **window, **AREA) == alone


class TestTwoStations:
    @pytest.fixture
    def both(self, reports):
        """The second heard the same frames, by a clock that is a little late."""
        second = reports.copy()
        second["station"] += 1
        second["time"] += SECOND // 100
        second["sent"] += SECOND // 10
        return write("both.pcap", pcap(together(reports, second)))

    def test_a_report_that_both_give_counts_once(self, both, reports, expected):
        result = analyze(both, **AREA)
        assert result["input"]["skipped"]["duplicate"] == len(reports)
        assert result["versions"] == expected["versions"]
        assert result["requirements"] == expected["requirements"]

    def test_either_can_be_asked_for(self, both, expected):
        names = list(analyze(both, **AREA)["input"]["receivers"])
        assert len(names) == 2
        for name in names:
            assert analyze(both, receiver=name, **AREA)["versions"] == expected["versions"]

    def test_stations_that_hear_different_frames_agree_with_one(self, messages, expected):
        random = np.random.default_rng(1)
        stations = [
            station_reports(messages[random.random(len(messages)) < 0.7], PRAGUE, period, sic=sic)
            for sic, period in ((1, 4), (2, 2))
        ]
        result = analyze(write("both.pcap", pcap(together(*stations))), **AREA)
        assert column(result, "version") == column(expected, "version")
        assert column(result, "cause") == column(expected, "cause")
        (event,) = result["interference"]["events"]
        assert event["aircraft"] == expected["interference"]["events"][0]["aircraft"]
        assert result["plausibility"]["aircraft"] == []


def test_the_report_on_one_aircraft(capture, capsys):
    whole = analyze(capture, reference=PRAGUE)
    row = next(row for row in whole["aircraft"] if row["cause"] == "lost_gnss")
    command = ["aircraft", row["address"], capture, "--reference", "50.1,14.26"]
    report = json.loads(printed(capsys, *command, "--json"))
    assert report["aircraft"] == row
    (flight,) = report["flights"]
    assert flight["positions"] == row["positions"]
    assert flight["track"]
    assert row["callsign"] in printed(capsys, *command)


def test_exports_hold_the_result_and_open_again(capture, expected, capsys):
    text = printed(capsys, "analyze", capture, *AREA_FLAGS, "--out", "out")
    assert json.loads(printed(capsys, "report", "out/result.json", "--json")) == expected
    assert printed(capsys, "report", "out/result.json") == text
    with Path("out/aircraft.csv").open(encoding="utf-8-sig") as file:
        assert {row["Address"] for row in csv.DictReader(file)} == set(column(expected, "address"))
    (page,) = Path("out").glob("*.html")
    assert expected["interference"]["events"][0]["aircraft"][0] in page.read_text()
