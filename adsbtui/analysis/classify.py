"""Works out what spans mean under a query.

A span carries its condition as one packed integer. Millions of spans share a few thousand
conditions, so each distinct condition is unpacked and judged once, in plain Python, and the answers
are kept as its `Traits`. A tally then gets one trait of all its spans as an array, such as
`block["degraded"]`, and never loops over them.
"""

from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.analysis.distinct import distinct
from adsbtui.basics.records import Bool, Column, Int8, Ints, Records, RecordType
from adsbtui.config.settings import Settings
from adsbtui.modes.me import bits
from adsbtui.quality.indicators import CRITERIA, PER_AIRCRAFT
from adsbtui.quality.profiles import judge
from adsbtui.quality.tables import Method
from adsbtui.results.schema import OUTCOMES
from adsbtui.tracking import condition
from adsbtui.tracking.checks import CHECKS, names_of
from adsbtui.tracking.records import Kind, Place, Spans

NO_VALUE = -1
_MOST_REMEMBERED = 1 << 16
"""The live view classifies for months on end, so what it remembers needs a bound."""

_FlagPerCheck: TypeAlias = Annotated[list[bool], ("?", len(CHECKS))]
_FlagPerCriterion: TypeAlias = Annotated[list[bool], ("?", len(CRITERIA))]
_ValuePerCriterion: TypeAlias = Annotated[list[int], ("i1", len(CRITERIA))]
_ValuePerIndicator: TypeAlias = Annotated[list[int], ("i1", len(PER_AIRCRAFT))]


class Traits(TypedDict):
    """What is true of every message with one condition, under the query's profile."""

    counted: Bool
    """It is an aircraft's message, sent inside the area."""
    timed: Bool
    """Its input has times, though perhaps no dates."""
    decoded: Bool
    """It is a position report that a ground station had decoded."""
    has_position: Bool
    """It holds an encoded position."""
    is_fix: Bool
    """That position was decoded and accepted."""
    rejected: Bool
    """That position was decoded, and not believed."""
    horizon_checked: Bool
    """Its place was compared with the radio horizon of its receiver."""
    fails: _FlagPerCheck
    """For each of `CHECKS`, whether the message fails it."""
    implausible: Bool
    """It fails a check, and too many did so shortly before for that to be a glitch."""
    airborne: Bool
    """It is a position report that shows its aircraft to be flying."""
    degraded: Bool
    """It is an airborne report whose integrity is below the threshold for interference."""
    healthy: Bool
    """It is an airborne report that states its integrity, and is not degraded."""
    kind: Int8
    """A `Kind`."""
    place: Int8
    """A `Place`."""
    version: Int8
    outcome: Int8
    """An index into `OUTCOMES`. It has a meaning only for a position report."""
    failed: _FlagPerCriterion
    """For each of `CRITERIA`, whether it is a position report that falls short."""
    missing: _FlagPerCriterion
    """For each of `CRITERIA`, whether it is a position report that lacks a needed value."""
    judged_on: _ValuePerCriterion
    """For each of `CRITERIA`, the value that it is judged on, or `NO_VALUE`."""
    values: _ValuePerIndicator
    """For each of `PER_AIRCRAFT`, the value that it sends itself, or `NO_VALUE`."""


Trait: TypeAlias = Literal[
    "counted",
    "timed",
    "decoded",
    "has_position",
    "is_fix",
    "rejected",
    "horizon_checked",
    "fails",
    "implausible",
    "airborne",
    "degraded",
    "healthy",
    "kind",
    "place",
    "version",
    "outcome",
    "failed",
    "missing",
    "judged_on",
    "values",
]
TraitTable: TypeAlias = Records[Traits, Trait]
TRAITS = RecordType[Traits, Trait](Traits)


@dataclass(frozen=True)
class Classified:
    """A block of spans with their meaning. Span `n` has the traits `traits[which[n]]`."""

    spans: Spans
    conditions: Ints
    """The distinct conditions of the spans, with their versions resolved."""
    traits: TraitTable
    """One for each of `conditions`."""
    which: Ints
    """For each span, its index into `conditions` and `traits`."""
    flights: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    """For each span, its `Placement.flight`. The live view has none."""

    def __getitem__(self, trait: Trait) -> Column:
        """One trait of each span."""
        return self.traits[trait].take(self.which, axis=0)


class Classifier:
    """Gives spans their traits, and remembers the conditions that it has judged."""

    def __init__(self, settings: Settings, method: Method) -> None:
        self._profile = settings.all_profiles[settings.profile]
        self._thresholds = settings.interference
        self._method = method
        # Traits are kept as bytes, which join far faster than NumPy's records.
        self._known: dict[int, bytes] = {}

    def classify(self, spans: Spans) -> Classified:
        """The spans' conditions must be resolved."""
        resolved = np.ascontiguousarray(spans["condition"])
        conditions = distinct(resolved)
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        traits = TRAITS.from_bytes(b"".join(map(self._trait_bytes, conditions.tolist())))
        return Classified(spans, conditions, traits, np.searchsorted(conditions, resolved))

    def _trait_bytes(self, packed: int) -> bytes:
        if packed not in self._known:
            table = TRAITS.zeros(1)
            self._fill(table[0], packed)
            self._known[packed] = table.tobytes()
        return self._known[packed]

    def _fill(self, traits: Traits, packed: int) -> None:
        meaning = condition.unpack(packed, self._method)
        claims = meaning.claims
        traits["counted"] = meaning.place == Place.INSIDE and meaning.kind != Kind.RECORDING
        traits["timed"] = not bits(packed, condition.UNTIMED)
        traits["decoded"] = meaning.decoded
        traits["airborne"] = meaning.airborne
        traits["has_position"] = bool(bits(packed, condition.HAS_POSITION))
        traits["is_fix"] = bool(bits(packed, condition.IS_FIX))
        traits["rejected"] = bool(bits(packed, condition.REJECTED))
        traits["horizon_checked"] = bool(bits(packed, condition.HORIZON_CHECKED))
        failed_checks = names_of(bits(packed, condition.FAILS))
        traits["fails"] = [name in failed_checks for name in CHECKS]
        traits["implausible"] = bool(bits(packed, condition.IMPLAUSIBLE))
        traits["kind"] = meaning.kind
        traits["place"] = meaning.place
        traits["version"] = meaning.version
        traits["values"] = [meaning.values.get(name, NO_VALUE) for name in PER_AIRCRAFT]

        if meaning.airborne and claims.integrity is not None:
            threshold = self._thresholds.nuc_p if meaning.version == 0 else self._thresholds.nic
            traits["degraded"] = claims.integrity.level < threshold
            traits["healthy"] = not traits["degraded"]

        verdict = judge(claims, self._profile)
        traits["outcome"] = OUTCOMES.index(verdict.outcome)
        judged_on = [claims.value(name) for name in CRITERIA]
        traits["judged_on"] = [NO_VALUE if value is None else value for value in judged_on]
        if meaning.kind == Kind.POSITION:
            traits["failed"] = [name in verdict.failed for name in CRITERIA]
            traits["missing"] = [name in verdict.missing for name in CRITERIA]
