"""Finds the UDP in captured packets, under their link and IP headers."""

from typing import Literal, TypeAlias, TypedDict

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bool, Bytes, Int64, Records, RecordType
from adsbtui.formats.asterix.pcap_compiled import Packets


class Piece(TypedDict):
    """What one IP packet holds of a UDP datagram, header included: nearly always all of it."""

    start: Int64
    end: Int64
    """Where its captured bytes end."""
    length: Int64
    """How many bytes were sent."""
    time: Int64
    """As its `Packet`'s."""
    offset: Int64
    """Where in the datagram it belongs."""
    key: Int64
    """The same for the fragments of one datagram."""
    is_last: Bool


PieceField: TypeAlias = Literal["start", "end", "length", "time", "offset", "key", "is_last"]
Pieces: TypeAlias = Records[Piece, PieceField]
PIECE = RecordType[Piece, PieceField](Piece, align=True)

# The link types, as tcpdump.org numbers them.
_BSD_LOOPBACK = (0, 108)
_ETHERNET = 1
_RAW_IP = (12, 14, 101, 228, 229)
_LINUX_COOKED = 113
_LINUX_COOKED_2 = 276

_IP_TYPES = (0x0800, 0x86DD)
_VLAN_TYPES = (0x8100, 0x88A8, 0x9100)
_NOT_IP = -1
_UDP = 17
_IPV4_HEADER = 20
_IPV4_MORE_FRAGMENTS = 0x2000
_IPV4_OFFSET_MASK = 0x1FFF
_IPV6_HEADER = 40
_IPV6_OPTIONS = (0, 43, 60)
"""Hop-by-hop options, routing, and destination options."""
_IPV6_FRAGMENT = 44
_IPV6_UNIT = 8
_KEY_MASK = (1 << 52) - 1


@inlined
def uint16_at(data: Bytes, at: int) -> int:
    return (byte(data, at) << 8) | byte(data, at + 1)


@inlined
def _mixed(key: int, data: Bytes, start: int, end: int) -> int:
    for at in range(start, end):
        key = (key * 257 + byte(data, at)) & _KEY_MASK
    return key


@inlined
def _ip_start(data: Bytes, start: int, end: int, link: int) -> int:
    """Where the IP header begins, or `_NOT_IP`."""
    if link == _ETHERNET:
        type_at = start + 12
        at = start + 14
    elif link == _LINUX_COOKED:
        type_at = start + 14
        at = start + 16
    elif link == _LINUX_COOKED_2:
        type_at = start
        at = start + 20
    elif link in _BSD_LOOPBACK:
        return start + 4  # Its number for IPv6 differs from system to system.
    else:
        return start if link in _RAW_IP else _NOT_IP
    while at <= end and uint16_at(data, type_at) in _VLAN_TYPES:
        type_at = at + 2
        at += 4
    return at if at <= end and uint16_at(data, type_at) in _IP_TYPES else _NOT_IP


@inlined
def _read_ipv4(data: Bytes, at: int, end: int, piece: Piece) -> bool:
    header = (byte(data, at) & 0xF) * 4
    if header < _IPV4_HEADER or at + header > end or byte(data, at + 9) != _UDP:
        return False
    # Where the network card cuts packets up, the length is captured as 0.
    total = uint16_at(data, at + 2)
    if total == 0:
        total = end - at
    fragment = uint16_at(data, at + 6)
    piece["start"] = at + header
    piece["length"] = total - header
    piece["offset"] = (fragment & _IPV4_OFFSET_MASK) * 8
    piece["is_last"] = not fragment & _IPV4_MORE_FRAGMENTS
    if piece["offset"] or not piece["is_last"]:
        piece["key"] = _mixed(uint16_at(data, at + 4), data, at + 12, at + _IPV4_HEADER)
    return True


@inlined
def _read_ipv6(data: Bytes, first: int, end: int, piece: Piece) -> bool:
    at = first + _IPV6_HEADER
    if at > end:
        return False
    sent_end = at + uint16_at(data, first + 4)
    following = byte(data, first + 6)
    piece["offset"] = 0
    piece["is_last"] = True
    while following != _UDP and at + _IPV6_UNIT <= end:
        size = _IPV6_UNIT
        if following == _IPV6_FRAGMENT:
            piece["offset"] = uint16_at(data, at + 2) & ~7
            piece["is_last"] = not uint16_at(data, at + 2) & 1
            addresses = _mixed(0, data, first + 8, first + _IPV6_HEADER)
            piece["key"] = _mixed(addresses, data, at + 4, at + _IPV6_UNIT)
        elif following in _IPV6_OPTIONS:
            size += byte(data, at + 1) * _IPV6_UNIT
        else:
            return False
        following = byte(data, at)
        at += size
    piece["start"] = at
    piece["length"] = sent_end - at
    return following == _UDP and at <= end


@kernel
def find_udp(data: Bytes, packets: Packets, out: Pieces) -> int:
    """Fills `out` from its beginning, and returns how many of the packets were UDP."""
    count = 0
    for index in range(len(packets)):
        packet = packets[index]
        end = packet["end"]
        at = _ip_start(data, packet["start"], end, packet["link"])
        if at == _NOT_IP or at >= end:
            continue
        piece = out[count]
        version = byte(data, at) >> 4
        is_udp = False
        if version == 4:
            is_udp = _read_ipv4(data, at, end, piece)
        elif version == 6:
            is_udp = _read_ipv6(data, at, end, piece)
        if is_udp and piece["length"] > 0:
            # What follows the IP packet is the link's padding or checksum.
            piece["end"] = min(end, piece["start"] + piece["length"])
            piece["time"] = packet["time"]
            count += 1
    return count
