"""`adsbtui index`, and the summaries that the recorder has made."""

import os
import subprocess
from pathlib import Path

import pytest

import adsbtui
from adsbtui.analysis.hours.index import index_archive
from adsbtui.archive import layout
from adsbtui.archive.hours import compress
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR, SECOND, now
from adsbtui.cli import output
from adsbtui.cli.main import run
from adsbtui.config.load import load_settings
from adsbtui.recorder.summariser import COMMAND, request_line
from tests.support import eventually
from tests.support.frames import T0, archive_text, mixed_rows, write

SUMMARIES = Path("Data/.summaries")
AREA = "areas: {home: {west: 14, south: 50, east: 15, north: 50.15}}\n"


@pytest.fixture(autouse=True)
def usual_place(usual_cache, monkeypatch):
    monkeypatch.setattr(output, "end_at_once_on_interrupt", lambda: None)


def write_hour(number):
    """Traffic at both ends of the hour, so that its lead-in matters."""
    starts = (number * 3600, number * 3600 + 3550)
    rows = [(start + time, frame) for start in starts for time, frame in mixed_rows()]
    path = layout.hour_path(Path("Data"), T0 * SECOND + number * HOUR)
    return write(path, archive_text(rows))


def files():
    return {path.name: path.stat().st_ino for path in SUMMARIES.glob("[0-9]*")}


def test_index_makes_what_queries_need_and_only_once(capsys):
    write("config.yaml", AREA)
    for number in range(3):
        compress(write_hour(number))
    write_hour((now() - T0 * SECOND) // HOUR + 1)
    assert run(["index", "--jobs", "1"]) == 0
    said = capsys.readouterr().out
    assert said == "Added 6 hour summaries to the cache, for everywhere and 1 area.\n"
    made = files()
    assert run(["index"]) == 0
    assert capsys.readouterr().out.startswith("Added 0 ")
    for area in (None, "home"):
        assert adsbtui.analyze(area=area) == adsbtui.analyze(area=area, no_cache=True)
    assert files() == made


def test_index_says_why_it_cannot_work(capsys):
    assert run(["index"]) == 2
    assert "Data" in capsys.readouterr().err
    assert not Path("Data").exists()
    compress(write_hour(0))
    write("config.yaml", "recording: {warn_free_mb: 1e12}")
    assert run(["index"]) == 2
    assert "cannot keep the summaries" in capsys.readouterr().err


def test_the_recorder_summarises_an_hour_as_a_later_query_would(lab):
    lab.configure(lab.port(), summarise=True)
    config = Path("config.yaml")
    config.write_text(config.read_text() + AREA + "reference: {lat: 50, lon: 14}\n")
    for number in range(2):
        write_hour(number)
    settings = load_settings()
    recorder = lab.record()
    config.write_text("what the file says by now: does not matter")
    # Each hour has the facts of its file, and a summary for each of two places.
    eventually(lambda: len(files()) == 6 or lab.events("summary"), seconds=300)
    assert "numpy" not in Path(f"/proc/{recorder.pid}/maps").read_text()
    lab.stop(recorder)
    assert lab.events("summary") == []
    assert index_archive(settings, 1, Progress()).made == 0


def test_the_process_ends_when_the_recorder_is_gone():
    compress(write_hour(0))
    request = request_line(T0 * SECOND, load_settings())
    ended = subprocess.run(COMMAND, input=request, capture_output=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (1, b"")
    assert not SUMMARIES.exists()


def test_a_folder_whose_name_is_not_utf_8_is_cached_too():
    compress(write_hour(0))
    folder = Path("Data").rename(os.fsdecode(b"caf\xe9"))
    settings = load_settings(data=folder)
    assert [index_archive(settings, 1, Progress()).made for _ in range(2)] == [1, 0]
