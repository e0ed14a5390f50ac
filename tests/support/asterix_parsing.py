"""Reading bare ASTERIX blocks with the product's parsers, with the kernel or without it."""

from typing import NamedTuple

from adsbtui.basics.records import join
from adsbtui.formats import reports
from adsbtui.formats.asterix.account import Account
from adsbtui.formats.asterix.blocks import BlockParser
from adsbtui.formats.asterix.parsers import BareParser
from adsbtui.formats.asterix.stations import Proof, Stations
from adsbtui.formats.messages import ADDRESS_MASK, Fate, Receivers
from adsbtui.formats.reports import Quality, Report, batch_of_reports
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.modes.me import bits

_CHARACTERS = "#ABCDEFGHIJKLMNOPQRSTUVWXYZ##### ###############0123456789######"


class Reading(NamedTuple):
    reports: list
    warnings: list


def _quality_of(row):
    packed = int(row["parity"])
    if not bits(packed, reports.HAS_QUALITY):
        return None
    return Quality(*(bits(packed, getattr(reports, name.upper())) for name in Quality._fields))


def _report_of(row, receivers):
    feet = int(reports.altitude_of(row))
    version = reports.version_of(row)
    return Report(
        time=int(row["time"]),
        address=int(row["head"]) & ADDRESS_MASK,
        address_type=int(row["head"]) >> reports.ADDRESS_TYPE_SHIFT,
        receiver=receivers.names.get(int(row["receiver"]), ""),
        fate=Fate(row["fate"]),
        position=reports.position_of(row) if reports.has_position(row) else None,
        altitude_ft=None if feet == NO_ALTITUDE else feet,
        on_ground=bool(bits(int(row["parity"]), reports.ON_GROUND)),
        version=None if version == reports.NO_VERSION else version,
        quality=_quality_of(row),
    )


def _with_details(report, details):
    characters = bits(int(details["me"]), reports.CALLSIGN)
    callsign = "".join(_CHARACTERS[(characters >> shift) & 63] for shift in range(42, -1, -6))
    has_vector = bits(int(details["parity"]), reports.HAS_VECTOR)
    return report._replace(
        callsign=callsign.strip(" #") or None,
        category=bits(int(details["me"]), reports.CATEGORY) or None,
        vector=reports.vector_of(details) if has_vector else None,
    )


def reports_of(batch, receivers):
    """The records of a reader's batch again."""
    details = None
    for row in batch:
        if row["size"] == reports.DETAILS:
            details = row
            continue
        report = _report_of(row, receivers)
        yield report if details is None else _with_details(report, details)
        details = None


def read(data, edition=None, chunk_bytes=1 << 20):
    """As the product does, where the kernel takes what it can."""
    receivers = Receivers()
    parser = BareParser(receivers, edition, Proof.NONE)
    starts = range(0, len(data), chunk_bytes)
    batches = [parser.feed(data[at : at + chunk_bytes]).rows for at in starts]
    batches.append(parser.feed(b"", ended=True).rows)
    return Reading(list(reports_of(join(batches), receivers)), parser.warnings())


def read_plainly(data, edition=None):
    receivers = Receivers()
    account = Account(edition)
    stations = Stations(receivers)
    parser = BlockParser(stations, account)
    parser.load(data, 0)
    at = 0
    while at < len(data):
        at = parser.step(at, len(data), is_last=True)
    parser.end_stretch()
    rows = batch_of_reports(parser.reports, receivers)
    account.count(rows)
    return Reading(list(reports_of(rows, receivers)), account.remarks() + stations.remarks())
