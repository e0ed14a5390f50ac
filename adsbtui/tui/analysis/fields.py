"""The table of the form's fields.

A row is all that a flag of `analyze` needs here. The form's layout, its checks, the query, the
command line, the remembered draft and the wording of errors are made from it.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from pathlib import Path
from typing import Literal, get_args

from adsbtui.analysis.query import parse_jobs
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import BORDERS, parse_circle, parse_degrees, parse_point
from adsbtui.basics.limits import FlightState, parse_band
from adsbtui.basics.times import parse_length, parse_time
from adsbtui.basics.zones import parse_zone
from adsbtui.config.settings import Settings
from adsbtui.formats.given import ASTERIX_EDITIONS
from adsbtui.quality.tables import Method
from adsbtui.tui.typed_paths import paths_of

PERIODS = ("all", "last hour", "today", "yesterday", "7 days")
CUSTOM = "as typed"
"""The period that is no preset."""
EVERYWHERE = "everywhere"
BOX = "a box"
CIRCLE = "a circle"
GEOJSON = "a GeoJSON file"
SHAPES = (BOX, CIRCLE, GEOJSON)
"""The choices of Area that bring fields of their own."""


@dataclass(frozen=True)
class Field:
    """One field. Remembered queries store its name and options, so those never change."""

    name: str
    label: str
    flag: str = ""
    _: KW_ONLY
    help: str
    argument: str = ""
    """Of `build_query`. Fields that share one are its parts, in order."""
    line: str = ""
    """Fields of one line stand side by side. Without a line, it is folded away under More."""
    shape: str = ""
    """The choice of Area without which it is neither shown nor used."""
    width: int = 3
    """Its share of the line."""
    when_empty: str = "none"
    parse: Callable[[str], object] = str
    """Raises `InputError`. It runs at every key, so it must be quick."""
    options: Callable[[Settings], Sequence[str]] | None = None
    """These make it a choice. The first is the one that needs no flag."""
    is_switch: bool = False
    """Whether its flag takes no value, and stands for the second option."""
    picks: Literal["", "a file", "files"] = ""
    """What the picker beside it chooses."""


def _fixed(*options: str) -> Callable[[Settings], Sequence[str]]:
    return lambda _: options


def _profiles(settings: Settings) -> list[str]:
    """All of them in their usual cycle, beginning with the configured one."""
    names = list(settings.all_profiles)
    first = names.index(settings.profile)
    return names[first:] + names[:first]


def one_file(text: str) -> Path:
    """The path is absolute, so that it cannot be taken for the name of a configured area."""
    try:
        paths = paths_of(text)
    except InputError:
        paths = []
    if len(paths) != 1 or not paths[0].is_file():
        raise InputError("there is no such file")
    return paths[0].absolute()


FIELDS = (
    Field(
        "files",
        "Files",
        argument="paths",
        line="input",
        when_empty="the archive",
        parse=paths_of,
        picks="files",
        help="Recordings to read in place of the archive: files or whole folders, in any known "
        "format. Put quotes round a name with spaces if there are several.",
    ),
    Field(
        "period",
        "Period",
        line="period",
        width=4,
        options=_fixed(*PERIODS, CUSTOM),
        help="Only messages of this time count. Days are in UTC.",
    ),
    Field(
        "from",
        "From",
        "--from",
        argument="since",
        line="period",
        width=5,
        when_empty="the start",
        parse=parse_time,
        help="A date, or a time such as 2026-12-20 13:00. It is in UTC unless it has an offset.",
    ),
    Field(
        "to",
        "To",
        "--to",
        argument="until",
        line="period",
        width=5,
        when_empty="the end",
        parse=partial(parse_time, end=True),
        help="A date or a time, in UTC unless it has an offset. A date alone includes that day.",
    ),
    Field(
        "last",
        "Last",
        "--last",
        argument="last",
        line="period",
        width=3,
        parse=parse_length,
        help="In place of From and To: a length that ends when the run starts, such as 90m, 24h "
        "or 7d.",
    ),
    Field(
        "area",
        "Area",
        "--area",
        argument="area",
        line="place",
        options=lambda settings: (EVERYWHERE, *settings.area_names, *SHAPES),
        help="Only aircraft inside it count.",
    ),
    Field(
        "profile",
        "Profile",
        "--profile",
        argument="profile",
        line="place",
        options=_profiles,
        help="The requirement that aircraft are judged by.",
    ),
    Field(
        "reference",
        "Reference",
        "--reference",
        argument="reference",
        line="place",
        parse=parse_point,
        help="Where the receiver stood, as LAT, LON: 60.32, 24.83. Surface positions, ranges and "
        "the horizon check need it. Positions far from it are rejected.",
    ),
    *(
        Field(
            border,
            border.title(),
            "--bbox",
            argument="bbox",
            line="box",
            shape=BOX,
            when_empty="degrees",
            parse=partial(parse_degrees, border),
            help=f"The box's {border}ern border, in degrees. West and south are negative.",
        )
        for border in BORDERS
    ),
    Field(
        "circle",
        "Circle",
        "--circle",
        argument="circle",
        line="circle",
        shape=CIRCLE,
        when_empty="LAT, LON, NM",
        parse=parse_circle,
        help="The centre, and the radius in nautical miles: 60.32, 24.96, 30.",
    ),
    Field(
        "geojson",
        "GeoJSON",
        "--area",
        argument="area",
        line="geojson",
        shape=GEOJSON,
        when_empty="a path",
        parse=one_file,
        picks="a file",
        help="A file of polygons. The area is all that they cover, within any altitude limits "
        "that they have.",
    ),
    Field(
        "altitude",
        "Altitude",
        "--altitude",
        argument="altitude",
        when_empty="any",
        parse=parse_band,
        help="Only this band counts: LOW,HIGH in feet, or as FL100,FL245. Either may be empty.",
    ),
    Field(
        "only",
        "Only",
        "--only",
        argument="only",
        width=4,
        options=_fixed("airborne or surface", *get_args(FlightState)),
        help="Count only aircraft in the air, or only those on the ground.",
    ),
    Field(
        "receiver",
        "Receiver",
        "--receiver",
        argument="receiver",
        when_empty="all",
        help="Count only the messages of the receiver with this name.",
    ),
    Field(
        "start",
        "Start",
        "--start",
        argument="start",
        parse=parse_time,
        help="When a capture without dates began, such as 2026-12-20 13:00.",
    ),
    Field(
        "timezone",
        "Timezone",
        "--timezone",
        argument="timezone",
        when_empty="UTC",
        parse=parse_zone,
        help="The zone of times in files and their names that carry none: Europe/Prague or +02:00.",
    ),
    Field(
        "asterix",
        "ASTERIX",
        "--asterix-edition",
        argument="asterix_edition",
        options=_fixed("detected", *ASTERIX_EDITIONS),
        help="The edition of ASTERIX CAT021 input, which the files themselves do not name.",
    ),
    Field(
        "devices",
        "Devices",
        "--non-transponder",
        argument="non_transponder",
        options=_fixed("off", "on"),
        is_switch=True,
        help="Also count airport vehicles and the like: DF18, and ASTERIX without an ICAO address.",
    ),
    Field(
        "method",
        "Method",
        "--method",
        argument="method",
        options=_fixed(*get_args(Method)),
        help="The legacy method counts as AnalyzeADSB did.",
    ),
    Field(
        "jobs",
        "Jobs",
        "--jobs",
        argument="jobs",
        when_empty="all cores",
        parse=parse_jobs,
        help="How many processes work at once.",
    ),
    Field(
        "cache",
        "Cache",
        "--no-cache",
        argument="no_cache",
        options=_fixed("on", "off"),
        is_switch=True,
        help="Whether summaries of hours are read and written. They make later runs quick.",
    ),
    Field(
        "scheduler",
        "Scheduler",
        "--scheduler",
        argument="scheduler",
        help="Summarise the hours on a Dask cluster that sees the same paths: tcp://HOST:8786.",
    ),
)
"""In the order of the form."""

BY_NAME = {field.name: field for field in FIELDS}
FOLDED = tuple(field for field in FIELDS if not field.line)

_BY_FLAG = {field.flag: field for field in reversed(FIELDS)}
"""The first field of each flag."""
_FLAG = re.compile(r"(?<![^\s(])(--[a-z-]+)(?![^\s,;:)])(?: (?:TIME|LAT,LON)\b)?")
"""A word of its own, and so no part of a path; with the name of its value."""


def fields_named(problem: str) -> list[Field]:
    return [_BY_FLAG[flag] for flag in _FLAG.findall(problem) if flag in _BY_FLAG]


def with_labels(problem: str) -> str:
    """A message that was written for the command line, with fields in place of flags."""

    def label(flag: re.Match[str]) -> str:
        return _BY_FLAG[flag[1]].label if flag[1] in _BY_FLAG else flag[0]

    return _FLAG.sub(label, problem)
