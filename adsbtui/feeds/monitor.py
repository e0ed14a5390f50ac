"""The state of one receiver's link: its figures, and the events that its changes make."""

import math
import time
from collections import deque

from msgspec.structs import replace

from adsbtui.archive.events import Log, event
from adsbtui.basics.address import parse_address
from adsbtui.basics.times import SECOND, duration, iso, now
from adsbtui.config.recording import Receiver
from adsbtui.feeds.connection import Connection, Delivery, LinkError, StalledError, monotonic_us
from adsbtui.feeds.stamps import GPS_LIMIT
from adsbtui.feeds.status import CLOCK_TOLERANCE_S, LinkState, ReceiverStatus
from adsbtui.modes.frame import dbfs, is_squitter, remainder

_QUIET_S = 10.0
_PAUSE_S = 5.0
_CATCH_UP_S = 0.5
_RATE_SECONDS, _SECONDS_KEPT, _MINUTES_KEPT = 5, 60, 240


class Monitor:
    def __init__(self, receiver: Receiver, log: Log) -> None:
        self._receiver, self._log = receiver, log
        self._status = ReceiverStatus(name=receiver.name, address=receiver.addresses[0])
        self._connection: Connection | None = None
        self._began = self._state_since = self._last_byte = self._last_tick = time.monotonic()
        self._last_frame = self._last_message = self._retry_at = -math.inf
        self._awake = self._began
        self._resumed = -math.inf
        self._outage: tuple[float, str] | None = None
        self._causes: set[tuple[str, str]] = set()
        self._up_at: str | None = None
        self._clock_is_off = self._clock_is_unused = self._was_unreachable = False
        self._ticks = self._counted = 0
        self._rates: deque[int] = deque(maxlen=_SECONDS_KEPT)
        self._minute_rates: deque[float] = deque(maxlen=_MINUTES_KEPT)

    @property
    def is_receiving(self) -> bool:
        return self._status.state == "receiving"

    def _enter(self, state: LinkState) -> None:
        if state != self._status.state:
            self._status.state, self._state_since = state, time.monotonic()

    def _note(self, kind: str, text: str, **details: str | float | None) -> None:
        status = self._status
        self._log(
            event(
                kind,
                f"{status.label}: {text}",
                receiver=status.name,
                address=status.address,
                **details,
            )
        )

    def _note_pause(self, moment: float) -> None:
        """Each tick and each delivery shows that the process ran."""
        seconds = moment - self._awake
        self._awake = moment
        if seconds <= _PAUSE_S:
            return
        self._resumed = moment
        text = (
            f"the recorder did not run for {duration(seconds)}; frames of that time that have "
            "no counter cannot be dated, and get the time at which they were read"
        )
        since = iso(now() - int(seconds * SECOND))
        self._note("pause", text, since=since, seconds=round(seconds, 3))

    def note_backlog(self) -> None:
        """Logs the backlog that has been read, if there is one."""
        stretch = self._connection.stamper.backlog.take() if self._connection else None
        if stretch is None:
            return
        seconds = (stretch.last - stretch.first) / SECOND
        text = f"{duration(seconds)} of frames came late, and were dated by their counters"
        since = iso(stretch.first + now() - monotonic_us())
        self._note("backlog", text, since=since, seconds=round(seconds, 3))

    def connected(self, connection: Connection) -> None:
        """An open socket proves nothing: a link that stalled or sent the wrong thing stays so until it does better."""
        self._connection, self._status.address = connection, str(connection.address)
        self._last_frame = self._retry_at = -math.inf
        if self._was_unreachable:
            self._enter("connecting")

    def failed(self, address: str, error: LinkError) -> None:
        self._was_unreachable = self._connection is None and self._status.state != "stalled"
        self._connection, self._status.address, self._status.cause = None, address, str(error)
        self._enter("stalled" if isinstance(error, StalledError) else "down")
        self._begin_outage(
            self._last_byte if isinstance(error, StalledError) else time.monotonic(), str(error)
        )

    def waiting(self, seconds: float) -> None:
        self._retry_at = time.monotonic() + seconds

    def _begin_outage(self, since: float, cause: str) -> None:
        """Logs each cause once in an outage, however often the link is tried."""
        self._outage = (self._outage[0] if self._outage else since), cause
        if (self._status.address, cause) not in self._causes:
            self._causes.add((self._status.address, cause))
            began = iso(now() - int((time.monotonic() - since) * SECOND))
            self._note("outage", cause, cause=cause, since=began)

    def delivered(self, delivery: Delivery) -> None:
        status, moment = self._status, time.monotonic()
        assert self._connection
        self._note_pause(moment)
        if self._connection.parser.format is None:
            return
        squitters = [frame for frame in delivery.frames if is_squitter(frame.data)]
        sound = [frame for frame in squitters if not remainder(frame.data)]
        status.frames += len(delivery.frames) + delivery.mlat
        status.mlat += delivery.mlat
        status.messages += len(sound)
        status.parity_failures += len(squitters) - len(sound)
        self._last_byte = moment
        if delivery.frames:
            self._last_frame = moment
        if sound:
            self._last_message, status.too_quiet = moment, False
            if signal := sound[-1].signal:
                level = dbfs(signal)
                status.signal_dbfs = (
                    level
                    if status.signal_dbfs is None
                    else 0.95 * status.signal_dbfs + 0.05 * level
                )
        status.cause = None
        self._enter(self._flow(moment))
        if not status.too_quiet and (self._outage or self._up_at != status.address):
            self._come_up(moment)

    def _flow(self, moment: float) -> LinkState:
        return (
            "receiving"
            if moment - self._last_frame < min(_QUIET_S, self._receiver.stall_after)
            else "quiet"
        )

    def _come_up(self, moment: float) -> None:
        address, first = self._status.address, str(parse_address(self._receiver.addresses[0]))
        if self._outage:
            seconds, cause = round(moment - self._outage[0], 1), self._outage[1]
            self._note(
                "up", f"back after {duration(seconds)} ({cause})", seconds=seconds, cause=cause
            )
        elif self._up_at is None:
            self._note("up", "connected")
        if address != (self._up_at or first):
            kind, text = (
                ("return", "back on its first address")
                if address == first
                else ("failover", "failed over")
            )
            self._note(kind, text)
        self._outage, self._causes, self._up_at = None, set(), address

    def tick(self) -> ReceiverStatus:
        """Call this once a second."""
        status, moment = self._status, time.monotonic()
        self._rates.append(
            round((status.messages - self._counted) / max(moment - self._last_tick, 0.5))
        )
        self._counted, self._last_tick, self._ticks = status.messages, moment, self._ticks + 1
        if self._ticks % _SECONDS_KEPT == 0:
            self._minute_rates.append(round(sum(self._rates) / _SECONDS_KEPT, 1))
        self._note_pause(moment)
        # Just after a pause, what waits in the socket may not have been read yet.
        has_looked = moment - self._resumed > _CATCH_UP_S
        connection = self._connection
        if has_looked and connection and connection.stamper.backlog.is_over(monotonic_us()):
            self.note_backlog()
        if has_looked and status.state in ("receiving", "quiet"):
            silent_since = max(self._last_message, self._began)
            status.too_quiet = moment - silent_since > self._receiver.quiet_after
            if status.too_quiet:
                self._begin_outage(silent_since, "connected, but no ADS-B messages")
            if self._last_byte > self._last_frame:
                self._enter(self._flow(moment))
            elif moment - self._last_frame > _QUIET_S:
                self._enter("quiet")
        return self.snapshot()

    def _note_clock(self, offset: float) -> None:
        is_off = abs(offset) > CLOCK_TOLERANCE_S
        is_unused = abs(offset) * SECOND > GPS_LIMIT
        if (is_off, is_unused) == (self._clock_is_off, self._clock_is_unused):
            return
        self._clock_is_off = is_off
        self._clock_is_unused = is_unused
        agreement = f"is {offset:+.1f} s from" if is_off else "agrees again with"
        text = f"its GPS time {agreement} this machine's clock"
        if is_unused:
            text += ", so its frames get the machine's time"
        self._note("clock", text, seconds=round(offset, 3))

    def snapshot(self) -> ReceiverStatus:
        status, moment, connection = self._status, time.monotonic(), self._connection
        offset = connection.stamper.offset_s if connection else None
        if offset is not None:
            self._note_clock(offset)
        recent = list(self._rates)[-_RATE_SECONDS:]
        return replace(
            status,
            state_s=round(moment - self._state_since, 1),
            retry_in_s=round(self._retry_at - moment, 1) if self._retry_at > moment else None,
            connected=connection is not None and status.state not in ("stalled", "down"),
            format=connection.parser.format if connection else None,
            rate=round(sum(recent) / len(recent), 1) if recent else 0,
            rates=list(self._rates),
            minute_rates=list(self._minute_rates),
            signal_dbfs=None if status.signal_dbfs is None else round(status.signal_dbfs, 1),
            last_message_s=round(moment - self._last_message, 1) if status.messages else None,
            clock_offset_s=None if offset is None else round(offset, 3),
        )
