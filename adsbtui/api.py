"""`adsbtui.analyze`: the one function for notebooks and scripts."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import get_args

from msgspec.structs import replace

from adsbtui.analysis.query import Query
from adsbtui.analysis.result import Result
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import parse_area, parse_point
from adsbtui.basics.text import quoted
from adsbtui.basics.times import from_datetime, parse_time
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method

AnyPath = str | PathLike[str]
AnyTime = str | date | datetime


def analyze(
    paths: AnyPath | Iterable[AnyPath] = (),
    *,
    since: AnyTime | None = None,
    until: AnyTime | None = None,
    bbox: str | Sequence[float] | None = None,
    area: str | None = None,
    reference: str | Sequence[float] | None = None,
    start: AnyTime | None = None,
    method: Method = "standard",
    non_transponder: bool = False,
    receiver: str | None = None,
    profile: str | None = None,
    config: AnyPath | None = None,
) -> Result:
    """Analyses recordings, and returns the dictionary that `adsbtui analyze --json` prints.

    Args:
        paths: A file or folder, or several. By default, the config's data folder.
        since: The start of the window. Times are UTC unless they carry an offset.
        until: Its end, which is not included. A date alone includes that day.
        bbox: West, south, east and north, in degrees.
        area: The name of an area in the config, instead of `bbox`.
        reference: The receiver's latitude and longitude, instead of the config's.
        start: When input without dates began.
        method: "standard", or "legacy" to count as AnalyzeADSB did.
        non_transponder: Also count DF18 transmitters, such as ground vehicles.
        receiver: Count only this receiver's messages.
        profile: The profile behind the aircraft table and the trends.
        config: A `config.yaml` or `radar.conf`. By default it is looked for as the command does.

    Raises:
        ValueError: If an argument is wrong or nothing can be read. Its text names the cause.
    """
    from adsbtui.analysis.run import run  # Numba takes a while to import.

    query = build_query(
        load_settings(None if config is None else Path(config)),
        [paths] if isinstance(paths, str | PathLike) else paths,
        since=since,
        until=until,
        bbox=bbox,
        area=area,
        reference=reference,
        start=start,
        method=method,
        non_transponder=non_transponder,
        receiver=receiver,
        profile=profile,
    )
    return run(query)


def _moment(time: AnyTime | None, end: bool = False) -> int | None:
    if isinstance(time, datetime):
        return from_datetime(time)
    return None if time is None else parse_time(str(time), end=end)


def _text(numbers: str | Sequence[float]) -> str:
    return numbers if isinstance(numbers, str) else ";".join(map(str, numbers))


def build_query(
    settings: Settings,
    paths: Iterable[AnyPath] = (),
    *,
    since: AnyTime | None = None,
    until: AnyTime | None = None,
    bbox: str | Sequence[float] | None = None,
    area: str | None = None,
    reference: str | Sequence[float] | None = None,
    start: AnyTime | None = None,
    method: Method = "standard",
    non_transponder: bool = False,
    receiver: str | None = None,
    profile: str | None = None,
) -> Query:
    """A query from the arguments of `analyze`, which are the command's flags too."""
    if bbox is not None and area is not None:
        raise InputError("give either --bbox or --area, not both")
    if method not in get_args(Method):
        raise InputError(f"{quoted(method)} is not a method; there are {' and '.join(get_args(Method))}")
    if reference is not None:
        settings = replace(settings, reference=parse_point(_text(reference)))
    return Query(
        settings=replace(settings, profile=profile or settings.profile),
        paths=tuple(map(Path, paths)),
        since=_moment(since),
        until=_moment(until, end=True),
        start=_moment(start),
        area=parse_area(_text(bbox)) if bbox is not None else None if area is None else settings.area(area),
        area_name=area,
        method=method,
        non_transponder=non_transponder,
        receiver=receiver,
    )
