"""The live table's columns."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

from adsbtui.live.plane import Implausibility, Plane, Reading
from adsbtui.quality.indicators import LABELS, exists
from adsbtui.quality.profiles import Verdict, judge
from adsbtui.quality.tables import EPU_BY_NAC_P
from adsbtui.tui.indicators import BESIDE_LEVEL, INFORMATIVE, LEVEL, OLD_LEVEL, REQUIRABLE
from adsbtui.tui.styles import BAD, FAINT, STATE_STYLES
from adsbtui.tui.widgets.table import Cell, TableColumn

_AGE_SHOWN_S = 5
"""A smaller age is left blank, so that a healthy row does not change every second."""
_LEAST_WHOLE_METRES = 10
"""A shorter length keeps its decimals."""
_MINUTE_S = 60

cached_judge = lru_cache(4096)(judge)


class Judged(NamedTuple):
    """A row: an aircraft, and the verdict on it by the profile that is chosen."""

    plane: Plane
    verdict: Verdict

    @property
    def outcome(self) -> str:
        """Claims that meet the profile are worth nothing if the position cannot be true."""
        return "implausible" if self.plane.implausibility else self.verdict.outcome

    @property
    def is_failing(self) -> bool:
        return self.outcome in ("fail", "implausible")


class _Radius(NamedTuple):
    """A radius, and the indicator that it was worked out from."""

    reading: Reading
    metres: float | None
    """None if the indicator's value sets no bound."""


def _reading_cell(reading: Reading, text: str, failing: bool = False) -> Cell:
    """Zero, stale, not yet heard and absent all differ in their characters, not only in colour."""
    if reading.state == "absent":
        return Cell("-", FAINT)
    if reading.state == "unheard":
        return Cell("?", FAINT)
    if reading.state == "stale":
        return Cell(f"({text})", FAINT)
    if failing:
        return Cell(text, BAD)
    return Cell(text, "red" if reading.value == 0 else "")


def _verdict_words(verdict: Verdict) -> str:
    """The outcome, followed by the indicators that failed, or else by those that are missing."""
    if verdict.failed:
        return " ".join(["FAIL", *(LABELS[key] for key in verdict.failed)])
    return " ".join([verdict.outcome, *(LABELS[key] for key in verdict.missing)])


def _implausibility_words(found: Implausibility) -> str:
    if found.age_s < _MINUTE_S:
        return " ".join(["IMPLAUSIBLE", *found.checks])
    return f"IMPLAUSIBLE {found.age_s // _MINUTE_S:.0f} min ago"


def verdict_cell(row: Judged) -> Cell:
    """Implausibility comes first, so that a narrow column never cuts it off."""
    if row.plane.implausibility is None:
        return Cell(_verdict_words(row.verdict), STATE_STYLES[row.verdict.outcome])
    words = _implausibility_words(row.plane.implausibility)
    if row.verdict.failed:
        words += f", {_verdict_words(row.verdict)}"
    return Cell(words, BAD)


def _worst_verdict_first(row: Judged) -> tuple[bool, int, int]:
    is_plausible = row.plane.implausibility is None
    return is_plausible, -len(row.verdict.failed), -len(row.verdict.missing)


def _level_cell(row: Judged) -> Cell:
    key = row.plane.level_name
    reading = row.plane.readings[key]
    prefix = "u" if key == OLD_LEVEL else ""
    return _reading_cell(reading, f"{prefix}{reading.value}", key in row.verdict.failed)


def _rc(plane: Plane) -> _Radius:
    metres = plane.integrity.rc if plane.integrity else None
    return _Radius(plane.readings[plane.level_name], metres)


def _epu(plane: Plane) -> _Radius:
    if not exists("nac_p", plane.version):
        metres = plane.integrity.epu if plane.integrity else None
        return _Radius(plane.readings[plane.level_name], metres)
    reading = plane.readings["nac_p"]
    if reading.value is None:
        return _Radius(reading, None)
    return _Radius(reading, EPU_BY_NAC_P.get(reading.value))


def _metres_text(metres: float | None) -> str:
    if metres is None:
        return "none"
    return f"{metres:.0f}" if metres >= _LEAST_WHOLE_METRES else f"{metres:g}"


def _altitude_cell(row: Judged) -> str:
    motion = row.plane.motion
    if motion.on_surface:
        return "gnd"
    return "" if motion.altitude_ft is None else str(motion.altitude_ft)


def _ground_first(row: Judged) -> float | None:
    motion = row.plane.motion
    return -math.inf if motion.on_surface else motion.altitude_ft


