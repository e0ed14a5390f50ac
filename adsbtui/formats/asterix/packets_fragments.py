"""Puts UDP datagrams together again that IP has cut into fragments."""

from dataclasses import dataclass, field

import numpy as np

from adsbtui.basics.records import Bytes, join, select
from adsbtui.basics.times import SECOND
from adsbtui.formats.asterix.packets_compiled import PIECE, Piece, Pieces

_MOST_WAITING = 64
_LONGEST_WAIT = 30 * SECOND
"""After this long, a fragment with the same key is of another datagram."""


@dataclass
class _Partial:
    """The fragments of one datagram that have come so far."""

    time: int
    parts: dict[int, bytes] = field(default_factory=dict)
    """What was captured of each, by its offset."""
    length: int | None = None
    """Known from the last fragment."""

    def beginning(self) -> bytes:
        """All that there is before the first gap."""
        joined = bytearray()
        while part := self.parts.get(len(joined)):
            joined += part
        return bytes(joined)


class Fragments:
    """A datagram that stays incomplete is given as far as its first gap, like a cut packet."""

    def __init__(self) -> None:
        self._waiting: dict[int, _Partial] = {}

    def joined(self, data: Bytes, pieces: Pieces, ended: bool) -> tuple[Bytes, Pieces]:
        """The same with one piece for each datagram, in the place of its last fragment."""
        keep = pieces["is_last"] & (pieces["offset"] == 0)
        if keep.all() and not (ended and self._waiting):
            return data, pieces
        content = bytearray(data)
        for index in np.flatnonzero(~keep).tolist():
            piece = pieces[index]
            if finished := self._add(piece, data[piece["start"] : piece["end"]].tobytes()):
                _append(finished, content, piece)
                keep[index] = True
        pieces = select(pieces, keep)
        if ended:
            rest = PIECE.zeros(len(self._waiting))
            for partial, piece in zip(self._waiting.values(), rest, strict=True):
                _append(partial, content, piece)
            self._waiting.clear()
            pieces = join([pieces, rest])
        return np.frombuffer(bytes(content), np.uint8), pieces

    def _add(self, piece: Piece, part: bytes) -> _Partial | None:
        """Returns the datagram that this fragment completes, or one that is given up for it."""
        key = int(piece["key"])
        offset = int(piece["offset"])
        time = int(piece["time"])
        given_up = None
        if known := self._waiting.get(key):
            if abs(time - known.time) > _LONGEST_WAIT or known.parts.get(offset, part) != part:
                given_up = self._waiting.pop(key)
        elif len(self._waiting) >= _MOST_WAITING:
            given_up = self._waiting.pop(next(iter(self._waiting)))
        partial = self._waiting.setdefault(key, _Partial(time))
        partial.parts[offset] = part
        if piece["is_last"]:
            partial.length = offset + int(piece["length"])
        if partial.length is not None and len(partial.beginning()) >= partial.length:
            return self._waiting.pop(key)
        return given_up


def _append(partial: _Partial, content: bytearray, piece: Piece) -> None:
    piece["start"] = len(content)
    content += partial.beginning()
    piece["end"] = len(content)
    piece["time"] = partial.time
