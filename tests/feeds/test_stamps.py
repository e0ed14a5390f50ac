"""The times that frames get. Feeds are real bytes; only the moments of arrival are made up."""

import random
from itertools import groupby

import pytest

from adsbtui.basics.times import DAY, HOUR, SECOND
from adsbtui.feeds.stamps import Stamper
from adsbtui.formats.beast import BeastParser
from tests.support.frames import beast, gps_clock
from tests.support.lab import numbered

MIDNIGHT = 1_800_057_600
NOON = MIDNIGHT + 12 * 3600
FRAME = numbered(0, 1)[0]
NEW_FIRMWARE = 0x80
BAD_GPS = 0xA0
OLD_FIRMWARE = 0x00


def counter(start=5000.0, hertz=12e6):
    return lambda second: int((start + second) * hertz)


def gps(offset=0.0, start=NOON):
    return lambda second: gps_clock(round(start % 86400 + second + offset, 6))


def status(flags, clock=0):
    body = clock.to_bytes(6) + bytes([0, 0x10, 0, flags]) + bytes(11)
    return b"\x1a4" + body.replace(b"\x1a", b"\x1a\x1a")


def heard(seconds, *clocks, rate=50, ids=False):
    """Pairs of a true second and the bytes sent for it, from a clock chosen at random."""
    chance = random.Random(1)
    sent = []
    for step in range(int(seconds * rate)):
        second = (step + chance.random()) / rate
        number = chance.randrange(len(clocks))
        prefix = b"\x1a\xe3" + (number + 1).to_bytes(8) if ids else b""
        sent.append((second, prefix + beast(FRAME, clocks[number](second))))
    return sent


def with_statuses(sent, flags, clock):
    return [
        (second, status(flags, clock(second)) + data if place % 50 == 0 else data)
        for place, (second, data) in enumerate(sent)
    ]


