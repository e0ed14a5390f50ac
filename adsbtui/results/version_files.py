"""AnalyzeADSB's results, `version_0.txt` to `version_2.txt`.

A row is a label and then counts, with tabs between them. Column n counts the value n, except in the
NIC row, which has three columns for NIC 6. Version 0 has only the rows `type:` and `ACFTtype:`.

Decoded reports have no type code, and so add the row `Decoded:` with their number, and in version 0
the row `NUCp:`. A row that only frames could fill says `n/a` if there were none.

Otherwise files are written exactly as AnalyzeADSB wrote them. They are read as people keep them:
saved from a spreadsheet, with other delimiters, thousands separators, headings and misspelt labels.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, cast

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.quality.indicators import HISTOGRAMS
from adsbtui.quality.tables import (
    EPU_BY_NAC_P,
    NIC_6_NARROW,
    NIC_6_WIDE,
    NUC_P_BY_TYPE_CODE,
    NUC_P_CLAIMS,
    POSITION_TYPE_CODES,
    RC_BY_NIC,
    VERSIONS,
    metres_key,
    sorted_histogram,
)
from adsbtui.results.requirements import claims_of_decoded
from adsbtui.results.schema import Histogram, VersionCounts, decoded_count, histogram, status_count
from adsbtui.results.shares import NOT_AVAILABLE

USUAL_VERSIONS = (0, 1, 2)
"""AnalyzeADSB writes a file for each of these, even if it counted nothing."""

_COLUMNS = 23

_Rows = dict[str, dict[int, int]]
"""For each row's key, the counts by column. Zeros are left out."""


class _StatusRow(NamedTuple):
    """A row that counts one field of the status messages."""

    label: str
    key: str
    values: int
    """How many values the field can have."""
    columns: int = _COLUMNS


class _NicColumn(NamedTuple):
    title: str
    nic: int
    rc: float | None


_STATUS_ROWS = (
    _StatusRow("NICsuppA", "nic_a", values=2),
    _StatusRow("NACp:", "nac_p", values=16, columns=12),
    _StatusRow("GVA:", "gva", values=4),
    _StatusRow("SIL:", "sil", values=4),
    _StatusRow("NICbaro:", "nic_baro", values=2),
    _StatusRow("SILsupp:", "sil_supplement", values=2),
)
_NIC_COLUMNS = (
    *(_NicColumn(f"NIC {nic}", nic, RC_BY_NIC.get(nic)) for nic in range(6)),
    _NicColumn("NIC 6(0.3)", 6, NIC_6_NARROW.rc),
    _NicColumn("NIC 6(0.5)", 6, RC_BY_NIC[6]),
    _NicColumn("NIC 6(0.6)", 6, NIC_6_WIDE.rc),
    *(_NicColumn(f"NIC {nic}", nic, RC_BY_NIC[nic]) for nic in range(7, 12)),
)
_KEY_BY_LABEL = {
    "type": "type_code",
    "version": "version",
    "nic": "nic",
    "decoded": "decoded",
    "nucp": "nuc_p",
    "acfttype": "aircraft",
    "acftype": "aircraft",
    "nicbora": "nic_baro",
    **{row.label.strip(":").lower(): row.key for row in _STATUS_ROWS},
}
_ALLOWED_COLUMNS: dict[str, Sequence[int]] = {
    "type_code": POSITION_TYPE_CODES,
    "version": VERSIONS,
    "nic": range(len(_NIC_COLUMNS)),
    "aircraft": [0],
    "decoded": [0],
    "nuc_p": range(len(NUC_P_CLAIMS)),
    **{row.key: range(row.values) for row in _STATUS_ROWS},
}

_LABEL = re.compile(r"[A-Za-z]\w*:?")
# 1234 or 1234.00; or 1,234 with any of the usual thousands separators.
_COUNT = re.compile(r"\d{1,18}(?:[.,]0{1,2})?|\d{1,3}(?:[ ,.'\u202f]\d{3}){1,5}", re.ASCII)
_DECIMALS_OR_SEPARATOR = re.compile(r"[.,]0{1,2}$|\D")


def file_name(version: int) -> str:
    return f"version_{version}.txt"


def write_counts(version: int, counts: VersionCounts | None) -> str:
    """The text of one version's file. Without `counts`, it is all zeros."""

    def histogram_of(key: str) -> Histogram:
        found = histogram(counts, key) if counts else None
        return found or {}

    def row_of(label: str, values: Histogram, columns: int = _COLUMNS) -> str:
        if counts and status_count(counts) is None and not values:
            return _line(label, [NOT_AVAILABLE])
        return _histogram_line(label, values, columns)

    lines = [_line("", range(_COLUMNS)), row_of("type:", histogram_of("type_code"))]
    aircraft = _line("ACFTtype:", [counts["aircraft"] if counts else 0])
    if version == 0:
        lines.append(aircraft)
    else:
        status = counts["status"] if counts else 0
        lines.append(row_of("Version:", {str(version): status} if status else {}))
        lines += [row_of(row.label, histogram_of(row.key), row.columns) for row in _STATUS_ROWS]
        lines.append(aircraft)
        lines.append(_line("", [column.title for column in _NIC_COLUMNS]))
        by_rc = histogram_of("rc_m")
        nic_cells = [by_rc.get(metres_key(column.rc), 0) for column in _NIC_COLUMNS]
        lines.append(_line("NIC:", nic_cells))
    if counts and decoded_count(counts):
        lines.append(_line("Decoded:", [decoded_count(counts)]))
        if version == 0:
            claims = claims_of_decoded(counts)
            lines.append(_line("NUCp:", [claims[claim] for claim in NUC_P_CLAIMS]))
    return "".join(lines)


