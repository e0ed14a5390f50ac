"""The states of a link, and the one table of their changes.

How it works
------------

A link is always in one `Phase`. The monitor turns whatever happens on the socket into a `Trigger`,
and `CHANGES` gives the phase that follows. A trigger that a phase does not list leaves the link as
it is. Nothing here reads a clock or a socket.

The table follows one rule: an open socket proves nothing. A receiver that stalled, hung up or sent
the wrong thing usually accepts the next connection too, and then does the same again. Its link
therefore keeps the bad state until a feed really arrives, and does not flicker to "connecting" at
each retry. Only a receiver that could not be reached at all has improved by accepting a connection.

That is why there are two phases, UNREACHABLE and BROKEN, which users both see as "down".
"""

from enum import Enum, auto

from adsbtui.feeds.status import LinkState


class Phase(Enum):
    CONNECTING = auto()
    """No feed has arrived yet, and nothing speaks against one."""
    RECEIVING = auto()
    QUIET = auto()
    """The feed is alive, but has brought no frame lately."""
    STALLED = auto()
    """The socket stayed open, but brought no byte for `stall_after` seconds."""
    BROKEN = auto()
    """The receiver was there, but its feed ended or could not be read."""
    UNREACHABLE = auto()
    """The receiver accepts no connection."""


class Trigger(Enum):
    OPENED = auto()
    """A connection was made."""
    FRAMES = auto()
    """The feed is understood, and has brought a frame lately."""
    NO_FRAMES = auto()
    """The feed is understood, but has brought only keep-alives lately, or nothing."""
    TIMED_OUT = auto()
    """No byte came for `stall_after` seconds."""
    LOST = auto()
    """The connection was closed or reset, or carried something that is no feed."""
    NOT_REACHED = auto()
    """No connection could be made."""


CHANGES: dict[Phase, dict[Trigger, Phase]] = {
    Phase.CONNECTING: {
        Trigger.FRAMES: Phase.RECEIVING,
        Trigger.NO_FRAMES: Phase.QUIET,
        Trigger.TIMED_OUT: Phase.STALLED,
        Trigger.LOST: Phase.BROKEN,
        Trigger.NOT_REACHED: Phase.UNREACHABLE,
    },
    Phase.RECEIVING: {
        Trigger.NO_FRAMES: Phase.QUIET,
        Trigger.TIMED_OUT: Phase.STALLED,
        Trigger.LOST: Phase.BROKEN,
    },
    Phase.QUIET: {
        Trigger.FRAMES: Phase.RECEIVING,
        Trigger.TIMED_OUT: Phase.STALLED,
        Trigger.LOST: Phase.BROKEN,
    },
    Phase.STALLED: {
        Trigger.FRAMES: Phase.RECEIVING,
        Trigger.NO_FRAMES: Phase.QUIET,
        Trigger.LOST: Phase.BROKEN,
        # One failed attempt, perhaps at a spare address, does not wipe out the stall.
        Trigger.NOT_REACHED: Phase.BROKEN,
    },
    Phase.BROKEN: {
        Trigger.FRAMES: Phase.RECEIVING,
        Trigger.NO_FRAMES: Phase.QUIET,
        Trigger.TIMED_OUT: Phase.STALLED,
        Trigger.NOT_REACHED: Phase.UNREACHABLE,
    },
    Phase.UNREACHABLE: {
        Trigger.OPENED: Phase.CONNECTING,
    },
}

SHOWN_AS: dict[Phase, LinkState] = {
    Phase.CONNECTING: "connecting",
    Phase.RECEIVING: "receiving",
    Phase.QUIET: "quiet",
    Phase.STALLED: "stalled",
    Phase.BROKEN: "down",
    Phase.UNREACHABLE: "down",
}

WORKING = frozenset({Phase.RECEIVING, Phase.QUIET})
FAILED = frozenset({Phase.STALLED, Phase.BROKEN, Phase.UNREACHABLE})


def after(phase: Phase, trigger: Trigger) -> Phase:
    return CHANGES[phase].get(trigger, phase)
