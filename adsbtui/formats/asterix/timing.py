"""Gives every row a time: a moment if the capture has dates, and otherwise a time of day.

A row without a time of its own, such as a block of another category, gets that of the row before.
"""

from typing import Literal, TypedDict

from adsbtui.basics.jit import kernel, unsigned
from adsbtui.basics.records import Bool, Int64, Ints, RecordType
from adsbtui.basics.text import counted
from adsbtui.basics.times import MINUTE, SECOND, duration, parse_time
from adsbtui.formats import scanning  # noqa: F401  (makes clock.py compilable)
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.asterix.parsers import Parsed
from adsbtui.formats.clock import nearest_with_time_of_day
from adsbtui.formats.messages import Messages
from adsbtui.formats.reports import DETAILS

EARLIEST_PACKET = parse_time("2000-01-01")
"""An earlier time is that of a clock that was never set."""
_FURTHEST_PACKET = 5 * MINUTE


class _State(TypedDict):
    is_dated: Bool
    last: Int64
    """The time of the last row."""
    far_reports: Int64
    """Those whose time is not near their packet's."""
    furthest: Int64


_STATE = RecordType[_State, Literal["is_dated", "last", "far_reports", "furthest"]](_State)


@kernel
def _give_times(state: _State, rows: Messages, row_ends: Ints, packet_times: Ints) -> None:
    begin = 0
    for datagram in range(len(row_ends)):
        packet_time = packet_times[datagram]
        for index in range(begin, row_ends[datagram]):
            row = rows[unsigned(index)]
            if row["time"] == NO_TIME:
                row["time"] = state["last"]
            elif state["is_dated"] and packet_time < EARLIEST_PACKET:
                row["time"] = nearest_with_time_of_day(row["time"], state["last"])
            elif state["is_dated"]:
                row["time"] = nearest_with_time_of_day(row["time"], packet_time)
                distance = abs(row["time"] - packet_time)
                if distance > _FURTHEST_PACKET and row["size"] != DETAILS:
                    state["far_reports"] += 1
                    state["furthest"] = max(state["furthest"], distance)
            state["last"] = row["time"]
        begin = row_ends[datagram]


class Timing:
    """Times the rows of one file, which begins at about `first`."""

    def __init__(self, first: int, is_dated: bool) -> None:
        self._state = _STATE.one()
        self._state["is_dated"] = is_dated
        self._state["last"] = first

    def timed(self, parsed: Parsed) -> Messages:
        """Its rows, which are changed in place."""
        _give_times(self._state, *parsed)
        return parsed.rows

    def warnings(self) -> list[str]:
        reports = int(self._state["far_reports"])
        if not reports:
            return []
        furthest = duration(self._state["furthest"] / SECOND)
        return [
            f"the station's clock and the capture's are up to {furthest} apart, in "
            f"{counted(reports, 'report')}; the time of day is the station's, and the date the "
            "capture's"
        ]
