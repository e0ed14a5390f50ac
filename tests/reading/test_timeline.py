"""Saved feeds with one clock or several: every frame gets the time at which it was heard."""

import random
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.basics.records import join
from adsbtui.formats.beast import BeastParser
from adsbtui.formats.clock import Clock
from adsbtui.formats.detect import HEAD_BYTES, detect
from adsbtui.formats.messages import ANONYMOUS_RECEIVERS, Receivers
from adsbtui.formats.reader import BeastReader
from adsbtui.reading.timeline.timeline import Timeline
from tests.support import DATA
from tests.support.frames import beast, gps_clock, in_order, mixed_rows, track, write

DAY = 86400
CZECHIA = (12.1, 48.54, 18.86, 51.06)


def counter(reads, mhz=12):
    """A clock that reads so many seconds when the recording begins."""
    return lambda time: round((reads + time) * mhz * 1e6)


def gps(reads):
    return lambda time: gps_clock(reads + time)


def no_clock(_):
    return 0


MAIN = counter(300_000)
OTHERS = {
    "5 s ahead": counter(300_005),
    "5 s behind": counter(299_995),
    "200 s ahead": counter(300_200),
    "200 s behind": counter(299_800),
    "3 days ahead": counter(300_000 + 3 * DAY),
    "3 days behind": counter(300_000 - 3 * DAY),
    "20 MHz": counter(5000, 20),
    "GPS over midnight": gps(DAY - 30),
}


@pytest.fixture(scope="module")
def rows():
    """90 s of 20 aircraft, as (seconds, frame)."""
    chance = random.Random(1)
    found = []
    for address in range(0x400001, 0x400015):
        even_and_odd = [text for _, text in track(0, 2, address=address)]
        for n in range(180):
            found.append((n / 2 + chance.uniform(0, 0.1) + address % 5 / 10, even_and_odd[n % 2]))
    return in_order(found)


def dealt(rows, clocks, weights=None):
    """As (seconds, frame, clock), each on a clock drawn at random."""
    drawn = random.Random(2).choices(clocks, weights, k=len(rows))
    return [(time, text, clock) for (time, text), clock in zip(rows, drawn, strict=True)]


cached_beast = cache(beast)
"""Most tests send the same frames at the same readings."""


def records(feed, ids=False):
    """The feed as Beast records, each after a receiver id if `ids`."""
    numbers = {}
    for time, text, clock in feed:
        number = numbers.setdefault(clock, 0x100 + len(numbers))
        name = b"\x1a\xe3" + number.to_bytes(8) if ids else b""
        yield name + cached_beast(text, clock(time))


def placed(*files, chunk=1 << 20):
    """The messages of these Beast files with their times, and the timeline that gave them."""
    timeline = Timeline(None)
    receivers = Receivers()
    batches = []
    for content in files:
        found = detect(content[:HEAD_BYTES])
        reader = BeastReader(found, receivers)
        timeline.begin_file(found.clock, found.hints)
        for at in range(0, len(content), chunk):
            batches.append(timeline.place(reader.feed(content[at : at + chunk])))
    return join([*batches, timeline.finish()]), timeline


def check(feed, ids=False, within=0.15):
    """Asserts that the feed is one capture, with every frame at its own time."""
    messages, timeline = placed(b"".join(records(feed, ids)))
    seconds = (messages["time"] - messages["time"][0]) / 1e6
    true = np.array([time for time, _, _ in feed])
    assert np.abs(seconds - (true - true[0])).max() <= within
    assert (messages["capture"] == 1).all()
    return messages, timeline


@pytest.mark.parametrize("ids", [False, True])
@pytest.mark.parametrize("share", [0.001, 0.02, 0.5])
@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("first", [False, True])
def test_a_second_clock(rows, other, share, ids, first):
    feed = dealt(rows, [MAIN, OTHERS[other]], [1 - share, share])
    feed[0] = (*rows[0], OTHERS[other] if first else MAIN)
    messages, timeline = check(feed, ids)
    receivers = messages["receiver"].tolist()
    clocks = [clock for _, _, clock in feed]
    assert len(set(zip(receivers, clocks, strict=True))) == 2
    assert len(set(receivers)) == 2
    assert (messages["receiver"] < ANONYMOUS_RECEIVERS).all() != ids
    (warning,) = timeline.warnings()
    assert "has 2 clocks" in warning


@pytest.mark.parametrize("main", ["20 MHz", "GPS over midnight"])
def test_a_counter_beside_a_main_clock_of_another_kind(rows, main):
    feed = dealt(rows, [OTHERS[main], MAIN], [0.98, 0.02])
    check([(*rows[0], MAIN), *feed[1:]])


