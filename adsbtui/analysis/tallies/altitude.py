"""The share of position reports that pass, in each altitude band."""

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.results.groups import Group
from adsbtui.results.schema import OUTCOMES, Result, outcomes
from adsbtui.tracking.bands import BAND_FT, BANDS, HIGHEST_BAND, NO_BAND, SURFACE_BAND
from adsbtui.tracking.records import Kind

BANDS_UPWARDS = (SURFACE_BAND, *range(HIGHEST_BAND + 1), NO_BAND)


def band_name(band: int) -> str:
    """A band's key in a result."""
    if band == SURFACE_BAND:
        return "surface"
    if band == NO_BAND:
        return "no altitude"
    if band == 0:
        return f"below {BAND_FT}"
    if band == HIGHEST_BAND:
        return f"{band * BAND_FT} and above"
    return f"{band * BAND_FT} to {(band + 1) * BAND_FT}"


class AltitudeTally:
    """Every counted position report is in exactly one band, so the bands add up to the whole."""

    def __init__(self, fleet_size: int) -> None:
        self._outcomes = np.zeros((BANDS, len(OUTCOMES)), np.int64)
        self._was_in_band = np.zeros((BANDS, fleet_size), np.bool_)

    def add(self, block: Classified) -> None:
        spans = block.spans
        reports = block["counted"] & (block["kind"] == Kind.POSITION)
        bands = spans["band"][reports].astype(np.int64)
        # `np.add.at` has a fast path for one dimension only.
        flat_indices = bands * len(OUTCOMES) + block["outcome"][reports]
        counts = spans["count"][reports].astype(np.int64)
        np.add.at(self._outcomes.reshape(-1), flat_indices, counts)
        self._was_in_band[bands, spans["aircraft"][reports]] = True

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        bands = [band for band in BANDS_UPWARDS if self._outcomes[band].any()]
        groups = result.setdefault("groups", {})
        groups["altitude"] = {band_name(band): self._group(band) for band in bands}

    def _group(self, band: int) -> Group:
        return {
            "aircraft": int(self._was_in_band[band].sum()),
            "overall": outcomes(self._outcomes[band].tolist()),
        }
