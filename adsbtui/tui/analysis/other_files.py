"""Keeps what was meant for the archive from being applied, unnoticed, to other recordings.

The configured area and reference are those of this site, and the period is that of the last query.
On files from elsewhere, any of the three can leave nothing to count. But most files outside the
archive are this site's own, so the area and the reference make way only on evidence.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from textual.widget import Widget

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis.draft import Draft, defaults, period_texts, window
from adsbtui.tui.analysis.fields import BY_NAME, EVERYWHERE
from adsbtui.tui.analysis.holdings import Holdings
from adsbtui.tui.analysis.lookup import Lookup
from adsbtui.tui.typed_paths import paths_of

if TYPE_CHECKING:
    from adsbtui.tui.analysis.traffic import Traffic

_PERIOD = ("period", "from", "to", "last")
_SITE = ("area", "reference")


def are_foreign(files: str, settings: Settings) -> bool:
    """Whether any lies outside the archive. Raises `InputError` unless all of them exist."""
    archive = os.path.realpath(settings.data_dir)
    return not all(Path(os.path.realpath(path)).is_relative_to(archive) for path in paths_of(files))


class SetAside:
    """The values that made way for other files. What the user has set by hand is never touched."""

    def __init__(
        self, form: Widget, settings: Settings, draft: Draft, looked: Callable[[], object]
    ) -> None:
        """`looked` is called when a look at the files has ended. It must call `follow_traffic`."""
        self._settings = settings
        self._traffic: Lookup[str, Traffic | None] = Lookup(form, self._look, looked)
        self.is_looking = False
        """While this holds, the area and the reference may yet change."""
        self._by_hand: set[str] = set()
        self._values: Draft = {}
        usual = defaults(settings)
        # A remembered query of other files has made way already.
        if draft["files"].strip():
            cleared = {"area": EVERYWHERE, "reference": ""}
            self._values = {
                name: usual[name] for name in cleared if usual[name] != draft[name] == cleared[name]
            }

    def note_edit(self, name: str) -> None:
        names = _PERIOD if name in _PERIOD else (name,)
        self._by_hand.update(names)
        for edited in names:
            self._values.pop(edited, None)

    def _look(self, files: str, progress: Progress) -> "Traffic | None":
        # This brings Numba, which the form must not wait for.
        from adsbtui.tui.analysis.traffic import first_traffic

        return first_traffic(paths_of(files), self._settings, progress)

    def stop_looking(self) -> None:
        self._traffic.forget()
        self.is_looking = False

    def follow_files(self, draft: Draft) -> Draft:
        """The changes that a new text in Files calls for. Going back to the archive undoes them."""
        self.stop_looking()
        try:
            foreign = are_foreign(draft["files"], self._settings)
        except InputError:
            return {}
        if not foreign:
            return self._restore(*_PERIOD, *_SITE)
        if self._settings.reference or self._settings.areas:
            self.is_looking = True
            self._traffic.ask(draft["files"])
        return self._replace(draft, period_texts("all", now=0) | {"period": "all"})

    def follow_traffic(self, draft: Draft) -> Draft:
        """The changes that the look calls for. Files that cannot be judged count as the site's."""
        self.is_looking = False
        traffic = self._traffic.answer
        if not (traffic and traffic.is_elsewhere):
            return self._restore(*_SITE)
        wanted = {}
        if draft["area"] in self._settings.areas:
            wanted["area"] = EVERYWHERE
        if draft["reference"] == defaults(self._settings)["reference"]:
            wanted["reference"] = ""
        return self._replace(draft, wanted)

    def _replace(self, draft: Draft, wanted: Draft) -> Draft:
        changes = {
            name: text
            for name, text in wanted.items()
            if name not in self._by_hand and draft[name] != text
        }
        self._values |= {name: draft[name] for name in changes}
        return changes

    def _restore(self, *names: str) -> Draft:
        return {name: self._values.pop(name) for name in names if name in self._values}

    def words(self) -> str:
        labels = [field.label for name, field in BY_NAME.items() if name in self._cleared]
        if not labels:
            return ""
        reason = "these files are not the archive's"
        traffic = self._traffic.answer
        if traffic and traffic.is_elsewhere:
            reason = f"the traffic is near {traffic.place}"
        return f"Cleared, as {reason}: {', '.join(labels)}."

    @property
    def _cleared(self) -> set[str]:
        return {"period" if name in _PERIOD else name for name in self._values}

    def reference_doubt(self, draft: Draft) -> str:
        with suppress(InputError):
            if self.is_looking or not are_foreign(draft["files"], self._settings):
                return ""
            if not draft["reference"].strip():
                return "Ranges and surface positions need Reference: the receiver's LAT, LON."
            traffic = self._traffic.answer
            fits = traffic is not None and not traffic.is_elsewhere
            if draft["reference"] == defaults(self._settings)["reference"] and not fits:
                return "Reference is the config's. Were these files recorded there?"
        return ""


def period_doubt(draft: Draft, holdings: Holdings, now: int) -> str:
    """Says so if the period may leave out some of the chosen files."""
    try:
        since, until = window(draft, now)
    except InputError:
        return ""
    if since is None and until is None:
        return ""
    if not holdings.named:
        return "Only what these files hold of this period counts."
    first, last = holdings.named
    if (since is not None and since > first) or (until is not None and until <= last):
        return f"This period leaves out files: their names say {holdings.dates()}."
    return ""
