"""AnalyzeADSB's results, `version_0.txt` to `version_2.txt`: column n of a row counts the value n."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.quality.tables import (
    EPU_BY_NAC_P,
    NIC_6_NARROW,
    NIC_6_WIDE,
    NUC_P_BY_TYPE_CODE,
    POSITION_TYPE_CODES,
    RC_BY_NIC,
    VERSIONS,
    metres_key,
    sorted_histogram,
)
from adsbtui.report.sections.versions import histogram
from adsbtui.results.schema import Histogram, VersionCounts

_COLUMNS, _NAC_P_COLUMNS = 23, 12
_STATUS_ROWS = {
    "NICsuppA": "nic_a",
    "NACp:": "nac_p",
    "GVA:": "gva",
    "SIL:": "sil",
    "NICbaro:": "nic_baro",
    "SILsupp:": "sil_supplement",
}
_VALUES = {
    "nic_a": 2,
    "nac_p": 16,
    "gva": 4,
    "sil": 4,
    "nic_baro": 2,
    "sil_supplement": 2,
    "version": 4,
    "aircraft": 1,
}
_NIC_COLUMNS = [
    *((f"NIC {nic}", nic, RC_BY_NIC.get(nic)) for nic in range(6)),
    *(
        ("NIC 6(0.3)", 6, NIC_6_NARROW.rc),
        ("NIC 6(0.5)", 6, RC_BY_NIC[6]),
        ("NIC 6(0.6)", 6, NIC_6_WIDE.rc),
    ),
    *((f"NIC {nic}", nic, RC_BY_NIC[nic]) for nic in range(7, 12)),
]
_LABELS = {label.strip(":").lower(): name for label, name in _STATUS_ROWS.items()} | {
    "type": "type_code",
    "version": "version",
    "nic": "nic",
    "nicbora": "nic_baro",
    "acfttype": "aircraft",
    "acftype": "aircraft",
}
_COUNT = re.compile(r"\d{1,18}(?:[.,]0{1,2})?|\d{1,3}(?:[ ,.'\u202f]\d{3}){1,5}", re.ASCII)


def file_name(version: int) -> str:
    return f"version_{version}.txt"


def _line(label: str, cells: Iterable[object]) -> str:
    return "\t".join([label, *map(str, cells)]) + "\n"


def write_counts(version: int, counts: VersionCounts | None) -> str:
    def row(label: str, values: Histogram | None, columns: int = _COLUMNS) -> str:
        columns = max([columns, *(int(value) + 1 for value in values or ())])
        return _line(label, ((values or {}).get(str(value), 0) for value in range(columns)))

    def table(name: str) -> Histogram:
        return (histogram(counts, name) if counts else None) or {}

    head = _line("", range(_COLUMNS)) + row("type:", table("type_code"))
    aircraft = _line("ACFTtype:", [counts["aircraft"] if counts else 0])
    if version == 0:
        return head + aircraft
    status = [
        row(label, table(name), _NAC_P_COLUMNS if name == "nac_p" else _COLUMNS)
        for label, name in _STATUS_ROWS.items()
    ]
    return "".join(
        [
            *(
                head,
                row("Version:", {str(version): counts["status"] if counts else 0}),
                *status,
                aircraft,
            ),
            _line("", (title for title, _, _ in _NIC_COLUMNS)),
            _line("NIC:", (table("rc_m").get(metres_key(rc), 0) for _, _, rc in _NIC_COLUMNS)),
        ]
    )


def _cells(line: str) -> list[str]:
    delimiter = next((mark for mark in "\t;," if mark in line), None)
    cells = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        if delimiter
        else line.split()
    )
    return [cell.strip() for cell in cells]


def _rows(text: str, path: Path) -> dict[str, dict[int, int]]:
    rows: dict[str, dict[int, int]] = {}
    for number, line in enumerate(text.split("\n"), 1):
        where = f"{path}, line {number}"
        try:
            label, *cells = _cells(line) or [""]
        except csv.Error as error:
            raise InputError(f"{where}: {error}") from None
        name = _LABELS.get(label.strip(": ").lower())
        if name is None:
            if re.match(r"[A-Za-z]\w*:?$", label) and cells and all(map(_COUNT.fullmatch, cells)):
                raise InputError(f"{where}: unknown row {quoted(label)}")
            continue
        if name in rows:
            raise InputError(f"{where}: a second {quoted(label)} row")
        if bad := [cell for cell in cells if cell and not _COUNT.fullmatch(cell)]:
            raise InputError(f"{where}: {quoted(bad[0])} is not a whole count")
        counts = (int(re.sub(r"[.,]0{1,2}$|\D", "", cell) or 0) for cell in cells)
        rows[name] = {value: count for value, count in enumerate(counts) if count}
        allowed = (
            POSITION_TYPE_CODES
            if name == "type_code"
            else range(_VALUES.get(name, len(_NIC_COLUMNS)))
        )
        if stray := [value for value in rows[name] if value not in allowed]:
            raise InputError(
                f"{where}: a count in column {stray[0]}, which {quoted(label)} cannot have"
            )
    return rows


def _version(rows: dict[str, dict[int, int]], path: Path) -> int:
    """By the content; by the name only where the file counts no status message."""
    named = re.search(r"version\D?(\d)", path.name, re.IGNORECASE)
    by_name = int(named[1]) if named and int(named[1]) in VERSIONS else None
    if len(rows.get("version", {})) == 1:
        return next(iter(rows["version"]))
    if by_name is None and len(rows) > 2:
        raise InputError(
            f"{path}: cannot tell which version it counts; name it {file_name(1)} or {file_name(2)}"
        )
    return by_name or 0


def _histogram(pairs: Iterable[tuple[object, int]]) -> Histogram:
    counts: Counter[str] = Counter()
    for key, count in pairs:
        counts[str(key)] += count
    return sorted_histogram(counts)


def read_counts(text: str, path: Path) -> tuple[int, VersionCounts]:
    """A file's version and counts. What the layout has no row for is None."""
    rows = _rows(text, path)
    if "type_code" not in rows:
        raise InputError(
            f"{path}: neither a result.json nor a version_N.txt (for recordings, use `adsbtui analyze`)"
        )
    version = _version(rows, path)
    for name in ("aircraft", *(("nic", "version", *_STATUS_ROWS.values()) if version else ())):
        if name not in rows:
            raise InputError(f"{path}: the row for {name} is missing")
    by_code = [
        (NUC_P_BY_TYPE_CODE[code], count)
        for code, count in rows["type_code"].items()
        if version == 0
    ]
    by_nic = [(_NIC_COLUMNS[column], count) for column, count in rows.get("nic", {}).items()]
    epu = [(claim.epu, count) for claim, count in by_code]
    epu += [(EPU_BY_NAC_P.get(value), count) for value, count in rows.get("nac_p", {}).items()]
    rc = [(claim.rc, count) for claim, count in by_code] + [
        (column[2], count) for column, count in by_nic
    ]
    status = {name: _histogram(rows.get(name, {}).items()) for name in _STATUS_ROWS.values()}
    return version, {
        "aircraft": rows["aircraft"].get(0, 0),
        "unconfirmed": None,
        "positions": sum(rows["type_code"].values()),
        "status": sum(rows.get("version", {}).values()),
        "type_code": _histogram(rows["type_code"].items()),
        "nuc_p": _histogram((claim.level, count) for claim, count in by_code),
        "nic": _histogram((column[1], count) for column, count in by_nic),
        "rc_m": _histogram((metres_key(metres), count) for metres, count in rc),
        "epu_m": _histogram((metres_key(metres), count) for metres, count in epu),
        "nic_a": status["nic_a"],
        "nac_p": status["nac_p"],
        "nac_v": None,
        "sil": status["sil"],
        "sil_supplement": status["sil_supplement"],
        "sda": None,
        "gva": status["gva"],
        "nic_baro": status["nic_baro"],
    }
