"""The first half of an analysis: every message goes through the tracker, which gives spans."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from adsbtui.analysis.classify import Classified, Classifier
from adsbtui.analysis.coverage import RecordedTime
from adsbtui.analysis.query import Query
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import Bools, select
from adsbtui.formats.messages import Messages
from adsbtui.reading.input_files import InputFiles, WorkSizes
from adsbtui.reading.merge import Batches
from adsbtui.reading.spool import Spool
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.records import SPAN, Span, SpanField, Spans
from adsbtui.tracking.reference_check import ReferenceCheck
from adsbtui.tracking.tracker import Tracker, rules_for


class TrackedInput:
    """A query's input, and what the tracker made of it. All of it is complete only after `read`.

    The spans wait in a temporary file, because what a span means depends on the version that its
    aircraft goes on to announce.
    """

    def __init__(
        self,
        query: Query,
        progress: Progress,
        sizes: WorkSizes,
        spool: Spool[Span, SpanField],
        every_report: bool,
    ) -> None:
        self.query = query
        self.files = InputFiles(query.selection, progress, sizes)
        self._progress = progress
        self._tuning = sizes
        self._spool = spool
        self._receiver = self.files.receivers.number(query.receiver) if query.receiver else None
        self._rules = rules_for(
            query.settings,
            area=query.area,
            method=query.method,
            non_transponder=query.non_transponder,
            receiver=self._receiver,
            every_report=every_report,
        )
        self._classifier = Classifier(query.settings, query.method)
        self._reset()

    def _reset(self) -> None:
        self._spool.clear()
        self.recorded = RecordedTime()
        self.copies = CopyFinder(self._receiver)
        reference = self.query.settings.reference
        self.reference_check = ReferenceCheck(reference, self._rules["max_range_km"])
        self.tracker = Tracker(self._rules, self._store)

    def _store(self, spans: Spans) -> None:
        self.recorded.add(spans)
        self._spool.append(spans)

    def read(self, choose: Callable[[Messages], Messages] | None = None) -> None:
        """Tracks the input, or only the messages that `choose` returns of each batch."""

        def track(batches: Batches) -> None:
            # The reader may begin again, and then nothing of the first attempt must count.
            self._reset()
            for batch in self.reference_check.flagged(self.copies.marked(batches)):
                self.tracker.feed(choose(batch) if choose else batch)

        self.files.read_with(track)
        self._store(self.tracker.pending_spans())
        self.recorded.finish()

    def blocks(self, of_aircraft: Bools | None = None) -> Iterator[Classified]:
        """All the spans, or those of the aircraft that `of_aircraft` marks in the fleet."""
        for stored in self._spool.read(self._tuning.span_block):
            self._progress.check()
            spans = stored
            if of_aircraft is not None:
                spans = select(stored, of_aircraft[stored["aircraft"]])
            yield self._classifier.classify(spans, self.tracker.fleet)


@contextmanager
def tracking(
    query: Query, progress: Progress | None, sizes: WorkSizes | None, every_report: bool = False
) -> Iterator[TrackedInput]:
    """Opens a query's input. With `every_report`, each position report is a span of its own."""
    with closing(Spool(SPAN)) as spool:
        yield TrackedInput(query, progress or Progress(), sizes or WorkSizes(), spool, every_report)
