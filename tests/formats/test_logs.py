"""Times outside a column, frames that look like comments, and Beast's receiver ids."""

from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from adsbtui.formats.clock import Clock
from tests.support.frames import beast, track
from tests.support.reading import read

CASES = Path(__file__).parents[1] / "data" / "cases"
FRAMES = [text for _, text in track(0, 6)]
TIMES = [1_790_000_000_000_000 + 500_000 * n for n in range(6)]


def log(template):
    lines = []
    for time, text in zip(TIMES, FRAMES, strict=True):
        when = datetime.fromtimestamp(time / 1e6, UTC)
        ticks = (time + 11_644_473_600 * 10**6) * 10
        lines.append(template.format(f=text, s=time / 1e6, ms=time // 1000, d=when, ticks=ticks))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("name", "count"), [("glued.log", 6), ("time-on-own-line.raw", 6), ("readsb-stdout.txt", 3)]
)
def test_logs_are_dated(name, count):
    _, frames, flaws = read((CASES / name).read_bytes())
    assert [frame.time for frame in frames] == TIMES[:count]
    assert flaws.bad_lines == 0


@pytest.mark.parametrize(
    "template",
    [
        "{ms}*{f};",
        "{s:.3f}@0000000000AB{f};",
        "{s:.6f}!ADS-B*{f};",
        "{s:.3f}:{f}",
        "{s:.3f}{f}",
        "[{s}]*{f};",
        "({s}){f}",
        "{f}@{s}",
        "{d:%Y-%m-%dT%H:%M:%S.%fZ}*{f};",
        "{d:%Y-%m-%d %H:%M:%S,%f}*{f};",
        "{d:%Y-%m-%d %H:%M:%S.%f}:{f}",
        "{d:%Y-%m-%d 16:%M:%S.%f}+02:00*{f};",
        "{s}\n*{f};",
        "{ms}\n{f}\n",
        "{ticks}\r\n*{f};\r",
        "*{f};\n{s}",
        "*0000;\n*{f};\n{s}",
        "{s}*0000;\n{s}*{f};",
        "{d:%d %b %Y %H:%M:%S.%f}*{f};",
        "Time: {d:%d.%m.%Y %H:%M:%S.%f}\n*{f};",
        "*{f};\nCRC: 000000\nRSSI: -6.0 dBFS\nutcTime: 14:13:20.000 epoch: {s}\n  Altitude: 1\n",
    ],
)
def test_each_frame_gets_its_own_time(template):
    _, frames, flaws = read(log(template))
    assert [frame.data.hex().upper() for frame in frames] == FRAMES
    assert [frame.time for frame in frames] == TIMES
    assert flaws.bad_lines == 0


@pytest.mark.parametrize("between", ["", "\n"])
def test_a_time_without_a_zone_is_in_the_chosen_one(between):
    text = log("{d:%Y-%m-%d 16:%M:%S.%f}" + between + "*{f};")
    _, frames, _ = read(text, zone=ZoneInfo("Europe/Prague"))
    assert [frame.time for frame in frames] == TIMES


def test_what_was_assumed_is_said():
    assert (
        "milliseconds since 1601" in read((CASES / "time-on-own-line.raw").read_bytes())[0].notes[0]
    )
    assert "line below" in read(log("*{f};\n{s}"))[0].notes[0]


@pytest.mark.parametrize("template", ["*{f};\nepoch: {s}", "*{f};\n{s}"])
def test_a_last_frame_without_its_time_is_kept(template):
    found, *_ = read(log(template))
    parse = found.new_line_parser()
    for line in [*log(template).splitlines(), f"*{FRAMES[0]};"]:
        parse(line)
    assert [frame.time for frame in parse.release()] == TIMES[-1:]


def test_the_reader_takes_the_frame_that_waits():
    _, frames, _ = read(log("*{f};\nepoch: {s}") + f"*{FRAMES[0]};")
    assert [frame.time for frame in frames] == [*TIMES, TIMES[-1]]


def test_a_date_in_a_banner_is_no_frames_time():
    found, frames, _ = read("2026-09-21 14:13:20\n" + log("*{f};"))
    assert (found.name, found.first, len(frames)) == ("avr", None, 6)


def test_adsbee_has_a_clock_and_a_signal():
    found, frames, flaws = read((CASES / "adsbee.txt").read_bytes())
    assert (found.clock, flaws.bad_lines) == (Clock.MHZ_12, 0)
    assert [frame.time - frames[0].time for frame in frames] == [6_000_000 * n for n in range(6)]
    assert {frame.signal for frame in frames} == {3}


@pytest.mark.parametrize("template", ["*{f};", "{s},{f}", "*{f};\nCRC: 000000"])
@pytest.mark.parametrize("stray", ["# {}", "#*{};", "heard {}"])
def test_a_frame_in_a_comment_or_banner_is_reported(template, stray):
    text = "# made 20260921141320\n" + stray.format(FRAMES[0]) + "\n" + log(template)
    _, frames, flaws = read(text)
    assert (len(frames), [number for number, _ in flaws.examples]) == (6, [2])


def test_receiver_ids_keep_all_their_bits():
    ids = ["0123456789abcdef", "8123456789abcdef", "ff" * 8, "80" + "00" * 7, "00" * 8] * 2
    data = b"".join(b"\x1a\xe3" + bytes.fromhex(name) + beast(FRAMES[0], 5) for name in ids)
    assert [frame.receiver for frame in read(data)[1]] == ids