def flushed(every):
    return lambda second: (second // every + 1) * every


def held(begin, end):
    """Nothing is read between two seconds, and what waited then comes in many reads."""

    def arrival(second):
        if begin <= second < end:
            return end + (second - begin) // 2 * 0.001
        return flushed(0.1)(second)

    return arrival


class Run:
    def __init__(self, sent, arrival=None, start=NOON, step=lambda _: 0):
        arrival = arrival or flushed(0.1)
        self.stamper = Stamper(0)
        parser = BeastParser()
        self.seconds = []
        self.stamps = []
        self.ages = []
        self.offsets = []
        for moment, group in groupby(sent, lambda pair: arrival(pair[0])):
            pairs = list(group)
            frames = parser.feed(b"".join(data for _, data in pairs))
            assert len(frames) == len(pairs)
            now = start * SECOND + round((moment + step(moment)) * SECOND)
            stamps = self.stamper.times(frames, parser.status, now, round(moment * SECOND))
            self.seconds += [second for second, _ in pairs]
            self.stamps += [(stamp - start * SECOND) / SECOND for stamp in stamps]
            self.ages += [(now - stamp) / SECOND for stamp in stamps]
            self.offsets.append(self.stamper.offset_s)
        stretch = self.stamper.backlog.take()
        self.backlog = stretch and (stretch.first / SECOND, stretch.last / SECOND)

    def worst(self, after=0.0, offset=0.0):
        pairs = zip(self.seconds, self.stamps, strict=True)
        return max(abs(stamp - second - offset) for second, stamp in pairs if second >= after)


MIXES = {
    "one counter": [counter()],
    "200 s apart": [counter(), counter(5200)],
    "10 s apart": [counter(), counter(5010), counter(5040)],
    "one seldom heard": [counter()] * 150 + [counter(5030)],
    "with GPS": [counter(), gps()],
    "12 and 20 MHz": [counter(), counter(900, 20e6)],
    "GPS alone": [gps()],
}


@pytest.mark.parametrize("ids", [False, True])
@pytest.mark.parametrize("mix", [mix for mix in MIXES if "seldom" not in mix])
def test_buffered_frames_get_their_true_times(mix, ids):
    run = Run(heard(60, *MIXES[mix], ids=ids), flushed(2.4))
    assert run.worst(after=12) < 0.1
    assert run.worst() < (2.4 if "MHz" in mix else 0.2)
    assert min(run.ages) >= 0
    assert run.backlog is None
    assert all(abs(offset or 0) < 0.2 for offset in run.offsets)


def test_ids_tell_apart_counters_that_are_close():
    assert Run(heard(20, counter(), counter(5001), ids=True)).worst() < 0.1


@pytest.mark.parametrize("mix", MIXES)
def test_a_backlog_over_many_reads_gets_its_true_times(mix):
    run = Run(heard(130, *MIXES[mix]), held(40, 115))
    assert run.worst(after=10) < 0.1
    assert run.backlog == pytest.approx((40, 115), abs=0.2)
    assert all(abs(offset or 0) < 0.2 for offset in run.offsets)


def test_a_backlog_just_after_connecting():
    assert Run(heard(80, counter()), held(0.3, 75)).worst() < 0.1


def test_a_backlog_does_not_cover_what_the_receiver_dropped():
    sent = [pair for pair in heard(100, counter()) if not 30 < pair[0] < 84]
    run = Run(sent, held(10, 85))
    assert run.worst() < 0.1
    assert run.backlog == pytest.approx((10, 30), abs=0.1)


@pytest.mark.parametrize("ppm", [-150, 150])
def test_drift_is_followed(ppm):
    run = Run(heard(3600, counter(hertz=12e6 * (1 + ppm / 1e6)), rate=3), flushed(1))
    assert run.worst(after=60) < 0.15


@pytest.mark.parametrize("jump", [-3600, 3600])
def test_a_step_of_the_machines_clock_is_followed_at_once(jump):
    run = Run(heard(20, counter()), flushed(1), step=lambda moment: jump if moment > 10 else 0)
    assert run.worst(after=10, offset=jump) < 0.05


def faults():
    chance = random.Random(2)
    good = counter()
    return {
        "zero": lambda s: 0,
        "restarts": lambda s: good(s) if s < 20 else counter(-19.9)(s),
        "stands still": lambda s: good(min(s, 20)),
        "stands, then goes on": lambda s: good(min(s, 20) + max(s - 40, 0)),
        "jumps ahead": lambda s: good(s if s < 20 else s + 10_000),
        "jumps back": lambda s: good(s if s < 20 else s - 100),
        "runs backwards": lambda s: good(-s),
        "runs slow": lambda s: good(s / 12),
        "runs fast": lambda s: good(s * 89),
        "garbage": lambda s: chance.getrandbits(47),
        "narrow garbage": lambda s: chance.getrandbits(31),
    }


@pytest.mark.parametrize("start", [NOON, MIDNIGHT])
@pytest.mark.parametrize("fault", faults())
def test_a_faulty_counter_costs_seconds_at_most(fault, start):
    run = Run(heard(60, faults()[fault]), start=start)
    # Just after midnight, small readings pass for GPS time until their rate is known.
    assert run.worst() < (8 if start == MIDNIGHT else 3.5)
    assert min(run.ages) >= (-5 if start == MIDNIGHT else 0)
    assert run.backlog is None
    assert run.offsets[-1] is None


def test_garbage_does_not_disturb_a_good_counter():
    good = counter()
    sent = heard(40, good, good, faults()["garbage"])
    run = Run(sent, flushed(2))
    frames = BeastParser().feed(b"".join(data for _, data in sent))
    rows = zip(frames, run.seconds, run.stamps, strict=True)
    errors = [abs(stamp - s) for frame, s, stamp in rows if frame.clock == good(s) and s > 6]
    assert max(errors) < 0.1


def test_a_counter_that_stood_through_a_silence_is_not_behind_for_long():
    sent = heard(100, lambda s: counter()(s if s < 20 else s - 40))
    run = Run([pair for pair in sent if not 20 <= pair[0] < 60])
    assert run.worst() < 41
    assert run.worst(after=65) < 0.1


def test_no_frame_is_dated_more_than_an_hour_back():
    run = Run(heard(2 * 3600, counter(), rate=1), lambda s: flushed(1)(s) if s < 20 else 7200)
    assert 0 <= min(run.ages) <= max(run.ages) <= HOUR / SECOND


def test_frames_faster_than_real_time_stay_in_order_and_near_the_present():
    run = Run(heard(600, counter(), rate=10), lambda second: 0.01 + second // 30 * 0.02)
    assert run.stamps == sorted(run.stamps)
    assert 0 <= min(run.ages) <= max(run.ages) < 3.1
    assert run.backlog is None


@pytest.mark.parametrize(
    ("flags", "offset", "written", "reported"),
    [
        (NEW_FIRMWARE, 100, 100, 100),
        (NEW_FIRMWARE, 3 * 3600, 0, 3 * 3600),
        (OLD_FIRMWARE, 1, 0, 0),
        (BAD_GPS, 100, 0, None),
        (BAD_GPS, 3 * 3600, 0, None),
    ],
)
def test_a_radarcapes_status_decides_about_its_time(flags, offset, written, reported):
    run = Run(with_statuses(heard(10, gps(offset)), flags, gps(offset)), flushed(1))
    assert run.worst(offset=written) < 0.05
    assert run.offsets[-1] == pytest.approx(reported, abs=0.05)


@pytest.mark.parametrize(("offset", "written"), [(500, 500), (-3 * 3600, 0)])
@pytest.mark.parametrize("rate", [1, 200])
def test_without_a_status_the_rate_tells_gps_time(offset, written, rate):
    run = Run(heard(20, gps(offset), rate=rate))
    assert run.worst(after=10, offset=written) < 0.11
    assert run.offsets[-1] == pytest.approx(offset, abs=0.11)


def test_gps_time_that_stands_still_is_given_up():
    def frozen(second):
        return gps()(min(second, 10))

    run = Run(with_statuses(heard(60, frozen), NEW_FIRMWARE, frozen))
    assert run.worst() < 3.5
    assert run.worst(after=15) < 0.11


def test_gps_time_is_exact_across_midnight():
    start = MIDNIGHT + DAY // SECOND - 10
    assert Run(heard(20, gps(start=start)), flushed(2.4), start=start).worst() < 0.001


def test_a_status_speaks_only_for_its_own_receiver():
    # Read as GPS time, this counter is five minutes ahead.
    lookalike = counter(gps(300)(0) / 12e6)
    run = Run(with_statuses(heard(20, gps(), lookalike), NEW_FIRMWARE, gps()))
    assert run.worst() < 0.1


@pytest.mark.parametrize("place", [0, 300])
@pytest.mark.parametrize("stray", [b"noise" + status(0), status(0, 0x123456789ABC)])
def test_a_stray_status_changes_nothing(stray, place):
    sent = heard(20, counter(gps(300)(0) / 12e6))
    sent[place] = (sent[place][0], stray + sent[place][1])
    run = Run(sent)
    assert run.worst() < 0.1
    assert set(run.offsets) == {None}


@pytest.mark.parametrize(("before", "says"), [(b"", True), (b"x", None)])
def test_a_status_after_noise_is_ignored_however_the_bytes_are_split(before, says):
    data = beast(FRAME) + before + status(NEW_FIRMWARE)
    for cut in range(len(data)):
        parser = BeastParser()
        parser.feed(data[:cut])
        parser.feed(data[cut:])
        assert parser.gps_time is says
