"""How far each receiver hears. This needs no spans: each hour's summary has its own table."""

from collections import defaultdict

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.hours.summary import unpacked
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.geo import Point
from adsbtui.basics.records import Ints, join
from adsbtui.basics.times import HOUR, iso
from adsbtui.results.reception import DayReach, Layer, Reach, ReceiverReach, SectorReach
from adsbtui.results.schema import Result
from adsbtui.tracking.reception import (
    LAYER_FT,
    LAYERS,
    ONE_IN,
    SECTOR,
    SECTOR_DEG,
    SECTORS,
    STEPS_PER_NM,
    Sectors,
)

_DAY = 24 * HOUR
_HOW_TO_PLACE = "give --reference LAT,LON, or set reference or a receiver's position in the config."


class ReceptionTally:
    """Adds up the hours' tables. It must write after `PlausibilityTally`."""

    def add(self, block: Classified) -> None:
        """The spans do not say which receivers heard them."""

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        fixes = 0
        positions: dict[str, Point | None] = {}
        hours: dict[str, list[tuple[int, Sectors]]] = defaultdict(list)
        for summary, _ in tracked.summaries():
            found = summary.reception
            if found is None:
                continue
            fixes += found.fixes
            positions |= found.positions
            placed = [name for name, position in found.positions.items() if position]
            if placed:
                sectors = unpacked(found.packed_sectors, SECTOR)
                for row, name in enumerate(placed):
                    hours[name].append((summary.hour, sectors[row * SECTORS : (row + 1) * SECTORS]))
        receivers = [
            _receiver(name, position, hours[name])
            for name, position in sorted(positions.items())
            if position
        ]
        unplaced = sorted(name for name, position in positions.items() if position is None)
        result["reception"] = {
            "one_in": ONE_IN,
            "fixes": fixes,
            "altitudes": [_layer(number) for number in range(LAYERS)],
            "receivers": receivers,
            "without_position": unplaced,
            "notes": _notes(result, receivers, unplaced),
        }


def _notes(result: Result, receivers: list[ReceiverReach], unplaced: list[str]) -> list[str]:
    if result["query"]["method"] == "legacy":
        return ["Not available: the legacy method does not check that positions are plausible."]
    notes = []
    if unplaced:
        notes.append(f"No range for {', '.join(unplaced)}, for lack of a position: {_HOW_TO_PLACE}")
    if silent := [receiver["name"] for receiver in receivers if not receiver["fixes"]]:
        notes.append(
            f"No range for {', '.join(silent)}: the sample has no healthy, plausible fix. "
            "That needs times, and aircraft in flight within the receiver's horizon."
        )
    if result["plausibility"]["horizon"] == "receiver_misplaced":
        notes.append("The receiver's position is probably wrong, and then so are these ranges.")
    return notes


def _layer(number: int) -> Layer:
    return {
        "low_ft": number * LAYER_FT if number else None,
        "high_ft": (number + 1) * LAYER_FT if number < LAYERS - 1 else None,
    }


def _nm(steps: float) -> float | None:
    return round(float(steps) / STEPS_PER_NM, 1) if steps else None


def _reach(sectors: Sectors) -> Reach:
    farthest: Ints = sectors["farthest"].max(axis=1)
    heard = farthest[farthest > 0]
    return {
        "fixes": int(sectors["fixes"].sum(dtype=np.int64)),
        "alone": int(sectors["alone"].sum(dtype=np.int64)),
        "passes": int(sectors["aircraft"].sum(dtype=np.int64)),
        "farthest_nm": _nm(int(farthest.max())),
        "typical_nm": _nm(float(np.median(heard))) if len(heard) else None,
    }


def _sector(number: int, in_each_hour: Sectors) -> SectorReach:
    return {
        "from_deg": number * SECTOR_DEG,
        "to_deg": (number + 1) * SECTOR_DEG,
        **_reach(in_each_hour),
        "by_altitude_nm": [_nm(steps) for steps in in_each_hour["farthest"].max(axis=0).tolist()],
    }


def _days(hours: list[tuple[int, Sectors]]) -> list[DayReach]:
    by_day: dict[int, list[Sectors]] = defaultdict(list)
    for hour, sectors in hours:
        has_date = hour >= 0
        if has_date:
            by_day[hour - hour % _DAY].append(sectors)
    return [
        {"day": iso(day).partition("T")[0], **_reach(join(by_day[day]))} for day in sorted(by_day)
    ]


def _receiver(name: str, position: Point, hours: list[tuple[int, Sectors]]) -> ReceiverReach:
    sectors = join([table for _, table in hours])
    return {
        "name": name,
        "lat": position.lat,
        "lon": position.lon,
        **_reach(sectors),
        "sectors": [_sector(number, sectors[number::SECTORS]) for number in range(SECTORS)],
        "days": _days(hours),
    }
