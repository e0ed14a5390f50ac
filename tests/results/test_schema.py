"""The schema against the table of indicators."""

from adsbtui.quality.indicators import HISTOGRAMS
from adsbtui.results.schema import VersionCounts


def test_the_schema_has_a_key_for_each_histogram():
    totals = ["aircraft", "unconfirmed", "positions", "status"]
    assert list(VersionCounts.__annotations__) == [*totals, *HISTOGRAMS]
