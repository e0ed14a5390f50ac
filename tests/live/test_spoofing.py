"""A wrong position of the receiver must not be announced as spoofing."""

from adsbtui.basics.geo import Point
from adsbtui.basics.times import SECOND
from adsbtui.config.settings import Settings
from adsbtui.live.sky import Sky
from tests.support.frames import PRAGUE, T0, archive_text, in_order, track

BEYOND_THE_HORIZON = (PRAGUE[0] + 6, PRAGUE[1])
OUT_OF_RANGE = (PRAGUE[0] + 10, PRAGUE[1])
MISPLACED = "Most aircraft fail the horizon check: is the receiver's position right?"


def aircraft(count, first_address, **more):
    """The rows of that many aircraft in one place, for 20 seconds."""
    rows = []
    for address in range(first_address, first_address + count):
        rows += track(0, 40, address=address, **more)
    return rows


def notices(rows):
    """What is shown with the reference at Prague."""
    now = (T0 + 20) * SECOND
    sky = Sky(Settings(reference=Point(*PRAGUE)))
    _header, lines = archive_text(in_order(rows)).encode().split(b"\n", 1)
    sky.feed(lines, [], now)
    return sky.view(now).notices


def test_aircraft_without_a_position_do_not_vouch_for_the_reference():
    rows = aircraft(5, 0xA00000, at=BEYOND_THE_HORIZON) + aircraft(6, 0xB00000, tc=0)
    assert notices(rows) == [MISPLACED]


def test_a_reference_that_does_not_fit_is_not_also_called_spoofing():
    (notice,) = notices(aircraft(3, 0xA00000, at=OUT_OF_RANGE))
    assert "does not fit" in notice


def test_a_few_aircraft_beyond_the_horizon_are_still_called_spoofing():
    rows = aircraft(2, 0xA00000, at=BEYOND_THE_HORIZON) + aircraft(4, 0xB00000)
    (notice,) = notices(rows + aircraft(6, 0xC00000, tc=0))
    assert notice.startswith("Suspected spoofing: 2 aircraft")
