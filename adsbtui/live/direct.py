"""The viewer's own connection to the receivers, for when no recorder is running."""

import asyncio
import itertools
import threading
from collections import deque
from functools import partial

from adsbtui.config.recording import Receiver
from adsbtui.feeds.link import Link
from adsbtui.modes.frame import Frame, is_squitter

_MOST_WAITING = 3000
"""At most this many reads from the sockets wait to be tracked, which is about a minute's."""
_POLLS_PER_SECOND = 4


class DirectFeed:
    """Connects to the receivers in a thread of its own, and gives what the recorder would keep."""

    def __init__(self, receivers: tuple[Receiver, ...]) -> None:
        self.receivers = receivers
        self._links = [
            Link(receiver, partial(self._take, receiver.name), lambda _: None)
            for receiver in receivers
        ]
        self.statuses = [link.monitor.snapshot() for link in self._links]
        self._waiting: deque[list[Frame]] = deque(maxlen=_MOST_WAITING)
        self._stop = threading.Event()
        self.failure: BaseException | None = None
        threading.Thread(target=self._run, name="direct", daemon=True).start()

    def _take(self, name: str, frames: list[Frame], times: list[int]) -> None:
        squitters = [
            Frame(frame.data, signal=frame.signal, time=time, receiver=name)
            for frame, time in zip(frames, times, strict=True)
            if is_squitter(frame.data)
        ]
        self._waiting.append(squitters)

    def _run(self) -> None:
        try:
            asyncio.run(self._serve())
        except Exception as error:  # noqa: BLE001 (the watcher raises it)
            self.failure = error

    async def _serve(self) -> None:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(link.run()) for link in self._links]
            for poll in itertools.count(1):
                if self._stop.is_set():
                    break
                await asyncio.sleep(1 / _POLLS_PER_SECOND)
                if poll % _POLLS_PER_SECOND == 0:
                    self.statuses = [link.monitor.tick() for link in self._links]
                else:
                    self.statuses = [link.monitor.snapshot() for link in self._links]
            for task in tasks:
                task.cancel()

    def read(self) -> list[Frame]:
        """The frames that came since the last call, each with its time and its receiver's name."""
        frames = []
        for _ in range(len(self._waiting)):
            frames.extend(self._waiting.popleft())
        return frames

    def close(self) -> None:
        self._stop.set()
