"""Why an aircraft fails, on made-up traffic and on public recordings."""

import csv
import io
import json

import pytest

from adsbtui import analyze
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import Query
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from adsbtui.report.sections.aircraft import aircraft_blocks
from tests.support.frames import analyse, archive_text, in_order, status, track, velocity, write

HOUR = 3600
OWN = 0x000001
LOST = 18
"""A type code with NIC 0."""


def flight(start=0, reports=40, tc=11, address=OWN, nac_v=2, **announced):
    return [
        (start, status(address=address, **announced)),
        (start, velocity(nac_v, address=address)),
        *track(start + 1, reports, tc, address=address),
    ]


def others(start, tc, count=3, first=0x100):
    return [row for n in range(count) for row in flight(start, tc=tc, address=first + n)]


def flights(count, first_hour=0, **how):
    return [row for n in range(count) for row in flight((first_hour + n) * HOUR, **how)]


def own_row(rows, **options):
    return analyse(rows, **options)["aircraft"][0]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (flight(), None),
        (flight(reports=20, sda=0), "equipment"),
        (flight(reports=19, sda=0), "unclear"),
        (flight(reports=1, sil=0), "unclear"),
        (flight(reports=1, tc=0), "unclear"),
        (flight(reports=19, tc=0), "unclear"),
        (flight(reports=20, tc=0), "no_gnss"),
        (flight(tc=LOST, sil=0, sda=0), "no_gnss"),
        (flight() + flight(30, 1, LOST), "unclear"),
        (flight(reports=1) + flight(30, 10, LOST), "unclear"),
        (flight(reports=1) + flight(30, 40, LOST), "no_gnss"),
        (flight() + flight(30, 5, LOST), "lost_gnss"),
        (flight() + flight(5 * HOUR, 900, 0), "lost_gnss"),
        (flights(2, nac_v=0), "unclear"),
        (flights(3, nac_v=0), "equipment"),
        (flights(3, nac_p=5), "equipment"),
        (flights(3, nac_v=0, reports=1), "unclear"),
        (flights(3, nac_v=0) + flights(4, first_hour=3), "unclear"),
        (flight(0, nac_v=0) + flight(1200, nac_v=0) + flights(1, 0.66, nac_v=0), "unclear"),
        (flights(3, tc=LOST) + flights(3, first_hour=0.01, nac_v=0), "lost_gnss"),
        # NIC 6 is degraded, but meets the profile, so it explains no failure.
        (flight(tc=13) + flight(30, 2, tc=13, nac_v=0), "unclear"),
    ],
)
def test_cause(rows, cause):
    row = own_row(rows)
    assert row["cause"] == cause
    assert bool(row["evidence"]) == bool(cause)


def test_each_profile_splits_its_failing_reports_by_its_own_causes():
    result = analyse(flight(version=1) + others(0, 0, count=2))
    requirements = result["requirements"]
    assert requirements["rad-tma"]["causes"]["equipment"] == {"aircraft": 0, "reports": 0}
    assert requirements["eu"]["causes"]["equipment"] == {"aircraft": 1, "reports": 40}
    assert requirements["eu"]["causes"]["no_gnss"] == {"aircraft": 2, "reports": 80}
    for figures in requirements.values():
        split = sum(totals["reports"] for totals in figures["causes"].values())
        assert split == figures["overall"]["fail"]


@pytest.mark.parametrize(("reports", "cause"), [(29, "unclear"), (30, "equipment")])
def test_an_unconfirmed_version_is_no_evidence(reports, cause):
    assert own_row(track(0, reports), profile="eu")["cause"] == cause


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (flight(tc=0) + others(0, 0), "3 of 3 other aircraft at the time, so interference is"),
        (flight(tc=0) + others(0, 11), "source is a little likelier"),
        (flight(tc=0) + others(0, 11) + others(HOUR, 0), "source is a little likelier"),
        (flight(tc=0) + others(0, 0, 2) + others(0, 11, 40, 0x200), "source is a little likelier"),
        (flight(tc=0) + others(0, 0, 1), "cannot tell"),
        (flight(tc=0), "its own reports cannot tell"),
        (
            flights(3, tc=0) + others(0, 11) + others(HOUR, 11) + others(2 * HOUR, 11),
            "on 3 of them while most other traffic was healthy, so the lack of a GNSS source is",
        ),
    ],
)
def test_what_is_likelier_without_gnss(rows, words):
    assert words in own_row(rows)["evidence"]


def test_an_aircrafts_own_report_says_nothing_of_others():
    path = write("input.csv", archive_text(in_order(flight(tc=0) + others(0, 0))))
    row = aircraft_report(OWN, Query(paths=(path,)))["aircraft"]
    assert row["cause"] == "no_gnss"
    assert "other" not in row["evidence"]
    assert aircraft_blocks(row, "rad-tma")[0].items[1] == ("Cause", f"no GNSS. {row['evidence']}")


def test_the_csv_files_add_the_cause_and_keep_the_released_column():
    result = analyse(flight(sda=0))
    files = csv_files(result, sections(result))
    (row,) = csv.DictReader(io.StringIO(files["aircraft"]))
    assert (row["Cause"], row["Likely cause"]) == ("always: SDA", "equipment")
    assert row["Evidence"].startswith("40 of 40 reports with a position bound fail on SDA")
    assert "rad-tma,equipment,1.0,40,1" in files["requirements_by_cause"]


def causes_in(result):
    return {row["address"]: row["cause"] for row in result["aircraft"]}


def test_a_jammed_day_has_one_fault_of_equipment(recordings):
    causes = causes_in(analyze(recordings / "helsinki-day"))
    assert [address for address in causes if causes[address] == "equipment"] == ["47A32E"]
    assert causes["4601F7"] == causes["4CAE23"] == "lost_gnss"


def test_low_sil_and_sda_in_germany_are_equipment(recordings):
    assert causes_in(analyze(recordings / "germany.avr"))["3FF6E6"] == "equipment"


def test_no_aircraft_is_blamed_for_a_jammed_quarter_of_an_hour(recordings):
    result = analyze(recordings / "helsinki.beast")
    assert "equipment" not in causes_in(result).values()
    evidence = [row["evidence"] for row in result["aircraft"] if row["cause"] == "no_gnss"]
    assert len(evidence) == 4
    assert all("interference is likelier" in sentence for sentence in evidence)
    assert "installation" not in json.dumps(result) + repr(sections(result))
