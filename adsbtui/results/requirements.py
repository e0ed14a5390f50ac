"""The requirement figures that follow from the histograms alone."""

from collections.abc import Mapping

import msgspec

from adsbtui.quality.profiles import Profile, suffices
from adsbtui.quality.tables import NUC_P_BY_TYPE_CODE
from adsbtui.results.schema import Requirement, Share, VersionCounts, histogram


def _add_version_0(share: Share, counts: VersionCounts, profile: Profile) -> None:
    """Version 0 states its integrity and its accuracy together, by the type code."""
    for type_code, count in counts["type_code"].items():
        share["total"] += count
        if profile.accepts_version_0(NUC_P_BY_TYPE_CODE[int(type_code)]):
            share["pass"] += count


def _add(share: Share, indicator: str, counts: VersionCounts, limits: Mapping[str, int]) -> None:
    for value, count in (histogram(counts, indicator) or {}).items():
        share["total"] += count
        if suffices(indicator, int(value), limits.get(indicator)):
            share["pass"] += count


def requirement(versions: Mapping[str, VersionCounts], profile: Profile) -> Requirement:
    """Integrity, accuracy and SIL, each alone.

    The other figures are None, since histograms do not say which values were sent together.
    """
    integrity: Share = {"pass": 0, "total": 0}
    accuracy: Share = {"pass": 0, "total": 0}
    sil: Share = {"pass": 0, "total": 0}
    for version, counts in versions.items():
        if version == "0":
            _add_version_0(integrity, counts, profile)
            _add_version_0(accuracy, counts, profile)
        else:
            limits = profile.limits(int(version))
            _add(integrity, "nic", counts, limits)
            _add(accuracy, "nac_p", counts, limits)
            _add(sil, "sil", counts, limits)
    return {
        "overall": None,
        "integrity": integrity,
        "accuracy": accuracy,
        "sil": sil,
        "failed": None,
        "missing": None,
        "limits": msgspec.to_builtins(profile),
    }
