"""Public captures, against counts made by a separate reading of the rules, and against pyModeS."""

import json

import pyModeS
import pytest

from adsbtui import analyze
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import Query
from adsbtui.basics.geo import Point
from adsbtui.basics.progress import Progress
from adsbtui.config.settings import Settings
from adsbtui.formats.messages import Fate, frames_of
from adsbtui.modes import decoded
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.selection import Selection
from adsbtui.reading.source_set import WorkSizes
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.tracker import Tracker, rules_for

NAMES = [
    "helsinki.beast",
    "germany.avr",
    "florida.beast",
    "atlanta.csv",
    "toulouse-amsterdam.csv.gz",
    "jet1090.jsonl.gz",
]


# The expected figures leave copies in. These files have position reports twice, within 0.2 s.
COPIED_POSITIONS = {"jet1090.jsonl.gz": range(900, 919), "germany.avr": range(4, 9)}


@pytest.mark.parametrize("name", NAMES)
def test_expected_counts(recordings, expected_counts, name, monkeypatch):
    expected = json.loads((expected_counts / f"{name}.json").read_text())
    result = with_copies = analyze(recordings / name)
    if name in COPIED_POSITIONS:
        monkeypatch.setattr(CopyFinder, "marked", lambda _, batches: batches)
        with_copies = analyze(recordings / name, jobs=1, no_cache=True)
        copies = (
            with_copies["input"]["positions"]["inside"] - result["input"]["positions"]["inside"]
        )
        assert copies in COPIED_POSITIONS[name]
    assert result["versions"].keys() == expected["versions"].keys()
    for part, entries in expected.items():
        for key, values in entries.items():
            assert {name: with_copies[part][key][name] for name in values} == values
    summary = result["input"]
    assert summary["messages"] == summary["counted"] + sum(summary["skipped"].values())
    for figures in result["requirements"].values():
        assert sum(figures["overall"].values()) == summary["positions"]["inside"]
    expected_warnings = [True] if name == "jet1090.jsonl.gz" else []
    assert ["filtered out" in warning for warning in result["warnings"]] == expected_warnings


@pytest.mark.parametrize(
    ("name", "options", "split"),
    [
        (
            "helsinki.beast",
            {"bbox": "24.5,60.1,25.5,60.6", "reference": "60.32,24.83"},
            [8267, 10501, 2027],
        ),
        ("germany.avr", {"bbox": "10.5,50.5,12.5,52.0"}, [697, 1112, 142]),
    ],
)
def test_areas(recordings, name, options, split):
    assert list(analyze(recordings / name, **options)["input"]["positions"].values()) == split


def test_a_day_of_one_receiver_has_no_copies(recordings):
    found = analyze(recordings / "helsinki-day", reference="60.32,24.83")["input"]
    assert (found["messages"], found["counted"]) == (4_822_168, 1_231_398)


def test_the_pauses_between_a_days_files_are_gaps(recordings):
    coverage = analyze(recordings / "helsinki-day", reference="60.32,24.83")["coverage"]
    assert 0.985 < coverage["share"] < 0.992
    assert all(gap["seconds"] < 20 for gap in coverage["gaps"])


def test_interference_near_helsinki(recordings):
    found = analyze(recordings / "helsinki.beast")["interference"]
    assert found["degraded"] == ["461F39", "461F63", "461F6E", "461FA9", "4632B0", "4AC8DA"]
    assert any("461FA9" in event["aircraft"] for event in found["events"])
    (flight,) = aircraft_report(0x461FA9, Query(paths=(recordings / "helsinki.beast",)))["flights"]
    levels = [step["worst"]["nic"] for step in flight["timeline"] if step["worst"]]
    assert (levels[0], min(levels), levels[-1]) == (8, 0, 8)


@pytest.mark.parametrize("name", ["germany.avr", "florida.beast"])
def test_no_interference_elsewhere(recordings, name):
    assert analyze(recordings / name)["interference"]["events"] == []


def test_sbs_is_refused(recordings):
    with pytest.raises(ValueError, match="no quality indicators"):
        analyze(recordings / "florida.sbs")


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("helsinki.beast", (60.32, 24.83)),
        ("germany.avr", (51.1, 11.7)),
        ("florida.beast", (27.9, -82.6)),
    ],
)
def test_positions_and_fields_agree_with_pymodes(recordings, name, reference):
    source = InputFiles(Selection((recordings / name,)), Progress(), WorkSizes())
    tracker = Tracker(
        rules_for(counting_for(Settings(reference=Point(*reference)))), lambda _: None
    )
    pipe = pyModeS.PipeDecoder(surface_ref=reference)
    compared = 0
    for batch in source.batches():
        downlink_format = batch["head"] >> 27
        batch = batch[(batch["fate"] == Fate.COUNTED) & (downlink_format == 17)]
        for index, frame in enumerate(frames_of(batch, source.receivers)):
            tracker.feed(batch[index : index + 1])
            address = int.from_bytes(frame.data[1:4])
            fleet = tracker.fleet
            ours = fleet[(fleet["address"] == address).argmax()]
            theirs = pipe.decode(frame.data.hex(), timestamp=frame.time % 10**12 / 1e6)
            if theirs.get("latitude") is not None and ours["fix_time"] == frame.time:
                assert (ours["lat"], ours["lon"]) == pytest.approx(
                    (theirs["latitude"], theirs["longitude"]), abs=1e-7
                )
                assert decoded.altitude(int(ours["position"])) == theirs.get("altitude")
                compared += 1
            for field in ("version", "nac_p", "sil", "nac_v"):
                assert theirs.get(field) in (None, ours[field])
    assert compared > 0.7 * tracker.totals["fixes"] > 400
