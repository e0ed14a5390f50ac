"""Retention under clocks that are right and wrong."""

import random
import time

import pytest
import zstandard

from adsbtui.archive import layout
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND
from adsbtui.formats import archive
from adsbtui.recorder.retention import RecordingOrder, WaryClock, expired
from tests.support import eventually
from tests.support.frames import T0, write
from tests.support.lab import as_beast, numbered

NOW = T0 * SECOND + 10 * MINUTE
PRESENT = layout.hour_start(NOW)


def hours(start, count):
    return [start + n * HOUR for n in range(count)]


MONTH = hours(PRESENT - 30 * DAY, 30 * 24)


def test_hours_expire_by_age_across_short_stops():
    recorded = [hour for hour in MONTH if hour // DAY % 7 not in (2, 3)]
    old = {hour for hour in recorded if hour + HOUR <= NOW - 10 * DAY}
    assert expired(recorded, NOW, 10) == old


@pytest.mark.parametrize("days_ahead", [3, 29, 400])
@pytest.mark.parametrize("lasted", [0, 1, 100, 30 * 24])
def test_after_a_jump_or_a_long_stop_each_new_hour_expires_one(days_ahead, lasted):
    start = PRESENT + days_ahead * DAY
    found = expired(MONTH + hours(start, lasted), start + lasted * HOUR, 30)
    assert found == set(MONTH[:lasted])


def test_future_hours_neither_hasten_nor_delay_expiry():
    assert expired(MONTH + hours(PRESENT + 400 * DAY, 1000), NOW, 29) == set(MONTH[:24])


def test_a_step_forward_is_followed_after_an_hour_and_a_step_back_at_once():
    clock = WaryClock()
    steps = [(0, 0), (5, DAY), (64, DAY), (66, DAY), (67, -DAY)]
    read = [clock.read(at * MINUTE + step, at * MINUTE) - at * MINUTE for at, step in steps]
    assert read == [0, 0, 0, DAY, -DAY]


def test_a_future_hour_takes_its_turn_where_it_was_recorded():
    order = RecordingOrder()
    future = PRESENT + 400 * DAY
    order.oldest_first([*MONTH, future], NOW)
    later = hours(PRESENT, 5)
    assert order.oldest_first([*MONTH, *later, future], NOW + 5 * HOUR) == [*MONTH, future, *later]


def finished(lab, some_hours):
    content = zstandard.compress(archive.HEADER + random.Random(1).randbytes(10_000))
    paths = [layout.hour_path(lab.data, hour) for hour in some_hours]
    return [write(layout.compressed_path(path), content) for path in paths]


def set_clock(lab, moment):
    lab.shift_clock(moment / SECOND - time.time())


@pytest.mark.parametrize(("days_ahead", "at_start"), [(400, True), (400, False), (0.5, False)])
def test_a_clock_that_is_ahead_deletes_nothing(lab, days_ahead, at_start):
    too_old, *kept = finished(lab, MONTH[-25:])
    wrong = NOW + int(days_ahead * DAY)
    lab.configure(port := lab.port().open(), keep_days=1)
    set_clock(lab, wrong if at_start else NOW)
    lab.record()
    eventually(lambda: lab.published()["disk"]["archive_bytes"])
    set_clock(lab, wrong)
    port.send(as_beast(numbered(0, 5)))
    future = layout.hour_path(lab.data, wrong)
    eventually(lambda: future.exists() and lab.events("retention_held"))
    set_clock(lab, NOW)
    eventually(lambda: layout.compressed_path(future).exists() and not too_old.exists())
    assert [path for path in kept if not path.exists()] == []


def test_keep_gb_deletes_the_oldest_even_if_the_clock_is_in_1970(lab):
    paths = finished(lab, MONTH[-4:])
    lab.configure(lab.port(), keep_gb=25e-6)
    set_clock(lab, 10 * MINUTE)
    lab.record()
    eventually(lambda: lab.events("retention"))
    assert [path.exists() for path in paths] == [False, False, True, True]
