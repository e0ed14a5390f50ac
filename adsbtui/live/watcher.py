"""Keeps the recorder's health and the current sky up to date, without waiting for a screen.

One thread checks the recorder, and connects to the receivers itself while none is running. Another
feeds the sky from the growing archive and from that connection. A thread that fails starts again.
"""

import logging
import threading
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

from adsbtui.archive.tail import Tail
from adsbtui.basics import times
from adsbtui.basics.errors import describe_os_error
from adsbtui.basics.times import SECOND
from adsbtui.config.settings import Settings
from adsbtui.feeds.stamps import GPS_LIMIT
from adsbtui.feeds.status import CLOCK_TOLERANCE_S, ReceiverStatus
from adsbtui.live.direct import DirectFeed
from adsbtui.live.plane import SkyView
from adsbtui.recorder import health
from adsbtui.recorder.health import Health

_HEALTH_EVERY_S = 0.5
_SKY_EVERY_S = 1.0
_RETRY_S = 5.0

logger = logging.getLogger(__name__)


class Situation(NamedTuple):
    """Whether anything is being recorded, and how the receivers are doing."""

    health: Health
    receivers: list[ReceiverStatus]
    """The recorder's links while it runs, else our own."""


def _stamp_offset_s(receiver: ReceiverStatus) -> float:
    """How far a receiver's stamps are from our clock. Its own time is used only if it is near."""
    offset = receiver.clock_offset_s
    if offset is None or abs(offset) * SECOND > GPS_LIMIT:
        return 0
    return offset


class Watcher:
    """A screen reads the public fields whenever it likes. Each is replaced whole, never changed."""

    def __init__(
        self,
        settings: Settings,
        check: Callable[[Settings], Health] = health.check,
        clock: Callable[[], int] = times.now,
    ) -> None:
        self.settings = settings
        self.clock = clock
        self._check = check
        self.situation: Situation | None = None
        self.sky: SkyView | None = None
        self.compiling = False
        self.fault: str | None = None
        self._details_of: str | None = None
        self._direct: DirectFeed | None = None
        self._stop = threading.Event()
        self._wake = threading.Event()

    def start(self) -> None:
        for job in (self._watch_health, self._watch_sky):
            threading.Thread(
                target=self._keep_running, args=(job,), name=job.__name__, daemon=True
            ).start()

    def stop(self) -> None:
        self._stop.set()
        self._wake.set()

    def show_details_of(self, address: str | None) -> None:
        self._details_of = address
        self._wake.set()

    def _keep_running(self, job: Callable[[], None]) -> None:
        while not self._stop.is_set():
            try:
                job()
            except Exception as error:
                logger.exception("the live view failed")
                self.fault = f"The live view failed and is starting again: {error!r}"
                self._stop.wait(_RETRY_S)

    def _watch_health(self) -> None:
        try:
            while not self._stop.is_set():
                self.situation = self._check_situation()
                self._stop.wait(_HEALTH_EVERY_S)
        finally:
            self._disconnect()

    def _check_situation(self) -> Situation:
        settings = self.settings
        try:
            found = self._check(settings)
        except OSError as error:
            found = health.not_recording(settings, f"cannot read {describe_os_error(error)}")
        if found.recording or (self._direct and self._direct.receivers != settings.receivers):
            self._disconnect()
        if found.recording:
            return Situation(found, found.receivers)
        if self._direct is None:
            self._direct = DirectFeed(settings.receivers)
        if self._direct.failure:
            raise self._direct.failure
        return Situation(found, self._direct.statuses)

    def _disconnect(self) -> None:
        if self._direct:
            self._direct.close()
        self._direct = None

    def _now(self) -> int:
        """The time by which messages are stamped, which is a receiver's if its GPS time is used."""
        receivers = self.situation.receivers if self.situation else []
        offsets = [_stamp_offset_s(receiver) for receiver in receivers if receiver.connected]
        offset = min(offsets, key=abs, default=0)
        if abs(offset) <= CLOCK_TOLERANCE_S:
            return self.clock()
        return self.clock() + int(offset * SECOND)

    def _note_compiling(self) -> None:
        self.compiling = True

    def _watch_sky(self) -> None:
        # Numba is imported here, after the first paint.
        from adsbtui.basics.numba_internals import on_compiling
        from adsbtui.live.sky import Sky

        sky = Sky(self.settings)
        with (
            closing(Tail(self.settings.data_dir)) as tail,
            on_compiling(self._note_compiling),
        ):
            while not self._stop.is_set():
                self._wake.clear()
                # The other thread may drop the feed at any moment.
                direct = self._direct
                lines = tail.read(self._now())
                frames = direct.read() if direct else []
                sky.feed(lines, frames, self._now())
                self.sky = sky.view(self._now(), self._details_of)
                self.compiling = False
                self._wake.wait(_SKY_EVERY_S)
