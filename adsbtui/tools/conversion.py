"""Rewrites recordings as our archive, or as AnalyzeADSB's hourly files.

The files are made in a hidden draft folder, and moved into place only once all are complete and
none has turned out to exist already.
"""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.progress import Progress
from adsbtui.formats import legacy
from adsbtui.formats.messages import Receivers
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.merge import Batches
from adsbtui.reading.selection import Selection
from adsbtui.reading.source_set import WorkSizes
from adsbtui.tools.hour_files import ArchiveFiles, LegacyFiles
from adsbtui.tools.lines import Lines, LineWriter

Target = Literal["archive", "legacy"]


@dataclass
class Converted:
    """What a conversion did. Each message that was read is either `written` or `left_out`."""

    files: int = 0
    written: int = 0
    left_out: int = 0
    warnings: list[str] = field(default_factory=list)


@dataclass
class _Draft:
    """The files being made in `folder`, laid out as they will be in `destination`."""

    folder: Path
    destination: Path
    target: Target
    all_frames: bool
    receivers: Receivers
    progress: Progress
    _must_be_free: set[Path] = field(default_factory=set)

    def write(self, batches: Batches) -> Converted:
        # An attempt before this one may have been cut short by a file that was out of order.
        shutil.rmtree(self.folder)
        self.folder.mkdir()
        self._must_be_free.clear()
        files = ArchiveFiles(self.progress.check) if self.target == "archive" else LegacyFiles()
        done = Converted()
        for hour, group in groupby(self._lines(batches, done), lambda lines: lines.hour):
            for name in files.names(self.destination, hour):
                _require_free(name)
                self._must_be_free.add(name)
            files.add(files.names(self.folder, hour)[0], (lines.text for lines in group))
        files.finish()
        return done

    def move_into_place(self) -> int:
        """Moves all the files or none, and returns how many there were."""
        # A recorder may have begun one of these hours meanwhile.
        for name in self._must_be_free:
            _require_free(name)
        files = sorted(path for path in self.folder.rglob("*") if path.is_file())
        with ExitStack() as undo:
            for file in files:
                final = self.destination / file.relative_to(self.folder)
                if not final.parent.is_dir():
                    final.parent.mkdir()
                    undo.callback(final.parent.rmdir)
                # Noted first, since Ctrl+C may come just after the move.
                undo.callback(final.unlink, missing_ok=True)
                file.rename(final)
            undo.pop_all()
        return len(files)

    def _lines(self, batches: Batches, done: Converted) -> Iterator[Lines]:
        """The lines of all the batches, which it counts in `done`."""
        writer = LineWriter(self.receivers, self.target == "legacy", self.all_frames)
        read = 0
        for batch in batches:
            read += len(batch)
            for lines in writer.lines(batch):
                done.written += lines.messages
                yield lines
        done.left_out = read - done.written


def _require_free(path: Path) -> None:
    if path.exists():
        raise InputError(f"{path} exists already, so nothing was written: choose another folder")


def convert(
    selection: Selection, target: Target, folder: Path, all_frames: bool, progress: Progress
) -> Converted:
    """Writes the selected messages to `folder`. Raises `InputError` rather than replace a file."""
    recordings = InputFiles(selection, progress, WorkSizes())
    recordings.require_frames("converting it")
    recordings.require_dates("converting it")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".converting-", dir=folder) as hidden:
            draft = _Draft(Path(hidden), folder, target, all_frames, recordings.receivers, progress)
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
