"""ASTERIX files as input: their dates, their order, the flag, and who refuses them."""

import gzip
import inspect
import json
import struct
from pathlib import Path

import numpy as np
import pytest

import adsbtui
from adsbtui.analysis.query import build_query
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import join
from adsbtui.basics.times import HOUR, MINUTE, SECOND, parse_time
from adsbtui.basics.zones import parse_zone
from adsbtui.config.settings import Settings
from adsbtui.formats.messages import Fate
from adsbtui.formats.reports import DETAILS
from adsbtui.reading import merge, source
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.selection import Selection
from adsbtui.reading.source_set import WorkSizes
from adsbtui.tui.analysis.recordings import saved_query
from tests.support import asterix_bytes
from tests.support.asterix_bytes import bare, pcap, together
from tests.support.frames import beast, position
from tests.support.lab import command

MIDNIGHT = parse_time("2026-01-07")


def reports(first, count=60, step=4 * SECOND, station=0x0102, clock_error=0):
    """One aircraft's, each of which has details."""
    made = np.zeros(count, asterix_bytes.REPORT)
    made["sent"] = first + step * np.arange(count)
    made["time"] = made["sent"] + clock_error
    made["velocity_time"] = made["time"]
    values = {"station": station, "address": 0x460000 + station, "lat": 60, "lon": 25}
    values |= {"feet": 9000, "knots": 1, "version": 2, "nic": 8, "nac_p": 9, "sil": 3, "pic": 11}
    for name, value in values.items():
        made[name] = value
    return made


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def read(path, start=None, zone=None, **sizes):
    """The times of the reports, and the warnings. Details must lie just before their report."""
    selection = Selection(
        (Path(path),), start=start and parse_time(start), zone=zone and parse_zone(zone)
    )
    progress = Progress()
    files = InputFiles(selection, progress, WorkSizes(**sizes))
    rows = files.read_with(lambda batches: join(list(batches)))
    counted = np.flatnonzero(rows["fate"] == Fate.COUNTED)
    assert np.flatnonzero(rows["size"] == DETAILS).tolist() == (counted - 1).tolist()
    for name in ("head", "time", "receiver", "flags"):
        assert rows[name][counted - 1].tolist() == rows[name][counted].tolist()
    if not files.repeats():
        assert progress.messages == len(rows) - len(counted)
    return rows["time"][counted].tolist(), files.warnings


def times_of(made):
    return sorted(made["time"].tolist())


TWO_CLOCKS = together(
    reports(MIDNIGHT - 2 * MINUTE),
    reports(MIDNIGHT - 2 * MINUTE, station=7, clock_error=40 * SECOND),
)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.pcap", {}),
        ("20200101.pcap", {"start": "2021-01-01"}),
        ("20260106.ast", {}),
        ("2026-01-06/a.ast", {}),
        ("20260107_000200.ast", {}),
        ("20260107_015800.ast", {"zone": "Europe/Helsinki"}),
        ("20260107.ast", {"zone": "Europe/Helsinki"}),
        ("20260106_07.ast", {}),
        ("20260106.ast", {"start": "2021-01-01"}),
        ("a.ast", {"start": "2026-01-06"}),
        ("a.ast", {"start": "2026-01-07 03:00"}),
        ("2020-02-02/a.ast", {"start": "2026-01-06"}),
    ],
)
def test_the_date_is_found_and_the_time_of_day_kept_across_midnight(name, options):
    path = write(name, (pcap if name.endswith("pcap") else bare)(TWO_CLOCKS))
    times, warnings = read(path, chunk_bytes=100, sort_messages=50, **options)
    assert times == times_of(TWO_CLOCKS)
    assert len(warnings) == (0 if name.endswith("pcap") else 1)


def test_a_days_file_may_open_with_the_last_seconds_of_the_day_before():
    made = reports(MIDNIGHT, clock_error=-2 * SECOND)
    assert read(write("20260107.ast", bare(made)))[0] == times_of(made)


def test_a_file_of_several_days_with_wild_times_in_it():
    made = reports(MIDNIGHT + HOUR, 400, step=10 * MINUTE)
    made["time"][[0, 50, 51]] += [-7 * HOUR, 9 * HOUR, -8 * HOUR]
    assert read(write("20260107.ast", bare(made)))[0] == times_of(made)


def test_a_long_jump_is_a_warning():
    made = together(reports(MIDNIGHT + 20 * HOUR), reports(MIDNIGHT + 26 * HOUR))
    times, warnings = read(write("20260107.ast", bare(made)))
    assert times == times_of(made)
    assert "jumps by over an hour, 1 time" in warnings[1]


@pytest.mark.parametrize(("folder", "start"), [("2026-01-06", None), ("day", "2026-01-06")])
def test_rotated_files_go_on_past_midnight_each_after_its_own_station(folder, start):
    stations = [reports(MIDNIGHT - 20 * HOUR, 300, 10 * MINUTE, station) for station in (1, 2)]
    for letter, made in zip("ab", stations, strict=True):
        for number, part in enumerate(np.split(made, [30, 200])):
            write(f"{folder}/{letter}.{number}.ast", bare(part))
    assert read(folder, start)[0] == times_of(together(*stations))


