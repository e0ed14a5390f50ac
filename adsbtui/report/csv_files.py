"""A report's tables as CSV files that are safe to open in a spreadsheet."""

import csv
import io
import re

from adsbtui.basics.text import printable
from adsbtui.report.model import NOT_AVAILABLE, Facts, Remark, Row, Section, Table, Value
from adsbtui.report.sections.summary import asked
from adsbtui.results.schema import Result

CSV_NAMES = (
    "summary",
    "versions",
    "messages",
    "skipped",
    "gaps",
    "copies",
    "type_codes",
    "indicators",
    "rc",
    "epu",
    "requirements_overall",
    "requirements_causes",
    "requirements_by_cause",
    "requirements",
    "profiles",
    "aircraft",
    "trends",
    "interference_events",
    "interference_aircraft",
    "plausibility",
    "spoofing",
    "rejected_positions",
    "reception",
    "reception_receivers",
    "reception_days",
    "interference_extents",
    "interference_no_gnss",
    "interference_hours",
    "interference_altitudes",
    "altitude",
    "update",
    "update_altitudes",
    "update_hours",
    "update_cells",
    "update_gaps",
    "update_aircraft",
    "groups",
)

# Some spreadsheets split at a semicolon, so a formula can begin after one too.
_BEFORE_FORMULA = re.compile(r'(^|;)(?=[\s"]*[=+@-])')


def csv_files(result: Result, report: list[Section]) -> dict[str, str]:
    """The text of each file, by its name without the suffix."""
    files = {"summary": _summary_rows(report[0])}
    query = "; ".join(f"{label}: {value}" for label, value in asked(result))
    for section in report:
        for block in section.blocks:
            if isinstance(block, Table) and block.csv:
                _append_table(files.setdefault(block.csv, []), block, query)
    return {name: _text(rows) for name, rows in files.items()}


def _summary_rows(summary: Section) -> list[Row]:
    rows: list[Row] = [("Item", "Value")]
    for block in summary.blocks:
        if isinstance(block, Facts):
            rows += block.items
        elif isinstance(block, Remark):
            rows.append(("Warning", block.text))
    return rows


def _append_table(rows: list[Row], table: Table, query: str) -> None:
    """The query goes in a column of the first row, so that the file stays one plain table."""
    kept = [index for index, column in enumerate(table.columns) if column.kind != "bar"]
    if not rows:
        titles = [table.columns[index].title for index in kept]
        rows.append((*table.context, *titles, "Query"))
    for row in table.rows:
        cells = [row[index] for index in kept]
        is_first = len(rows) == 1
        rows.append((*table.context.values(), *cells, query if is_first else ""))


def _text(rows: list[Row]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: Value) -> Value:
    if value is None:
        return NOT_AVAILABLE
    if not isinstance(value, str):
        return round(value, 6)
    if value == "-":
        return value
    # An apostrophe makes a spreadsheet take what follows as text.
    return _BEFORE_FORMULA.sub(r"\1'", printable(value))
