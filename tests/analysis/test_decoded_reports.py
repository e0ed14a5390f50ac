"""What an analysis makes of reports that a ground station has decoded, and how it shows them."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import build_query
from adsbtui.analysis.run import run
from adsbtui.config.settings import Settings
from adsbtui.reading.source_set import WorkSizes
from adsbtui.report.compare import comparison_section, differences
from adsbtui.report.export import export
from adsbtui.results.saved import read_saved
from tests.support import asterix_bytes
from tests.support.asterix_bytes import ABSENT, REPORT, SECOND
from tests.support.frames import PRAGUE, T0, archive_text, in_order, status, track, velocity, write

OWN = 0xABCDEF
GOOD = {
    "version": 2,
    "nic": 8,
    "pic": 11,
    "nac_p": 9,
    "nac_v": 2,
    "sil": 3,
    "sda": 2,
    "gva": 2,
    "nic_baro": 1,
}
JAMMED = {"nic": 0, "pic": 0, "nac_p": 0}
VERSION_0 = dict.fromkeys(GOOD, 0) | {"nic": 7, "pic": 11}


def records(count, every=2, start=0, address=OWN, **values):
    rows = np.zeros(count, REPORT)
    rows["time"] = (T0 + start + every * np.arange(count)) * SECOND
    rows["sent"] = rows["time"]
    rows["station"] = 0x1401
    rows["address"] = address
    rows["lat"], rows["lon"] = PRAGUE
    rows["feet"] = 10_000
    rows["knots"] = np.nan
    rows["callsign"] = ABSENT
    rows["category"] = ABSENT
    for name, value in (GOOD | values).items():
        rows[name] = value
    return rows


def recording(*parts):
    return write("station.pcap", asterix_bytes.pcap(asterix_bytes.together(*parts)))


def result_of(*parts):
    return analyze(recording(*parts))


def frames(with_status=True, addresses=(0x111111,)):
    rows = []
    for address in addresses:
        rows += [(0, velocity(address=address)), *track(1, 40, address=address)]
        if with_status:
            rows.append((0, status(address=address)))
    return write("frames.csv", archive_text(in_order(rows)))


def doubts(result):
    return {one["text"]: one["severity"] for one in result["findings"] if one["kind"] == "doubt"}


def table(name):
    return list(csv.DictReader(io.StringIO(Path("out", f"{name}.csv").read_text())))


def test_a_report_feeds_every_histogram_that_it_has_a_value_of():
    result = result_of(records(7), records(3, start=14, nic=6, pic=9, nac_p=8))
    counts = result["versions"]["2"]
    assert counts["nic"] == {"6": 3, "8": 7}
    assert counts["rc_m"] == {"185.2": 7, "555.6": 3}
    assert counts["nac_p"] == {"8": 3, "9": 7}
    assert counts["epu_m"] == {"30": 7, "92.6": 3}
    for key in ("nac_v", "sil", "sil_supplement", "sda", "gva", "nic_baro"):
        assert counts[key] == {str(GOOD.get(key, 0)): 10}
    assert counts["type_code"] == counts["nic_a"] == {}
    assert result["input"]["decoded"]["reports"] == counts["positions"] == 10
    assert result["input"]["kinds"] == {"airborne": 10, "surface": 0}
    (row,) = result["aircraft"]
    assert row["indicators"]["nac_p"] == {"usual": 9, "worst": 8}


def test_each_figure_of_a_profile_has_its_own_denominator_and_filler_is_no_failure():
    result = result_of(
        records(6), records(4, address=1, nac_p=5, sil=1), records(2, address=2, **VERSION_0)
    )
    figures = result["requirements"]["rad-tma"]
    assert figures["overall"] == {"pass": 8, "fail": 4, "unknown": 0}
    assert figures["integrity"] == {"pass": 12, "total": 12}
    assert figures["accuracy"] == {"pass": 8, "total": 12}
    assert figures["sil"] == {"pass": 6, "total": 10}
    assert result["versions"]["0"]["nac_p"] == {}
    assert {row["version_source"] for row in result["aircraft"]} == {"announced"}


@pytest.mark.parametrize("every", [1, 2, 4, 8])
def test_the_pace_is_measured_and_said_calmly(every):
    result = result_of(records(120, every), records(30, every, start=2000))
    assert result["input"]["decoded"]["interval_s"] == every
    (said,) = [text for text in doubts(result) if f"about {every} s apart" in text]
    assert doubts(result)[said] == "note"


def test_the_pace_does_not_depend_on_where_blocks_are_cut():
    path = recording(records(3, 8, start=3590, sda=0), records(2, 8, start=3614, sda=0))
    query = build_query(Settings(), [path])
    result = run(query, sizes=WorkSizes(span_block=1))
    assert result == run(query)
    assert result["input"]["decoded"]["interval_s"] == 8


@pytest.mark.parametrize("every", [2, 4, 8])
def test_causes_take_as_much_time_as_with_frames_and_more_than_three_records(every):
    def lost(address, count):
        healthy = records(3, every, address=address)
        return [healthy, records(count, every, start=3 * every, address=address, **JAMMED)]

    path = recording(
        records(5, every, address=1, sda=0),
        records(5, every, address=2, **JAMMED),
        *lost(3, 4),
        records(3, every, address=4, sda=0),
        records(3, every, address=5, **JAMMED),
        *lost(6, 3),
    )
    causes = [row["cause"] for row in analyze(path)["aircraft"]]
    assert causes == ["equipment", "no_gnss", "lost_gnss", "unclear", "unclear", "unclear"]
    assert aircraft_report(1, build_query(Settings(), [path]))["aircraft"]["cause"] == "equipment"


def test_reports_as_frequent_as_frames_need_as_many():
    result = result_of(records(19, 0.5, address=1, sda=0), records(20, 0.5, address=2, sda=0))
    assert [row["cause"] for row in result["aircraft"]] == ["unclear", "equipment"]


@pytest.mark.parametrize(("degraded", "events"), [(3, 0), (4, 1)])
def test_an_event_needs_four_degraded_records_of_each_aircraft(degraded, events):
    parts = []
    for address in (1, 2, 3):
        parts.append(records(3, 4, address=address))
        parts.append(records(degraded, 4, start=12, address=address, **JAMMED))
    assert len(result_of(*parts)["interference"]["events"]) == events


@pytest.mark.parametrize(
    ("every", "words"),
    [(2, "not what the aircraft sent"), (4, "one missing report"), (8, "more than 62 %")],
)
def test_the_probability_of_update_says_what_the_pace_allows(every, words):
    update = result_of(records(40, every))["update"]
    assert update["position"] == min(5 / every, 1)
    assert words in update["notes"][0]


def test_a_position_that_is_sent_again_is_no_update_and_no_coarse_time():
    rows = records(50)
    rows["time"] = np.repeat(rows["time"][::5], 5)
    rows["time"] += np.repeat(np.arange(10) % 3, 5) * SECOND // 128
    assert result_of(rows)["update"]["position"] == pytest.approx(0.5, abs=0.01)


def test_the_wait_for_the_next_report_is_no_silence_in_a_timeline():
    (flight,) = aircraft_report(OWN, build_query(Settings(), [recording(records(9, 4))]))["flights"]
    assert all(step["overall"]["pass"] for step in flight["timeline"])
    assert flight["never_sent"] == []


def test_a_glimpse_of_many_aircraft_gives_no_all_clear():
    result = result_of(*(records(2, address=address) for address in range(1, 60)))
    assert "calm" not in {finding["kind"] for finding in result["findings"]}
    assert any("fewer than 4 reports" in text for text in doubts(result))


def test_thirty_reports_are_not_very_few_and_lack_no_status_message():
    result = result_of(*(records(6, address=address) for address in range(1, 6)))
    assert result["warnings"] == []
    assert set(doubts(result).values()) == {"note"}


def test_what_cannot_be_told_is_exported_as_not_available():
    export(result_of(records(9), records(5, address=1, **VERSION_0)), Path("out"))
    assert {row["Status"] for row in table("versions")} == {"n/a"}
    assert {row["Count"] for row in table("type_codes")} == {"n/a"}
    kinds = {row["Kind"]: row["Count"] for row in table("messages")}
    assert kinds["status messages"] == kinds["velocities"] == kinds["other messages"] == "n/a"
    assert "type:\tn/a\n" in Path("out/version_2.txt").read_text()
    assert "type codes, NIC supplement A: not available" in Path("out/report.html").read_text()


def test_no_legend_speaks_of_status_messages_that_did_not_come():
    export(result_of(records(9), records(5, address=1, **VERSION_0)), Path("out"))
    assert "no status message" not in Path("out/report.html").read_text()


@pytest.mark.parametrize("is_mixed", [False, True])
def test_version_files_give_the_same_figures_again(is_mixed):
    paths = [
        recording(
            records(9, nic=6, pic=7),
            records(4, address=1, version=1, nac_p=5),
            records(5, address=2, **VERSION_0),
            records(2, address=3, **VERSION_0 | {"nic": 4, "pic": 6}),
        )
    ]
    if is_mixed:
        paths.append(frames())
    result = analyze(paths)
    export(result, Path("out"))
    again = read_saved(sorted(Path("out").glob("version_?.txt")), Settings())
    for name in ("integrity", "accuracy", "sil"):
        assert again["requirements"]["rad-tma"][name] == result["requirements"]["rad-tma"][name]
    assert again["input"]["positions"] == result["input"]["positions"]
    assert len(again["warnings"]) == 1
    assert read_saved([Path("out/result.json")], Settings())["input"] == result["input"]
    export(again, Path("again"))
    for path in Path("out").glob("version_?.txt"):
        assert Path("again", path.name).read_text() == path.read_text()


def test_mixed_input_counts_both_and_says_so():
    result = analyze([recording(records(10)), frames()])
    assert result["input"]["decoded"] == {
        "reports": 10,
        "frames": 42,
        "interval_s": 2,
        "not_available": [],
    }
    counts = result["versions"]["2"]
    assert counts["type_code"] == {"11": 40}
    assert sum(counts["nic"].values()) == 50
    assert sum(counts["sil"].values()) == 11
    (said,) = [text for text in doubts(result) if "mixes frames" in text]
    assert doubts(result)[said] == "caution"


@pytest.mark.parametrize(("heard_as_frames", "warnings"), [(1, 0), (5, 1)])
def test_only_the_frames_of_mixed_input_can_lack_status_messages(heard_as_frames, warnings):
    station = recording(*(records(10, address=address) for address in range(1, 9)))
    filtered = frames(with_status=False, addresses=range(0x100, 0x100 + heard_as_frames))
    result = analyze([station, filtered])
    assert len(result["warnings"]) == warnings
    assert sum("known only from frames" in text for text in doubts(result)) == warnings


def test_a_comparison_with_frames_says_that_the_counts_differ_in_kind():
    of_frames = analyze(frames())
    of_reports = result_of(records(10))
    remark = comparison_section(of_frames, of_reports).blocks[0]
    assert "A is of frames, and B of decoded reports about 2 s apart" in remark.text
    by_figure = {item["figure"]: item for item in differences(of_frames, of_reports)}
    assert by_figure["counted messages"]["b"] is None


def test_a_recording_from_elsewhere_keeps_its_positions():
    path = recording(records(30), records(30, address=1))
    result = analyze(path, reference=(28, -82), circle="50.1,14.3,20")
    assert result["input"]["positions"] == {"inside": 60, "outside": 0, "unlocated": 0}
    assert result["plausibility"]["rejected"] == 0
    assert result["plausibility"]["horizon"] == "receiver_misplaced"
    (warning,) = result["warnings"]
    assert "does not fit" in warning
    assert "range and horizon cannot be checked" in warning


def test_one_aircraft_out_of_range_is_still_rejected():
    far = records(30, address=2, lat=28, lon=-82)
    result = analyze(recording(records(30), records(30, address=1), far), reference=PRAGUE)
    assert result["plausibility"]["rejected"] == 30


def test_the_legacy_method_says_that_it_needs_frames():
    (warning,) = analyze(recording(records(30)), method="legacy")["warnings"]
    assert "the legacy method needs frames" in warning
