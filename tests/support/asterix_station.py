"""A model ground station: frames in, periodic target reports out.

    reports = station_reports(traffic().messages(START, END), PRAGUE, period_s=4)
    write("day.pcap", asterix_bytes.pcap(reports))

It shares nothing with the product's tracker. pyModeS decodes positions, altitudes and velocities,
and the rest is read here by the standard's bit numbers. Like a real station it cannot look ahead:
an aircraft is version 0 until its status is heard, and what has not been heard is sent as 0.
"""

import math
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pyModeS
from pyModeS import position as cpr

from adsbtui.basics.records import join
from adsbtui.formats.detect import detect
from adsbtui.formats.messages import Fate, Receivers
from adsbtui.formats.reader import reader_for
from tests.support.asterix_bytes import ABSENT, REPORT, SECOND

NAN = math.nan
_SENDING_STEP = SECOND // 4
"""Reports that fall due within this are sent together."""
_PAIR_LIFE = 10 * SECOND
_VELOCITY_LIFE = 10 * SECOND
_FIX_LIFE = 120 * SECOND
_TARGET_LIFE = 300 * SECOND
_FASTEST_KM_PER_S = 0.6
_SLACK_KM = 2

_ADDRESS_TYPES = {18 << 3: 2, 18 << 3 | 1: 3} | {17 << 3 | ability: 0 for ability in range(8)}
"""By a frame's first byte. DF18 comes from a surface vehicle (2), or is anonymous (3)."""
_POSITION_CODES = (0, *range(5, 19), 20, 21, 22)
_CATEGORIES = {
    4: (0, 1, 2, 3, 4, 5, 6, 10),
    3: (0, 11, 12, 16, 15, 0, 13, 14),
    2: (0, 20, 21, 22, 23, 24, 0, 0),
    1: (0,) * 8,
}
"""Item 020, by the type code and the category within it."""

_PIC_RC_M = (37040, 18520, 14816, 7408, 3704, 1852, 1111.2, 926, 555.6, 370.4, 185.2, 75, 25, 7.5)
_NO_BOUND = (0, None)
_AIRBORNE_TWIN = {5: 9, 6: 10, 7: 11, 20: 9, 21: 10}
_NUC_P = {
    8: (6, None),
    9: (9, 7.5),
    10: (8, 25),
    11: (7, 185.2),
    12: (6, 370.4),
    13: (5, 926),
    14: (4, 1852),
    15: (3, 3704),
    16: (2, 18520),
    17: (1, 37040),
}
_NIC = {
    9: (11, 7.5),
    10: (10, 25),
    11: (8, 185.2),
    12: (7, 370.4),
    13: (6, 926),
    14: (5, 1852),
    15: (4, 3704),
    16: (2, 14816),
    17: (1, 37040),
}
_NIC_WITH_A = {7: (9, 75), 11: (9, 75), 13: (6, 1111.2), 16: (3, 7408)}
_NIC_BY_SUPPLEMENTS = {
    (7, 1, 0): (9, 75),
    (8, 1, 1): (7, 370.4),
    (8, 1, 0): (6, 555.6),
    (8, 0, 1): (6, 1111.2),
    (11, 1, 1): (9, 75),
    (13, 0, 1): (6, 555.6),
    (13, 1, 0): (6, 1111.2),
    (13, 1, 1): (6, 1111.2),
    (16, 1, 1): (3, 7408),
}
"""From version 2 on: by the type code, supplement A, and B in the air or C on the surface."""


@cache
def integrity(version, type_code, a, b_or_c):
    """NUCp or NIC, and PIC. Version 3's supplement D is not modelled."""
    twin = _AIRBORNE_TWIN.get(type_code, type_code)
    value, rc = (_NIC if version else _NUC_P).get(twin, _NO_BOUND)
    if version == 1 and a:
        value, rc = _NIC_WITH_A.get(type_code, (value, rc))
    if version >= 2:
        value, rc = _NIC_BY_SUPPLEMENTS.get((type_code, a, b_or_c), (value, rc))
    return value, _PIC_RC_M.index(rc) + 1 if rc else 0


