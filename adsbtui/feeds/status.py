"""How one receiver's link is doing."""

from typing import Literal

from msgspec import Struct, field

LinkState = Literal["receiving", "quiet", "stalled", "connecting", "down"]
"""As users see it. `states.CHANGES` says how a link gets from one to another."""

CLOCK_TOLERANCE_S = 2.0
"""GPS time further than this from the machine's is reported."""


class ReceiverStatus(Struct, kw_only=True):
    """One entry of `receivers` in `status --json`, so its fields keep their names."""

    name: str
    address: str
    """The one in use, or tried last."""
    state: LinkState = "connecting"
    state_s: float = 0
    """For how long it has been in this state."""
    cause: str | None = None
    retry_in_s: float | None = None
    connected: bool = False
    format: str | None = None
    rate: float = 0
    """ADS-B messages a second, over the last five seconds."""
    rates: list[int] = field(default_factory=list)
    """Messages in each of the last 60 seconds."""
    minute_rates: list[float] = field(default_factory=list)
    """Messages a second in each of the last 240 minutes."""
    frames: int = 0
    """Every frame but keep-alives."""
    messages: int = 0
    """DF17 and DF18 frames whose parity holds."""
    parity_failures: int = 0
    mlat: int = 0
    signal_dbfs: float | None = None
    last_message_s: float | None = None
    """How long ago the last of `messages` came."""
    too_quiet: bool = False
    clock_offset_s: float | None = None
    """Its GPS time less this machine's time."""

    @property
    def label(self) -> str:
        return receiver_label(self.name, self.address)


def receiver_label(name: str, address: str) -> str:
    """A receiver that was given no name goes by its address, which is then said only once."""
    return name if name == address else f"{name} ({address})"
