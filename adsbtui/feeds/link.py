"""Keeps one receiver connected for ever.

A receiver's addresses are tried in order. When all have failed, the link waits, twice as long each
time, and begins again with the first.

While it reads from a later address, it keeps probing each earlier one, and moves back as soon as
one of them delivers. Both connections are open for a moment, so that no frame is lost. Frames that
come on both are passed on once.
"""

import asyncio
import time
from collections import Counter, deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from adsbtui.archive.events import Log
from adsbtui.basics.address import parse_address
from adsbtui.config.recording import Receiver
from adsbtui.feeds.connection import Connection, Delivery, LinkError
from adsbtui.feeds.monitor import Monitor
from adsbtui.modes.frame import Frame

FIRST_RETRY_S = 0.25
LONGEST_RETRY_S = 10.0
RETURN_EVERY_S = 5.0
_STEADY_S = 5.0
"""A connection that worked for this long resets the backoff."""
_HANDOVER_S = 1.0
_MOST_LAST_READS = 200
"""A feed that never lets up must not keep the link from closing it."""


@dataclass
class _Return:
    """An earlier address that works again, and what it has sent so far."""

    index: int
    connection: Connection
    delivery: Delivery


class _Attempt(NamedTuple):
    """How the use of an address ended."""

    last_index: int
    """The address that failed, which is an earlier one if the link had moved back."""
    was_steady: bool


class _Handover:
    """Keeps the frames of the last moments, which a new address may bring again."""

    def __init__(self) -> None:
        self._recent: deque[tuple[float, list[Frame]]] = deque()
        self._expected: Counter[bytes] = Counter()
        self._until = 0.0

    def remember(self, frames: list[Frame]) -> None:
        moment = time.monotonic()
        while self._recent and moment - self._recent[0][0] >= _HANDOVER_S:
            self._recent.popleft()
        self._recent.append((moment, frames))

    def begin(self) -> None:
        """The link has changed address."""
        self._until = time.monotonic() + _HANDOVER_S
        self._expected = Counter(frame.data for _, frames in self._recent for frame in frames)

    def without_repeats(self, delivery: Delivery) -> Delivery:
        if time.monotonic() > self._until:
            return delivery
        frames = []
        stamps = []
        for frame, stamp in zip(delivery.frames, delivery.times, strict=True):
            if self._expected[frame.data]:
                self._expected[frame.data] -= 1
            else:
                frames.append(frame)
                stamps.append(stamp)
        return Delivery(frames, stamps, delivery.mlat)


class Link:
    """Passes one receiver's frames and their times to `take`, from one address at a time."""

    def __init__(
        self, receiver: Receiver, take: Callable[[list[Frame], list[int]], None], log: Log
    ) -> None:
        self.monitor = Monitor(receiver, log)
        self._addresses = [parse_address(address) for address in receiver.addresses]
        self._stall_after = receiver.stall_after
        self._take = take
        self._handover = _Handover()

    async def run(self) -> None:
        """Runs until it is cancelled, and then takes what has already arrived."""
        delay = FIRST_RETRY_S
        while True:
            index = 0
            while index < len(self._addresses):
                attempt = await self._use(index)
                if attempt.was_steady:
                    delay = FIRST_RETRY_S
                index = attempt.last_index + 1
            self.monitor.waiting(delay)
            await asyncio.sleep(delay)
            delay = min(delay * 2, LONGEST_RETRY_S)

    async def _use(self, index: int) -> _Attempt:
        """Reads from an address, or from any earlier one that comes back, until the link fails."""
        connection = None
        try:
            connection = await Connection.open(self._addresses[index], self._stall_after)
            self.monitor.connected(connection)
            while True:
                better = await self._read_until_better(connection, index)
                self._handover.begin()
                index = better.index
                connection = better.connection
                self.monitor.connected(connection)
                self._deliver(better.delivery)
        except LinkError as error:
            self.monitor.failed(str(self._addresses[index]), error)
        if connection is None or connection.parser.format is None:
            return _Attempt(index, was_steady=False)
        return _Attempt(index, was_steady=time.monotonic() - connection.opened > _STEADY_S)

    async def _read_until_better(self, connection: Connection, index: int) -> _Return:
        """Raises `LinkError` if the connection fails first. Either way it is closed."""
        reading: asyncio.Task[_Return] = asyncio.create_task(self._read(connection))
        probes = [asyncio.create_task(self._probe(earlier)) for earlier in range(index)]
        tasks = [reading, *probes]
        better = None
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            for probe in probes:
                if probe.done():
                    better = probe.result()
                    return better
            return reading.result()  # Reading ends only by failing, so this raises.
        finally:
            for task in tasks:
                task.cancel()
            # Several probes may have succeeded at once.
            for outcome in await asyncio.gather(*tasks, return_exceptions=True):
                if isinstance(outcome, _Return) and outcome is not better:
                    outcome.connection.close()

    async def _read(self, connection: Connection) -> NoReturn:
        try:
            while True:
                self._deliver(await connection.read())
        except asyncio.CancelledError:
            with suppress(LinkError):
                self._take_what_waits(connection)
            raise
        finally:
            connection.close()
            self.monitor.note_backlog()

    def _take_what_waits(self, connection: Connection) -> None:
        for _ in range(_MOST_LAST_READS):
            delivery = connection.read_now()
            if delivery is None:
                return
            self._deliver(delivery)

    async def _probe(self, index: int) -> _Return:
        """Waits until an earlier address does as well as the one in use."""
        while True:
            await asyncio.sleep(min(RETURN_EVERY_S, self._stall_after))
            with suppress(LinkError):
                connection = await Connection.open(self._addresses[index], self._stall_after)
                try:
                    return _Return(index, connection, await self._await_proof(connection))
                except BaseException:
                    connection.close()
                    raise

    async def _await_proof(self, connection: Connection) -> Delivery:
        """Frames prove an address. Keep-alives do only while the one in use has no frames."""
        while True:
            delivery = await connection.read()
            is_feed = connection.parser.format is not None
            if delivery.frames or (is_feed and not self.monitor.is_receiving):
                return delivery

    def _deliver(self, delivery: Delivery) -> None:
        delivery = self._handover.without_repeats(delivery)
        if len(self._addresses) > 1:
            self._handover.remember(delivery.frames)
        self.monitor.delivered(delivery)
        if delivery.frames:
            self._take(delivery.frames, delivery.times)
