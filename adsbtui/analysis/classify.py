"""Spans beside what their conditions mean under a query."""

from dataclasses import dataclass

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.config.settings import Settings
from adsbtui.modes.me import bits
from adsbtui.quality.profiles import CRITERIA, judge
from adsbtui.quality.tables import Method
from adsbtui.tracking import condition
from adsbtui.tracking.records import Kind, Place

OUTCOMES = ("pass", "fail", "unknown")
INDICATORS = ("nuc_p", "nic", "nac_p", "nac_v", "sil", "sda", "gva", "nic_baro")

_TRAITS = np.dtype(
    [
        *(
            (name, "?")
            for name in ("counted", "timed", "has_position", "is_fix", "degraded", "healthy")
        ),
        ("kind", "i1"),
        ("place", "i1"),
        ("version", "i1"),
        # Under the chosen profile, for position reports.
        ("outcome", "i1"),
        ("failed", "?", len(CRITERIA)),
        ("missing", "?", len(CRITERIA)),
        # Values, or -1: those that a report is judged on, and those that a message adds to histograms.
        ("judged_on", "i1", len(CRITERIA)),
        ("values", "i1", len(INDICATORS)),
    ]
)
_MOST_REMEMBERED = 1 << 16


@dataclass(frozen=True)
class Classified:
    spans: Array
    conditions: Array
    """The distinct conditions among them, resolved."""
    traits: Array
    """One for each of `conditions`."""
    which: Array
    """For each span, its index into those two."""

    def __getitem__(self, trait: str) -> Array:
        """A trait of each span."""
        values: Array = self.traits[trait].take(self.which, axis=0)
        return values


class Classifier:
    def __init__(self, settings: Settings, method: Method) -> None:
        self._profile = settings.all_profiles[settings.profile]
        self._thresholds, self._method = settings.interference, method
        self._known: dict[int, bytes] = {}

    def classify(self, spans: Array, fleet: Array) -> Classified:
        """`fleet` tells what each aircraft announced first."""
        owners = spans["aircraft"]
        if len(fleet):
            resolved = condition.resolved(
                spans["condition"], fleet["first_version"][owners], fleet["first_nic_a"][owners]
            )
        else:
            resolved = spans["condition"]
        conditions = _distinct(resolved)
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        traits = np.frombuffer(b"".join(map(self._traits, conditions.tolist())), _TRAITS)
        return Classified(spans, conditions, traits, np.searchsorted(conditions, resolved))

    def _traits(self, packed: int) -> bytes:
        if packed not in self._known:
            self._known[packed] = np.array(self._work_out(packed), _TRAITS).tobytes()
        return self._known[packed]

    def _work_out(self, packed: int) -> tuple[object, ...]:
        meaning = condition.unpack(packed, self._method)
        claims, verdict = meaning.claims, judge(meaning.claims, self._profile)
        is_report = meaning.kind == Kind.POSITION
        threshold = self._thresholds.nic if meaning.version else self._thresholds.nuc_p
        degraded = claims.integrity is not None and claims.integrity.level < threshold
        return (
            meaning.place == Place.INSIDE and meaning.kind != Kind.RECORDING,
            not bits(packed, condition.UNTIMED),
            bits(packed, condition.HAS_POSITION),
            bits(packed, condition.IS_FIX),
            meaning.airborne and degraded,
            meaning.airborne and not degraded,
            meaning.kind,
            meaning.place,
            meaning.version,
            OUTCOMES.index(verdict.outcome),
            [is_report and name in verdict.failed for name in CRITERIA],
            [is_report and name in verdict.missing for name in CRITERIA],
            [-1 if (value := claims.value(name)) is None else value for name in CRITERIA],
            [meaning.values.get(name, -1) for name in INDICATORS],
        )


class Distinct:
    """A growing set of integers."""

    def __init__(self) -> None:
        self._parts = [np.empty(0, np.int64)]
        self._added = 0

    def add(self, values: Array) -> None:
        self._parts.append(_distinct(values))
        self._added += len(self._parts[-1])
        if self._added > len(self._parts[0]):
            self.values()

    def values(self) -> Array:
        self._parts, self._added = [_distinct(np.concatenate(self._parts))], 0
        return self._parts[0]


def _distinct(values: Array) -> Array:
    """As `np.unique`, whose hashing is several times slower than a sort where most values differ."""
    ordered = np.sort(values)
    kept: Array = ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]
    return kept
