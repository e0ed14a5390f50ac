"""Serves a feed over TCP as a receiver does, to each client in a thread of its own."""

import socket
import threading
import time
from collections.abc import Callable, Generator
from contextlib import closing, suppress

from adsbtui.basics import times
from adsbtui.basics.address import Address
from adsbtui.basics.errors import InputError
from adsbtui.basics.times import SECOND
from adsbtui.simulator.traffic import Traffic
from adsbtui.simulator.writing import beast_bytes

Feed = Generator[bytes, None, None]

_TICK = SECOND // 10
_AHEAD = 5 * SECOND


def listen(address: Address) -> socket.socket:
    try:
        return socket.create_server(
            address, family=socket.AF_INET6 if ":" in address.host else socket.AF_INET
        )
    except (OSError, UnicodeError) as error:
        raise InputError(
            f"cannot listen on {address}: {str(error).partition(' (while')[0]}"
        ) from None


def serve(listener: socket.socket, feed: Callable[[], Feed], stop: threading.Event) -> None:
    """Gives each client a feed from its start, until `stop` is set or a client has had a whole one."""
    clients: list[threading.Thread] = []
    finished = threading.Event()

    def send(client: socket.socket) -> None:
        with client, suppress(OSError), closing(feed()) as pieces:
            for piece in pieces:
                if stop.is_set():
                    return
                client.sendall(piece)
            # Whoever only tried the port has closed it, and answers the data with a reset.
            time.sleep(0.1)
            client.shutdown(socket.SHUT_WR)
            finished.set()

    listener.settimeout(0.1)
    while not stop.is_set() and not finished.is_set():
        with suppress(TimeoutError):
            clients = [thread for thread in clients if thread.is_alive()]
            clients.append(threading.Thread(target=send, args=(listener.accept()[0],), daemon=True))
            clients[-1].start()
    listener.close()
    for thread in clients if finished.is_set() else ():
        thread.join()


def live_feed(traffic: Traffic) -> Feed:
    """The traffic as it happens."""
    switched_on = reached = times.now()
    while True:
        reached = max(reached, times.now() - _AHEAD)
        messages = traffic.messages(reached, reached + _AHEAD)
        for begin in range(reached, reached + _AHEAD, _TICK):
            time.sleep(min(max(0, begin + _TICK - times.now()), _TICK) / SECOND)
            yield beast_bytes(
                messages[(messages["time"] >= begin) & (messages["time"] < begin + _TICK)],
                switched_on,
            )
        reached += _AHEAD
