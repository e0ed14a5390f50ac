"""Folders of files: their order, copies and gaps. How the work is divided changes nothing."""

import gzip
import random
from pathlib import Path

import numpy as np
import pytest
import zstandard

from adsbtui import analyze
from adsbtui.analysis.query import Query
from adsbtui.analysis.run import run
from adsbtui.archive import layout
from adsbtui.basics.errors import CancelledError
from adsbtui.basics.geo import Area, Point
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import iso
from adsbtui.config.settings import Settings
from adsbtui.formats import archive, legacy
from adsbtui.formats.messages import Receivers, frames_of
from adsbtui.reading.source import covered
from adsbtui.reading.source_set import WorkSizes
from adsbtui.simulator import writing
from tests.support import simulated
from tests.support.frames import (
    PRAGUE,
    T0,
    archive_text,
    beast,
    figures,
    mixed_rows,
    position,
    status,
    track,
    write,
)

ROWS = mixed_rows()


def outcome(path, sizes=None):
    query = Query(
        settings=Settings(reference=Point(*PRAGUE)), paths=(Path(path),), area=Area(13, 49, 17, 51)
    )
    return figures(run(query, sizes=sizes))


def legacy_text(rows):
    """Rows of seconds and frames as legacy lines, for those frames that have one."""
    lines = []
    for seconds, text in rows:
        moment = round((T0 + seconds) * 1000) * 1000
        lines.append(legacy.line(moment, bytes.fromhex(text), 1))
    return "".join(filter(None, lines))


def lines_of_two_receivers(messages):
    """The second hears every seventh message, and delivers it late, so lines are out of order."""
    echo = messages[::7].copy()
    echo["time"] += 30_000
    arrivals = np.concatenate([messages["time"], echo["time"] + 900_000])
    text = writing.archive_lines(messages, "a") + writing.archive_lines(echo, "b")
    lines = text.splitlines(keepends=True)
    return [lines[index] for index in np.argsort(arrivals, kind="stable")]


@pytest.fixture(scope="module")
def contents():
    """Half an hour in each format, as a header and the pieces between which it may be cut."""
    messages = simulated.traffic(simulated.JAM, flights=30).messages(simulated.START, simulated.END)
    lines = lines_of_two_receivers(messages)
    frames = frames_of(messages, Receivers())
    legacy_lines = [legacy.line(frame.time, frame.data, 60000) for frame in frames]
    capture = writing.beast_bytes(messages[:60_000], simulated.START)
    return {
        "archive": (archive.HEADER, lines),
        "table": (b"ts,msg,sensor,level\n", lines),
        "legacy": (b"", [line.encode() for line in legacy_lines if line]),
        "beast": (b"", capture),
    }


def joined(pieces):
    """Lines end to end. Beast can be cut anywhere, so its pieces are just its bytes."""
    return pieces if isinstance(pieces, bytes) else b"".join(pieces)


@pytest.mark.parametrize("name", ["archive", "table", "legacy", "beast"])
def test_results_depend_on_neither_threads_nor_chunks_nor_cuts(contents, name):
    header, pieces = contents[name]
    expected = outcome(write("whole", header + joined(pieces)))
    assert expected["input"]["counted"] > 10_000
    for sizes in (
        WorkSizes(threads=False),
        WorkSizes(chunk_bytes=4099, sort_messages=10_000, span_block=101),
    ):
        assert outcome("whole", sizes) == expected
    chance = random.Random(5)
    edges = [0, *sorted(chance.sample(range(len(pieces)), 9)), len(pieces)]
    # Files with dates may have any names. Those without are read in the order of theirs.
    numbers = range(10) if name == "beast" else chance.sample(range(10), 10)
    for index, number in enumerate(numbers):
        part = header + joined(pieces[edges[index] : edges[index + 1]])
        write(f"cut/part{number + 5}", zstandard.compress(part) if number % 2 else part)
    assert outcome("cut") == expected


