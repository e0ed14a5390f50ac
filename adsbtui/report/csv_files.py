"""A report's tables as CSV files that are safe to open in a spreadsheet.

A file's columns are its table's context, the table's own columns, the numbers of each `Quantity`,
and last the query. So a column keeps its place when numbers are added, and the query stays last.
"""

import csv
import io
import re

from adsbtui.basics.text import printable
from adsbtui.report.model import NOT_AVAILABLE, Column, Quantity, Row, Section, Table, Value
from adsbtui.report.query_words import asked
from adsbtui.report.sections.findings import findings_section
from adsbtui.report.sections.summary import summary_facts, warnings
from adsbtui.report.summary_numbers import summary_numbers
from adsbtui.results.schema import Result

CSV_NAMES = (
    "findings",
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
    "receivers",
    "interference_affected",
    "interference_cells",
)

_LEAST_ROUNDED = 1e-6

# Some spreadsheets split at a semicolon, so a formula can begin after one too.
_BEFORE_FORMULA = re.compile(r'(^|;)(?=[\s"]*[=+@-])')


def csv_files(result: Result, report: list[Section]) -> dict[str, str]:
    """The text of each file, by its name without the suffix."""
    files = {"summary": _summary_rows(result)}
    query = "; ".join(f"{label}: {value}" for label, value in asked(result))
    for section in [findings_section(result), *report]:
        for block in section.blocks:
            if isinstance(block, Table) and block.csv:
                _append_table(files.setdefault(block.csv, []), block, query)
    return {name: _text(rows) for name, rows in files.items()}


def _summary_rows(result: Result) -> list[Row]:
    """The numbers are further rows, since a script may take each row for a key and its value."""
    rows: list[Row] = [("Item", "Value")]
    rows += [("Warning", text) for text in warnings(result)]
    return [*rows, *summary_facts(result), *summary_numbers(result).items()]


def _numbers(column: Column, value: Value) -> list[Value]:
    """One cell for each of the column's numbers. It is empty where there is none."""
    if not column.numbers or not isinstance(value, Quantity):
        return [""] * len(column.numbers)
    return ["" if number is None else _exact(number) for number in value.numbers]


def _exact(number: float) -> Value:
    """Rounding to six decimals would turn a risk of 1e-7 into none."""
    return f"{number:g}" if 0 < number < _LEAST_ROUNDED else number


def _append_table(rows: list[Row], table: Table, query: str) -> None:
    """The query goes in a column of the first row, so that the file stays one plain table."""
    kept = {index: column for index, column in enumerate(table.columns) if column.kind != "bar"}
    if not rows:
        titles = [column.csv_title or column.title for column in kept.values()]
        titles += [title for column in kept.values() for title in column.numbers]
        rows.append((*table.context, *titles, "Query"))
    for row in table.rows:
        cells = [row[index] for index in kept]
        for index, column in kept.items():
            cells += _numbers(column, row[index])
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
