"""What the findings say of made-up traffic and of public recordings."""

import json
import re
import subprocess
import sys
from copy import deepcopy

import pytest

from adsbtui import analyze
from adsbtui.analysis.findings import findings
from adsbtui.config.settings import Settings
from adsbtui.report.overview import tiles
from adsbtui.report.saved import open_saved
from adsbtui.report.sections.summary import headline
from tests.support import DATA
from tests.support.frames import (
    PRAGUE,
    analyse,
    archive_text,
    in_order,
    status,
    target,
    track,
    velocity,
    write,
)

LOST = 18
"""A type code with NIC 0."""
HELSINKI = (60.32, 24.83)
SOUTH_OF_PRAGUE = (49.56, 14.26)


def flight(address, start=0, tc=11, at=PRAGUE, **announced):
    return [
        (start, status(address=address, **announced)),
        (start, velocity(address=address)),
        *track(start + 1, 40, tc, at=at, address=address),
    ]


def fleet(count=3, first=1, **how):
    return [row for n in range(count) for row in flight(first + n, **how)]


def jammed(start=0, **how):
    return fleet(start=start, **how) + fleet(start=start + 21, tc=LOST, **how)


def of_kind(result, kind):
    return [finding for finding in result["findings"] if finding["kind"] == kind]


def the(result, kind):
    (finding,) = of_kind(result, kind)
    return finding


def test_calm_traffic_gets_only_notes():
    result = analyse(fleet(), reference=PRAGUE)
    assert {finding["severity"] for finding in result["findings"]} == {"note"}
    assert the(result, "requirement")["text"] == (
        "rad-tma is met by every position report, 120 in all."
    )
    assert the(result, "calm")["text"] == (
        "No interference event, implausible track or equipment fault was found among 3 aircraft."
    )
    assert list(result)[:3] == ["schema", "tool", "findings"]


def test_too_few_aircraft_for_an_event_do_not_vouch_for_its_absence():
    result = analyse(fleet(2) + fleet(2, start=21), reference=PRAGUE)
    assert the(result, "calm")["text"] == (
        "No implausible track or equipment fault was found among 2 aircraft."
    )


def test_calm_is_not_claimed_for_time_that_was_not_recorded():
    result = analyse(fleet(), since="2026-01-01", until="2026-01-01")
    assert the(result, "calm")["text"].endswith("3 aircraft, in the time that was recorded.")


def test_reports_that_cannot_be_judged_neither_pass_nor_fail():
    never_a_velocity = [(0, status(address=9)), *track(1, 40, address=9)]
    finding = the(analyse(fleet() + never_a_velocity), "requirement")
    assert "met by 75.00 % of 160" in finding["text"]
    assert "none fails, and 25.00 % cannot be judged, as NACv was not heard." in finding["text"]
    assert finding["severity"] == "note"


@pytest.mark.parametrize(("faulty", "severity"), [(1, "caution"), (3, "alert")])
def test_one_aircraft_in_thin_traffic_is_no_alert(faulty, severity):
    finding = the(analyse(fleet() + fleet(faulty, first=10, sda=0)), "requirement")
    assert finding["severity"] == severity
    assert "reports, on SDA, all from aircraft that fail on their equipment;" in finding["text"]
    assert len(finding["aircraft"]) == faulty


@pytest.mark.parametrize(
    ("announced", "profile", "fault"),
    [
        ({"sda": 0}, "rad-tma", "SDA 0 (needs 2)"),
        ({"sil": 1, "sda": 1}, "rad-tma", "SIL 1 (needs 3) and SDA 1 (needs 2)"),
        ({"version": 1, "sil": 1}, "rad-tma", "SIL 1 (needs 2)"),
        ({"version": 1}, "eu", "version 1 (needs 2)"),
    ],
)
def test_an_equipment_fault_has_its_criterion_and_value(announced, profile, fault):
    finding = the(analyse(fleet() + flight(9, **announced), profile=profile), "equipment")
    assert finding["text"] == f"1 aircraft fails on its equipment: 000009, {fault}."
    assert finding["aircraft"] == ["000009"]


