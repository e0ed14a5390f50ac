"""Seeded, realistic input: about 225 flights an hour by 6,000 aircraft, with interference every few hours."""

import itertools
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import zstandard

from adsbtui.archive import layout
from adsbtui.archive.hours import write_compressed
from adsbtui.basics.geo import Point
from adsbtui.basics.jit import Array
from adsbtui.basics.times import DAY, HOUR, SECOND, parse_time, to_datetime
from adsbtui.formats import archive, beast, legacy
from adsbtui.formats.messages import Receivers, frames_of
from adsbtui.modes import me
from adsbtui.simulator import writing
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.traffic import Jamming, Traffic
from benchmarks.measure import WORK

START = parse_time("2026-01-05")
REFERENCE = Point(50.1, 14.26)
TRAFFIC = Traffic(
    Schedule(seed=8, receiver=REFERENCE, flights_per_hour=300, airframes=6000),
    tuple(Jamming(START + n * HOUR, START + (n + 1) * HOUR, 110, 40, 60) for n in range(1, 200, 6)),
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


def legacy_lines(messages: Array) -> bytes:
    """One hour's messages as AnalyzeADSB wrote them."""
    type_codes = me.bits(messages["me"], me.TYPE_CODE)
    messages = messages[(type_codes == me.STATUS) | ((type_codes >= 5) & (type_codes <= 18))]
    fields, within = messages["me"], messages["time"] % HOUR
    is_status = (me.bits(fields, me.TYPE_CODE) == me.STATUS)[:, None]

    def hex_of(values: Array, octets: int) -> Array:
        return writing.hex_digits(
            values.astype(">u8").view(np.uint8).reshape(-1, 8)[:, 8 - octets :]
        )

    def mark(character: str) -> Array:
        return np.full((len(messages), 1), ord(character), np.uint8)

    position = np.hstack(
        [
            writing.digits(me.bits(fields, me.TYPE_CODE), 2, padded=False),
            mark(";"),
            hex_of(fields, 6),
        ]
    )
    values = [
        (mark(","), writing.digits(me.bits(fields, field), 2, padded=False))
        for field in legacy.STATUS_FIELDS
    ]
    return writing.lines(
        f"{to_datetime(int(messages['time'][0])):%Y/%m/%d;%H:}".encode(),
        *(
            writing.digits(within // (60 * SECOND), 2),
            b":",
            writing.digits(within // SECOND % 60, 2),
            b".",
        ),
        *(writing.digits(within // 1000 % 1000, 3), b";60000;", hex_of(messages["head"], 3), b";"),
        *(
            position * ~is_status,
            np.hstack([part for pair in values for part in pair][1:]) * is_status,
            b"\r\n",
        ),
    )


def _hours() -> Iterator[tuple[int, Array]]:
    return ((hour, TRAFFIC.messages(hour, hour + HOUR)) for hour in itertools.count(START, HOUR))


def _write_legacy(folder: Path, hour: int, messages: Array) -> int:
    text = legacy_lines(messages)
    (folder / legacy.file_name(hour)).write_bytes(text)
    return text.count(b"\n")


def _write_archive(folder: Path, hour: int, messages: Array) -> int:
    path = layout.compressed_path(layout.hour_path(folder, hour))
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        write_compressed(file, [archive.HEADER, writing.archive_lines(messages, "strahov")])
    return len(messages)


def _write_beast(folder: Path, hour: int, messages: Array) -> int:
    (folder / f"{(hour - START) // HOUR:03}.beast").write_bytes(
        writing.beast_bytes(messages, START)
    )
    return len(messages)


def _kept(name: str, make: Callable[[Path], None]) -> Path:
    folder, draft = WORK / name, WORK / "draft"
    if not folder.exists():
        print(f"generating {folder}", flush=True)
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        make(draft)
        draft.rename(folder)
    return folder


def recordings(kind: str, least: int) -> Path:
    """A folder of whole hours of "legacy", "archive" or "beast", with at least so many messages."""
    write = {"legacy": _write_legacy, "archive": _write_archive, "beast": _write_beast}[kind]

    def make(folder: Path) -> None:
        counts = itertools.accumulate(write(folder, hour, messages) for hour, messages in _hours())
        next(count for count in counts if count >= least)

    return _kept(f"{kind}-{least}", make)


def six_months(full: Path) -> Path:
    """The first day of an archive, among 4,368 other hours. Those hold a few seconds each, to spare the disk."""

    def make(folder: Path) -> None:
        shutil.copytree(first := min(full.iterdir()), folder / first.name)
        for hour in range(START - 91 * DAY, START + 92 * DAY, HOUR):
            if not START <= hour < START + DAY:
                path = layout.compressed_path(layout.hour_path(folder, hour))
                path.parent.mkdir(exist_ok=True)
                lines = writing.archive_lines(TRAFFIC.messages(hour, hour + 2 * SECOND), "strahov")
                path.write_bytes(zstandard.compress(archive.HEADER + lines))

    return _kept(f"six-months-{full.name}", make)


def beast_records(messages: Array) -> list[bytes]:
    return [
        beast.encode(f.data, (f.time - START + SECOND) * 12, f.signal)
        for f in frames_of(messages, Receivers())
    ]
