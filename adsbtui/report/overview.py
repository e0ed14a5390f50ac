"""The headline boxes of a result, which the terminal, the TUI and the HTML page all draw."""

from dataclasses import dataclass, field

from adsbtui.basics.text import counted, printable
from adsbtui.basics.times import duration
from adsbtui.report.model import pass_share, percent
from adsbtui.results.schema import Result, total_of


@dataclass(frozen=True)
class Tile:
    """A title, and a figure in a few words. Three fit side by side in 80 columns."""

    title: str
    text: str
    values: list[float | None] = field(default_factory=list)
    """For a sparkline: a share from 0 to 1 for each step of the trend. None is a gap.

    It is empty where there are not two steps to compare.
    """


def tiles(result: Result) -> list[Tile]:
    """The profile, the aircraft and the recording; then, if it was worked out, the update.

    Where there is room for only three, the last is the one to leave out.
    """
    found = [_profile(result), _aircraft(result), _recorded(result)]
    if update := _update(result):
        found.append(update)
    return found


def _sparkline(values: list[float | None]) -> list[float | None]:
    known = [value for value in values if value is not None]
    return values if len(known) > 1 else []


def _profile(result: Result) -> Tile:
    name = result["query"]["profile"]
    title = printable(name)
    requirement = result["requirements"][name]
    overall = requirement["overall"]
    integrity = requirement["integrity"]
    if overall is None and integrity["total"]:
        return Tile(title, f"{percent(integrity['pass'] / integrity['total'])} on integrity")
    if overall is None or not total_of(overall):
        return Tile(title, "no reports")
    points = result["trends"]["points"] if result["trends"] else []
    passing = [pass_share(point["overall"]) for point in points]
    return Tile(title, f"{percent(overall['pass'] / total_of(overall))} pass", _sparkline(passing))


def _aircraft(result: Result) -> Tile:
    """The share is always that of version 2 and later, which the mandates ask for."""
    # The finding that says so ranks below the alerts, and this is read before them.
    title = "Simulated aircraft" if result["input"]["simulated"] else "Aircraft"
    by_version = {
        int(version): counts["aircraft"] for version, counts in result["versions"].items()
    }
    total = sum(by_version.values())
    if not total:
        return Tile(title, "none")
    modern = sum(count for version, count in by_version.items() if version >= 2)
    if not modern:
        # Some may be of version 2 and not have said so yet, so "0 %" would say too much.
        return Tile(title, f"{total:,}")
    versions = "version 2" if modern == by_version.get(2) else "version 2+"
    return Tile(title, f"{total:,}, {percent(modern / total, decimals=0)} {versions}")


def _recorded(result: Result) -> Tile:
    summary = result["input"]
    if coverage := result["coverage"]:
        text = f"{percent(coverage['share'])} of {duration(coverage['window_s'])}"
        return Tile("Recorded", text)
    if summary["duration_s"]:
        dates = "pauses unknown" if summary["first"] else "no dates"
        return Tile("Recorded", f"{duration(summary['duration_s'])}, {dates}")
    return Tile("Recorded", counted(summary["messages"], "message"))


def _update(result: Result) -> Tile | None:
    if "update" not in result or result["update"]["position"] is None:
        return None
    update = result["update"]
    by_hour = {hour["start"]: hour["position"] for hour in update["by_hour"]}
    values = []
    if result["trends"] and result["trends"]["step"] == "hour":
        values = [by_hour.get(point["start"]) for point in result["trends"]["points"]]
    title = f"Update within {update['interval_s']:g} s"
    return Tile(title, f"{percent(update['position'])} probability", _sparkline(values))
