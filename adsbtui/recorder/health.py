"""Whether messages are reaching the disk, in words and as a state."""

import os
import time
from pathlib import Path
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from adsbtui.basics.text import counted, printable, size
from adsbtui.basics.times import SECOND, duration, readable
from adsbtui.config.settings import Settings
from adsbtui.feeds.status import CLOCK_TOLERANCE_S, ReceiverStatus
from adsbtui.recorder import notes
from adsbtui.recorder.folder import missing_disk
from adsbtui.recorder.lock import lock_holder
from adsbtui.recorder.status import DiskStatus, Status, WriterStatus, read_status

State = Literal["ok", "warning", "critical"]
STATES: tuple[State, ...] = ("ok", "warning", "critical")
"""Each at the index of its exit code."""

HUNG_AFTER_S = 8.0
_TEN_YEARS_IN_DAYS = 3650


class Problem(NamedTuple):
    """One thing that is wrong, and how badly."""

    state: State
    subject: str
    """Stays the same while the problem does, though its text may change."""
    text: str


class Health(Struct, kw_only=True):
    """What `status --json` prints."""

    state: State
    summary: str
    reasons: list[str]
    recording: bool
    """Whether a recorder is running and answering."""
    pid: int | None = None
    data_dir: str
    uptime_s: float | None = None
    updated: float | None = None
    receivers: list[ReceiverStatus]
    writer: WriterStatus | None = None
    disk: DiskStatus | None = None


def _link_problem(receiver: ReceiverStatus) -> Problem | None:
    name = receiver.name
    if receiver.state == "connecting":
        doing = "has sent nothing yet" if receiver.connected else "is connecting"
        return Problem("warning", f"link {name}", f"{receiver.label} {doing}")
    if not receiver.connected:
        state = f"{receiver.state} for {duration(receiver.state_s)}"
        return Problem("warning", f"link {name}", f"{receiver.label} is {state}: {receiver.cause}")
    if receiver.too_quiet:
        silence = receiver.state_s if receiver.last_message_s is None else receiver.last_message_s
        text = f"{name} is connected but has had no ADS-B message for {duration(silence)}"
        return Problem("warning", f"quiet {name}", text)
    return None


def _clock_problem(receiver: ReceiverStatus) -> Problem | None:
    offset = receiver.clock_offset_s
    if offset is None or abs(offset) <= CLOCK_TOLERANCE_S:
        return None
    text = f"{receiver.name}'s GPS time is {offset:+.1f} s from this machine's clock"
    return Problem("warning", f"clock {receiver.name}", text)


def problems(status: Status) -> list[Problem]:
    """What is wrong with a running recorder, the worst first."""
    writer = status.writer
    legacy = status.legacy_writer
    disk = status.disk
    found = []
    if writer.problem:
        waiting = f"{counted(writer.buffered, 'message')} waiting, {writer.dropped:,} dropped"
        found.append(Problem("critical", "writer", f"cannot write: {writer.problem} ({waiting})"))
    if not any(receiver.connected for receiver in status.receivers):
        found.append(Problem("critical", "links", "no receiver is connected"))
    for receiver in status.receivers:
        for problem in (_link_problem(receiver), _clock_problem(receiver)):
            if problem:
                found.append(problem)
    if legacy and legacy.problem:
        found.append(Problem("warning", "legacy", f"cannot write legacy files: {legacy.problem}"))
    if legacy and legacy.warning:
        found.append(Problem("warning", "legacy hour", legacy.warning))
    if writer.warning:
        found.append(Problem("warning", "hour", writer.warning))
    found += [Problem("warning", subject, text) for subject, text in status.warnings.items()]
    if disk.low:
        found.append(Problem("warning", "disk", f"little disk left: {disk_words(disk)}"))
    if disk.problem:
        found.append(Problem("warning", "housekeeping", disk.problem))
    return found


def disk_words(disk: DiskStatus) -> str:
    if disk.free_bytes is None:
        return "free space unknown"
    free = f"{size(disk.free_bytes)} free"
    if disk.days_left is None:
        return free
    if disk.days_left > _TEN_YEARS_IN_DAYS:
        return f"{free}, over 10 years"
    return f"{free}, about {counted(round(disk.days_left), 'day')}"