def test_what_jamming_takes_away_is_not_blamed_on_equipment():
    rows = flight(9, sda=0)
    for start in (30, 60):
        rows += flight(9, start, LOST, sda=0, sil=0, nac_p=0)
    assert the(analyse(rows), "equipment")["text"].endswith("000009, SDA 0 (needs 2).")


def test_an_event_says_who_when_and_where():
    result = analyse(jammed(at=SOUTH_OF_PRAGUE), reference=PRAGUE)
    finding = the(result, "interference")
    assert result["findings"][0] == finding
    assert "3 aircraft in 1 event of 20s, from 00:00:22 to 00:00:41 UTC" in finding["text"]
    assert "60 km south of the receiver" in finding["text"]
    assert sorted(finding["aircraft"]) == result["interference"]["events"][0]["aircraft"]
    assert finding["events"] == [0]
    assert not of_kind(result, "calm")
    assert "All 120 failing reports come from 3 aircraft" in the(result, "causes")["text"]


def test_without_a_reference_an_event_has_coordinates():
    assert "centred at 50.10 N 14.26 E" in the(analyse(jammed()), "interference")["text"]


def test_events_at_the_same_time_count_once_in_all():
    rows = jammed() + jammed(first=10, at=(45, 5))
    assert "6 aircraft in 2 events, 20s in all" in the(analyse(rows), "interference")["text"]


def test_a_result_of_several_days_dates_its_event_and_its_gap():
    result = analyse(fleet(first=10) + jammed(start=2 * 86400))
    assert "on 2026-01-03 from 00:00:22" in the(result, "interference")["text"]
    gaps = the(result, "gaps")
    assert "from 2026-01-01 00:00 to 2026-01-03 00:00 UTC" in gaps["text"]
    assert gaps["severity"] == "alert"


def test_aircraft_without_gnss_are_neither_an_event_nor_calm():
    result = analyse(fleet(tc=LOST))
    assert "does not rule out interference" in the(result, "degraded")["text"]
    assert not of_kind(result, "interference") + of_kind(result, "calm")


@pytest.mark.parametrize(
    ("rows", "options", "severity", "words"),
    [
        (fleet(), {"since": "2026-02-01"}, "alert", "no message falls in the time window"),
        (fleet(), {"bbox": (0, 0, 1, 1)}, "alert", "no position report is inside the area"),
        (fleet(), {"receiver": "b"}, "alert", "no message is from a receiver named 'b'"),
        ([(0, status())], {}, "alert", "no position report to judge in 1 message"),
        ([*track(0, 200), (1, target(9, 3))], {}, "alert", "Status messages were filtered out"),
        (fleet(), {"reference": (0, 0)}, "caution", "The reference 0.00 N 0.00 E does not fit"),
        (fleet(), {"reference": (0, 0), "bbox": (9, 45, 19, 55)}, "alert", "does not fit"),
        (flight(1), {}, "caution", "only 40 position reports"),
        ([(t, text[:22] + "000000") for t, text in fleet()], {}, "alert", "every parity field"),
    ],
)
def test_a_grave_doubt_comes_first_and_nothing_is_called_calm(rows, options, severity, words):
    result = analyse(rows, **options)
    first = result["findings"][0]
    assert (first["kind"], first["severity"]) == ("doubt", severity)
    assert words in first["text"]
    assert not of_kind(result, "calm")
    assert all(tile.text for tile in tiles(result))


@pytest.mark.parametrize(("bad", "severity"), [(1, "note"), (30, "caution")])
def test_bad_lines_are_one_doubt(bad, severity):
    path = write("input.csv", archive_text(in_order(fleet())) + "rubbish\n" * bad)
    doubts = of_kind(analyze(path), "doubt")
    (about_lines,) = [doubt for doubt in doubts if "line" in doubt["text"]]
    assert about_lines["text"].startswith(f"{bad} line")
    assert about_lines["severity"] == severity


