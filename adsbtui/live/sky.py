"""The current sky: the analysis's own tracker, fed as messages come and forgetting what is old."""

from collections import Counter
from collections.abc import Sequence
from typing import cast

import numpy as np

from adsbtui.analysis.classify import Classified, Classifier
from adsbtui.analysis.tallies.interference import InterferenceTally
from adsbtui.analysis.warnings import reference_misfit
from adsbtui.basics.geo import Point, centre
from adsbtui.basics.records import join, select
from adsbtui.basics.times import MINUTE, SECOND, to_datetime
from adsbtui.config.settings import Settings
from adsbtui.formats.batches import batch_of
from adsbtui.formats.detect import Format
from adsbtui.formats.messages import MESSAGE, Fate, Receivers, frames_of
from adsbtui.formats.reader import TextReader
from adsbtui.formats.table import ARCHIVE_LAYOUT
from adsbtui.live.describe import plane_of
from adsbtui.live.frame_words import frame_words
from adsbtui.live.plane import Details, HeardFrame, Plane, SkyView, Step
from adsbtui.live.spoofing import spoofing_notices
from adsbtui.modes.frame import Frame
from adsbtui.modes.me import bits
from adsbtui.quality.indicators import exists
from adsbtui.reading.order import in_order
from adsbtui.tracking import condition
from adsbtui.tracking.admission import address_of
from adsbtui.tracking.checks.horizon import sites_for
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.counting import counting_for
from adsbtui.tracking.records import SPAN, UNANNOUNCED, Aircraft, Fleet, Kind, Spans, address_text
from adsbtui.tracking.tracker import Tracker, rules_for

SHOWN_FOR = 2 * MINUTE
REMEMBERED_FOR = 20 * MINUTE
LEAST_MESSAGES = 2
"""One message alone is more likely noise that passed the parity check than an aircraft."""

_RATE_WINDOW = 10 * SECOND
_RECENT_WINDOW = 30 * SECOND
"""Messages are kept this long, for the rates and for an aircraft's list of frames."""
_REVIEW_EVERY = 5 * SECOND
"""How often old aircraft are forgotten, and the notices are worked out anew."""
_STILL_DEGRADED = 30 * SECOND
_MOST_FRAMES = 12
_MOST_RECENT = 100_000
_MOST_SPANS = 200_000


