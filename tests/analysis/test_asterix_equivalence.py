"""A ground station's reports lead to the same conclusions as the frames that it heard."""

from pathlib import Path
from typing import NamedTuple

import pytest

from adsbtui import analyze
from adsbtui.basics.geo import great_circle_km
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import join
from adsbtui.basics.times import iso
from adsbtui.formats import archive
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.selection import Selection
from adsbtui.reading.source_set import WorkSizes
from adsbtui.results.decoded import FEWEST_FOR_FAULT
from adsbtui.results.schema import total_of
from adsbtui.simulator.writing import archive_lines
from tests.support import asterix_bytes
from tests.support.asterix_scenes import SPELLS, TROUBLED, troubled_messages
from tests.support.asterix_station import captured, station_reports
from tests.support.frames import PRAGUE, write
from tests.support.simulated import START

SITES = {
    "simulated": PRAGUE,
    "helsinki.beast": (60.32, 24.83),
    "florida.beast": (27.9, -82.6),
    "germany.avr": (51.1, 11.7),
}
TROUBLED_SCENES = ("simulated", "helsinki.beast")
CALM_SCENES = ("florida.beast", "germany.avr")

pytestmark = pytest.mark.parametrize("period_s", [2, 4])


class Scene(NamedTuple):
    """Some traffic's files: the frames, and the reports by their period."""

    frames: Path
    reports: dict[int, Path]


def _scene(name, folder, request):
    if name == "simulated":
        messages = troubled_messages()
        frames = write(folder / "frames.csv", archive.HEADER + archive_lines(messages, "sim"))
    else:
        frames = request.getfixturevalue("recordings") / name
        messages = captured(frames.read_bytes(), START)
    reports = {}
    for period_s in (2, 4):
        data = asterix_bytes.pcap(station_reports(messages, SITES[name], period_s))
        reports[period_s] = write(folder / f"every-{period_s}-s.pcap", data)
    return Scene(frames, reports)


@pytest.fixture(scope="module")
def analyses(tmp_path_factory, request):
    """Gives the results of a scene's frames and of its reports. Each is worked out once."""
    scenes = {}
    results = {}

    def result(path, **options):
        key = (path, *options.items())
        if key not in results:
            results[key] = analyze(path, jobs=1, no_cache=True, **options)
        return results[key]

    def both(name, period_s, **options):
        if name not in scenes:
            scenes[name] = _scene(name, tmp_path_factory.mktemp("scene"), request)
        scene = scenes[name]
        options["reference"] = SITES[name]
        return (
            result(scene.frames, start=iso(START), **options),
            result(scene.reports[period_s], **options),
        )

    return both


def column(result, key):
    return {row["address"]: row[key] for row in result["aircraft"]}


def passing(overall):
    return overall["pass"] / total_of(overall)


def failing(overall):
    return overall["fail"] / total_of(overall)


def implausible(result):
    return {row["address"] for row in result["plausibility"]["aircraft"]}


def place_shares(result):
    places = result["input"]["positions"]
    return {place: count / sum(places.values()) for place, count in places.items()}


@pytest.mark.parametrize("name", SITES)
def test_the_same_aircraft_in_the_same_versions(analyses, name, period_s):
    frames, reports = analyses(name, period_s)
    # A station has nothing to report of an aircraft whose position reports it never hears.
    heard = {row["address"]: row for row in frames["aircraft"] if row["positions"]}
    assert set(column(reports, "address")) == set(heard)
    for row in reports["aircraft"]:
        assert row["version"] == heard[row["address"]]["version"]


@pytest.mark.parametrize("name", SITES)
def test_the_same_causes(analyses, name, period_s):
    frames, reports = analyses(name, period_s)
    theirs = {row["address"]: row for row in frames["aircraft"]}
    for ours in reports["aircraft"]:
        expected = theirs[ours["address"]]
        if expected["cause"] in ("equipment", "no_gnss", "lost_gnss"):
            assert ours["cause"] == expected["cause"], ours["address"]
        elif expected["overall"]["fail"] < FEWEST_FOR_FAULT:
            # A station writes 0 for what it has yet to hear, and so a first report can fail.
            assert ours["cause"] in (None, "unclear"), ours["address"]


