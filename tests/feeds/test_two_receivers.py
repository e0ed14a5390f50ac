"""Two real dump1090-mutability that hear the same traffic, one with Debian's flush settings."""

import socket
import time
from contextlib import ExitStack

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.basics.times import SECOND
from adsbtui.simulator.writing import beast_bytes
from tests.feeds.dump1090 import start_dump1090
from tests.support import eventually, simulated

DEBIANS_FLUSH = ["--net-ro-size", "500", "--net-ro-interval", "1"]


def test_each_transmission_counts_once(lab, dump1090):
    sent = simulated.traffic(flights=60).messages(simulated.START, simulated.START + 8 * SECOND)
    receivers = [start_dump1090(lab, dump1090), start_dump1090(lab, dump1090, *DEBIANS_FLUSH)]
    lab.configure(*(ports.beast_out for ports in receivers))
    recorder = lab.record()
    lab.status_when(lambda found: all(receiver["connected"] for receiver in found["receivers"]))
    with ExitStack() as stack:
        feeds = [
            stack.enter_context(socket.create_connection(ports.beast_in.place))
            for ports in receivers
        ]
        began = time.monotonic()
        for part in np.array_split(sent, 160):
            due_s = (part["time"][-1] - simulated.START) / SECOND
            time.sleep(max(0, began + due_s - time.monotonic()))
            for number, feed in enumerate(feeds):
                feed.sendall(beast_bytes(part, simulated.START - number * 200 * SECOND))
        # dump1090 itself loses a frame now and then.
        eventually(lambda: len(lab.rows()) >= 1.94 * len(sent))
        time.sleep(1.5)
    lab.stop(recorder)
    found = analyze()["input"]
    assert found["counted"] == pytest.approx(len(sent), rel=0.01)
    assert found["copies"]["count"] == found["messages"] - found["counted"]
    assert list(found["copies"]["receivers"]) == ["r0", "r1"]
