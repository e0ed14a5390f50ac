"""The tracker's first step: which messages are an aircraft's own, and where that aircraft is kept.

An aircraft's *slot* is its index in the fleet. A hash table with linear probing leads from an
address to its slot. An entry is `EMPTY`, or holds the address above the slot's 32 bits. After a
pause of `FLIGHT_GAP`, an aircraft begins a new flight in a new slot, and nothing is carried over.
"""

import numpy as np

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined, unsigned, within
from adsbtui.basics.records import Ints
from adsbtui.formats.messages import ADDRESS_MASK, Fate, Message, Messages
from adsbtui.formats.reports import OTHER_ADDRESS_PREFIX
from adsbtui.modes import me
from adsbtui.modes.me import bits
from adsbtui.tracking.records import (
    ANY_RECEIVER,
    FLIGHT_GAP,
    NON_ICAO,
    Aircraft,
    FleetTables,
    Output,
    Rules,
    Totals,
)

EMPTY = -1
_SLOT_BITS = 32
_SLOT_MASK = (1 << _SLOT_BITS) - 1
# Multiplicative hashing: the product's upper bits depend on every bit of the address.
_HASH_FACTOR = 0x9E3779B1
_HASH_SHIFT = 16

# A message's head is 5 bits of downlink format, 3 of control field (in DF18) and 24 of address.
_FORMAT_SHIFT = 27
_CONTROL_SHIFT = 24
_CONTROL_MASK = 0b111
_TRANSPONDER_FORMAT = 17
_NON_TRANSPONDER_FORMAT = 18
_NON_ICAO_CONTROL = 1
"""Control field 0 is ADS-B with an ICAO address, 1 with another, and the rest are rebroadcasts."""
_NON_ICAO_PREFIX = (_NON_TRANSPONDER_FORMAT << _FORMAT_SHIFT) | (
    _NON_ICAO_CONTROL << _CONTROL_SHIFT
)


@inlined
def _address(head: int) -> int:
    address = head & ADDRESS_MASK
    prefix = head & ~ADDRESS_MASK
    if (prefix == _NON_ICAO_PREFIX) | (prefix == OTHER_ADDRESS_PREFIX):
        return address + NON_ICAO
    return address


def address_of(heads: Ints) -> Ints:
    """The address of each message's aircraft, as the fleet holds it."""
    wide = heads.astype(np.int64, copy=False)
    addresses = wide & ADDRESS_MASK
    prefixes = wide & ~ADDRESS_MASK
    is_non_icao = (prefixes == _NON_ICAO_PREFIX) | (prefixes == OTHER_ADDRESS_PREFIX)
    return np.where(is_non_icao, addresses + NON_ICAO, addresses)


@inlined
def is_of_other_receiver(message: Message, rules: Rules) -> bool:
    return rules["receiver"] != ANY_RECEIVER and message["receiver"] != rules["receiver"]


@inlined
def frame_fate(message: Message, rules: Rules) -> int:
    """A frame's fate, as far as it does not depend on its aircraft."""
    if is_of_other_receiver(message, rules):
        return Fate.OTHER_RECEIVER.value
    if message["fate"] != Fate.COUNTED.value:
        return int(message["fate"])
    if message["head"] >> _FORMAT_SHIFT != _TRANSPONDER_FORMAT:
        control = (message["head"] >> _CONTROL_SHIFT) & _CONTROL_MASK
        if control > _NON_ICAO_CONTROL:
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
def _bucket(table: Ints, address: int) -> int:
    """Where an address is in the hash table, or the empty entry where it belongs."""
    wrap = len(table) - 1
    bucket = ((address * _HASH_FACTOR) >> _HASH_SHIFT) & wrap
    while table[unsigned(bucket)] >> _SLOT_BITS != address and table[unsigned(bucket)] != EMPTY:
        bucket = (bucket + 1) & wrap
    return bucket


@inlined
def enter(table: Ints, address: int, slot: int) -> None:
    """Notes an aircraft's slot in the hash table."""
    table[_bucket(table, address)] = (address << _SLOT_BITS) | slot


@inlined
def _has_ended(flight: Aircraft, time: int, rules: Rules) -> bool:
    """The legacy method knows no flights."""
    return not within(time - flight["heard"], FLIGHT_GAP - 1) and not rules["legacy"]


@inlined
def note_skipped(message: Message, output: Output) -> None:
    fate = message["fate"]
    if fate == Fate.PARITY.value:
        if message["parity"] == 0:
            totals = output.totals
            totals["zero_parity"] += 1
    elif fate != Fate.NOT_ADSB.value and fate != Fate.MODE_AC.value:
        address = message["head"] & ADDRESS_MASK
        output.passed_over[address // 8] |= 1 << (address % 8)


@inlined
def slot_for(message: Message, rules: Rules, tables: FleetTables, totals: Totals) -> int:
    """The slot of a message's aircraft. The fleet must have room for one more."""
    address = _address(message["head"])
    entry = tables.by_address[unsigned(_bucket(tables.by_address, address))]
    slot: int = entry & _SLOT_MASK
    time = message["time"]
    if entry == EMPTY or _has_ended(tables.fleet[unsigned(slot)], time, rules):
        slot = totals["aircraft"]
        enter(tables.by_address, address, slot)
        tables.fleet[slot]["address"] = address
        tables.fleet[slot]["first_heard"] = time
        totals["aircraft"] += 1
    tables.fleet[unsigned(slot)]["heard"] = time
    return slot


@inlined
def admit(frames: Messages, rules: Rules, tables: FleetTables, output: Output) -> None:
    """Writes each frame's fate so far, and its aircraft's slot into `tables.slots`."""
    for number in range(len(frames)):
        message = frames[unsigned(number)]
        message["fate"] = frame_fate(message, rules)
        if message["fate"] == Fate.COUNTED.value:
            tables.slots[unsigned(number)] = slot_for(message, rules, tables, output.totals)
        else:
            note_skipped(message, output)
