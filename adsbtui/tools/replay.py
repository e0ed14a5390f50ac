"""A recording as a Beast feed, at its own pace or faster."""

import time
from contextlib import closing

from adsbtui.basics.times import SECOND
from adsbtui.formats import beast
from adsbtui.formats.clock import Clock
from adsbtui.formats.messages import UNTIMED, Fate, frames_of
from adsbtui.modes.frame import MLAT_CLOCK
from adsbtui.reading.input_files import InputFiles
from adsbtui.simulator.server import Feed

LONGEST_PAUSE = 10 * SECOND
"""A longer gap in the recording is cut to this."""
UNTIMED_INTERVAL = SECOND // 200
"""Input without times is played at 200 messages a second."""
_SHORTEST_SLEEP_S = 0.02
"""Frames that are due sooner than this go out together with those before them."""
_FIRST_READING = 10 * SECOND
"""The clock starts above zero, to leave room for frames that are a little out of order."""


class _Playback:
    """How far a recording has been played. `_played` never goes back, even if its times do."""

    def __init__(self, speed: float) -> None:
        self._speed = speed
        self._began = time.monotonic()
        self._played = 0
        self._first: int | None = None
        self._latest = 0

    def advance(self, moment: int, untimed: bool) -> None:
        """Moves on to the next frame, which was recorded at this moment."""
        if self._first is None:
            self._first = moment
            self._latest = moment
        step = moment - self._latest
        if untimed:
            self._played += UNTIMED_INTERVAL
        elif step > 0:
            self._played += min(step, LONGEST_PAUSE)
        # A small step back is disorder. After a large one, the pace follows the new times.
        if step > 0 or step < -LONGEST_PAUSE:
            self._latest = moment

    def seconds_until_due(self) -> float:
        if not self._speed:
            return 0
        return self._played / SECOND / self._speed - (time.monotonic() - self._began)

    def clock_at(self, moment: int) -> int:
        """A 12 MHz reading. It wraps around before the value that marks a frame as MLAT."""
        assert self._first is not None
        return (moment - self._first + _FIRST_READING) * Clock.MHZ_12 % MLAT_CLOCK


def replay_feed(recordings: InputFiles, speed: float) -> Feed:
    """Each frame with its recorded time on a 12 MHz clock. Speed 0 is as fast as it is read."""
    playback = _Playback(speed)
    with closing(recordings.batches()) as batches:
        for batch in batches:
            pieces: list[bytes] = []
            frames = frames_of(batch, recordings.receivers)
            details = batch[["time", "fate", "flags"]].tolist()
            for frame, (moment, fate, flags) in zip(frames, details, strict=True):
                untimed = bool(flags & UNTIMED)
                playback.advance(moment, untimed)
                wait = playback.seconds_until_due()
                if wait > _SHORTEST_SLEEP_S:
                    yield b"".join(pieces)
                    pieces = []
                    time.sleep(wait)
                if fate == Fate.MLAT:
                    clock = MLAT_CLOCK
                elif untimed:
                    clock = 0
                else:
                    clock = playback.clock_at(moment)
                signal = 0 if frame.signal is None else frame.signal
                pieces.append(beast.encode(frame.data, clock, signal))
            yield b"".join(pieces)
