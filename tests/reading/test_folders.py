"""Folders of rotated captures, which are dated by their names and their counters."""

import pickle
from pathlib import Path

import pytest

import adsbtui
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import SECOND, iso, parse_time
from adsbtui.basics.zones import LocalTimes, parse_zone
from adsbtui.formats.beast import encode
from adsbtui.formats.messages import Receivers
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.names import times_in_names
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.problems import Problems
from adsbtui.reading.selection import Selection
from adsbtui.reading.source_set import WorkSizes

POSITION = bytes.fromhex("8D40621D58C382D690C8AC2863A7")


def write(path: Path, counter_s: float, seconds: int = 20, gps: bool = False) -> None:
    """A Beast capture with a position every half second."""
    times = [counter_s + step / 2 for step in range(2 * seconds)]
    if gps:
        clocks = [int(time) << 30 | round(time % 1 * 1e9) for time in times]
    else:
        clocks = [round(time * 12e6) for time in times]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(encode(POSITION, clock) for clock in clocks))


def read(folder: Path, zone: str = "UTC", start: str | None = None) -> tuple[list[str], list[str]]:
    """When each file begins, or an empty text; and the warnings."""
    moment = parse_time(start) if start else None
    selection = Selection((folder,), start=moment, zone=parse_zone(zone))
    files = InputFiles(selection, Progress(), WorkSizes())
    list(files.batches())
    return [iso(one.anchor) if one.anchor else "" for one in files.sources], files.warnings


@pytest.mark.parametrize(
    ("name", "time"),
    [
        ("raw_adsb_20260106_070022.bin.zst", "07:00:22"),
        ("rx1-2026-01-06T07-00-22Z.beast", "07:00:22"),
        ("2026-01-06 07:00:22.avr", "07:00:22"),
        ("2026-01-06T09:00:22+02:00.avr", "07:00:22"),
        ("cap_00001_20260106070022.bin", "07:00:22"),
        ("2026_01_06_07h15m22s.bin", "07:15:22"),
        ("20260106-0715-1090.bin", "07:15:00"),
        ("2026010607.bin", "07:00:00"),
        ("06.01.2026_07.15.bin", "07:15:00"),
        ("06Jan2026_0715PM.bin", "19:15:00"),
        ("2026-01-06/raw_070022.bin", "07:00:22"),
        ("2026/01/06/07/15.bin", "07:15:00"),
        ("20260106/part01.bin", "00:00:00"),
        ("dump-1767682822.bin", "07:00:22"),
        ("1767682822000.bin", "07:00:22"),
        ("sn1767682822.bin", None),
        ("rtl_00000001.bin", None),
        ("1234567890.bin", None),
        ("20261301_070022.bin", None),
        ("03-04-2026_0700.bin", None),
    ],
)
def test_spellings(name: str, time: str | None) -> None:
    [found] = times_in_names([Path("/captures") / name])
    assert (found and iso(found.time)) == (time and f"2026-01-06T{time}Z")


def test_the_counter_gives_the_time_until_it_restarts(tmp_path: Path) -> None:
    write(tmp_path / "20260106_090000.bin", 5000)
    write(tmp_path / "20260106_091000.bin", 5602)
    write(tmp_path / "20260106_092000.bin", 8)
    firsts, [warning] = read(tmp_path, "Europe/Helsinki")
    assert firsts == ["2026-01-06T07:00:00Z", "2026-01-06T07:10:02Z", "2026-01-06T07:20:00Z"]
    assert "Europe/Helsinki" in warning
    firsts, _ = read(tmp_path, start="2020-05-05 12:00")
    assert firsts == ["2020-05-05T12:00:00Z", "2020-05-05T12:10:02Z", "2020-05-05T12:20:00Z"]
    result = adsbtui.analyze(tmp_path, since="2026-01-06 07:05", timezone="+02:00")
    assert result["input"]["messages"] == 80
    assert result["query"]["timezone"] == "UTC+02:00"


def test_the_counter_tells_the_passes_of_the_repeated_hour_apart(tmp_path: Path) -> None:
    for name, counter in (("0150", 9000), ("0230", 11400), ("0210", 13800)):
        write(tmp_path / f"20261025_{name}00.bin", counter)
    firsts, warnings = read(tmp_path, "Europe/Prague")
    assert firsts == ["2026-10-24T23:50:00Z", "2026-10-25T01:10:00Z", "2026-10-25T00:30:00Z"]
    assert len(warnings) == 1


