"""Integrity and accuracy as lengths, which compare across versions."""

from collections import Counter, defaultdict
from itertools import accumulate

from adsbtui.basics.geo import KM_PER_NM
from adsbtui.quality.tables import EPU_BY_NAC_P, NIC_6_WIDE, RC_BY_NIC, metres_key, sorted_histogram
from adsbtui.quality.words import LABELS
from adsbtui.report.model import BAR, COUNT, SHARE, Column, Section, Table, Value
from adsbtui.report.sections.versions import histogram
from adsbtui.results.schema import Result

_WIDEST_RC = RC_BY_NIC | {NIC_6_WIDE.level: NIC_6_WIDE.rc}


def _length(key: str) -> str:
    if key == "unknown":
        return "no bound"
    miles = round(float(key) / 1000 / KM_PER_NM, 6)
    return f"{key} m" + (f" ({miles:g} NM)" if miles >= 0.05 else "")


def _table(result: Result, name: str, criterion: str, title: str, note: str) -> Table:
    counts: Counter[str] = Counter()
    for version in result["versions"].values():
        counts.update(histogram(version, name))
    limits = defaultdict(list)
    for profile, figures in result["requirements"].items():
        if metres := (_WIDEST_RC if criterion == "nic" else EPU_BY_NAC_P).get(
            figures["limits"].get(criterion) or 0
        ):
            limits[metres_key(metres)].append(profile)
    keys, total = list(sorted_histogram(dict.fromkeys([*counts, *limits], 1))), counts.total()
    rows: list[tuple[Value, ...]] = [
        (
            _length(key),
            counts[key],
            counts[key] / total,
            within / total,
            counts[key] / total,
            ", ".join(limits[key]),
        )
        for key, within in zip(keys, accumulate(counts[key] for key in keys), strict=True)
        if total
    ]
    columns = (
        Column(LABELS[name]),
        COUNT,
        SHARE,
        Column("Cumulative", "share"),
        BAR,
        Column("Limit of"),
    )
    return Table(
        f"{title}: {total:,} messages of all versions",
        columns,
        rows,
        note,
        csv=name.removesuffix("_m"),
    )


def integrity_section(result: Result) -> Section:
    note = (
        "Position reports. A limit is that of the profile's NIC; version 0 is judged by NUCp instead, "
        "so the requirement table can differ."
    )
    return Section("Integrity", [_table(result, "rc_m", "nic", "Containment radius Rc", note)])


def accuracy_section(result: Result) -> Section:
    note = (
        "Version 0 position reports by NUCp, and later versions' status messages by NACp. "
        "Positions are sent more often, so version 0 weighs more."
    )
    return Section("Accuracy", [_table(result, "epu_m", "nac_p", "Position uncertainty EPU", note)])
