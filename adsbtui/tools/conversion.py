"""Rewrites recordings as our archive, or as AnalyzeADSB's hourly files.

The files are made in a hidden draft folder, and moved into place only once all are complete and
none has turned out to exist already.
"""

import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal

from adsbtui.archive import layout
from adsbtui.archive.hours import compress
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import select
from adsbtui.formats import archive, legacy
from adsbtui.formats.messages import (
    OVERLAPS,
    Fate,
    Messages,
    Receivers,
    frames_of,
    path_name,
    path_of,
)
from adsbtui.modes.frame import Frame, is_kept
from adsbtui.reading.input_files import InputFiles, WorkSizes
from adsbtui.reading.merge import Batches
from adsbtui.reading.selection import Selection

Target = Literal["archive", "legacy"]

UNNAMED_RECEIVER = "imported"
_MOST_PLAIN_HOURS = 2
"""Compressing the others on the way keeps the room that is needed near that of the result."""


@dataclass
class Converted:
    """What a conversion did. Each message that was read is either `written` or `left_out`."""

    files: int = 0
    written: int = 0
    left_out: int = 0
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _ArchiveOutput:
    """The names and lines of our archive."""

    all_frames: bool
    header = archive.HEADER
    is_compressed = True

    def path(self, folder: Path, hour: int) -> Path:
        return layout.hour_path(folder, hour)

    def line(self, frame: Frame) -> str | None:
        if not is_kept(frame.data, self.all_frames):
            return None
        name = archive.safe_receiver(frame.receiver or UNNAMED_RECEIVER)
        return archive.line(_time_of(frame), frame.data, name, frame.signal)


@dataclass(frozen=True)
class _LegacyOutput:
    """The names and lines of AnalyzeADSB's files."""

    ports: legacy.Ports = field(default_factory=legacy.Ports)
    header = b""
    is_compressed = False

    def path(self, folder: Path, hour: int) -> Path:
        return folder / legacy.file_name(hour)

    def line(self, frame: Frame) -> str | None:
        return legacy.line(_time_of(frame), frame.data, self.ports.of(frame.receiver))


@dataclass
class _Draft:
    """The files being made in `folder`, laid out as they will be in `destination`."""

    folder: Path
    destination: Path
    output: _ArchiveOutput | _LegacyOutput
    receivers: Receivers
    progress: Progress
    _to_compress: set[Path] = field(default_factory=set)

    def write(self, batches: Batches) -> Converted:
        # An attempt before this one may have been cut short by a file that was out of order.
        shutil.rmtree(self.folder)
        self.folder.mkdir()
        self._to_compress.clear()
        read = 0
        written = 0
        for batch in batches:
            read += len(batch)
            frames = _named_frames(select(batch, batch["fate"] != Fate.MLAT), self.receivers)
            for hour, group in groupby(frames, lambda frame: layout.hour_start(_time_of(frame))):
                lines = [line for line in map(self.output.line, group) if line]
                if lines:
                    self._append(hour, lines)
                    written += len(lines)
        for path in self._to_compress:
            compress(path, check=self.progress.check)
        return Converted(written=written, left_out=read - written)

    def move_into_place(self) -> int:
        """Returns how many files there were."""
        files = sorted(path for path in self.folder.rglob("*") if path.is_file())
        for file in files:
            final = self.destination / file.relative_to(self.folder)
            final.parent.mkdir(exist_ok=True)
            file.rename(final)
        return len(files)

    def _append(self, hour: int, lines: list[str]) -> None:
        final = self.output.path(self.destination, hour)
        for taken in (final, layout.compressed_path(final)):
            if taken.exists():
                raise InputError(
                    f"{taken} exists already, so nothing was written: choose another folder"
                )
        path = self.output.path(self.folder, hour)
        path.parent.mkdir(exist_ok=True)
        with path.open("ab") as file:
            if file.tell() == 0:
                file.write(self.output.header)
            file.write("".join(lines).encode())
        if self.output.is_compressed:
            self._to_compress.add(path)
            if len(self._to_compress) > _MOST_PLAIN_HOURS:
                oldest = min(self._to_compress - {path})
                compress(oldest)
                self._to_compress.remove(oldest)


def convert(
    selection: Selection, target: Target, folder: Path, all_frames: bool, progress: Progress
) -> Converted:
    """Writes the selected messages to `folder`. Raises `InputError` rather than replace a file."""
    recordings = InputFiles(selection, progress, WorkSizes())
    recordings.require_dates("converting it")
    output = _ArchiveOutput(all_frames) if target == "archive" else _LegacyOutput()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".converting-", dir=folder) as hidden:
            draft = _Draft(Path(hidden), folder, output, recordings.receivers, progress)
            done = recordings.read_with(draft.write)
            done.files = draft.move_into_place()
    except OSError as error:
        raise InputError(f"cannot write {describe_os_error(error)}") from None
    done.warnings = recordings.warnings
    names = recordings.receivers.names.values()
    if target == "archive" and any(name.startswith(legacy.RECEIVER_PREFIX) for name in names):
        done.warnings.append(
            "frames were rebuilt from legacy lines, and are marked by a receiver named "
            f"{legacy.RECEIVER_PREFIX}PORT"
        )
    return done


def _time_of(frame: Frame) -> int:
    assert frame.time is not None, "only input with dates is converted"
    return frame.time


def _named_frames(batch: Messages, receivers: Receivers) -> Iterator[Frame]:
    """Files and clocks that overlap get a name each, which keeps their copies apart."""
    for frame, path in zip(frames_of(batch, receivers), path_of(batch).tolist(), strict=True):
        is_of_overlapping_file = path % OVERLAPS != 0
        is_of_further_clock = path != 0 and not frame.receiver
        if is_of_overlapping_file or is_of_further_clock:
            frame = frame._replace(receiver=path_name(path, receivers, UNNAMED_RECEIVER))
        yield frame
