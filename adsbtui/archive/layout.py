"""Where things lie in a data folder.

Each UTC hour has a file such as `2026-01-31/2026-01-31T23.csv`. Once the hour is over, the file is
compressed and its name gains `.zst`.
"""

import re
from datetime import UTC, datetime
from pathlib import Path

from adsbtui.basics.times import HOUR, from_datetime, to_datetime

STATUS_NAME = "status.json"
EVENTS_NAME = "events.jsonl"
LOCK_NAME = "recorder.lock"
RECORDER_LOG_NAME = "recorder.log"
SIMULATED_NAME = "SIMULATED"
NOT_RECORDINGS = {STATUS_NAME, EVENTS_NAME, LOCK_NAME, RECORDER_LOG_NAME, SIMULATED_NAME}
"""The files that lie beside the hours."""
SUMMARIES_NAME = ".summaries"
"""The folder of cached hour summaries. It is hidden, so it is never taken for input."""

_HOUR_NAME = re.compile(r"(\d{4})-(\d\d)-(\d\d)T(\d\d)\.csv(\.zst)?", re.ASCII)
_DAY_NAME = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


def hour_start(time: int) -> int:
    return time - time % HOUR


def hour_path(folder: Path, time: int) -> Path:
    """The plain file of the hour that holds this moment."""
    when = to_datetime(time)
    return folder / f"{when:%Y-%m-%d}" / f"{when:%Y-%m-%dT%H}.csv"


def compressed_path(plain: Path) -> Path:
    return plain.with_name(plain.name + ".zst")


def hour_of(folder_name: str, name: str) -> int | None:
    """When an hour's file begins, or None if this is not the name and place of one."""
    match = _HOUR_NAME.fullmatch(name)
    if not match or not name.startswith(folder_name + "T"):
        return None
    year, month, day, hour = map(int, match.groups()[:4])
    try:
        return from_datetime(datetime(year, month, day, hour, tzinfo=UTC))
    except ValueError:
        return None


def hour_files(folder: Path) -> list[tuple[int, Path]]:
    """Every hour's file, oldest first. Links, and files of any other name, are not ours."""
    found = []
    for day in _entries(folder):
        if not _DAY_NAME.fullmatch(day.name) or day.is_symlink():
            continue
        for path in _entries(day):
            hour = hour_of(day.name, path.name)
            if hour is not None and not path.is_symlink():
                found.append((hour, path))
    return sorted(found)


def _entries(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except (FileNotFoundError, NotADirectoryError):
        return []
