"""Altitudes agree with pyModeS."""

import pyModeS

from adsbtui.modes.altitude import NO_ALTITUDE, pressure_altitude
from tests.support.frames import position


def test_every_altitude_code():
    for code in range(4096):
        text = position(altitude=code)
        feet = pressure_altitude(int(text[8:22], 16))
        assert (None if feet == NO_ALTITUDE else feet) == pyModeS.decode(text).get("altitude")
