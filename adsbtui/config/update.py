"""The settings of the probability of update."""

from typing import Annotated

from msgspec import Meta, Struct


class UpdateSettings(Struct, frozen=True, kw_only=True):
    """How often a position is needed."""

    interval_s: Annotated[float, Meta(ge=1, le=60)] = 5
    """A position serves for this long. 8 s is usual en route."""
