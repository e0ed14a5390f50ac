"""The result's account of copies: how many there were, and each receiver's lag."""

from collections import Counter
from dataclasses import dataclass, field

from adsbtui.analysis.hours.summary import LagSum, Summary
from adsbtui.analysis.values import seconds
from adsbtui.basics.text import quoted
from adsbtui.basics.times import SECOND
from adsbtui.results.schema import Copies, ReceiverCopies

_LEAST_TOO_LATE = 20
"""Fewer late copies than this are not worth a warning."""


@dataclass
class _Lags:
    """How late frames came again, keyed by the names of the later path and the earlier one."""

    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    sums: Counter[tuple[str, str]] = field(default_factory=Counter)
    """In microseconds."""

    def add(self, lags: list[LagSum]) -> None:
        for lag in lags:
            self.counts[lag.later, lag.earlier] += lag.count
            self.sums[lag.later, lag.earlier] += lag.total


@dataclass
class CopyAccount:
    """The copies of all the hours."""

    by_path: Counter[str] = field(default_factory=Counter)
    estimated: int = 0
    lags: _Lags = field(default_factory=_Lags)
    too_late: _Lags = field(default_factory=_Lags)

    def add(self, summary: Summary) -> None:
        self.by_path.update(summary.copies)
        self.estimated += summary.estimated_copies
        self.lags.add(summary.lags)
        self.too_late.add(summary.too_late)


def _lags_behind_quickest(lags: _Lags) -> dict[str, float]:
    """For each path that shares frames with another, its mean lag in microseconds.

    Paths are joined into groups, by the pairs that share most frames first. Each group has its own
    quickest path, since nothing says how one group's stamps relate to another's.
    """
    shared = Counter[tuple[str, str]]()
    for (later, earlier), count in sorted(lags.counts.items()):
        if later != earlier:
            shared[min(later, earlier), max(later, earlier)] += count
    # A group maps its paths to their lags. At first each path is a group of its own.
    groups = {path: {path: 0.0} for pair in shared for path in pair}
    for (one, other), count in shared.most_common():
        group = groups[one]
        if other in group:
            continue
        other_behind_one = (lags.sums[other, one] - lags.sums[one, other]) / count
        shift = group[one] + other_behind_one - groups[other][other]
        for path, lag in groups[other].items():
            group[path] = lag + shift
            groups[path] = group
    return {path: group[path] - min(group.values()) for path, group in groups.items()}


def copies_found(totals: CopyAccount) -> Copies:
    lags = totals.lags
    behind = _lags_behind_quickest(lags)
    by_name: dict[str, ReceiverCopies] = {}
    for path, count in totals.by_path.items():
        doubled = lags.counts[path, path]
        if count or path in behind:
            by_name[path] = {
                "copies": count,
                "lag_s": seconds(behind[path]) if path in behind else None,
                "twice_after_s": seconds(lags.sums[path, path] / doubled) if doubled else None,
            }
    return {
        "count": totals.by_path.total(),
        "estimated": totals.estimated,
        "receivers": dict(sorted(by_name.items())),
    }


def late_copy_warnings(totals: CopyAccount) -> list[str]:
    """Names the receivers whose copies came too late to be left out of the counts."""
    too_late = totals.too_late
    warnings = []
    for (later, earlier), count in too_late.counts.items():
        if count < _LEAST_TOO_LATE:
            continue
        later_name = quoted(later)
        earlier_name = quoted(earlier)
        delay = f"about {too_late.sums[later, earlier] / count / SECOND:.0f} s"
        if later_name == earlier_name:
            when = f"again, {delay} later"
        else:
            when = f"{delay} after {earlier_name} did"
        warnings.append(
            f"receiver {later_name} brought {count:,} position reports {when}. "
            "Copies that are over 3 s apart count twice: check the receivers' clocks"
        )
    return sorted(warnings)
