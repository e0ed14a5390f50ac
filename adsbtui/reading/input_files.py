"""The recordings that a selection stands for.

`listing` finds the files, `probing` keeps those that are worth reading, and `dating` takes dates
from the names of captures. They can then be read as one `SourceSet`, or be shared out as several.
"""

from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR
from adsbtui.formats.known import row_of
from adsbtui.reading.dating import Dating
from adsbtui.reading.listing import Listing
from adsbtui.reading.probing import nothing_to_read, probe
from adsbtui.reading.problems import Problems
from adsbtui.reading.selection import Selection
from adsbtui.reading.source import MakeSource, Source
from adsbtui.reading.source_set import SourceSet, WorkSizes
from adsbtui.reading.window import Window


class InputFiles(SourceSet):
    """Raises `InputError` if nothing can be read."""

    def __init__(
        self,
        selection: Selection,
        progress: Progress,
        sizes: WorkSizes,
        make_source: MakeSource = Source,
    ) -> None:
        problems = Problems()
        window = Window(selection.since, selection.until)
        listing = Listing(selection.paths, selection.since, selection.until)
        self.simulated = listing.simulated
        problems.general += listing.problems
        for hour in listing.hours_left_out:
            window.times_left_out += [hour, hour + HOUR]
        self._dating = Dating(selection.zone, selection.start)

        def source_at(path: Path) -> Source:
            return make_source(path, selection.given)

        sources = probe(listing.files, self._dating, window, problems, progress, source_at)
        if not sources and not window.times_left_out:
            raise nothing_to_read(selection.paths, problems)

        super().__init__(sources, window, selection.start, problems, progress, sizes)
        if not window.is_open:
            self.require_dates("a time window")
        progress.total = None if self.has_pipe else sum(source.size for source in sources)

    @property
    def times_left_out(self) -> list[int]:
        """Moments of input outside the window. They tell an empty result where the data lies."""
        ends = [
            end for facts in self.problems.facts.values() for end in (facts.earliest, facts.latest)
        ]
        return self.window.times_left_out + [end for end in ends if end is not None]

    @property
    def warnings(self) -> list[str]:
        """They are complete only once every source has been read."""
        repeats = self.problems.repeats.copy()
        for repeat in self.repeats():
            repeats[repeat.later.name, repeat.earlier.name] += repeat.messages
        ends = {name: facts.latest for name, facts in self.problems.facts.items() if facts.latest}
        names = [source.name for source in self.sources]
        return self.problems.warnings(names, repeats, self._dating.overlaps(ends))

    def require_frames(self, purpose: str) -> None:
        """Raises `InputError`, naming the purpose, if any of the input is decoded reports."""
        for source in self.sources:
            if decoded := row_of(source.format).decoded:
                raise InputError(
                    f"{source.name} is {decoded}, which holds decoded reports, and {purpose} needs "
                    "the raw frames; analyze reads it as it is"
                )

    def require_dates(self, purpose: str) -> None:
        """Raises `InputError`, naming the purpose, unless every message will have a date."""
        if self._undated and self._start is None:
            name = self._undated[0].name
            raise InputError(f"{name} has no dates, so {purpose} needs --start TIME: when it began")
