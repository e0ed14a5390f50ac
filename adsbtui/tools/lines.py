"""Batches of messages as the lines of our archive, or of AnalyzeADSB's files."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from adsbtui.basics.records import Bytes, Ints, select
from adsbtui.basics.times import HOUR, to_datetime
from adsbtui.formats import archive, legacy
from adsbtui.formats.messages import (
    OVERLAPS,
    RECEIVER_SLOTS,
    Fate,
    Messages,
    Receivers,
    path_name,
    path_of,
)
from adsbtui.tools.lines_compiled import MOST_BYTES, archive_lines, legacy_lines

UNNAMED_RECEIVER = "imported"
_MOST_TEXT_BYTES = 4 << 20
"""A batch is written in pieces, so that long names of receivers cannot fill the memory."""
_UNKNOWN = -1


class Lines(NamedTuple):
    """One or more lines, all of the hour that begins at the moment `hour`."""

    hour: int
    text: memoryview
    messages: int


class _Labels:
    """What the lines say of each path by which messages came, end to end in `text`."""

    def __init__(self, receivers: Receivers, label_of: Callable[[str], str]) -> None:
        self._receivers = receivers
        self._label_of = label_of
        self.text = b""
        self.longest = 0
        self.starts = np.full(RECEIVER_SLOTS * OVERLAPS, _UNKNOWN)
        self.ends = np.full(RECEIVER_SLOTS * OVERLAPS, _UNKNOWN)

    def learn(self, paths: Ints) -> None:
        """Labels new paths in the order of their first messages, which decides their ports."""
        for path in dict.fromkeys(paths[self.starts[paths] == _UNKNOWN].tolist()):
            # Files and clocks that overlap get a name each, which keeps their copies apart.
            name = path_name(path, self._receivers, UNNAMED_RECEIVER) if path else ""
            label = self._label_of(name).encode()
            self.starts[path] = len(self.text)
            self.text += label
            self.ends[path] = len(self.text)
            self.longest = max(self.longest, len(label))


class LineWriter:
    """Turns batches into lines. MLAT results, and what the format does not keep, are left out."""

    def __init__(self, receivers: Receivers, as_legacy: bool, all_frames: bool) -> None:
        self._as_legacy = as_legacy
        self._all_frames = all_frames
        self._ports = legacy.Ports()
        self._labels = _Labels(receivers, self._label)

    def lines(self, batch: Messages) -> Iterator[Lines]:
        is_mlat = batch["fate"] == Fate.MLAT
        if is_mlat.any():
            batch = select(batch, ~is_mlat)
        paths = path_of(batch)
        self._labels.learn(paths)
        line_bytes = MOST_BYTES + self._labels.longest
        hours = batch["time"] // HOUR
        changes = np.flatnonzero(hours[1:] != hours[:-1]) + 1
        pieces = range(0, len(batch), max(1, _MOST_TEXT_BYTES // line_bytes))
        for start, end in pairwise(sorted({*pieces, *changes.tolist(), len(batch)})):
            hour = int(hours[start]) * HOUR
            out = np.empty((end - start) * line_bytes, np.uint8)
            size, count = self._fill(out, hour, batch[start:end], paths[start:end])
            if count:
                yield Lines(hour, out.data[:size], count)

    def _label(self, receiver: str) -> str:
        if self._as_legacy:
            return str(self._ports.of(receiver))
        return archive.safe_receiver(receiver or UNNAMED_RECEIVER)

    def _fill(self, out: Bytes, hour: int, messages: Messages, paths: Ints) -> tuple[int, int]:
        labels = np.frombuffer(self._labels.text, np.uint8)
        starts = self._labels.starts[paths]
        ends = self._labels.ends[paths]
        if self._as_legacy:
            hour_text = np.frombuffer(f"{to_datetime(hour):%Y/%m/%d;%H:}".encode(), np.uint8)
            return legacy_lines(messages, labels, starts, ends, hour_text, out)
        return archive_lines(messages, labels, starts, ends, self._all_frames, out)
