"""The findings as a table, for `findings.csv`. Screens and pages draw them as sentences."""

from adsbtui.report.model import Column, Row, Section, Table
from adsbtui.results.schema import Result


def findings_section(result: Result) -> Section:
    columns = (
        Column("Severity"),
        Column("Kind"),
        Column("Finding"),
        Column("Aircraft"),
        Column("Events"),
    )
    rows: list[Row] = [
        (
            finding["severity"],
            finding["kind"],
            finding["text"],
            " ".join(finding.get("aircraft", [])),
            # The tables number their events from 1.
            " ".join(str(index + 1) for index in finding.get("events", [])),
        )
        for finding in result.get("findings", [])
    ]
    return Section("Findings", [Table("", columns, rows, csv="findings", only_csv=True)])
