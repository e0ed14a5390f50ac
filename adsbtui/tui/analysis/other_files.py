"""Keeps what was meant for the archive from being applied, unnoticed, to other recordings.

The configured area and reference are those of this site, and the period is that of the last query.
On files from elsewhere, any of the three can leave nothing to count.
"""

import os
from contextlib import suppress
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis.draft import Draft, defaults, period_texts, window
from adsbtui.tui.analysis.fields import BY_NAME, EVERYWHERE
from adsbtui.tui.analysis.holdings import Holdings
from adsbtui.tui.typed_paths import paths_of

_PERIOD = ("period", "from", "to", "last")


def are_foreign(files: str, settings: Settings) -> bool:
    """Whether any lies outside the archive. Raises `InputError` unless all of them exist."""
    archive = os.path.realpath(settings.data_dir)
    return not all(Path(os.path.realpath(path)).is_relative_to(archive) for path in paths_of(files))


class SetAside:
    """The values that made way for other files. What the user has set by hand is never touched."""

    def __init__(self, settings: Settings, draft: Draft) -> None:
        self._settings = settings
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

    def follow_files(self, draft: Draft) -> Draft:
        """The changes that a new text in Files calls for. Going back to the archive undoes them."""
        try:
            foreign = are_foreign(draft["files"], self._settings)
        except InputError:
            return {}
        if not foreign:
            restored = self._values
            self._values = {}
            return restored
        wanted = period_texts("all", now=0) | {"period": "all"}
        if draft["area"] in self._settings.areas:
            wanted["area"] = EVERYWHERE
        if draft["reference"] == defaults(self._settings)["reference"]:
            wanted["reference"] = ""
        changes = {
            name: text
            for name, text in wanted.items()
            if name not in self._by_hand and draft[name] != text
        }
        self._values |= {name: draft[name] for name in changes}
        return changes

    def words(self) -> str:
        labels = [field.label for name, field in BY_NAME.items() if name in self._cleared]
        if not labels:
            return ""
        return f"Cleared, as these files are not the archive's: {', '.join(labels)}."

    @property
    def _cleared(self) -> set[str]:
        return {"period" if name in _PERIOD else name for name in self._values}


def reference_doubt(draft: Draft, settings: Settings) -> str:
    with suppress(InputError):
        if not are_foreign(draft["files"], settings):
            return ""
        if not draft["reference"].strip():
            return "Ranges and surface positions need Reference: the receiver's LAT, LON."
        if draft["reference"] == defaults(settings)["reference"]:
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
