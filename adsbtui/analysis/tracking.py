"""The first half of an analysis: the summaries of its hours, merged."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from adsbtui.analysis.classify import Classified, Classifier
from adsbtui.analysis.copies import CopyAccount
from adsbtui.analysis.coverage import RecordedTime, pauses_between_captures
from adsbtui.analysis.hours.collect import Collected, collect
from adsbtui.analysis.hours.summary import PIECE, Summary
from adsbtui.analysis.query import Query
from adsbtui.analysis.roster import Placements, roster_of
from adsbtui.basics.geo import Point
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import Bools, Ints, join, select
from adsbtui.reading.source_set import WorkSizes
from adsbtui.tracking import condition
from adsbtui.tracking.records import Spans


class TrackedInput:
    """A query's input, and what the tracker made of it.

    The summaries wait in a temporary file, and their spans are read from there in each pass. So
    memory follows the number of flights, and not that of messages.
    """

    def __init__(
        self, query: Query, collected: Collected, progress: Progress, span_block: int
    ) -> None:
        self.query = query
        self.files = collected.files
        self._collected = collected
        self.recorded = RecordedTime()
        self.copies = CopyAccount()
        self.fates: Counter[str] = Counter()
        self.receivers: Counter[str] = Counter()
        self.totals: Counter[str] = Counter()
        self.identifications: dict[int, int] = {}
        self.far_place: Point | None = None
        self.elsewhere: Point | None = None
        self._progress = progress
        self._span_block = span_block
        self._classifier = Classifier(query.settings, query.method)

        self._names = {source.real_path: source.name for source in self.files.sources}
        pieces = [PIECE.empty()]
        for summary in collected.summaries():
            progress.check()
            self._add(summary)
            pieces.append(summary.pieces())
        self.recorded.finish(pauses_between_captures(self.files))
        self.roster, placements = roster_of(join(pieces), has_flights=query.method != "legacy")
        self._placements = placements
        _, firsts = np.unique(placements["flight"], return_index=True)
        self.flight_owners: Ints = placements["aircraft"][firsts]
        """For each flight, its aircraft's index in the roster."""
        self._first_pieces = np.cumsum([len(part) for part in pieces]).tolist()

    def _add(self, summary: Summary) -> None:
        self.recorded.add(summary.recorded)
        self.copies.add(summary)
        self.fates.update(summary.fates)
        self.receivers.update(summary.receivers)
        self.totals.update(summary.totals)
        self.identifications.update(summary.identifications)
        for later, earlier, count in summary.repeats:
            self.files.problems.repeats[self._names[later], self._names[earlier]] += count
        self.far_place = summary.far_place or self.far_place
        self.elsewhere = self.elsewhere or summary.elsewhere

    def summaries(self) -> Iterator[tuple[Summary, Placements]]:
        """Each hour's summary, with a placement for each of its pieces."""
        for number, summary in enumerate(self._collected.summaries()):
            self._progress.check()
            first, end = self._first_pieces[number : number + 2]
            yield summary, self._placements[first:end]

    def blocks(self, of_aircraft: Bools | None = None) -> Iterator[Classified]:
        """All the spans, or those of the aircraft that `of_aircraft` marks in the roster.

        Each span's `aircraft` is an index into the roster, and its condition is resolved.
        """
        held: list[Spans] = []
        held_flights: list[Ints] = []
        length = 0
        for summary, placements in self.summaries():
            if of_aircraft is not None and not of_aircraft[placements["aircraft"]].any():
                continue
            spans, flights = _placed(summary.spans(), placements)
            if of_aircraft is not None:
                wanted = of_aircraft[spans["aircraft"]]
                spans = select(spans, wanted)
                flights = flights[wanted]
            held.append(spans)
            held_flights.append(flights)
            length += len(spans)
            if length >= self._span_block:
                yield self._block(held, held_flights)
                held = []
                held_flights = []
                length = 0
        if length:
            yield self._block(held, held_flights)

    def _block(self, spans: list[Spans], flights: list[Ints]) -> Classified:
        return replace(self._classifier.classify(join(spans)), flights=np.concatenate(flights))


def _placed(spans: Spans, placements: Placements) -> tuple[Spans, Ints]:
    """The spans, changed to refer to the roster, and the flight of each."""
    flights: Ints = np.zeros(len(spans), np.int64)
    if len(placements):
        own = select(placements, spans["aircraft"])
        spans["condition"] = condition.resolved(
            spans["condition"], own["version"], own["nic_a"], own["nic_c"]
        )
        spans["aircraft"] = own["aircraft"]
        flights[:] = own["flight"]
    return spans, flights


@contextmanager
def tracking(
    query: Query,
    progress: Progress | None,
    sizes: WorkSizes | None,
    only_address: int | None = None,
) -> Iterator[TrackedInput]:
    """Reads a query's input. With `only_address`, each message of that aircraft is a span."""
    progress = progress or Progress()
    sizes = sizes or WorkSizes()
    with collect(query, progress, sizes, only_address) as collected:
        yield TrackedInput(query, collected, progress, sizes.span_block)
