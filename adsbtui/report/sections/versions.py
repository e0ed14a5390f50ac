"""Each version's type codes and indicators."""

from adsbtui.quality.indicators import BY_KEY, HISTOGRAMS, LABELS, exists, meaning
from adsbtui.quality.tables import SURFACE_TYPE_CODES
from adsbtui.report.model import BAR, COUNT, SHARE, Block, Column, Remark, Row, Section, Table
from adsbtui.results.schema import Histogram, Result, VersionCounts, histogram

# Type codes have a table of their own. So have lengths, whose values need no meaning beside them.
_LISTED = [key for key in HISTOGRAMS if key != "type_code" and BY_KEY[key].meaning is not None]


def _type_codes(version: str, counts: VersionCounts) -> Table:
    codes = {int(code): count for code, count in counts["type_code"].items()}
    total = sum(codes.values())
    surface = sum(count for code, count in codes.items() if code in SURFACE_TYPE_CODES)
    airborne = total - surface
    rows: list[Row] = []
    for code, count in codes.items():
        of_all = count / total
        of_airborne = "" if code in SURFACE_TYPE_CODES else count / airborne
        of_surface = count / surface if code in SURFACE_TYPE_CODES else ""
        rows.append(
            (code, count, of_all, of_airborne, of_surface, of_all, meaning("type_code", code))
        )
    columns = (
        Column("Code", "number"),
        COUNT,
        Column("Of all", "share"),
        Column("Airborne", "share"),
        Column("Surface", "share"),
        BAR,
        Column("Meaning"),
    )
    title = (
        f"Version {version}: type codes of {total:,} reports "
        f"({airborne:,} airborne, {surface:,} surface)"
    )
    return Table(title, columns, rows, csv="type_codes", context={"Version": version})


def _indicator(version: str, key: str, values: Histogram | None) -> Block:
    label = "NUCr" if key == "nac_v" and version == "0" else LABELS[key]
    title = f"Version {version}: {label}"
    if not values:
        return Remark(f"{title}: not available in this input.")
    total = sum(values.values())
    rows: list[Row] = [
        (int(value), count, count / total, count / total, meaning(key, int(value)))
        for value, count in values.items()
    ]
    return Table(
        title,
        (Column("Value", "number"), COUNT, SHARE, BAR, Column("Meaning")),
        rows,
        csv="indicators",
        context={"Version": version, "Indicator": LABELS[key]},
    )


def versions_section(result: Result) -> Section:
    blocks: list[Block] = []
    for version, counts in result["versions"].items():
        blocks.append(_type_codes(version, counts))
        for key in _LISTED:
            values = histogram(counts, key)
            if values or exists(key, int(version)):
                blocks.append(_indicator(version, key, values))
    return Section("Versions", blocks)
