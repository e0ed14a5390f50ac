"""The requirement figures that follow from the histograms alone."""

from collections import Counter
from collections.abc import Mapping

import msgspec

from adsbtui.quality.profiles import Profile, suffices
from adsbtui.quality.tables import NUC_P_BY_TYPE_CODE, NUC_P_CLAIMS, Integrity
from adsbtui.results.schema import Requirement, Share, VersionCounts, decoded_count, histogram


def _claims_of_frames(counts: VersionCounts) -> Counter[Integrity]:
    claims: Counter[Integrity] = Counter()
    for type_code, count in counts["type_code"].items():
        claims[NUC_P_BY_TYPE_CODE[int(type_code)]] += count
    return claims


def claims_of_decoded(counts: VersionCounts) -> Counter[Integrity]:
    """What version 0's decoded reports claim, which is all that its type codes do not explain."""
    if not decoded_count(counts):
        return Counter()
    *in_air, unbounded_on_surface = NUC_P_CLAIMS
    claims = Counter({claim: counts["nuc_p"].get(str(claim.level), 0) for claim in in_air})
    # It shares its NUCp with a claim that has a bound, so only the radii tell the two apart.
    on_surface = counts["rc_m"].get("unknown", 0) - counts["nuc_p"].get("0", 0)
    claims[unbounded_on_surface] = on_surface
    claims[in_air[unbounded_on_surface.level]] -= on_surface
    return claims - _claims_of_frames(counts)


def _add_version_0(share: Share, counts: VersionCounts, profile: Profile) -> None:
    """Version 0 states its integrity and its accuracy together, by type code or NUCp."""
    claims = _claims_of_frames(counts) + claims_of_decoded(counts)
    for claim, count in claims.items():
        share["total"] += count
        if profile.accepts_version_0(claim):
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
