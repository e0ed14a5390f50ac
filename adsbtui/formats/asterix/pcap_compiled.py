"""The compiled walks through a pcap and a pcapng file, from one packet to the next.

Each stops where it needs more bytes, or at a header of the file, which `pcap` reads. Where the
bytes make no sense it is *lost*, and moves on a byte at a time until they surely are a packet.
"""

from typing import Literal, TypeAlias, TypedDict

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bool, Bytes, Float64, Int64, Records, RecordType
from adsbtui.basics.times import DAY, END_OF_TIME, SECOND
from adsbtui.formats.asterix.headers import NO_TIME


class Packet(TypedDict):
    """Where a captured packet lies in the bytes that were walked."""

    start: Int64
    end: Int64
    link: Int64
    """The link type, which says what header comes first."""
    time: Int64
    """The moment of its capture, or `NO_TIME`."""


PacketField: TypeAlias = Literal["start", "end", "link", "time"]
Packets: TypeAlias = Records[Packet, PacketField]
PACKET = RecordType[Packet, PacketField](Packet)


class Interface(TypedDict):
    """Where packets were captured. A pcap file has one."""

    link: Int64
    ticks: Float64
    """How many units of its time stamps make a second."""
    offset: Int64
    """Seconds to add to its time stamps."""


InterfaceField: TypeAlias = Literal["link", "ticks", "offset"]
Interfaces: TypeAlias = Records[Interface, InterfaceField]
INTERFACE = RecordType[Interface, InterfaceField](Interface)


class Walk(TypedDict):
    """What a walk remembers from one piece of the file to the next."""

    seconds: Int64
    """The time stamp of the last sound packet of a pcap file, or `NO_TIME`."""
    lost_bytes: Int64
    """How many bytes were in no whole packet."""
    big_endian: Bool
    lost: Bool
    at_header: Bool
    """Whether it stopped at a header of the file."""


WalkField: TypeAlias = Literal["seconds", "lost_bytes", "big_endian", "lost", "at_header"]
WALK = RecordType[Walk, WalkField](Walk, align=True)

SHORTEST_PACKET = 16
"""No packet takes fewer bytes of either kind of file."""
_LONGEST_PACKET = 1 << 19

# A pcap packet: seconds, their fraction, the captured length, the original length, and the bytes.
MICROSECOND_MAGIC = 0xA1B2C3D4
NANOSECOND_MAGIC = 0xA1B23C4D
_PCAP_HEADER = 16

# A pcapng block: its type, its length, a body, and its length again.
SECTION_BLOCK = 0x0A0D0D0A
INTERFACE_BLOCK = 1
_OBSOLETE_BLOCK = 2
_SIMPLE_BLOCK = 3
_ENHANCED_BLOCK = 6
EMPTY_BLOCK = 12
_LONGEST_BLOCK = 1 << 24
_SIMPLE_HEADER = 12
_ENHANCED_HEADER = 28
"""The type, the length, the interface, the time's two halves, and the packet's two lengths."""


@inlined
def number(data: Bytes, at: int, size: int, big_endian: bool) -> int:
    value = 0
    for index in range(size):
        place = at + index if big_endian else at + size - 1 - index
        value = (value << 8) | byte(data, place)
    return value


@inlined
def _lose(walk: Walk, at: int, length: int) -> int:
    walk["lost"] = True
    walk["lost_bytes"] += length
    return at + length


@inlined
def _store(packet: Packet, start: int, end: int, link: int, time: int) -> None:
    packet["start"] = start
    packet["end"] = end
    packet["link"] = link
    packet["time"] = time


@inlined
def _moment(seconds: float, interface: Interface) -> int:
    """A float holds a moment to within a microsecond, and no time stamp can overflow it."""
    time = (seconds + interface["offset"]) * SECOND
    return int(time + 0.5) if 0 <= time < END_OF_TIME else NO_TIME


@inlined
def _is_pcap_magic(value: int) -> bool:
    return value in (MICROSECOND_MAGIC, NANOSECOND_MAGIC)


