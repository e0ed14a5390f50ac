"""The datagrams of a packet capture that hold ASTERIX. All other traffic is passed over.

No port is reserved for ASTERIX, so a datagram is told by its content: it is blocks from end to end.
Once a port has had such a datagram of CAT021, any other that goes there is a damaged one.

Some senders begin each datagram, or each block, with a header of their own. It is found by the
block of CAT021 after it, and is then expected of the other datagrams to that port.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bool, Bytes, Int64, Records, RecordType
from adsbtui.basics.text import counted
from adsbtui.formats.asterix.headers import (
    USUAL_FIRST_BITS,
    block_length,
    is_usual_header,
    is_zeros,
)
from adsbtui.formats.asterix.packets_compiled import PIECE, Pieces, find_udp, uint16_at
from adsbtui.formats.asterix.packets_fragments import Fragments
from adsbtui.formats.asterix.pcap import CaptureFile
from adsbtui.formats.asterix.signature import CAT021, HEADER_BYTES, SURVEILLANCE

_UDP_HEADER = 8
_PORTS = 1 << 16
_LONGEST_HEADER = 32


class Datagram(TypedDict):
    """Where a payload of blocks lies."""

    start: Int64
    end: Int64
    sent_end: Int64
    """Beyond `end`, if not all of it was captured."""
    time: Int64
    """The moment of its capture, or `NO_TIME`."""
    has_header: Bool
    """A header of the sender's lies before `start`."""


DatagramField: TypeAlias = Literal["start", "end", "sent_end", "time", "has_header"]
Datagrams: TypeAlias = Records[Datagram, DatagramField]
DATAGRAM = RecordType[Datagram, DatagramField](Datagram, align=True)


class _Port(TypedDict):
    """What the datagrams to one port have shown."""

    has_adsb: Bool
    header: Int64
    """The length of the header that was last found before CAT021."""
    header_repeats: Bool
    """One length was found twice running, which chance does not do."""


_PortField: TypeAlias = Literal["has_adsb", "header", "header_repeats"]
_Ports: TypeAlias = Records[_Port, _PortField]
_PORT = RecordType[_Port, _PortField](_Port)


@inlined
def _walk_blocks(data: Bytes, start: int, end: int, sent_end: int) -> tuple[bool, bool, int]:
    """Whether the payload is blocks, whether one is of CAT021, and how many zeros follow them."""
    at = start
    blocks = 0
    has_adsb = False
    while at + HEADER_BYTES <= end:
        length = block_length(data, at)
        if length <= HEADER_BYTES or at + length > sent_end:
            break
        has_adsb |= byte(data, at) == CAT021
        blocks += 1
        at += length
    if blocks and at < end == sent_end and is_zeros(data, at, end):
        return True, has_adsb, end - at
    is_cut_short = blocks > 1 and end < sent_end and at + HEADER_BYTES > end
    is_blocks = blocks > 0 and (at == sent_end or is_cut_short)
    return is_blocks, is_blocks and has_adsb, 0


@inlined
def _ends_with_blocks(data: Bytes, at: int, end: int, between: int) -> bool:
    """Whether blocks lead from here to the end, with so many bytes between each two."""
    while at + HEADER_BYTES < end and is_usual_header(data, at, end):
        at += block_length(data, at)
        if at == end:
            return True
        at += between
    return False


@inlined
def _header_length(data: Bytes, start: int, end: int) -> int:
    """How many bytes a sender has put before CAT021, or before each block; else 0."""
    for length in range(1, min(_LONGEST_HEADER + 1, end - start - HEADER_BYTES)):
        at = start + length
        first_bits = byte(data, at + HEADER_BYTES) & USUAL_FIRST_BITS
        if byte(data, at) != CAT021 or first_bits != USUAL_FIRST_BITS:
            continue
        if _ends_with_blocks(data, at, end, 0) or _ends_with_blocks(data, at, end, length):
            return length
    return 0


@inlined
def _senders_header(data: Bytes, start: int, end: int, port: _Port) -> int:
    """Its length in a payload that is not blocks from its beginning; 0 if there is none."""
    if port["has_adsb"] and not port["header_repeats"]:
        return 0
    length = _header_length(data, start, end)
    if length:
        if length == port["header"]:
            port["header_repeats"] = True
        port["header"] = length
    elif port["header_repeats"] and start + port["header"] < end:
        length = port["header"]
    return length


@kernel
def _find_asterix(data: Bytes, pieces: Pieces, ports: _Ports, out: Datagrams) -> int:
    """Fills `out` from its beginning, and returns how many of the pieces were ASTERIX."""
    count = 0
    for piece in pieces:
        start = piece["start"] + _UDP_HEADER
        if start > piece["end"]:
            continue
        port = ports[uint16_at(data, piece["start"] + 2)]
        sent_end = piece["start"] + uint16_at(data, piece["start"] + 4)
        end = min(piece["end"], sent_end)
        is_blocks, has_adsb, padding = _walk_blocks(data, start, end, sent_end)
        if has_adsb:
            port["has_adsb"] = True
        is_known = has_adsb or (is_blocks and byte(data, start) in SURVEILLANCE)
        header = 0 if is_known else _senders_header(data, start, end, port)
        if header:
            padding = 0
        if (is_known or header or port["has_adsb"]) and start < sent_end:
            datagram = out[count]
            datagram["start"] = start + header
            datagram["end"] = end - padding
            datagram["sent_end"] = sent_end - padding
            datagram["time"] = piece["time"]
            datagram["has_header"] = header > 0
            count += 1
    return count


class AsterixDatagrams:
    """Takes the bytes of a pcap or pcapng file, however they are split."""

    def __init__(self) -> None:
        self.packets = 0
        self.udp_packets = 0
        self.cut = 0
        """Datagrams that were captured only in part."""
        self._with_header = 0
        self._file = CaptureFile()
        self._fragments = Fragments()
        self._ports = _PORT.zeros(_PORTS)

    def feed(self, chunk: bytes, ended: bool = False) -> tuple[Bytes, Datagrams]:
        """Some bytes, and the datagrams in them."""
        data, packets = self._file.packets(chunk, ended)
        pieces = PIECE.empty(len(packets))
        pieces = pieces[: find_udp(data, packets, pieces)]
        self.packets += len(packets)
        self.udp_packets += len(pieces)
        data, pieces = self._fragments.joined(data, pieces, ended)
        datagrams = DATAGRAM.empty(len(pieces))
        datagrams = datagrams[: _find_asterix(data, pieces, self._ports, datagrams)]
        self.cut += int(np.count_nonzero(datagrams["end"] < datagrams["sent_end"]))
        self._with_header += int(np.count_nonzero(datagrams["has_header"]))
        return data, datagrams

    def warnings(self) -> list[str]:
        found = []
        if lost := self._file.lost_bytes:
            found.append(
                f"the capture is cut or damaged: {counted(lost, 'byte')} outside any whole packet"
            )
        if self.cut:
            found.append(
                f"{counted(self.cut, 'datagram')} captured only in part, as when the snap length "
                "is too short or a fragment is lost; the whole records in them were read"
            )
        if self._with_header:
            found.append(
                f"{counted(self._with_header, 'datagram')} began with a header that is not "
                "ASTERIX; it was passed over"
            )
        return found
