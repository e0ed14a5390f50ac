"""Integrity and accuracy as lengths, which compare across versions."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from adsbtui.basics.geo import KM_PER_NM
from adsbtui.quality.indicators import LABELS
from adsbtui.quality.tables import EPU_BY_NAC_P, NIC_6_WIDE, RC_BY_NIC, metres_key, sorted_histogram
from adsbtui.report.model import BAR, COUNT, SHARE, Column, Quantity, Row, Section, Table
from adsbtui.results.schema import Result, histogram, is_all_decoded

WIDEST_RC = RC_BY_NIC | {NIC_6_WIDE.level: NIC_6_WIDE.rc}
"""NIC 6 stands for three radii, and a profile that asks for it accepts them all."""
_LEAST_IN_NM = 0.05
"""The standard gives shorter lengths in metres only."""


def _length(key: str) -> Quantity:
    if key == "unknown":
        return Quantity("no bound", None)
    miles = round(float(key) / 1000 / KM_PER_NM, 6)
    text = f"{key} m ({miles:g} NM)" if miles >= _LEAST_IN_NM else f"{key} m"
    return Quantity(text, float(key))


def _profiles_by_limit(
    result: Result, criterion: str, metres_by_value: Mapping[int, float | None]
) -> dict[str, list[str]]:
    profiles = defaultdict(list)
    for name, figures in result["requirements"].items():
        metres = metres_by_value.get(figures["limits"].get(criterion, 0))
        if metres is not None:
            profiles[metres_key(metres)].append(name)
    return profiles


def _table(result: Result, name: str, limits: dict[str, list[str]], title: str, note: str) -> Table:
    counts: Counter[str] = Counter()
    for version in result["versions"].values():
        counts.update(histogram(version, name))
    total = counts.total()
    rows: list[Row] = []
    if total:
        within = 0
        # A profile's limit has a row even if no message claimed that length.
        for key in sorted_histogram(dict.fromkeys([*counts, *limits], 1)):
            within += counts[key]
            part = counts[key] / total
            profiles = ", ".join(limits.get(key, []))
            rows.append((_length(key), counts[key], part, within / total, part, profiles))
    columns = (
        Column(LABELS[name], numbers=(f"{LABELS[name]} m",)),
        COUNT,
        SHARE,
        Column("Cumulative", "share"),
        BAR,
        Column("Widest allowed by", csv_title="Limit of"),
    )
    noun = "reports" if is_all_decoded(result) else "messages"
    return Table(
        f"{title}: {total:,} {noun} of all versions",
        columns,
        rows,
        note,
        csv=name.removesuffix("_m"),
    )


def integrity_section(result: Result) -> Section:
    note = (
        "The true position is within Rc of the reported one. Limits are those of each profile's "
        "NIC; version 0 is judged by NUCp instead, so the requirements can differ."
    )
    limits = _profiles_by_limit(result, "nic", WIDEST_RC)
    return Section("Integrity", [_table(result, "rc_m", limits, "Containment radius Rc", note)])


def accuracy_section(result: Result) -> Section:
    note = "95 % of positions are within EPU of the truth. "
    if is_all_decoded(result):
        note += "A decoded report says so by its NACp, or in version 0 by its NUCp."
    else:
        note += (
            "Version 0 says so in position reports (NUCp), later versions in the rarer status "
            "messages (NACp), so version 0 weighs more."
        )
        if "decoded" in result["input"]:
            note += " Each decoded report says so itself."
    limits = _profiles_by_limit(result, "nac_p", EPU_BY_NAC_P)
    return Section("Accuracy", [_table(result, "epu_m", limits, "Position uncertainty EPU", note)])
