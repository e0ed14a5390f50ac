"""The part of a result that says which of its reports a ground station had already decoded."""

from typing import TypedDict

FRAME_INTERVAL_S = 0.5
"""An aircraft in flight sends a position report this often."""
FEWEST_FOR_FAULT = 4
"""However far apart decoded reports are, fewer than these prove no fault."""
FEWEST_FOR_HEALTH = 2
"""One healthy report may be a glitch."""

ONLY_IN_FRAMES = ("type_code", "nic_a", "status", "velocity", "other")
"""The histograms, counts and kinds of message that decoded reports cannot tell."""


class Decoded(TypedDict):
    """`reports` and `frames` add up to the counted messages."""

    reports: int
    frames: int
    """Messages of any kind. With any of these, the input is mixed."""
    interval_s: float | None
    """The median time between an aircraft's decoded reports; None if that cannot be measured."""
    not_available: list[str]
    """`ONLY_IN_FRAMES`, unless the input is mixed. Under these keys, 0 or {} says nothing."""


def decoded_input(reports: int, frames: int, interval_s: float | None) -> Decoded:
    return {
        "reports": reports,
        "frames": frames,
        "interval_s": interval_s,
        "not_available": [] if frames else list(ONLY_IN_FRAMES),
    }


def pace_text(decoded: Decoded) -> str:
    """'about 2 s apart'."""
    if decoded["interval_s"] is None:
        return "usually a few seconds apart"
    return f"about {decoded['interval_s']:g} s apart"
