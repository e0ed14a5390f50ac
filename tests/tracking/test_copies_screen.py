"""The screen only saves time: with or without it, the search gives the same."""

import numpy as np
import pytest

from adsbtui.basics.geo import Point
from adsbtui.basics.records import join, select
from adsbtui.basics.times import MINUTE, SECOND, parse_time
from adsbtui.formats.messages import Messages
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.traffic import Traffic
from adsbtui.tracking.copies import finder
from adsbtui.tracking.copies.screen import is_free_of_copies

START = parse_time("2026-01-05 12:00")
TRAFFIC = Traffic(Schedule(3, Point(50.1, 14.26), flights_per_hour=30, airframes=100))


def _with_copies(share: float, lag_s: float, receiver: int = 0) -> Messages:
    messages = TRAFFIC.messages(START, START + 3 * MINUTE)
    copies = select(messages, np.random.default_rng(1).random(len(messages)) < share)
    copies["time"] += int(lag_s * SECOND)
    copies["receiver"] = receiver
    both = join([messages, copies])
    return select(both, np.argsort(both["time"], kind="stable"))


def _found(messages: Messages) -> tuple[object, ...]:
    search = finder.CopyFinder()
    fates = join(list(search.marked([messages.copy()])))["fate"].tolist()
    totals = search.totals
    return fates, +totals.by_path, totals.estimated, totals.lags, totals.too_late


@pytest.mark.parametrize("share", [0.001, 0.003, 0.05, 0.15, 1])
@pytest.mark.parametrize("lag_s", [0, 0.25, 1, 5])
def test_the_screen_changes_nothing(
    share: float, lag_s: float, monkeypatch: pytest.MonkeyPatch
) -> None:
    messages = _with_copies(share, lag_s)
    screened = _found(messages)
    monkeypatch.setattr(finder, "is_free_of_copies", lambda _: False)
    assert screened == _found(messages)


def test_only_one_path_without_signs_is_let_through() -> None:
    assert is_free_of_copies(_with_copies(0, 0))
    assert not is_free_of_copies(_with_copies(0.05, 0))
    assert not is_free_of_copies(_with_copies(0.001, 1, receiver=1))