@pytest.mark.parametrize("name", TROUBLED_SCENES)
def test_the_same_events(analyses, name, period_s):
    frames, reports = analyses(name, period_s)
    expected = frames["interference"]["events"]
    assert expected
    for ours, theirs in zip(reports["interference"]["events"], expected, strict=True):
        assert ours["aircraft"] == theirs["aircraft"]
        assert ours["start_s"] == pytest.approx(theirs["start_s"], abs=3 * period_s)
        assert ours["end_s"] == pytest.approx(theirs["end_s"], abs=3 * period_s)
        assert great_circle_km(ours["lat"], ours["lon"], theirs["lat"], theirs["lon"]) < 5


def test_the_spoofed_aircraft_are_found_and_no_others(analyses, period_s):
    frames, reports = analyses("simulated", period_s)
    victims = {
        f"{address:06X}"
        for spell in SPELLS
        for address in spell.victims(TROUBLED.schedule)["address"]
    }
    assert implausible(reports) == implausible(frames) == victims


def test_the_same_implausible_aircraft_in_real_traffic(analyses, period_s):
    frames, reports = analyses("helsinki.beast", period_s)
    assert implausible(reports) == implausible(frames)


@pytest.mark.parametrize("name", CALM_SCENES)
def test_calm_traffic_raises_nothing(analyses, name, period_s):
    _, reports = analyses(name, period_s)
    assert reports["interference"]["events"] == []
    assert implausible(reports) == set()


@pytest.mark.parametrize("name", TROUBLED_SCENES)
def test_shares_are_near(analyses, name, period_s):
    # An aircraft that is heard badly has a larger share of the reports than of the frames.
    frames, reports = analyses(name, period_s)
    for profile, theirs in frames["requirements"].items():
        ours = reports["requirements"][profile]
        assert failing(ours["overall"]) == pytest.approx(failing(theirs["overall"]), abs=0.05)


@pytest.mark.parametrize("name", TROUBLED_SCENES)
def test_the_probability_of_update_is_near(analyses, name, period_s):
    frames, reports = analyses(name, period_s)
    for kind in ("position", "usable"):
        assert reports["update"][kind] == pytest.approx(frames["update"][kind], abs=0.03)


@pytest.mark.parametrize(
    "limits",
    [
        {"bbox": "13.5,49,16.5,51"},
        {"circle": "50,15,60"},
        {"altitude": "FL100,FL330"},
        {"only": "surface"},
    ],
    ids=lambda limits: next(iter(limits)),
)
def test_limits_divide_the_traffic_alike(analyses, limits, period_s):
    frames, reports = analyses("simulated", period_s, **limits)
    assert 0 < place_shares(reports)["inside"] < 0.9
    assert place_shares(reports) == pytest.approx(place_shares(frames), abs=0.01)
    assert set(column(reports, "address")) == set(column(frames, "address"))


def test_the_same_altitude_bands(analyses, period_s):
    frames, reports = analyses("simulated", period_s)
    assert list(reports["groups"]["altitude"]) == list(frames["groups"]["altitude"])
    for band, theirs in frames["groups"]["altitude"].items():
        ours = reports["groups"]["altitude"][band]
        assert ours["aircraft"] == theirs["aircraft"]
        assert passing(ours["overall"]) == pytest.approx(passing(theirs["overall"]), abs=0.02)


def test_a_day_of_interference_gives_the_figures_in_the_manual(recordings, period_s):
    day = recordings / "helsinki-day"
    site = SITES["helsinki.beast"]
    messages = join(list(InputFiles(Selection((day,)), Progress(), WorkSizes()).batches()))
    path = write("day.pcap", asterix_bytes.pcap(station_reports(messages, site, period_s)))
    frames = analyze(day, reference=site)
    reports = analyze(path, reference=site)
    (event,) = reports["interference"]["events"]
    figures = (
        len(reports["aircraft"]),
        round(100 * failing(reports["requirements"]["rad-tma"]["overall"]), 1),
        len(column(reports, "cause").items() & column(frames, "cause").items()),
        len(event["aircraft"]),
        len(implausible(reports)),
    )
    assert figures == {2: (207, 13.0, 191, 74, 6), 4: (207, 13.1, 190, 71, 5)}[period_s]
    assert implausible(reports) <= implausible(frames)
    (expected,) = frames["interference"]["events"]
    assert event["start_s"] == pytest.approx(expected["start_s"], abs=period_s)
    assert event["end_s"] == pytest.approx(expected["end_s"], abs=period_s)
