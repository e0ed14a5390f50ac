"""What is remembered about a data folder away from it, for when its disk or its config fails.

Each data folder has a *home* in the user's state folder. The home holds a note, a second lock
that the recorder keeps while it runs, and whatever had to be rescued when it stopped.
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_state_path

from adsbtui.basics.files import write_whole
from adsbtui.recorder.lock import lock_holder

_NOTE_NAME = "note.json"


class Note(NamedTuple):
    """Where a recorder last ran."""

    folder: Path
    mount: Path
    """The mount point of the disk that the folder was on."""
    config: Path | None
    """The config that named the folder; None if `--data` or the default did."""


def _homes() -> Path:
    return user_state_path("adsbtui") / "recorders"


def home_of(folder: Path) -> Path:
    # Links are not followed, as they may lead elsewhere once a disk has gone.
    key = os.fsencode(os.path.abspath(folder))
    with suppress(OSError):  # Several machines may share one home directory.
        key += Path("/etc/machine-id").read_bytes()
    return _homes() / hashlib.sha256(key).hexdigest()[:16]


def write_note(note: Note) -> None:
    paths = {key: str(path) for key, path in note._asdict().items() if path}
    write_whole(home_of(note.folder) / _NOTE_NAME, json.dumps(paths).encode())


def read_note(home: Path) -> Note | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        paths = json.loads((home / _NOTE_NAME).read_bytes())
        config = Path(paths["config"]) if "config" in paths else None
        return Note(Path(paths["folder"]), Path(paths["mount"]), config)
    return None


def forget(folder: Path) -> None:
    (home_of(folder) / _NOTE_NAME).unlink(missing_ok=True)


def home_holder(folder: Path) -> int | None:
    """As `lock_holder`, but it also finds a recorder whose data folder has gone."""
    with suppress(OSError):
        return lock_holder(home_of(folder))
    return None


def folder_in_use(config: Path) -> Path | None:
    """Where a running recorder was sent by this config, whatever the file says by now."""
    with suppress(OSError):
        for home in _homes().iterdir():
            note = read_note(home)
            if note and note.config == config.resolve() and home_holder(note.folder) is not None:
                return note.folder
    return None
