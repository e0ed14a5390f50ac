"""The demo's story: a few days near Prague, with an outage, GNSS interference and spoofing."""

from pathlib import Path

import zstandard

from adsbtui.archive import layout
from adsbtui.archive.events import Event, EventLog
from adsbtui.basics.geo import Point
from adsbtui.basics.records import join, select
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND, duration, iso
from adsbtui.formats import archive
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.spoofing import Offset, Pattern, Spoofing
from adsbtui.simulator.traffic import REAL_PERIODS, Jamming, Kind, Traffic
from adsbtui.simulator.writing import archive_lines

RECEIVER = "simulated"
REFERENCE = Point(50.1, 14.26)
DAYS = 3

_THIN_PERIODS = {
    Kind.POSITION: 5.0,
    Kind.VELOCITY: 20.0,
    Kind.STATUS: 20.0,
    Kind.IDENTIFICATION: 120.0,
}
"""History has fewer messages than real traffic, so that the demo starts in seconds."""
_IN_FULL = 10 * MINUTE
"""The last minutes, which the live view shows, have messages at their real rates."""
_FASTEST_ZSTD_LEVEL = 1
_OUTAGE_CAUSE = "connection refused"
_SPOOFER = Offset(east_km=-110, north_km=-70)
_FALSE_PLACE = Offset(east_km=-70, north_km=-47)


def demo_traffic(seed: int, now: int) -> Traffic:
    """Interference and spoofing yesterday, and both again as the demo opens."""
    jamming = (
        Jamming(now - 20 * HOUR, now - 18 * HOUR, east_km=110, north_km=60, radius_km=70),
        Jamming(now - 8 * MINUTE, now + 10 * MINUTE, east_km=50, north_km=30, radius_km=110),
    )
    spoofing = tuple(
        Spoofing(since, since + 15 * MINUTE, Pattern.CIRCLE, _SPOOFER, _FALSE_PLACE)
        for since in (now - 27 * HOUR, now - 4 * MINUTE)
    )
    schedule = Schedule(seed, REFERENCE, flights_per_hour=100, airframes=900)
    return Traffic(schedule, jamming, spoofing=spoofing)


def outage(now: int) -> tuple[int, int]:
    """When the receiver went down, and when it came back."""
    return now - 41 * HOUR, now - 37 * HOUR - 20 * MINUTE


def write_history(folder: Path, traffic: Traffic, now: int, days: float = DAYS) -> None:
    """An archive and an event log, as a recorder that ran until `now` would have left them."""
    start = layout.hour_start(now - int(days * DAY))
    down, up = outage(now)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / layout.SIMULATED_NAME).write_text("The traffic in this folder is simulated.\n")
    for hour in range(start, now, HOUR):
        lines = _lines_of_hour(traffic, hour, now)
        if not lines:
            continue
        path = layout.hour_path(folder, hour)
        path.parent.mkdir(exist_ok=True)
        content = archive.HEADER + lines
        if hour + HOUR < now - _IN_FULL:
            compressed = zstandard.compress(content, _FASTEST_ZSTD_LEVEL)
            layout.compressed_path(path).write_bytes(compressed)
        else:
            path.write_bytes(content)
    _write_events(folder, start, down, up)


def _lines_of_hour(traffic: Traffic, hour: int, now: int) -> bytes:
    down, up = outage(now)
    end = min(hour + HOUR, now)
    in_full_from = min(max(hour, now - _IN_FULL), end)
    parts = []
    if hour < in_full_from:
        parts.append(traffic.messages(hour, in_full_from, _THIN_PERIODS))
    if in_full_from < end:
        parts.append(traffic.messages(in_full_from, end, REAL_PERIODS))
    messages = join(parts)
    heard = (messages["time"] < down) | (messages["time"] >= up)
    return archive_lines(select(messages, heard), RECEIVER)


def _write_events(folder: Path, start: int, down: int, up: int) -> None:
    seconds = (up - down) / SECOND
    log = EventLog(folder)
    log.add(Event(time=iso(start), event="start", text="recorder started (simulated history)"))
    log.add(Event(time=iso(start), event="up", text=f"{RECEIVER}: connected", receiver=RECEIVER))
    if down > start:
        back = f"{RECEIVER}: back after {duration(seconds)} ({_OUTAGE_CAUSE})"
        log.add(
            Event(
                time=iso(down),
                event="outage",
                text=f"{RECEIVER}: {_OUTAGE_CAUSE}",
                receiver=RECEIVER,
                cause=_OUTAGE_CAUSE,
            )
        )
        log.add(
            Event(
                time=iso(up),
                event="up",
                text=back,
                receiver=RECEIVER,
                cause=_OUTAGE_CAUSE,
                seconds=seconds,
            )
        )
    log.flush()
