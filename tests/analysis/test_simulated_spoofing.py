"""The plausibility checks find exactly the spoofed aircraft of simulated traffic, and no others."""

import math
from dataclasses import replace

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.basics.geo import KM_PER_NM
from adsbtui.basics.records import select
from adsbtui.basics.times import HOUR, MINUTE, SECOND
from adsbtui.formats import archive
from adsbtui.modes import me
from adsbtui.simulator import squitters
from adsbtui.simulator.history import REFERENCE, demo_traffic, write_history
from adsbtui.simulator.spoofing import Offset, Pattern, Spoofing
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import PRAGUE, analyse, field, frame, position, status, write
from tests.support.simulated import END, JAM, START

SINCE = START + 13 * MINUTE
"""The spell lasts across the end of an hour, where the analysis cuts its input."""
UNTIL = SINCE + 4 * MINUTE
SPOOFER = Offset(-60, 40)
NEARBY = Offset(-20, 70)
PLAIN = simulated.traffic(JAM, flights=60)
BURST = int(2.4 * SECOND)


def exact(times):
    return times


def whole_seconds(times):
    return times // SECOND * SECOND


def bursts(times):
    """As a feed gives them that holds its messages back, and is stamped on arrival."""
    return (times // BURST + 1) * BURST


def analysed(messages, stamps=exact):
    messages["time"] = stamps(messages["time"])
    path = write("traffic.csv", archive.HEADER + archive_lines(messages, "sim"))
    return analyze(path, reference=PRAGUE)


def listed(result):
    return {row["address"]: row for row in result["plausibility"]["aircraft"]}


def victims_of(spell, traffic=PLAIN):
    addresses = {f"{address:06X}" for address in spell.victims(traffic.schedule)["address"]}
    assert len(addresses) == spell.aircraft
    return addresses


def assert_found(spell, check, since, until, stamps):
    messages = replace(PLAIN, spoofing=(spell,)).messages(since, until)
    found = listed(analysed(messages, stamps))
    assert set(found) == victims_of(spell)
    for row in found.values():
        assert row["checks"][check] > 0


@pytest.mark.parametrize("stamps", [exact, whole_seconds, bursts])
@pytest.mark.parametrize("nic", [8, 0])
class TestSpoofing:
    def test_a_circle(self, nic, stamps):
        """Only the circle is recorded, so that no jump gives it away."""
        spell = Spoofing(SINCE, UNTIL, Pattern.CIRCLE, SPOOFER, NEARBY, nic)
        assert_found(spell, "speed", SINCE, UNTIL, stamps)

    def test_a_frozen_position(self, nic, stamps):
        spell = Spoofing(SINCE, UNTIL, Pattern.FROZEN, SPOOFER, NEARBY, nic)
        assert_found(spell, "velocity", SINCE - MINUTE, UNTIL, stamps)

    @pytest.mark.parametrize("km", [15, 60])
    def test_a_jump(self, nic, stamps, km):
        """The recording ends before they jump back."""
        false_place = Offset(SPOOFER.east_km + km, SPOOFER.north_km - km)
        spell = Spoofing(SINCE, UNTIL, Pattern.JUMP, SPOOFER, false_place, nic)
        assert_found(spell, "jump", SINCE - MINUTE, UNTIL, stamps)

    @pytest.mark.parametrize("km", [750, 1500], ids=["tracked", "out of the tracker's range"])
    def test_a_smooth_track_beyond_the_horizon(self, nic, stamps, km):
        spell = Spoofing(SINCE, UNTIL, Pattern.TRACK, SPOOFER, Offset(km, 0), nic)
        assert_found(spell, "horizon", SINCE, UNTIL, stamps)


@pytest.mark.parametrize("stamps", [exact, whole_seconds, bursts])
def test_ordinary_and_jammed_traffic_raises_nothing(stamps):
    assert listed(analysed(simulated.traffic(JAM).messages(START, END), stamps)) == {}


@pytest.mark.parametrize("seed", [1, 2])
def test_single_bad_frames_raise_nothing(seed):
    """Each aircraft has one a minute, with a random place or velocity and sound parity."""
    random = np.random.default_rng(seed)
    messages = PLAIN.messages(START, END)
    type_codes = me.bits(messages["me"], me.TYPE_CODE)
    candidates = random.permutation(np.flatnonzero(np.isin(type_codes, (11, me.VELOCITY))))
    some = select(messages, candidates)
    aircraft_minutes = (some["time"] - START) // MINUTE << 32 | some["head"]
    bad = candidates[np.unique(aircraft_minutes, return_index=True)[1]]
    # The last 43 bits hold the speeds, or the place and the low end of the altitude.
    messages["me"][bad] ^= random.integers(1, 1 << 43, len(bad))
    messages["parity"] = squitters.parity(messages["head"], messages["me"])
    result = analysed(messages)
    assert len(bad) > 500
    assert listed(result) == {}


def flight(category, feet, knots, turn_deg_per_s):
    """Three minutes near the receiver. `category` is a type code and the category within it."""
    high, low = divmod((feet + 1000) // 25, 16)
    altitude = high << 5 | 1 << 4 | low
    identification = frame(field((1, 5, category[0]), (6, 8, category[1])) | 0x1893B7301820)
    lat = PRAGUE[0] + 0.1
    lon = PRAGUE[1]
    rows = []
    for step in range(360):
        time = step / 2
        heading = math.radians(80 + turn_deg_per_s * time)
        east = round(knots * math.sin(heading))
        north = round(knots * math.cos(heading))
        speeds = field(
            (14, 14, east < 0),
            (15, 24, abs(east) + 1),
            (25, 25, north < 0),
            (26, 35, abs(north) + 1),
        )
        rows.append((time, position(at=(lat, lon), odd=step % 2, altitude=altitude)))
        rows.append((time + 0.1, frame(field((1, 5, 19), (6, 8, 1), (11, 13, 2)) | speeds)))
        # The first identification comes only after several velocities, as it often does.
        if step % 10 == 9:
            rows.extend([(time + 0.2, identification), (time + 0.3, status())])
        degrees_per_knot = KM_PER_NM / 3600 / 2 / 111.195
        lat += north * degrees_per_knot
        lon += east * degrees_per_knot / math.cos(math.radians(lat))
    return rows


HELICOPTER = (4, 7)
BALLOON = (3, 2)
GLIDER = (3, 1)
AIRLINER = (4, 3)
UNUSUAL = {
    "a hovering helicopter": (HELICOPTER, 1500, 0, 0),
    "a circling helicopter": (HELICOPTER, 2000, 50, 10),
    "a low balloon": (BALLOON, 4000, 8, 0),
    "a high balloon": (BALLOON, 48_000, 25, 0),
    "a glider in a wave": (GLIDER, 24_000, 15, 0),
    "a jet stream from behind": (AIRLINER, 37_000, 510 + 200, 0),
    "a jet stream from ahead": (AIRLINER, 37_000, 430 - 200, 0),
}


@pytest.mark.parametrize("stamps", [exact, whole_seconds, bursts])
@pytest.mark.parametrize("name", UNUSUAL)
def test_unusual_but_true_flights_raise_nothing(name, stamps):
    rows = [(stamps(round(time * SECOND)) / SECOND, text) for time, text in flight(*UNUSUAL[name])]
    assert listed(analyse(rows, reference=PRAGUE)) == {}


def test_an_airliner_that_flies_like_a_balloon_is_listed():
    assert set(listed(analyse(flight(AIRLINER, 48_000, 25, 0), reference=PRAGUE))) == {"ABCDEF"}


def test_the_demo_has_its_two_spells_and_nothing_else(tmp_path):
    now = START + 30 * HOUR
    traffic = demo_traffic(1, now)
    write_history(tmp_path / "Data", traffic, now, days=1.2)
    result = analyze(tmp_path / "Data", reference=(REFERENCE.lat, REFERENCE.lon))
    earlier, opening = (victims_of(spell, traffic) for spell in traffic.spoofing)
    assert set(listed(result)) == earlier | opening
    groups = [set(group["aircraft"]) for group in result["plausibility"]["spoofing"]]
    assert groups == [earlier, opening]