def _bits(me, first, last):
    return me >> (56 - last) & (1 << (last - first + 1)) - 1


@cache
def _decoded(me):
    return pyModeS.decode(f"8D000000{me:014X}000000")


def _or_nan(value):
    return NAN if value is None else value


def _can_fly(fix, time, place):
    then, (lat, lon) = fix
    km = 111.2 * math.hypot(place[0] - lat, (place[1] - lon) * math.cos(math.radians(lat)))
    return km <= _SLACK_KM + _FASTEST_KM_PER_S * (time - then) / SECOND


@dataclass
class _Locator:
    """A track begins where two separate pairs agree, and goes on while it can be flown."""

    site: tuple
    fix: tuple | None = None
    """(time, place), as is `candidate`."""
    candidate: tuple | None = None
    halves: dict = field(default_factory=dict)

    def locate(self, time, me, on_surface):
        odd = _bits(me, 22, 22)
        steps = (_bits(me, 23, 39), _bits(me, 40, 56))
        if on_surface:
            place = cpr.surface_position_with_ref(odd, *steps, *self.site)
        else:
            place = self._followed(time, odd, steps) or self._acquired(time, odd, steps)
        if place:
            self.fix = (time, place)
            self.candidate = None
            self.halves.clear()
        return place

    def _followed(self, time, odd, steps):
        if self.fix is None or time - self.fix[0] > _FIX_LIFE:
            return None
        place = cpr.airborne_position_with_ref(odd, *steps, *self.fix[1])
        return place if _can_fly(self.fix, time, place) else None

    def _acquired(self, time, odd, steps):
        self.halves[odd] = (time, steps)
        other = self.halves.get(1 - odd)
        if other is None or time - other[0] > _PAIR_LIFE:
            return None
        place = cpr.airborne_position_pair(
            *self.halves[0][1], *self.halves[1][1], even_is_newer=not odd
        )
        self.halves.clear()
        if place and self.candidate and _can_fly(self.candidate, time, place):
            return place
        self.candidate = (time, place) if place else None
        return None


