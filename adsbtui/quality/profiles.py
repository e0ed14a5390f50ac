"""Requirement profiles, and the verdict on one position report."""

from collections.abc import Mapping
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.quality.indicators import BY_KEY, CRITERIA, level_key
from adsbtui.quality.tables import HIGHEST_DEFINED, Integrity

Outcome = Literal["pass", "fail", "unknown"]
Level = Annotated[int, Meta(ge=0, le=3)]

DEFAULT_PROFILE = "rad-tma"


class Profile(Struct, frozen=True, kw_only=True):
    """The minimum of each criterion, in a field that has the criterion's key as its name.

    A criterion that is left out is not required. But where a profile requires a NIC or a NACp,
    version 0 can only pass by `nuc_p`.
    """

    description: str = ""
    source: str = ""
    version: Level = 0
    nuc_p: Annotated[int, Meta(ge=0, le=9)] | None = None
    nic: Annotated[int, Meta(ge=0, le=11)] | None = None
    nac_p: Annotated[int, Meta(ge=0, le=11)] | None = None
    sil: Level | None = None
    sil_v1: Level | None = None
    """The SIL asked of version 1, where it differs from `sil`."""
    sda: Level | None = None
    nac_v: Annotated[int, Meta(ge=0, le=4)] | None = None

    def limits(self, version: int) -> dict[str, int]:
        """The minimum of each indicator that is asked of this version."""
        limits = {}
        for key in CRITERIA:
            if key == "version" or not BY_KEY[key].is_judged_in(version):
                continue
            limit = getattr(self, key)
            if key == "sil" and version == 1 and self.sil_v1 is not None:
                limit = self.sil_v1
            if limit is not None:
                limits[key] = limit
        return limits

    def accepts_version_0(self, claim: Integrity) -> bool:
        """Whether a NUCp suffices. A report with no bound meets nothing."""
        if self.nuc_p is None:
            return self.nic is None and self.nac_p is None
        return claim.rc is not None and claim.level >= self.nuc_p


BUILT_IN_PROFILES = {
    "nra-enroute": Profile(
        description="no radar, 5 NM",
        source="EASA AMC 20-24, ED-126",
        nuc_p=4,
        nic=4,
        nac_p=5,
        sil=3,
        sil_v1=2,
    ),
    "nra-tma": Profile(
        description="no radar, 3 NM",
        source="ED-126",
        nuc_p=5,
        nic=5,
        nac_p=6,
        sil=3,
        sil_v1=2,
    ),
    "rad-enroute": Profile(
        description="radar, 5 NM",
        source="EASA CS-ACNS, ED-161",
        nuc_p=6,
        nic=5,
        nac_p=7,
        sil=3,
        sil_v1=2,
        sda=2,
        nac_v=1,
    ),
    "rad-tma": Profile(
        description="radar, 3 NM",
        source="EASA CS-ACNS, ED-161",
        nuc_p=6,
        nic=6,
        nac_p=7,
        sil=3,
        sil_v1=2,
        sda=2,
        nac_v=1,
    ),
    "eu": Profile(
        description="EU mandate",
        source="Regulation 2023/1770, CS-ACNS",
        version=2,
        nic=6,
        nac_p=7,
        sil=3,
        sda=2,
        nac_v=1,
    ),
    "faa": Profile(
        description="US mandate",
        source="14 CFR 91.227(c)",
        version=2,
        nic=7,
        nac_p=8,
        sil=3,
        sda=2,
        nac_v=1,
    ),
}


def check_profile_name(name: str, profiles: Mapping[str, Profile]) -> str:
    if name not in profiles:
        raise InputError(f"no profile is named {quoted(name)}; there are {', '.join(profiles)}")
    return name


class Claims(NamedTuple):
    """Everything a position report is judged on. None is "not heard lately"; zero is a value."""

    version: int
    integrity: Integrity | None
    nac_p: int | None = None
    sil: int | None = None
    sda: int | None = None
    nac_v: int | None = None

    def value(self, criterion: str) -> int | None:
        """The value behind one of `CRITERIA`."""
        if criterion in ("nuc_p", "nic"):
            if self.integrity is None or criterion != level_key(self.version):
                return None
            return self.integrity.level
        value: int | None = getattr(self, criterion)
        return value


class Verdict(NamedTuple):
    """The criteria that fall short, and those that are needed but were not heard."""

    failed: tuple[str, ...]
    missing: tuple[str, ...]

    @property
    def outcome(self) -> Outcome:
        if self.failed:
            return "fail"
        return "unknown" if self.missing else "pass"


def suffices(indicator: str, value: int, limit: int | None) -> bool:
    """Whether a value meets a minimum. A reserved value meets none."""
    return limit is None or limit <= value <= HIGHEST_DEFINED.get(indicator, value)


def _judge_version_0(claim: Integrity | None, profile: Profile) -> Verdict:
    is_ruled_out = profile.version > 0
    failed = ("version",) if is_ruled_out else ()
    if claim is None:
        return Verdict(failed, missing=("nuc_p",))
    version_is_whole_cause = is_ruled_out and profile.nuc_p is None
    if version_is_whole_cause or profile.accepts_version_0(claim):
        return Verdict(failed, missing=())
    return Verdict((*failed, "nuc_p"), missing=())


def judge(claims: Claims, profile: Profile) -> Verdict:
    """The verdict on a position report."""
    if claims.version == 0:
        return _judge_version_0(claims.integrity, profile)
    failed = ["version"] if claims.version < profile.version else []
    missing = []
    for indicator, limit in profile.limits(claims.version).items():
        value = claims.value(indicator)
        if value is None:
            missing.append(indicator)
        elif not suffices(indicator, value, limit):
            failed.append(indicator)
    return Verdict(tuple(failed), tuple(missing))
