"""What an analysis is asked."""

import os
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, tzinfo
from os import PathLike
from pathlib import Path
from typing import cast, get_args

from msgspec import Struct, field
from msgspec.structs import replace

from adsbtui.analysis.values import altitude_dict, area_dict, area_limits, circle_dict, point_dict
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area, parse_area, parse_circle, parse_point
from adsbtui.basics.geojson import read_geojson
from adsbtui.basics.limits import NO_LIMITS, FlightState, Limits, parse_band
from adsbtui.basics.shapes import circle_area, outline
from adsbtui.basics.text import printable, quoted
from adsbtui.basics.times import SECOND, from_datetime, iso, now, parse_length, parse_time, readable
from adsbtui.basics.zones import parse_zone
from adsbtui.config.settings import Settings
from adsbtui.formats.given import parse_asterix_edition
from adsbtui.quality.profiles import check_profile_name
from adsbtui.quality.tables import Method
from adsbtui.reading.selection import Selection
from adsbtui.results.schema import QueryDict
from adsbtui.tracking.counting import Counting, counting_for

AnyPath = str | PathLike[str]
AnyTime = str | date | datetime


class Query(Struct, frozen=True, kw_only=True):
    """A question whose parts fit together. Times are moments; the window is `[since, until)`."""

    settings: Settings = field(default_factory=Settings)
    """These give the reference, the profiles and the chosen one, and the thresholds."""
    paths: tuple[Path, ...] = ()
    """Files, folders or `-`. With no paths, the data folder is read."""
    since: int | None = None
    until: int | None = None
    start: int | None = None
    """When input without dates began."""
    zone: tzinfo | None = None
    """The zone of times in files and their names that carry none."""
    asterix_edition: str | None = None
    """The edition of ASTERIX input; None to detect it."""
    area: Area | None = None
    area_name: str | None = None
    altitude: Limits = NO_LIMITS
    only: FlightState | None = None
    method: Method = "standard"
    non_transponder: bool = False
    receiver: str | None = None
    # The rest says how the work is done. It changes no result, so no result states it.
    jobs: int | None = None
    """How many processes work at once. None is one for each core that this process may use."""
    use_cache: bool = True
    """Whether summaries of hours are read from the cache and written to it."""
    scheduler: str | None = None
    """The address of a Dask scheduler, whose workers then summarise the hours."""

    def __post_init__(self) -> None:
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("--scheduler needs an address, such as tcp://HOST:8786")
        check_profile_name(self.settings.profile, self.settings.all_profiles)
        if self.since is not None and self.until is not None and self.since >= self.until:
            raise InputError(
                f"'from' ({readable(self.since)}) must be before 'to' ({readable(self.until)})"
            )
        if self.method == "legacy" and self.area and not self.settings.reference:
            raise InputError(
                "the legacy method decodes positions against the receiver: "
                "give --reference LAT,LON or set reference in the config"
            )
        if self.method == "legacy" and self.asks_height:
            raise InputError(
                "the legacy method knows no altitudes: --altitude, --only and "
                "an area with limits need --method standard"
            )

    @property
    def asks_height(self) -> bool:
        return bool(self.only or self.altitude or (self.area and self.area.has_limits))

    @property
    def inputs(self) -> tuple[Path, ...]:
        return self.paths or (self.settings.data_dir,)

    @property
    def selection(self) -> Selection:
        return Selection(
            self.inputs, self.since, self.until, self.start, self.zone, self.asterix_edition
        )

    @property
    def counting(self) -> Counting:
        return replace(
            counting_for(self.settings),
            area=self.area,
            altitude=self.altitude,
            only=self.only,
            method=self.method,
            non_transponder=self.non_transponder,
            receiver=self.receiver,
        )

    def describe(self) -> QueryDict:
        """The query as a result states it."""
        return {
            "method": self.method,
            "paths": [printable(str(path)) for path in self.inputs],
            "from": None if self.since is None else iso(self.since),
            "to": None if self.until is None else iso(self.until),
            "start": None if self.start is None else iso(self.start),
            "timezone": None if self.zone is None else str(self.zone),
            "asterix_edition": self.asterix_edition,
            "bbox": area_dict(self.area),
            "area": self.area_name,
            "circle": circle_dict(self.area),
            "outline": outline(self.area),
            "area_limits": area_limits(self.area),
            "altitude": altitude_dict(self.altitude),
            "only": self.only,
            "reference": point_dict(self.settings.reference),
            "non_transponder": self.non_transponder,
            "receiver": self.receiver,
            "profile": self.settings.profile,
        }