def _line(label: str, cells: Iterable[object]) -> str:
    return "\t".join([label, *map(str, cells)]) + "\n"


def _histogram_line(label: str, counts: Histogram, columns: int = _COLUMNS) -> str:
    """The row grows beyond `columns` if a count would otherwise be lost."""
    highest = max(map(int, counts), default=0)
    return _line(label, [counts.get(str(value), 0) for value in range(max(columns, highest + 1))])


def read_counts(text: str, path: Path) -> tuple[int, VersionCounts]:
    """A file's version and counts. An indicator that the layout has no row for is None."""
    rows = _read_rows(text, path)
    if "type_code" not in rows:
        raise InputError(
            f"{path}: neither a result.json nor a version_N.txt "
            "(for recordings, use `adsbtui analyze`)"
        )
    version = _version(rows, path)
    required = ["aircraft"]
    if version > 0:
        required += ["nic", "version", *(row.key for row in _STATUS_ROWS)]
    for key in required:
        if key not in rows:
            raise InputError(f"{path}: the row for {key} is missing")

    counts: dict[str, int | Histogram | None] = {
        "aircraft": rows["aircraft"].get(0, 0),
        "unconfirmed": None,
        "positions": sum(rows["type_code"].values()) + sum(rows.get("decoded", {}).values()),
        "status": sum(rows.get("version", {}).values()),
    }
    histograms = _histograms(rows, version)
    for key in HISTOGRAMS:
        counts[key] = sorted_histogram(histograms[key]) if key in histograms else None
    return version, cast(VersionCounts, counts)


def _histograms(rows: _Rows, version: int) -> dict[str, Counter[str]]:
    """Those that are rows of the file, and those that follow from its rows."""
    histograms = {key: Counter[str]() for key in ("nuc_p", "nic", "rc_m", "epu_m")}
    for key in ("type_code", *(row.key for row in _STATUS_ROWS)):
        histograms[key] = Counter({str(value): count for value, count in rows.get(key, {}).items()})
    if version == 0:
        claims = [(NUC_P_BY_TYPE_CODE[code], count) for code, count in rows["type_code"].items()]
        claims += [(NUC_P_CLAIMS[index], count) for index, count in rows.get("nuc_p", {}).items()]
        for claim, count in claims:
            histograms["nuc_p"][str(claim.level)] += count
            histograms["rc_m"][metres_key(claim.rc)] += count
            histograms["epu_m"][metres_key(claim.epu)] += count
    for index, count in rows.get("nic", {}).items():
        column = _NIC_COLUMNS[index]
        histograms["nic"][str(column.nic)] += count
        histograms["rc_m"][metres_key(column.rc)] += count
    for nac_p, count in rows.get("nac_p", {}).items():
        histograms["epu_m"][metres_key(EPU_BY_NAC_P.get(nac_p))] += count
    return histograms


def _version(rows: _Rows, path: Path) -> int:
    """The content decides. The file's name does only if the file counts no status message."""
    announced = list(rows.get("version", {}))
    if len(announced) == 1:
        return announced[0]
    named = re.search(r"version\D?(\d)", path.name, re.IGNORECASE)
    if named and int(named[1]) in VERSIONS:
        return int(named[1])
    if rows.keys() - {"type_code", "aircraft", "decoded", "nuc_p"}:
        raise InputError(
            f"{path}: cannot tell which version it counts; name it {file_name(1)} or {file_name(2)}"
        )
    return 0


def _read_rows(text: str, path: Path) -> _Rows:
    rows: _Rows = {}
    for number, line in enumerate(text.split("\n"), 1):
        try:
            _add_row(rows, _cells(line))
        except (csv.Error, InputError) as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return rows


def _cells(line: str) -> list[str]:
    for delimiter in "\t;,":
        if delimiter in line:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            return [cell.strip() for cell in cells]
    return line.split()


def _add_row(rows: _Rows, line: list[str]) -> None:
    if not line:
        return
    label, *cells = line
    key = _KEY_BY_LABEL.get(label.strip(": ").lower())
    if key is None:
        # Headings and notes are passed over, but counts must not go missing unnoticed.
        if _LABEL.fullmatch(label) and cells and all(map(_COUNT.fullmatch, cells)):
            raise InputError(f"unknown row {quoted(label)}")
        return
    if key in rows:
        raise InputError(f"a second {quoted(label)} row")
    counts = [_count(cell) for cell in cells]
    rows[key] = {column: count for column, count in enumerate(counts) if count}
    for column in rows[key]:
        if column not in _ALLOWED_COLUMNS[key]:
            raise InputError(f"a count in column {column}, which {quoted(label)} cannot have")


def _count(cell: str) -> int:
    if cell in ("", NOT_AVAILABLE):
        return 0
    if not _COUNT.fullmatch(cell):
        raise InputError(f"{quoted(cell)} is not a whole count")
    return int(_DECIMALS_OR_SEPARATOR.sub("", cell))
