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
UNTIMED_INTERVAL = 5000
"""Input without times is played at 200 messages a second."""
_SHORTEST_SLEEP_S = 0.02


def replay_feed(recordings: InputFiles, speed: float) -> Feed:
    """At speed 0, as fast as the client reads. Each frame carries its recorded time on a 12 MHz clock."""
    began, played = time.monotonic(), 0
    first: int | None = None
    latest = 0
    with closing(recordings.batches()) as batches:
        for batch in batches:
            pieces: list[bytes] = []
            kinds = batch[["fate", "flags"]].tolist()
            for frame, (fate, flags) in zip(
                frames_of(batch, recordings.receivers), kinds, strict=True
            ):
                moment = frame.time or 0
                if first is None:
                    first = latest = moment
                played += (
                    UNTIMED_INTERVAL
                    if flags & UNTIMED
                    else min(max(moment - latest, 0), LONGEST_PAUSE)
                )
                latest = moment if abs(moment - latest) > LONGEST_PAUSE else max(latest, moment)
                if (
                    speed
                    and (wait := played / SECOND / speed - (time.monotonic() - began))
                    > _SHORTEST_SLEEP_S
                ):
                    yield b"".join(pieces)
                    pieces = []
                    time.sleep(wait)
                clock = (
                    0
                    if flags & UNTIMED
                    else (moment - first + 10 * SECOND) * Clock.MHZ_12 % MLAT_CLOCK
                )
                pieces.append(
                    beast.encode(
                        frame.data, MLAT_CLOCK if fate == Fate.MLAT else clock, frame.signal or 0
                    )
                )
            yield b"".join(pieces)
