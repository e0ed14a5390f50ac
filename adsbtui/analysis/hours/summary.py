"""What is left of an hour's messages once they are tracked, and how that is stored."""

from typing import Literal, TypeAlias, TypedDict, cast

import msgspec
import numpy as np
import zstandard
from msgspec import Struct

from adsbtui.basics.geo import Point
from adsbtui.basics.records import Int8, Int32, Int64, Name, R, Records, RecordType
from adsbtui.tracking.records import SPAN, Spans


class Piece(TypedDict):
    """The part of one flight that lies in one hour. The fields are as in `Aircraft`."""

    first_heard: Int64
    """This may lie in the lead-in."""
    heard: Int64
    first_seen: Int64
    last_seen: Int64
    identification: Int64
    reports: Int64
    address: Int32
    first_version: Int8
    first_nic_a: Int8
    version: Int8
    nic_a: Int8
    nic_c: Int8


PieceField: TypeAlias = Literal[
    "first_heard",
    "heard",
    "first_seen",
    "last_seen",
    "identification",
    "reports",
    "address",
    "first_version",
    "first_nic_a",
    "version",
    "nic_a",
    "nic_c",
]
Pieces: TypeAlias = Records[Piece, PieceField]
PIECE = RecordType[Piece, PieceField](Piece)


class LagSum(Struct, array_like=True):
    """How late frames came again. Paths are named as by `messages.path_name`."""

    later: str
    earlier: str
    count: int
    total: int
    """In microseconds."""


class HourReception(Struct, array_like=True):
    """What `tracking.reception` found in one hour."""

    positions: dict[str, Point | None]
    """Each receiver that delivered a message. Those with a position have sectors, in this order."""
    fixes: int
    packed_sectors: bytes


class Summary(Struct, kw_only=True):
    """One hour. Arrays are held as `packed` bytes, which are only unpacked when they are needed."""

    hour: int
    """The moment at which it begins."""
    fates: dict[str, int]
    """Messages by their `Fate`, in lower case."""
    receivers: dict[str, int]
    totals: dict[str, int]
    """The counts among the tracker's `Totals`."""
    far_place: Point | None
    """The last fix that was out of the reference's range."""
    elsewhere: Point | None
    """Where the traffic is, if its first pairs showed that it is not around the reference."""
    copies: dict[str, int]
    """By path."""
    estimated_copies: int
    lags: list[LagSum]
    too_late: list[LagSum]
    repeats: list[tuple[bytes, bytes, int]] = msgspec.field(default_factory=list)
    """The real paths of a file that repeated another and of that other, and how many messages."""
    passed_over: list[int]
    """The addresses of sound frames that were not tracked."""
    identifications: dict[int, int]
    """If only one aircraft was tracked: the last ME field with its callsign in each minute."""
    recorded: list[tuple[int, int]]
    """The first and last moment of each stretch in which messages with times kept coming."""
    reception: HourReception | None = None
    """None under the legacy method, and if only one aircraft was tracked."""
    packed_pieces: bytes
    packed_spans: bytes

    def pieces(self) -> Pieces:
        return unpacked(self.packed_pieces, PIECE)

    def spans(self) -> Spans:
        """Each one's `aircraft` is an index into `pieces`, and each piece's are in time order."""
        spans = unpacked(self.packed_spans, SPAN)
        spans["last"] += spans["first"]
        return spans


def packed(records: Records[R, Name]) -> bytes:
    """The first byte of every record, then the second, and so on: that compresses far better."""
    octets = np.asarray(records).view(np.uint8).reshape(len(records), records.dtype.itemsize)
    return zstandard.compress(octets.T.tobytes())


def unpacked(data: bytes, record_type: RecordType[R, Name]) -> Records[R, Name]:
    dtype = record_type.dtype
    octets = np.frombuffer(zstandard.decompress(data), np.uint8).reshape(dtype.itemsize, -1)
    return cast("Records[R, Name]", octets.T.copy().reshape(-1).view(dtype))


def packed_spans(spans: Spans) -> bytes:
    """A span's length is a smaller number than its end. This changes the spans."""
    spans["last"] -= spans["first"]
    return packed(spans)


# MessagePack holds only data, so reading a kept summary never runs anything.
_DECODER = msgspec.msgpack.Decoder(Summary)


def to_bytes(summary: Summary) -> bytes:
    return msgspec.msgpack.encode(summary)


def from_bytes(data: bytes | bytearray) -> Summary:
    return _DECODER.decode(data)
