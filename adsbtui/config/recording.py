"""The recorder's settings."""

from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from adsbtui.basics.address import parse_address
from adsbtui.basics.errors import InputError, SettingError
from adsbtui.basics.geo import Point

Seconds = Annotated[float, Meta(gt=0, le=30 * 86400)]
Positive = Annotated[float, Meta(gt=0, le=1e9)]
NotNegative = Annotated[float, Meta(ge=0, le=1e12)]
AntennaHeight = Annotated[float, Meta(ge=-500, le=40_000)]

_FORMULA_STARTS = ("=", "+", "-", "@")
"""A spreadsheet takes a cell that begins with one of these for a formula."""


class Receiver(Struct, frozen=True, kw_only=True):
    """One source of frames. Its addresses are well formed, and its name is safe in a CSV cell."""

    name: Annotated[str, Meta(min_length=1, max_length=300)]
    addresses: Annotated[tuple[str, ...], Meta(min_length=1)]
    """HOST:PORT, tried in order."""
    stall_after: Seconds = 90
    """Reconnect after this long without a byte."""
    quiet_after: Seconds = 600
    """Warn after this long without an ADS-B message."""
    position: Point | None = None
    """Where its antenna is, if not at the reference."""
    antenna_m: AntennaHeight | None = None
    """Its antenna's height above sea level."""

    def __post_init__(self) -> None:
        # The name is a cell of every archive line, and is written there without quoting.
        breaks_the_line = "," in self.name or '"' in self.name or not self.name.isprintable()
        if breaks_the_line or self.name.startswith((*_FORMULA_STARTS, "legacy:")):
            raise SettingError(
                "name",
                "cannot hold a comma, a quote or a control character, "
                "nor begin with = + - @ or legacy:",
            )
        for index, address in enumerate(self.addresses):
            try:
                parse_address(address)
            except InputError as error:
                raise SettingError("addresses", str(error), index) from None


class RecordingSettings(Struct, frozen=True, kw_only=True):
    """What the recorder keeps, for how long, and when it warns."""

    all_frames: bool = False
    """Keep every Mode S frame, not only DF17 and DF18."""
    legacy_dir: Path | None = None
    """Also write AnalyzeADSB's hourly files, into this folder."""
    buffer_mb: Positive = 32
    """Messages wait in this much memory while the disk refuses them."""
    keep_days: Positive | None = None
    """Delete finished hours older than this."""
    keep_gb: Positive | None = None
    """Delete the oldest finished hours while the archive is larger than this."""
    summarise: bool = True
    """Have each finished hour summarised, so that later analyses need not read it."""
    warn_free_mb: NotNegative = 500
    """Warn when the disk has less room than this."""
    warn_days_left: NotNegative = 7
    """Warn when the disk will be full in fewer days than this."""
    on_health_change: str | None = None
    """A shell command. The details are in its environment, and are never put into its text."""
