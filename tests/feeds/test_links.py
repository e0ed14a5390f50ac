"""A real recorder against receivers that misbehave. Every message must be accounted for."""

import random
import socket
import time

import pytest

from adsbtui.formats.beast import BeastParser
from tests.feeds.dump1090 import start_dump1090
from tests.support import eventually
from tests.support.frames import beast, gps_clock
from tests.support.lab import as_beast, numbered

KEEP_ALIVE = beast("0000", 0, 0)
ASTERIX_BLOCK = bytes.fromhex("15000b 8110 1a31 461fa9 00")


def test_a_refused_connection_is_critical_until_the_receiver_comes(lab):
    lab.configure(port := lab.port())
    lab.record()
    found = lab.link_becomes("down")
    assert (found["exit"], found["receivers"][0]["cause"]) == (2, "connection refused")
    port.open(as_beast(numbered(0, 50)))
    lab.holds(numbered(0, 50))
    assert lab.link_becomes("receiving")["exit"] == 0
    outage, back = lab.events("outage", "up")
    assert outage["cause"] == back["cause"] == "connection refused"
    assert back["seconds"] > 0


def test_a_reset_in_mid_frame(lab):
    lab.configure(port := lab.port().open())
    lab.record()
    port.send(as_beast(numbered(0, 301))[:-9])
    port.reset()
    port.send(as_beast(numbered(301, 50)), connection=2)
    lab.holds(numbered(0, 300) + numbered(301, 50))
    assert eventually(lambda: lab.events("outage"))[0]["cause"] == "connection reset"


def test_a_silent_open_socket_is_stalled_and_reconnected(lab):
    lab.configure(port := lab.port().open(), stall_after=1)
    lab.record()
    port.send(as_beast(numbered(0, 5)))
    assert lab.link_becomes("stalled")["exit"] == 2
    eventually(lambda: len(port.clients) >= 2)
    port.close()
    port.open(as_beast(numbered(5, 5)))
    eventually(lambda: lab.frames()[:10] == numbered(0, 10))
    assert "no byte for 1 s" in lab.events("outage")[0]["cause"]


@pytest.mark.parametrize("keep_alive", [KEEP_ALIVE, b"*0000;\n"])
def test_keep_alives_alone_are_quiet_and_in_time_a_warning(lab, keep_alive):
    lab.configure(port := lab.port().open(keep_alive), quiet_after=2)
    lab.record()
    found = lab.status_when(lambda found: found["receivers"][0]["too_quiet"])
    assert (found["exit"], found["receivers"][0]["state"], lab.rows()) == (1, "quiet", [])
    port.send(
        as_beast(numbered(0, 1))
        if keep_alive == KEEP_ALIVE
        else f"*{numbered(0, 1)[0]};\n".encode()
    )
    lab.holds(numbered(0, 1))
    eventually(lambda: "no ADS-B messages" in lab.events("up")[-1]["text"])


@pytest.mark.parametrize(
    "encode", [beast, lambda text: f"*{text.lower()};\r\n".encode()], ids=["beast", "avr"]
)
def test_garbage_between_frames(lab, encode):
    lab.configure(port := lab.port().open())
    lab.record()
    chance = random.Random(4)
    data = b"".join(
        chance.randbytes(chance.randrange(30)) + b"\x1a3*8D" + encode(text)
        for text in numbered(0, 500)
    )
    for start in range(0, len(data), 997):
        port.send(data[start : start + 997])
    lab.holds(numbered(0, 500))


@pytest.mark.parametrize(
    ("greeting", "name"),
    [
        (b"MSG,3,1,1,A3725A,1,2026/07/14\r\n", "SBS"),
        (b"HTTP/1.1 400 Bad Request\r\n\r\n", "HTTP"),
        (b"hello", "neither"),
        (ASTERIX_BLOCK, "ASTERIX"),
        (ASTERIX_BLOCK[4:] + ASTERIX_BLOCK * 5, "ASTERIX"),
    ],
)
def test_a_wrong_port_is_named_with_the_one_to_try(lab, greeting, name):
    lab.configure(lab.port().open(greeting), stall_after=1)
    lab.record()
    summary = lab.link_becomes("down")["summary"]
    assert f"sends {name}" in summary
    assert "30005" in summary


