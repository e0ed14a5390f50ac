"""Whether a file is ASTERIX, whether it has anything to analyse, and when it begins."""

from dataclasses import replace

import numpy as np

from adsbtui.basics.errors import InputError
from adsbtui.basics.records import join
from adsbtui.basics.text import counted
from adsbtui.formats.asterix.account import Account
from adsbtui.formats.asterix.blocks import BlockParser
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.asterix.parsers import BareParser, CaptureParser, Parsed
from adsbtui.formats.asterix.pcap import is_capture
from adsbtui.formats.asterix.reader import Setup
from adsbtui.formats.asterix.signature import CAT021, whole_blocks
from adsbtui.formats.asterix.stations import Proof, Stations
from adsbtui.formats.asterix.timing import EARLIEST_PACKET, Timing
from adsbtui.formats.days import with_times_of_day
from adsbtui.formats.found import DISORDER, Format
from adsbtui.formats.head import Head, HeadTooShortError
from adsbtui.formats.messages import Fate, Receivers
from adsbtui.formats.refused import RECORD_FRAMES
from adsbtui.formats.reports import REPORT

_CONVINCING_BLOCKS = 8
_CONVINCING_RECORDS = 16
_MOST_FOREIGN_SHARE = 2 / 3
"""Of the bytes of a file that is damaged, or that has a recorder's wrapper around each block."""
_PIECE_BYTES = 1 << 20
_MEGABYTE = 1 << 20


def recognise(head: Head) -> Format | None:
    parser: BareParser | CaptureParser
    if is_capture(head.data):
        parser = CaptureParser(Receivers(), head.asterix_edition, Proof.NONE)
    elif _is_bare_blocks(head.data):
        parser = BareParser(Receivers(), head.asterix_edition, Proof.NONE)
    else:
        return None
    opening = _opening(parser, head.data)
    if parser.account.usable_records:
        return _format(parser, opening)

    extent = ""
    if not head.whole and not parser.account.is_hopeless:
        if head.may_grow:
            raise HeadTooShortError("no ASTERIX CAT021 so far")
        if len(head.data) >= _MEGABYTE:
            extent = f" in its first {len(head.data) // _MEGABYTE} MB"
    if refusal := parser.account.refusal(extent):
        raise InputError(refusal)
    if isinstance(parser, CaptureParser):
        raise InputError(
            f"this packet capture has no ASTERIX CAT021 over UDP{extent} "
            f"({counted(parser.datagrams.packets, 'packet')}): give tcpdump the station's port, "
            f"or extract the TCP stream, as tcpflow does, or {RECORD_FRAMES}"
        )
    return None


def _is_bare_blocks(data: bytes) -> bool:
    """It needs no kernel, since nearly every file of any format is asked."""
    blocks, end = whole_blocks(data, 0, _CONVINCING_BLOCKS)
    if blocks == _CONVINCING_BLOCKS or (blocks and end == len(data)):
        return True
    return CAT021 in data and _has_records(data)


def _has_records(data: bytes) -> bool:
    """Whether some part from the beginning has records of CAT021, and is largely blocks."""
    account = Account()
    parser = BlockParser(Stations(Receivers()), account)
    parser.load(data, 0)
    records = 0
    at = 0
    while at < len(data):
        at = parser.step(at, len(data), is_last=True)
        records += sum(report.fate != Fate.OTHER_CATEGORY for report in parser.reports)
        parser.reports.clear()
        enough = _CONVINCING_RECORDS if at < len(data) else 1
        if records >= enough and account.gap_bytes + parser.gap <= _MOST_FOREIGN_SHARE * at:
            return True
    return False


def _opening(parser: BareParser | CaptureParser, data: bytes) -> list[Parsed]:
    """Reads until there are records to analyse. Returns the pieces that have times."""
    pieces = []
    for at in range(0, len(data), _PIECE_BYTES):
        end = at + _PIECE_BYTES
        parsed = parser.feed(data[at:end], ended=end >= len(data))
        if (parsed.rows["time"] != NO_TIME).any():
            pieces.append(parsed)
        if parser.account.usable_records:
            break
    return pieces


def _format(parser: BareParser | CaptureParser, opening: list[Parsed]) -> Format:
    rows = join([parsed.rows for parsed in opening])
    has_time = (rows["time"] != NO_TIME) & (rows["size"] == REPORT)
    packet_times = np.concatenate([parsed.packet_times for parsed in opening])
    dates = packet_times[packet_times >= EARLIEST_PACKET]
    if len(dates):
        timing = Timing(int(dates[0]), is_dated=True)
        times = join([timing.timed(parsed) for parsed in opening])["time"][has_time]
        first = int(times.min())
        in_order = (times >= np.maximum.accumulate(times) - DISORDER).all()
        found = Format(first=first, in_order=bool(in_order))
    else:
        found = with_times_of_day(Format(), rows["time"][has_time])
        first = found.readings[0]
    edition = parser.account.edition
    setup = Setup(type(parser), edition, parser.stations.proof, first, is_dated=len(dates) > 0)
    return replace(found, setup=setup)
