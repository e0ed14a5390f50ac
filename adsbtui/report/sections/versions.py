"""Each version's type codes and indicators."""

from typing import cast

from adsbtui.quality.tables import SURFACE_TYPE_CODES
from adsbtui.quality.words import LABELS, exists, meaning
from adsbtui.report.model import BAR, COUNT, SHARE, Block, Column, Remark, Section, Table, Value
from adsbtui.results.schema import HISTOGRAMS, Histogram, Result, VersionCounts


def histogram(counts: VersionCounts, name: str) -> Histogram | None:
    return cast(dict[str, Histogram | None], counts)[name]


def _type_codes(version: str, counts: VersionCounts) -> Table:
    codes = {int(code): count for code, count in counts["type_code"].items()}
    total = sum(codes.values())
    on_surface = sum(count for code, count in codes.items() if code in SURFACE_TYPE_CODES)
    rows: list[tuple[Value, ...]] = []
    for code, count in codes.items():
        parts = (
            ("", count / on_surface)
            if code in SURFACE_TYPE_CODES
            else (count / (total - on_surface), "")
        )
        rows.append((code, count, count / total, *parts, count / total, meaning("type_code", code)))
    return Table(
        f"Version {version}: type codes of {total:,} reports ({total - on_surface:,} airborne, {on_surface:,} surface)",
        (
            *(Column("Code", "number"), COUNT, Column("Of all", "share")),
            *(Column("Airborne", "share"), Column("Surface", "share"), BAR, Column("Meaning")),
        ),
        rows,
        csv="type_codes",
        context={"Version": version},
    )


def _indicator(version: str, name: str, values: Histogram | None) -> Block:
    title = f"Version {version}: {'NUCr' if (name, version) == ('nac_v', '0') else LABELS[name]}"
    if not values:
        return Remark(f"{title}: not available in this input.")
    total = sum(values.values())
    return Table(
        title,
        (Column("Value", "number"), COUNT, SHARE, BAR, Column("Meaning")),
        [
            (int(value), count, count / total, count / total, meaning(name, int(value)))
            for value, count in values.items()
        ],
        csv="indicators",
        context={"Version": version, "Indicator": LABELS[name]},
    )


def versions_section(result: Result) -> Section:
    blocks: list[Block] = []
    for version, counts in result["versions"].items():
        blocks.append(_type_codes(version, counts))
        for name in HISTOGRAMS:
            values = histogram(counts, name)
            if name not in ("type_code", "rc_m", "epu_m") and (
                values or exists(name, int(version))
            ):
                blocks.append(_indicator(version, name, values))
    return Section("Versions", blocks)
