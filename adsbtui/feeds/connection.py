"""One TCP connection to a receiver: bytes in, timed frames out."""

import asyncio
import errno
import os
import socket
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import Self

from adsbtui.basics import times
from adsbtui.basics.address import Address
from adsbtui.feeds.stamps import Stamper
from adsbtui.formats.feed import FeedParser, WrongFeedError
from adsbtui.modes.frame import KEEP_ALIVE, Frame, is_mlat

CONNECT_TIMEOUT_S = 5.0
_READ_BYTES = 64 * 1024
_SMALL_READ_BYTES = _READ_BYTES // 4
_GATHER_S = 0.05
"""A pause after a small read. Waking for each packet would cost more than all other work."""
_FIRST_READ_BYTES = 16 * _READ_BYTES
"""A clock is first mapped by the newest frame of a read, so that read takes all that waits."""
_OVERSLEPT_S = 1.0
"""A timeout that fires later than this shows that the process itself stood still."""

_UNKNOWN_HOST = "the host name is not known"


class Failure(Enum):
    """The ways in which a link fails."""

    UNREACHABLE = auto()
    """No connection could be made."""
    CLOSED = auto()
    """The connection was closed or reset."""
    WRONG_FEED = auto()
    """What came is in no format that we read."""
    STALLED = auto()
    """The connection stayed open, but nothing came."""


class LinkError(Exception):
    """Why a connection could not be made, or ended. Its text is for people only."""

    def __init__(self, failure: Failure, text: str) -> None:
        super().__init__(text)
        self.failure = failure


@dataclass(frozen=True)
class Delivery:
    """What one read brought, without keep-alives and MLAT results."""

    frames: list[Frame]
    times: list[int]
    """One for each frame, in microseconds since 1970."""
    mlat: int
    """How many MLAT results were left out."""


def monotonic_us() -> int:
    return time.monotonic_ns() // 1000


def _in_words(error: OSError) -> str:
    if isinstance(error, socket.gaierror):
        return _UNKNOWN_HOST
    if not error.errno:
        return "no answer"
    if error.errno == errno.ECONNRESET:
        return "connection reset"
    return os.strerror(error.errno).lower()


async def _connect(address: Address) -> socket.socket:
    """Tries each IP address of the host in turn."""
    loop = asyncio.get_running_loop()
    try:
        options = await loop.getaddrinfo(address.host, address.port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        options = []
    problem = _UNKNOWN_HOST
    for family, kind, protocol, _, place in options:
        try:
            with ExitStack() as unless_connected:
                sock = unless_connected.enter_context(socket.socket(family, kind, protocol))
                sock.setblocking(False)
                async with asyncio.timeout(CONNECT_TIMEOUT_S):
                    await loop.sock_connect(sock, place)
                # On loopback, a connection to a closed port can land on its own socket.
                if sock.getsockname() == sock.getpeername():
                    raise ConnectionRefusedError(errno.ECONNREFUSED, "")
                unless_connected.pop_all()
                return sock
        except OSError as error:
            problem = _in_words(error)
    raise LinkError(Failure.UNREACHABLE, problem)


class Connection:
    """An open socket, with its own parser and clocks. Every failure is raised as a `LinkError`."""

    def __init__(self, address: Address, sock: socket.socket, stall_after: float) -> None:
        self.address = address
        self.parser = FeedParser()
        self.stamper = Stamper(monotonic_us())
        self.opened = time.monotonic()
        self._socket = sock
        self._stall_after = stall_after
        self._gather = False

    @classmethod
    async def open(cls, address: Address, stall_after: float) -> Self:
        return cls(address, await _connect(address), stall_after)

    async def read(self) -> Delivery:
        """Waits for bytes. Cancelling it loses none."""
        await asyncio.sleep(_GATHER_S if self._gather else 0)
        loop = asyncio.get_running_loop()
        readable = asyncio.Event()
        timed_out = False
        # The socket is tried once more after a timeout: it may be this process that stood still.
        while (delivery := self.read_now()) is None:
            if timed_out and self.parser.undecided:
                raise LinkError(Failure.WRONG_FEED, str(WrongFeedError()))
            if timed_out:
                raise LinkError(Failure.STALLED, f"open, but no byte for {self._stall_after:g} s")
            loop.add_reader(self._socket, readable.set)
            deadline = loop.time() + self._stall_after
            try:
                async with asyncio.timeout_at(deadline):
                    await readable.wait()
            except TimeoutError:
                # If the whole machine was frozen, the receiver needs time to send again.
                timed_out = loop.time() - deadline < _OVERSLEPT_S
            finally:
                loop.remove_reader(self._socket)
                readable.clear()
        return delivery

    def read_now(self) -> Delivery | None:
        """What has arrived, or None."""
        try:
            data = self._receive()
            arrival = monotonic_us()
            now = times.now()
            frames = self.parser.feed(data)
        except BlockingIOError:
            return None
        except OSError as error:
            raise LinkError(Failure.CLOSED, _in_words(error)) from None
        except WrongFeedError as error:
            raise LinkError(Failure.WRONG_FEED, str(error)) from None
        monotonic = time.monotonic()
        if self.parser.undecided and (not data or monotonic - self.opened > self._stall_after):
            raise LinkError(Failure.WRONG_FEED, str(WrongFeedError()))
        if not data:
            raise LinkError(Failure.CLOSED, "closed by the receiver")
        self._gather = len(data) < _SMALL_READ_BYTES
        heard = [frame for frame in frames if frame.data != KEEP_ALIVE]
        own = [frame for frame in heard if not is_mlat(frame.clock)]
        if frames and not heard:
            self.stamper.nothing_waits(arrival)
        stamps = self.stamper.times(own, self.parser.status, now, arrival)
        return Delivery(own, stamps, len(heard) - len(own))

    def _receive(self) -> bytes:
        data = self._socket.recv(_READ_BYTES)
        if self.parser.format is None and len(data) >= _SMALL_READ_BYTES:
            # An error must not cost the bytes in hand. The next read finds the link closed.
            with suppress(OSError):
                while len(data) < _FIRST_READ_BYTES and (more := self._socket.recv(_READ_BYTES)):
                    data += more
        return data

    def close(self) -> None:
        self._socket.close()
