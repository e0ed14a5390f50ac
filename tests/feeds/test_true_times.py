"""A real recorder writes the times at which frames were received, however late it reads them."""

import signal
import socket
import subprocess
import time

import pytest

from adsbtui.basics.times import SECOND, parse_time
from tests.support import eventually
from tests.support.frames import beast, gps_clock
from tests.support.lab import numbered


def transmit(send, sent, seconds, each=1):
    """Sends frames with a running 12 MHz counter, and notes the true time of each."""
    until = time.monotonic() + seconds
    while time.monotonic() < until:
        frames = numbered(len(sent), each)
        clock = int(time.monotonic() * 12e6)
        sent.update(dict.fromkeys(frames, time.time()))
        send(b"".join(beast(frame, clock) for frame in frames))
        time.sleep(0.05)


def worst_error(lab, sent, may_lose=0):
    eventually(lambda: sum(row[2] == "r0" for row in lab.rows()) >= len(sent) - may_lose)
    return max(abs(float(row[0]) - sent[row[1]]) for row in lab.rows() if row[2] == "r0")


def test_a_stopped_recorder_dates_its_backlog_and_says_so(lab):
    counted = lab.port().open()
    bare = lab.port().open()
    lab.configure(counted, bare, stall_after=4, quiet_after=4)
    recorder = lab.record()
    sent = {}

    def send(data):
        counted.send(b"\x1a\xe3" + bytes(range(8)) + data)
        bare.send(f"*{numbered(0, 1)[0]};\n".encode())

    transmit(send, sent, 1.5)
    recorder.send_signal(signal.SIGSTOP)
    stopped = time.time()
    transmit(send, sent, 7, each=40)
    recorder.send_signal(signal.SIGCONT)
    paused = time.time() - stopped
    while not lab.events("backlog") and time.time() < stopped + 60:
        transmit(send, sent, 0.5)
    assert worst_error(lab, sent) < 0.5
    lab.stop(recorder)

    pauses = lab.events("pause")
    backlogs = lab.events("backlog")
    assert sorted(event["receiver"] for event in pauses) == ["r0", "r1"]
    assert [event["receiver"] for event in backlogs] == ["r0"]
    assert "no counter cannot be dated" in pauses[0]["text"]
    for event in pauses + backlogs:
        assert parse_time(event["since"]) / SECOND == pytest.approx(stopped, abs=1)
        assert event["seconds"] == pytest.approx(paused, abs=1)
    assert (len(counted.clients), len(bare.clients), lab.events("outage")) == (1, 1, [])


def test_gps_time_that_is_hours_off_is_not_written_but_warned_about(lab):
    clock = gps_clock(time.time() + 3 * 3600)
    (frame,) = numbered(0, 1)
    status = b"\x1a4" + bytes(7) + b"\x10\x00\x80" + bytes(11)
    lab.configure(lab.port().open(status + beast(frame, clock)))
    lab.record()
    lab.holds([frame])
    assert float(lab.rows()[0][0]) == pytest.approx(time.time(), abs=60)
    warning = lab.status_when(lambda found: "GPS time is +10" in found["summary"])
    assert warning["state"] == "warning"
    assert "get the machine's time" in eventually(lambda: lab.events("clock"))[0]["text"]


def test_a_capture_pushed_at_full_speed_and_looped_is_kept_whole(lab):
    lab.configure(port := lab.port().open())
    lab.record()
    frames = numbered(0, 6000)
    data = b"".join(beast(frame, 1 + place * 1_200_000) for place, frame in enumerate(frames))
    began = time.time()
    port.send(data * 3)
    eventually(lambda: sorted(lab.frames()) == sorted(frames * 3))
    ended = time.time()
    assert all(began - 10 < float(row[0]) <= ended for row in lab.rows())


def test_a_real_dump1090_with_debians_flush_settings(lab, dump1090):
    ports = {name: lab.port() for name in ("ri", "ro", "bi", "bo", "sbs")}
    arguments = ["--net-only", "--net-bind-address", "127.0.0.1", "--quiet"]
    arguments += ["--net-ro-size", "500", "--net-ro-interval", "1"]
    for name, port in ports.items():
        port.reservation.close()
        arguments += [f"--net-{name}-port", str(port.place[1])]
    lab.start([dump1090, *arguments], stdout=subprocess.DEVNULL)
    lab.configure(ports["bo"])
    lab.record()
    lab.status_when(lambda found: found["receivers"][0]["connected"])
    sent = {}
    with socket.create_connection(ports["bi"].place) as feed:
        transmit(feed.sendall, sent, 5)
        # dump1090 itself leaves out the odd frame, on all its outputs.
        assert worst_error(lab, sent, may_lose=5) < 0.4
