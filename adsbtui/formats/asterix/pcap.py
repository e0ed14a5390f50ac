"""The packets of a pcap or pcapng file, however its bytes are split.

The headers of the file, of which there are few, are read here, and the packets by `pcap_compiled`.
The layouts are those of the IETF's drafts draft-ietf-opsawg-pcap and draft-ietf-opsawg-pcapng.
"""

import re
import struct
from collections.abc import Iterator

import numpy as np

from adsbtui.basics.records import Bytes
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.asterix.pcap_compiled import (
    EMPTY_BLOCK,
    INTERFACE,
    NANOSECOND_MAGIC,
    PACKET,
    SHORTEST_PACKET,
    WALK,
    Packets,
    walk_pcap,
    walk_pcapng,
)

_PCAP = re.compile(rb"(?P<big>\xa1\xb2\xc3\xd4|\xa1\xb2\x3c\x4d)|\xd4\xc3\xb2\xa1|\x4d\x3c\xb2\xa1")
_PCAPNG = re.compile(rb"\n\r\r\n.{4}(?:(?P<big>\x1a\x2b\x3c\x4d)|\x4d\x3c\x2b\x1a)", re.DOTALL)
_PCAP_FILE_HEADER = 24
_LINK_MASK = 0xFFFF
"""The bits above these tell of a checksum at the end of each packet."""
_SHORTEST_SECTION = 28
_LONGEST_SECTION = 1 << 20
_INTERFACE_HEADER = 16
_MOST_INTERFACES = 4096
_RESOLUTION_OPTION = 9
_OFFSET_OPTION = 14
_POWER_OF_TWO = 0x80


def is_capture(data: bytes) -> bool:
    return bool(_PCAP.match(data) or _PCAPNG.match(data))


class CaptureFile:
    """Takes the bytes of a file for which `is_capture` holds."""

    def __init__(self) -> None:
        self._unfinished = b""
        self._is_pcapng: bool | None = None
        self._interfaces = INTERFACE.zeros(_MOST_INTERFACES)
        self._interface_count = 0
        self._walk = WALK.one()
        self._walk["at_header"] = True

    @property
    def lost_bytes(self) -> int:
        """How many bytes were in no whole packet."""
        return int(self._walk["lost_bytes"])

    def packets(self, chunk: bytes, ended: bool) -> tuple[Bytes, Packets]:
        """Some bytes, and the packets in them. If the file has `ended`, the last may be cut."""
        content = self._unfinished + chunk
        data = np.frombuffer(content, np.uint8)
        # A pcapng block that holds no packet is shorter, and is tried in the next free place.
        out = PACKET.empty(len(content) // SHORTEST_PACKET + 2)
        walk = self._walk
        at = 0
        count = 0
        while True:
            if walk["at_header"]:
                length = self._read_header(content, at)
                if length is None:
                    break
                walk["at_header"] = False
                at += length
            step = walk_pcapng if self._is_pcapng else walk_pcap
            interfaces = self._interfaces[: self._interface_count]
            at, count = step(data, at, ended, walk, interfaces, out, count)
            if not walk["at_header"]:
                break
        self._unfinished = content[at:]
        if ended:
            walk["lost_bytes"] += len(self._unfinished)
            self._unfinished = b""
        return data, out[:count]

    @property
    def _order(self) -> str:
        return ">" if self._walk["big_endian"] else "<"

    def _read_header(self, content: bytes, at: int) -> int | None:
        """Returns the length of the header here, or None if more bytes are needed."""
        if len(content) - at < EMPTY_BLOCK:
            return None
        if self._is_pcapng is None:
            self._is_pcapng = not _PCAP.match(content)
        if not self._is_pcapng:
            return self._read_pcap_header(content, at)
        if content.startswith(b"\n\r\r\n", at):
            return self._read_section(content, at)
        return self._read_interface(content, at)

    def _read_pcap_header(self, content: bytes, at: int) -> int | None:
        if len(content) - at < _PCAP_FILE_HEADER:
            return None
        match = _PCAP.match(content, at)
        assert match
        self._begin(big_endian=bool(match["big"]))
        magic, link = struct.unpack_from(f"{self._order}I16xI", content, at)
        self._add_interface(link & _LINK_MASK, 1e9 if magic == NANOSECOND_MAGIC else 1e6, 0)
        return _PCAP_FILE_HEADER

    def _read_section(self, content: bytes, at: int) -> int | None:
        match = _PCAPNG.match(content, at)
        length = 0
        if match:
            length = int.from_bytes(content[at + 4 : at + 8], "big" if match["big"] else "little")
        if not match or not _SHORTEST_SECTION <= length <= _LONGEST_SECTION:
            self._walk["lost"] = True
            self._walk["lost_bytes"] += 1
            return 1
        if len(content) - at < length:
            return None
        self._begin(big_endian=bool(match["big"]))
        return length

    def _read_interface(self, content: bytes, at: int) -> int:
        """The walk has seen that the whole block is there."""
        length, link = map(int, struct.unpack_from(f"{self._order}4xIH", content, at))
        ticks = 1e6
        offset = 0
        for code, value in self._options(content[at + _INTERFACE_HEADER : at + length - 4]):
            if code == _RESOLUTION_OPTION and len(value) == 1:
                base = 2.0 if value[0] & _POWER_OF_TWO else 10.0
                ticks = base ** (value[0] & ~_POWER_OF_TWO)
            elif code == _OFFSET_OPTION and len(value) == 8:
                (offset,) = struct.unpack(f"{self._order}q", value)
        self._add_interface(link, ticks, offset)
        return length

    def _options(self, options: bytes) -> Iterator[tuple[int, bytes]]:
        """Each is a code, a length, and a value that is padded to four bytes."""
        at = 0
        while at + 4 <= len(options):
            code, length = struct.unpack_from(f"{self._order}HH", options, at)
            at += 4
            yield code, options[at : at + length]
            at += length + -length % 4

    def _begin(self, big_endian: bool) -> None:
        self._interface_count = 0
        self._walk["big_endian"] = big_endian
        self._walk["lost"] = False
        self._walk["seconds"] = NO_TIME

    def _add_interface(self, link: int, ticks: float, offset: int) -> None:
        if self._interface_count < _MOST_INTERFACES:
            interface = self._interfaces[self._interface_count]
            interface["link"] = link
            interface["ticks"] = ticks
            interface["offset"] = offset
            self._interface_count += 1
