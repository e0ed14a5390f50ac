"""The live view takes frames as it takes the archive, and judges by the tracker's rules."""

from dataclasses import replace

from adsbtui.basics.times import SECOND
from adsbtui.config.settings import Settings
from adsbtui.formats import archive
from adsbtui.live.plane import Reading
from adsbtui.live.sky import Sky
from adsbtui.modes.frame import Frame
from tests.support.frames import T0, status, track, velocity

START = round(T0 * SECOND)
ROWS = [(0, status(nac_p=9)), (0, velocity()), *track(1, 4)]
FRAMES = [
    Frame(bytes.fromhex(text), signal=90, time=START + round(time * SECOND), receiver="roof")
    for time, text in ROWS
]


def sky_of(lines=b"", frames=()):
    sky = Sky(Settings())
    sky.feed(lines, frames, START + 3 * SECOND)
    return sky


def test_frames_from_the_receivers_give_the_same_view_as_the_archive():
    lines = "".join(archive.line(f.time, f.data, f.receiver, f.signal) for f in FRAMES)
    direct = sky_of(frames=FRAMES).view(START + 3 * SECOND, "ABCDEF")
    recorded = sky_of(lines=lines.encode()).view(START + 3 * SECOND, "ABCDEF")
    (plane,) = direct.planes
    assert plane.receiver == "roof"
    assert plane.motion == recorded.planes[0].motion
    assert [plane] == [replace(recorded.planes[0], decode_motion=plane.decode_motion)]
    assert len(direct.details.frames) == len(FRAMES)
    assert direct.details == recorded.details


def test_a_value_turns_stale_when_no_report_would_be_judged_on_it():
    sky = sky_of(frames=FRAMES)
    (plane,) = sky.view(START + 60 * SECOND).planes
    assert plane.readings["nac_p"] == Reading("fresh", 9)
    assert plane.claims.nac_p == 9
    (plane,) = sky.view(START + 60 * SECOND + 1).planes
    assert plane.readings["nac_p"] == Reading("stale", 9)
    assert plane.claims.nac_p is None
