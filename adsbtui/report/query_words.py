"""A query in words, as labelled facts."""

from adsbtui.basics.geo import Circle
from adsbtui.report.model import when
from adsbtui.results.schema import AltitudeDict, QueryDict, Result

_MOST_BANDS = 4
_MOST_PATHS = 4


def _paths_text(paths: list[str]) -> str:
    named = ", ".join(paths[:_MOST_PATHS])
    more = len(paths) - _MOST_PATHS
    return f"{named} and {more} more" if more > 0 else named


def _window_text(query: QueryDict) -> str:
    if not query["from"] and not query["to"]:
        return "all"
    return f"{when(query['from']) or 'the start'} to {when(query['to']) or 'the end'} UTC"


def _area_text(query: QueryDict) -> str:
    box = query["bbox"]
    if box is None:
        return "everywhere"
    edges = "west {west:g}, south {south:g}, east {east:g}, north {north:g}".format_map(box)
    shape = f"an outline within {edges}" if query.get("outline") else edges
    name = query["area"]
    if circle := query.get("circle"):
        around = str(Circle(**circle))
        # The circle of a flag has this for its name.
        if name != around:
            name = f"{name}, {around}"
    return f"{name}: {shape}" if name else shape


def _altitude_text(band: AltitudeDict) -> str:
    limits = []
    if band["low_ft"] is not None:
        limits.append(f"at or above {band['low_ft']:,} ft")
    if band["high_ft"] is not None:
        limits.append(f"below {band['high_ft']:,} ft")
    return " and ".join(limits) or "any altitude"


def _area_limits_text(bands: list[AltitudeDict]) -> str:
    named = "; ".join(map(_altitude_text, bands[:_MOST_BANDS]))
    more = len(bands) - _MOST_BANDS
    return f"{named}; and {more} more" if more > 0 else named


def query_facts(query: QueryDict) -> list[tuple[str, str]]:
    facts = [("Input", _paths_text(query["paths"])), ("Window", _window_text(query))]
    if query["start"]:
        facts.append(("Start", f"{when(query['start'])} UTC"))
    if zone := query.get("timezone"):
        facts.append(("Time zone", f"{zone}, for times in the input that carry none"))
    if edition := query.get("asterix_edition"):
        facts.append(("ASTERIX", f"read as edition {edition}"))
    facts.append(("Area", _area_text(query)))
    if bands := query.get("area_limits"):
        facts.append(("Area limits", _area_limits_text(bands)))
    if band := query.get("altitude"):
        facts.append(("Altitude", _altitude_text(band)))
    if only := query.get("only"):
        facts.append(("Only", "airborne" if only == "airborne" else "on the surface"))
    if reference := query["reference"]:
        facts.append(("Reference", f"{reference['lat']:g}, {reference['lon']:g}"))
    if query["receiver"]:
        facts.append(("Receiver", query["receiver"]))
    devices = ", with non-transponder devices" if query["non_transponder"] else ""
    facts.append(("Method", query["method"] + devices))
    return facts


def asked(result: Result) -> list[tuple[str, str]]:
    """A result's query. AnalyzeADSB's counts, which list no aircraft, do not state theirs."""
    if result["aircraft"] is None:
        return [("Input", _paths_text(result["query"]["paths"])), ("Query", "not available")]
    return query_facts(result["query"])
