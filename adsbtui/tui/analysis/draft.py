"""A query as it stands in the form: texts, what is wrong with them, and remembering them."""

import shlex
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import cast

import msgspec

from adsbtui.analysis.query import Query, build_query, parse_jobs
from adsbtui.basics.errors import InputError
from adsbtui.basics.files import write_whole
from adsbtui.basics.geo import BORDERS, parse_circle, parse_degrees, parse_point
from adsbtui.basics.geojson import read_geojson
from adsbtui.basics.limits import parse_band
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR, parse_length, parse_time, to_datetime
from adsbtui.basics.zones import parse_zone
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method

Draft = dict[str, str]
"""The form's values by their fields' names."""

CUSTOM = "as typed"
"""The period or area that is no preset."""
EVERYWHERE = "everywhere"
SHAPES = ("circle", "geojson")
"""The fields that give an area in place of the four borders."""
ANYWHERE = "airborne or surface"
"""The choice of Only that leaves nothing out."""
PERIODS = ("all", "last hour", "today", "yesterday", "7 days")


def period_texts(period: str, now: int) -> Draft:
    """What a preset period puts into From, To and Last."""

    def date(days_ago: int) -> str:
        return f"{to_datetime(now - days_ago * DAY):%F}"

    presets = {
        "all": {"from": "", "to": ""},
        "last hour": {"from": f"{to_datetime(now - HOUR):%F %R}", "to": ""},
        "today": {"from": date(0), "to": date(0)},
        "yesterday": {"from": date(1), "to": date(1)},
        "7 days": {"from": date(6), "to": date(0)},
    }
    return presets[period] | {"last": ""}


def area_texts(name: str, settings: Settings) -> Draft:
    """What a configured area, or `EVERYWHERE`, puts into the fields. Only a box fills any."""
    texts = dict.fromkeys((*BORDERS, *SHAPES), "")
    area = settings.areas.get(name)
    if area and area.is_box:
        texts |= {border: str(getattr(area, border)) for border in BORDERS}
    return texts


def area_words(name: str, settings: Settings) -> str:
    """What the four borders cannot tell of a configured area."""
    area = settings.areas.get(name)
    if area is None:
        return ""
    words = []
    if area.circle:
        words.append(str(area.circle))
    elif area.polygons:
        words.append(counted(len(area.polygons), "polygon"))
    if area.has_limits:
        words.append("with altitude limits")
    return ", ".join(words)


def expanded(text: str) -> Path:
    """A typed path. If its `~` names no home folder, that is taken as part of the name."""
    try:
        return Path(text.strip()).expanduser()
    except RuntimeError:
        return Path(text.strip())


def paths_of(text: str) -> list[Path]:
    """One path as it is, or several as a shell would split them."""
    try:
        whole = expanded(text)
        if text.strip() and whole.exists():
            return [whole]
        paths = [expanded(word) for word in shlex.split(text)]
        for path in paths:
            if not path.exists():
                raise InputError(f"{path} does not exist")
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    except ValueError as error:  # Such as a quotation mark that is not closed.
        raise InputError(str(error)) from None
    return paths


@lru_cache(maxsize=1)
def _geojson_problem(path: Path, _changed_ns: int) -> str | None:
    """Kept until the file changes, because the whole form is checked at every key."""
    try:
        read_geojson(path)
    except InputError as error:
        # The path stands in the field, and there is little room beside it.
        return str(error).removeprefix(f"{path}: ")
    return None


