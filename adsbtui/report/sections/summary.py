"""The Summary section: the headline, the query, and what was read."""

from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.report.model import (
    BAR,
    COUNT,
    SHARE,
    Block,
    Column,
    Facts,
    Ranking,
    Remark,
    Row,
    Section,
    Table,
    percent,
    share,
    when,
)
from adsbtui.report.quantities import LENGTH, length
from adsbtui.report.query_words import asked
from adsbtui.report.sections.versions import aircraft_by_version, versions_data
from adsbtui.results.decoded import Decoded, pace_text
from adsbtui.results.schema import (
    Copies,
    Coverage,
    Input,
    Result,
    skip_reasons,
    total_of,
)

_KINDS = {
    "airborne": "airborne positions",
    "surface": "surface positions",
    "status": "status messages",
    "velocity": "velocities",
    "other": "other messages",
}
_MOST_RECEIVERS = 10


def _coverage_text(result: Result) -> str:
    coverage = result["coverage"]
    if coverage is None:
        if seconds := result["input"]["duration_s"]:
            return f"not available (no dates; the input lasts {duration(seconds)})"
        return "not available"
    extent = f"{when(coverage['start'])} to {when(coverage['end'])} UTC"
    gaps = counted(coverage["gap_count"], "gap")
    return f"{percent(coverage['share'])} of {duration(coverage['window_s'])}, {gaps}; {extent}"


def _read_text(summary: Input) -> str:
    formats = ", ".join(summary["formats"]) or "none"
    parts = [
        f"{counted(summary['files'], 'file')} ({formats})",
        counted(summary["messages"], "message"),
        f"{summary['counted']:,} counted",
    ]
    if summary["bad_lines"]:
        parts.append(counted(summary["bad_lines"], "bad line"))
    return ", ".join(parts)


def _input_facts(result: Result) -> list[tuple[str, str]]:
    summary = result["input"]
    facts = [("Read", _read_text(summary))]
    if receivers := ", ".join(list(summary["receivers"])[:_MOST_RECEIVERS]):
        facts.append(("Receivers", receivers))
    facts.append(("Recorded", _coverage_text(result)))
    query = result["query"]
    if query["bbox"] or query.get("altitude") or query.get("only"):
        wording = "{inside:,} inside, {outside:,} outside, {unlocated:,} unlocated"
    else:
        wording = "{inside:,} reports"
    facts.append(("Positions", wording.format_map(summary["positions"])))
    if decoded := summary.get("decoded"):
        facts.append(("Decoded", _decoded_text(decoded)))
    return facts


def _decoded_text(decoded: Decoded) -> str:
    reports = f"{counted(decoded['reports'], 'report')} of ground stations, {pace_text(decoded)}"
    if decoded["frames"]:
        return f"{reports}, mixed with {counted(decoded['frames'], 'frame')}"
    return f"{reports}; the shares are of these"


def headline(result: Result) -> str:
    profile = result["query"]["profile"]
    overall = result["requirements"][profile]["overall"]
    if overall is None or total_of(overall) == 0:
        return f"{profile}: overall is not available"
    total = total_of(overall)
    passing = percent(overall["pass"] / total)
    failing = percent(overall["fail"] / total)
    unknown = percent(overall["unknown"] / total)
    return f"{profile}: {passing} of position reports pass, {failing} fail, {unknown} unknown"


def _counted(summary: Input) -> Table:
    rows: list[Row] = []
    for kind, count in summary["kinds"].items():
        part = share(count, summary["counted"])
        rows.append((_KINDS.get(kind, kind), count, part, part))
    note = ""
    if decoded := summary.get("decoded"):
        rows += [(_KINDS[key], None, None, "") for key in decoded["not_available"] if key in _KINDS]
        note = "A decoded report counts as one position, and does not tell what else was sent."
    columns = (Column("Kind"), COUNT, SHARE, BAR)
    is_empty = not summary["counted"]
    return Table("Counted messages", columns, rows, note, csv="messages", only_csv=is_empty)


def _receivers(summary: Input) -> Table:
    """The summary names only the first few."""
    return Table(
        "Messages by receiver",
        (Column("Receiver"), Column("Messages", "number")),
        list(summary["receivers"].items()),
        csv="receivers",
        ranking=Ranking("busiest", list(summary["receivers"].values())),
        only_csv=len(summary["receivers"]) <= _MOST_RECEIVERS,
        most=_MOST_RECEIVERS,
    )


def _skipped(summary: Input) -> Table:
    why = skip_reasons(summary)
    rows: list[Row] = [
        (reason, count, share(count, summary["messages"]), why.get(reason, ""))
        for reason, count in summary["skipped"].items()
    ]
    columns = (Column("Reason"), COUNT, SHARE, Column("Why"))
    return Table("Skipped messages", columns, rows, csv="skipped")


def _gaps(coverage: Coverage) -> Table:
    gaps = sorted(coverage["gaps"], key=lambda gap: -gap["seconds"])
    note = ""
    if coverage["gap_count"] > len(gaps):
        note = f"Of {coverage['gap_count']:,} gaps, only the {len(gaps):,} longest are kept."
    return Table(
        "Gaps in the recording, longest first",
        (Column("From"), Column("To"), LENGTH),
        [(when(gap["start"]), when(gap["end"]), length(gap["seconds"])) for gap in gaps],
        note,
        csv="gaps",
        most=10,
    )


def _copies(copies: Copies) -> Table:
    note = "Lag is the mean delay behind the quickest receiver."
    if copies["estimated"]:
        note += (
            f" Of the {copies['count']:,} copies, {copies['estimated']:,} could not be told from an"
            " aircraft's own repeats by their times, so their number is an estimate."
        )
    rows: list[Row] = [
        (name, found["copies"], found["lag_s"], found["twice_after_s"])
        for name, found in copies["receivers"].items()
    ]
    columns = (
        Column("Receiver"),
        Column("Copies", "number"),
        Column("Lag (s)", "number"),
        Column("Sends twice, after (s)", "number"),
    )
    counts: list[float] = [found["copies"] for found in copies["receivers"].values()]
    ranking = Ranking("with the most copies", counts)
    return Table(
        "Copies, counted once", columns, rows, note, csv="copies", most=10, ranking=ranking
    )


def warnings(result: Result) -> list[str]:
    if result["input"]["simulated"]:
        return ["Simulated traffic: none of these aircraft is real.", *result["warnings"]]
    return result["warnings"]


def summary_facts(result: Result) -> list[tuple[str, str]]:
    """`summary.csv` holds these as they are, so their labels and their order are released."""
    return [("Overall", headline(result)), *asked(result), *_input_facts(result)]


def summary_section(result: Result) -> Section:
    summary = result["input"]
    blocks: list[Block] = [Remark(text, warning=True) for text in warnings(result)]
    blocks += [
        Facts("", summary_facts(result)),
        aircraft_by_version(result),
        versions_data(result),
        _counted(summary),
        _skipped(summary),
        _receivers(summary),
    ]
    if "copies" in summary and summary["copies"]["count"]:
        blocks.append(_copies(summary["copies"]))
    if result["coverage"]:
        blocks.append(_gaps(result["coverage"]))
    return Section("Summary", blocks)
