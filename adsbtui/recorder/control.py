"""Starting a detached recorder, and stopping one."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from adsbtui.archive.layout import RECORDER_LOG_NAME
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.config.settings import Settings
from adsbtui.recorder.ending import Ending, ending_of
from adsbtui.recorder.folder import AlreadyRecordingError, check_free
from adsbtui.recorder.health import running_pid
from adsbtui.recorder.status import read_status

START_PATIENCE_S = 30.0
STOP_PATIENCE_S = 60.0
_POLL_S = 0.03

PACKAGE_HOME = Path(__file__).parents[2]
"""Started here, `python -m adsbtui...` finds this very package."""


def recorder_pid(folder: Path) -> int | None:
    return running_pid(folder, read_status(folder))


def start_detached(settings: Settings) -> int:
    """Starts a recorder in a session of its own, and returns its pid once it has reported."""
    folder = settings.data_dir
    arguments = [
        "record",
        "--quiet",
        "--config",
        str(settings.source or os.devnull),
        "--data",
        str(folder),
    ]
    arguments += [f"--receiver={address}" for address in settings.given_addresses]
    try:
        if (pid := recorder_pid(folder)) is not None:
            raise AlreadyRecordingError(folder, pid)
        check_free(folder)
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / RECORDER_LOG_NAME).open("ab") as log:
            begin = log.tell()
            process = subprocess.Popen(
                [sys.executable, "-m", "adsbtui", *arguments],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=PACKAGE_HOME,
                start_new_session=True,
            )
    except OSError as error:
        raise InputError(f"cannot record to {describe_os_error(error)}") from None
    threading.Thread(target=process.wait, name="reaper", daemon=True).start()
    deadline = time.monotonic() + START_PATIENCE_S
    while process.returncode is None and time.monotonic() < deadline:
        if (status := read_status(folder)) and status.pid == process.pid:
            return process.pid
        time.sleep(_POLL_S)
    cause = _last_words(folder / RECORDER_LOG_NAME, begin)
    raise InputError(f"the recorder did not start: {cause}")


def _last_words(log: Path, begin: int) -> str:
    """The last line that the recorder printed after this offset."""
    lines = log.read_bytes()[begin:].decode(errors="replace").strip().splitlines()
    return lines[-1].removeprefix("adsbtui: ") if lines else f"see {log}"


def stop(folder: Path) -> int | None:
    """Ends the recorder, waits for it to finish, and returns its pid; None if none was running."""
    pid = recorder_pid(folder)
    if pid is None:
        return None
    if not pid:
        raise InputError(f"a recorder holds {folder}, but has not said its pid; try again")
    try:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGTERM)
            os.kill(pid, signal.SIGCONT)  # A suspended process would never act on the first.
    except PermissionError:
        raise InputError(f"the recorder (pid {pid}) belongs to another user") from None
    deadline = time.monotonic() + STOP_PATIENCE_S
    while recorder_pid(folder) == pid or _is_alive(pid):
        if time.monotonic() > deadline:
            raise InputError(
                f"the recorder (pid {pid}) has not stopped after {STOP_PATIENCE_S:g} s; "
                "kill -9 ends it, and loses only the messages that wait in memory"
            )
        time.sleep(_POLL_S)
    return pid


def ending(folder: Path, pid: int) -> Ending:
    """How the recorder that `stop` has ended fared."""
    last = read_status(folder)
    if last is None or last.pid != pid:
        remark = "the recorder left no report, so messages may have been lost"
        return Ending(lost=True, remarks=[remark])
    return ending_of(last, folder)


def _is_alive(pid: int) -> bool:
    """A recorder outlives its lock: by a moment, or by its whole rescue if its disk has gone."""
    try:
        stat = Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False
    # The line reads "pid (name) state ...", and Z is a process that has ended.
    after_name = stat.rpartition(") ")[2]
    return not after_name.startswith("Z")
