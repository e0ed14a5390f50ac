"""The same result to the byte, with any number of jobs, cached or not, however files are cut."""

import random
from pathlib import Path

import numpy as np
import pytest
import zstandard

from adsbtui import analyze
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import build_query
from adsbtui.analysis.run import run
from adsbtui.archive import layout
from adsbtui.basics.files import json_bytes
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR, MINUTE, SECOND, iso
from adsbtui.config.settings import Settings
from adsbtui.formats import archive
from adsbtui.simulator.traffic import Jamming, Kind
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import PRAGUE, figures, write

START = simulated.START
END = START + 6 * HOUR
THIN = {Kind.POSITION: 3, Kind.VELOCITY: 20, Kind.STATUS: 20, Kind.IDENTIFICATION: 120}
AREA = {"bbox": (13, 49, 17, 51), "reference": PRAGUE}


@pytest.fixture(scope="module")
def messages():
    jam = Jamming(START + HOUR, START + 3 * HOUR, east_km=50, north_km=-20, radius_km=120)
    return simulated.traffic(jam, flights=16).messages(START, END, THIN)


def write_archive(folder, messages, receiver="a"):
    for hour in np.unique(messages["time"] // HOUR * HOUR).tolist():
        own = messages[messages["time"] // HOUR == hour // HOUR]
        path = layout.compressed_path(layout.hour_path(Path(folder), hour))
        write(path, zstandard.compress(archive.HEADER + archive_lines(own, receiver)))


def write_cut(folder, messages, chance, receiver="a", parts=7):
    cuts = sorted(chance.sample(range(1, len(messages)), parts - 1))
    for number, part in zip(
        chance.sample(range(parts), parts), np.split(messages, cuts), strict=True
    ):
        write(f"{folder}/part{number}.csv", archive.HEADER + archive_lines(part, receiver))


def windows(chance, start, end):
    yield {}
    for _ in range(2):
        since, until = sorted(chance.randrange(start, end, SECOND) for _ in range(2))
        yield {"since": iso(since), "until": iso(until)}
    yield {"since": iso(layout.hour_start(start) + 2 * HOUR)}


def assert_all_ways_agree(path, chance, start=START, end=END, **options):
    for window in chance.sample(list(windows(chance, start, end)), 4):
        expected = json_bytes(analyze(path, jobs=1, no_cache=True, **window, **options))
        for way in ({"jobs": 3, "no_cache": True}, {"jobs": 2}, {"jobs": 1}):
            assert json_bytes(analyze(path, **way, **window, **options)) == expected


def test_the_archive(messages):
    write_archive("Data", messages)
    assert analyze("Data", no_cache=True, **AREA)["interference"]["events"]
    assert_all_ways_agree("Data", random.Random(1), **AREA)


@pytest.mark.parametrize("seed", [1, 2])
def test_files_that_are_cut_anywhere(messages, seed):
    chance = random.Random(seed)
    write_cut("cut", messages, chance)
    assert_all_ways_agree("cut", chance, **AREA)
    whole = write("whole.csv", archive.HEADER + archive_lines(messages, "a"))
    assert figures(analyze("cut", **AREA)) == figures(analyze(whole, **AREA))


@pytest.mark.parametrize("parts", [2, 12])
def test_two_folders_that_cover_the_same_time(messages, parts):
    chance = random.Random(parts)
    by_first, by_second = np.random.default_rng(1).random((2, len(messages))) < 0.8
    late = messages[by_second]
    late["time"] += SECOND // 2
    write_archive("both/one", messages[by_first])
    write_cut("both/two", late, chance, parts=parts)
    assert analyze("both", no_cache=True)["input"]["copies"]["count"] > len(messages) / 2
    assert_all_ways_agree("both", chance, **AREA)


def test_a_real_day(recordings):
    start = 1_767_682_822 * SECOND
    options = {"bbox": "24.5,60.1,25.5,60.6", "reference": "60.32,24.83"}
    assert_all_ways_agree(
        recordings / "helsinki-day", random.Random(3), start, start + 9 * HOUR, **options
    )


def messages_read(answer, **options):
    progress = Progress()
    answer(build_query(Settings(), ["Data"], jobs=1, **options), progress)
    return progress.messages


def test_another_window_and_profile_reads_only_the_ends(messages):
    write_archive("Data", messages)
    assert messages_read(run) == len(messages)
    assert messages_read(run, profile="faa") == 0
    second_hour = layout.hour_start(START) + HOUR
    in_that_hour = int((messages["time"] // HOUR == second_hour // HOUR).sum())
    assert messages_read(run, since=iso(second_hour + 20 * MINUTE)) == in_that_hour


def test_an_aircrafts_report_reads_only_its_hours(messages):
    write_archive("Data", messages)
    address = int(messages["head"][0]) & 0xFFFFFF
    uncached = aircraft_report(address, build_query(Settings(), ["Data"], no_cache=True))
    analyze("Data")
    read = messages_read(lambda query, progress: aircraft_report(address, query, progress))
    assert 0 < read < len(messages) * 0.6
    assert aircraft_report(address, build_query(Settings(), ["Data"])) == uncached


def test_a_changed_hour_is_noticed_by_itself_and_by_the_next(messages):
    write_archive("Data", messages)
    analyze("Data", **AREA)
    write_archive("Data", messages[messages["time"] // HOUR == START // HOUR + 2][:100])
    assert analyze("Data", **AREA) == analyze("Data", no_cache=True, **AREA)
