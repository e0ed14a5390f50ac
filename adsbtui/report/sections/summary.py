"""What was asked, what was read, and the headline."""

from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.quality.tables import CONFIRMING_REPORTS
from adsbtui.report.model import (
    BAR,
    COUNT,
    SHARE,
    Block,
    Column,
    Facts,
    Remark,
    Section,
    Table,
    Value,
    percent,
    share,
    when,
)
from adsbtui.results.schema import SKIP_REASONS, Copies, Coverage, QueryDict, Result

_KINDS = {
    "airborne": "airborne positions",
    "surface": "surface positions",
    "status": "status messages",
    "velocity": "velocities",
    "other": "other messages",
}
_MOST_PATHS = 4


def query_facts(query: QueryDict) -> list[tuple[str, str]]:
    paths, box, reference = query["paths"], query["bbox"], query["reference"]
    more = f" and {len(paths) - _MOST_PATHS} more" if len(paths) > _MOST_PATHS else ""
    area = (
        f"west {box['west']:g}, south {box['south']:g}, east {box['east']:g}, north {box['north']:g}"
        if box
        else "everywhere"
    )
    window = f"{when(query['from']) or 'the start'} to {when(query['to']) or 'the end'} UTC"
    facts = [
        ("Input", ", ".join(paths[:_MOST_PATHS]) + more),
        ("Window", window if query["from"] or query["to"] else "all"),
        ("Start", f"{when(query['start'])} UTC" if query["start"] else ""),
        ("Area", f"{query['area']}: {area}" if query["area"] else area),
        ("Reference", f"{reference['lat']:g}, {reference['lon']:g}" if reference else ""),
        ("Receiver", query["receiver"] or ""),
        ("Method", query["method"] + ", with non-transponder devices" * query["non_transponder"]),
    ]
    return [fact for fact in facts if fact[1]]


def asked(result: Result) -> list[tuple[str, str]]:
    """A result's query. AnalyzeADSB's counts do not say what theirs was."""
    facts = query_facts(result["query"])
    return facts if result["aircraft"] is not None else [facts[0], ("Query", "not available")]


def _coverage_words(result: Result) -> str:
    coverage, seconds = result["coverage"], result["input"]["duration_s"]
    if coverage is None:
        return "not available" + (
            f" (no dates; the input lasts {duration(seconds)})" if seconds else ""
        )
    extent = f"{when(coverage['start'])} to {when(coverage['end'])} UTC"
    gaps = counted(coverage["gap_count"], "gap")
    return f"{percent(coverage['share'])} of {duration(coverage['window_s'])}, {gaps}; {extent}"


def _input_facts(result: Result) -> list[tuple[str, str]]:
    summary, places = result["input"], result["input"]["positions"]
    files = f"{counted(summary['files'], 'file')} ({', '.join(summary['formats']) or 'none'})"
    bad = f", {counted(summary['bad_lines'], 'bad line')}" if summary["bad_lines"] else ""
    split = f"{places['inside']:,} inside, {places['outside']:,} outside, {places['unlocated']:,} unlocated"
    facts = [
        (
            "Read",
            f"{files}, {counted(summary['messages'], 'message')}, {summary['counted']:,} counted{bad}",
        ),
        ("Receivers", ", ".join(list(summary["receivers"])[:10])),
        ("Recorded", _coverage_words(result)),
        ("Positions", split if result["query"]["bbox"] else f"{places['inside']:,} reports"),
    ]
    return [fact for fact in facts if fact[1]]


def headline(result: Result) -> str:
    profile = result["query"]["profile"]
    overall = result["requirements"][profile]["overall"]
    total = overall["pass"] + overall["fail"] + overall["unknown"] if overall else 0
    if not overall or not total:
        return f"{profile}: overall is not available"
    passing, failing, unknown = (
        percent(count / total) for count in (overall["pass"], overall["fail"], overall["unknown"])
    )
    return f"{profile}: {passing} of position reports pass, {failing} fail, {unknown} unknown"


def _aircraft(result: Result) -> Table:
    total = sum(counts["aircraft"] for counts in result["versions"].values())
    rows: list[tuple[Value, ...]] = []
    for version, counts in result["versions"].items():
        unconfirmed = counts["unconfirmed"] or 0
        sure = counts["aircraft"] - unconfirmed
        rows.append(
            (
                version,
                sure,
                share(sure, total),
                share(sure, total),
                counts["positions"],
                counts["status"],
            )
        )
        if unconfirmed:
            rows.append(
                (
                    f"{version}, unconfirmed",
                    unconfirmed,
                    unconfirmed / total,
                    unconfirmed / total,
                    "",
                    "",
                )
            )
    reports, statuses = (
        sum(counts[key] for counts in result["versions"].values())
        for key in ("positions", "status")
    )
    doubtful = any(counts["unconfirmed"] for counts in result["versions"].values())
    return Table(
        "Aircraft by version",
        (
            *(
                Column("Version"),
                Column("Aircraft", "number"),
                Column("Share", "share", decimals=3),
                BAR,
            ),
            *(Column("Positions", "number"), Column("Status", "number")),
        ),
        [*rows, ("all", total, "", "", reports, statuses)],
        f"Unconfirmed: no status message, and fewer than {CONFIRMING_REPORTS} position reports."
        * doubtful,
        csv="versions",
    )


def _gaps(coverage: Coverage) -> Table:
    gaps = sorted(coverage["gaps"], key=lambda gap: -gap["seconds"])
    return Table(
        "Gaps in the recording, longest first",
        (Column("From"), Column("To"), Column("Length")),
        [(when(gap["start"]), when(gap["end"]), duration(gap["seconds"])) for gap in gaps],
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
    rows: list[tuple[Value, ...]] = [
        (name, found["copies"], found["lag_s"], found["twice_after_s"])
        for name, found in copies["receivers"].items()
    ]
    columns = (
        Column("Receiver"),
        Column("Copies", "number"),
        Column("Lag (s)", "number"),
        Column("Sends twice, after (s)", "number"),
    )
    return Table("Copies, counted once", columns, rows, note, csv="copies", most=10)


def summary_section(result: Result) -> Section:
    summary = result["input"]
    kinds = [
        (_KINDS.get(kind, kind), count, share(count, summary["counted"]))
        for kind, count in summary["kinds"].items()
    ]
    skipped = [
        (reason, count, share(count, summary["messages"]))
        for reason, count in summary["skipped"].items()
    ]
    blocks: list[Block] = [
        Remark("Simulated traffic: none of these aircraft is real.", True)
    ] * summary["simulated"]
    blocks += [Remark(warning, True) for warning in result["warnings"]]
    blocks += [
        Facts("", [("Overall", headline(result)), *asked(result), *_input_facts(result)]),
        _aircraft(result),
        Table(
            "Counted messages",
            (Column("Kind"), COUNT, SHARE, BAR),
            [(*row, row[2]) for row in kinds],
            csv="messages",
        ),
        Table(
            "Skipped messages",
            (Column("Reason"), COUNT, SHARE, Column("Why")),
            [(*row, SKIP_REASONS.get(row[0], "")) for row in skipped],
            csv="skipped",
        ),
    ]
    if "copies" in summary and summary["copies"]["count"]:
        blocks.append(_copies(summary["copies"]))
    return Section("Summary", blocks + ([_gaps(result["coverage"])] if result["coverage"] else []))