@pytest.mark.parametrize("ids", [False, True])
@pytest.mark.parametrize(
    "clocks",
    [[MAIN, *OTHERS.values(), counter(7)], [counter(1000 + 5 * n) for n in range(10)]],
)
def test_ten_clocks(rows, clocks, ids):
    _, timeline = check(dealt(rows, clocks), ids, within=0.5)
    assert "has 10 clocks" in timeline.warnings()[0]


def test_frames_without_a_clock_among_them(rows):
    check(dealt(rows, [MAIN, OTHERS["200 s ahead"], no_clock]), within=0.5)


@pytest.mark.parametrize("share", [0.02, 0.5, 0.98])
def test_one_clock_restarts_while_another_goes_on(rows, share):
    feed = dealt(rows, [MAIN, OTHERS["200 s ahead"]], [share, 1 - share])
    restarted = counter(-39)
    check([(t, text, restarted if clock is MAIN and t > 40 else clock) for t, text, clock in feed])


@pytest.mark.parametrize("silent", [MAIN, OTHERS["200 s ahead"]])
def test_a_clock_falls_silent_and_comes_back(rows, silent):
    feed = dealt(rows, [MAIN, OTHERS["200 s ahead"]], [0.98, 0.02])
    messages, _ = check([row for row in feed if row[2] is not silent or not 20 < row[0] < 70])
    assert set(messages["receiver"]) == {0, 1}


@pytest.mark.parametrize("pause", [3, 100, 190, 220, 300, 7200])
@pytest.mark.parametrize("resumes", [MAIN, OTHERS["200 s ahead"]])
def test_a_pause_of_a_merged_feed(rows, pause, resumes):
    before = dealt(rows[:2000], [MAIN, OTHERS["200 s ahead"]])
    later = [(time + pause, text) for time, text in rows[2000:]]
    after = dealt(later, [MAIN, OTHERS["200 s ahead"]])
    check([*before, (*after[0][:2], resumes), *after[1:]])


@pytest.mark.parametrize("place", [0, 1, 1500, -1])
@pytest.mark.parametrize("other", OTHERS)
def test_one_wild_reading(rows, other, place):
    feed = dealt(rows, [MAIN])
    feed[place] = (*rows[place], OTHERS[other])
    _, timeline = check(feed)
    assert timeline.warnings()[0].startswith("1 frame had a clock reading far")


def test_many_wild_readings(rows):
    chance = random.Random(3)
    check(dealt(rows, [MAIN, lambda _: chance.getrandbits(47)], [0.9, 0.1]), within=0.5)


def test_two_clocks_with_the_same_frames(rows):
    feed = [(*row, clock) for row in rows for clock in (MAIN, OTHERS["5 s ahead"])]
    messages, _ = check(feed, within=0.001)
    assert messages["receiver"].tolist() == [0, 1] * len(rows)


