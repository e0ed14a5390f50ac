"""Two real dump1090-mutability that hear the same traffic, one with Debian's flush settings."""

import socket
import subprocess
import time
from contextlib import ExitStack

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.basics.times import SECOND
from adsbtui.simulator.writing import beast_bytes
from tests.support import eventually, simulated

DEBIANS_FLUSH = ["--net-ro-size", "500", "--net-ro-interval", "1"]


def start_dump1090(lab, program, *settings):
    """Returns the port that takes Beast, and the one that serves it."""
    beast_in, beast_out = lab.port(), lab.port()
    for port in (beast_in, beast_out):
        port.reservation.close()
    unused = [word for name in ("ri", "ro", "sbs") for word in (f"--net-{name}-port", "0")]
    ports = ["--net-bi-port", str(beast_in.place[1]), "--net-bo-port", str(beast_out.place[1])]
    network = ["--net-only", "--net-bind-address", "127.0.0.1", "--net-verbatim", "--quiet"]
    lab.start([program, *network, *unused, *ports, *settings], stdout=subprocess.DEVNULL)
    return beast_in, beast_out


def test_each_transmission_counts_once(lab, dump1090):
    sent = simulated.traffic(flights=60).messages(simulated.START, simulated.START + 8 * SECOND)
    receivers = [start_dump1090(lab, dump1090), start_dump1090(lab, dump1090, *DEBIANS_FLUSH)]
    lab.configure(*(beast_out for _, beast_out in receivers))
    recorder = lab.record()
    lab.status_when(lambda found: all(receiver["connected"] for receiver in found["receivers"]))
    with ExitStack() as stack:
        feeds = [stack.enter_context(socket.create_connection(port.place)) for port, _ in receivers]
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
