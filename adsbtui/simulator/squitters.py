"""The ME field of each kind of simulated message, and its parity, for many messages at once."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from adsbtui.basics.geo import KM_PER_NM, Point
from adsbtui.basics.records import Bools, Column, Floats, Ints
from adsbtui.basics.times import SECOND
from adsbtui.modes import cpr, me
from adsbtui.modes.frame import HEAD_BYTES, ME_BYTES, PARITY_TABLES
from adsbtui.modes.me import placed
from adsbtui.simulator.equipment import EquipmentField
from adsbtui.simulator.schedule import Flights, lat_and_lon

# Type codes.
_IDENTIFICATION = 4
_GOOD_SURFACE = 7
_POOR_SURFACE = 8
_LAST_GOOD_AIRBORNE = 11
_NO_INTEGRITY = 18

_TAXIING_MOVEMENT = 37
_SQUAWK_1000 = 0b0100000000000
_GVA_45_M = 2
_AIRPORT_FT = 1200
_CLIMB_FT_PER_S = 40

_PARITY = np.array(PARITY_TABLES, np.uint32)


@dataclass(frozen=True)
class Slots:
    """The moments at which messages of one kind are due. Each array has one element for each."""

    receiver: Point
    flight: Flights
    number: Ints
    """How many slots of this kind the flight has had before."""
    time: Ints
    east: Floats
    """Where it claims to be, in km from the receiver, as is `north`."""
    north: Floats
    true_range_km: Floats
    taxiing: Bools
    jammed: Bools
    lost: Bools
    """Jammed so badly that it has no position."""

    def equipment(self, name: EquipmentField) -> Column:
        values: Column = self.flight["equipment"][name]
        return values

    def claim(self, name: EquipmentField) -> Ints:
        """What the equipment says of itself, or 0 while it is jammed."""
        return np.where(self.jammed, 0, self.equipment(name))

    def from_version_2(self, values: Ints) -> Ints:
        """The values, or 0 where the equipment is too old to send them."""
        return np.where(self.equipment("version") >= 2, values, 0)


class Squitters(NamedTuple):
    """An ME field for each slot, and whether the aircraft sends it."""

    fields: Ints
    sent: Bools


def encode_position(lat: Floats, lon: Floats, odd: Ints, surface: Bools) -> Ints:
    """The CPR bits of an ME field."""
    span = np.where(surface, cpr.SURFACE_SPAN, cpr.AIRBORNE_SPAN)
    zone_height = span / (cpr.LATITUDE_ZONES - odd)
    lat_steps = np.floor(lat / zone_height * cpr.STEPS + 0.5)
    # The number of longitude zones goes by the latitude as the receiver will decode it.
    decoded_lat = lat_steps / cpr.STEPS * zone_height
    zones = cpr.LATITUDE_ZONES - 1 - np.searchsorted(cpr.TRANSITIONS, np.abs(decoded_lat))
    zone_width = span / np.maximum(zones - odd, 1)
    lon_steps = np.floor(lon / zone_width * cpr.STEPS + 0.5)
    fields: Ints = (
        placed(odd, me.CPR_ODD)
        | placed(lat_steps.astype(np.int64) % cpr.STEPS, me.CPR_LAT)
        | placed(lon_steps.astype(np.int64) % cpr.STEPS, me.CPR_LON)
    )
    return fields


def altitude_ft(slots: Slots) -> Ints:
    flight = slots.flight
    climbed = _AIRPORT_FT + (slots.time - flight["takeoff"]) * _CLIMB_FT_PER_S // SECOND
    departed = flight["takeoff"] > flight["start"]
    return np.where(departed, np.minimum(climbed, flight["altitude_ft"]), flight["altitude_ft"])


def _altitude_code(slots: Slots) -> Ints:
    """Steps of 25 ft from -1,000 ft: seven high bits, the Q bit, which is 1, and four low bits."""
    high, low = np.divmod((altitude_ft(slots) + 1000) // 25, 1 << 4)
    code: Ints = (high << 5) | (1 << 4) | low
    return code


def position(slots: Slots) -> Squitters:
    usual = slots.equipment("type_code")
    type_code = np.select([slots.lost, slots.jammed], [me.NO_POSITION, _NO_INTEGRITY], usual)
    airborne = (
        placed(type_code, me.TYPE_CODE)
        | placed(slots.from_version_2(slots.equipment("nic_a")), me.NIC_B)
        | placed(_altitude_code(slots), me.ALTITUDE)
    )
    surface_code = np.where(usual <= _LAST_GOOD_AIRBORNE, _GOOD_SURFACE, _POOR_SURFACE)
    surface = placed(surface_code, me.TYPE_CODE) | placed(_TAXIING_MOVEMENT, me.MOVEMENT)
    lat, lon = lat_and_lon(slots.receiver, slots.east, slots.north)
    coordinates = encode_position(lat, lon, slots.number % 2, slots.taxiing)
    fields = np.where(slots.taxiing, surface, airborne) | np.where(slots.lost, 0, coordinates)
    return Squitters(fields, sent=np.full(len(fields), True))


def _speed(km_per_s: Floats, sign: me.Field, magnitude: me.Field) -> Ints:
    """One component of a velocity. The knots are sent plus one, because 0 means unknown."""
    knots = (km_per_s * 3600 / KM_PER_NM).astype(np.int64)
    fields: Ints = placed(np.where(knots < 0, 1, 0), sign) | placed(np.abs(knots) + 1, magnitude)
    return fields


def velocity(slots: Slots) -> Squitters:
    east = _speed(slots.flight["east_speed"], me.WESTWARD, me.EAST_SPEED)
    north = _speed(slots.flight["north_speed"], me.SOUTHWARD, me.NORTH_SPEED)
    fields = (
        placed(me.VELOCITY, me.TYPE_CODE)
        | placed(me.SUBSONIC_GROUND_VELOCITY, me.SUBTYPE)
        | placed(slots.claim("nac_v"), me.VELOCITY_NAC_V)
        | np.where(slots.jammed, 0, east | north)
    )
    return Squitters(fields, sent=~slots.taxiing)


def status(slots: Slots) -> Squitters:
    common = (
        placed(me.STATUS, me.TYPE_CODE)
        | placed(slots.equipment("version"), me.VERSION)
        | placed(slots.equipment("nic_a"), me.NIC_A)
        | placed(slots.claim("nac_p"), me.NAC_P)
        | placed(slots.claim("sil"), me.SIL)
        | placed(slots.from_version_2(slots.equipment("sda")), me.SDA)
    )
    gva = slots.from_version_2(np.where(slots.jammed, 0, _GVA_45_M))
    airborne = placed(me.AIRBORNE_STATUS, me.SUBTYPE) | placed(gva, me.GVA) | placed(1, me.NIC_BARO)
    nac_v = slots.from_version_2(slots.equipment("nac_v"))
    surface = placed(me.SURFACE_STATUS, me.SUBTYPE) | placed(nac_v, me.SURFACE_NAC_V)
    fields = common | np.where(slots.taxiing, surface, airborne)
    return Squitters(fields, sent=slots.equipment("version") > 0)


def target_state(slots: Slots) -> Squitters:
    fields = (
        placed(me.TARGET_STATE, me.TYPE_CODE)
        | placed(1, me.TARGET_SUBTYPE)
        | placed(1, me.TARGET_NIC_BARO)
        | placed(slots.claim("nac_p"), me.TARGET_NAC_P)
        | placed(slots.claim("sil"), me.TARGET_SIL)
    )
    return Squitters(fields, sent=(slots.equipment("version") >= 2) & ~slots.taxiing)


def identification(slots: Slots) -> Squitters:
    fields = placed(_IDENTIFICATION, me.TYPE_CODE) | slots.flight["callsign"]
    return Squitters(fields, sent=np.full(len(fields), True))


def squawk(slots: Slots) -> Squitters:
    field = (
        placed(me.EMERGENCY, me.TYPE_CODE) | placed(1, me.SUBTYPE) | placed(_SQUAWK_1000, me.SQUAWK)
    )
    return Squitters(np.full(len(slots.time), field), sent=slots.equipment("version") >= 2)


def parity(heads: Ints, fields: Ints) -> Ints:
    """The last 24 bits of the frames that have these first 32 bits and these ME fields."""
    remainders = np.zeros(len(heads), np.uint32)
    for place, octets in enumerate([*_octets(heads, HEAD_BYTES), *_octets(fields, ME_BYTES)]):
        remainders ^= _PARITY[place][octets]
    return remainders


def _octets(values: Ints, count: int) -> list[Ints]:
    """The values' `count` bytes, the most significant first."""
    return [(values >> 8 * place) & 0xFF for place in reversed(range(count))]
