"""Seeded, realistic input.

It has about 225 flights an hour by 6,000 aircraft, and interference every six hours.
"""

import itertools
import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np
import zstandard

from adsbtui.archive import layout
from adsbtui.archive.hours import write_compressed
from adsbtui.basics.geo import Point
from adsbtui.basics.records import Bytes, Ints
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND, parse_time, to_datetime
from adsbtui.formats import archive, beast, legacy
from adsbtui.formats.messages import Messages, Receivers, frames_of
from adsbtui.modes import me
from adsbtui.simulator import writing
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.traffic import Jamming, Traffic
from benchmarks import exports
from benchmarks.measure import WORK

START = parse_time("2026-01-05")
REFERENCE = Point(50.1, 14.26)
BEAST_TICKS_PER_MICROSECOND = 12
_EXPORT_STEP = 10 * MINUTE
JAMMING = tuple(
    Jamming(START + hour * HOUR, START + (hour + 1) * HOUR, east_km=110, north_km=40, radius_km=60)
    for hour in range(1, 200, 6)
)
TRAFFIC = Traffic(
    Schedule(seed=8, receiver=REFERENCE, flights_per_hour=300, airframes=6000),
    JAMMING,
    reception=0.8,
)
QUERY = [
    "--config",
    "/dev/null",
    "--reference",
    "50.1,14.26",
    "--bbox",
    "12.1,48.54,18.86,51.06",
    "--json",
]


# Text is built for all messages at once, as a table of bytes with a row for each message.
# `writing.lines` joins such tables side by side, and leaves out the zero bytes.


def _low_bytes_in_hex(values: Ints, count: int) -> Bytes:
    big_endian = values.astype(">u8").view(np.uint8).reshape(-1, 8)
    return writing.hex_digits(big_endian[:, -count:])


def _column_of(character: str, rows: int) -> Bytes:
    return np.full((rows, 1), ord(character), np.uint8)


def _position_text(fields: Ints) -> Bytes:
    """The type code, a semicolon, and the rest of the ME field in hex."""
    type_codes = writing.digits(me.bits(fields, me.TYPE_CODE), 2, padded=False)
    return np.hstack([type_codes, _column_of(";", len(fields)), _low_bytes_in_hex(fields, 6)])


def _status_text(fields: Ints) -> Bytes:
    """The values of a status message, with commas between them."""
    columns = []
    for field in legacy.STATUS_FIELDS:
        if columns:
            columns.append(_column_of(",", len(fields)))
        columns.append(writing.digits(me.bits(fields, field), 2, padded=False))
    return np.hstack(columns)


def legacy_lines(messages: Messages) -> bytes:
    """One hour's messages as AnalyzeADSB wrote them."""
    type_codes = me.bits(messages["me"], me.TYPE_CODE)
    is_position = (type_codes >= 5) & (type_codes <= 18)
    messages = messages[is_position | (type_codes == me.STATUS)]
    is_status = me.bits(messages["me"], me.TYPE_CODE) == me.STATUS
    positions = _position_text(messages["me"])
    positions[is_status] = 0
    statuses = _status_text(messages["me"])
    statuses[~is_status] = 0
    into_hour = messages["time"] % HOUR
    return writing.lines(
        f"{to_datetime(int(messages['time'][0])):%Y/%m/%d;%H:}".encode(),
        writing.digits(into_hour // MINUTE, 2),
        b":",
        writing.digits(into_hour // SECOND % 60, 2),
        b".",
        writing.digits(into_hour // 1000 % 1000, 3),
        b";60000;",
        _low_bytes_in_hex(messages["head"], 3),
        b";",
        positions,
        statuses,
        b"\r\n",
    )


def _write_legacy(folder: Path, hour: int, messages: Messages) -> int:
    text = legacy_lines(messages)
    (folder / legacy.file_name(hour)).write_bytes(text)
    return text.count(b"\n")


def write_archive(folder: Path, hour: int, messages: Messages) -> int:
    path = layout.compressed_path(layout.hour_path(folder, hour))
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        write_compressed(file, [archive.HEADER, writing.archive_lines(messages, "strahov")])
    return len(messages)


def _write_beast(folder: Path, hour: int, messages: Messages) -> int:
    (folder / f"{(hour - START) // HOUR:03}.beast").write_bytes(
        writing.beast_bytes(messages, START)
    )
    return len(messages)


def kept(name: str, make: Callable[[Path], None]) -> Path:
    """A folder that `make` fills the first time, and that is kept for later runs."""
    folder = WORK / name
    draft = WORK / f"{name}.draft"
    if not folder.exists():
        print(f"generating {folder}", flush=True)
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        make(draft)
        draft.rename(folder)
    return folder


def recordings(kind: str, least: int) -> Path:
    """A folder of whole hours of "legacy", "archive" or "beast", with at least so many messages."""
    write = {"legacy": _write_legacy, "archive": write_archive, "beast": _write_beast}[kind]

    def make(folder: Path) -> None:
        count = 0
        for hour in itertools.count(START, HOUR):
            count += write(folder, hour, TRAFFIC.messages(hour, hour + HOUR))
            if count >= least:
                return

    return kept(f"{kind}-{least}", make)


def export(kind: str, least: int) -> Path:
    """A folder with one long file of "csv" or "jsonl", of at least so many messages."""
    lines_of = {"csv": exports.csv_lines, "jsonl": exports.json_lines}[kind]

    def make(folder: Path) -> None:
        count = 0
        with (folder / f"export.{kind}").open("wb") as file:
            if kind == "csv":
                file.write(exports.CSV_HEADER.encode())
            for start in itertools.count(START, _EXPORT_STEP):
                messages = TRAFFIC.messages(start, start + _EXPORT_STEP)
                file.write(lines_of(messages))
                count += len(messages)
                if count >= least:
                    return

    return kept(f"{kind}-{least}", make)


def six_months(full: Path) -> Path:
    """The first day of an archive, among 4,368 other hours. Those hold only two seconds each."""

    def make(folder: Path) -> None:
        first_day = min(full.iterdir())
        shutil.copytree(first_day, folder / first_day.name)
        for hour in range(START - 91 * DAY, START + 92 * DAY, HOUR):
            if not START <= hour < START + DAY:
                path = layout.compressed_path(layout.hour_path(folder, hour))
                path.parent.mkdir(exist_ok=True)
                lines = writing.archive_lines(TRAFFIC.messages(hour, hour + 2 * SECOND), "strahov")
                path.write_bytes(zstandard.compress(archive.HEADER + lines))

    return kept(f"six-months-{full.name}", make)


def beast_records(messages: Messages) -> list[bytes]:
    """One record for each message, on a counter that began a second before `START`."""
    records = []
    for frame in frames_of(messages, Receivers()):
        clock = (frame.time - START + SECOND) * BEAST_TICKS_PER_MICROSECOND
        records.append(beast.encode(frame.data, clock, frame.signal))
    return records