class Sky:
    """The aircraft of the last minutes. Its memory is bounded, however long it runs."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._receivers = Receivers()
        self._reader = TextReader(
            Format("archive", ARCHIVE_LAYOUT.parse_line, ARCHIVE_LAYOUT), self._receivers
        )
        counting = counting_for(settings)
        rules = rules_for(counting)
        self._tracker = Tracker(rules, self._keep, sites_for(counting, rules, self._receivers))
        self._copies = CopyFinder()
        self._classifier = Classifier(settings, "standard")
        self._closed_spans = SPAN.empty()
        """Only those of position reports."""
        self._recent = MESSAGE.empty()
        self._reviewed = 0
        self._had_aircraft = False
        self._notices: list[str] = []

    def feed(self, lines: bytes, frames: Sequence[Frame], now: int) -> None:
        """Takes new lines of the archive, and frames that came straight from the receivers."""
        batch = join([self._reader.feed(lines), batch_of(frames, self._receivers)])
        batch = in_order(select(batch, batch["time"] > now - REMEMBERED_FOR))
        self._copies.mark_now(batch)
        self._tracker.feed(batch)
        recent = join([self._recent, batch])
        kept = (recent["time"] > now - _RECENT_WINDOW) & (recent["fate"] == Fate.COUNTED)
        self._recent = select(recent, kept)[-_MOST_RECENT:]

    def view(self, now: int, details_of: str | None = None) -> SkyView:
        """What to show at `now`, with the details of the aircraft that has this address."""
        if abs(now - self._reviewed) >= _REVIEW_EVERY or not self._had_aircraft:
            self._forget_old(now)
            self._had_aircraft = len(self._tracker.fleet) > 0
            self._reviewed = now
            self._notices = self._all_notices(now)
        details = self._details(details_of, now) if details_of else None
        return SkyView(self._planes(now), self._notices, details)

    def _keep(self, spans: Spans) -> None:
        self._closed_spans = join([self._closed_spans, _of_positions(spans)])[-_MOST_SPANS:]

    def _position_spans(self) -> Spans:
        """With their conditions resolved by what each aircraft announced first."""
        spans = join([self._closed_spans, _of_positions(self._tracker.pending_spans())])
        owners = select(self._tracker.fleet, spans["aircraft"])
        versions = np.where(owners["first_version"] == UNANNOUNCED, 0, owners["first_version"])
        spans["condition"] = condition.resolved(
            spans["condition"], versions, owners["first_nic_a"], np.zeros_like(versions)
        )
        return spans

    def _planes(self, now: int) -> list[Plane]:
        fleet = self._tracker.fleet
        is_shown = np.abs(now - fleet["heard"]) < SHOWN_FOR
        is_shown &= fleet["messages"] >= LEAST_MESSAGES
        heads = self._recent["head"][self._recent["time"] > now - _RATE_WINDOW]
        messages_by_address = Counter(address_of(heads).tolist())
        planes = []
        for aircraft in _as_dicts(select(fleet, is_shown)):
            rate = messages_by_address[aircraft["address"]] * SECOND / _RATE_WINDOW
            receiver = self._receivers.names.get(aircraft["receiver"], "")
            planes.append(plane_of(aircraft, now, self._settings.reference, rate, receiver))
        return planes

    def _forget_old(self, now: int) -> None:
        kept = np.abs(now - self._tracker.fleet["heard"]) < REMEMBERED_FOR
        if not kept.all():
            self._tracker.keep(np.flatnonzero(kept))
        spans = self._closed_spans
        spans = select(spans, kept[spans["aircraft"]] & (spans["last"] > now - REMEMBERED_FOR))
        new_slots = np.cumsum(kept) - 1
        spans["aircraft"] = new_slots[spans["aircraft"]]
        self._closed_spans = spans

    def _all_notices(self, now: int) -> list[str]:
        """A screen has room for few, so those of which there can be many come last."""
        block = self._classifier.classify(self._position_spans())
        misfit = self._reference_notices()
        return [
            *misfit,
            *spoofing_notices(block, now, reference_fits=not misfit),
            *self._interference_notices(block, now),
        ]

    def _interference_notices(self, block: Classified, now: int) -> list[str]:
        fleet = self._tracker.fleet
        tally = InterferenceTally(fleet["address"], self._settings.interference)
        tally.add(block)
        tally.trace(block)
        notices = []
        for spells in tally.events():
            degraded = {spell.aircraft for spell in spells if now - spell.end < _STILL_DEGRADED}
            if not degraded:
                continue
            points: list[Point] = []
            for spell in spells:
                points.extend(spell.points)
            notices.append(
                f"Suspected GNSS interference near {centre(points)} "
                f"since {to_datetime(spells[0].start):%H:%M}, {len(degraded)} aircraft"
            )
        return notices

    def _reference_notices(self) -> list[str]:
        totals = self._tracker.totals
        traffic = Point(float(totals["far_lat"]), float(totals["far_lon"]))
        misfit = reference_misfit(totals["fixes"], totals["far_fixes"], traffic, self._settings)
        if misfit is None:
            return []
        return [f"{misfit[0].upper()}{misfit[1:]}; correct the config"]

    def _details(self, address: str, now: int) -> Details | None:
        for slot, number in enumerate(self._tracker.fleet["address"].tolist()):
            if address_text(number) == address:
                return Details(address, self._history(slot, now), self._last_frames(number, now))
        return None

    def _history(self, slot: int, now: int) -> list[Step]:
        spans = self._position_spans()
        spans = select(spans, spans["aircraft"] == slot)
        history = []
        for span, packed in zip(spans, spans["condition"].tolist(), strict=True):
            claims = condition.unpack(packed, "standard").claims
            step = Step(
                start_s=(int(span["first"]) - now) / SECOND,
                end_s=(int(span["last"]) - now) / SECOND,
                level=claims.integrity.level if claims.integrity else 0,
                nac_p=claims.nac_p if exists("nac_p", claims.version) else None,
            )
            history.append(step)
        return history

    def _last_frames(self, address: int, now: int) -> list[HeardFrame]:
        """An aircraft's last frames, the newest first."""
        own = select(self._recent, address_of(self._recent["head"]) == address)[-_MOST_FRAMES:]
        heard = []
        for time, frame in zip(own["time"].tolist(), frames_of(own, self._receivers), strict=True):
            age_s = max(now - time, 0) / SECOND
            heard.append(HeardFrame(age_s, frame.data.hex().upper(), frame_words(frame.data)))
        return heard[::-1]


def _of_positions(spans: Spans) -> Spans:
    return select(spans, bits(spans["condition"], condition.KIND) == Kind.POSITION)


def _as_dicts(fleet: Fleet) -> list[Aircraft]:
    """Copies of the records that hold Python's own numbers, which do not overflow when shifted."""
    names = fleet.dtype.names or ()
    return [cast("Aircraft", dict(zip(names, row, strict=True))) for row in fleet.tolist()]
