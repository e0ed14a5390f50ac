"""The query form: its table of fields, the command beside it, and files from elsewhere."""

import json
import os
import subprocess
import threading
from pathlib import Path

import pytest

from adsbtui.analysis.query import build_query
from adsbtui.basics.geo import Area, Point
from adsbtui.basics.geojson import read_geojson
from adsbtui.cli.analyze import analyze
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis import draft
from adsbtui.tui.analysis.command_line import command_parts, place_flags, wrapped
from adsbtui.tui.analysis.fields import BOX, CIRCLE, FIELDS, GEOJSON, with_labels
from adsbtui.tui.typed_paths import text_of
from tests.support.frames import archive_text, track, write
from tests.tui.test_airspace_form import TRIANGLE, geojson
from tests.tui.test_app import operating

NOT_OF_THE_QUERY = {"--out", "--force", "--json", "--full", "--section", "--config", "--data"}
"""The export, the ways of printing, and the two that the TUI itself is started with."""
PRAGUE = Settings(reference=Point(50.1, 14.26), areas={"home": Area(14, 50, 15, 51)})


@pytest.fixture
def site(lab):
    lab.configure(lab.port())
    with Path("config.yaml").open("a") as config:
        config.write("reference: {lat: 40, lon: -3}\n")
        config.write("areas:\n  home: {west: -4, south: 39, east: -2, north: 41}\n")
    write("visit/2026-01-01T00.csv", archive_text(track(0, 30)))


def test_every_flag_of_analyze_has_a_field():
    wanted = {
        (parameter.name, parameter.opts[0] if parameter.param_type_name == "option" else "")
        for parameter in analyze.params
        if parameter.opts[0] not in NOT_OF_THE_QUERY
    }
    assert {(field.argument, field.flag) for field in FIELDS if field.argument} == wanted


@pytest.mark.parametrize(
    "texts",
    [
        {},
        {"area": BOX, "west": "-14,5", "south": "50", "east": "15 E", "north": "51"},
        {"area": BOX, "west": "-14", "south": "50", "east": "15", "north": "51"},
        {"area": CIRCLE, "circle": "50, 14, 10", "reference": "-33.9, 151.2", "profile": "eu"},
        {"area": GEOJSON, "geojson": "home", "altitude": ",FL100", "only": "airborne"},
        {"from": "2026-01-01 13:00", "to": "2026-01-02", "method": "legacy", "devices": "on"},
        {"receiver": "it's $HOME", "jobs": "2", "cache": "off", "timezone": "Europe/Prague"},
        {"files": ["a b", "-", "--json", "~", "x\n$'y", os.fsdecode(b"\xff")], "start": "1.1.2026"},
    ],
)
def test_a_shell_makes_the_same_query_of_the_command(texts):
    geojson("home", TRIANGLE)
    files = [Path(name) for name in texts.get("files", ())]
    for file in files:
        file.touch()
    form = draft.defaults(PRAGUE) | texts | {"files": text_of(files)}
    assert draft.problems(form) == {}
    command = "\n".join(wrapped(command_parts(form, PRAGUE), width=30))
    script = f"adsbtui() {{ printf '%s\\0' \"$@\"; }}\n{command}"
    printed = subprocess.run(["bash", "-c", script], capture_output=True, check=True).stdout
    name, *words = map(os.fsdecode, printed.split(b"\0")[:-1])
    assert name == "analyze"
    given = analyze.make_context(name, words).params
    arguments = {field.argument: given[field.argument] for field in FIELDS if field.argument}
    asked = draft.query_of(form, PRAGUE)
    assert build_query(PRAGUE, **arguments) == asked
    assert [path.absolute() for path in asked.paths] == [file.absolute() for file in files]


def test_the_command_names_a_config_and_a_folder_that_it_would_not_find():
    write("config.yaml", "data_dir: here\n")
    write("other.yaml", "data_dir: there\n")
    assert place_flags(load_settings()) == []
    assert place_flags(load_settings(Path("other.yaml"))) == ["--config other.yaml"]
    assert place_flags(load_settings(data=Path("my disk"))) == ["--data 'my disk'"]


@pytest.mark.parametrize(
    ("problem", "worded"),
    [
        ("a window needs --start TIME: when it began", "a window needs Start: when it began"),
        ("give --reference LAT,LON or set it", "give Reference or set it"),
        ("--altitude, --only need --method standard", "Altitude, Only need Method standard"),
        ("a--start and --start/b: use --ifile", "a--start and --start/b: use --ifile"),
    ],
)
def test_an_error_names_fields_in_place_of_flags(problem, worded):
    assert with_labels(problem) == worded


