"""Runs the user's command when health changes."""

import os
import queue
import signal
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from adsbtui.archive.events import EventKind, Log, event
from adsbtui.recorder.health import Health

TIMEOUT_S = 30.0
_STEADY_REPORTS = 2
"""A change must last for this many reports, so that a quick reconnect wakes nobody."""
_MOST_WAITING = 20
_CLOSE_PATIENCE_S = 5.0


class _News(NamedTuple):
    """The command runs when either of these changes."""

    state: str
    subjects: frozenset[str]


class Alerts:
    """Commands run in turn, in a thread, so that a slow one never holds up the recording."""

    def __init__(self, command: str | None, log: Log, folder: Path | None = None) -> None:
        """The command runs in `folder`, wherever and however the recorder was started."""
        self._command = command
        self._log = log
        self._folder = folder
        self.problem: str | None = None
        """What went wrong when the command last ran."""
        self._told = _News("unknown", frozenset())
        self._differing = 0
        self._waiting: queue.Queue[dict[str, str] | None] = queue.Queue(_MOST_WAITING)
        self._thread = threading.Thread(target=self._run, name="alerts", daemon=True)
        self._thread.start()

    def report(self, health: Health, subjects: frozenset[str], final: bool = False) -> None:
        """Call this once a second. `subjects` are those of the present problems."""
        news = _News(health.state, subjects)
        self._differing = 0 if news == self._told else self._differing + 1
        if self._differing < _STEADY_REPORTS and not final:
            return
        details = {
            "ADSBTUI_STATE": health.state,
            "ADSBTUI_PREVIOUS_STATE": self._told.state,
            "ADSBTUI_SUMMARY": health.summary,
            "ADSBTUI_REASONS": "\n".join(health.reasons),
            "ADSBTUI_DATA_DIR": health.data_dir,
        }
        with suppress(queue.Full):  # The next report tries again.
            self._waiting.put_nowait(details)
            self._told = news
            self._differing = 0

    def _run(self) -> None:
        while (details := self._waiting.get()) is not None:
            if self._command:
                failure = _execute(self._command, details, self._folder)
                self.problem = f"on_health_change {failure}" if failure else None
                if self.problem:
                    self._log(event(EventKind.ALERT, self.problem))

    def close(self) -> None:
        with suppress(queue.Full):
            self._waiting.put_nowait(None)
        self._thread.join(_CLOSE_PATIENCE_S)


def _execute(command: str, details: dict[str, str], folder: Path | None) -> str | None:
    """Returns what went wrong, if anything."""
    try:
        process = subprocess.Popen(
            command,
            shell=True,
            cwd=folder,
            env=os.environ | details,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )
    except (OSError, ValueError) as error:
        return f"could not be run: {error}"
    try:
        code = process.wait(TIMEOUT_S)
    except subprocess.TimeoutExpired:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        return f"was ended after {TIMEOUT_S:g} s"
    return f"ended with exit code {code}" if code else None
