"""Each version's aircraft, type codes and indicators."""

from collections.abc import Mapping
from dataclasses import replace

from adsbtui.basics.text import counted
from adsbtui.quality import tables
from adsbtui.quality.indicators import BY_KEY, HISTOGRAMS, LABELS, exists, meaning
from adsbtui.report.model import (
    BAR,
    COUNT,
    SHARE,
    Block,
    Column,
    Facts,
    Quantity,
    Remark,
    Row,
    Section,
    Table,
    share,
)
from adsbtui.report.sections.bounds import WIDEST_RC
from adsbtui.results.schema import Histogram, Result, VersionCounts, histogram, status_count

# Type codes have a table of their own. So have lengths, whose values need no meaning beside them.
_LISTED = [key for key in HISTOGRAMS if key != "type_code" and BY_KEY[key].meaning is not None]
_LARGE_FLEET = 1000
"""From here on shares of aircraft get three decimals, as in published tables."""
_METRES: dict[str, Mapping[int, float | None]] = {
    "nuc_p": {
        claim.level: claim.rc
        for claim in reversed(tables.NUC_P_BY_TYPE_CODE.values())
        if claim.rc is not None
    },
    "nic": WIDEST_RC,
    "nac_p": tables.EPU_BY_NAC_P,
    "gva": tables.ERROR_BY_GVA,
}
_MEANING = Column("Meaning", numbers=("Within m", "Within m/s", "Risk at most"))


def _is_heard(counts: VersionCounts) -> bool:
    return bool(counts["aircraft"] or counts["positions"] or counts["status"])


def _remark_on(counts: VersionCounts) -> str:
    """Says why a version's figures are not what one would expect."""
    if not counts["aircraft"]:
        return "sent by aircraft that changed version"
    remarks = []
    if unconfirmed := counts["unconfirmed"]:
        amount = "all" if unconfirmed == counts["aircraft"] else f"{unconfirmed:,}"
        remarks.append(f"{amount} unconfirmed")
    if not counts["positions"]:
        remarks.append("no position was heard")
    return "; ".join(remarks)


def aircraft_by_version(result: Result) -> Table:
    """Unconfirmed aircraft are in their version's row, since their reports are."""
    versions = {name: counts for name, counts in result["versions"].items() if _is_heard(counts)}
    total = sum(counts["aircraft"] for counts in versions.values())
    rows: list[Row] = []
    for version, counts in versions.items():
        aircraft = counts["aircraft"]
        fleet = (aircraft, aircraft / total, aircraft / total) if aircraft else ("-", "-", "")
        messages = (counts["positions"], status_count(counts))
        rows.append((version, *fleet, *messages, _remark_on(counts)))
    if len(versions) > 1:
        rows.append(("all", total, "", "", *_messages(result), ""))
    columns = (
        Column("Version"),
        Column("Aircraft", "number"),
        Column("Share", "share", decimals=3 if total >= _LARGE_FLEET else 1),
        BAR,
        Column("Position reports", "number"),
        Column("Status messages", "number"),
        Column("Note", only_csv=not any(row[-1] for row in rows)),
    )
    notes = []
    if any(counts["unconfirmed"] for counts in versions.values()):
        notes.append(
            "Unconfirmed: taken for version 0, but heard too briefly to be sure (no status "
            f"message, and fewer than {tables.CONFIRMING_REPORTS} position reports)."
        )
    if "decoded" in result["input"]:
        notes.append("The version of a decoded report is the station's word.")
    if not all(counts["aircraft"] for counts in versions.values()):
        notes.append("An aircraft is counted once, under its last version.")
    return Table("Aircraft by version", columns, rows, " ".join(notes))


def _messages(result: Result) -> tuple[int, int | None]:
    """The position reports and the status messages of all versions."""
    versions = result["versions"].values()
    positions = sum(counts["positions"] for counts in versions)
    if versions and all(status_count(counts) is None for counts in versions):
        return positions, None
    return positions, sum(counts["status"] for counts in versions)


def versions_data(result: Result) -> Table:
    """As released: `Aircraft` leaves out the unconfirmed, which have a row of their own."""
    total = sum(counts["aircraft"] for counts in result["versions"].values())
    rows: list[Row] = []
    for version, counts in result["versions"].items():
        unconfirmed = counts["unconfirmed"] or 0
        confirmed = counts["aircraft"] - unconfirmed
        messages = (counts["positions"], status_count(counts))
        part = share(confirmed, total)
        rows.append((version, confirmed, part, *messages, int(version), counts["aircraft"]))
        if unconfirmed:
            part = unconfirmed / total
            rows.append((f"{version}, unconfirmed", unconfirmed, part, "", "", int(version), ""))
    rows.append(("all", total, "", *_messages(result), "", total))
    titles = ("Version", "Aircraft", "Share", "Positions", "Status")
    added = ("Version number", "Aircraft with unconfirmed")
    return Table("", tuple(map(Column, titles + added)), rows, csv="versions", only_csv=True)


