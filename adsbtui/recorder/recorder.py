"""The recorder process: links, writers and housekeeping, and a status every second."""

import asyncio
import os
import signal
import threading
import time
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

from adsbtui import __version__
from adsbtui.archive.events import Event, EventLog, Log, event
from adsbtui.basics import times
from adsbtui.basics.text import counted, printable
from adsbtui.basics.times import SECOND, iso
from adsbtui.config.settings import Settings
from adsbtui.feeds.link import Link
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.recorder import health
from adsbtui.recorder.alerts import Alerts
from adsbtui.recorder.config_watch import ConfigWatch, config_naming_folder
from adsbtui.recorder.ending import Ending, ending_of
from adsbtui.recorder.folder import DataFolder
from adsbtui.recorder.housekeeping import Housekeeper
from adsbtui.recorder.rescue import Rescue
from adsbtui.recorder.sinks import Sinks
from adsbtui.recorder.status import Status, publish, read_status

_CLOCK_STEP_S = 2.0
_ENDING_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


def _has_terminal() -> bool:
    try:
        os.close(os.open("/dev/tty", os.O_RDONLY | os.O_NOCTTY))
    except OSError:
        return False
    return True


class Recorder:
    """Raises `InputError` if the data folder is taken or unusable. `echo` gets each event and must not block."""

    def __init__(self, settings: Settings, echo: Log | None = None) -> None:
        signal.pthread_sigmask(
            signal.SIG_UNBLOCK, _ENDING_SIGNALS
        )  # The TUI that starts us blocks them.
        self._settings, self._echo = settings, echo
        config = config_naming_folder(settings)
        self._folder = DataFolder(settings.data_dir, config)
        self._rescue = Rescue(settings.data_dir)
        self._events = EventLog(settings.data_dir)
        self._started, self._clock_offset = time.time(), self._offset()
        unwritten = self._events.take_from(self._rescue.away)
        if not unwritten or unwritten[-1].event != "stop":
            self._note_crash()
        self._log(event("start", f"recorder {__version__} started (pid {os.getpid()})"))
        if self._folder.note_problem:
            self._log(event("note", self._folder.note_problem))
        self._sinks = Sinks(settings, self._folder, self._log)
        self._sinks.archive.use_rescue(self._rescue)
        self._housekeeper = Housekeeper(
            self._folder,
            settings.recording,
            self._sinks.archive,
            self._sinks.current_hours,
            self._log,
        )
        config_folder = settings.source.parent if settings.source else None
        self._alerts = Alerts(settings.recording.on_health_change, self._log, config_folder)
        self._config = ConfigWatch(settings, names_folder=config is not None)
        self._links = [
            Link(r, partial(self._sinks.take, r.name), self._log) for r in settings.receivers
        ]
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

    def run(self) -> Ending:
        """Records until a signal asks it to stop."""
        reason = "by a fault"
        try:
            reason = f"by {asyncio.run(self._serve())}"
        finally:
            ending = self._finish(reason)
        return ending

    async def _serve(self) -> str:
        loop = asyncio.get_running_loop()
        ending: asyncio.Queue[str] = asyncio.Queue()
        for number in (signal.SIGTERM, signal.SIGINT):
            loop.add_signal_handler(number, ending.put_nowait, number.name)
        if not _has_terminal():
            # Nothing can hang up, so the sender hoped for a reload. That must not end the run.
            text = "SIGHUP is ignored; restart the recorder to apply a changed config"
            loop.add_signal_handler(signal.SIGHUP, lambda: self._log(event("signal", text)))
        elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # Respects nohup.
            loop.add_signal_handler(signal.SIGHUP, ending.put_nowait, "SIGHUP")
        # A fault in any task ends the whole process: a recorder that only seems alive is the worst outcome.
        async with asyncio.TaskGroup() as group:
            tasks = [
                group.create_task(job)
                for job in (self._report(), *(link.run() for link in self._links))
            ]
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
                self._log(
                    event(
                        "clock_step",
                        f"this machine's clock stepped by {step:+.1f} s",
                        seconds=round(step, 1),
                    )
                )
            status = self._status([link.monitor.tick() for link in self._links])
            self._alert(status)
            self._publish(status)

    def _alert(self, status: Status) -> None:
        # The command is not told of its own failure, which could make it run without end.
        others = {subject: text for subject, text in status.warnings.items() if subject != "alert"}
        status = replace(status, warnings=others)
        subjects = frozenset(problem.subject for problem in health.problems(status))
        self._alerts.report(health.of_running(status, self._folder.path), subjects)

    def _warnings(self) -> dict[str, str]:
        found = {
            "alert": self._alerts.problem,
            "events": self._events.problem,
            "config": self._config.problem,
        }
        return {subject: printable(text) for subject, text in found.items() if text}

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
            warnings=self._warnings(),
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

    def _finish(self, reason: str) -> Ending:
        self._config.close()
        self._sinks.close()
        self._housekeeper.close()
        status = self._status([link.monitor.snapshot() for link in self._links], stopped=True)
        lost = status.writer.dropped + status.writer.buffered
        losses = f", {lost:,} lost" if lost else ""
        if rescued := sum(status.writer.rescued.values()):
            losses += f", {rescued:,} saved outside the data folder"
        text = f"recorder stopped {reason}; {counted(status.writer.written, 'message')} written{losses}"
        self._log(event("stop", text, cause=reason, dropped=lost))
        self._alerts.report(
            health.not_recording(self._settings, f"the recorder was stopped {reason}"),
            frozenset(),
            final=True,
        )
        self._alerts.close()
        self._publish(status, patience_s=5)
        if self._publisher and self._publisher.is_alive():  # The disk does not answer.
            publish(self._folder.path, status, folder_is_there=False)
        self._events.save_in(self._rescue.away)
        self._folder.release()
        return ending_of(status, self._folder.path)
