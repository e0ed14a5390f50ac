"""The first half of an analysis: every message through the tracker, and the spans set aside."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from adsbtui.analysis.classify import Classified, Classifier
from adsbtui.analysis.query import Query
from adsbtui.analysis.tallies.coverage import RecordedTime
from adsbtui.basics.jit import Array
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import select
from adsbtui.reading.input_files import InputFiles, Tuning
from adsbtui.reading.merge import Batches
from adsbtui.reading.spool import Spool
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.records import SPAN
from adsbtui.tracking.tracker import Tracker, rules_for


class Tracked:
    """Spans wait on disk because their meaning depends on what their aircraft goes on to announce."""

    def __init__(
        self, query: Query, progress: Progress, tuning: Tuning, spool: Spool, every_report: bool
    ) -> None:
        self.query, self._progress, self._tuning, self._spool = query, progress, tuning, spool
        self.recordings = InputFiles(query.selection, progress, tuning)
        self._receiver = (
            self.recordings.receivers.number(query.receiver) if query.receiver else None
        )
        self._rules = rules_for(
            query.settings,
            area=query.area,
            method=query.method,
            non_transponder=query.non_transponder,
            receiver=self._receiver,
            every_report=every_report,
        )
        self._classifier = Classifier(query.settings, query.method)
        self._start()

    def _start(self) -> None:
        self._spool.clear()
        self.recorded = RecordedTime()
        self.copies = CopyFinder(self._receiver)
        self.tracker = Tracker(self._rules, self._keep)

    def _keep(self, spans: Array) -> None:
        self.recorded.add(spans)
        self._spool.append(spans)

    def read(self, sieve: Callable[[Array], Array] | None = None) -> None:
        """Tracks the input; with a `sieve`, only what that returns of each batch."""

        def track(batches: Batches) -> None:
            self._start()
            for batch in self.copies.marked(batches):
                self.tracker.feed(sieve(batch) if sieve else batch)

        self.recordings.read_with(track)
        self._keep(self.tracker.pending_spans())
        self.recorded.finish()

    def blocks(self, of_aircraft: Array | None = None) -> Iterator[Classified]:
        """The spans, or those of the aircraft for which `of_aircraft` is true."""
        for spans in self._spool.read(self._tuning.span_block):
            self._progress.check()
            chosen = spans if of_aircraft is None else select(spans, of_aircraft[spans["aircraft"]])
            yield self._classifier.classify(chosen, self.tracker.fleet)


@contextmanager
def tracking(
    query: Query, progress: Progress | None, tuning: Tuning | None, every_report: bool = False
) -> Iterator[Tracked]:
    with closing(Spool(SPAN.dtype)) as spool:
        yield Tracked(query, progress or Progress(), tuning or Tuning(), spool, every_report)
