"""A result's screens: from a finding down to a flight, and back."""

import json
import shutil
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

import adsbtui
from adsbtui.analysis.query import build_query
from adsbtui.config.load import load_settings
from adsbtui.report.document import sections
from adsbtui.report.export import export
from adsbtui.report.model import Column, Remark, Table
from adsbtui.report.section_names import VIEWS_BY_TAB
from adsbtui.tui.analysis.bands import bands_of
from adsbtui.tui.analysis.event_course import aircraft_by_slot
from adsbtui.tui.analysis.recordings import saved_query
from tests.support import DATA
from tests.support.frames import analyse, mixed_rows, status, track, write
from tests.tui.test_app import operating

TABS = "Findings Requirements Aircraft Map Trends Indicators Input"
_days = {}


@pytest.fixture
def day(recordings):
    """The result of helsinki-day, which is made only once."""
    if not _days:
        result = adsbtui.analyze(recordings / "helsinki-day", reference=(60.32, 24.83))
        _days["json"] = json.dumps(result)
    return json.loads(_days["json"])


def without_recordings(result):
    result["query"]["paths"] = ["gone"]
    return result


@pytest.fixture
def looking_at(lab):
    """Opens a result, or the path of a saved one, as a user would."""
    lab.configure(lab.port())

    @asynccontextmanager
    async def opened(result, size=(80, 24)):
        if isinstance(result, dict):
            result = write("r.json", json.dumps(result))
        async with operating(size) as operator:
            await operator.press("3")
            await operator.sees("Period")
            await operator.press("o", *str(result), "enter")
            await operator.sees(TABS)
            yield operator

    return opened


async def select(operator, result, kind):
    index = [finding["kind"] for finding in result["findings"]].index(kind)
    await operator.press("g", *["down"] * index, "enter")


async def test_ten_keystrokes_tell_what_went_wrong_where_and_to_whom(day, looking_at):
    async with looking_at(day) as operator:
        pressed = []

        async def after(keys, *phrases):
            pressed.extend(keys.split())
            await operator.press(*keys.split())
            for words in phrases:
                await operator.sees(words)
            await operator.sees("NOT RECORDING")

        await after("", "87.69 % pass", "Suspected GNSS interference", "Suspected spoofing")
        await after(
            "enter",
            "When 2026-01-06 07:02:35 to 15:44:31 UTC",
            "Where 58 km SW of the receiver",
            "half within 74 km",
            "as low as 5,300 ft",
            "66 degraded, 25 never had GNSS",
            "461E1F FIN1PM FIN lost GNSS 48m 49s",
            "tab map",
        )
        await after("tab", "regained GNSS", "ESSA")
        await after("tab", "Aircraft in each 10m", "12:00")
        await after("tab down enter", "Findings > Event 1 > 461E1F FIN1PM", "so it has GNSS")
        await after("", "Callsign Start", "enter open")
        # Its longest spell was on its second flight.
        await after("enter", "Findings > Event 1 > 461E1F FIN1PM > Flight 2", "FIN1DF", "NACp")
        assert len(pressed) <= 10


async def test_escape_leads_back_a_step_at_a_time_and_keeps_the_cursor(day, looking_at):
    async with looking_at(without_recordings(day)) as operator:
        await select(operator, day, "implausible")
        await operator.sees("78149E CSN332 62 0 67.47 N 31.59 E horizon speed velocity")
        await operator.press("down", "enter")
        await operator.sees("Implausible aircraft > 342107 FIN07RT")
        await operator.sees("Its flights cannot be shown: there is no file or folder gone")
        await operator.sees("It claimed to be near 59.37 N")
        await operator.press("escape")
        await operator.sees("Claimed place")
        await operator.press("escape")
        await operator.sees(TABS)
        await operator.press("enter")
        await operator.sees("Findings > Implausible aircraft")
        await operator.press("down", "down", "enter", "escape", "enter")
        await operator.sees("Implausible aircraft > 4BAA6E")
        await operator.press("escape", "escape", "escape")
        await operator.sees("Period")


async def test_every_kind_of_finding_leads_somewhere(day, looking_at):
    expected = {
        "interference": "Findings > Event 1",
        "spoofing": "1506A7 SSF142 22 0 58.62 N 31.25 E speed",
        "implausible": "Findings > Implausible aircraft",
        "requirement": "by profile and criterion",
        "equipment": "fail on SDA",
        "causes": "Findings > Why they fail",
        "gaps": "Overall rad-tma",
        "doubt": "Overall rad-tma",
    }
    async with looking_at(day) as operator:
        for kind, words in expected.items():
            await select(operator, day, kind)
            await operator.sees(words)
            await operator.sees("esc back")
            await operator.press("escape")
            await operator.sees("87.69 % pass")


async def test_several_events_are_listed_first(day, looking_at):
    (event,) = day["interference"]["events"]
    smaller = event | {"aircraft": event["aircraft"][:3], "distance_km": 7, "bearing_deg": 90}
    day["interference"]["events"] = [smaller, event]
    async with looking_at(day) as operator:
        await operator.press("enter")
        await operator.sees("Where 58 km SW of the receiver")
        await operator.press("down")
        await operator.sees("Where 7 km E of the receiver")
        await operator.press("enter")
        await operator.sees("Findings > Interference > Event 1")


