"""The result's account of copies: how many there were, and each receiver's lag."""

from collections import Counter
from collections.abc import Iterator

from adsbtui.basics.text import quoted
from adsbtui.basics.times import SECOND
from adsbtui.formats.messages import Receivers, path_name
from adsbtui.results.schema import Copies, ReceiverCopies
from adsbtui.tracking.copies.totals import CopyTotals, Lags

_UNNAMED = "unnamed"
_LEAST_TOO_LATE = 20


def _lags_behind_quickest(lags: Lags) -> dict[int, float]:
    """For each path that shares frames with another, its mean lag in microseconds.

    Paths are joined into groups, by the pairs that share most frames first. Each group has its own
    quickest path, since nothing says how one group's stamps relate to another's.
    """
    shared = Counter[tuple[int, int]]()
    for (later, earlier), count in sorted(lags.counts.items()):
        if later != earlier:
            shared[min(later, earlier), max(later, earlier)] += count
    groups = {path: {path: 0.0} for pair in shared for path in pair}
    for (one, other), count in shared.most_common():
        group = groups[one]
        if other not in group:
            behind = (lags.sums[other, one] - lags.sums[one, other]) / count
            shift = group[one] + behind - groups[other][other]
            for path, lag in groups[other].items():
                group[path] = lag + shift
                groups[path] = group
    return {path: group[path] - min(group.values()) for path, group in groups.items()}


def _seconds(microseconds: float) -> float:
    return round(microseconds / SECOND, 3)


def copies_found(totals: CopyTotals, receivers: Receivers) -> Copies:
    lags = totals.lags
    behind = _lags_behind_quickest(lags)
    by_name: dict[str, ReceiverCopies] = {}
    for path, count in totals.by_path.items():
        doubled = lags.counts[path, path]
        if count or path in behind:
            by_name[path_name(path, receivers, _UNNAMED)] = {
                "copies": count,
                "lag_s": _seconds(behind[path]) if path in behind else None,
                "twice_after_s": _seconds(lags.sums[path, path] / doubled) if doubled else None,
            }
    return {
        "count": totals.by_path.total(),
        "estimated": totals.estimated,
        "receivers": dict(sorted(by_name.items())),
    }


def late_copy_warnings(totals: CopyTotals, receivers: Receivers) -> Iterator[str]:
    too_late = totals.too_late
    found = []
    for pair, count in too_late.counts.items():
        if count >= _LEAST_TOO_LATE:
            later, earlier = (quoted(path_name(path, receivers, _UNNAMED)) for path in pair)
            delay = f"about {too_late.sums[pair] / count / SECOND:.0f} s"
            when = f"again, {delay} later" if later == earlier else f"{delay} after {earlier} did"
            found.append(
                f"receiver {later} brought {count:,} position reports {when}. Copies that are over "
                "3 s apart count twice: check the receivers' clocks"
            )
    yield from sorted(found)