def test_formats_mix_in_time_order_whatever_their_names():
    write("mixed/z/z/z.txt", "2025/12/31;23:59:50.000;60000;ABCDEF;1,0,9,0,2,1,0\r\n")
    write("mixed/m.csv", archive_text([(0, position())]))
    log_fields = "2026/01/01,01:00:09;00:00:09.1;Channel:h:1;ICAO24:ABCDEF;DF:17"
    write("mixed/a.log", f"{log_fields};@3D9F11E569AC{status(2)};\n")
    versions = analyze("mixed", method="legacy")["versions"]
    found = {name: (counts["positions"], counts["aircraft"]) for name, counts in versions.items()}
    assert found == {"1": (1, 0), "2": (0, 1)}


@pytest.mark.parametrize(
    "text",
    [archive_text(ROWS), "".join(f"@{int(t * 12e6) + 1:012X}{f};\n" for t, f in ROWS)],
    ids=["dated", "undated"],
)
def test_the_same_hour_twice_is_counted_once(text):
    expected = figures(analyze(write("twice/hour", text)))
    write("twice/hour.gz", gzip.compress(text.encode()))
    write("twice/a partial copy", text[: text.index("\n", 12_000) + 1])
    result = analyze("twice")
    assert figures(result) == expected
    assert len(result["warnings"]) >= 2
    assert all("counted once" in warning for warning in result["warnings"])


def test_two_receivers_files_are_merged():
    for name, lag in (("a", 0), ("b", 0.05)):
        write(
            f"sites/{name}.csv", "".join(f"{T0 + time + lag:.3f},{text}\n" for time, text in ROWS)
        )
    assert analyze("sites")["input"]["skipped"] == {"duplicate": len(ROWS)}


def test_an_hour_in_the_archive_and_as_a_legacy_file_is_counted_once():
    expected = analyze(write("both/new.csv", archive_text(ROWS)))["input"]["counted"]
    write("both/old.txt", legacy_text(ROWS))
    assert analyze("both")["input"]["counted"] == expected


def test_a_position_is_not_carried_from_one_capture_to_the_next():
    write("captures/1", b"".join(beast(text, int(time * 12e6)) for time, text in track(100, 4)))
    write("captures/2", beast(position(0), 12_000_000 * 200) * 3)
    assert analyze("captures", bbox=(14, 50, 15, 51))["input"]["positions"] == {
        "inside": 3,
        "outside": 0,
        "unlocated": 4,
    }


def test_foreign_files_are_reported_and_our_own_passed_over():
    write("Data/good.csv", archive_text(ROWS))
    for name in ("notes.txt", *layout.NOT_RECORDINGS, ".hidden"):
        write(f"Data/{name}", "some text")
    write("Data/empty.txt", "")
    Path("Data/dangling").symlink_to("nowhere")
    Path("Data/loop").symlink_to(".")
    result = analyze()
    assert result["input"]["messages"] == len(ROWS)
    for name, warning in zip(
        ("dangling", "loop", "notes", "empty"), result["warnings"], strict=True
    ):
        assert name in warning


def test_hours_outside_the_window_are_not_opened():
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(ROWS))
    write("Data/2026-01-02/2026-01-02T00.csv.zst", "this would be reported")
    result = analyze(since="2026-01-01", until="2026-01-01")
    assert (result["input"]["messages"], result["warnings"]) == (len(ROWS), [])
    later = analyze(since="2026-02-01")
    assert "run from 2026-01-01 00:00:00 to 2026-01-02 01:00:00" in later["warnings"][0]
    assert list(map(iso, covered(Path("Data")))) == ["2026-01-01T00:00:00Z", "2026-01-02T01:00:00Z"]


def test_a_clock_step_in_the_archive_loses_nothing():
    rows = track(1000, 50) + track(10, 50) + track(2000, 50)
    assert analyze(write("stepped", archive_text(rows)))["versions"]["0"]["positions"] == 150


def test_cancelling():
    progress = Progress()
    progress.cancel()
    with pytest.raises(CancelledError):
        run(Query(paths=(write("file", archive_text(ROWS)),)), progress)


def test_thousands_of_aircraft():
    rows = [(n / 1000, position(address=(n * 4099) % 2**24)) for n in range(2500)]
    result = analyze(write("many", archive_text(rows + [(3 + time, text) for time, text in rows])))
    assert {row["positions"] for row in result["aircraft"]} == {2}
    assert result["versions"]["0"]["aircraft"] == 2500