def test_the_first_of_hourly_files_may_begin_late(tmp_path: Path) -> None:
    for hour, counter in (("07", 9000), ("08", 9600), ("09", 13200)):
        write(tmp_path / "2026-01-06" / f"{hour}.bin", counter)
    assert [first[11:19] for first in read(tmp_path)[0]] == ["07:50:00", "08:00:00", "09:00:00"]


@pytest.mark.parametrize("separator", ["/", "_"])
def test_two_receivers_keep_their_own_counters(tmp_path: Path, separator: str) -> None:
    for receiver, counter, late in (("rx1", 100, 1), ("rx2", 7000, 2)):
        write(tmp_path / f"{receiver}{separator}20260106_070000.bin", counter)
        write(tmp_path / f"{receiver}{separator}20260106_070100.bin", counter + 60 + late)
    firsts, _ = read(tmp_path)
    assert [first[14:19] for first in firsts] == ["00:00", "01:01", "00:00", "01:02"]


def test_gps_time_takes_only_its_date_from_the_name(tmp_path: Path) -> None:
    write(tmp_path / "20260107_015900.bin", 86350, gps=True)
    assert read(tmp_path)[0] == ["2026-01-06T23:59:10Z"]


def test_names_that_mark_ends_are_read_so(tmp_path: Path) -> None:
    for name, counter, length in (("0020", 900, 20), ("0120", 920, 60), ("0150", 980, 30)):
        write(tmp_path / f"20260106_07{name}.bin", counter, length)
    firsts, warnings = read(tmp_path)
    assert [first[14:19] for first in firsts] == ["00:00", "00:20", "01:20"]
    assert "mark their ends" in warnings[1]


def test_an_overlap_is_reported(tmp_path: Path) -> None:
    for minute, length in ((0, 20), (1, 100), (2, 21), (3, 22)):
        write(tmp_path / f"20260106_070{minute}00.bin", 1 + minute / 10, length)
    assert "070100.bin runs 40s into" in read(tmp_path)[1][-1]


@pytest.mark.parametrize("name", ["170000000{}.bin", "20260106_070000_part{}.bin", "20260106/{}"])
def test_running_numbers_are_no_times(tmp_path: Path, name: str) -> None:
    for number in (1, 2, 3):
        write(tmp_path / name.format(number), 20 * number)
    assert read(tmp_path) == (["", "", ""], [])


def test_start_follows_the_counter_across_a_pause(tmp_path: Path) -> None:
    write(tmp_path / "a.bin", 100)
    write(tmp_path / "b.bin", 3700)
    coverage = adsbtui.analyze(tmp_path, start="2026-01-06 07:00")["coverage"]
    assert coverage
    assert coverage["end"] == "2026-01-06T08:00:19.500Z"
    assert coverage["recorded_s"] == 39


def test_a_pickled_source_is_read_by_itself(tmp_path: Path) -> None:
    write(tmp_path / "20260106_070000.bin", 100)
    write(tmp_path / "20260106_070100.bin", 161)
    one, other = InputFiles(Selection((tmp_path,)), Progress(), WorkSizes()).sources
    copy = pickle.loads(pickle.dumps(other))
    assert copy.identity() == other.identity() != one.identity()
    parser = SourceParser(Receivers(), Problems(), Progress(), 100, threads=False)
    found = [row for batch in parser.batches(copy) for row in batch[["time", "capture"]].tolist()]
    first = parse_time("2026-01-06 07:01:01")
    assert found == [(first + step * SECOND // 2, 0) for step in range(40)]


def test_local_times_pass_through_the_repeated_hour() -> None:
    times = LocalTimes(parse_zone("europe/prague"))
    shown = ["02:30", "02:59", "02:58", "02:00", "02:59", "03:00"]
    found = [iso(times.moment(parse_time(f"2026-10-25 {time}")))[11:16] for time in shown]
    assert found == ["00:30", "00:59", "00:58", "01:00", "01:59", "02:00"]


@pytest.mark.parametrize("text", ["", "Mars/Olympus", "Europe", "+25", "/Prague"])
def test_a_bad_zone_is_refused(text: str) -> None:
    with pytest.raises(InputError, match="not a time zone"):
        parse_zone(text)


def test_a_real_day_of_rotated_captures(recordings: Path) -> None:
    result = adsbtui.analyze(recordings / "helsinki-day", reference=(60.32, 24.83))
    assert result["input"]["messages"] == 4_822_168
    assert result["input"]["counted"] == 1_231_398
    assert result["input"]["first"] == "2026-01-06T07:00:22Z"
    assert str(result["input"]["last"]).startswith("2026-01-06T15:44:3")
    assert result["trends"]