def _lacks_type_codes(counts: VersionCounts) -> bool:
    return counts["positions"] > 0 and not counts["type_code"]


def _type_codes(version: str, counts: VersionCounts) -> Table:
    codes = {int(code): count for code, count in counts["type_code"].items()}
    total = sum(codes.values())
    surface = sum(count for code, count in codes.items() if code in tables.SURFACE_TYPE_CODES)
    airborne = total - surface
    rows: list[Row] = []
    for code, count in codes.items():
        of_all = count / total
        of_airborne = "" if code in tables.SURFACE_TYPE_CODES else count / airborne
        of_surface = count / surface if code in tables.SURFACE_TYPE_CODES else ""
        rows.append(
            (code, count, of_all, of_airborne, of_surface, of_all, meaning("type_code", code))
        )
    if _lacks_type_codes(counts):
        rows.append((None, None, None, None, None, "", "decoded reports have no type code"))
    is_of_one_kind = not airborne or not surface
    columns = (
        Column("Code", "number"),
        COUNT,
        Column("Share", "share", csv_title="Of all"),
        Column("Of airborne", "share", csv_title="Airborne", only_csv=is_of_one_kind),
        Column("Of surface", "share", csv_title="Surface", only_csv=is_of_one_kind),
        BAR,
        Column("Meaning"),
    )
    title = f"Version {version}: type codes of {counted(total, 'report')}"
    if not is_of_one_kind:
        title += f" ({airborne:,} airborne, {surface:,} surface)"
    return Table(title, columns, rows, csv="type_codes", context={"Version": version})


def _label(version: str, key: str) -> str:
    return "NUCr" if key == "nac_v" and version == "0" else LABELS[key]


def _meaning(key: str, value: int) -> Quantity:
    metres = _METRES[key].get(value) if key in _METRES else None
    speed = tables.SPEED_ERROR_BY_NAC_V.get(value) if key == "nac_v" else None
    risk = tables.PROBABILITY_BY_LEVEL.get(value) if key in ("sil", "sda") else None
    return Quantity(meaning(key, value), metres, speed, None if risk is None else float(risk))


def _indicator(version: str, key: str, values: Histogram) -> Table:
    total = sum(values.values())
    rows: list[Row] = [
        (int(value), count, count / total, count / total, _meaning(key, int(value)))
        for value, count in values.items()
    ]
    return Table(
        f"Version {version}: {_label(version, key)}",
        (Column("Value", "number"), COUNT, SHARE, BAR, _MEANING),
        rows,
        csv="indicators",
        context={"Version": version, "Indicator": LABELS[key]},
    )


def _version_blocks(version: str, counts: VersionCounts) -> list[Block]:
    """An indicator that had one value throughout gets a line, and not a table."""
    blocks: list[Block] = []
    by_key = {}
    absent = []
    if _lacks_type_codes(counts):
        blocks.append(replace(_type_codes(version, counts), only_csv=True))
        absent.append("type codes")
    else:
        by_key["type_code"] = _type_codes(version, counts)
    for key in _LISTED:
        if values := histogram(counts, key):
            by_key[key] = _indicator(version, key, values)
        elif exists(key, int(version)):
            absent.append(_label(version, key))
    noun = "report" if status_count(counts) is None else "message"
    constant = []
    for key, table in by_key.items():
        blocks.append(replace(table, only_csv=len(table.rows) == 1))
        if len(table.rows) == 1:
            ((value, count),) = (histogram(counts, key) or {}).items()
            text = f"{value} ({meaning(key, int(value))}), in {counted(count, noun)}"
            constant.append((_label(version, key), text))
    if constant:
        blocks.append(Facts(f"Version {version}: values that never varied", constant))
    if absent and _is_heard(counts):
        blocks.append(
            Remark(f"Version {version}: {', '.join(absent)}: not available in this input.")
        )
    return blocks


def versions_section(result: Result) -> Section:
    blocks: list[Block] = []
    decoded = result["input"].get("decoded")
    if decoded and decoded["frames"]:
        text = (
            "Type codes, NIC supplement A and status messages are those of the frames alone. "
            "The other indicators count each decoded report too."
        )
        blocks.append(Remark(text))
    for version, counts in result["versions"].items():
        if _is_heard(counts) and not counts["aircraft"]:
            text = f"The version {version} messages were sent by aircraft that changed version."
            blocks.append(Remark(text))
        blocks += _version_blocks(version, counts)
    return Section("Versions", blocks)
