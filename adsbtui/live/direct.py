"""The viewer's own connection to the receivers, for when no recorder is running."""

import asyncio
import threading
from collections import deque
from functools import partial

from adsbtui.config.recording import Receiver
from adsbtui.feeds.link import Link
from adsbtui.formats import archive
from adsbtui.modes.frame import Frame, is_squitter

_MOST_WAITING = 3000
"""Reads that wait for the engine at most: about a minute's."""
_POLL_S = 0.25


class DirectFeed:
    """Gives the lines that the recorder would have written, so that the engine sees no difference."""

    def __init__(self, receivers: tuple[Receiver, ...]) -> None:
        self.receivers = receivers
        self._links = [
            Link(receiver, partial(self._take, receiver.name), lambda _: None)
            for receiver in receivers
        ]
        self.statuses = [link.monitor.snapshot() for link in self._links]
        self._lines: deque[str] = deque(maxlen=_MOST_WAITING)
        self._stop = threading.Event()
        self.failure: BaseException | None = None
        threading.Thread(target=self._run, name="direct", daemon=True).start()

    def _take(self, name: str, frames: list[Frame], times: list[int]) -> None:
        pairs = zip(times, frames, strict=True)
        self._lines.append(
            "".join(
                archive.line(time, f.data, name, f.signal)
                for time, f in pairs
                if is_squitter(f.data)
            )
        )

    def _run(self) -> None:
        try:
            asyncio.run(self._serve())
        except Exception as error:  # noqa: BLE001 (the watcher raises it)
            self.failure = error

    async def _serve(self) -> None:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(link.run()) for link in self._links]
            polls = 0
            while not self._stop.is_set():
                await asyncio.sleep(_POLL_S)
                polls += 1
                whole_second = polls % round(1 / _POLL_S) == 0
                self.statuses = [
                    link.monitor.tick() if whole_second else link.monitor.snapshot()
                    for link in self._links
                ]
            for task in tasks:
                task.cancel()

    def read(self) -> bytes:
        return "".join(self._lines.popleft() for _ in range(len(self._lines))).encode()

    def close(self) -> None:
        self._stop.set()
