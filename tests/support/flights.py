"""The report on one made-up aircraft."""

from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import build_query
from adsbtui.config.settings import Settings
from tests.support.frames import archive_text, field, frame, in_order, status, write

NAC_V_WITHOUT_SPEED = frame(field((1, 5, 19), (6, 8, 1), (11, 13, 2)))
"""A velocity that cannot contradict a track which stands still."""


def claims(seconds):
    """Rows that keep every indicator passing for this long."""
    rows = []
    for time in range(0, seconds, 20):
        rows += [(time + 0.1, status()), (time + 0.2, NAC_V_WITHOUT_SPEED)]
    return rows


def report_of(rows, **options):
    path = write("flight.csv", archive_text(in_order(rows)))
    return aircraft_report(0xABCDEF, build_query(Settings(), [path], **options))