def _version_cell(row: Judged) -> Cell:
    doubt = "" if row.plane.confirmed else "?"
    return Cell(f"{row.plane.version}{doubt}", BAD if "version" in row.verdict.failed else "")


def _position_cell(row: Judged) -> str:
    point = row.plane.position
    return "" if point is None else f"{point.lat:6.2f} {point.lon:7.2f}"


def _latitude(row: Judged) -> float | None:
    point = row.plane.position
    return None if point is None else point.lat


def _age_cell(row: Judged) -> str:
    return f"{row.plane.age_s:.0f}" if row.plane.age_s >= _AGE_SHOWN_S else ""


def _indicator_column(key: str, rank: int = 0) -> TableColumn[Judged]:
    def cell(row: Judged) -> Cell:
        reading = row.plane.readings[key]
        return _reading_cell(reading, str(reading.value), key in row.verdict.failed)

    return TableColumn(
        LABELS[key],
        width=max(len(LABELS[key]), len("(0)")),
        cell=cell,
        sort_key=lambda row: row.plane.readings[key].value,
        align_right=True,
        rank=rank,
    )


def _radius_column(
    title: str, radius_of: Callable[[Plane], _Radius], *, rank: int
) -> TableColumn[Judged]:
    def cell(row: Judged) -> Cell:
        reading, metres = radius_of(row.plane)
        return _reading_cell(reading, _metres_text(metres))

    def sort_key(row: Judged) -> float | None:
        reading, metres = radius_of(row.plane)
        if reading.value is None:
            return None
        return math.inf if metres is None else metres

    return TableColumn(title, width=7, cell=cell, sort_key=sort_key, align_right=True, rank=rank)


def _number_column(
    title: str, number_of: Callable[[Plane], float | None], *, width: int, rank: int
) -> TableColumn[Judged]:
    def cell(row: Judged) -> str:
        number = number_of(row.plane)
        return "" if number is None else f"{number:.0f}"

    return TableColumn(
        title,
        width=width,
        cell=cell,
        sort_key=lambda row: number_of(row.plane),
        align_right=True,
        rank=rank,
    )


def _text_column(
    title: str, text_of: Callable[[Plane], str | None], *, width: int, rank: int = 0
) -> TableColumn[Judged]:
    return TableColumn(
        title,
        width=width,
        cell=lambda row: text_of(row.plane) or "",
        sort_key=lambda row: text_of(row.plane) or None,
        rank=rank,
    )


# The first two informative indicators appear among the other columns, and any more after them all.
_INFORMATIVE_RANKS = dict(zip(INFORMATIVE, chain((3, 8), count(12)), strict=False))

COLUMNS: list[TableColumn[Judged]] = [
    _text_column("Address", lambda plane: plane.address, width=7),
    _text_column("Callsign", lambda plane: plane.callsign, width=8),
    TableColumn("Alt", width=5, cell=_altitude_cell, sort_key=_ground_first, align_right=True),
    TableColumn(
        "Ver", width=3, cell=_version_cell, sort_key=lambda row: row.plane.version, align_right=True
    ),
    TableColumn(
        LABELS[LEVEL],
        width=4,
        cell=_level_cell,
        sort_key=lambda row: row.plane.readings[row.plane.level_name].value,
        align_right=True,
    ),
    *(_indicator_column(key) for key in BESIDE_LEVEL if key in REQUIRABLE),
    _radius_column("Rc m", _rc, rank=1),
    _radius_column("EPU m", _epu, rank=2),
    *(_indicator_column(key, rank) for key, rank in _INFORMATIVE_RANKS.items()),
    _number_column("Kt", lambda plane: plane.motion.speed_kt, width=3, rank=4),
    _text_column("Squawk", lambda plane: plane.motion.squawk, width=6, rank=7),
    TableColumn(
        "Position", width=14, cell=_position_cell, sort_key=_latitude, align_right=True, rank=9
    ),
    _number_column("NM", lambda plane: plane.motion.range_nm, width=3, rank=5),
    _number_column("dBFS", lambda plane: plane.signal_dbfs, width=4, rank=6),
    _number_column("Msg/s", lambda plane: plane.rate, width=5, rank=10),
    _text_column("Receiver", lambda plane: plane.receiver, width=12, rank=11),
    TableColumn(
        "Age",
        width=3,
        cell=_age_cell,
        sort_key=lambda row: round(row.plane.age_s),
        align_right=True,
    ),
    TableColumn(
        "Verdict",
        width=22,
        cell=verdict_cell,
        sort_key=_worst_verdict_first,
        stretches=True,
    ),
]
