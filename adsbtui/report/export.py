"""A result as a folder of files."""

import csv
import io
import re
from collections import defaultdict
from pathlib import Path

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.files import json_bytes, write_whole
from adsbtui.basics.text import printable
from adsbtui.quality.tables import VERSIONS
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.report.model import NOT_AVAILABLE, Facts, Remark, Section, Table, Value
from adsbtui.report.sections.summary import asked
from adsbtui.results.saved import RESULT_NAME
from adsbtui.results.schema import Result
from adsbtui.results.version_files import file_name, write_counts

CSV_NAMES = (
    *(
        "summary",
        "versions",
        "messages",
        "skipped",
        "gaps",
        "type_codes",
        "indicators",
        "rc",
        "epu",
    ),
    *("requirements_overall", "requirements_causes", "requirements", "profiles"),
    *("aircraft", "trends", "interference_events", "interference_aircraft"),
)
FILE_NAMES = (
    RESULT_NAME,
    "report.html",
    *map(file_name, VERSIONS),
    *(f"{name}.csv" for name in CSV_NAMES),
)


class ExistingExportError(InputError):
    pass


def check_folder(folder: Path, overwrite: bool) -> None:
    """Raises `InputError` if exporting there cannot work, so that nobody waits for an analysis to learn it."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        taken = [name for name in FILE_NAMES if (folder / name).exists()]
    except OSError as error:
        raise InputError(f"cannot export to {describe_os_error(error)}") from None
    if not nearest.is_dir():
        raise InputError(f"cannot export to {folder}: {nearest} is not a folder")
    if taken and not overwrite:
        raise ExistingExportError(
            f"{folder} already holds {taken[0]}: choose another folder, or add --force to replace it"
        )


def _csv_cell(value: Value) -> Value:
    if isinstance(value, str):
        # Some spreadsheets split at a semicolon, so what follows one must be harmless too.
        return value if value == "-" else re.sub(r'(^|;)(?=[\s"]*[=+@-])', r"\1'", printable(value))
    return NOT_AVAILABLE if value is None else round(value, 6)


def _csv_files(result: Result, parts: list[Section]) -> dict[str, list[list[Value]]]:
    files: defaultdict[str, list[list[Value]]] = defaultdict(list)
    files["summary"].append(["Item", "Value"])
    for block in parts[0].blocks:
        if isinstance(block, Facts | Remark):
            files["summary"] += (
                [list(item) for item in block.items]
                if isinstance(block, Facts)
                else [["Warning", block.text]]
            )
    query = "; ".join(f"{label}: {value}" for label, value in asked(result))
    for table in (
        block for part in parts for block in part.blocks if isinstance(block, Table) and block.csv
    ):
        kept = [index for index, column in enumerate(table.columns) if column.kind != "bar"]
        rows = files[table.csv]
        if not rows:
            rows.append([*table.context, *(table.columns[index].title for index in kept), "Query"])
        # Each file says in its first row what it answers, in a column, so that it stays one plain table.
        for row in table.rows:
            rows.append(
                [*table.context.values(), *(row[index] for index in kept), query * (len(rows) == 1)]
            )
    return files


def export(result: Result, folder: Path, overwrite: bool = False) -> None:
    check_folder(folder, overwrite)
    parts, versions = sections(result), result["versions"]
    files = {RESULT_NAME: json_bytes(result), "report.html": html_page(result, parts).encode()}
    for version in VERSIONS:
        if version < 3 or str(version) in versions:
            files[file_name(version)] = write_counts(version, versions.get(str(version))).encode()
    for name, rows in _csv_files(result, parts).items():
        text = io.StringIO()
        csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
        files[f"{name}.csv"] = text.getvalue().encode()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in FILE_NAMES:
            if name in files:
                write_whole(folder / name, files[name])
            else:
                (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot export to {describe_os_error(error)}") from None
