"""The records that the tracker keeps and gives."""

from enum import IntEnum

import numpy as np

from adsbtui.basics.times import MINUTE, SECOND

NEVER = -(1 << 62)
"""The time of what has not happened."""
NOT_HEARD = -1
UNANNOUNCED = 4
"""In place of a version, until an aircraft's first status message."""
NON_ICAO = 1 << 24
"""Added to an address of DF18's own address space."""

VALUE_LIFE = 60 * SECOND
FIX_LIFE = 10 * MINUTE
PAIR_WINDOW = 10 * SECOND
SILENCE = 60 * SECOND
"""Longer than this without any message is a gap in the recording."""


class Kind(IntEnum):
    """What a span holds. An aircraft has one open span of each of the first three kinds."""

    POSITION = 0
    STATUS = 1
    VELOCITY = 2
    RECORDING = 3
    """Not an aircraft's: a stretch within one hour in which messages kept coming. Its count is those counted."""


AIRCRAFT_KINDS = 3


class Place(IntEnum):
    INSIDE = 0
    OUTSIDE = 1
    UNLOCATED = 2


def _fields(kind: str, names: str) -> list[tuple[str, str]]:
    return [(name, kind) for name in names.split()]


SPAN = np.dtype(
    [
        *_fields("i8", "first last hour condition"),
        *_fields("i4", "aircraft count"),
        *_fields("f4", "lat lon"),  # The aircraft's last fix at `first`; NaN if it had none.
        ("cell", "i4"),  # That fix's map cell, or -1.
        ("capture", "u2"),
    ],
    align=True,
)
"""Consecutive messages of one aircraft with the same condition, within one hour and one map cell."""

AIRCRAFT = np.dtype(
    [
        # The last frames that said these things, as ME fields; 0 if none did.
        *_fields("i8", "position identification velocity emergency"),
        *_fields("i8", "position_time fix_time"),
        # The last even and the last odd report.
        ("pair", "i8", 2),
        ("pair_time", "i8", 2),
        # When the values below were last heard. NACp and SIL always come together.
        *_fields("i8", "nac_p_time sda_time nac_v_time status_time"),
        # `first_seen` and `last_seen` are of counted messages, the others of all.
        *_fields("i8", "heard messages reports first_seen last_seen"),
        *_fields("f8", "lat lon"),
        *_fields("i4", "address cell"),
        *_fields("u2", "capture receiver"),
        ("signal", "i2"),
        *_fields("i1", "version first_version first_nic_a nic_a nic_c nic_d"),
        *_fields("i1", "nac_p sil sda nac_v gva nic_baro"),
        *_fields("i1", "inside fix_odd doubt"),
    ],
    align=True,
)

RULES = np.dtype(
    [
        *_fields("?", "legacy non_transponder has_reference has_area"),
        *_fields("f8", "lat lon max_range_km west south east north cells_per_degree"),
        *_fields("f8", "east_scale surely_in_range"),  # See `set_range_shortcut`.
        ("receiver", "i8"),  # The only one to count, or -1.
        ("span_gap", "i8"),  # A longer pause ends a span.
    ],
    align=True,
)

TOTALS = np.dtype(
    [
        *_fields("i8", "aircraft spans fixes far_fixes"),
        *_fields("f8", "far_lat far_lon"),  # The last fix that was out of the reference's range.
    ]
)


def address_text(address: int) -> str:
    return f"{'~' if address & NON_ICAO else ''}{address & (NON_ICAO - 1):06X}"
