"""Every setting, with its default and its limits."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Self

from msgspec import Meta, Struct, field
from msgspec.structs import replace

from adsbtui.basics.address import parse_address
from adsbtui.basics.errors import InputError, SettingError
from adsbtui.basics.geo import Area, Point
from adsbtui.basics.text import quoted
from adsbtui.config.plausibility import PlausibilitySettings
from adsbtui.config.recording import Positive, Receiver, RecordingSettings
from adsbtui.config.update import UpdateSettings
from adsbtui.quality.profiles import BUILT_IN_PROFILES, DEFAULT_PROFILE, Profile, check_profile_name

_USUAL_GAP_S = 300
_USUAL_QUIET_S = 1800


class InterferenceSettings(Struct, frozen=True, kw_only=True):
    """When GNSS interference is suspected."""

    nic: Annotated[int, Meta(ge=1, le=11)] = 7
    """An airborne report below this NIC is degraded."""
    nuc_p: Annotated[int, Meta(ge=1, le=9)] = 6
    """The same for version 0."""
    min_reports: Annotated[int, Meta(ge=1)] = 10
    """An aircraft needs this many degraded reports, and as many healthy ones."""
    min_aircraft: Annotated[int, Meta(ge=1)] = 3
    """An event needs this many degraded aircraft."""
    gap_s: Annotated[float, Meta(gt=0, le=86400)] = _USUAL_GAP_S
    """Degraded spells this close in time belong together..."""
    distance_km: Annotated[float, Meta(gt=0, le=20000)] = 150
    """...if they are also this close in place."""
    cell_deg: Annotated[float, Meta(ge=0.05, le=10)] = 0.5
    """The side of a map cell."""
    quiet_s: Annotated[float, Meta(gt=0, le=86400)] | None = None
    """An event ends after this long with no sign of interference."""

    @property
    def longest_hole_s(self) -> float:
        """`quiet_s` as it applies. Whoever shortens only `gap_s` wants events cut that finely."""
        if self.quiet_s is not None:
            return max(self.quiet_s, self.gap_s)
        if self.gap_s < _USUAL_GAP_S:
            return self.gap_s
        return max(_USUAL_QUIET_S, self.gap_s)


class Settings(Struct, frozen=True, kw_only=True):
    """A whole config. Receivers have distinct names, and `profile` names a profile that exists."""

    data_dir: Path = Path("Data")
    """The archive. In a file, a relative path starts at that file's folder."""
    reference: Point | None = None
    """Where the receiver is."""
    max_range_nm: Annotated[float, Meta(gt=0, le=11000)] = 450.0
    """A position further than this from the reference is rejected."""
    receivers: Annotated[tuple[Receiver, ...], Meta(min_length=1)] = (
        Receiver(name="local", addresses=("127.0.0.1:30005",)),
    )
    areas: dict[str, Area] = field(default_factory=dict)
    """Named areas. The Analysis form starts from the first."""
    profile: str = DEFAULT_PROFILE
    """The profile behind live verdicts, the aircraft table and the trends."""
    profiles: dict[str, Profile] = field(default_factory=dict)
    """The user's own profiles, beside the built-in ones."""
    recording: RecordingSettings = field(default_factory=RecordingSettings)
    interference: InterferenceSettings = field(default_factory=InterferenceSettings)
    plausibility: PlausibilitySettings = field(default_factory=PlausibilitySettings)
    aircraft_database: Path | None = None
    """tar1090's or OpenSky's CSV file of registrations and types."""
    update: UpdateSettings = field(default_factory=UpdateSettings)
    cache_gb: Positive = 20
    """The most that a folder of cached hour summaries may hold."""
    ascii: bool = False
    """Draw with ASCII characters only."""
    source: Path | None = None
    """The file these settings came from. Neither this nor what follows is a key in it."""
    given_addresses: tuple[str, ...] = ()
    """The addresses that replaced the file's receivers."""
    area_problems: dict[str, str] = field(default_factory=dict)
    """By name, why an area's file could not be read. Such an area is not in `areas`."""

    def __post_init__(self) -> None:
        names = [receiver.name for receiver in self.receivers]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise SettingError("receivers", f"two receivers are named {quoted(repeated[0])}")
        if taken := [name for name in self.profiles if name in BUILT_IN_PROFILES]:
            raise SettingError(
                "profiles", f"{quoted(taken[0])} is built in: give yours another name"
            )
        try:
            check_profile_name(self.profile, self.all_profiles)
        except InputError as error:
            raise SettingError("profile", str(error)) from None

    @property
    def all_profiles(self) -> dict[str, Profile]:
        return BUILT_IN_PROFILES | self.profiles

    @property
    def area_names(self) -> tuple[str, ...]:
        """Those of areas that could not be read come last."""
        return (*self.areas, *self.area_problems)

    def area(self, name: str) -> Area:
        if name in self.area_problems:
            raise InputError(self.area_problems[name])
        if name not in self.areas:
            names = self.area_names
            known = f"there are {', '.join(names)}" if names else "the config names none"
            raise InputError(f"no area is named {quoted(name)}; {known}")
        return self.areas[name]

    def with_addresses(self, addresses: Iterable[str]) -> Self:
        """These settings with one receiver for each address, named after it.

        They keep the first configured receiver's time limits. With no address, nothing changes.
        """
        names = dict.fromkeys(str(parse_address(address)) for address in addresses)
        if not names:
            return self
        first = self.receivers[0]
        receivers = tuple(
            replace(first, name=name, addresses=(name,), position=None, antenna_m=None)
            for name in names
        )
        return replace(self, receivers=receivers, given_addresses=tuple(names))
