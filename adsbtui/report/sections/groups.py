"""The aircraft by country, operator, emitter category and type."""

from adsbtui.identity.categories import category_text
from adsbtui.report.model import Block, Column, Remark, Row, Section, Table, pass_share
from adsbtui.results.causes import CAUSE_LABELS, CAUSES
from adsbtui.results.groups import Group
from adsbtui.results.schema import Result, total_of

_TITLE = "Who"
_MOST_ROWS = 10
_USUAL_VERSIONS = {"0", "1", "2"}
_LEGEND = "Versions and causes count aircraft. Passing is a share of the position reports."
_NOT_GROUPED = Remark("Not available: the input holds only totals, or release 1.0 saved this.")


def groups_section(result: Result) -> Section:
    groups = result.get("groups", {})
    if "country" not in groups:
        return Section(_TITLE, [_NOT_GROUPED])
    kinds = {
        "country": groups["country"],
        "operator": groups.get("operator", {}),
        "category": groups.get("category", {}),
        "type": groups.get("type", {}),
    }
    # Every aircraft is in one of the countries' groups.
    seen = {version for group in kinds["country"].values() for version in group.get("versions", {})}
    versions = sorted(_USUAL_VERSIONS | seen)
    # With one version, its column would only repeat that of the aircraft.
    compared = sorted(seen) if len(seen) > 1 else []
    profile = result["query"]["profile"]
    blocks: list[Block] = []
    for kind, named in kinds.items():
        ordered = dict(sorted(named.items(), key=lambda item: (-item[1]["aircraft"], item[0])))
        # A lone group of the unknown would only repeat the totals.
        if set(named) != {"unknown"}:
            blocks.append(_for_reading(kind, ordered, compared, profile))
        blocks.append(_for_spreadsheets(kind, ordered, versions))
    blocks.append(Remark(_LEGEND if kinds["country"] else "No aircraft were heard."))
    return Section(_TITLE, blocks)


def _by_version(group: Group, versions: list[str]) -> list[int]:
    return [group.get("versions", {}).get(version, 0) for version in versions]


def _by_cause(group: Group) -> list[int]:
    causes = group.get("causes", {})
    return [causes[cause]["aircraft"] if cause in causes else 0 for cause in CAUSES]


def _reports_by_cause(group: Group) -> list[int]:
    causes = group.get("causes", {})
    return [causes[cause]["reports"] if cause in causes else 0 for cause in CAUSES]


def _causes_text(group: Group) -> str:
    counts = zip(CAUSES, _by_cause(group), strict=True)
    return ", ".join(f"{count:,} {CAUSE_LABELS[cause]}" for cause, count in counts if count)


def _for_reading(kind: str, groups: dict[str, Group], versions: list[str], profile: str) -> Table:
    columns = (
        Column(kind.capitalize()),
        Column("Aircraft", "number"),
        *(Column(f"Ver {version}", "number") for version in versions),
        Column("Reports", "number", min_terminal_width=100),
        Column("Passing", "share", decimals=1),
        Column("Why they fail"),
    )
    rows: list[Row] = [
        (
            category_text(name) if kind == "category" else name,
            group["aircraft"],
            *_by_version(group, versions),
            total_of(group["overall"]),
            pass_share(group["overall"]),
            _causes_text(group),
        )
        for name, group in groups.items()
    ]
    return Table(
        f"By {kind} against {profile}, the largest first",
        columns,
        rows,
        most=_MOST_ROWS,
        whole_in="groups",
    )


def _for_spreadsheets(kind: str, groups: dict[str, Group], versions: list[str]) -> Table:
    titles = ["Group", "Aircraft", "Reports", "Pass", "Fail", "Unknown", "Passing"]
    titles += [f"Aircraft: {CAUSE_LABELS[cause]}" for cause in CAUSES]
    titles += [f"Failing reports: {CAUSE_LABELS[cause]}" for cause in CAUSES]
    titles += [f"Version {version}" for version in versions]
    rows: list[Row] = [
        (
            name,
            group["aircraft"],
            total_of(group["overall"]),
            group["overall"]["pass"],
            group["overall"]["fail"],
            group["overall"]["unknown"],
            pass_share(group["overall"]),
            *_by_cause(group),
            *_reports_by_cause(group),
            *_by_version(group, versions),
        )
        for name, group in groups.items()
    ]
    columns = tuple(map(Column, titles))
    return Table("", columns, rows, csv="groups", only_csv=True, context={"By": kind})
