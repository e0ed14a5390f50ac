"""What a report is about, where and when, for the top of its page."""

from datetime import datetime, timedelta
from pathlib import PurePath

from adsbtui.basics.geo import Point
from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.report.maps.world import airport_near
from adsbtui.report.query_words import asked
from adsbtui.results.schema import Result

_NEAR_KM = 40
_NARROWING = ("Altitude", "Area limits", "Only", "Receiver")
"""The parts of a query that leave traffic out, and that the title does not state."""


def title(result: Result) -> str:
    """As in `ADS-B quality within czechia, 6 January 2026`. What is not known is left out."""
    words = "Simulated ADS-B quality" if result["input"]["simulated"] else "ADS-B quality"
    if place := _place(result):
        words += f" {place}"
    if period := _period(result):
        words += f", {_days(*period)}"
    return words


def scope(result: Result) -> list[str]:
    """The phrases under the title, which say what was judged and by what."""
    query = result["query"]
    phrases = []
    if period := _period(result):
        phrases.append(_times(*period))
    elif seconds := result["input"]["duration_s"]:
        phrases.append(f"{duration(seconds)} without dates")
    if result["aircraft"] is None:
        phrases.append("totals only")
    else:
        phrases.append(counted(result["input"]["positions"]["inside"], "position report"))
    phrases += [f"{label.lower()}: {text}" for label, text in asked(result) if label in _NARROWING]
    requirement = f"judged against {query['profile']}"
    if description := result["requirements"][query["profile"]]["limits"].get("description"):
        requirement += f" ({description})"
    return [*phrases, requirement]


def _place(result: Result) -> str | None:
    query = result["query"]
    if query["area"]:
        return f"within {query['area']}"
    if box := query["bbox"]:
        corners = (Point(box["south"], box["west"]), Point(box["north"], box["east"]))
        return f"between {corners[0]} and {corners[1]}"
    found = result["interference"]
    if not found or not found["cells"]:
        # With no aircraft placed, nothing shows that the reference is where the traffic was.
        return _source(query["paths"])
    if reference := query["reference"]:
        return _around(Point(reference["lat"], reference["lon"]))
    half = found["cell_deg"] / 2
    busiest = max(found["cells"], key=lambda cell: cell["aircraft"])
    return _around(Point(min(busiest["south"] + half, 90), min(busiest["west"] + half, 180)))


def _source(paths: list[str]) -> str | None:
    if len(paths) > 1:
        return f"in {len(paths):,} files"
    name = PurePath(paths[0]).name if paths else ""
    # A dash is the standard input.
    return None if name in ("", "-") else f"in {name}"


def _around(point: Point) -> str:
    airport = airport_near(point, _NEAR_KM)
    return f"around {airport} ({point})" if airport else f"around {point}"


def _period(result: Result) -> tuple[datetime, datetime] | None:
    coverage = result["coverage"]
    if coverage is None:
        return None
    return datetime.fromisoformat(coverage["start"]), datetime.fromisoformat(coverage["end"])


def _days(start: datetime, end: datetime) -> str:
    # A window that ends at midnight holds nothing of the next day.
    last = max(start, end - timedelta(microseconds=1))
    last_day = f"{last.day} {last:%B %Y}"
    if start.date() == last.date():
        return last_day
    if start.year != last.year:
        return f"{start.day} {start:%B %Y} to {last_day}"
    if start.month != last.month:
        return f"{start.day} {start:%B} to {last_day}"
    return f"{start.day} to {last_day}"


def _times(start: datetime, end: datetime) -> str:
    if start.date() == end.date():
        return f"{start:%H:%M} to {end:%H:%M} UTC"
    return f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} UTC"
