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
from adsbtui.archive.events import Event, EventKind, EventLog, Log, event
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
from adsbtui.recorder.status import Status, WriterStatus, publish, read_status
from adsbtui.recorder.summariser import Summariser
from adsbtui.recorder.writers import Writers

_CLOCK_STEP_S = 2.0
_FIRST_REPORT_S = 0.1
"""Time for the links to connect, so that the first status is not needlessly a bad one."""
_LAST_REPORT_PATIENCE_S = 5.0
_ENDING_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


def _has_terminal() -> bool:
    try:
        os.close(os.open("/dev/tty", os.O_RDONLY | os.O_NOCTTY))
    except OSError:
        return False
    return True


def _clock_offset() -> float:
    """The time of day less the monotonic time. It changes only when the clock is set."""
    return times.now() / SECOND - time.monotonic()


class Recorder:
    """Holds the data folder from its making until `run` returns.

    The links run in the event loop. Everything that touches a disk runs in some other thread, so
    that a disk which does not answer never stops reception.
    """

    def __init__(self, settings: Settings, echo: Log | None = None) -> None:
        """Raises `InputError` if the data folder is taken or unusable.

        `echo` gets each event, and must not block.
        """
        # The TUI that starts us blocks these signals.
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _ENDING_SIGNALS)
        self._settings = settings
        self._echo = echo
        config = config_naming_folder(settings)
        self._folder = DataFolder(settings.data_dir, config)
        self._rescue = Rescue(settings.data_dir)
        self._events = EventLog(settings.data_dir)
        self._started = time.time()
        self._clock_offset = _clock_offset()
        unwritten = self._events.take_from(self._rescue.away)
        if not unwritten or unwritten[-1].kind is not EventKind.STOP:
            self._note_crash()
        self._log(event(EventKind.START, f"recorder {__version__} started (pid {os.getpid()})"))
        if self._folder.note_problem:
            self._log(event(EventKind.NOTE, self._folder.note_problem))
        self._writers = Writers(settings, self._folder, self._log)
        self._writers.archive.use_rescue(self._rescue)
        self._summariser = Summariser(settings, self._log)
        self._housekeeper = Housekeeper(
            self._folder,
            settings.recording,
            self._writers.archive,
            self._writers.current_hours,
            self._log,
            self._summariser.add,
        )
        config_folder = settings.source.parent if settings.source else None
        self._alerts = Alerts(settings.recording.on_health_change, self._log, config_folder)
        self._config = ConfigWatch(settings, names_folder=config is not None)
        self._links = [
            Link(receiver, partial(self._writers.take, receiver.name), self._log)
            for receiver in settings.receivers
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
                self._log(event(EventKind.CRASH, text, since=iso(int(last.updated * SECOND))))

    def _note_clock_step(self) -> None:
        offset = _clock_offset()
        step = offset - self._clock_offset
        self._clock_offset = offset
        if abs(step) > _CLOCK_STEP_S:
            text = f"this machine's clock stepped by {step:+.1f} s"
            self._log(event(EventKind.CLOCK_STEP, text, seconds=round(step, 1)))

    def _note_stop(self, reason: str, writer: WriterStatus) -> None:
        text = f"recorder stopped {reason}; {counted(writer.written, 'message')} written"
        lost = writer.dropped + writer.buffered
        if lost:
            text += f", {lost:,} lost"
        if rescued := sum(writer.rescued.values()):
            text += f", {rescued:,} saved outside the data folder"
        self._log(event(EventKind.STOP, text, cause=reason, dropped=lost))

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
            loop.add_signal_handler(signal.SIGHUP, lambda: self._log(event(EventKind.SIGNAL, text)))
        elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # Respects nohup.
            loop.add_signal_handler(signal.SIGHUP, ending.put_nowait, "SIGHUP")
        # A fault in any task ends the process, because a recorder that only seems alive is worse.
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(self._report())]
            tasks += [group.create_task(link.run()) for link in self._links]
            cause = await ending.get()
            for task in tasks:
                task.cancel()
        for number in _ENDING_SIGNALS:
            loop.remove_signal_handler(number)
            signal.signal(number, signal.SIG_IGN)
        return cause

    async def _report(self) -> None:
        await asyncio.sleep(_FIRST_REPORT_S)
        self._publish(self._status([link.monitor.snapshot() for link in self._links]))
        while True:
            await asyncio.sleep(1)
            self._note_clock_step()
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
            writer=self._writers.archive.status(),
            legacy_writer=self._writers.legacy.status() if self._writers.legacy else None,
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
        self._writers.close()
        self._housekeeper.close()
        self._summariser.close()
        status = self._status([link.monitor.snapshot() for link in self._links], stopped=True)
        self._note_stop(reason, status.writer)
        stopped = health.not_recording(self._settings, f"the recorder was stopped {reason}")
        self._alerts.report(stopped, frozenset(), final=True)
        self._alerts.close()
        self._publish(status, patience_s=_LAST_REPORT_PATIENCE_S)
        if self._publisher and self._publisher.is_alive():  # The disk does not answer.
            publish(self._folder.path, status, folder_is_there=False)
        self._events.save_in(self._rescue.away)
        self._folder.release()
        return ending_of(status, self._folder.path)
