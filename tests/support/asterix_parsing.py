"""Reading bare ASTERIX blocks with the product's parsers, with the kernel or without it."""

from typing import NamedTuple

from adsbtui.basics.records import join
from adsbtui.formats.asterix.account import Account
from adsbtui.formats.asterix.blocks import BlockParser
from adsbtui.formats.asterix.parsers import BareParser
from adsbtui.formats.asterix.stations import Proof, Stations
from adsbtui.formats.messages import Receivers
from adsbtui.formats.reports import batch_of_reports, reports_of


class Reading(NamedTuple):
    reports: list
    warnings: list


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
