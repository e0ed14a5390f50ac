"""Each screen of the real app, on the demo's traffic at a fixed moment: for the README and the snapshot tests."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from pathlib import Path

from textual.pilot import Pilot
from textual.strip import Strip

from adsbtui.basics.times import SECOND, parse_time
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Situation, Watcher
from adsbtui.recorder import health
from adsbtui.recorder.status import DiskStatus, Status, WriterStatus
from adsbtui.simulator.demo_process import CZECHIA
from adsbtui.simulator.history import RECEIVER, REFERENCE, demo_traffic, write_history
from adsbtui.tui.app import AdsbApp

NOW = parse_time("2026-06-18 13:42:07")
_RESULT = (("3", "archive:"), ("enter", "Overall"))

# Keys to press, each with words that must then appear.
SCENES: dict[str, tuple[tuple[str, str], ...]] = {
    "live": (),
    "details": (("f enter", "now"),),
    "stop": (("r", "Stop the recorder?"),),
    "help": (("?", "Everywhere"),),
    "health": (("2", "recorded since"),),
    "gaps": (("2", "recorded since"), ("right", "Cause")),
    "events": (("2", "recorded since"), ("right right", "What happened")),
    "rate": (("2", "recorded since"), ("left", "now")),
    "form": _RESULT[:1],
    "summary": _RESULT,
    "versions": (*_RESULT, ("right", "type codes")),
    "integrity": (*_RESULT, ("right " * 2, "Containment")),
    "accuracy": (*_RESULT, ("right " * 3, "uncertainty")),
    "requirements": (*_RESULT, ("right " * 4, "all criteria")),
    "aircraft": (*_RESULT, ("left " * 3, "Failing")),
    "flights": (*_RESULT, ("left " * 3, "Failing"), ("enter", "Flight 1")),
    "trends": (*_RESULT, ("left left", "100 %")),
    "interference": (*_RESULT, ("left", "Share of aircraft")),
    "first-run": (),
}


def write_archive(folder: Path) -> None:
    write_history(folder / "Data", demo_traffic(1, NOW), NOW, days=2)


def _recording(settings: Settings) -> health.Health:
    """Stands in for a recorder, whose figures would differ from run to run."""
    rates = [170 + n * 37 % 29 for n in range(60)]
    link = ReceiverStatus(
        name=RECEIVER, address="127.0.0.1:30005", state="receiving", state_s=134_000, connected=True
    )
    link.format, link.rate, link.rates, link.messages, link.last_message_s, link.signal_dbfs = (
        "beast",
        184,
        rates,
        9000,
        0,
        -16,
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
    def _look(self) -> Situation:
        link = ReceiverStatus(
            name="local",
            address="127.0.0.1:30005",
            state="down",
            state_s=4,
            cause="connection refused",
        )
        return Situation(health.not_recording(self.settings, "no recorder is running"), [link])


def scene_app(name: str) -> AdsbApp:
    """Run it in the folder of `write_archive`."""
    if name == "first-run":
        return AdsbApp(
            _NoReceiver(Settings(data_dir=Path("none")), clock=lambda: NOW), Path("state")
        )
    receivers = (Receiver(name=RECEIVER, addresses=("127.0.0.1:30005",)),)
    settings = Settings(reference=REFERENCE, areas={"czechia": CZECHIA}, receivers=receivers)
    return AdsbApp(Watcher(settings, _recording, lambda: NOW), Path("state"), demo=True)


def screen_strips(pilot: Pilot[None]) -> list[Strip]:
    """Textual has no public way to the screen's content but an SVG."""
    return pilot.app.screen._compositor.render_strips()


def screen_lines(pilot: Pilot[None]) -> list[str]:
    return [strip.text for strip in screen_strips(pilot)]


async def until(pilot: Pilot[None], condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "\n".join(screen_lines(pilot))
        await asyncio.sleep(0.03)


def play(name: str) -> Callable[[Pilot[None]], Awaitable[None]]:
    async def steps(pilot: Pilot[None]) -> None:
        for keys, words in (("", "Tried" if name == "first-run" else "enter open"), *SCENES[name]):
            await pilot.press(*keys.split())
            await until(pilot, lambda words=words: words in "".join(screen_lines(pilot)))
        # The hint line follows on the app's next tick.
        await pilot.pause(0.5)

    return steps