def test_failover_and_return(lab):
    first = lab.port()
    second = lab.port().open()
    lab.configure([first, second])
    lab.record()
    second.send(as_beast(numbered(0, 10)))
    assert lab.link_becomes("receiving")["receivers"][0]["address"] == second.address
    first.open()
    eventually(lambda: first.clients)
    # Both addresses now carry the same feed, until the recorder has left the second.
    for text in numbered(10, 100):
        second.broadcast(beast(text))
        first.send(beast(text))
        time.sleep(0.002)
    lab.holds(numbered(0, 110))
    eventually(lambda: lab.events("return"))
    assert [event["event"] for event in lab.events("failover", "return")] == ["failover", "return"]


def test_a_first_address_that_only_accepts_is_not_returned_to(lab):
    first = lab.port().open()
    second = lab.port().open()
    lab.configure([first, second], stall_after=1.5)
    lab.record()
    eventually(lambda: second.clients)
    sent = []
    while len(first.clients) < 3:
        sent += numbered(len(sent), 1)
        second.send(beast(sent[-1]))
        time.sleep(0.05)
    lab.holds(sent)
    assert lab.events("return") == []


def test_several_receivers_by_name_and_ipv6_one_of_them_down(lab):
    try:
        six = lab.port("::1").open(as_beast(numbered(0, 3)))
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    named = lab.port().open(as_beast(numbered(3, 3)))
    named.address = named.address.replace("127.0.0.1", "localhost")
    lab.configure(six, named, lab.port())
    lab.record()
    found = lab.status_when(
        lambda found: [r["state"] for r in found["receivers"]] == ["receiving", "receiving", "down"]
    )
    assert (found["state"], found["exit"]) == ("warning", 1)
    expected = [("r0", text) for text in numbered(0, 3)] + [("r1", text) for text in numbered(3, 3)]
    eventually(lambda: sorted((row[2], row[1]) for row in lab.rows()) == sorted(expected))


@pytest.mark.parametrize("all_frames", [False, True])
def test_which_frames_are_kept(lab, all_frames):
    own, mlat = numbered(0, 2)
    short = "5D4CAB6E10D446"
    damaged = own[:-1] + ("0" if own[-1] != "0" else "1")
    data = (
        beast(mlat, 0xFF004D4C4154)
        + KEEP_ALIVE
        + beast("7700")
        + beast(short)
        + beast(damaged)
        + beast(own, 5, 142)
    )
    lab.configure(lab.port().open(data), all_frames=all_frames)
    lab.record()
    lab.holds([short, damaged, own] if all_frames else [damaged, own])
    assert lab.rows()[-1][2:] == ["r0", "142"]
    link = lab.link_becomes("receiving")["receivers"][0]
    assert (link["messages"], link["parity_failures"], link["mlat"]) == (1, 1, 1)
    assert link["signal_dbfs"] == -5.1


def test_gps_time_across_midnight_and_a_clock_that_disagrees(lab):
    midnight = 1_800_057_600
    lab.shift_clock(midnight + 100 - time.time())
    gps_status = b"\x1a4" + bytes(7) + b"\x10\x00\x80" + bytes(11)
    before, after = numbered(0, 2)
    lab.configure(
        lab.port().open(
            gps_status + beast(before, gps_clock(86399.875)) + beast(after, gps_clock(0.25))
        )
    )
    lab.record()
    lab.holds([before, after])
    assert [row[0] for row in lab.rows()] == [f"{midnight - 1}.875", f"{midnight}.250"]
    assert sorted(path.name[:13] for path in lab.data.glob("*/2*")) == [
        "2027-01-15T23",
        "2027-01-16T00",
    ]
    assert "GPS time is -" in lab.status_when(lambda found: found["state"] == "warning")["summary"]
    assert eventually(lambda: lab.events("clock"))[0]["seconds"] < -90


def test_a_real_dump1090(lab, dump1090, recordings):
    ports = start_dump1090(lab, dump1090)
    lab.configure(ports.beast_out, ports.avr_out, ports.sbs_out)
    lab.record()
    lab.status_when(lambda found: all(receiver["connected"] for receiver in found["receivers"]))
    data = (recordings / "florida.beast").read_bytes()
    expected = [
        frame.data.hex().upper() for frame in BeastParser().feed(data) if frame.data[0] >> 3 == 17
    ]
    with socket.create_connection(ports.beast_in.place) as feed:
        for start in range(0, len(data), 1000):
            feed.sendall(data[start : start + 1000])
            time.sleep(0.01)
        for name in ("r0", "r1"):
            eventually(
                lambda name=name: [row[1] for row in lab.rows() if row[2] == name] == expected
            )
    assert len(expected) == 1743
    eventually(lambda: any("sends SBS" in event["text"] for event in lab.events("outage")))
