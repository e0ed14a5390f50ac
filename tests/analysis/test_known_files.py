"""An hour of the archive that was read before is planned for without being opened."""

from pathlib import Path

import pytest

from adsbtui import analyze
from adsbtui.analysis.hours.cache import FOLDER_VARIABLE
from adsbtui.archive import layout
from adsbtui.basics.geo import Point
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR, MINUTE, parse_time
from adsbtui.formats import archive
from adsbtui.formats.messages import Receivers
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.problems import Problems
from adsbtui.reading.source import CHUNK_BYTES, Source
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.traffic import Traffic
from adsbtui.simulator.writing import archive_lines

START = parse_time("2026-01-05")
TRAFFIC = Traffic(Schedule(3, Point(50.1, 14.26), flights_per_hour=20, airframes=100))


def _write_hour(folder: Path, hour: int, minutes: int = 1) -> Path:
    path = layout.hour_path(folder, hour)
    path.parent.mkdir(parents=True, exist_ok=True)
    messages = TRAFFIC.messages(hour, hour + minutes * MINUTE)
    path.write_bytes(archive.HEADER + archive_lines(messages, "roof"))
    return path


def test_only_a_changed_hour_is_looked_at(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "cache"))
    data = tmp_path / "data"
    for hour in range(START, START + 3 * HOUR, HOUR):
        _write_hour(data, hour)
    first = analyze(data)
    looked_at = []
    look = Source.look

    def noting(source: Source) -> None:
        looked_at.append(source.path)
        look(source)

    monkeypatch.setattr(Source, "look", noting)
    assert analyze(data) == first
    assert looked_at == []

    changed = _write_hour(data, START + 2 * HOUR, minutes=2)
    second = analyze(data)
    assert looked_at == [changed]
    assert second != first
    assert second == analyze(data, no_cache=True)


def test_a_recalled_hour_that_has_gone_is_reported(tmp_path: Path) -> None:
    path = _write_hour(tmp_path, START)
    outline = Source(path).outline()
    assert outline
    source = Source(path, look=False)
    source.recall(outline)
    path.unlink()
    problems = Problems()
    parser = SourceParser(Receivers(), problems, Progress(), CHUNK_BYTES, threads=False)
    assert list(parser.batches(source)) == []
    assert not problems.facts[source.name].is_whole
    assert "reading failed" in problems.facts[source.name].remarks[0]
