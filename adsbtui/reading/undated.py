"""The files without dates, one after another on a common timeline."""

from contextlib import closing

from adsbtui.formats.clock import Clock
from adsbtui.formats.reader import reader_for
from adsbtui.reading.merge import Batches
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.source import Source
from adsbtui.reading.timeline.timeline import Timeline
from adsbtui.reading.undated_days import batches_by_time_of_day


def undated_batches(sources: list[Source], parser: SourceParser, start: int | None) -> Batches:
    """The messages, with times in place of clock readings. `start` is when the first file began."""
    by_day = [source for source in sources if source.format.clock == Clock.TIME_OF_DAY]
    sources = [source for source in sources if source not in by_day]
    timeline = Timeline(start)
    reader = None
    for source in sources:
        # Going on with the same reader mends a Beast frame that was cut between two files.
        reader = reader_for(source.format, parser.receivers, previous=reader)
        timeline.begin_file(source.format.clock, source.format.hints)
        with closing(parser.batches(source, reader=reader)) as batches:
            yield from map(timeline.place, batches)
    yield timeline.finish()
    yield from batches_by_time_of_day(by_day, parser, timeline.latest, timeline.captures)

    for warning in timeline.warnings():
        parser.problems.add(warning)
    if start is None:
        return
    if any(source.format.clock == Clock.NONE for source in sources):
        parser.problems.add("input without times was given a single time, that of --start")
    elif timeline.captures > 1:
        parser.problems.unknown_pauses = True
        parser.problems.add(
            f"--start dates the first of {timeline.captures} captures; the rest were put after it"
            ", as the pauses between them are unknown: their times may be too early, and the "
            "recorded share is not known"
        )