@pytest.mark.parametrize(
    ("saved", "area"),
    [
        ({"west": "1", "south": "2", "east": "3", "north": "4"}, [1, 2, 3, 4]),
        ({"geojson": "a.json"}, [14, 50, 15, 51]),
        ({"circle": "0,0,60.04"}, [-1, -1, 1, 1]),
        ({}, []),
    ],
)
def test_a_query_that_the_release_remembered_asks_the_same(saved, area):
    geojson("a.json", TRIANGLE)
    common = {"area": "as typed", "period": "as typed", "from": "2026-01-01", "devices": "on"}
    write("query.json", json.dumps(saved | common | {"profile": "since removed"}))
    asked = draft.query_of(draft.recall(Path("query.json"), PRAGUE, 0), PRAGUE).describe()
    assert list((asked["bbox"] or {}).values()) == pytest.approx(area, abs=0.01)
    assert asked["from"] == "2026-01-01T00:00:00Z"
    assert asked["non_transponder"]
    assert asked["profile"] == PRAGUE.profile


async def test_files_from_elsewhere_are_counted_whatever_was_asked_of_the_archive(site):
    async with operating() as operator:
        await operator.press("3", "right", "right", "enter")
        await operator.until(lambda: list(Path("state").glob("query-*")))
    async with operating() as operator:
        await operator.press("3")
        await operator.sees("< today >")
        await operator.press("f", *"vis")
        await operator.sees("visit/")
        await operator.press("enter", "enter")
        await operator.sees("the traffic is near 50.10 N 14.26 E: Period, Area, Reference.")
        await operator.sees("1 file, ")
        await operator.press("enter")
        page = operator.app.page
        await operator.until(lambda: page.answer and not page.form.display)
        assert page.answer.result["input"]["positions"]["inside"] == 30
        await operator.press("n")
        await operator.enter("files", "")
        await operator.sees("< today >")
        await operator.sees("< home > ││ < rad-tma > ││ 40.0, -3.0")


async def test_what_was_set_by_hand_stays_and_is_questioned(site):
    async with operating() as operator:
        await operator.press("3", "right", "right")
        await operator.enter("reference", "50,14")
        await operator.enter("files", "visit")
        await operator.sees("This period leaves out files: their names say 2026-01-01.")
        await operator.sees("< everywhere > ││ < rad-tma > ││ 50,14")


async def test_files_of_the_archive_keep_its_area_and_reference(site):
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(track(0, 3)))
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", "Data/2026-01-01")
        await operator.sees("adsbtui analyze Data/2026-01-01 --area home")
        assert operator.app.page.form.draft["reference"] == "40.0, -3.0"


async def test_the_fold_tells_what_is_set_and_does_not_hide_a_mistake(site):
    async with operating() as operator:
        await operator.press("3", "m")
        await operator.enter("jobs", "0")
        await operator.press("escape", "m")
        await operator.sees("! Jobs: '0' is not a number of jobs")
        await operator.enter("jobs", "2")
        await operator.choose("cache", "off")
        await operator.pilot.click("#more")
        await operator.sees("[+] More Jobs 2, Cache off")
        await operator.sees("--jobs 2 --no-cache")


async def test_a_run_that_needs_a_folded_field_unfolds_it(site):
    write("undated.avr", "".join(f"*{text};\n" for _, text in track(0, 30)))
    async with operating() as operator:
        await operator.press("3", "right")
        await operator.enter("files", "undated.avr")
        # These remarks move the button down.
        await operator.sees("the traffic is near")
        await operator.sees("Only what these files hold of this period counts.")
        assert await operator.pilot.click("#run")
        await operator.sees("needs Start")
        await operator.sees("[-] More")


async def test_geojson_is_read_away_from_the_screen_and_drawn(site, monkeypatch):
    geojson("a.json", TRIANGLE)
    readers = []

    def read(path):
        readers.append(threading.current_thread())
        return read_geojson(path)

    monkeypatch.setattr("adsbtui.analysis.query.read_geojson", read)
    async with operating(size=(160, 45)) as operator:
        await operator.press("3")
        await operator.choose("area", GEOJSON)
        await operator.enter("geojson", "a.json")
        shown = operator.app.page.form.query_one("MapView")
        await operator.until(lambda: any(Point(51, 14) in ring.points for ring in shown.scene.area))
        await operator.sees("> rad-tma - 6 6 7 3 (2) 2 1")
        await operator.press("enter")
        await operator.until(lambda: len(readers) >= 2)
    assert threading.main_thread() not in readers
