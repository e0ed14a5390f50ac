"""Rewrites recordings as our archive, or as AnalyzeADSB's hourly files."""

import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Literal

from adsbtui.archive import layout
from adsbtui.archive.hours import compress
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.jit import Array
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import select
from adsbtui.formats import archive, legacy
from adsbtui.formats.messages import OVERLAPS, Fate, Receivers, frames_of, path_name, path_of
from adsbtui.modes.frame import Frame, is_kept
from adsbtui.reading.input_files import InputFiles, Tuning
from adsbtui.reading.merge import Batches
from adsbtui.reading.selection import Selection

Target = Literal["archive", "legacy"]

UNNAMED_RECEIVER = "imported"


@dataclass
class Converted:
    files: int = 0
    written: int = 0
    left_out: int = 0
    warnings: list[str] = field(default_factory=list)


class _Lines:
    """How frames become lines of the target, and which file holds an hour."""

    def __init__(self, target: Target, all_frames: bool) -> None:
        self._target, self._all_frames, self._ports = target, all_frames, legacy.Ports()
        self.header = archive.HEADER if target == "archive" else b""

    def path(self, folder: Path, hour: int) -> Path:
        return (
            layout.hour_path(folder, hour)
            if self._target == "archive"
            else folder / legacy.file_name(hour)
        )

    def of(self, frame: Frame) -> str | None:
        time = frame.time or 0
        if self._target == "legacy":
            return legacy.line(time, frame.data, self._ports.of(frame.receiver))
        name = archive.safe_receiver(frame.receiver or UNNAMED_RECEIVER)
        return (
            archive.line(time, frame.data, name, frame.signal)
            if is_kept(frame.data, self._all_frames)
            else None
        )


def convert(
    selection: Selection, target: Target, folder: Path, all_frames: bool, progress: Progress
) -> Converted:
    """The files are made in a hidden folder, and moved into place only if none of them is there already."""
    recordings = InputFiles(selection, progress, Tuning())
    recordings.need_dates("converting it")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".converting-", dir=folder) as name:
            lines = _Lines(target, all_frames)
            done = recordings.read_with(
                partial(_write, recordings.receivers, lines, Path(name), folder, progress)
            )
            for file in sorted(path for path in Path(name).rglob("*") if path.is_file()):
                final = folder / file.relative_to(name)
                final.parent.mkdir(exist_ok=True)
                file.rename(final)
                done.files += 1
    except OSError as error:
        raise InputError(f"cannot write {describe_os_error(error)}") from None
    done.warnings = recordings.warnings
    if target == "archive" and any(
        name.startswith(legacy.RECEIVER_PREFIX) for name in recordings.receivers.names.values()
    ):
        done.warnings.append(
            f"frames were rebuilt from legacy lines, and are marked by a receiver named {legacy.RECEIVER_PREFIX}PORT"
        )
    return done


def _named_frames(batch: Array, receivers: Receivers) -> Iterator[Frame]:
    """Files and clocks that overlap get a name each, which keeps their copies apart."""
    for frame, path in zip(frames_of(batch, receivers), path_of(batch).tolist(), strict=True):
        if path % OVERLAPS or (path and not frame.receiver):
            frame = frame._replace(receiver=path_name(path, receivers, UNNAMED_RECEIVER))
        yield frame


def _write(
    receivers: Receivers,
    lines: _Lines,
    draft: Path,
    folder: Path,
    progress: Progress,
    batches: Batches,
) -> Converted:
    # An attempt before this one may have been cut short by a file that was out of order.
    shutil.rmtree(draft)
    draft.mkdir()
    done = Converted()
    plain: set[Path] = set()
    for batch in batches:
        done.left_out += len(batch)
        frames = _named_frames(select(batch, batch["fate"] != Fate.MLAT), receivers)
        for hour, group in groupby(frames, lambda frame: layout.hour_start(frame.time or 0)):
            if not (text := list(filter(None, map(lines.of, group)))):
                continue
            final, path = lines.path(folder, hour), lines.path(draft, hour)
            if taken := [file for file in (final, layout.compressed_path(final)) if file.exists()]:
                raise InputError(
                    f"{taken[0]} exists already, so nothing was written: choose another folder"
                )
            path.parent.mkdir(exist_ok=True)
            with path.open("ab") as file:
                file.write((b"" if file.tell() else lines.header) + "".join(text).encode())
            done.written += len(text)
            if lines.header:
                # Compressing as it goes keeps the room that a conversion needs near that of its result.
                plain.add(path)
                if len(plain) > 2:
                    compress(finished := min(plain - {path}))
                    plain.remove(finished)
    for path in plain:
        compress(path, check=progress.check)
    done.left_out -= done.written
    return done
