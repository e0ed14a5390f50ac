"""One TCP connection to a receiver: bytes in, timed frames out."""

import asyncio
import errno
import os
import socket
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

from adsbtui.basics import times
from adsbtui.basics.address import Address
from adsbtui.feeds.stamps import Stamper
from adsbtui.formats.feed import FeedParser, WrongFeedError
from adsbtui.modes.frame import KEEP_ALIVE, Frame, is_mlat

CONNECT_TIMEOUT_S = 5.0
_READ_BYTES = 64 * 1024
_GATHER_S = 0.05
"""A pause after a small read. Waking for each packet would cost more than all the rest of the work."""
_FIRST_READ_BYTES = 16 * _READ_BYTES
"""A clock is first mapped by the newest frame of a read, so that read takes all that waits."""
_OVERSLEPT_S = 1.0

_CAUSES = {errno.ECONNREFUSED: "connection refused", errno.ECONNRESET: "connection reset"}


class LinkError(Exception):
    """Why a connection could not be made, or ended."""


class StalledError(LinkError):
    pass


@dataclass(frozen=True)
class Delivery:
    """What one read brought, without keep-alives and MLAT results."""

    frames: list[Frame]
    times: list[int]
    mlat: int


def monotonic_us() -> int:
    return time.monotonic_ns() // 1000


def _cause(error: OSError) -> str:
    if isinstance(error, socket.gaierror):
        return "the host name is not known"
    return _CAUSES.get(error.errno or 0) or (
        os.strerror(error.errno).lower() if error.errno else "no answer"
    )


class Connection:
    def __init__(self, address: Address, sock: socket.socket, stall_after: float) -> None:
        self.address, self._socket, self._stall_after = address, sock, stall_after
        self.parser = FeedParser()
        self.stamper = Stamper(monotonic_us())
        self.opened = time.monotonic()
        self._gather = False

    @classmethod
    async def open(cls, address: Address, stall_after: float) -> Self:
        loop, problem = asyncio.get_running_loop(), "the host name is not known"
        try:
            options = await loop.getaddrinfo(address.host, address.port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError):
            options = []
        for family, kind, protocol, _, place in options:
            sock = None
            try:
                sock = socket.socket(family, kind, protocol)
                sock.setblocking(False)
                async with asyncio.timeout(CONNECT_TIMEOUT_S):
                    await loop.sock_connect(sock, place)
                # On loopback, a connection to a closed port can land on its own socket.
                if sock.getsockname() == sock.getpeername():
                    raise ConnectionRefusedError(errno.ECONNREFUSED, "")
                connection, sock = cls(address, sock, stall_after), None
                return connection
            except OSError as error:
                problem = _cause(error)
            finally:
                if sock:
                    sock.close()
        raise LinkError(problem)

    async def read(self) -> Delivery:
        """Waits for bytes. Cancelling it loses none."""
        await asyncio.sleep(_GATHER_S if self._gather else 0)
        loop, readable = asyncio.get_running_loop(), asyncio.Event()
        timed_out = False
        # The socket is tried once more after a timeout: it may be this process that stood still.
        while (delivery := self.read_now()) is None:
            if timed_out and self.parser.undecided:
                raise LinkError(WrongFeedError())
            if timed_out:
                raise StalledError(f"open, but no byte for {self._stall_after:g} s")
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
            raise LinkError(_cause(error)) from None
        except WrongFeedError as error:
            raise LinkError(error) from None
        monotonic = time.monotonic()
        if self.parser.undecided and (not data or monotonic - self.opened > self._stall_after):
            raise LinkError(WrongFeedError())
        if not data:
            raise LinkError("closed by the receiver")
        self._gather = len(data) < _READ_BYTES // 4
        heard = [frame for frame in frames if frame.data != KEEP_ALIVE]
        own = [frame for frame in heard if not is_mlat(frame.clock)]
        if frames and not heard:
            self.stamper.nothing_waits(arrival)
        stamps = self.stamper.times(own, self.parser.status, now, arrival)
        return Delivery(own, stamps, len(heard) - len(own))

    def _receive(self) -> bytes:
        data = self._socket.recv(_READ_BYTES)
        if self.parser.format is None and len(data) >= _READ_BYTES // 4:
            # An error must not cost the bytes in hand. The next read finds the link closed.
            with suppress(OSError):
                while len(data) < _FIRST_READ_BYTES and (more := self._socket.recv(_READ_BYTES)):
                    data += more
        return data

    def close(self) -> None:
        self._socket.close()
