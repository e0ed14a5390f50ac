"""What an analysis is asked."""

from pathlib import Path

from msgspec import Struct, field

from adsbtui.analysis.result import AreaDict, PointDict, QueryDict
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area, Point
from adsbtui.basics.text import printable
from adsbtui.basics.times import iso, readable
from adsbtui.config.settings import Settings
from adsbtui.quality.profiles import check_profile_name
from adsbtui.quality.tables import Method
from adsbtui.reading.selection import Selection


class Query(Struct, frozen=True, kw_only=True):
    """A checked question. Times are moments; the window is `[since, until)`."""

    settings: Settings = field(default_factory=Settings)
    """These give the reference, the profiles and the chosen one, and the thresholds."""
    paths: tuple[Path, ...] = ()
    """Files, folders or `-`. None means the data folder."""
    since: int | None = None
    until: int | None = None
    start: int | None = None
    """When input without dates began."""
    area: Area | None = None
    area_name: str | None = None
    method: Method = "standard"
    non_transponder: bool = False
    receiver: str | None = None

    def __post_init__(self) -> None:
        check_profile_name(self.settings.profile, self.settings.all_profiles)
        if self.since is not None and self.until is not None and self.since >= self.until:
            raise InputError(f"'from' ({readable(self.since)}) must be before 'to' ({readable(self.until)})")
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
        return Selection(self.inputs, self.since, self.until, self.start)

    def describe(self) -> QueryDict:
        area, reference = self.area, self.settings.reference
        return {
            "method": self.method,
            "paths": [printable(str(path)) for path in self.inputs],
            "from": None if self.since is None else iso(self.since),
            "to": None if self.until is None else iso(self.until),
            "start": None if self.start is None else iso(self.start),
            "bbox": AreaDict(west=area.west, south=area.south, east=area.east, north=area.north) if area else None,
            "area": self.area_name,
            "reference": point_dict(reference) if reference else None,
            "non_transponder": self.non_transponder,
            "receiver": self.receiver,
            "profile": self.settings.profile,
        }


def point_dict(point: Point) -> PointDict:
    return {"lat": round(point.lat, 5), "lon": round(point.lon, 5)}
