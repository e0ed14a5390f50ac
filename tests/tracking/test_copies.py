"""One transmission is one message, however many paths brought it. The simulator knows the truth."""

import json
import signal
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.analysis.query import Query
from adsbtui.analysis.run import run
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import join, select
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.cli import main
from adsbtui.formats import archive
from adsbtui.formats.messages import Fate, Receivers, frames_of
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.selection import Selection
from adsbtui.reading.source_set import WorkSizes
from adsbtui.report.export import export
from adsbtui.simulator.traffic import Jamming
from adsbtui.simulator.writing import archive_lines
from adsbtui.tracking.copies.finder import CopyFinder
from tests.support import simulated
from tests.support.frames import (
    T0,
    analyse,
    archive_text,
    beast,
    mixed_rows,
    position,
    velocity,
    write,
)
from tests.support.lab import command

BEAST_TICKS_PER_MICROSECOND = 12
JAM = Jamming(simulated.START, simulated.END, east_km=80, north_km=-50, radius_km=90)
SENT = simulated.traffic(JAM, flights=40).messages(simulated.START, simulated.START + 150 * SECOND)


def heard(messages, lag_s=0.0, burst_s=0.0, receiver=0):
    """As a receiver stamps them that is `lag_s` late, and sends what it has every `burst_s`."""
    stamped = messages.copy()
    stamped["receiver"] = receiver
    stamped["time"] += round(lag_s * SECOND)
    if burst_s:
        stamped["time"] += -stamped["time"] % round(burst_s * SECOND)
    return stamped


def merged(*parts):
    messages = join(parts)
    return select(messages, np.argsort(messages["time"], kind="stable"))


def fates(batches):
    return join(list(CopyFinder().marked(batch.copy() for batch in batches)))["fate"]


def counted(*parts):
    return int((fates([merged(*parts)]) == Fate.COUNTED).sum())


@cache
def sound_messages(path):
    """A recording without its copies. Tests share the array, and must not change it."""
    batches = InputFiles(Selection((path,)), Progress(), WorkSizes()).batches()
    messages = join(list(batches))
    return messages[fates([messages]) == Fate.COUNTED]


# The first receiver's bursts, and the second one's lag and bursts, in seconds.
TIMINGS = [(0, 0, 0), (0, 0.3, 0), (0, 1, 0), (0, 1.8, 0), (0, 3, 0)]
TIMINGS += [(0, 0, 0.5), (0.05, 0.5, 2.4), (0.7, 0, 1.1), (1, 0, 1)]
each_timing = pytest.mark.parametrize(("first_burst", "lag", "burst"), TIMINGS)
each_naming = pytest.mark.parametrize("second", [1, 0], ids=["two receivers", "one feed"])


def errors(sent, first_burst, lag, burst, second):
    """The count's relative error if both hear everything, and if each hears 70 %."""
    found = []
    for share in (1, 0.7):
        by_first, by_second = np.random.default_rng(4).random((2, len(sent))) < share
        count = counted(
            heard(select(sent, by_first), 0, first_burst),
            heard(select(sent, by_second), lag, burst, second),
        )
        found.append(count / (by_first | by_second).sum() - 1)
    return found


@each_timing
@each_naming
def test_simulated_traffic_heard_twice(first_burst, lag, burst, second):
    of_all, of_some = errors(SENT, first_burst, lag, burst, second)
    assert abs(of_all) < 0.01
    assert abs(of_some) < 0.03


@each_timing
@each_naming
@pytest.mark.parametrize("name", ["helsinki.beast", "germany.avr"])
def test_real_traffic_heard_twice(recordings, name, first_burst, lag, burst, second):
    of_all, of_some = errors(sound_messages(recordings / name), first_burst, lag, burst, second)
    assert abs(of_all) < 0.01
    assert abs(of_some) < 0.03


@pytest.mark.parametrize("lag", [0, 0.3, 1, 3])
def test_with_a_steady_lag_three_receivers_count_exactly(lag):
    hears = np.random.default_rng(1).random((3, len(SENT))) < 0.7
    parts = [heard(SENT[hears[n]], lag * n / 2, receiver=n) for n in range(3)]
    assert counted(*parts) == hears.any(axis=0).sum()


@pytest.mark.parametrize("burst", [0, 1, 2.4, 75])
def test_own_repeats_count_however_they_are_stamped(burst):
    assert counted(heard(SENT, 0, burst)) == len(SENT)


