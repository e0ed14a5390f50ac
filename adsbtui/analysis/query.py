"""What an analysis is asked."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, tzinfo
from os import PathLike
from pathlib import Path
from typing import get_args

from msgspec import Struct, field
from msgspec.structs import replace

from adsbtui.analysis.values import area_dict, point_dict
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area, parse_area, parse_point
from adsbtui.basics.text import printable, quoted
from adsbtui.basics.times import from_datetime, iso, parse_time, readable
from adsbtui.basics.zones import parse_zone
from adsbtui.config.settings import Settings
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
    area: Area | None = None
    area_name: str | None = None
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

    @property
    def inputs(self) -> tuple[Path, ...]:
        return self.paths or (self.settings.data_dir,)

    @property
    def selection(self) -> Selection:
        return Selection(self.inputs, self.since, self.until, self.start, self.zone)

    @property
    def counting(self) -> Counting:
        return replace(
            counting_for(self.settings),
            area=self.area,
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
            "bbox": area_dict(self.area),
            "area": self.area_name,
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


def _area(settings: Settings, bbox: str | Sequence[float] | None, name: str | None) -> Area | None:
    if bbox is not None:
        return parse_area(_as_text(bbox))
    if name is not None:
        return settings.area(name)
    return None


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
    area: str | None = None,
    reference: str | Sequence[float] | None = None,
    start: AnyTime | None = None,
    timezone: str | tzinfo | None = None,
    method: Method = "standard",
    non_transponder: bool = False,
    receiver: str | None = None,
    profile: str | None = None,
    jobs: int | str | None = None,
    no_cache: bool = False,
    scheduler: str | None = None,
) -> Query:
    """A query from the arguments of `analyze`, which are the command's flags too."""
    if bbox is not None and area is not None:
        raise InputError("give either --bbox or --area, not both")
    if method not in get_args(Method):
        raise InputError(
            f"{quoted(method)} is not a method; there are {' and '.join(get_args(Method))}"
        )
    if reference is not None:
        settings = replace(settings, reference=parse_point(_as_text(reference)))
    return Query(
        settings=replace(settings, profile=profile or settings.profile),
        paths=tuple(map(Path, paths)),
        since=_moment(since),
        until=_moment(until, end=True),
        start=_moment(start),
        zone=None if timezone is None else parse_zone(str(timezone)),
        area=_area(settings, bbox, area),
        area_name=area,
        method=method,
        non_transponder=non_transponder,
        receiver=receiver,
        jobs=None if jobs is None else parse_jobs(str(jobs)),
        use_cache=not no_cache,
        scheduler=None if scheduler is None else str(scheduler),
    )
