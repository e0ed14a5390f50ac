"""Shares as text, so that a finding and a table give a figure in the same digits."""

NOT_AVAILABLE = "n/a"


def percent(fraction: float | None, decimals: int = 2) -> str:
    """A share as text. Only exactly none is shown as 0, and only exactly all as 100."""
    if fraction is None:
        return NOT_AVAILABLE
    least = 10.0**-decimals
    if 0 < fraction * 100 < least / 2:
        return f"<{least:.{decimals}f} %"
    if 100 - least / 2 <= fraction * 100 < 100:
        return f">{100 - least:.{decimals}f} %"
    return f"{fraction * 100:.{decimals}f} %"
