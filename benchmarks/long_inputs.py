"""Long inputs, made cheaply by repeating shorter ones under later dates."""

import math
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import zstandard

from adsbtui.archive import layout
from adsbtui.archive.hours import write_compressed
from adsbtui.basics.records import Ints, join, select
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND
from adsbtui.formats import archive
from adsbtui.formats.messages import ADDRESS_MASK, Messages
from adsbtui.simulator import squitters, writing
from adsbtui.simulator.traffic import Jamming, Kind
from benchmarks import inputs
from benchmarks.inputs import START, TRAFFIC, kept
from benchmarks.measure import run

VISITOR = 0xFEDCBA
"""The aircraft that has one flight in `long_archive`."""
REPEATS = 4
FLEET = 50_000

_FIRST_ADDRESS = 0xF00000
_TIME_DIGITS = 10


def _hours_of(folder: Path) -> dict[int, Path]:
    """An archive's files by their hours, in order."""
    named = {layout.hour_of(path.parent.name, path.name): path for path in folder.glob("*/*")}
    return dict(sorted((hour, path) for hour, path in named.items() if hour is not None))


def _new_hour_path(folder: Path, hour: int) -> Path:
    path = layout.compressed_path(layout.hour_path(folder, hour))
    path.parent.mkdir(exist_ok=True)
    return path


def _later(text: bytes, shift: int) -> bytes:
    """An hour of the archive with every time moved by whole seconds."""
    octets = np.frombuffer(text, np.uint8).copy()
    line_starts = np.flatnonzero(octets == ord("\n"))[:-1] + 1
    times = np.lib.stride_tricks.sliding_window_view(octets, _TIME_DIGITS, writeable=True)
    old = times[line_starts].view(f"S{_TIME_DIGITS}").ravel()
    is_new_second = np.append(True, old[1:] != old[:-1])
    new = (old[is_new_second].astype(np.int64) + shift // SECOND).astype(old.dtype)
    times[line_starts] = new[np.cumsum(is_new_second) - 1].view(np.uint8).reshape(-1, _TIME_DIGITS)
    return octets.tobytes()


def _repeat_archive(source: Path, folder: Path, times: int, period: int) -> None:
    for hour, path in _hours_of(source).items():
        shutil.copyfile(path, _new_hour_path(folder, hour))
        with zstandard.open(path, "rb") as compressed:
            text = compressed.read()
        for shift in range(period, times * period, period):
            with _new_hour_path(folder, hour + shift).open("wb") as file:
                write_compressed(file, [_later(text, shift)])


def _set_addresses(messages: Messages, addresses: Ints) -> None:
    heads = messages["head"].astype(np.int64) & ~ADDRESS_MASK | addresses
    messages["head"] = heads
    messages["parity"] = squitters.parity(heads, messages["me"])


def _with_visitor(hour: int) -> Messages:
    """An hour of the usual traffic, in which one whole flight is the visitor's."""
    flights = TRAFFIC.schedule.flights(hour, hour + HOUR)
    is_whole = (flights["start"] > hour) & (flights["end"] < hour + HOUR)
    # A departure is sure to be in the area.
    flight = flights[is_whole & (flights["takeoff"] > flights["start"])][0]
    messages = TRAFFIC.messages(hour, hour + HOUR)
    addresses = messages["head"] & ADDRESS_MASK
    _set_addresses(messages, np.where(addresses == flight["address"], VISITOR, addresses))
    return messages


def long_archive(least: int) -> Path:
    """The archive of `inputs.recordings`, `REPEATS` times over, with the visitor's flight."""
    source = inputs.recordings("archive", least)

    def make(folder: Path) -> None:
        hours = list(_hours_of(source))
        _repeat_archive(source, folder, REPEATS, len(hours) * HOUR)
        inputs.write_archive(folder, hours[-1], _with_visitor(hours[-1]))

    return kept(f"long-{source.name}", make)


def real_archive(source: Path, days: int) -> Path:
    """A day of captures converted to an archive, on so many days."""

    def convert(folder: Path) -> None:
        run("convert", source, "--to", "archive", "--out", folder)

    def make(folder: Path) -> None:
        _repeat_archive(kept(f"real-converted-{source.name}", convert), folder, days, DAY)

    return kept(f"real-archive-{source.name}-{days}", make)


def _thin_day() -> list[Messages]:
    """Each hour of a day with all the usual flights, but only two positions a minute from each."""
    jamming = Jamming(START + 10 * HOUR, START + 11 * HOUR, east_km=110, north_km=40, radius_km=60)
    traffic = replace(TRAFFIC, jamming=(jamming,), reception=1)
    others = {Kind.VELOCITY: 240, Kind.STATUS: 240, Kind.IDENTIFICATION: 600}
    hours = []
    for hour in range(START, START + DAY, HOUR):
        positions = traffic.messages(hour, hour + HOUR, {Kind.POSITION: 1})
        pairs = select(positions, positions["time"] % MINUTE < 2 * SECOND)
        messages = join([pairs, traffic.messages(hour, hour + HOUR, others)])
        hours.append(select(messages, np.argsort(messages["time"], kind="stable")))
    return hours


def thin_months(hours: int) -> Path:
    """One thin day again and again. Several fleets, together `FLEET` or more, fly it in turn."""

    def make(folder: Path) -> None:
        day = _thin_day()
        fleet = np.unique(join(day)["head"])
        fleet_count = math.ceil(FLEET / len(fleet))
        for number in range(hours):
            days, hour_of_day = divmod(number, len(day))
            messages = day[hour_of_day].copy()
            messages["time"] += days * DAY
            first_address = _FIRST_ADDRESS + days % fleet_count * len(fleet)
            _set_addresses(messages, first_address + np.searchsorted(fleet, messages["head"]))
            text = archive.HEADER + writing.archive_lines(messages, "strahov")
            # A cached query reads no frames, so the quickest compression will do.
            compressed = zstandard.compress(text, level=1)
            _new_hour_path(folder, START + number * HOUR).write_bytes(compressed)

    return kept(f"thin-months-{hours}", make)