async def test_a_large_terminal_has_the_map_the_trend_and_a_preview(day, looking_at):
    async with looking_at(day, (160, 45)) as operator:
        for words in ("EFHK", "Share passing rad-tma", "461E1F FIN1PM", "Update within 5 s"):
            await operator.sees(words)
        await operator.press("down")
        await operator.sees("1506A7 SSF142")
        await operator.press("up", "enter")
        for words in ("regained GNSS", "Aircraft in each 10m", "461E1F FIN1PM"):
            await operator.sees(words)
        for size in ((1, 1), (40, 12), (250, 70), (80, 24)):
            await operator.pilot.resize_terminal(*size)
        await operator.sees("How wide")
        assert not any("regained GNSS" in line for line in operator.lines())


async def test_no_failed_criterion_is_cut_off_at_80_columns(looking_at):
    rows = [(0, status(nac_p=0, sil=0, sda=0)), *track(1, 40, 0)]
    async with looking_at(analyse(rows)) as operator:
        await operator.press("right", "right")
        await operator.sees("ABCDEF")
        (line,) = [line for line in operator.lines() if "ABCDEF" in line]
        assert {"NIC", "NACp", "SIL", "SDA"} <= set(line.split())


async def test_changed_recordings_are_not_passed_off_as_the_results_own(looking_at):
    result = analyse(track(0, 40))
    analyse(track(0, 50))
    async with looking_at(result) as operator:
        await operator.press("right", "right", "enter")
        await operator.sees("have changed since this result was made")


@pytest.mark.parametrize("saved", ["release", "totals", "empty"])
async def test_every_view_draws_a_result_that_lacks_parts(saved, looking_at):
    if saved == "release":
        result = Path(shutil.copy(DATA / "release-1.0" / "result.json", "r.json"))
    elif saved == "totals":
        export(analyse(mixed_rows()), Path("out"), overwrite=False)
        Path("out/result.json").unlink()
        result = Path("out")
    else:
        result = analyse(mixed_rows(), bbox="1,1,2,2")
    async with looking_at(result, (160, 45)) as operator:
        for tab in VIEWS_BY_TAB:
            await operator.press("right")
            views = operator.app.query_one("ResultView").tabs.pane
            for title in views.titles:
                await operator.pilot.pause()
                assert views.title == title
                assert any(operator.lines()[2:-1]), (tab, title)
                await operator.press("tab")


def test_every_section_of_the_report_has_a_place():
    views = [titles for views in VIEWS_BY_TAB.values() for titles in views.values()]
    placed = [title for titles in views for title in titles]
    assert sorted(placed) == sorted(section.title for section in sections(analyse(mixed_rows())))


@pytest.mark.parametrize(
    "options",
    [
        {"since": "2026-01-01", "until": "2026-01-02", "timezone": "Europe/Prague"},
        {"bbox": "-14.5,50,15,51", "altitude": "FL100,", "only": "airborne"},
        {"circle": "50.12345,-14.54321,30.5", "reference": "50,14", "profile": "faa"},
        {"method": "legacy", "non_transponder": True, "receiver": "a", "start": "2026-01-01"},
    ],
)
def test_a_saved_result_gives_its_query_back(options):
    query = build_query(load_settings(), ["a.csv"], **options)
    assert saved_query(query.describe(), load_settings()) == query


def test_an_aircraft_counts_once_in_each_slot_that_its_spells_touch():
    spans = [("A", 100, 105), ("A", 107, 112), ("B", 90, 101), ("C", 129, 500)]
    spells = [{"address": name, "start_s": start, "end_s": end} for name, start, end in spans]
    assert aircraft_by_slot({"start_s": 100, "end_s": 135}, spells, 10) == [2, 1, 1, 1]


def test_blocks_share_a_wide_terminal_unless_they_need_all_of_it():
    def table(rows, text="x"):
        return Table("", (Column("A"), Column("B")), [(text, "y")] * rows)

    blocks = [table(9), table(1), table(1), table(1, "x" * 90), Remark("r"), table(1)]
    assert bands_of(blocks, 158) == [[[0], [1, 2]], [[3]], [[4]], [[5]]]
    assert bands_of(blocks, 78) == [[[index]] for index in range(6)]


def test_a_tall_block_that_comes_last_gets_a_column_to_itself():
    blocks = [Table("", (Column("A"),), [("x",)] * rows) for rows in (5, 4, 3, 30)]
    assert bands_of(blocks, 158) == [[[0, 1, 2], [3]]]


async def test_a_comparison_has_the_findings_of_both_beside_its_figures(looking_at):
    async with looking_at(analyse(mixed_rows()), (160, 45)) as operator:
        await operator.press("c", "o", *"r.json", "enter")
        for words in ("B - A", "Findings of A", "Findings of B"):
            await operator.sees(words)


async def test_a_flight_without_a_track_says_so_on_its_aircrafts_map_and_has_help(looking_at):
    async with looking_at(analyse(track(0, 20, tc=0)), (160, 45)) as operator:
        await operator.press("right", "right", "enter")
        await operator.sees("No track: none of its reports holds a position.")
        await operator.press("enter")
        await operator.sees("> Flight 1")
        await operator.press("?")
        await operator.sees("─ Help ─")


async def test_the_hint_line_survives_a_result_that_is_being_replaced(looking_at):
    async with looking_at(analyse(mixed_rows())) as operator:
        await operator.app.query_one("ResultView").remove()
        assert ("n", "new query") in operator.app.page.hints()
