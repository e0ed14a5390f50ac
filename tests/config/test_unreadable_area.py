"""An area whose file is missing or broken stops only what needs that area."""

import json
import re
from pathlib import Path

import pytest

from adsbtui import analyze
from adsbtui.analysis.hours.index import index_archive, index_hour
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import SECOND
from adsbtui.config.load import load_settings
from adsbtui.recorder.summariser import read_request, request_line
from adsbtui.tui.analysis import draft
from tests.support.frames import T0, archive_text, mixed_rows, write
from tests.support.lab import as_beast, command, numbered

AREAS = """
areas:
  tma: {file: tma.geojson}
  box: {west: 12, south: 48, east: 19, north: 51}
"""
PROBLEM = r"config.yaml, line 3: areas.tma: .*tma.geojson: "


@pytest.mark.parametrize("content", [None, "{"], ids=["missing", "broken"])
def test_recording_and_status_go_on(lab, content):
    if content is not None:
        write("tma.geojson", content)
    frames = numbered(0, 10)
    lab.configure(lab.port().open(as_beast(frames)))
    config = lab.folder / "config.yaml"
    config.write_text(config.read_text() + AREAS)

    started = command("record", "--detach")
    assert started.returncode == 0
    assert "warning: " in started.stderr
    assert "tma.geojson" in started.stderr
    lab.holds(frames)
    lab.status_when(lambda found: found["state"] == "ok")
    status = command("status", "--json")
    assert status.returncode == 0
    assert json.loads(status.stdout)["recording"]
    assert command("stop").returncode == 0


@pytest.fixture
def settings():
    write("config.yaml", AREAS)
    write("Data/hour.csv", archive_text(mixed_rows()))
    return load_settings()


def test_only_an_analysis_of_that_area_is_refused(settings):
    assert analyze()["input"]["counted"] > 0
    assert analyze(area="box")["query"]["area"] == "box"
    with pytest.raises(InputError, match=PROBLEM + "No such file"):
        analyze(area="tma")


def test_the_other_areas_are_summarised(settings):
    hour = T0 * SECOND
    index_hour(read_request(request_line(hour, settings))[1], hour)
    indexed = command("index", "--jobs", "1")
    assert indexed.returncode == 2
    assert "for everywhere and 1 area" in indexed.stdout + indexed.stderr
    assert re.search(PROBLEM, indexed.stderr)
    assert index_archive(settings, 1, Progress()).made == 0


def test_the_form_keeps_the_area_and_cannot_run_it(settings):
    write("form.json", json.dumps({"area": "tma"}))
    form = draft.recall(Path("form.json"), settings, 0)
    with pytest.raises(InputError, match=PROBLEM):
        draft.query_of(form, settings)


@pytest.mark.parametrize("entry", ["{file: a.json, lower: high}", "{file: a.json, west: 1}"])
def test_a_mistake_in_the_config_itself_is_still_refused(entry):
    write("config.yaml", f"areas:\n  a: {entry}")
    with pytest.raises(InputError, match=r"line 2: areas\.a: "):
        load_settings()