@pytest.mark.parametrize("other", ["200 s ahead", "3 days behind", "GPS over midnight"])
def test_receivers_that_send_in_bursts(rows, other):
    feed = dealt(rows, [MAIN, OTHERS[other]])
    feed.sort(key=lambda row: row[0] if row[2] is MAIN else (row[0] // 2.4 + 1) * 2.4)
    messages, _ = check(feed, within=2.5)
    assert (np.maximum.accumulate(messages["time"]) - messages["time"]).max() <= 2e6
    assert set(messages["receiver"]) == {0, 1}


def test_clocks_that_drift_apart_stay_together(rows):
    day = [(n * 1.0, rows[0][1]) for n in range(40_000)]
    slow = counter(100, 12 * (1 - 200e-6))
    messages, _ = check([(*row, clock) for row in day for clock in (MAIN, slow)], within=1.1)
    assert set(messages["receiver"]) == {0, 1}


@pytest.mark.parametrize("other", ["200 s ahead", "3 days behind"])
def test_a_merged_feed_with_little_traffic(rows, other):
    messages, _ = check(dealt(rows[::150], [MAIN, OTHERS[other]]), within=8)
    assert set(messages["receiver"]) == {0, 1}


@pytest.mark.parametrize("every", [1, 400])
@pytest.mark.parametrize("pause", [2.5, 5, 200, 80_000])
def test_the_pauses_of_a_single_counter_are_kept(rows, pause, every):
    # There is a pause after every 30 s.
    paused = [(time + pause * (time // 30), text) for time, text in rows[::every]]
    messages, timeline = check(dealt(paused, [MAIN]), within=1e-5)
    assert (set(messages["receiver"]), timeline.warnings()) == ({0}, [])


@pytest.mark.parametrize("every", [1, 200])
def test_a_counter_that_restarts_and_passes_its_old_readings(rows, every):
    parts = [rows[:1200:every], rows[::every], rows[:2400:every], rows[::every]]
    feed = dealt([row for part in parts for row in part], [counter(1)])
    messages, timeline = placed(b"".join(records(feed)))
    assert np.bincount(messages["capture"]).tolist() == [0, *map(len, parts)]
    length = sum(part[-1][0] - part[0][0] for part in parts)
    assert np.ptp(messages["time"]) / 1e6 == pytest.approx(length)
    assert timeline.warnings() == []


@pytest.mark.parametrize("back", [2.5, 5, 10, 200, 3 * DAY])
def test_a_single_counter_that_steps_back_begins_a_capture(rows, back):
    feed = dealt(rows[:2000], [MAIN]) + dealt(rows[2000:], [counter(300_000 - back)])
    messages, _ = placed(b"".join(records(feed)))
    assert np.bincount(messages["capture"]).tolist() == [0, 2000, 1600]


def test_where_the_input_is_cut_changes_nothing(rows):
    long = [(time + 91 * lap, text) for lap in range(12) for time, text in rows]
    clocks = [MAIN, OTHERS["200 s ahead"], OTHERS["GPS over midnight"], no_clock]
    parts = list(records(dealt(long, clocks, [50, 1, 48, 1])))
    whole, _ = placed(b"".join(parts))
    assert np.array_equal(placed(b"".join(parts), chunk=999)[0], whole)
    cuts = [0, 700, 701, 705, *range(3000, len(parts), 3001), len(parts)]
    files = [b"".join(parts[start:stop]) for start, stop in pairwise(cuts)]
    assert np.array_equal(placed(*files)[0], whole)


@pytest.mark.parametrize("bits", [32, 47])
@pytest.mark.parametrize("count", [40, 3000])
def test_random_readings_are_no_clock(rows, bits, count):
    chance = random.Random(4)
    content = b"".join(beast(text, chance.getrandbits(bits)) for _, text in rows[:count])
    assert detect(content).clock == Clock.NONE


def test_two_aircraft_on_two_clocks():
    result = analyze(DATA / "clocks" / "two-clocks.avr", bbox=CZECHIA)
    assert result["input"]["positions"] == {"inside": 6, "outside": 0, "unlocated": 2}
    assert result["input"]["duration_s"] < 2
    assert any("has 2 clocks" in warning for warning in result["warnings"])


def test_a_counter_that_is_seldom_read_is_not_gps_time():
    summary = analyze(DATA / "clocks" / "sparse-counter.avr", bbox=CZECHIA)["input"]
    assert (summary["duration_s"], summary["positions"]["unlocated"]) == (600, 2)


def radarcape_status(settings, gps_status):
    return b"\x1a4" + bytes(7) + bytes([settings, 0, gps_status]) + bytes(11)


@pytest.mark.parametrize(
    ("status", "clock", "first"),
    [
        (radarcape_status(0x10, 0x9F), gps(3600), "01:00:00"),
        (radarcape_status(0x10, 0x1F), gps(3601), "01:00:00"),
        (radarcape_status(0x10, 0xA0), gps(3600), "00:00:00"),
        (radarcape_status(0x00, 0x00), gps(3600), "01:00:00"),
        (radarcape_status(0x10, 0x9F), counter(1), "00:00:00"),
    ],
    ids=["good", "old firmware", "not from GPS", "stray in GPS time", "stray in a counter"],
)
def test_a_radarcape_status(status, clock, first):
    content = status + b"".join(records(dealt(mixed_rows(), [clock])))
    summary = analyze(write("capture", content), start="2026-03-01")["input"]
    assert (summary["first"], summary["duration_s"]) == (f"2026-03-01T{first}Z", 39.7)


def test_real_traffic_with_a_share_on_a_second_clock(recordings):
    chance = random.Random(5)
    frames = BeastParser().feed((recordings / "helsinki.beast").read_bytes())
    shifts = chance.choices([0, 200 * 12_000_000], [98, 2], k=len(frames))
    parts = (beast(f.data.hex(), f.clock + shift) for f, shift in zip(frames, shifts, strict=True))
    area = {"bbox": (24.5, 60.1, 25.5, 60.6), "reference": (60.32, 24.83)}
    merged = analyze(write("merged", b"".join(parts)), **area)["input"]
    clean = analyze(recordings / "helsinki.beast", **area)["input"]
    assert merged["positions"] == clean["positions"]
    assert merged["duration_s"] == pytest.approx(900, abs=0.2)
