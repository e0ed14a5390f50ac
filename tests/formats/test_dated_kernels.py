"""The kernels for ISO-dated tables and JSON Lines, against their plain parsers."""

import json
import random
from dataclasses import replace
from zoneinfo import ZoneInfo

import numpy as np
import pytest

import adsbtui
from adsbtui.basics.records import join
from adsbtui.basics.times import parse_time
from adsbtui.formats import json_lines
from adsbtui.formats.detect import detect
from adsbtui.formats.head import Head
from adsbtui.formats.known import row_of
from adsbtui.formats.messages import MESSAGE, Receivers, frames_of
from adsbtui.formats.reader import reader_for
from adsbtui.formats.scanning import PADDING
from tests.support import DATA

FRAME = "8d123401589b815556f49f003c8a"
WITHOUT_KERNEL = "raw-log"
DATES = [
    f"{date}{separator}13:59:09{fraction}{zone}"
    for date in ("2024-02-29", "2026-12-31")
    for separator in "T "
    for fraction in ("", ".5", ".123", ".123456", ".1234567891")
    for zone in ("", "Z", " UTC", "+02", "-0330", "+05:45")
]
NUMBERS = ["1790000000", "1790000000.2618668", "1790000000.122999999", "1790000000123"]
ROWS = [
    row.format(date=date, frame=FRAME)
    for date in DATES
    for row in (
        "{date},{frame},roof,7,x",
        '"{date}","{frame}","roof 2","255","a,b"',
        '{date}, "{frame}", roof, ,',
    )
]
RECEIVERS = [
    "",
    ',"receiver":"Zürich"',
    ', "sensor": null, "sensor_id" : -1408237098 ',
    ',"metadata":[]',
    ',"metadata":[{"rssi":-1.5e-3,"serial":14924845721654670821,"name":"roof"}]',
    ', "metadata": [ {"serial": 11} ]',
    ',"bds60":{"time":1,"frame":[[],{},true,false,null,0.5]},"text":"a\\"}\\\\"',
]
OBJECTS = [
    f'{{"timestamp":{time},"frame":"{FRAME}"{receiver}}}'
    for time in NUMBERS * 10 + [f'"{text}"' for text in DATES + NUMBERS]
    for receiver in RECEIVERS
]
HEADER = "time,frame,receiver,signal,note"
PIECES = [*"0123456789" * 2, *'""\',,;:.-+ \t\r\\{}[]eETZ#\0é\xa0\ufeff', "", "", "", "null"]


def encoded(lines):
    return "".join(f"{line}\n" for line in lines).encode()


def table(delimiter):
    """A table's format, and its rows."""
    rows = [row.replace(",", delimiter) for row in [HEADER, *ROWS]]
    return detect(encoded([rows[0], *[rows[1]] * 9]), whole=True), rows[1:]


def objects(zone="UTC"):
    """The format of JSON Lines, and some."""
    found = detect(encoded(OBJECTS[:9]), whole=True)
    if zone != "UTC":
        local = json_lines.recognise(Head(encoded(OBJECTS[:9]), True, zone=ZoneInfo(zone)))
        found = replace(found, parse_line=local.parse_line)
    return found, OBJECTS


def read(found, lines, receivers=None):
    receivers = receivers or Receivers()
    reader = reader_for(found, receivers)
    # Fed one at a time, every line is offered to the kernel first.
    messages = join([reader.feed(encoded([line])) for line in lines])
    return list(frames_of(messages, receivers)), messages[["fate", "flags"]].tolist(), reader.flaws


def damaged(line, chance):
    for _ in range(chance.randint(0, 2)):
        at = chance.randrange(len(line))
        line = line[:at] + chance.choice(PIECES) + line[at + chance.randint(0, 1) :]
    return line


@pytest.mark.parametrize(("make", "option"), [(table, ","), (table, ";"), (objects, "UTC")])
def test_the_kernel_takes_every_usual_spelling(make, option):
    found, lines = make(option)
    receivers = Receivers()
    expected, _, _ = read(replace(found, name=WITHOUT_KERNEL), lines, receivers)
    text = encoded(lines)
    out = MESSAGE.empty(len(lines))
    kernel = row_of(found).kernel(found, receivers)
    data = np.frombuffer(text + bytes(PADDING), np.uint8)
    assert kernel(data, 0, len(text), out, 0) == (len(text), len(lines))
    assert list(frames_of(out, receivers)) == expected


@pytest.mark.parametrize(
    ("make", "option"),
    [(table, ","), (table, "\t"), (table, " "), (objects, "UTC"), (objects, "Asia/Tokyo")],
)
def test_kernels_read_damaged_lines_as_python_does(make, option):
    found, lines = make(option)
    chance = random.Random(13)
    lines = [damaged(chance.choice(lines), chance) for _ in range(5000)]
    assert read(found, lines) == read(replace(found, name=WITHOUT_KERNEL), lines)


@pytest.mark.parametrize(
    ("keys", "names"),
    [
        ({}, [""]),
        ({"sensor": " roof "}, ["roof"]),
        ({"sensor_id": 0}, ["0"]),
        ({"receiver": "", "serial": -7}, ["-7"]),
        ({"receiver": "a\x1b"}, ["a?"]),
        ({"receiver": True, "metadata": "none"}, [""]),
        ({"metadata": {"name": "roof"}}, ["roof"]),
        ({"metadata": [{"serial": 1, "name": None}]}, ["1"]),
        ({"metadata": [{"name": "roof"}, {"serial": 2}, {"name": "roof"}]}, ["roof", "2"]),
    ],
)
def test_receivers_in_json(keys, names):
    line = json.dumps({"timestamp": 1790000000, "frame": FRAME} | keys)
    frames, _, _ = read(objects()[0], [line, line])
    assert [frame.receiver for frame in frames] == names * 2


def test_a_receiver_of_jet1090_can_be_chosen():
    result = adsbtui.analyze(DATA / "cases" / "receiver.jsonl", receiver="roof")
    assert result["input"]["messages"] == 6
    assert result["input"]["counted"] == 6


def test_only_json_times_without_a_zone_follow_the_given_zone():
    moments = {
        "2026-10-25 02:50:00": "2026-10-25 00:50",
        "2026-10-25T02:10:00.0": "2026-10-25 01:10",
        "2026-07-01T12:00:00Z": "2026-07-01 12:00",
        "2026-07-01 12:00:00-01:00": "2026-07-01 13:00",
        "2026-07-01T12:00+01": "2026-07-01 11:00",
        "1.790000000E9": "1790000000",
        1790000000.5: "1790000000.5",
    }
    lines = [json.dumps({"time": time, "raw_msg": FRAME}) for time in moments]
    frames, _, _ = read(objects("Europe/Prague")[0], lines)
    assert [frame.time for frame in frames] == list(map(parse_time, moments.values()))
