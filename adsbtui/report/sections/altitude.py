"""Quality by altitude."""

from adsbtui.report import quantities
from adsbtui.report.model import (
    BAR,
    ONLY_TOTALS,
    Column,
    Remark,
    Row,
    Section,
    Table,
    pass_share,
)
from adsbtui.results.groups import Group
from adsbtui.results.schema import Result

_TITLE = "Altitude"
_COLUMNS = (
    quantities.FEET,
    Column("Passing", "share"),
    BAR,
    Column("Pass", "number"),
    Column("Fail", "number"),
    Column("Unknown", "number"),
    Column("Aircraft", "number"),
)
_NOTE = (
    "By the latest pressure altitude of the last minute. A band includes its lower limit, but not "
    "its upper one. An aircraft is counted in each band that it flew in."
)


def _row(name: str, band: Group) -> Row:
    overall = band["overall"]
    passing = pass_share(overall)
    counts = (overall["pass"], overall["fail"], overall["unknown"])
    return (quantities.band(name), passing, passing, *counts, band["aircraft"])


def altitude_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section(_TITLE, [ONLY_TOTALS])
    bands = result.get("groups", {}).get("altitude")
    if bands is None:
        remark = Remark("Not available: this result was saved by a release without altitude bands.")
        return Section(_TITLE, [remark])
    rows = [_row(name, band) for name, band in bands.items()]
    title = f"Position reports that meet {result['query']['profile']}, by altitude"
    table = Table(title, _COLUMNS, rows, _NOTE, csv="altitude")
    if not rows:
        return Section(_TITLE, [Remark("No position report was counted."), table])
    return Section(_TITLE, [table])