def test_a_warning_that_no_rule_knows_is_quoted():
    result = analyse(fleet())
    result["warnings"] += ["the moon is \x1b[31min the way", "so is the sun"]
    assert findings(result)[0] == {
        "kind": "doubt",
        "severity": "caution",
        "text": "The moon is ?[31min the way (and 1 other warning).",
    }


@pytest.mark.parametrize("saved", ["release-1.0/result.json", "tesi-2016"])
def test_saved_results_get_findings_without_numba(saved):
    script = (
        "import sys; from adsbtui.cli.main import run; run(['report', '--json', sys.argv[1]]); "
        "assert 'numba' not in sys.modules"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, DATA / saved])
    result = json.loads(printed)
    assert re.search("rad-tma is (not )?met by", the(result, "requirement")["text"])
    assert "equipment fault" not in str(result["findings"])


def test_findings_that_were_saved_are_not_trusted():
    result = analyse(fleet())
    stale = {"kind": "interference", "severity": "alert", "text": "x", "events": [7]}
    path = write("result.json", json.dumps(result | {"findings": [stale]}))
    assert open_saved([path], Settings()) == result


@pytest.mark.parametrize("name", ["florida.beast", "germany.avr", "atlanta.csv"])
def test_calm_recordings_raise_no_alert(recordings, name):
    result = analyze(recordings / name)
    assert "alert" not in {finding["severity"] for finding in result["findings"]}
    assert of_kind(result, "calm")


def test_a_reference_that_is_a_little_wrong_is_doubted_before_spoofing(recordings):
    result = analyze(recordings / "helsinki.beast", reference=(62.3, 21.8))
    assert "wrong position of the receiver" in result["findings"][0]["text"]
    assert re.search(r"from 1m 10s to 15m into the recording", the(result, "interference")["text"])


def test_an_event_has_no_place_when_the_reference_does_not_fit(recordings):
    result = analyze(recordings / "helsinki.beast", reference=PRAGUE, method="legacy")
    assert the(result, "interference")["text"].endswith("into the recording.")


@pytest.fixture(scope="module")
def day(recordings):
    """No test may change it."""
    return analyze(recordings / "helsinki-day", reference=HELSINKI)


def test_a_jammed_day(day):
    assert [finding["kind"] for finding in day["findings"]] == [
        "interference",
        "spoofing",
        "implausible",
        "requirement",
        "equipment",
        "causes",
        "gaps",
        "doubt",
    ]
    assert the(day, "spoofing")["aircraft"] == ["1506A7", "4BAA6E"]
    assert the(day, "implausible")["aircraft"][0] == "461F62"
    assert "47A32E (NOZ2EV), SDA 0" in the(day, "equipment")["text"]
    assert "dates of 35 files" in the(day, "doubt")["text"]
    shares = re.compile(r"[\d.]+ %")
    stated = shares.findall(the(day, "requirement")["text"])
    assert sorted(stated) == sorted(shares.findall(headline(day)))


def test_a_requirement_that_is_missed_says_so_first_and_then_why(day):
    assert the(day, "requirement")["text"] == (
        "rad-tma is not met by 11.46 % of 473,029 position reports, most often on NIC and NACp, "
        "mainly from aircraft that lost or never had GNSS; 87.69 % meet it, "
        "and 0.86 % cannot be judged."
    )


def test_the_tiles_say_that_traffic_is_simulated(day):
    simulated = day | {"input": day["input"] | {"simulated": True}}
    assert tiles(day)[1].title == "Aircraft"
    assert tiles(simulated)[1].title == "Simulated aircraft"


def test_doubts_that_do_not_fit_are_named(day):
    result = deepcopy(day)
    result["input"]["simulated"] = True
    result["input"]["bad_lines"] = 3
    result["input"]["copies"]["estimated"] = 5
    found = findings(result)
    assert len(found) == 8
    assert [finding["text"] for finding in found if finding["kind"] == "doubt"] == [
        "This is simulated traffic: none of these aircraft is real "
        "(3 more doubts: dates from file names, 3 bad lines and estimated copies)."
    ]
