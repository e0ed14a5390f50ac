"""Simulated traffic whose truth is known."""

from adsbtui.basics.geo import Point
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.traffic import Jamming, Traffic
from tests.support.frames import PRAGUE, T0

START = T0 * SECOND + (12 * 60 + 45) * MINUTE
END = START + 30 * MINUTE
JAM = Jamming(START + 8 * MINUTE, START + 20 * MINUTE, east_km=80, north_km=-50, radius_km=70)


def traffic(*jamming, flights=150):
    schedule = Schedule(
        seed=3, receiver=Point(*PRAGUE), flights_per_hour=flights, airframes=4 * flights
    )
    return Traffic(schedule, jamming, reception=0.6)
