"""What users see of a link, after each history of triggers."""

import pytest

from adsbtui.feeds.states import SHOWN_AS, Phase, Trigger, after


@pytest.mark.parametrize(
    ("history", "shown"),
    [
        ("OPENED", "connecting"),
        ("OPENED FRAMES", "receiving"),
        ("OPENED FRAMES NO_FRAMES", "quiet"),
        ("NOT_REACHED", "down"),
        ("NOT_REACHED OPENED", "connecting"),
        ("OPENED LOST OPENED", "down"),
        ("OPENED LOST NOT_REACHED OPENED", "connecting"),
        ("OPENED TIMED_OUT OPENED", "stalled"),
        ("OPENED TIMED_OUT NOT_REACHED OPENED", "down"),
        ("OPENED TIMED_OUT OPENED FRAMES", "receiving"),
    ],
)
def test_an_open_socket_mends_only_an_unreachable_link(history, shown):
    phase = Phase.CONNECTING
    for name in history.split():
        phase = after(phase, Trigger[name])
    assert SHOWN_AS[phase] == shown
