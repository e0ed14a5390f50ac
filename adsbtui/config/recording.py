"""The recorder's settings."""

from typing import Annotated

from msgspec import Meta, Struct

from adsbtui.basics.address import parse_address
from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

Seconds = Annotated[float, Meta(gt=0, le=30 * 86400)]


class Receiver(Struct, frozen=True, kw_only=True):
    name: Annotated[str, Meta(min_length=1, max_length=100)]
    addresses: Annotated[tuple[str, ...], Meta(min_length=1)]
    """HOST:PORT, tried in order."""
    stall_after: Seconds = 90
    """Reconnect after this long without a byte."""

    def __post_init__(self) -> None:
        # The name is a cell of every archive line, and is written there without quoting.
        if not self.name.isprintable() or set(self.name) & set(',"') or self.name[:1] in tuple("=+-@"):
            raise InputError(
                f"the name {quoted(self.name)} cannot hold a comma, a quote or a control character, "
                "nor begin with = + - or @"
            )
        for address in self.addresses:
            parse_address(address)


class Recording(Struct, frozen=True, kw_only=True):
    all_frames: bool = False
    """Keep every Mode S frame, not only DF17 and DF18."""
