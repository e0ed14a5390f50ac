"""Has finished hours summarised, by a process that cannot get in the way of recording.

The work needs NumPy and Numba, and much more memory than the recorder, so each hour gets a new
process. It reads one line of JSON with the hour and the settings, and ends as soon as its standard
input closes, which also happens when the recorder is killed.
"""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

import msgspec

from adsbtui.archive.events import EventKind, Log, event
from adsbtui.archive.layout import SIMULATED_NAME
from adsbtui.archive.summary_folder import hour_label
from adsbtui.basics.text import printable
from adsbtui.config.settings import Settings
from adsbtui.recorder.control import PACKAGE_HOME
from adsbtui.recorder.forecast import MEGABYTE

COMMAND = (sys.executable, "-m", "adsbtui.cli.index_hour")
TIME_LIMIT_S = 1200.0
_POLL_S = 0.2
_MOST_WAITING = 48
"""Beyond this the oldest hours are left to `adsbtui index`."""
_MOST_FAILURES_LOGGED = 3
"""In a row."""
_CLOSE_PATIENCE_S = 2.0
_LOWEST_PRIORITY = 19
_FIRST_TO_BE_KILLED = "1000"
_LAST_WORDS_BYTES = 300


def request_line(hour: int, settings: Settings) -> bytes:
    request = {"hour": hour, "settings": msgspec.to_builtins(settings, enc_hook=os.fspath)}
    return json.dumps(request).encode() + b"\n"


def read_request(line: bytes) -> tuple[int, Settings]:
    request = json.loads(line)
    settings = msgspec.convert(request["settings"], Settings, dec_hook=lambda _, text: Path(text))
    return request["hour"], settings


def _with_idle_io(command: Sequence[str]) -> list[str]:
    """Without `ionice`, Linux still derives a low I/O priority from the CPU priority."""
    if ionice := shutil.which("ionice"):
        return [ionice, "-t", "-c", "3", *command]
    return list(command)


def _demote(pid: int) -> None:
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, pid, _LOWEST_PRIORITY)
    with suppress(OSError):
        Path(f"/proc/{pid}/oom_score_adj").write_text(_FIRST_TO_BE_KILLED)


def _failure(code: int, errors: IO[bytes]) -> str:
    if code < 0:
        return f"it was killed by signal {-code}"
    errors.seek(max(0, errors.seek(0, os.SEEK_END) - _LAST_WORDS_BYTES))
    lines = errors.read().decode(errors="replace").strip().splitlines()
    return printable(lines[-1]) if lines else f"it ended with exit code {code}"


class Summariser:
    """Runs one process at a time, from a thread of its own. Each hour gets one attempt."""

    def __init__(
        self,
        settings: Settings,
        log: Log,
        command: Sequence[str] = COMMAND,
        time_limit_s: float = TIME_LIMIT_S,
    ) -> None:
        self._settings = settings
        self._log = log
        self._command = command
        self._time_limit_s = time_limit_s
        self._waiting: deque[int] = deque(maxlen=_MOST_WAITING)
        self._failures = 0
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name="summaries", daemon=True)
        # The demo's folder is soon deleted, and its TUI should have the machine to itself.
        is_demo = os.path.exists(settings.data_dir / SIMULATED_NAME)
        if settings.recording.summarise and not is_demo:
            self._thread.start()

    def add(self, hour: int) -> None:
        """Never waits."""
        self._waiting.append(hour)

    def _run(self) -> None:
        while not self._stop.wait(_POLL_S):
            if self._waiting and self._has_room():
                hour = self._waiting.popleft()
                try:
                    failure = self._summarise(hour)
                except OSError as error:
                    failure = str(error)
                if not self._stop.is_set():
                    self._note(hour, failure)

    def _has_room(self) -> bool:
        try:
            free = shutil.disk_usage(self._settings.data_dir).free
        except OSError:
            return False
        return free > self._settings.recording.warn_free_mb * MEGABYTE

    def _summarise(self, hour: int) -> str | None:
        """Returns what went wrong, if anything."""
        # A file in memory needs no disk, and unlike a pipe it needs no reader while it fills.
        with (
            open(os.memfd_create("errors"), "w+b") as errors,
            subprocess.Popen(
                _with_idle_io(self._command),
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                cwd=PACKAGE_HOME,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                # Out of reach of Ctrl+C. A new session would get its own share of the processor.
                process_group=0,
            ) as process,
        ):
            try:
                assert process.stdin
                _demote(process.pid)
                with suppress(BrokenPipeError):  # Its last words say more.
                    process.stdin.write(request_line(hour, self._settings))
                deadline = time.monotonic() + self._time_limit_s
                while process.poll() is None:
                    if self._stop.wait(_POLL_S) or time.monotonic() > deadline:
                        return f"it was ended after {self._time_limit_s:g} s"
                return _failure(process.returncode, errors) if process.returncode else None
            finally:
                process.kill()

    def _note(self, hour: int, failure: str | None) -> None:
        if failure is None:
            self._failures = 0
            return
        self._failures += 1
        text = f"cannot summarise {hour_label(hour)}: {failure}; recording is not affected"
        if self._failures == _MOST_FAILURES_LOGGED:
            text += "; no more of these are logged until an hour succeeds"
        if self._failures <= _MOST_FAILURES_LOGGED:
            self._log(event(EventKind.SUMMARY, text))

    def close(self) -> None:
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join(_CLOSE_PATIENCE_S)
