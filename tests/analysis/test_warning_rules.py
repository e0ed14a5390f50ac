"""Findings know warnings by their wording, so each rule is held to a warning of the real code."""

import gzip
import warnings

import pytest

from adsbtui import analyze
from adsbtui.analysis.findings.warning_rules import doubts_of_warnings
from tests.analysis.test_findings import fleet, of_kind
from tests.support.frames import PRAGUE, T0, archive_text, beast, in_order, position, write

ROWS = in_order(fleet())
ARCHIVE = archive_text(ROWS)
UNTIMED = "".join(f"*{frame};\n" for _, frame in ROWS)
CAPTURE = b"".join(beast(frame, round((time + 1) * 12e6)) for time, frame in ROWS)
SOME_WITHOUT_PARITY = archive_text(ROWS + [(30, frame[:22] + "000000") for _, frame in ROWS[:9]])
LONG_FLIGHTS = in_order([row for start in range(0, 300, 21) for row in fleet(start=start)])
ROUNDED = "time,frame\n" + "".join(
    f"{T0 + time // 60 * 60:.0f},{frame}\n" for time, frame in LONG_FLIGHTS
)
MOVING = [(n / 2, position(11, (50 + n / 1000, 14), n % 2)) for n in range(600)]
LATE_COPIES = archive_text(in_order(MOVING + [(time + 5, frame, "b") for time, frame in MOVING]))


def analysed(files, **options):
    with warnings.catch_warnings(action="ignore"):
        return analyze([write(name, content) for name, content in files.items()], **options)


@pytest.mark.parametrize(
    ("files", "options", "name"),
    [
        ({"a.csv": SOME_WITHOUT_PARITY}, {}, "frames without parity"),
        ({"a.avr": UNTIMED}, {}, "no times"),
        ({"a.avr": UNTIMED}, {"start": "2026-01-01"}, "no times"),
        ({"a.csv": ROUNDED}, {}, "rounded times"),
        (
            {"a.csv.gz": gzip.compress(archive_text(LONG_FLIGHTS).encode())[:-20]},
            {},
            "a damaged file",
        ),
        ({"20260101_120000.beast": CAPTURE}, {}, "dates from file names"),
        ({"20260101_120000.beast": CAPTURE}, {"timezone": "+02:00"}, "dates from file names"),
        ({"a.csv": ARCHIVE, "b.csv": ARCHIVE}, {}, "input that was given twice"),
        ({"a.beast": CAPTURE + b"rubbish" + CAPTURE[:9]}, {}, "bytes outside any frame"),
        ({"a.csv": ARCHIVE, "b.csv": ""}, {}, "empty files"),
        ({"a.csv": ARCHIVE}, {"bbox": (0, 0, 1, 1)}, "nothing to judge"),
        ({"a.csv": ARCHIVE}, {"altitude": "FL500,"}, "nothing to judge"),
        ({"a.csv": ARCHIVE}, {"reference": (0, 0)}, "a reference that does not fit"),
        ({"a.csv": ARCHIVE}, {"circle": (*reversed(PRAGUE), 30)}, "a swapped area"),
        ({f"{n}.csv": ARCHIVE for n in range(45)}, {}, "unlisted warnings"),
        ({"a.csv": LATE_COPIES}, {}, "copies that count twice"),
    ],
)
def test_a_real_warning_is_known_by_its_rule(files, options, name):
    names = [doubt.name for doubt in doubts_of_warnings(analysed(files, **options))]
    assert name in names
    assert "other warnings" not in names


@pytest.mark.parametrize(
    ("file", "options", "name"),
    [
        ("germany.avr", {"bbox": (0, 0, 1, 1), "reference": PRAGUE}, "false positions in the area"),
        ("germany.avr", {"reference": (57.5, 12)}, "a receiver's position that is probably wrong"),
    ],
)
def test_a_warning_on_a_recording_is_known_by_its_rule(recordings, file, options, name):
    doubts = doubts_of_warnings(analyze(recordings / file, **options))
    assert name in [doubt.name for doubt in doubts]


def test_a_missing_aircraft_database_is_known_by_its_rule():
    config = write("config.yaml", "aircraft_database: absent.csv\n")
    (doubt,) = doubts_of_warnings(analysed({"a.csv": ARCHIVE}, config=config))
    assert doubt.name == "no aircraft database"


def test_times_that_cannot_show_an_event_are_not_called_calm():
    assert not of_kind(analysed({"a.csv": ROUNDED}), "calm")
