"""The datagrams of captures. Scapy builds the packets, and writes the files where it can."""

import io
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scapy.layers.inet import IP, TCP, UDP, IPOption_Router_Alert, fragment
from scapy.layers.inet6 import IPv6, IPv6ExtHdrFragment, IPv6ExtHdrHopByHop, fragment6
from scapy.layers.l2 import ARP, CookedLinux, CookedLinuxV2, Dot1AD, Dot1Q, Ether, Loopback
from scapy.utils import RawPcapNgWriter, RawPcapWriter

from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.asterix.packets import AsterixDatagrams
from tests.support.asterix_bytes import block

SECOND = 1_000_000
NOON = 1_767_268_800
# With every address given, Scapy asks the network nothing.
ETHER = Ether(src="02:00:00:00:00:01", dst="01:00:5e:00:01:15")
V4 = IP(src="192.0.2.1", dst="239.0.1.21")
V6 = IPv6(src="2001:db8::1", dst="ff05::21")
PORTS = UDP(sport=8600, dport=8600)
PAYLOADS = [block(21, bytes([number]) * (5 + number)) for number in range(1, 13)]
PACKETS = [bytes(ETHER / V4 / PORTS / payload) for payload in PAYLOADS]
EXPECTED = [((NOON + n) * SECOND + 250_000, payload) for n, payload in enumerate(PAYLOADS)]


def pcap(packets, link=1, snap=None, **options):
    """A packet each second, from a quarter of a second past noon."""
    file = io.BytesIO()
    writer = RawPcapWriter(file, **options)
    writer.linktype = link
    writer.write_header(None)
    quarter = 250_000_000 if options.get("nano") else 250_000
    for number, packet in enumerate(map(bytes, packets)):
        writer.write_packet(packet[:snap], sec=NOON + number, usec=quarter, wirelen=len(packet))
    return file.getvalue()


def ng_block(order, kind, body):
    body += bytes(-len(body) % 4)
    length = struct.pack(f"{order}I", len(body) + 12)
    return struct.pack(f"{order}I", kind) + length + body + length


def section(order):
    return ng_block(order, 0x0A0D0D0A, struct.pack(f"{order}IHHq", 0x1A2B3C4D, 1, 0, -1))


def interface(order, link, resolution=6, offset=0):
    name = struct.pack(f"{order}HH5s3x", 2, 5, b"eth10")
    times = struct.pack(f"{order}HHB3xHHq", 9, 1, resolution, 14, 8, offset)
    return ng_block(order, 1, struct.pack(f"{order}HHI", link, 0, 0) + name + times + bytes(4))


def enhanced(order, index, stamp, packet):
    header = struct.pack(f"{order}5I", index, *divmod(stamp, 2**32), len(packet), len(packet))
    return ng_block(order, 6, header + packet)


def pcapng(packets):
    stamps = (time for time, _ in EXPECTED)
    blocks = [enhanced("<", 0, *pair) for pair in zip(stamps, packets, strict=True)]
    return section("<") + interface("<", 1) + b"".join(blocks)


def read(content, piece=1 << 20):
    """(time, payload) of each datagram, and the warnings."""
    reader = AsterixDatagrams()
    parts = [reader.feed(content[at : at + piece]) for at in range(0, len(content), piece)]
    found = [
        (int(one["time"]), data[one["start"] : one["end"]].tobytes())
        for data, datagrams in [*parts, reader.feed(b"", ended=True)]
        for one in datagrams
    ]
    return found, reader.warnings()


def payloads(content):
    return [payload for _, payload in read(content)[0]]


@pytest.mark.parametrize("nano", [False, True])
@pytest.mark.parametrize("order", "<>")
def test_each_kind_of_pcap(order, nano):
    assert read(pcap(PACKETS, endianness=order, nano=nano), piece=7) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("link", "headers"),
    [
        (1, ETHER / Dot1Q(vlan=7) / V4),
        (1, ETHER / Dot1AD(vlan=7) / Dot1Q(vlan=8) / V6),
        (1, ETHER / IP(src=V4.src, dst=V4.dst, options=[IPOption_Router_Alert()])),
        (1, ETHER / V6 / IPv6ExtHdrHopByHop()),
        (113, CookedLinux() / V4),
        (276, CookedLinuxV2() / V6),
        (101, V4),
        (229, V6),
        (0, Loopback(type=2) / V4),
        (0, Loopback(type=30) / V6),
    ],
    ids=lambda value: value if isinstance(value, int) else "",
)
def test_each_link_with_padding_after_the_packet(link, headers):
    packets = [bytes(headers / PORTS / payload) + b"\x15\x00\x04\xff" for payload in PAYLOADS]
    assert read(pcap(packets, link)) == (EXPECTED, [])