def _moment(time: AnyTime | None, end: bool = False) -> int | None:
    if isinstance(time, datetime):
        return from_datetime(time)
    return None if time is None else parse_time(str(time), end=end)


def _as_text(numbers: str | Sequence[float]) -> str:
    """Numbers from Python go through the same parser, and the same checks, as a flag's text."""
    return numbers if isinstance(numbers, str) else ";".join(map(str, numbers))


def _named_area(settings: Settings, name: str) -> Area:
    """A name of the config comes before a file of that name."""
    path = os.path.expanduser(name)
    looks_like_file = os.sep in name or name.lower().endswith("json") or os.path.isfile(path)
    if name not in settings.areas and looks_like_file:
        return read_geojson(Path(path))
    return settings.area(name)


def _area(
    settings: Settings,
    bbox: str | Sequence[float] | None,
    area: AnyPath | None,
    circle: str | Sequence[float] | None,
) -> tuple[Area | None, str | None]:
    """The area and its name."""
    flags = {"--bbox": bbox, "--area": area, "--circle": circle}
    given = [flag for flag, value in flags.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"give either {given[0]} or {given[1]}, not both")
    if bbox is not None:
        return parse_area(_as_text(bbox)), None
    if area is not None:
        name = os.fspath(area)
        return _named_area(settings, name), printable(name)
    if circle is not None:
        shape = parse_circle(_as_text(circle))
        return circle_area(shape), str(shape)
    return None, None


def _band(altitude: str | Sequence[float | str | None] | None) -> Limits:
    if altitude is None:
        return NO_LIMITS
    if isinstance(altitude, Iterable) and not isinstance(altitude, str):
        return parse_band(",".join("" if limit is None else str(limit) for limit in altitude))
    return parse_band(str(altitude))


def _flight_state(only: str | None) -> FlightState | None:
    if only is not None and only not in get_args(FlightState):
        raise InputError(f"--only takes airborne or surface, not {quoted(str(only))}")
    return cast("FlightState | None", only)


def _edition(edition: str | None) -> str | None:
    return None if edition is None else parse_asterix_edition(str(edition))


def _window(
    since: AnyTime | None, until: AnyTime | None, last: str | None
) -> tuple[int | None, int | None]:
    if last is None:
        return _moment(since), _moment(until, end=True)
    if since is not None or until is not None:
        raise InputError("give either --last or --from and --to, not both")
    end = now() // SECOND * SECOND
    return max(0, end - parse_length(str(last))), end


def parse_jobs(text: str) -> int:
    digits = text.strip()
    if not re.fullmatch(r"0*[1-9][0-9]{0,3}", digits):
        raise InputError(f"{quoted(text)} is not a number of jobs from 1 to 9999")
    return int(digits)


def build_query(
    settings: Settings,
    paths: Iterable[AnyPath] = (),
    *,
    since: AnyTime | None = None,
    until: AnyTime | None = None,
    bbox: str | Sequence[float] | None = None,
    area: AnyPath | None = None,
    circle: str | Sequence[float] | None = None,
    altitude: str | Sequence[float | str | None] | None = None,
    only: str | None = None,
    last: str | None = None,
    reference: str | Sequence[float] | None = None,
    start: AnyTime | None = None,
    timezone: str | tzinfo | None = None,
    asterix_edition: str | None = None,
    method: Method = "standard",
    non_transponder: bool = False,
    receiver: str | None = None,
    profile: str | None = None,
    jobs: int | str | None = None,
    no_cache: bool = False,
    scheduler: str | None = None,
) -> Query:
    """A query from the arguments of `analyze`, which are the command's flags too."""
    if method not in get_args(Method):
        raise InputError(
            f"{quoted(method)} is not a method; there are {' and '.join(get_args(Method))}"
        )
    if reference is not None:
        settings = replace(settings, reference=parse_point(_as_text(reference)))
    shape, area_name = _area(settings, bbox, area, circle)
    first, end = _window(since, until, last)
    return Query(
        settings=replace(settings, profile=profile or settings.profile),
        paths=tuple(map(Path, paths)),
        since=first,
        until=end,
        start=_moment(start),
        zone=None if timezone is None else parse_zone(str(timezone)),
        asterix_edition=_edition(asterix_edition),
        area=shape,
        area_name=area_name,
        altitude=_band(altitude),
        only=_flight_state(only),
        method=method,
        non_transponder=non_transponder,
        receiver=receiver,
        jobs=None if jobs is None else parse_jobs(str(jobs)),
        use_cache=not no_cache,
        scheduler=None if scheduler is None else str(scheduler),
    )
