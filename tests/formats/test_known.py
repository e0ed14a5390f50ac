"""A new format of any kind needs only its own code and one row in the table."""

import struct

import pytest

from adsbtui import analyze
from adsbtui.formats import known
from adsbtui.formats.found import Format
from adsbtui.formats.known import KnownFormat
from adsbtui.modes.frame import Frame
from tests.support.frames import T0, archive_text, figures, mixed_rows, write

ROWS = mixed_rows()
RECORD = struct.Struct(">4sq14s")


def moment(time):
    return round((T0 + time) * 1000) * 1000


class StepParser:
    """Each line gives the microseconds since the one before, so state that leaks would show."""

    def __init__(self):
        self.time = 0

    def __call__(self, line):
        _, step, digits = line.split()
        self.time += int(step)
        return [Frame(bytes.fromhex(digits), time=self.time)]


def recognise_steps(head):
    return Format(parse_line=StepParser()) if head.data.startswith(b"STEP ") else None


def steps_file():
    lines = []
    previous = 0
    for time, digits in ROWS:
        lines.append(f"STEP {moment(time) - previous} {digits}\n")
        previous = moment(time)
    return "".join(lines)


class RecordParser:
    def __init__(self):
        self.unfinished = b""

    def __call__(self, chunk):
        data = self.unfinished + chunk
        end = len(data) - len(data) % RECORD.size
        self.unfinished = data[end:]
        return [Frame(frame, time=time) for _, time, frame in RECORD.iter_unpack(data[:end])]


def recognise_records(head):
    return Format(parse_bytes=RecordParser()) if head.data.startswith(b"RECD") else None


def records_file():
    return b"".join(RECORD.pack(b"RECD", moment(time), bytes.fromhex(text)) for time, text in ROWS)


def recognise_backwards(head):
    return Format() if head.data.startswith(b"BACK") else None


def unpack_backwards(file):
    file.seek(len(b"BACK"))
    yield file.read()[::-1]


def backwards_file():
    return b"BACK" + archive_text(ROWS).encode()[::-1]


@pytest.mark.parametrize(
    ("row", "content"),
    [
        (KnownFormat("steps", recognise_steps), steps_file),
        (KnownFormat("records", recognise_records), records_file),
        (KnownFormat("backwards", recognise_backwards, unpack=unpack_backwards), backwards_file),
    ],
    ids=["text with state", "binary", "seekable"],
)
def test_one_row_adds_a_format(row, content):
    known.FORMATS.insert(0, row)
    try:
        result = analyze(write("new", content()))
    finally:
        known.FORMATS.remove(row)
    assert result["input"]["formats"] == {row.name: 1}
    assert figures(result) == figures(analyze(write("clean", archive_text(ROWS))))