def of_running(status: Status, folder: Path) -> Health:
    """The health of a recorder whose status is fresh."""
    found = problems(status)
    state = found[0].state if found else "ok"
    reasons = [printable(problem.text) for problem in found]
    working = [receiver for receiver in status.receivers if receiver.connected]
    if state == "critical":
        summary = f"Not recording: {'; '.join(reasons)}."
    else:
        rate = sum(receiver.rate for receiver in working)
        names = ", ".join(receiver.name for receiver in working)
        outlook = f", but {'; '.join(reasons)}" if reasons else f"; disk {disk_words(status.disk)}"
        summary = f"Recording {rate:,.0f} messages/s from {names}{outlook}."
    return Health(
        state=state,
        summary=printable(summary),
        reasons=reasons,
        recording=True,
        pid=status.pid,
        data_dir=printable(str(folder)),
        uptime_s=round(status.updated - status.started, 1),
        updated=status.updated,
        receivers=status.receivers,
        writer=status.writer,
        disk=status.disk,
    )


def not_recording(
    settings: Settings, reason: str, pid: int | None = None, last: Status | None = None
) -> Health:
    """It lists the receivers of the `last` status, if there is one, or else the config's."""
    if last:
        known = [(receiver.name, receiver.address) for receiver in last.receivers]
    else:
        known = [(receiver.name, receiver.addresses[0]) for receiver in settings.receivers]
    return Health(
        state="critical",
        summary=printable(f"Not recording: {reason}."),
        reasons=[printable(reason)],
        recording=False,
        pid=pid,
        data_dir=printable(str(settings.data_dir)),
        updated=last.updated if last else None,
        receivers=[
            ReceiverStatus(name=name, address=address, state="down", cause="not recording")
            for name, address in known
        ],
    )


def _age_s(status: Status) -> float:
    """By whichever clock says less, so that a step of the time of day is not taken for a hang."""
    return min(abs(time.time() - status.updated), abs(time.monotonic() - status.monotonic))


def running_pid(folder: Path, status: Status | None) -> int | None:
    """The recorder's pid, or 0 if it is unknown; None if none is running."""
    holder = lock_holder(folder)
    if holder is None:
        holder = notes.home_holder(folder)
    if holder:
        return holder
    fresh = status if status and _age_s(status) < HUNG_AFTER_S else None
    if holder is not None:  # The lock is held, but a full disk kept the pid out of it.
        return fresh.pid if fresh else 0
    # Another user's recorder whose folder has gone tells of itself only in the spare place.
    if fresh and fresh.writer.problem and not fresh.stopped and _exists(fresh.pid):
        return fresh.pid
    return None


def _exists(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    except PermissionError:
        pass  # It is another user's.
    return True


def _why_none_runs(settings: Settings, last: Status | None) -> str:
    folder = settings.data_dir
    if last is None:
        reason = f"no recorder is running for {folder}"
    else:
        when = f"{readable(int(last.updated * SECOND))} UTC"
        reason = f"the recorder (pid {last.pid}) died at about {when}"
        if last.stopped:
            reason = f"the recorder was stopped at {when}"
    if settings.source and (other := notes.folder_in_use(settings.source)):
        reason += f"; this config's recorder still uses {other}, and needs a restart to change that"
    if problem := missing_disk(folder):
        reason += f"; {problem}"
    return reason


def check(settings: Settings) -> Health:
    """The health of the data folder's recorder. Raises `OSError` if it cannot be found out."""
    folder = settings.data_dir
    status = read_status(folder)
    pid = running_pid(folder, status)
    if pid is None:
        return not_recording(settings, _why_none_runs(settings, status), last=status)
    if status is None or status.pid != pid or status.stopped:
        return not_recording(settings, f"the recorder (pid {pid}) has not reported yet", pid)
    if (age := _age_s(status)) > HUNG_AFTER_S:
        reason = f"the recorder (pid {pid}) is hung: no sign of life for {duration(age)}"
        return replace(not_recording(settings, reason, pid, status), writer=status.writer)
    return of_running(status, folder)
