"""The tracker's first pass: which messages are an aircraft's own, and where that aircraft is kept."""

from typing import Any

from adsbtui.basics.jit import Array, Record, inlined, unsigned
from adsbtui.formats.messages import ADDRESS_MASK, Fate
from adsbtui.modes import me
from adsbtui.modes.me import bits
from adsbtui.tracking.records import NON_ICAO

EMPTY = -1
"""In the index, a hash table whose other entries hold an address above a slot's 32 bits."""
_DF17 = 17


@inlined
def _fate(message: Record, rules: Record) -> int:
    """A message's fate, as far as it does not depend on its aircraft."""
    if rules["receiver"] >= 0 and message["receiver"] != rules["receiver"]:
        return Fate.OTHER_RECEIVER.value
    if message["fate"] != Fate.COUNTED.value:
        return int(message["fate"])
    if message["head"] >> 27 != _DF17:
        if message["head"] >> 24 & 7 > 1:
            return Fate.REBROADCAST.value
        if not rules["non_transponder"]:
            return Fate.NON_TRANSPONDER.value
    type_code = bits(message["me"], me.TYPE_CODE)
    if type_code == me.STATUS:
        return Fate.COUNTED.value if me.is_status(message["me"]) else Fate.RESERVED.value
    if rules["legacy"] and (type_code == 0 or not me.is_position(type_code)):
        return Fate.NOT_IN_METHOD.value
    return Fate.COUNTED.value


@inlined
def address_of(head: Any) -> Any:
    """Of one message or an array of them. DF18 with control field 1 has an address space of its own."""
    return (head & ADDRESS_MASK) + NON_ICAO * (head >> 24 == 18 << 3 | 1)


@inlined
def _place(index: Array, address: int) -> int:
    """Where an address is in the index, or the empty place where it belongs."""
    place = (address * 0x9E3779B1 >> 16) & (len(index) - 1)
    while index[unsigned(place)] >> 32 != address and index[unsigned(place)] != EMPTY:
        place = (place + 1) & (len(index) - 1)
    return place


@inlined
def enter(index: Array, address: int, slot: int) -> None:
    index[_place(index, address)] = address << 32 | slot


@inlined
def admit(
    messages: Array, rules: Record, index: Array, fleet: Array, totals: Record, slots: Array
) -> None:
    """Writes each message's fate so far, and its aircraft's slot. `fleet` must have room for an aircraft each."""
    for number in range(len(messages)):
        message = messages[unsigned(number)]
        message["fate"] = _fate(message, rules)
        if message["fate"] == Fate.COUNTED.value:
            address = address_of(message["head"])
            entry = index[unsigned(_place(index, address))]
            if entry == EMPTY:
                entry = totals["aircraft"]
                enter(index, address, entry)
                fleet[entry]["address"] = address
                totals["aircraft"] += 1
            slots[unsigned(number)] = entry & 0xFFFFFFFF
