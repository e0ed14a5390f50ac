"""Follows one receiver's link through its states, and logs what an operator will want to know.

The link tells the monitor of each connection, delivery and failure, and the recorder ticks it once
a second. The monitor turns these into the triggers of `states.CHANGES`.

An outage is not a state. It begins with the first failure, or when no ADS-B message has come for
`quiet_after` seconds, and lasts through any number of retries until the feed works again.

Moments are in seconds on the monotonic clock.
"""

import math
import time
from dataclasses import dataclass, field
from typing import Unpack

from adsbtui.archive.events import Details, EventKind, Log, event
from adsbtui.basics.address import parse_address
from adsbtui.basics.times import SECOND, duration, iso, now
from adsbtui.config.recording import Receiver
from adsbtui.feeds import states
from adsbtui.feeds.connection import Connection, Delivery, Failure, LinkError, monotonic_us
from adsbtui.feeds.stamps import GPS_LIMIT
from adsbtui.feeds.states import Phase, Trigger
from adsbtui.feeds.status import CLOCK_TOLERANCE_S, ReceiverStatus, receiver_label
from adsbtui.feeds.traffic import Traffic

_QUIET_S = 10.0
"""A link that has brought no frame for this long is quiet."""
_PAUSE_S = 5.0
"""If neither a tick nor a delivery came for this long, the process itself did not run."""
_CATCH_UP_S = 0.5
"""For this long after a pause, what waits in the socket may not have been read yet."""

_TRIGGERS = {
    Failure.UNREACHABLE: Trigger.NOT_REACHED,
    Failure.CLOSED: Trigger.LOST,
    Failure.WRONG_FEED: Trigger.LOST,
    Failure.STALLED: Trigger.TIMED_OUT,
}


@dataclass
class _Outage:
    began: float
    cause: str
    """The latest one."""
    logged: set[tuple[str, str]] = field(default_factory=set)
    """Each address and cause that is already in the log."""