def _geojson_path(text: str) -> Path:
    """The path is absolute, so that it cannot be taken for the name of a configured area."""
    path = expanded(text).absolute()
    try:
        if not path.is_file():
            raise InputError("there is no such file")
        problem = _geojson_problem(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    if problem:
        raise InputError(problem)
    return path


_NUMBER_PARSERS: dict[str, Callable[[str], float]] = {
    "from": parse_time,
    "to": partial(parse_time, end=True),
    "start": parse_time,
    **{border: partial(parse_degrees, border) for border in BORDERS},
}
_OTHER_PARSERS: dict[str, Callable[[str], object]] = {
    "reference": parse_point,
    "files": paths_of,
    "timezone": parse_zone,
    "jobs": parse_jobs,
    "last": parse_length,
    "circle": parse_circle,
    "geojson": _geojson_path,
    "altitude": parse_band,
}
_PARSED_FIELDS = (*_NUMBER_PARSERS, *_OTHER_PARSERS)


def _order_problems(numbers: dict[str, float]) -> dict[str, str]:
    found = {}
    if "from" in numbers and "to" in numbers and numbers["from"] >= numbers["to"]:
        found["to"] = "must be after From"
    if "south" in numbers and "north" in numbers and numbers["south"] >= numbers["north"]:
        found["north"] = "must be greater than South"
    # West may be greater than east: such an area crosses the 180th meridian.
    if "west" in numbers and "east" in numbers and numbers["west"] == numbers["east"]:
        found["east"] = "must differ from West"
    return found


def _window_problems(draft: Draft) -> dict[str, str]:
    if draft["last"].strip() and (draft["from"].strip() or draft["to"].strip()):
        return {"last": "give this or From and To, not both"}
    return {}


def _area_problems(draft: Draft) -> dict[str, str]:
    empty = [border for border in BORDERS if not draft[border].strip()]
    has_box = len(empty) < len(BORDERS)
    shapes = [name for name in SHAPES if draft[name].strip()]
    found = {}
    if len(shapes) > 1 or (shapes and has_box):
        found[shapes[-1]] = "give one of borders, circle and file"
    elif has_box:
        found = dict.fromkeys(empty, "give all four borders, or none")
    has_area = has_box or shapes or draft["area"] not in (EVERYWHERE, CUSTOM)
    if has_area and draft["method"] == "legacy" and not draft["reference"].strip():
        found["reference"] = "the legacy method needs it for an area"
    return found


def _method_problems(draft: Draft) -> dict[str, str]:
    if draft["method"] == "legacy" and (draft["altitude"].strip() or draft["only"] != ANYWHERE):
        return {"method": "Altitude and Only need standard"}
    return {}


def problems(draft: Draft) -> dict[str, str]:
    """What is wrong, by the field that it should be shown beside."""
    found = {}
    numbers = {}
    for name in _PARSED_FIELDS:
        if not draft[name].strip():
            continue
        try:
            if name in _NUMBER_PARSERS:
                numbers[name] = _NUMBER_PARSERS[name](draft[name])
            else:
                _OTHER_PARSERS[name](draft[name])
        except InputError as error:
            found[name] = str(error)
    found |= _order_problems(numbers)
    return found | _window_problems(draft) | _area_problems(draft) | _method_problems(draft)


def query_of(draft: Draft, settings: Settings) -> Query:
    given = {name: text.strip() or None for name, text in draft.items()}
    area = None
    bbox = None
    if draft["area"] in settings.areas:
        area = draft["area"]
    elif given["geojson"]:
        area = str(_geojson_path(draft["geojson"]))
    elif given["west"]:
        bbox = ";".join(draft[border] for border in BORDERS)
    return build_query(
        # The form began with the configured reference, so an empty field means none.
        msgspec.structs.replace(settings, reference=None),
        paths_of(draft["files"]),
        since=given["from"],
        until=given["to"],
        last=given["last"],
        start=given["start"],
        timezone=given["timezone"],
        area=area,
        bbox=bbox,
        circle=given["circle"],
        altitude=given["altitude"],
        only=None if draft["only"] == ANYWHERE else draft["only"],
        reference=given["reference"],
        method=cast(Method, draft["method"]),
        non_transponder=draft["devices"] == "on",
        receiver=given["receiver"],
        profile=draft["profile"],
        jobs=given["jobs"],
        no_cache=draft["cache"] == "off",
        scheduler=given["scheduler"],
    )


def _defaults(settings: Settings) -> Draft:
    point = settings.reference
    return dict.fromkeys(_PARSED_FIELDS, "") | {
        "period": "all",
        "area": next(iter(settings.areas), EVERYWHERE),
        "only": ANYWHERE,
        "method": "standard",
        "devices": "off",
        "profile": settings.profile,
        "receiver": "",
        "cache": "on",
        "scheduler": "",
        "reference": f"{point.lat}, {point.lon}" if point else "",
    }


def recall(path: Path, settings: Settings, now: int) -> Draft:
    """The last query, with its presets brought up to date; or the defaults, if there was none."""
    draft = _defaults(settings)
    with suppress(OSError, ValueError, msgspec.DecodeError):
        saved = msgspec.json.decode(path.read_bytes(), type=Draft)
        draft |= {name: text for name, text in saved.items() if name in draft}
    if draft["period"] in PERIODS:
        draft |= period_texts(draft["period"], now)
    if draft["area"] in (*settings.areas, EVERYWHERE):
        draft |= area_texts(draft["area"], settings)
    return draft


def remember(path: Path, draft: Draft, settings: Settings) -> None:
    """Only what differs from the config is kept, so that a change there shows in the form."""
    defaults = _defaults(settings)
    changed = {name: text for name, text in draft.items() if text != defaults[name]}
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, msgspec.json.encode(changed))