def test_a_position_that_is_repeated_in_the_usual_rhythm_is_no_copy():
    rows = [(n / 2, position(at=(50 + n // 4 / 500, 14), odd=n % 2)) for n in range(200)]
    assert analyse(rows)["input"]["skipped"] == {}


def test_batches_change_nothing():
    by_first, by_second = np.random.default_rng(2).random((2, len(SENT))) < 0.7
    messages = merged(heard(SENT[by_first]), heard(SENT[by_second], 0.2, 1.3, 1))
    cuts = np.sort(np.random.default_rng(3).integers(0, len(messages), 40))
    assert fates(np.split(messages, cuts)).tolist() == fates([messages]).tolist()


def test_the_live_view_finds_copies_second_by_second():
    messages = merged(heard(SENT), heard(SENT, 1.8, receiver=1))
    finder = CopyFinder()
    for batch in np.array_split(messages, 150):
        finder.mark_now(batch)
    assert (messages["fate"] == Fate.COUNTED).sum() == len(SENT)


@cache
def two_archives(second_name="b"):
    first = archive.HEADER + archive_lines(SENT, "a")
    return first + archive.HEADER + archive_lines(heard(SENT, 1.8), second_name)


def test_the_result_gives_the_copies_and_each_lag():
    path = write("joined.csv", two_archives())
    assert analyze(path)["input"]["copies"] == {
        "count": len(SENT),
        "estimated": 0,
        "receivers": {
            "a": {"copies": 0, "lag_s": 0, "twice_after_s": None},
            "b": {"copies": len(SENT), "lag_s": 1.8, "twice_after_s": None},
        },
    }
    assert analyze(path, receiver="b")["input"]["counted"] == len(SENT)


@pytest.mark.parametrize("second_name", ["a", "b"])
@pytest.mark.parametrize("chunk_bytes", [20_000, 1 << 20])
def test_two_archives_end_to_end(second_name, chunk_bytes):
    path = write("joined.csv", two_archives(second_name) + b"1767225600.000,oops,a,\n")
    result = run(Query(paths=(path,)), sizes=WorkSizes(chunk_bytes=chunk_bytes))
    alone = analyze(write("alone.csv", archive.HEADER + archive_lines(SENT, "a")))
    assert result["versions"] == alone["versions"]
    assert (result["input"]["bad_lines"], len(result["warnings"])) == (1, 1)


def test_two_archives_through_a_pipe():
    result = json.loads(command("analyze", "-", "--json", input=two_archives()).stdout)
    assert (result["input"]["counted"], result["warnings"]) == (len(SENT), [])


def test_a_pipe_too_long_to_sort_says_so(lab):
    write("joined.csv", two_archives() * 3)
    process = lab.start(["cat", "joined.csv"], stdout=-1)
    query = Query(paths=(Path(f"/dev/fd/{process.stdout.fileno()}"),))
    result = run(query, sizes=WorkSizes(sort_messages=100, sort_pipe_messages=100))
    assert result["input"]["messages"] == 6 * len(SENT)
    assert "goes back in time" in result["warnings"][0]


def test_two_folders_of_readsb_dumps():
    for folder, lag in (("one", 0), ("two", 0.7)):
        for part in range(2):
            records = [
                b"\x1a\xe8" + round((T0 + time + lag) * 1000).to_bytes(8, "little") + beast(text, 7)
                for time, text in mixed_rows()
                if time // 20 == part
            ]
            write(f"{folder}/{part}.bin", b"".join(records))
    found = analyze(["one", "two"])["input"]
    assert found["counted"] == len(mixed_rows())
    assert found["copies"]["receivers"]["unnamed-2"]["lag_s"] == 0.7


def convert(source, archive_folder):
    """Runs the command in this process, whose handler for Ctrl-C it must not keep."""
    on_interrupt = signal.getsignal(signal.SIGINT)
    try:
        assert main.run(["convert", source, "--to", "archive", "--out", archive_folder]) == 0
    finally:
        signal.signal(signal.SIGINT, on_interrupt)


def test_overlapping_tables_stay_apart_through_convert():
    for name, lag in (("a", 0), ("b", 1.3)):
        write(f"sites/{name}.csv", "".join(f"{T0 + t + lag:.3f},{f}\n" for t, f in mixed_rows()))
    convert("sites", "new")
    found = analyze("new")["input"]
    assert (found["counted"], list(found["receivers"])) == (386, ["imported", "imported-2"])


def test_convert_sorts_archives_that_were_joined():
    long = simulated.traffic(flights=90).messages(simulated.START, simulated.START + 3 * MINUTE)
    write("joined.csv", archive.HEADER + archive_lines(long, "a") + archive_lines(long, "b"))
    convert("joined.csv", "new")
    found = analyze("new")["input"]
    assert (found["messages"], found["counted"]) == (2 * len(long), len(long))


@pytest.mark.parametrize("lag", [0, 0.05])
def test_frames_twice_at_once_need_no_aircraft_to_move(lag):
    rows = [(time + late, text) for time, text in mixed_rows() for late in (0, lag)]
    assert analyse(rows)["input"]["counted"] == 386


def test_a_merged_feed_with_receiver_ids_is_recorded_and_counted_once(lab):
    sent = SENT[SENT["time"] < simulated.START + 4 * SECOND]
    records = []
    for frame in frames_of(sent, Receivers()):
        ticks = frame.time % MINUTE * BEAST_TICKS_PER_MICROSECOND
        for receiver, clock in ((1, 10**9), (2, 10**12)):
            receiver_id = b"\x1a\xe3" + bytes([receiver]) * 8
            records.append(receiver_id + beast(frame.data.hex(), clock + ticks))
    lab.configure(lab.port().open(b"".join(records)))
    recorder = lab.record()
    lab.status_when(lambda found: found["writer"] and found["writer"]["written"] == len(records))
    lab.stop(recorder)
    assert analyze()["input"]["counted"] == pytest.approx(len(sent), rel=0.01)


def test_receivers_too_far_apart_in_time_are_named():
    text = archive.HEADER + archive_lines(SENT, "a") + archive_lines(heard(SENT, 10), "b")
    (warning,) = analyze(write("late.csv", text))["warnings"]
    assert "receiver 'b' brought" in warning
    assert "about 10 s after 'a'" in warning


def test_with_nothing_to_go_by_equal_frames_of_two_receivers_pair_within_three_seconds():
    rows = [(0, velocity(), "a"), (0.5, velocity(), "a"), (2.9, velocity(), "b")]
    rows += [(10, velocity(), "a"), (14, velocity(), "b")]
    assert analyze(write("few.csv", archive_text(rows)))["input"]["skipped"] == {"duplicate": 1}


def test_a_window_finds_what_lies_inside_two_archives_end_to_end():
    early = SENT[SENT["time"] < simulated.START + 5 * SECOND]
    write("joined.csv", archive.HEADER + archive_lines(SENT, "a") + archive_lines(early, "b"))
    since = simulated.START + 2 * MINUTE
    found = analyze("joined.csv", since=str(since // SECOND))["input"]
    assert found["counted"] == (SENT["time"] >= since).sum() > 0


def test_overlapping_files_of_one_name_stay_apart_through_convert():
    write("sites/one.csv", archive_text(mixed_rows()))
    write("sites/two.csv", archive_text((time + 1.3, text) for time, text in mixed_rows()))
    convert("sites", "new")
    assert analyze("new")["input"]["receivers"] == {"a": 386, "a-2": 386}


def test_a_feed_that_repeats_too_late_is_named():
    text = archive.HEADER + archive_lines(merged(SENT, heard(SENT, 5)), "a")
    (warning,) = analyze(write("late.csv", text))["warnings"]
    assert "again, about 5 s later" in warning


def test_frames_that_are_equal_by_chance_are_no_copies():
    text = archive.HEADER + archive_lines(SENT, "a") + archive_lines(heard(SENT, 90), "b")
    copies = analyze(write("late.csv", text))["input"]["copies"]
    assert copies == {"count": 0, "estimated": 0, "receivers": {}}


def test_a_feed_that_carries_only_some_aircraft_twice(recordings):
    sent = sound_messages(recordings / "helsinki.beast")
    count = counted(sent, heard(sent[sent["head"] % 2 == 0], 1.8))
    assert count == pytest.approx(len(sent), rel=0.01)


def test_the_copies_are_exported():
    export(analyze(write("joined.csv", two_archives())), Path("out"))
    assert f"b,{len(SENT)},1.8," in Path("out/copies.csv").read_text()
