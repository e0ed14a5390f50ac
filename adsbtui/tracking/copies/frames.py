"""The frames or the decoded reports of about a minute, as columns, with what is equal to what."""

from typing import NamedTuple

import numpy as np

from adsbtui.basics.records import Bools, Ints
from adsbtui.formats import legacy
from adsbtui.formats.messages import REBUILT, UNTIMED, Messages, path_of
from adsbtui.modes import me
from adsbtui.quality.tables import POSITION_TYPE_CODES
from adsbtui.tracking.admission import address_of
from adsbtui.tracking.copies.loops import MIXER, NONE, link_equal

_CAPTURE_BITS = 16
_STATUS_IN_LEGACY = sum(me.mask(field) for field in (me.TYPE_CODE, *legacy.STATUS_FIELDS))
_POSITION_IN_LEGACY = me.mask(me.TYPE_CODE) | me.mask(me.LEGACY_POSITION)


class Links(NamedTuple):
    """For each of some keys, where the equal ones are."""

    previous: Ints
    """The index of the nearest one before it, or `NONE`."""
    first: Ints
    """The index of the first, which serves as a number for the group."""


def links(keys: Ints) -> Links:
    """Finds the equal ones among the keys."""
    table_length = 2 << len(keys).bit_length()
    table = np.full(table_length, NONE, np.int32)
    found = Links(np.empty(len(keys), np.int64), np.empty(len(keys), np.int64))
    link_equal(keys, table, found.previous, found.first)
    return found


def comparable(messages: Messages) -> Ints:
    """The ME fields. Beside legacy lines, only the bits that such a line keeps."""
    fields = np.ascontiguousarray(messages["me"])
    if not (messages["flags"] & REBUILT).any():
        return fields
    type_codes = me.bits(fields, me.TYPE_CODE)
    fields = np.where(type_codes == me.STATUS, fields & _STATUS_IN_LEGACY, fields)
    is_position = np.isin(type_codes, POSITION_TYPE_CODES) & (type_codes != 0)
    return np.where(is_position, fields & _POSITION_IN_LEGACY, fields)


def aircraft_of(messages: Messages) -> Ints:
    """For each message, the index of its aircraft's first."""
    addresses = address_of(messages["head"])
    return links((addresses << _CAPTURE_BITS) | messages["capture"]).first


class Frames:
    """Messages as columns. Every array has one entry for each frame, except `path_names`."""

    def __init__(self, messages: Messages) -> None:
        self.times = np.ascontiguousarray(messages["time"])
        self.timed: Bools = messages["flags"] & UNTIMED == 0
        self.fields = comparable(messages)

        paths = path_of(messages)
        first_on_path = links(paths).first
        is_new = first_on_path == np.arange(len(messages))
        self.path_names: Ints = paths[is_new]
        """What `path_of` calls each path."""
        self.paths: Ints = (np.cumsum(is_new) - 1)[first_on_path]
        """Indexes into `path_names`."""

        self.aircraft = aircraft_of(messages)
        """A number for the aircraft, below the number of frames."""
        self.equal = links(self.aircraft * MIXER + self.fields)

    def __len__(self) -> int:
        return len(self.times)

    def on_same_path(self, groups: Ints, which: Ints | slice) -> Links:
        """Links those of the frames `which` that have the same group and the same path."""
        return links(groups[which] * len(self.path_names) + self.paths[which])
