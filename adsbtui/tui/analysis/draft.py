"""A query as it stands in the form: texts, what is wrong with them, and remembering them."""

import shlex
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import cast

import msgspec

from adsbtui.analysis.query import Query, build_query
from adsbtui.basics.errors import InputError
from adsbtui.basics.files import write_whole
from adsbtui.basics.geo import Area, parse_degrees, parse_point
from adsbtui.basics.times import DAY, HOUR, parse_time, readable
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method

Draft = dict[str, str]
"""The form's values by their fields' names."""

BORDERS = Area.__struct_fields__
CUSTOM, EVERYWHERE = "as typed", "everywhere"
PERIODS = ("all", "last hour", "today", "yesterday", "7 days")


def period_texts(period: str, now: int) -> Draft:
    today, yesterday = readable(now)[:10], readable(now - DAY)[:10]
    since, until = {
        "last hour": (readable(now - HOUR)[:16], ""),
        "today": (today, today),
        "yesterday": (yesterday, yesterday),
        "7 days": (readable(now - 6 * DAY)[:10], today),
    }.get(period, ("", ""))
    return {"from": since, "to": until}


def area_texts(name: str, settings: Settings) -> Draft:
    area = settings.areas.get(name)
    return {border: str(getattr(area, border)) if area else "" for border in BORDERS}


def expanded(text: str) -> Path:
    try:
        return Path(text.strip()).expanduser()
    except RuntimeError:
        return Path(text.strip())


def paths_of(text: str) -> list[Path]:
    """One path as it is, or several as a shell would split them."""
    try:
        whole = expanded(text)
        paths = (
            [whole]
            if text.strip() and whole.exists()
            else [expanded(word) for word in shlex.split(text)]
        )
        if missing := [path for path in paths if not path.exists()]:
            raise InputError(f"{missing[0]} does not exist")
    except (OSError, ValueError) as error:
        raise InputError(getattr(error, "strerror", None) or str(error)) from None
    return paths


_CHECKS: dict[str, Callable[[str], object]] = {
    "from": parse_time,
    "to": partial(parse_time, end=True),
    "start": parse_time,
    "reference": parse_point,
    "files": paths_of,
    **{border: partial(parse_degrees, border) for border in BORDERS},
}


def problems(draft: Draft) -> Draft:
    """What is wrong, by the field that it should be shown beside."""
    found, values = {}, {}
    for name, check in _CHECKS.items():
        try:
            if draft[name].strip():
                values[name] = check(draft[name])
        except InputError as error:
            found[name] = str(error)
    number = cast(dict[str, float], values)
    if {"from", "to"} <= values.keys() and number["from"] >= number["to"]:
        found["to"] = "must be after From"
    if {"south", "north"} <= values.keys() and number["south"] >= number["north"]:
        found["north"] = "must be greater than South"
    if {"west", "east"} <= values.keys() and number["west"] == number["east"]:
        found["east"] = "must differ from West"
    if any(draft[border].strip() for border in BORDERS):
        found |= {
            border: "give all four borders, or none"
            for border in BORDERS
            if not draft[border].strip()
        }
        if draft["method"] == "legacy" and not draft["reference"].strip():
            found["reference"] = "the legacy method needs it for an area"
    return found


def query_of(draft: Draft, settings: Settings) -> Query:
    given = {name: text.strip() or None for name, text in draft.items()}
    named = draft["area"] in settings.areas
    return build_query(
        msgspec.structs.replace(settings, reference=None),
        paths_of(draft["files"]),
        since=given["from"],
        until=given["to"],
        start=given["start"],
        area=draft["area"] if named else None,
        bbox=";".join(draft[border] for border in BORDERS) if given["west"] and not named else None,
        reference=given["reference"],
        method=cast(Method, draft["method"]),
        receiver=given["receiver"],
        profile=draft["profile"],
    )


def _fresh(settings: Settings) -> Draft:
    point = settings.reference
    return dict.fromkeys(_CHECKS, "") | {
        "period": "all",
        "area": next(iter(settings.areas), EVERYWHERE),
        "method": "standard",
        "profile": settings.profile,
        "receiver": "",
        "reference": f"{point.lat}, {point.lon}" if point else "",
    }


def recall(path: Path, settings: Settings, now: int) -> Draft:
    """The last query, with its preset brought up to date; or a first one, on the first configured area."""
    draft = _fresh(settings)
    with suppress(OSError, ValueError, msgspec.DecodeError):
        draft |= {
            name: text
            for name, text in msgspec.json.decode(path.read_bytes(), type=Draft).items()
            if name in draft
        }
    if draft["period"] in PERIODS:
        draft |= period_texts(draft["period"], now)
    if draft["area"] in (*settings.areas, EVERYWHERE):
        draft |= area_texts(draft["area"], settings)
    return draft


def remember(path: Path, draft: Draft, settings: Settings) -> None:
    """Only what differs from the config is kept, so that a change there shows in the form."""
    fresh = _fresh(settings)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(
            path,
            msgspec.json.encode(
                {name: text for name, text in draft.items() if text != fresh[name]}
            ),
        )
