"""The recorder process: links, writers and housekeeping, and a status every second."""

import asyncio
import os
import signal
import threading
import time
from contextlib import suppress
from functools import partial

from adsbtui import __version__
from adsbtui.basics import times
from adsbtui.basics.text import counted
from adsbtui.basics.times import SECOND, iso
from adsbtui.config.settings import Settings
from adsbtui.recording import health
from adsbtui.recording.alerts import Alerts
from adsbtui.recording.events import Event, EventLog, Log, event
from adsbtui.recording.folder import DataFolder
from adsbtui.recording.housekeeping import Housekeeper
from adsbtui.recording.link import Link
from adsbtui.recording.sinks import Sinks
from adsbtui.recording.status import ReceiverStatus, Status, publish, read_status

_CLOCK_STEP_S = 2.0
_ENDING_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


class Recorder:
    """Raises `InputError` if the data folder is taken or unusable. `echo` gets each event and must not block."""

    def __init__(self, settings: Settings, echo: Log | None = None) -> None:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _ENDING_SIGNALS)  # The TUI that starts us blocks them.
        self._settings, self._echo = settings, echo
        self._folder = DataFolder(settings.data_dir)
        self._events = EventLog(settings.data_dir)
        self._started, self._clock_offset = time.time(), self._offset()
        self._note_crash()
        self._log(event("start", f"recorder {__version__} started (pid {os.getpid()})"))
        self._sinks = Sinks(settings, self._folder, self._log)
        self._housekeeper = Housekeeper(
            self._folder, settings.recording, self._sinks.archive, self._sinks.current_hours, self._log
        )
        self._alerts = Alerts(settings.recording.on_health_change, self._log)
        self._links = [Link(r, partial(self._sinks.take, r.name), self._log) for r in settings.receivers]
        self._publisher: threading.Thread | None = None

    def _log(self, entry: Event) -> None:
        self._events.add(entry)
        if self._echo:
            self._echo(entry)

    def _note_crash(self) -> None:
        with suppress(OSError):
            last = read_status(self._settings.data_dir)
            if last and not last.stopped:
                text = f"the last recorder (pid {last.pid}) died without stopping"
                self._log(event("crash", text, since=iso(int(last.updated * SECOND))))

    def run(self) -> int:
        """Records until a signal asks it to stop. Returns how many messages never reached the disk."""
        reason = "by a fault"
        try:
            reason = f"by {asyncio.run(self._serve())}"
        finally:
            lost = self._finish(reason)
        return lost

    async def _serve(self) -> str:
        loop = asyncio.get_running_loop()
        ending: asyncio.Queue[str] = asyncio.Queue()
        for number in _ENDING_SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # Respects nohup.
                loop.add_signal_handler(number, ending.put_nowait, number.name)
        # A fault in any task ends the whole process: a recorder that only seems alive is the worst outcome.
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(job) for job in (self._report(), *(link.run() for link in self._links))]
            cause = await ending.get()
            for task in tasks:
                task.cancel()
        for number in _ENDING_SIGNALS:
            loop.remove_signal_handler(number)
            signal.signal(number, signal.SIG_IGN)
        return cause

    @staticmethod
    def _offset() -> float:
        return times.now() / SECOND - time.monotonic()

    async def _report(self) -> None:
        await asyncio.sleep(0.1)
        self._publish(self._status([link.monitor.snapshot() for link in self._links]))
        while True:
            await asyncio.sleep(1)
            step, self._clock_offset = self._offset() - self._clock_offset, self._offset()
            if abs(step) > _CLOCK_STEP_S:
                self._log(event("clock_step", f"this machine's clock stepped by {step:+.1f} s", seconds=round(step, 1)))
            status = self._status([link.monitor.tick() for link in self._links])
            subjects = frozenset(problem.subject for problem in health.problems(status))
            self._alerts.report(health.of_running(status, self._folder.path), subjects)
            self._publish(status)

    def _status(self, receivers: list[ReceiverStatus], stopped: bool = False) -> Status:
        return Status(
            pid=os.getpid(),
            started=self._started,
            updated=time.time(),
            monotonic=time.monotonic(),
            stopped=stopped,
            receivers=receivers,
            writer=self._sinks.archive.status(),
            legacy_writer=self._sinks.legacy.status() if self._sinks.legacy else None,
            disk=self._housekeeper.status(),
        )

    def _publish(self, status: Status, patience_s: float = 0) -> None:
        """In a thread, because a disk that does not answer must not stop reception."""

        def write() -> None:
            publish(self._folder.path, status, self._folder.is_there)
            if self._folder.is_there:
                self._events.flush()

        if self._publisher:
            self._publisher.join(patience_s)
        if not (self._publisher and self._publisher.is_alive()):
            self._publisher = threading.Thread(target=write, name="status", daemon=True)
            self._publisher.start()
            self._publisher.join(patience_s)

    def _finish(self, reason: str) -> int:
        self._sinks.close()
        self._housekeeper.close()
        status = self._status([link.monitor.snapshot() for link in self._links], stopped=True)
        lost = status.writer.dropped + status.writer.buffered
        losses = f", {lost:,} lost" if lost else ""
        text = f"recorder stopped {reason}; {counted(status.writer.written, 'message')} written{losses}"
        self._log(event("stop", text, cause=reason, dropped=lost))
        self._alerts.report(
            health.not_recording(self._settings, f"the recorder was stopped {reason}"),
            frozenset(),
            final=True,
        )
        self._alerts.close()
        self._publish(status, patience_s=5)
        self._folder.release()
        return lost
