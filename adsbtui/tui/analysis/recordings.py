"""Reads the recordings behind a result again, for the flights of one aircraft."""

import re
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from adsbtui.analysis.query import Query, build_query
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.config.settings import Settings
from adsbtui.results.schema import AircraftReport, AircraftRow, QueryDict
from adsbtui.tui.jobs import run_engine

_CIRCLE_NAME = re.compile(r"(?P<nm>\S+) NM around (?P<lat>\S+ [NS]) (?P<lon>\S+ [EW])")


def saved_query(stated: QueryDict, settings: Settings) -> Query:
    """The query that a saved result states. Raises `InputError` if its area is not to be had."""
    name = stated["area"]
    box = stated["bbox"]
    borders = None
    circle = None
    if name is None and box:
        borders = (box["west"], box["south"], box["east"], box["north"])
    elif name and (match := _CIRCLE_NAME.fullmatch(name)):
        circle = ";".join(match.group("lat", "lon", "nm"))
        name = None
        if exact := stated.get("circle"):
            circle = f"{exact['lat']};{exact['lon']};{exact['radius_nm']}"
    band = stated.get("altitude")
    reference = stated["reference"]
    return build_query(
        replace(settings, reference=None),
        stated["paths"],
        since=stated["from"],
        until=stated["to"],
        start=stated["start"],
        timezone=stated.get("timezone"),
        asterix_edition=stated.get("asterix_edition"),
        bbox=borders,
        area=name,
        circle=circle,
        altitude=(band["low_ft"], band["high_ft"]) if band else None,
        only=stated.get("only"),
        reference=(reference["lat"], reference["lon"]) if reference else None,
        method=stated["method"],
        non_transponder=stated["non_transponder"],
        receiver=stated["receiver"],
        profile=stated["profile"],
    )


def check_readable(stated: QueryDict) -> None:
    """Raises `InputError` unless the input is still there. A pipe gives its content only once."""
    for name in stated["paths"]:
        path = Path(name)
        try:
            is_there = path.is_file() or path.is_dir()
        except OSError:
            is_there = False
        if not is_there:
            raise InputError(f"there is no file or folder {name}")


def read_flights(row: AircraftRow, query: Query, progress: Progress) -> AircraftReport:
    # This brings Numba, which the screen must not wait for.
    from adsbtui.analysis.flights import aircraft_report, parse_aircraft_address

    work = partial(aircraft_report, parse_aircraft_address(row["address"]), query)
    report = run_engine(work, progress)
    found = report["aircraft"]
    # The result knows how other aircraft fared, which one aircraft's report cannot.
    if row.get("cause") and row["cause"] == found.get("cause"):
        found["evidence"] = row.get("evidence")
    return report
