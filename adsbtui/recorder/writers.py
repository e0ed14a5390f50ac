"""Turns received frames into lines for the archive, and for legacy files if they are wanted."""

from collections.abc import Iterable
from functools import cache, partial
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
from adsbtui.recorder.forecast import MEGABYTE
from adsbtui.recorder.open_hours import Destination
from adsbtui.recorder.writer import Writer


class Writers:
    """The recorder's writers. A frame goes to the hour of its own time, not of its arrival."""

    def __init__(self, settings: Settings, folder: DataFolder, log: Log) -> None:
        self._all_frames = settings.recording.all_frames
        limit = int(settings.recording.buffer_mb * MEGABYTE)
        hours = Destination(
            label="disk",
            path_for=partial(layout.hour_path, folder.path),
            header=archive.HEADER,
            prepare=folder.ensure,
        )
        self.archive = Writer(hours, limit, log)
        legacy_dir = settings.recording.legacy_dir
        self.legacy = Writer(_legacy_destination(legacy_dir), limit, log) if legacy_dir else None
        # Legacy files know a receiver by a port. Each one's is settled now, in the config's order.
        self._ports = legacy.Ports()
        for receiver in settings.receivers:
            self._ports.of(receiver.name, parse_address(receiver.addresses[0]).port)
        self._clock_offsets = dict.fromkeys((receiver.name for receiver in settings.receivers), 0)

    def take(self, receiver: str, frames: list[Frame], stamps: list[int]) -> None:
        kept = [
            (stamp, frame)
            for stamp, frame in zip(stamps, frames, strict=True)
            if is_kept(frame.data, self._all_frames)
        ]
        for hour, group in groupby(kept, lambda pair: layout.hour_start(pair[0])):
            self._write(receiver, hour, list(group))
        self._clock_offsets[receiver] = stamps[-1] - times.now()

    def _write(self, receiver: str, hour: int, timed: list[tuple[int, Frame]]) -> None:
        lines = [archive.line(stamp, frame.data, receiver, frame.signal) for stamp, frame in timed]
        _add(self.archive, hour, lines)
        if self.legacy:
            port = self._ports.of(receiver)
            # Some frames have no line in the legacy format.
            lines = [legacy.line(stamp, frame.data, port) or "" for stamp, frame in timed]
            _add(self.legacy, hour, lines)

    def current_hours(self) -> set[int]:
        """The hours that it is now by this machine's clock and by each receiver's."""
        now = times.now()
        return {layout.hour_start(now + offset) for offset in [0, *self._clock_offsets.values()]}

    def close(self) -> None:
        self.archive.close()
        if self.legacy:
            self.legacy.close()


def _add(writer: Writer, hour: int, lines: Iterable[str]) -> None:
    if text := "".join(lines):
        writer.add(hour, text.encode())


def _legacy_destination(folder: Path) -> Destination:
    @cache  # Made once only: if it vanishes later, its disk may have been unmounted.
    def make_folder() -> None:
        folder.mkdir(parents=True, exist_ok=True)

    return Destination(
        label="legacy",
        path_for=lambda hour: folder / legacy.file_name(hour),
        header=b"",
        prepare=make_folder,
    )
