"""The current sky: the analysis's own tracker, fed as messages come and forgetting what is old."""

from collections import Counter

import numpy as np

from adsbtui.analysis.classify import Classifier
from adsbtui.analysis.tallies.interference import InterferenceTally
from adsbtui.analysis.warnings import reference_misfit
from adsbtui.basics.geo import centre
from adsbtui.basics.jit import Array
from adsbtui.basics.records import join, select
from adsbtui.basics.times import MINUTE, SECOND, readable
from adsbtui.config.settings import Settings
from adsbtui.formats.detect import Format
from adsbtui.formats.messages import MESSAGE, Fate, Receivers, frames_of
from adsbtui.formats.reader import TextReader
from adsbtui.formats.table import ARCHIVE_LAYOUT
from adsbtui.live.describe import frame_words, plane_of
from adsbtui.live.plane import Details, HeardFrame, Plane, SkyView, Step
from adsbtui.modes.me import bits
from adsbtui.reading.order import in_order
from adsbtui.tracking import condition
from adsbtui.tracking.admission import address_of
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.records import SPAN, Kind, address_text
from adsbtui.tracking.tracker import Tracker, rules_for

SHOWN_FOR = 2 * MINUTE
REMEMBERED_FOR = 20 * MINUTE
LEAST_MESSAGES = 2
"""One message alone is more likely noise that passed the parity check than an aircraft."""

_RATE_WINDOW, _FRAMES_WINDOW = 10 * SECOND, 30 * SECOND
_REVIEW_EVERY = 5 * SECOND
_STILL_DEGRADED = 30 * SECOND
_MOST_FRAMES, _MOST_RECENT, _MOST_SPANS = 12, 100_000, 200_000


class Sky:
    def __init__(self, settings: Settings) -> None:
        self._settings, self._receivers = settings, Receivers()
        self._reader = TextReader(
            Format("archive", ARCHIVE_LAYOUT.parse_line, ARCHIVE_LAYOUT), self._receivers
        )
        self._tracker = Tracker(rules_for(settings), self._keep)
        self._copies = CopyFinder()
        self._classifier = Classifier(settings, "standard")
        self._spans, self._recent = SPAN.empty(), MESSAGE.empty()
        self._reviewed, self._had_aircraft, self._notices = 0, False, list[str]()

    def _keep(self, spans: Array) -> None:
        self._spans = join([self._spans, _of_positions(spans)])[-_MOST_SPANS:]

    def feed(self, lines: bytes, now: int) -> None:
        """Takes lines of the archive."""
        batch = self._reader.feed(lines)
        batch = select(batch, batch["time"] > now - REMEMBERED_FOR)
        batch = in_order(batch)
        self._copies.mark_now(batch)
        self._tracker.feed(batch)
        recent = join([self._recent, batch])
        self._recent = select(
            recent, (recent["time"] > now - _FRAMES_WINDOW) & (recent["fate"] == Fate.COUNTED)
        )[-_MOST_RECENT:]

    def view(self, now: int, details_of: str | None = None) -> SkyView:
        if abs(now - self._reviewed) >= _REVIEW_EVERY or not self._had_aircraft:
            self._evict(now)
            self._had_aircraft = len(self._tracker.fleet) > 0
            self._reviewed, self._notices = now, self._find_notices(now)
        return SkyView(
            self._planes(now), self._notices, self._details(details_of, now) if details_of else None
        )

    def _planes(self, now: int) -> list[Plane]:
        fleet, names = self._tracker.fleet, self._receivers.names
        shown = select(
            fleet,
            (np.abs(now - fleet["heard"]) < SHOWN_FOR) & (fleet["messages"] >= LEAST_MESSAGES),
        )
        lately = Counter(
            address_of(
                self._recent["head"][self._recent["time"] > now - _RATE_WINDOW].astype(np.int64)
            ).tolist()
        )
        records = (dict(zip(fleet.dtype.names or (), row, strict=True)) for row in shown.tolist())
        return [
            plane_of(
                a,
                now,
                self._settings.reference,
                lately[a["address"]] * SECOND / _RATE_WINDOW,
                names.get(a["receiver"], ""),
            )
            for a in records
        ]

    def _evict(self, now: int) -> None:
        kept = np.abs(now - self._tracker.fleet["heard"]) < REMEMBERED_FOR
        if not kept.all():
            self._tracker.keep(np.flatnonzero(kept))
        spans = select(
            self._spans,
            kept[self._spans["aircraft"]] & (self._spans["last"] > now - REMEMBERED_FOR),
        )
        spans["aircraft"] = (np.cumsum(kept) - 1)[spans["aircraft"]]
        self._spans = spans

    def _all_spans(self) -> Array:
        return join([self._spans, _of_positions(self._tracker.pending_spans())])

    def _find_notices(self, now: int) -> list[str]:
        settings, fleet = self._settings, self._tracker.fleet
        tally, block = (
            InterferenceTally(fleet, settings.interference),
            self._classifier.classify(self._all_spans(), fleet),
        )
        tally.add(block)
        tally.trace(block)
        notices = []
        for spells in tally.events():
            if degraded := {
                spell.aircraft for spell in spells if now - spell.end < _STILL_DEGRADED
            }:
                place = centre(point for spell in spells for point in spell.points)
                since = readable(spells[0].start)[11:16]
                notices.append(
                    f"Suspected GNSS interference near {place} since {since}, {len(degraded)} aircraft"
                )
        if misfit := reference_misfit(
            self._tracker.totals, settings.reference, settings.max_range_nm
        ):
            notices.append(f"{misfit[0].upper()}{misfit[1:]}; correct the config")
        return notices

    def _details(self, address: str, now: int) -> Details | None:
        fleet = self._tracker.fleet
        slot = next(
            (
                n
                for n, number in enumerate(fleet["address"].tolist())
                if address_text(number) == address
            ),
            None,
        )
        if slot is None:
            return None
        spans = self._all_spans()
        block = self._classifier.classify(select(spans, spans["aircraft"] == slot), fleet)
        history = []
        for (first, last), packed in zip(
            block.spans[["first", "last"]].tolist(),
            block.conditions[block.which].tolist(),
            strict=True,
        ):
            claims = condition.unpack(packed, "standard").claims
            level = claims.integrity.level if claims.integrity else 0
            history.append(
                Step(
                    (first - now) / SECOND,
                    (last - now) / SECOND,
                    level,
                    claims.nac_p if claims.version else None,
                )
            )
        own = select(
            self._recent,
            address_of(self._recent["head"].astype(np.int64)) == fleet["address"][slot],
        )
        frames = [
            HeardFrame(
                max(now - (frame.time or 0), 0) / SECOND,
                frame.data.hex().upper(),
                frame_words(frame.data),
            )
            for frame in frames_of(own[-_MOST_FRAMES:], self._receivers)
        ]
        return Details(address, history, frames[::-1])


def _of_positions(spans: Array) -> Array:
    return select(spans, bits(spans["condition"], condition.KIND) == Kind.POSITION)
