"""The one table of quality indicators, and the lists that follow from it.

A row says what an indicator is called, which ADS-B versions have it, and where it is counted,
shown and judged. The tracker, the results, the report and the screens all read this table.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from adsbtui.quality import meanings
from adsbtui.quality.tables import VERSIONS


class Versions(NamedTuple):
    """A range of ADS-B versions, with both ends. Unlike a `range`, a kernel can hold it."""

    first: int
    last: int = max(VERSIONS)


_EVERY_VERSION = Versions(0)


class Counted(Enum):
    """The messages that an indicator's histogram counts."""

    POSITIONS = auto()
    STATUS = auto()
    VELOCITIES = auto()
    POSITIONS_OR_STATUS = auto()
    """Position reports in version 0, and status messages in later versions."""


class Criterion(NamedTuple):
    """How an indicator takes part in the verdict on a position report."""

    rank: int
    """Its place in lists of criteria, whose order is not that of the table."""
    first_version: int = 0
    """It is not asked of earlier versions, even if they send it."""


@dataclass(frozen=True, kw_only=True)
class Indicator:
    """One row of the table. Results store its key, so a released key never changes."""

    key: str
    label: str
    explanation: str = ""
    """One line for the help screen, which leaves out the indicators that have none."""
    versions: Versions = _EVERY_VERSION
    """The versions that have it."""
    counted: Counted | None = None
    """None if it has no histogram."""
    bits: int | None = None
    """Its width, if messages carry it as it is. None if it is worked out from other values."""
    meaning: Callable[[int], str] | None = None
    """Puts a value into words. None if the values are lengths in metres."""
    per_aircraft: bool = False
    """Whether it is shown for each aircraft."""
    criterion: Criterion | None = None
    """None if no profile can require it."""

    def exists_in(self, version: int) -> bool:
        return self.versions.first <= version <= self.versions.last

    def is_judged_in(self, version: int) -> bool:
        """Whether a profile's minimum applies to an aircraft of this version."""
        if self.criterion is None:
            return False
        return self.exists_in(version) and version >= self.criterion.first_version


TABLE = (
    Indicator(
        key="version",
        label="Version",
        explanation="Edition of the ADS-B standard that the transponder follows",
        meaning=meanings.one_of("DO-260", "DO-260A", "DO-260B", "DO-260C"),
        criterion=Criterion(rank=0),
    ),
    Indicator(
        key="type_code",
        label="Type code",
        counted=Counted.POSITIONS,
        meaning=meanings.type_code,
    ),
    Indicator(
        key="nuc_p",
        label="NUCp",
        explanation="Version 0's single figure for integrity and accuracy",
        versions=Versions(0, 0),
        counted=Counted.POSITIONS,
        meaning=meanings.nuc_p,
        per_aircraft=True,
        criterion=Criterion(rank=1),
    ),
    Indicator(
        key="nic",
        label="NIC",
        explanation="Integrity: the radius (Rc) that holds the true position",
        versions=Versions(1),
        counted=Counted.POSITIONS,
        meaning=meanings.nic,
        per_aircraft=True,
        criterion=Criterion(rank=2),
    ),
    Indicator(key="rc_m", label="Rc", counted=Counted.POSITIONS),
    Indicator(key="epu_m", label="EPU", counted=Counted.POSITIONS_OR_STATUS),
    Indicator(
        key="nic_a",
        label="NIC supplement A",
        versions=Versions(1),
        counted=Counted.STATUS,
        bits=1,
        meaning=meanings.one_of("not set", "set"),
    ),
    Indicator(
        key="nac_p",
        label="NACp",
        explanation="Accuracy: the radius (EPU) that holds 95 % of positions",
        versions=Versions(1),
        counted=Counted.STATUS,
        bits=4,
        meaning=meanings.nac_p,
        per_aircraft=True,
        criterion=Criterion(rank=3),
    ),
    Indicator(
        key="nac_v",
        label="NACv",
        explanation="Accuracy of the velocity (NUCr in version 0)",
        counted=Counted.VELOCITIES,
        bits=3,
        meaning=meanings.nac_v,
        per_aircraft=True,
        criterion=Criterion(rank=6, first_version=2),
    ),
    Indicator(
        key="sil",
        label="SIL",
        explanation="Chance of being outside Rc without an alert",
        versions=Versions(1),
        counted=Counted.STATUS,
        bits=2,
        meaning=meanings.risk,
        per_aircraft=True,
        criterion=Criterion(rank=4),
    ),
    Indicator(
        key="sil_supplement",
        label="SIL supplement",
        versions=Versions(2),
        counted=Counted.STATUS,
        bits=1,
        meaning=meanings.one_of("per hour", "per sample"),
    ),
    Indicator(
        key="sda",
        label="SDA",
        explanation="Chance that the equipment sends false data unnoticed",
        versions=Versions(2),
        counted=Counted.STATUS,
        bits=2,
        meaning=meanings.risk,
        per_aircraft=True,
        criterion=Criterion(rank=5),
    ),
    Indicator(
        key="gva",
        label="GVA",
        explanation="Accuracy of the geometric altitude",
        versions=Versions(2),
        counted=Counted.STATUS,
        bits=2,
        meaning=meanings.gva,
        per_aircraft=True,
    ),
    Indicator(
        key="nic_baro",
        label="NICbaro",
        explanation="Whether the pressure altitude is cross-checked",
        versions=Versions(1, 2),
        counted=Counted.STATUS,
        bits=1,
        meaning=meanings.one_of("not cross-checked", "cross-checked"),
        per_aircraft=True,
    ),
)

BY_KEY = {row.key: row for row in TABLE}
LABELS = {row.key: row.label for row in TABLE}
EXPLANATIONS = {row.key: row.explanation for row in TABLE if row.explanation}

HISTOGRAMS = tuple(row.key for row in TABLE if row.counted is not None)
"""The keys of the histograms that a result has for each version."""
PER_AIRCRAFT = tuple(row.key for row in TABLE if row.per_aircraft)
"""The keys of the indicators that are shown for each aircraft."""

_RANKS = {row.key: row.criterion.rank for row in TABLE if row.criterion is not None}
CRITERIA = tuple(sorted(_RANKS, key=lambda key: _RANKS[key]))
"""The keys of the indicators that a profile can require."""


def exists(key: str, version: int) -> bool:
    """Whether a version has this indicator at all."""
    return BY_KEY[key].exists_in(version)


def level_key(version: int) -> str:
    """The indicator by which a position report of this version states its integrity."""
    return "nic" if exists("nic", version) else "nuc_p"


def meaning(key: str, value: int) -> str:
    """What a value says, such as "within 185 m" for NIC 8."""
    in_words = BY_KEY[key].meaning
    return meanings.length(value) if in_words is None else in_words(value)
