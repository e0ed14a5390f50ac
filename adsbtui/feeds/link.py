"""Keeps one receiver connected for ever: its addresses in order, and back to an earlier one when that works."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from adsbtui.archive.events import Log
from adsbtui.basics.address import parse_address
from adsbtui.config.recording import Receiver
from adsbtui.feeds.connection import Connection, Delivery, LinkError
from adsbtui.feeds.monitor import Monitor
from adsbtui.modes.frame import Frame

FIRST_RETRY_S, LONGEST_RETRY_S = 0.25, 10.0
RETURN_EVERY_S = 5.0
_STEADY_S = 5.0
"""A connection that worked for this long resets the backoff."""
_OVERLAP_S = 1.0
_MOST_DRAINED = 200


@dataclass
class _Return:
    """An earlier address that works again, and what it has sent so far."""

    index: int
    connection: Connection
    delivery: Delivery


@dataclass
class _Overlap:
    """Frames of the last moments on the old address, which the new one may bring again."""

    until: float = 0.0
    frames: Counter[bytes] = field(default_factory=Counter)

    def without_repeats(self, delivery: Delivery) -> Delivery:
        if time.monotonic() > self.until:
            return delivery
        fresh = []
        for index, frame in enumerate(delivery.frames):
            self.frames[frame.data] -= 1
            if self.frames[frame.data] < 0:
                fresh.append(index)
        return Delivery(
            [delivery.frames[n] for n in fresh], [delivery.times[n] for n in fresh], delivery.mlat
        )


class Link:
    def __init__(
        self, receiver: Receiver, take: Callable[[list[Frame], list[int]], None], log: Log
    ) -> None:
        """`take` gets the frames and their times."""
        self.monitor = Monitor(receiver, log)
        self._addresses = [parse_address(address) for address in receiver.addresses]
        self._stall_after, self._take = receiver.stall_after, take
        self._latest: list[tuple[float, list[Frame]]] = []
        self._overlap = _Overlap()

    async def run(self) -> None:
        """Until it is cancelled; it then takes what has already arrived."""
        delay = FIRST_RETRY_S
        while True:
            index = 0
            while index < len(self._addresses):
                index, steady = await self._use(index)
                delay = FIRST_RETRY_S if steady else delay
                index += 1
            self.monitor.waiting(delay)
            await asyncio.sleep(delay)
            delay = min(delay * 2, LONGEST_RETRY_S)

    async def _use(self, index: int) -> tuple[int, bool]:
        """Reads from an address until the link fails. Returns the address it ended on, and whether it lasted."""
        connection = None
        try:
            connection = await Connection.open(self._addresses[index], self._stall_after)
            self.monitor.connected(connection)
            while True:
                better = await self._read_until_better(connection, index)
                self._overlap = _Overlap(
                    time.monotonic() + _OVERLAP_S,
                    Counter(f.data for _, frames in self._latest for f in frames),
                )
                index, connection = better.index, better.connection
                self.monitor.connected(connection)
                self._deliver(better.delivery)
        except LinkError as error:
            self.monitor.failed(str(self._addresses[index]), error)
        worked = connection is not None and connection.parser.format is not None
        return index, bool(
            worked and connection and time.monotonic() - connection.opened > _STEADY_S
        )

    async def _read_until_better(self, connection: Connection, index: int) -> _Return:
        reading = asyncio.create_task(self._read(connection))
        scouts = [asyncio.create_task(self._scout(earlier)) for earlier in range(index)]
        better = None
        try:
            await asyncio.wait([reading, *scouts], return_when=asyncio.FIRST_COMPLETED)
            better = next((scout.result() for scout in scouts if scout.done()), None)
            return better or reading.result()
        finally:
            for task in (reading, *scouts):
                task.cancel()
            for outcome in await asyncio.gather(reading, *scouts, return_exceptions=True):
                if isinstance(outcome, _Return) and outcome is not better:
                    outcome.connection.close()

    async def _read(self, connection: Connection) -> _Return:
        try:
            while True:
                self._deliver(await connection.read())
        except asyncio.CancelledError:
            with suppress(LinkError):
                for _ in range(_MOST_DRAINED):
                    if (delivery := connection.read_now()) is None:
                        break
                    self._deliver(delivery)
            raise
        finally:
            connection.close()
            self.monitor.note_backlog()

    async def _scout(self, index: int) -> _Return:
        """Waits until an earlier address does as well as the one in use. Accepting a connection is not enough."""
        while True:
            await asyncio.sleep(min(RETURN_EVERY_S, self._stall_after))
            connection = None
            try:
                connection = await Connection.open(self._addresses[index], self._stall_after)
                while True:
                    delivery = await connection.read()
                    if delivery.frames or (
                        connection.parser.format and not self.monitor.is_receiving
                    ):
                        found, connection = _Return(index, connection, delivery), None
                        return found
            except LinkError:
                continue
            finally:
                if connection:
                    connection.close()

    def _deliver(self, delivery: Delivery) -> None:
        delivery, moment = self._overlap.without_repeats(delivery), time.monotonic()
        if len(self._addresses) > 1:
            self._latest = [
                *(item for item in self._latest if moment - item[0] < _OVERLAP_S),
                (moment, delivery.frames),
            ]
        self.monitor.delivered(delivery)
        if delivery.frames:
            self._take(delivery.frames, delivery.times)