@dataclass
class _Target:
    """What the station last heard of one aircraft."""

    locator: _Locator
    heard: int = 0
    place: tuple | None = None
    ground: bool = False
    velocity: int = 0
    """The ME field that holds its ground vector."""
    velocity_time: int = 0
    callsign: int = ABSENT
    category: int = ABSENT
    version: int = 0
    a: int = 0
    c: int = 0
    nac_v: int = 0
    nic_baro: int = 0
    sil: int = 0
    nac_p: int = 0
    sil_supplement: int = 0
    sda: int = 0
    gva: int = 0

    def hear(self, time, me):
        self.heard = time
        type_code = me >> 51
        if type_code in _POSITION_CODES:
            self._hear_position(time, me, type_code)
        elif type_code == 19 and 1 <= _bits(me, 6, 8) <= 4:
            self.nac_v = _bits(me, 11, 13)
            self.velocity = me
            self.velocity_time = time
        elif type_code == 31 and _bits(me, 6, 8) <= 1 and _bits(me, 41, 43) <= 3:
            self._hear_status(me)
        elif type_code == 29 and self.version and _bits(me, 6, 7) <= 1:
            self.nac_p = _bits(me, 40, 43)
            self.sil = _bits(me, 45, 46)
        elif type_code in _CATEGORIES:
            self.callsign = _bits(me, 9, 56)
            self.category = _CATEGORIES[type_code][_bits(me, 6, 8)]

    def _hear_position(self, time, me, type_code):
        self.place = None
        if type_code:
            self.ground = type_code <= 8
        elif _bits(me, 9, 20):
            self.ground = False
        if type_code and _bits(me, 23, 56):
            self.place = self.locator.locate(time, me, self.ground)
        if type_code and self.ground:
            self.velocity = me & ~(2**35 - 1)
            self.velocity_time = time

    def _hear_status(self, me):
        self.version = _bits(me, 41, 43)
        if self.version == 0:
            return
        airborne = _bits(me, 6, 8) == 0
        self.a = _bits(me, 44, 44)
        self.nac_p = _bits(me, 45, 48)
        self.sil = _bits(me, 51, 52)
        self.nic_baro = _bits(me, 53, 53) if airborne and self.version < 3 else 0
        if self.version == 1:
            return
        self.sil_supplement = _bits(me, 55, 55)
        self.gva = _bits(me, 49, 50) if airborne else 0
        if _bits(me, 25, 26) == 0:
            self.sda = _bits(me, 31, 32)
        if not airborne:
            self.nac_v = _bits(me, 17, 19)
            self.c = _bits(me, 20, 20)

    def _feet(self, me):
        if self.ground or me >> 51 >= 20:
            return NAN
        # pyModeS gives no altitude for type code 0, so the field is put under type code 11.
        return _or_nan(_decoded(11 << 51 | _bits(me, 9, 20) << 36).get("altitude"))

    def _ground_vector(self, time):
        if time - self.velocity_time > _VELOCITY_LIFE:
            return NAN, NAN
        decoded = _decoded(self.velocity)
        if decoded.get("groundspeed") is None or decoded.get("track") is None:
            return NAN, NAN
        return decoded["groundspeed"], decoded["track"]

    def report(self, time, me):
        """The fields of `REPORT` from `ground` on, for the position report just heard."""
        b_or_c = self.c if self.ground else _bits(me, 8, 8)
        nic, pic = integrity(self.version, me >> 51, self.a, b_or_c)
        return (
            self.ground,
            *(self.place or (NAN, NAN)),
            self._feet(me),
            *self._ground_vector(time),
            self.callsign,
            self.category,
            self.version,
            self.nac_v,
            nic,
            self.nic_baro,
            self.sil,
            self.nac_p,
            self.sil_supplement,
            self.sda,
            self.gva,
            pic,
        )


def _due(messages, period):
    """When each message is reported: 0, but for an aircraft's last position in each period."""
    addresses = messages["head"].astype(np.int64) & 0xFFFFFF
    phases = addresses * _SENDING_STEP % period
    sent = ((messages["time"] - phases) // period + 1) * period + phases
    latest_first = np.flatnonzero(np.isin(messages["me"] >> 51, _POSITION_CODES))[::-1]
    slots = (sent // _SENDING_STEP << 24 | addresses)[latest_first]
    chosen = latest_first[np.unique(slots, return_index=True)[1]]
    due = np.zeros(len(messages), np.int64)
    due[chosen] = sent[chosen]
    return due


def station_reports(messages, site, period_s=2, sac=20, sic=1):
    """What a station at `site` sends on hearing these dated messages, as an array of `REPORT`."""
    sound = ~np.isin(messages["fate"], (Fate.PARITY, Fate.MLAT))
    messages = messages[sound & np.isin(messages["head"] >> 24, list(_ADDRESS_TYPES))]
    due = _due(messages, period_s * SECOND).tolist()
    targets = {}
    rows = []
    for (time, me, head), sent in zip(messages[["time", "me", "head"]].tolist(), due, strict=True):
        key = (head & 0xFFFFFF, _ADDRESS_TYPES[head >> 24])
        target = targets.get(key)
        if target is None or time - target.heard > _TARGET_LIFE:
            target = targets[key] = _Target(_Locator(site))
        target.hear(time, me)
        if sent:
            times = (sent, time, target.velocity_time)
            rows.append((*times, sac << 8 | sic, *key, *target.report(time, me)))
    reports = np.array(rows, REPORT)
    return reports[np.argsort(reports["sent"], kind="stable")]


def captured(data, start):
    """The messages of a capture with a 12 MHz counter. The first came at the moment `start`."""
    reader = reader_for(detect(data, whole=True), Receivers())
    messages = join([reader.feed(data), reader.finish()])
    messages["time"] = start + (messages["time"] - messages["time"][0]) // 12
    return messages