def test_without_a_date_the_intervals_are_right_and_the_user_is_told():
    write("day/a.ast", bare(TWO_CLOCKS[:110]))
    write("day/b.ast", bare(TWO_CLOCKS[110:]))
    times, [warning] = read("day", chunk_bytes=100)
    assert max(times) < 0
    assert np.diff(sorted(times)).tolist() == np.diff(times_of(TWO_CLOCKS)).tolist()
    assert "give --start DATE" in warning
    assert adsbtui.analyze("day")["input"]["counted"] == len(TWO_CLOCKS)
    with pytest.raises(InputError, match="needs --start"):
        adsbtui.analyze("day", since="2026-01-06")


def test_a_capturing_clock_that_is_far_off_is_a_warning():
    made = reports(MIDNIGHT + HOUR, clock_error=-2 * HOUR)
    times, [warning] = read(write("a.pcap", pcap(made)))
    assert times == times_of(made)
    assert "60 reports" in warning
    assert "2h" in warning


def test_a_capture_whose_clock_was_never_set_is_dated_as_bare_blocks_are():
    made = reports(5 * SECOND, clock_error=MIDNIGHT + 20 * HOUR)
    assert read(write("20260107.pcap", pcap(made)))[0] == times_of(made)


def other_traffic(packets):
    packet = bytes(12) + b"\x08\x06" + bytes(1000)
    record = struct.pack("<4I", MIDNIGHT // SECOND, 0, len(packet), len(packet)) + packet
    return pcap(TWO_CLOCKS)[:24] + record * packets


def test_asterix_may_begin_after_much_other_traffic(monkeypatch):
    path = write("a.gz", gzip.compress(other_traffic(3000) + pcap(TWO_CLOCKS)[24:]))
    assert read(path) == (times_of(TWO_CLOCKS), [])
    monkeypatch.setattr(source, "LONGEST_HEAD_BYTES", 1 << 20)
    with pytest.raises(InputError, match=r"no ASTERIX.* in its first 1 MB.*tcpdump"):
        read(path)


def test_a_capture_without_asterix_is_refused():
    with pytest.raises(InputError, match=r"no ASTERIX.*400 packets.*TCP stream"):
        read(write("a.pcap", other_traffic(400)))


def test_details_stay_with_their_report_among_files(monkeypatch):
    monkeypatch.setattr(merge, "_MOST_HELD", 7)
    stations = [reports(MIDNIGHT, step=SECOND, station=station) for station in (1, 2)]
    for number, made in enumerate(stations):
        write(f"two/{number}.pcap", pcap(made))
    assert sorted(read("two", chunk_bytes=500)[0]) == times_of(together(*stations))


def test_details_are_a_repeat_only_if_their_report_is():
    made = reports(MIDNIGHT)
    changed = made.copy()
    changed["lat"][::2] += 0.001
    write("same/a.pcap", pcap(made, other_categories=False))
    write("same/b.pcap", pcap(changed, other_categories=False))
    times, [warning] = read("same")
    assert len(times) == 90
    assert "30 messages also in" in warning


def test_windows_workers_and_the_cache_agree_on_a_mixed_folder():
    made = reports(MIDNIGHT - 2 * HOUR, 1440, step=10 * SECOND)
    for hour, part in zip(("06_22", "06_23", "07_00"), np.split(made, [360, 720]), strict=True):
        write(f"day/202601{hour}00.ast", bare(part))
    write("day/other.pcap", pcap(reports(MIDNIGHT - MINUTE, station=9)))
    write(
        "day/20260106_233000.beast", b"".join(beast(position(), n * 6_000_000) for n in (1, 2, 3))
    )
    whole = adsbtui.analyze("day", no_cache=True, jobs=1)
    assert whole["input"]["counted"] == 1440 + 60 + 3
    assert adsbtui.analyze("day", jobs=2) == whole
    assert adsbtui.analyze("day") == whole
    window = adsbtui.analyze("day", since="2026-01-07", until="2026-01-07 00:30")
    assert window["input"]["counted"] == 180 + 45


@pytest.mark.parametrize("encode", [bare, pcap])
def test_a_compressed_pipe(encode):
    arguments = ["analyze", "-", "--json", "--start", "2026-01-06", "--from", "2026-01-07"]
    done = command(*arguments, input=gzip.compress(encode(TWO_CLOCKS)))
    assert json.loads(done.stdout)["input"]["counted"] == (TWO_CLOCKS["time"] >= MIDNIGHT).sum()


def test_the_edition_is_stated_and_is_a_part_of_the_caches_key():
    path = write("a.pcap", pcap(TWO_CLOCKS))
    stated = adsbtui.analyze(path, asterix_edition="2.4")["query"]
    selection = saved_query(stated, Settings()).selection
    assert selection.asterix_edition == "2.4"
    assert source.Source(path, selection.given).identity() != source.Source(path).identity()
    with pytest.raises(InputError, match=r"2\.1 to 2\.7"):
        adsbtui.analyze(path, asterix_edition="0.26")


def test_analyze_takes_what_build_query_takes():
    ours = inspect.signature(adsbtui.analyze).parameters
    theirs = inspect.signature(build_query).parameters
    assert ours.keys() - {"config"} == theirs.keys() - {"settings"}


@pytest.mark.parametrize(
    "arguments", [["convert", "--to", "archive", "--out", "out"], ["replay", "--port", "0"]]
)
def test_convert_and_replay_refuse_before_they_write_or_listen(arguments):
    write("day/a.ast", bare(TWO_CLOCKS))
    write("day/20260106_233000.beast", beast(position()) * 9)
    done = command(*arguments, "day")
    assert done.returncode == 2
    assert "a.ast is ASTERIX, which holds decoded reports" in done.stderr
    assert "serving Beast" not in done.stderr
    assert not Path("out").exists()
