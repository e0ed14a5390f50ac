"""The requirement figures that follow from the histograms alone."""

from collections.abc import Mapping

import msgspec

from adsbtui.quality.profiles import Profile, suffices
from adsbtui.quality.tables import NUC_P_BY_TYPE_CODE
from adsbtui.results.schema import Histogram, Requirement, Share, VersionCounts


def _add(share: Share, histogram: Histogram, passing: set[str]) -> None:
    share["pass"] += sum(histogram[value] for value in passing)
    share["total"] += sum(histogram.values())


def requirement(versions: Mapping[str, VersionCounts], profile: Profile) -> Requirement:
    """Integrity, accuracy and SIL. `overall` needs each report beside its aircraft's state, so it is None."""
    integrity, accuracy, sil = (Share({"pass": 0, "total": 0}) for _ in range(3))
    for version, counts in versions.items():
        if version == "0":
            codes = counts["type_code"]
            passing = {
                code for code in codes if profile.accepts_version_0(NUC_P_BY_TYPE_CODE[int(code)])
            }
            _add(integrity, codes, passing)
            _add(accuracy, codes, passing)
            continue
        limits = profile.limits(int(version))
        for share, name, values in (
            (integrity, "nic", counts["nic"]),
            (accuracy, "nac_p", counts["nac_p"]),
            (sil, "sil", counts["sil"]),
        ):
            _add(
                share,
                values,
                {value for value in values if suffices(name, int(value), limits.get(name))},
            )
    return {
        "overall": None,
        "integrity": integrity,
        "accuracy": accuracy,
        "sil": sil,
        "failed": None,
        "missing": None,
        "limits": msgspec.to_builtins(profile),
    }
