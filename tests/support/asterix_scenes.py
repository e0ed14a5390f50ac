"""Traffic for the model ground station to hear."""

from dataclasses import replace
from functools import cache

from adsbtui.basics.times import MINUTE
from adsbtui.simulator.spoofing import Offset, Pattern, Spoofing
from tests.support import simulated
from tests.support.simulated import END, JAM, START


def _spell(minute, pattern, spoofer, false_place):
    since = START + minute * MINUTE
    return Spoofing(since, since + 3 * MINUTE, pattern, Offset(*spoofer), Offset(*false_place))


SPELLS = (
    _spell(2, Pattern.CIRCLE, (-60, 40), (-20, 70)),
    _spell(8, Pattern.JUMP, (-100, -100), (-40, -160)),
    _spell(14, Pattern.FROZEN, (-120, 60), (0, 0)),
    _spell(23, Pattern.TRACK, (0, 120), (750, 0)),
)
TROUBLED = replace(simulated.traffic(JAM, flights=80), spoofing=SPELLS)
"""Half an hour with a jammer, faulty equipment and every kind of spoofing."""


@cache
def troubled_messages():
    return TROUBLED.messages(START, END)
