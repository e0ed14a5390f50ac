"""Requirement profiles, and the verdict on one position report."""

from collections.abc import Mapping
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.quality.tables import HIGHEST_DEFINED, Integrity

Outcome = Literal["pass", "fail", "unknown"]
Level = Annotated[int, Meta(ge=0, le=3)]

CRITERIA = ("version", "nuc_p", "nic", "nac_p", "sil", "sda", "nac_v")
DEFAULT_PROFILE = "rad-tma"


class Profile(Struct, frozen=True, kw_only=True):
    """Minimum values. One left out is not required, except that version 0 needs `nuc_p` to meet a `nic`."""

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
        asked = {"nuc_p": self.nuc_p}
        if version >= 1:
            sil = self.sil_v1 if version == 1 and self.sil_v1 is not None else self.sil
            asked = {"nic": self.nic, "nac_p": self.nac_p, "sil": sil}
        if version >= 2:
            asked |= {"sda": self.sda, "nac_v": self.nac_v}
        return {name: limit for name, limit in asked.items() if limit is not None}

    def accepts_version_0(self, claim: Integrity) -> bool:
        """Whether a NUCp suffices. A report with no bound meets nothing."""
        if self.nuc_p is None:
            return self.nic is None and self.nac_p is None
        return claim.rc is not None and claim.level >= self.nuc_p


def _european(
    description: str, source: str, nuc_p: int, nic: int, nac_p: int, **more: int
) -> Profile:
    return Profile(
        description=description,
        source=source,
        nuc_p=nuc_p,
        nic=nic,
        nac_p=nac_p,
        sil_v1=2,
        sil=3,
        **more,
    )


def _mandate(description: str, source: str, nic: int, nac_p: int) -> Profile:
    return Profile(
        description=description,
        source=source,
        version=2,
        nic=nic,
        nac_p=nac_p,
        sil=3,
        sda=2,
        nac_v=1,
    )


BUILT_IN_PROFILES = {
    "nra-enroute": _european("no radar, 5 NM", "EASA AMC 20-24, ED-126", 4, 4, 5),
    "nra-tma": _european("no radar, 3 NM", "ED-126", 5, 5, 6),
    "rad-enroute": _european("radar, 5 NM", "EASA CS-ACNS, ED-161", 6, 5, 7, sda=2, nac_v=1),
    "rad-tma": _european("radar, 3 NM", "EASA CS-ACNS, ED-161", 6, 6, 7, sda=2, nac_v=1),
    "eu": _mandate("EU mandate", "Regulation 1207/2011, CS-ACNS", 6, 7),
    "faa": _mandate("US mandate", "14 CFR 91.227(c)", 7, 8),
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
            applies = (criterion == "nuc_p") == (self.version == 0)
            return self.integrity.level if applies and self.integrity else None
        value: int | None = getattr(self, criterion)
        return value


class Verdict(NamedTuple):
    """The criteria that fall short, and those that are needed but were not heard."""

    failed: tuple[str, ...]
    missing: tuple[str, ...]

    @property
    def outcome(self) -> Outcome:
        return "fail" if self.failed else "unknown" if self.missing else "pass"


def suffices(indicator: str, value: int, limit: int | None) -> bool:
    return limit is None or limit <= value <= HIGHEST_DEFINED.get(indicator, value)


def judge(claims: Claims, profile: Profile) -> Verdict:
    failed = ["version"] if claims.version < profile.version else []
    if claims.version == 0:
        if claims.integrity is None:
            return Verdict(tuple(failed), ("nuc_p",))
        # Where the version is ruled out and no NUCp is named, the version is the whole cause.
        if not profile.accepts_version_0(claims.integrity) and not (
            failed and profile.nuc_p is None
        ):
            failed.append("nuc_p")
        return Verdict(tuple(failed), ())
    missing = []
    for indicator, limit in profile.limits(claims.version).items():
        value = claims.value(indicator)
        if value is None:
            missing.append(indicator)
        elif not suffices(indicator, value, limit):
            failed.append(indicator)
    return Verdict(tuple(failed), tuple(missing))
