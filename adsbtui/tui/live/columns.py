"""The live table's columns."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from adsbtui.live.plane import Plane, Reading
from adsbtui.quality.profiles import Verdict, judge
from adsbtui.quality.tables import EPU_BY_NAC_P
from adsbtui.quality.words import LABELS
from adsbtui.tui.styles import BAD, FAINT, STATE_STYLES
from adsbtui.tui.widgets.rows import Cell, Field

_AGE_SHOWN_S = 5

cached_judge = lru_cache(4096)(judge)


class Judged(NamedTuple):
    plane: Plane
    verdict: Verdict


def reading_cell(reading: Reading, text: str, failing: bool = False) -> Cell:
    """Zero, stale, not yet heard and absent all differ in their characters, not only in colour."""
    if reading.state == "fresh":
        return text, BAD if failing else "red" * (reading.value == 0)
    return {"stale": f"({text})", "unheard": "?", "absent": "-"}[reading.state], FAINT


def verdict_cell(verdict: Verdict) -> Cell:
    names = " ".join(LABELS[name] for name in verdict.failed or verdict.missing)
    return f"{'FAIL' if verdict.failed else verdict.outcome} {names}".strip(), STATE_STYLES[
        verdict.outcome
    ]


def _indicator(name: str, rank: int = 0) -> Field[Judged]:
    def cell(row: Judged) -> Cell:
        reading = row.plane.readings[name]
        return reading_cell(reading, str(reading.value), name in row.verdict.failed)

    width = max(len(LABELS[name]), 3)
    return Field(
        LABELS[name], width, cell, lambda row: row.plane.readings[name].value, right=True, rank=rank
    )


def _level(row: Judged) -> Cell:
    name = row.plane.level_name
    reading = row.plane.readings[name]
    return reading_cell(
        reading, f"{'u' * (name == 'nuc_p')}{reading.value}", name in row.verdict.failed
    )


def _length(
    title: str, rank: int, source: Callable[[Plane], tuple[Reading, float | None]]
) -> Field[Judged]:
    def cell(row: Judged) -> Cell:
        reading, metres = source(row.plane)
        return reading_cell(
            reading,
            "none" if metres is None else f"{metres:.0f}" if metres >= 10 else f"{metres:g}",
        )

    def order(row: Judged) -> float | None:
        reading, metres = source(row.plane)
        return None if reading.value is None else metres or float("inf")

    return Field(title, 7, cell, order, right=True, rank=rank)


def _rc(plane: Plane) -> tuple[Reading, float | None]:
    return plane.readings[plane.level_name], plane.integrity.rc if plane.integrity else None


def _epu(plane: Plane) -> tuple[Reading, float | None]:
    if plane.version == 0:
        return plane.readings["nuc_p"], plane.integrity.epu if plane.integrity else None
    return plane.readings["nac_p"], EPU_BY_NAC_P.get(plane.readings["nac_p"].value or 0)


def _number(
    title: str, width: int, rank: int, value: Callable[[Plane], float | None]
) -> Field[Judged]:
    def cell(row: Judged) -> str:
        return "" if (number := value(row.plane)) is None else f"{number:.0f}"

    return Field(title, width, cell, lambda row: value(row.plane), right=True, rank=rank)


def _text(title: str, width: int, rank: int, value: Callable[[Plane], str | None]) -> Field[Judged]:
    return Field(
        title,
        width,
        lambda row: value(row.plane) or "",
        lambda row: value(row.plane) or None,
        rank=rank,
    )


def altitude_text(plane: Plane) -> str:
    return (
        "gnd"
        if plane.motion.on_surface
        else ""
        if plane.motion.altitude_ft is None
        else str(plane.motion.altitude_ft)
    )


def version_text(plane: Plane) -> str:
    return f"{plane.version}{'' if plane.confirmed else '?'}"


def _position(row: Judged) -> str:
    point = row.plane.motion.position
    return f"{point.lat:6.2f} {point.lon:7.2f}" if point else ""


FIELDS: list[Field[Judged]] = [
    _text("Address", 7, 0, lambda plane: plane.address),
    _text("Callsign", 8, 0, lambda plane: plane.callsign),
    Field(
        "Alt",
        5,
        lambda row: altitude_text(row.plane),
        lambda row: -9999 if row.plane.motion.on_surface else row.plane.motion.altitude_ft,
        True,
    ),
    Field(
        "Ver",
        3,
        lambda row: (version_text(row.plane), BAD * ("version" in row.verdict.failed)),
        lambda row: row.plane.version,
        right=True,
    ),
    Field("NIC", 4, _level, lambda row: row.plane.readings[row.plane.level_name].value, right=True),
    *(_indicator(name) for name in ("nac_p", "nac_v", "sil", "sda")),
    _length("Rc m", 1, _rc),
    _length("EPU m", 2, _epu),
    _indicator("gva", 3),
    _indicator("nic_baro", 8),
    _number("Kt", 3, 4, lambda plane: plane.motion.speed_kt),
    _text("Squawk", 6, 7, lambda plane: plane.motion.squawk),
    Field(
        "Position",
        14,
        _position,
        lambda row: row.plane.motion.position and row.plane.motion.position.lat,
        right=True,
        rank=9,
    ),
    _number("NM", 3, 5, lambda plane: plane.motion.range_nm),
    _number("dBFS", 4, 6, lambda plane: plane.signal_dbfs),
    _number("Msg/s", 5, 10, lambda plane: plane.rate),
    _text("Receiver", 12, 11, lambda plane: plane.receiver),
    Field(
        "Age",
        3,
        lambda row: f"{row.plane.age_s:.0f}" * (row.plane.age_s >= _AGE_SHOWN_S),
        lambda row: round(row.plane.age_s),
        True,
    ),
    Field(
        "Verdict",
        22,
        lambda row: verdict_cell(row.verdict),
        lambda row: (-len(row.verdict.failed), -len(row.verdict.missing)),
        stretches=True,
    ),
]
