"""The tracker's short cuts change nothing."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from adsbtui.basics.geo import KM_PER_NM, Point, great_circle_km
from adsbtui.basics.records import join
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.settings import Settings
from adsbtui.formats.messages import MESSAGE, UNTIMED, Fate
from adsbtui.modes import me
from adsbtui.modes.frame import LONG_BYTES
from adsbtui.tracking import locate
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.tracker import Tracker, rules_for

DF17_HEAD = 0x8D000000


def messages_from(addresses):
    messages = MESSAGE.zeros(len(addresses))
    messages["head"] = DF17_HEAD | np.array(addresses)
    messages["me"] = me.placed(11, me.TYPE_CODE)
    messages["size"] = LONG_BYTES
    return messages


def spans_of(batches, **options):
    closed = []
    tracker = Tracker(
        rules_for(counting_for(Settings()), **options), lambda spans: closed.append(spans.copy())
    )
    for batch in batches:
        tracker.feed(batch.copy())
    spans = join([*closed, tracker.pending_spans()])
    rows = spans[["aircraft", "condition", "first", "last", "count"]].tolist()
    return sorted(rows), tracker.fates.tolist()


def mostly(usual, *others):
    return st.sampled_from([usual] * 8 + list(others))


steps = mostly(SECOND, 0, -SECOND, 59 * SECOND, 61 * SECOND)
events = st.tuples(
    steps, mostly(0, 1), mostly(0, 1), mostly(0, UNTIMED), mostly(Fate.COUNTED, Fate.PARITY)
)


@given(st.lists(events, min_size=1, max_size=12), st.sampled_from([None, 0]))
def test_one_message_at_a_time_gives_the_same_spans(rows, receiver):
    messages = messages_from([0xABCDEF] * len(rows))
    columns = np.array(rows).T
    for name, values in zip(("time", "receiver", "capture", "flags", "fate"), columns, strict=True):
        messages[name] = values
    messages["time"] = HOUR - 5 * SECOND + np.cumsum(messages["time"])
    one_by_one = np.split(messages, len(rows))
    assert spans_of([messages], receiver=receiver) == spans_of(one_by_one, receiver=receiver)


def test_the_fleet_grows_in_mid_batch_and_keeps_every_aircraft_apart():
    addresses = [0, 0xFFFFFF, *range(1, 1 << 24, 3001)]
    tracker = Tracker(rules_for(counting_for(Settings())), lambda spans: None)
    tracker.feed(messages_from(addresses * 2))
    assert tracker.fleet[["address", "messages"]].tolist() == [
        (address, 2) for address in addresses
    ]


@given(st.floats(-89, 89), st.floats(-180, 180), st.floats(-8, 8), st.floats(-30, 30))
def test_the_range_is_a_great_circles(lat, lon, north, east):
    settings = Settings(reference=Point(lat, lon))
    fix_lat = min(90, max(-90, lat + north))
    fix_lon = (lon + east + 180) % 360 - 180
    in_range = great_circle_km(fix_lat, fix_lon, lat, lon) <= settings.max_range_nm * KM_PER_NM
    assert locate.in_range(fix_lat, fix_lon, rules_for(counting_for(settings))) == in_range