@kernel
def walk_pcap(
    data: Bytes, at: int, ended: bool, walk: Walk, interfaces: Interfaces, out: Packets, count: int
) -> tuple[int, int]:
    """Puts the packets of `data[at:]` into `out[count:]`, and returns `at` and `count` after it."""
    big = walk["big_endian"]
    interface = interfaces[0]
    while at + _PCAP_HEADER <= len(data):
        seconds = number(data, at, 4, big)
        if _is_pcap_magic(seconds) or _is_pcap_magic(number(data, at, 4, not big)):
            walk["at_header"] = True  # Files were joined end to end.
            break
        fraction = number(data, at + 4, 4, big)
        captured = number(data, at + 8, 4, big)
        original = number(data, at + 12, 4, big)
        is_sound = fraction < interface["ticks"] and captured <= original <= _LONGEST_PACKET
        is_near = walk["seconds"] == NO_TIME or abs(seconds - walk["seconds"]) < DAY // SECOND
        if not 0 < captured <= _LONGEST_PACKET or (walk["lost"] and not (is_sound and is_near)):
            at = _lose(walk, at, 1)
            continue
        start = at + _PCAP_HEADER
        end = start + captured
        if end > len(data) and not ended:
            break
        time = _moment(seconds + fraction / interface["ticks"], interface)
        _store(out[count], start, min(end, len(data)), interface["link"], time)
        count += 1
        if end > len(data):
            # The file is cut, or this length is wrong and other packets follow.
            at = _lose(walk, at, _PCAP_HEADER)
            continue
        if is_sound:
            walk["seconds"] = seconds
        walk["lost"] = False
        at = end
    return at, count


@inlined
def _read_block(
    data: Bytes, at: int, end: int, big: bool, interfaces: Interfaces, packet: Packet
) -> bool:
    """Whether the block `data[at:end]` holds a packet, which it then stores."""
    kind = number(data, at, 4, big)
    if kind == _SIMPLE_BLOCK and at + _SIMPLE_HEADER <= end and len(interfaces):
        start = at + _SIMPLE_HEADER
        length = number(data, at + 8, 4, big)
        _store(packet, start, min(start + length, end), interfaces[0]["link"], NO_TIME)
        return True
    start = at + _ENHANCED_HEADER
    if kind not in (_ENHANCED_BLOCK, _OBSOLETE_BLOCK) or start > end:
        return False
    index = number(data, at + 8, 4 if kind == _ENHANCED_BLOCK else 2, big)
    if index >= len(interfaces):
        return False
    interface = interfaces[index]
    stamp = number(data, at + 12, 4, big) * 2.0**32 + number(data, at + 16, 4, big)
    time = _moment(stamp / interface["ticks"], interface)
    length = number(data, at + 20, 4, big)
    _store(packet, start, min(start + length, end), interface["link"], time)
    return True


@kernel
def walk_pcapng(
    data: Bytes, at: int, ended: bool, walk: Walk, interfaces: Interfaces, out: Packets, count: int
) -> tuple[int, int]:
    """As `walk_pcap`."""
    big = walk["big_endian"]
    while at + EMPTY_BLOCK <= len(data):
        kind = number(data, at, 4, big)
        if kind == SECTION_BLOCK:
            walk["at_header"] = True
            break
        length = number(data, at + 4, 4, big)
        is_packet = kind in (_ENHANCED_BLOCK, _SIMPLE_BLOCK, _OBSOLETE_BLOCK)
        is_possible = EMPTY_BLOCK <= length <= _LONGEST_BLOCK and length % 4 == 0
        if not is_possible or (walk["lost"] and not (is_packet and length <= _LONGEST_PACKET)):
            at = _lose(walk, at, 1)
            continue
        end = at + length
        if end > len(data):
            if not ended:
                break
            if not walk["lost"] and _read_block(data, at, len(data), big, interfaces, out[count]):
                count += 1
            at = _lose(walk, at, EMPTY_BLOCK)
            continue
        if number(data, end - 4, 4, big) != length:
            at = _lose(walk, at, 1)
            continue
        if kind == INTERFACE_BLOCK:
            walk["at_header"] = True
            break
        if _read_block(data, at, end - 4, big, interfaces, out[count]):
            count += 1
        elif is_packet:
            walk["lost_bytes"] += length
        walk["lost"] = False
        at = end
    return at, count
