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
"""A live feed sends its messages this often."""
_AHEAD = 5 * SECOND
"""A live feed works out this much traffic at a time."""
_POLL_S = 0.1
_WAIT_FOR_RESET_S = 0.1


def listen(address: Address) -> socket.socket:
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        # Python appends the address to the reason, and our message has it already.
        reason = str(error).partition(" (while")[0]
        raise InputError(f"cannot listen on {address}: {reason}") from None


def serve(listener: socket.socket, feed: Callable[[], Feed], stop: threading.Event) -> None:
    """Gives each client a feed from its start, until `stop` is set or one has had a whole feed."""
    clients: list[threading.Thread] = []
    finished = threading.Event()

    def send(client: socket.socket) -> None:
        with client, suppress(OSError), closing(feed()) as pieces:
            for piece in pieces:
                if stop.is_set():
                    return
                client.sendall(piece)
            # Whoever only tried the port has closed it, and answers the data with a reset.
            time.sleep(_WAIT_FOR_RESET_S)
            client.shutdown(socket.SHUT_WR)
            finished.set()

    listener.settimeout(_POLL_S)
    while not stop.is_set() and not finished.is_set():
        with suppress(TimeoutError):
            clients = [thread for thread in clients if thread.is_alive()]
            client, _ = listener.accept()
            sender = threading.Thread(target=send, args=(client,), daemon=True)
            sender.start()
            clients.append(sender)
    listener.close()
    if finished.is_set():
        for thread in clients:
            thread.join()


def live_feed(traffic: Traffic) -> Feed:
    """The traffic as it happens."""
    switched_on = times.now()
    reached = switched_on
    while True:
        # After a stall, what is long past is skipped rather than sent in a rush.
        reached = max(reached, times.now() - _AHEAD)
        messages = traffic.messages(reached, reached + _AHEAD)
        for begin in range(reached, reached + _AHEAD, _TICK):
            end = begin + _TICK
            wait = min(max(0, end - times.now()), _TICK)
            time.sleep(wait / SECOND)
            due = (messages["time"] >= begin) & (messages["time"] < end)
            yield beast_bytes(messages[due], switched_on)
        reached += _AHEAD
