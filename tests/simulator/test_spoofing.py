"""What spoofed aircraft send, as pyModeS reads it, and that nothing else changes."""

from dataclasses import replace

import numpy as np
import pyModeS
import pytest

from adsbtui.basics.geo import Point, distance_km
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.simulator.spoofing import Offset, Pattern, Spoofing
from adsbtui.simulator.traffic import Kind
from tests.support import simulated
from tests.support.simulated import JAM, START

SINCE = JAM.since + MINUTE
UNTIL = SINCE + MINUTE
PLAIN = simulated.traffic(JAM, flights=40)
FALSE_PLACE = Offset(110, -10)


def spoofed(pattern, nic=8):
    """The traffic, and the addresses of the victims. They are captured inside the jamming."""
    spell = Spoofing(SINCE, UNTIL, pattern, Offset(JAM.east_km, JAM.north_km), FALSE_PLACE, nic)
    return replace(PLAIN, spoofing=(spell,)), spell.victims(PLAIN.schedule)["address"]


def decoded(traffic, address, kind):
    messages = traffic.messages(SINCE, UNTIL, {kind: 0.5})
    own = messages[messages["head"] & 0xFFFFFF == address]
    near = traffic.point(*FALSE_PLACE)
    frames = [f"{m['head']:08X}{m['me']:014X}{m['parity']:06X}" for m in own]
    return [pyModeS.decode(frame, reference=(near.lat, near.lon)) for frame in frames]


def places(traffic, address):
    reports = decoded(traffic, address, Kind.POSITION)
    return [Point(report["latitude"], report["longitude"]) for report in reports]


@pytest.mark.parametrize("pattern", Pattern)
def test_only_what_the_victims_claim_during_the_spell_changes(pattern):
    traffic, victims = spoofed(pattern)
    before = PLAIN.messages(START, UNTIL + MINUTE)
    after = traffic.messages(START, UNTIL + MINUTE)
    for name in ("time", "head", "signal"):
        assert np.array_equal(before[name], after[name])
    changed = after[before["me"] != after["me"]]
    assert set(changed["head"] & 0xFFFFFF) == set(victims)
    assert SINCE <= changed["time"].min() < changed["time"].max() < UNTIL


@pytest.mark.parametrize("pattern", Pattern)
def test_cutting_time_into_pieces_gives_the_same_messages(pattern):
    traffic, _ = spoofed(pattern)
    cut = SINCE + 7 * SECOND
    pieces = [traffic.messages(SINCE - MINUTE, cut), traffic.messages(cut, UNTIL)]
    whole = traffic.messages(SINCE - MINUTE, UNTIL)
    assert np.array_equal(np.concatenate([piece["me"] for piece in pieces]), whole["me"])


@pytest.mark.parametrize(("nic", "type_code"), [(8, 11), (0, 18)])
def test_the_victims_circle_the_false_place_slowly(nic, type_code):
    traffic, victims = spoofed(Pattern.CIRCLE, nic)
    assert len(victims) == 4
    middle = traffic.point(*FALSE_PLACE)
    for address in victims:
        radii = [distance_km(place, middle) for place in places(traffic, address)]
        assert radii == pytest.approx([1.5] * len(radii), abs=0.03)
        assert {r["typecode"] for r in decoded(traffic, address, Kind.POSITION)} == {type_code}
        assert {r["groundspeed"] for r in decoded(traffic, address, Kind.VELOCITY)} <= {48, 49, 50}


def test_a_frozen_position_stays_while_the_velocity_goes_on():
    traffic, victims = spoofed(Pattern.FROZEN)
    first, *later = places(traffic, victims[0])
    assert max(distance_km(first, place) for place in later) < 0.01
    assert min(r["groundspeed"] for r in decoded(traffic, victims[0], Kind.VELOCITY)) > 350