def test_a_pcapng_that_scapy_wrote(tmp_path):
    with RawPcapNgWriter(str(tmp_path / "a.pcapng")) as writer:
        writer.linktype = 1
        writer.write_header(None)
        for number, packet in enumerate(PACKETS):
            writer.write_packet(packet, sec=NOON + number + 0.25)
    assert read((tmp_path / "a.pcapng").read_bytes()) == (EXPECTED, [])


def test_sections_interfaces_and_kinds_of_block():
    raw = bytes(V4 / PORTS / PAYLOADS[1])
    blocks = [
        section("<"),
        interface("<", 1, resolution=9),
        ng_block("<", 0x40000BAD, b"unknown"),
        interface("<", 101, resolution=0x80 | 10, offset=NOON),
        enhanced("<", 0, NOON * 10**9 + 5000, PACKETS[0]),
        enhanced("<", 1, 1536, raw),
        section(">"),
        interface(">", 1, resolution=3),
        enhanced(">", 0, NOON * 1000 + 2000, PACKETS[2]),
        ng_block(">", 3, struct.pack(">I", len(PACKETS[3])) + PACKETS[3]),
    ]
    times = [NOON * SECOND + 5, NOON * SECOND + 1_500_000, (NOON + 2) * SECOND, NO_TIME]
    expected = list(zip(times, PAYLOADS, strict=False))
    assert read(b"".join(blocks), piece=5) == (expected, [])


def test_other_traffic_is_passed_over():
    others = [
        ETHER / ARP(hwsrc=ETHER.src, psrc="192.0.2.1", pdst="192.0.2.2"),
        ETHER / V4 / TCP() / PAYLOADS[0],
        ETHER / V4 / UDP(sport=123, dport=123) / (b"\x15\x00\x06" + b"time" * 11),
        *fragment(ETHER / V4 / UDP(sport=9, dport=9) / (b"noise" * 900))[:-1],
    ]
    found, warnings = read(pcap([*others, *PACKETS, *others]))
    assert ([payload for _, payload in found], warnings) == (PAYLOADS, [])


LARGE = b"".join(PAYLOADS) * 30


def test_fragments_are_joined_in_any_order():
    four = fragment(ETHER / V4 / PORTS / LARGE)
    six = [ETHER / part for part in fragment6(V6 / IPv6ExtHdrFragment(id=7) / PORTS / LARGE, 1280)]
    found, warnings = read(pcap([*four[:0:-1], *six, PACKETS[0], four[0]]), piece=100)
    assert ([payload for _, payload in found], warnings) == ([LARGE, PAYLOADS[0], LARGE], [])


def test_a_lost_fragment_leaves_what_came_before_it():
    first, _, *rest = fragment(ETHER / V4 / PORTS / LARGE, fragsize=1000)
    [(_, payload)], [warning] = read(pcap([first, *rest]))
    assert payload == LARGE[:992]
    assert warning.startswith("1 datagram captured only in part")


def test_a_short_snap_length():
    content = pcap(PACKETS, snap=42 + 15)
    assert payloads(content) == [payload[:15] for payload in PAYLOADS]
    assert read(content)[1][0].startswith("5 datagrams captured only in part")


@pytest.mark.parametrize("write", [pcap, pcapng])
def test_a_cut_file_and_files_end_to_end(write):
    content = write(PACKETS)
    assert read(content * 2) == (EXPECTED * 2, [])
    found, warnings = read(content[:-9])
    assert found[:-1] == EXPECTED[:-1]
    assert PAYLOADS[-1].startswith(found[-1][1])
    assert "cut or damaged" in warnings[0]


@pytest.mark.parametrize("filler", [b"\x00", b"\xff"])
@pytest.mark.parametrize("write", [pcap, pcapng])
def test_reading_goes_on_after_damage(write, filler):
    content = write(PACKETS)
    start = content.index(PACKETS[4]) + 3
    end = content.index(PACKETS[6]) + 9
    found, [warning] = read(content[:start] + filler * (end - start) + content[end:])
    assert found == EXPECTED[:4] + EXPECTED[7:]
    assert "cut or damaged" in warning


MIXED = [
    *fragment(ETHER / Dot1Q() / V4 / PORTS / LARGE[:174], fragsize=64),
    *(ETHER / part for part in fragment6(V6 / IPv6ExtHdrFragment(id=7) / PORTS / LARGE[:174], 120)),
    *PACKETS,
]
SAMPLES = [pcap(MIXED), pcapng(list(map(bytes, MIXED[:12])))]


@settings(deadline=None, max_examples=300)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(12, 1500), st.integers(0, 9), st.binary(max_size=9))),
    st.integers(1, 200),
)
def test_any_damage_is_read_alike_however_the_bytes_are_split(sample, changes, piece):
    content = bytearray(sample)
    for at, length, replacement in changes:
        content[at : at + length] = replacement
    assert read(bytes(content), piece) == read(bytes(content))
