"""Turns received frames into lines for the archive's writer, and for the legacy one if there is one."""

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from pathlib import Path

from adsbtui.archive import layout
from adsbtui.archive.events import Log
from adsbtui.basics import times
from adsbtui.basics.address import parse_address
from adsbtui.config.settings import Settings
from adsbtui.formats import archive, legacy
from adsbtui.modes.frame import Frame, is_kept
from adsbtui.recorder.folder import DataFolder
from adsbtui.recorder.writer import Destination, Writer


class Sinks:
    def __init__(self, settings: Settings, folder: DataFolder, log: Log) -> None:
        self._all_frames, limit = (
            settings.recording.all_frames,
            int(settings.recording.buffer_mb * 1e6),
        )
        hours = Destination(
            "disk", lambda hour: layout.hour_path(folder.path, hour), archive.HEADER, folder.ensure
        )
        self.archive = Writer(hours, limit, log)
        legacy_dir = settings.recording.legacy_dir
        self.legacy = Writer(_legacy_destination(legacy_dir), limit, log) if legacy_dir else None
        self._ports = legacy.Ports()
        for receiver in settings.receivers:
            self._ports.of(receiver.name, parse_address(receiver.addresses[0]).port)
        self._clock_offsets = dict.fromkeys((receiver.name for receiver in settings.receivers), 0)

    def take(self, receiver: str, frames: list[Frame], stamps: list[int]) -> None:
        kept = [
            (stamp, f)
            for stamp, f in zip(stamps, frames, strict=True)
            if is_kept(f.data, self._all_frames)
        ]
        for hour, group in groupby(kept, lambda pair: layout.hour_start(pair[0])):
            pairs = list(group)
            _add(
                self.archive,
                hour,
                (archive.line(stamp, f.data, receiver, f.signal) for stamp, f in pairs),
            )
            if self.legacy:
                port = self._ports.of(receiver)
                _add(
                    self.legacy,
                    hour,
                    (legacy.line(stamp, f.data, port) or "" for stamp, f in pairs),
                )
        self._clock_offsets[receiver] = stamps[-1] - times.now()

    def current_hours(self) -> set[int]:
        """The hours that it is now by this machine's clock and by each receiver's."""
        return {
            layout.hour_start(times.now() + offset) for offset in [0, *self._clock_offsets.values()]
        }

    def close(self) -> None:
        for writer in filter(None, (self.archive, self.legacy)):
            writer.close()


def _add(writer: Writer, hour: int, lines: Iterable[str]) -> None:
    if text := "".join(lines):
        writer.add(hour, text.encode())


def _legacy_destination(folder: Path) -> Destination:
    @cache
    def made() -> None:
        folder.mkdir(parents=True, exist_ok=True)

    return Destination("legacy", lambda hour: folder / legacy.file_name(hour), b"", made)
