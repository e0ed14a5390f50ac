"""The warnings of a result."""

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.analysis.warnings import result_warnings
from adsbtui.basics.geo import Point, centre
from adsbtui.basics.text import printable
from adsbtui.results.schema import Result

_SAMPLE_SIZE = 1000


class WarningTally:
    """Keeps the first fixes, so that a warning about an empty area can say where the traffic is."""

    def __init__(self) -> None:
        self._sample: list[Point] = []

    def add(self, block: Classified) -> None:
        wanted = _SAMPLE_SIZE - len(self._sample)
        if wanted > 0:
            fixes = block.spans[np.flatnonzero(block["is_fix"])[:wanted]]
            self._sample += map(Point, fixes["lat"].tolist(), fixes["lon"].tolist())

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        traffic = centre(self._sample) if self._sample else None
        result["warnings"] += map(printable, result_warnings(tracked, result, traffic))
