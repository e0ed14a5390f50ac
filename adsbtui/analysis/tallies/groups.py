"""Who each aircraft is, and totals by country, operator, category and type."""

from collections import defaultdict
from pathlib import Path
from typing import Literal

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.errors import InputError
from adsbtui.basics.records import Ints
from adsbtui.basics.text import printable
from adsbtui.identity.countries import country_of
from adsbtui.identity.database import Airframe, read_airframes
from adsbtui.identity.operators import operator_of
from adsbtui.results.causes import CAUSES, Cause, CauseTotals
from adsbtui.results.groups import UNKNOWN, Group
from adsbtui.results.schema import AircraftRow, Result, outcomes

_Key = Literal["country", "operator", "category", "type"]
_NOT_LISTED = Airframe()
_CAUSE_NUMBERS: dict[Cause | None, int] = {
    cause: number for number, cause in enumerate((*CAUSES, None))
}


class GroupTally:
    """Works from the result's aircraft, which must be there with their causes."""

    def add(self, block: Classified) -> None:
        """Each aircraft is in one group of each kind, so the spans add nothing to its totals."""

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        rows = result["aircraft"]
        assert rows is not None
        keys: list[_Key] = ["country", "operator", "category"]
        if database := tracked.query.settings.aircraft_database:
            try:
                _add_airframes(rows, database)
                keys.append("type")
            except InputError as error:
                warning = (
                    "Registrations and types are left out, because the aircraft database "
                    f"{database} cannot be read: {error}."
                )
                result["warnings"].append(printable(warning))
        for row in rows:
            row["country"] = country_of(row["address"])
            row["operator"] = operator_of(row["callsign"], row.get("registration"))

        fleet = _Fleet(rows)
        groups = result.setdefault("groups", {})
        for key in keys:
            groups[key] = fleet.grouped([row.get(key) or UNKNOWN for row in rows])


def _add_airframes(rows: list[AircraftRow], database: Path) -> None:
    airframes = read_airframes(database, {row["address"] for row in rows})
    for row in rows:
        airframe = airframes.get(row["address"], _NOT_LISTED)
        row["registration"] = airframe.registration
        row["type"] = airframe.type


class _Fleet:
    """The figures that groups add up, as arrays with one item for each aircraft."""

    def __init__(self, rows: list[AircraftRow]) -> None:
        self._passing = np.array([row["overall"]["pass"] for row in rows], np.int64)
        self._failing = np.array([row["overall"]["fail"] for row in rows], np.int64)
        self._unknown = np.array([row["overall"]["unknown"] for row in rows], np.int64)
        self._versions = np.array([row["version"] for row in rows], np.int64)
        self._causes = np.array([_CAUSE_NUMBERS[row.get("cause")] for row in rows], np.int64)

    def grouped(self, names: list[str]) -> dict[str, Group]:
        """The groups, the largest first. `names` has the name of each aircraft's group."""
        members: defaultdict[str, list[int]] = defaultdict(list)
        for index, name in enumerate(names):
            members[name].append(index)
        order = sorted(members, key=lambda name: (-len(members[name]), name))
        return {name: self._group(np.array(members[name])) for name in order}

    def _group(self, members: Ints) -> Group:
        failing = self._failing[members]
        sums = (self._passing[members].sum(), failing.sum(), self._unknown[members].sum())
        versions = np.bincount(self._versions[members]).tolist()
        aircraft = np.bincount(self._causes[members], minlength=len(CAUSES))
        reports = np.bincount(self._causes[members], failing, len(CAUSES))
        return {
            "aircraft": len(members),
            "overall": outcomes([int(total) for total in sums]),
            "versions": {str(version): count for version, count in enumerate(versions) if count},
            "causes": {
                cause: CauseTotals(aircraft=int(aircraft[number]), reports=int(reports[number]))
                for number, cause in enumerate(CAUSES)
            },
        }
