"""How much one receiver has sent, how fast, and how strongly."""

from collections import deque

from adsbtui.feeds.connection import Delivery
from adsbtui.modes.frame import dbfs, is_squitter, remainder

_RATE_SECONDS = 5
_SECONDS_KEPT = 60
_MINUTES_KEPT = 240
_SHORTEST_TICK_S = 0.5
"""A tick that comes early must not make a few messages look like a high rate."""
_SIGNAL_WEIGHT = 0.05
"""How much each read counts in the running mean of the signal level."""


class Traffic:
    """The counts run on across connections. `ReceiverStatus` says what each of them means."""

    def __init__(self, began: float) -> None:
        self.frames = 0
        self.messages = 0
        self.parity_failures = 0
        self.mlat = 0
        self.signal_dbfs: float | None = None
        self.rates: deque[int] = deque(maxlen=_SECONDS_KEPT)
        self.minute_rates: deque[float] = deque(maxlen=_MINUTES_KEPT)
        self._ticks = 0
        self._last_tick = began
        self._messages_at_last_tick = 0

    def count(self, delivery: Delivery) -> int:
        """Returns how many of the frames are ADS-B messages whose parity holds."""
        squitters = [frame for frame in delivery.frames if is_squitter(frame.data)]
        sound = [frame for frame in squitters if not remainder(frame.data)]
        self.frames += len(delivery.frames) + delivery.mlat
        self.mlat += delivery.mlat
        self.messages += len(sound)
        self.parity_failures += len(squitters) - len(sound)
        # One sample a read is enough for a mean, and costs nothing for each frame.
        if sound and (signal := sound[-1].signal):
            self._add_signal(dbfs(signal))
        return len(sound)

    def _add_signal(self, level: float) -> None:
        if self.signal_dbfs is None:
            self.signal_dbfs = level
        else:
            self.signal_dbfs += _SIGNAL_WEIGHT * (level - self.signal_dbfs)

    def tick(self, moment: float) -> None:
        """Ends a second."""
        seconds = max(moment - self._last_tick, _SHORTEST_TICK_S)
        self.rates.append(round((self.messages - self._messages_at_last_tick) / seconds))
        self._messages_at_last_tick = self.messages
        self._last_tick = moment
        self._ticks += 1
        if self._ticks % _SECONDS_KEPT == 0:
            self.minute_rates.append(round(sum(self.rates) / _SECONDS_KEPT, 1))

    @property
    def rate(self) -> float:
        recent = list(self.rates)[-_RATE_SECONDS:]
        return round(sum(recent) / len(recent), 1) if recent else 0
