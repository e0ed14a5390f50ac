"""Record, watch and analyse the quality that aircraft claim in ADS-B.

`analyze` is the only name meant for use from Python; everything else is internal.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from adsbtui.api import analyze

__all__ = ["analyze"]
__version__ = "1.1.0"


def __getattr__(name: str) -> object:
    # Imported on first use, so that `adsbtui status` does not pay for it.
    if name != "analyze":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from adsbtui.api import analyze

    return analyze
