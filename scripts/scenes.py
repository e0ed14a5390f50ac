"""Each screen of the real app, on the demo's traffic at a fixed moment.

The README's pictures and the snapshot tests are both made from these scenes.
"""

import asyncio
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from textual.pilot import Pilot

from adsbtui.archive.layout import hour_files
from adsbtui.basics.times import HOUR, SECOND, parse_time
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Situation, Watcher
from adsbtui.recorder import health
from adsbtui.recorder.status import DiskStatus, Status, WriterStatus
from adsbtui.simulator.demo_process import CZECHIA
from adsbtui.simulator.history import RECEIVER, REFERENCE, demo_traffic, write_history
from adsbtui.tui.app import AdsbApp
from adsbtui.tui.textual_internals import screen_strips

NOW = parse_time("2026-06-18 13:42:07")
_PATIENCE_S = 120
_POLL_S = 0.05
_SETTLE_S = 0.5
"""Long enough for the app's next tick, on which the hint line follows."""


class Step(NamedTuple):
    """Keys to press, separated by spaces, and words that must then appear."""

    keys: str
    words: str


_LIVE = [Step("", "enter open")]
_HEALTH = [*_LIVE, Step("2", "recorded since")]
_FORM = [*_LIVE, Step("3", "archive: 2026-")]
_FULL_FORM = [*_FORM, Step("", " files, ")]
_RESULT = [*_FORM, Step("enter", "Suspected GNSS interference")]
_EVENTS = [*_RESULT, Step("enter", "From receiver")]
_EVENT = [*_EVENTS, Step("enter", "Its aircraft")]
_FLIGHTS = [*_EVENT, Step("enter", "Callsign Start")]
_REQUIREMENTS = [*_RESULT, Step("right", "by profile and criterion")]
_AIRCRAFT = [*_RESULT, Step("right right", "Usual/worst")]
_MAP = [*_RESULT, Step("right right right", "m layer")]
_INDICATORS = [*_RESULT, Step("left left", "type codes")]

SCENES = {
    "live": _LIVE,
    "live-map": [*_LIVE, Step("m", "No position")],
    "details": [*_LIVE, Step("f enter", "now")],
    "stop": [*_LIVE, Step("r", "Stop the recorder?")],
    "help": [*_LIVE, Step("?", "Everywhere")],
    "health": _HEALTH,
    "gaps": [*_HEALTH, Step("right", "Cause")],
    "events": [*_HEALTH, Step("right right", "What happened")],
    "rate": [*_HEALTH, Step("left", "now")],
    "form": _FULL_FORM,
    "form-more": [*_FULL_FORM, Step("m down F L 1 0 0 comma", "Altitude FL100,")],
    "picker": [
        *_FULL_FORM,
        Step("f D a t a slash", "2026-06-18/"),
        Step("down down down down enter", "T00"),
        Step("down down space space", "2 marked"),
    ],
    "findings": _RESULT,
    "event-list": _EVENTS,
    "event": _EVENT,
    "event-map": [*_EVENT, Step("tab", "regained GNSS")],
    "event-course": [*_EVENT, Step("tab tab", "Aircraft in each")],
    "spoofing": [*_RESULT, Step("down enter", "Claimed place")],
    "flights": _FLIGHTS,
    "aircraft-details": [*_FLIGHTS, Step("tab", "Usual")],
    "flight": [*_FLIGHTS, Step("enter", " Flight ")],
    "requirements": _REQUIREMENTS,
    "altitude": [*_REQUIREMENTS, Step("tab", "Feet")],
    "aircraft": _AIRCRAFT,
    "who": [*_AIRCRAFT, Step("tab", "By operator")],
    "plausibility": [*_AIRCRAFT, Step("tab tab", "cannot be true")],
    "map": _MAP,
    "interference": [*_MAP, Step("tab tab", "Suspected interference")],
    "reception": [*_MAP, Step("shift+tab", "NM")],
    "trends": [*_RESULT, Step("left left left", "Share passing")],
    "versions": _INDICATORS,
    "integrity": [*_INDICATORS, Step("tab", "Containment")],
    "summary": [*_RESULT, Step("left", "Overall")],
    "first-run": [Step("", "Tried")],
}


def write_archive(folder: Path) -> None:
    write_history(folder / "Data", demo_traffic(1, NOW), NOW, days=2)
    # The picker shows when each file was changed.
    for hour, path in hour_files(folder / "Data"):
        ended_s = min(hour + HOUR, NOW) / SECOND
        os.utime(path, (ended_s, ended_s))


def _recording(settings: Settings) -> health.Health:
    """Stands in for a recorder, whose figures would differ from run to run."""
    uneven_rates = [170 + second * 37 % 29 for second in range(60)]
    link = ReceiverStatus(
        name=RECEIVER,
        address="127.0.0.1:30005",
        state="receiving",
        state_s=134_000,
        connected=True,
        format="beast",
        rate=184,
        rates=uneven_rates,
        messages=9000,
        last_message_s=0,
        signal_dbfs=-16,
    )
    writer = WriterStatus(file="2026-06-18T13.csv", file_bytes=7_400_000, last_write_s=0)
    disk = DiskStatus(
        free_bytes=38_000_000_000, archive_bytes=360_000_000, bytes_per_day=180e6, days_left=211
    )
    status = Status(
        pid=4242,
        started=0,
        updated=NOW / SECOND,
        monotonic=0,
        receivers=[link],
        writer=writer,
        disk=disk,
    )
    return health.of_running(status, settings.data_dir)


class _NoReceiver(Watcher):
    """Reports a refused connection without trying one."""

    def _check_situation(self) -> Situation:
        link = ReceiverStatus(
            name="local",
            address="127.0.0.1:30005",
            state="down",
            state_s=4,
            cause="connection refused",
        )
        return Situation(health.not_recording(self.settings, "no recorder is running"), [link])


def scene_app(name: str) -> AdsbApp:
    """The app for a scene. It must run in the folder that `write_archive` was given."""
    if name == "first-run":
        return AdsbApp(
            _NoReceiver(Settings(data_dir=Path("none")), clock=lambda: NOW), Path("state")
        )
    receivers = (Receiver(name=RECEIVER, addresses=("127.0.0.1:30005",)),)
    settings = Settings(reference=REFERENCE, areas={"czechia": CZECHIA}, receivers=receivers)
    return AdsbApp(Watcher(settings, _recording, lambda: NOW), Path("state"), demo=True)


def screen_lines(pilot: Pilot[None]) -> list[str]:
    return [strip.text for strip in screen_strips(pilot.app.screen)]


async def until(pilot: Pilot[None], condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, "\n".join(screen_lines(pilot))
        await asyncio.sleep(_POLL_S)


async def _take(pilot: Pilot[None], step: Step) -> None:
    await pilot.press(*step.keys.split())
    await until(pilot, lambda: step.words in "".join(screen_lines(pilot)))


async def play(pilot: Pilot[None], name: str) -> None:
    """Brings an app from `scene_app` to its scene."""
    for step in SCENES[name]:
        await _take(pilot, step)
    await pilot.pause(_SETTLE_S)
