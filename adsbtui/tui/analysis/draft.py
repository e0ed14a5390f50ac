"""A query as it stands in the form: texts, what is wrong with them, and remembering them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from adsbtui.analysis.query import Query, build_query
from adsbtui.basics.errors import InputError
from adsbtui.basics.files import write_whole
from adsbtui.basics.geo import BORDERS, parse_degrees
from adsbtui.basics.times import DAY, HOUR, parse_length, parse_time, to_datetime
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis.fields import (
    CUSTOM,
    EVERYWHERE,
    FIELDS,
    PERIODS,
    SHAPES,
    Field,
    one_file,
)
from adsbtui.tui.typed_paths import paths_of, shortest

Draft = dict[str, str]
"""The form's values by their fields' names."""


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
    """The borders of a configured box, from which a box of one's own can start."""
    area = settings.areas.get(name)
    if area and area.is_box:
        return {border: str(getattr(area, border)) for border in BORDERS}
    return {}


def in_use(draft: Draft) -> list[Field]:
    """All fields but those of the shapes that are not chosen."""
    return [field for field in FIELDS if field.shape in ("", draft["area"])]


def window(draft: Draft, now: int) -> tuple[int | None, int | None]:
    """When the period begins and ends. Raises `InputError`."""
    if draft["last"].strip():
        return now - parse_length(draft["last"]), now
    since = parse_time(draft["from"]) if draft["from"].strip() else None
    until = parse_time(draft["to"], end=True) if draft["to"].strip() else None
    return since, until


def _window_problems(draft: Draft) -> dict[str, str]:
    if draft["last"].strip() and (draft["from"].strip() or draft["to"].strip()):
        return {"last": "give this or From and To, not both"}
    with suppress(InputError):
        since, until = window(draft, now=0)
        if since is not None and until is not None and since >= until:
            return {"to": "must be after From"}
    return {}


def _box_problems(draft: Draft) -> dict[str, str]:
    with suppress(InputError):
        west, south, east, north = (parse_degrees(name, draft[name]) for name in BORDERS)
        if south >= north:
            return {"north": "must be greater than South"}
        # West may be greater than east: such an area crosses the 180th meridian.
        if west == east:
            return {"east": "must differ from West"}
    return {}


def _method_problems(draft: Draft) -> dict[str, str]:
    found = {}
    if draft["method"] == "legacy":
        if draft["altitude"].strip() or draft["only"] in ("airborne", "surface"):
            found["method"] = "Altitude and Only need standard"
        if draft["area"] != EVERYWHERE and not draft["reference"].strip():
            found["reference"] = "the legacy method needs it for an area"
    return found


def problems(draft: Draft) -> dict[str, str]:
    """What is wrong, by the field that it should be shown at. No file is read for this."""
    found = _window_problems(draft) | _box_problems(draft) | _method_problems(draft)
    used = in_use(draft)
    for field in used:
        if draft[field.name].strip():
            try:
                field.parse(draft[field.name])
            except InputError as error:
                found[field.name] = str(error)
        elif field.shape:
            found[field.name] = "fill it in, or choose another Area"
    return {field.name: found[field.name] for field in used if field.name in found}


def is_set(field: Field, draft: Draft, settings: Settings) -> bool:
    """Whether the command would need the field's flag."""
    if field.options:
        return draft[field.name] not in (field.options(settings)[0], *SHAPES)
    return bool(draft[field.name].strip())


def flag_values(draft: Draft, settings: Settings) -> dict[Field, str]:
    """The value of each flag that the draft needs, under the first field that has a part in it."""
    fields = [field for field in in_use(draft) if field.flag and is_set(field, draft, settings)]
    firsts: dict[str, Field] = {}
    parts: dict[Field, list[str]] = {}
    for field in fields:
        text = draft[field.name]
        if field.picks:
            text = _file_argument(text)
        elif not field.options:
            text = text.strip()
        first = firsts.setdefault(field.flag, field)
        parts.setdefault(first, []).append(text)
    return {field: _joined(texts) for field, texts in parts.items()}


def _file_argument(text: str) -> str:
    """With a slash in it, a path cannot be taken for the name of a configured area."""
    path = shortest(one_file(text))
    return path if "/" in path else f"./{path}"


def _joined(parts: list[str]) -> str:
    # A comma cannot separate numbers that have decimal commas or spaces of their own.
    is_ambiguous = any("," in part or " " in part for part in parts)
    return (";" if is_ambiguous else ",").join(parts)


def query_of(draft: Draft, settings: Settings) -> Query:
    """This reads any GeoJSON file, which may take seconds."""
    arguments: dict[str, Any] = {
        field.argument: True if field.is_switch else value
        for field, value in flag_values(draft, settings).items()
    }
    # The form began with the configured reference, so an empty field means none.
    unplaced = msgspec.structs.replace(settings, reference=None)
    return build_query(unplaced, paths_of(draft["files"]), **arguments)


def defaults(settings: Settings) -> Draft:
    draft = {field.name: field.options(settings)[0] if field.options else "" for field in FIELDS}
    draft["area"] = next(iter(settings.areas), EVERYWHERE)
    if point := settings.reference:
        draft["reference"] = f"{point.lat}, {point.lon}"
    return draft


def _shape_typed(draft: Draft) -> str:
    """Release 1.0 had one choice of Area for all shapes, and told them by the fields filled."""
    filled = [field.shape for field in FIELDS if field.shape and draft[field.name].strip()]
    return filled[0] if filled else EVERYWHERE


def recall(path: Path, settings: Settings, now: int) -> Draft:
    """The last query, with its presets brought up to date; or the defaults, if there was none."""
    usual = defaults(settings)
    draft = dict(usual)
    with suppress(OSError, ValueError, msgspec.DecodeError):
        saved = msgspec.json.decode(path.read_bytes(), type=Draft)
        draft |= {name: text for name, text in saved.items() if name in draft}
    if draft["area"] not in (EVERYWHERE, *settings.area_names, *SHAPES):
        draft["area"] = _shape_typed(draft)
    if draft["period"] not in PERIODS:
        draft["period"] = CUSTOM
    for field in FIELDS:
        if field.options and draft[field.name] not in field.options(settings):
            draft[field.name] = usual[field.name]
    if draft["period"] in PERIODS:
        draft |= period_texts(draft["period"], now)
    return draft | area_texts(draft["area"], settings)


def remember(path: Path, draft: Draft, settings: Settings) -> None:
    """Only what differs from the config is kept, so that a change there shows in the form."""
    usual = defaults(settings)
    names = [field.name for field in in_use(draft)]
    changed = {name: draft[name] for name in names if draft[name] != usual[name]}
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, msgspec.json.encode(changed))