class Monitor:
    """One receiver's. Its phase changes only as `states.CHANGES` says."""

    def __init__(self, receiver: Receiver, log: Log) -> None:
        began = time.monotonic()
        self._receiver = receiver
        self._log = log
        self._began = began
        self._traffic = Traffic(began)

        self._phase = Phase.CONNECTING
        self._state_since = began
        self._address = receiver.addresses[0]
        self._connection: Connection | None = None
        self._cause: str | None = None
        self._retry_at = -math.inf

        self._last_byte = began
        self._last_frame = -math.inf
        self._last_message = -math.inf
        self._too_quiet = False

        self._last_awake = began
        self._resumed = -math.inf
        self._outage: _Outage | None = None
        self._last_working_address: str | None = None
        self._clock_is_off = False
        self._clock_is_unused = False

    @property
    def is_receiving(self) -> bool:
        return self._phase is Phase.RECEIVING

    def connected(self, connection: Connection) -> None:
        self._connection = connection
        self._address = str(connection.address)
        self._last_frame = -math.inf
        self._retry_at = -math.inf
        self._apply(Trigger.OPENED)

    def failed(self, address: str, error: LinkError) -> None:
        self._connection = None
        self._address = address
        self._cause = str(error)
        self._apply(_TRIGGERS[error.failure])
        since = self._last_byte if error.failure is Failure.STALLED else time.monotonic()
        self._note_outage(since, self._cause)

    def waiting(self, seconds: float) -> None:
        """Every address has failed, and the link will try again after so long."""
        self._retry_at = time.monotonic() + seconds

    def delivered(self, delivery: Delivery) -> None:
        assert self._connection
        moment = time.monotonic()
        self._note_pause(moment)
        if self._connection.parser.format is None:
            return  # These bytes may yet turn out to be no feed.
        self._last_byte = moment
        if delivery.frames:
            self._last_frame = moment
        if self._traffic.count(delivery):
            self._last_message = moment
            self._too_quiet = False
        self._cause = None
        self._apply(self._flow(moment))
        if not self._too_quiet and (self._outage or self._last_working_address != self._address):
            self._note_up(moment)

    def tick(self) -> ReceiverStatus:
        """Call this once a second."""
        moment = time.monotonic()
        self._traffic.tick(moment)
        self._note_pause(moment)
        if moment - self._resumed > _CATCH_UP_S:
            if self._connection and self._connection.stamper.backlog.is_over(monotonic_us()):
                self.note_backlog()
            if self._phase in states.WORKING:
                self._judge_silence(moment)
        return self.snapshot()

    def snapshot(self) -> ReceiverStatus:
        moment = time.monotonic()
        traffic = self._traffic
        connection = self._connection
        offset = connection.stamper.offset_s if connection else None
        if offset is not None:
            self._note_clock(offset)
        return ReceiverStatus(
            name=self._receiver.name,
            address=self._address,
            state=states.SHOWN_AS[self._phase],
            state_s=round(moment - self._state_since, 1),
            cause=self._cause,
            retry_in_s=round(self._retry_at - moment, 1) if self._retry_at > moment else None,
            connected=connection is not None and self._phase not in states.FAILED,
            format=connection.parser.format if connection else None,
            rate=traffic.rate,
            rates=list(traffic.rates),
            minute_rates=list(traffic.minute_rates),
            frames=traffic.frames,
            messages=traffic.messages,
            parity_failures=traffic.parity_failures,
            mlat=traffic.mlat,
            signal_dbfs=None if traffic.signal_dbfs is None else round(traffic.signal_dbfs, 1),
            last_message_s=round(moment - self._last_message, 1) if traffic.messages else None,
            too_quiet=self._too_quiet,
            clock_offset_s=None if offset is None else round(offset, 3),
        )

    def _apply(self, trigger: Trigger) -> None:
        phase = states.after(self._phase, trigger)
        if states.SHOWN_AS[phase] != states.SHOWN_AS[self._phase]:
            self._state_since = time.monotonic()
        self._phase = phase

    def _flow(self, moment: float) -> Trigger:
        if moment - self._last_frame < min(_QUIET_S, self._receiver.stall_after):
            return Trigger.FRAMES
        return Trigger.NO_FRAMES

    def _judge_silence(self, moment: float) -> None:
        silent_since = max(self._last_message, self._began)
        self._too_quiet = moment - silent_since > self._receiver.quiet_after
        if self._too_quiet:
            self._note_outage(silent_since, "connected, but no ADS-B messages")
        if self._last_byte > self._last_frame:
            self._apply(self._flow(moment))
        elif moment - self._last_frame > _QUIET_S:
            # With no keep-alive either, a short `stall_after` leads straight to a stall.
            self._apply(Trigger.NO_FRAMES)

    def _note(self, kind: EventKind, text: str, **details: Unpack[Details]) -> None:
        label = receiver_label(self._receiver.name, self._address)
        details["receiver"] = self._receiver.name
        details["address"] = self._address
        self._log(event(kind, f"{label}: {text}", **details))

    def _note_outage(self, since: float, cause: str) -> None:
        """Logs each cause once in an outage, however often the link is tried."""
        if self._outage is None:
            self._outage = _Outage(since, cause)
        self._outage.cause = cause
        if (self._address, cause) not in self._outage.logged:
            self._outage.logged.add((self._address, cause))
            self._note(EventKind.OUTAGE, cause, cause=cause, since=_ago(time.monotonic() - since))

    def _note_up(self, moment: float) -> None:
        """Logs the end of an outage, and a change of address."""
        if self._outage:
            seconds = round(moment - self._outage.began, 1)
            text = f"back after {duration(seconds)} ({self._outage.cause})"
            self._note(EventKind.UP, text, seconds=seconds, cause=self._outage.cause)
        elif self._last_working_address is None:
            self._note(EventKind.UP, "connected")
        first = str(parse_address(self._receiver.addresses[0]))
        if self._address != (self._last_working_address or first):
            if self._address == first:
                self._note(EventKind.RETURN, "back on its first address")
            else:
                self._note(EventKind.FAILOVER, "failed over")
        self._outage = None
        self._last_working_address = self._address

    def _note_pause(self, moment: float) -> None:
        """Each tick and each delivery shows that the process ran."""
        seconds = moment - self._last_awake
        self._last_awake = moment
        if seconds <= _PAUSE_S:
            return
        self._resumed = moment
        text = (
            f"the recorder did not run for {duration(seconds)}; frames of that time that have "
            "no counter cannot be dated, and get the time at which they were read"
        )
        self._note(EventKind.PAUSE, text, since=_ago(seconds), seconds=round(seconds, 3))

    def note_backlog(self) -> None:
        """Logs the backlog that has been read, if there is one."""
        stretch = self._connection.stamper.backlog.take() if self._connection else None
        if stretch is None:
            return
        seconds = (stretch.last - stretch.first) / SECOND
        text = f"{duration(seconds)} of frames came late, and were dated by their counters"
        since = iso(stretch.first + now() - monotonic_us())
        self._note(EventKind.BACKLOG, text, since=since, seconds=round(seconds, 3))

    def _note_clock(self, offset: float) -> None:
        """Logs when the receiver's GPS time crosses either limit, in either direction."""
        is_off = abs(offset) > CLOCK_TOLERANCE_S
        is_unused = abs(offset) * SECOND > GPS_LIMIT
        if is_off == self._clock_is_off and is_unused == self._clock_is_unused:
            return
        self._clock_is_off = is_off
        self._clock_is_unused = is_unused
        agreement = f"is {offset:+.1f} s from" if is_off else "agrees again with"
        text = f"its GPS time {agreement} this machine's clock"
        if is_unused:
            text += ", so its frames get the machine's time"
        self._note(EventKind.CLOCK, text, seconds=round(offset, 3))


def _ago(seconds: float) -> str:
    return iso(now() - int(seconds * SECOND))
