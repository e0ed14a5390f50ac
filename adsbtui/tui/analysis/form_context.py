"""Follows the draft with all that the form shows besides its fields."""

from collections.abc import Callable
from contextlib import suppress

from textual.widget import Widget
from textual.widgets import Static

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.config.settings import Settings
from adsbtui.report.maps.scene import Scene
from adsbtui.tui.analysis.command_line import caveat, command_parts, place_flags
from adsbtui.tui.analysis.draft import Draft, defaults, in_use, query_of
from adsbtui.tui.analysis.fields import EVERYWHERE, GEOJSON
from adsbtui.tui.analysis.form_panels import (
    CommandPanel,
    HoldingsPanel,
    Leftover,
    PlacePanel,
    profiles_table,
    scene_of,
)
from adsbtui.tui.analysis.holdings import Holdings, survey
from adsbtui.tui.analysis.lookup import Lookup
from adsbtui.tui.typed_paths import paths_of

_WITH_COMMAND = 3
_WITH_HOLDINGS = 7
"""The lines that must be left below the Run button, for a panel and those above it."""
_TABLE_LINES = 3
"""Its frame and its headings."""


class FormContext:
    """Owns the panels, and the lookups that fill them. `changed` is called when one has ended."""

    def __init__(self, form: Widget, settings: Settings, changed: Callable[[], object]) -> None:
        self._settings = settings
        self._place_flags = place_flags(settings)
        self._profile = ""
        self.input: Lookup[str, Holdings] = Lookup(form, self._survey, changed)
        self._scene: Lookup[Draft, Scene] = Lookup(form, self._locate, changed)
        self.command = CommandPanel()
        self.holdings = HoldingsPanel(classes="frame")
        self.place = PlacePanel()
        self.profiles = Static(id="profiles", classes="frame")
        self.profiles.border_title = "Profiles: the least that passes"
        self.profiles.border_subtitle = "in brackets: for version 1"
        with_profiles = _WITH_HOLDINGS + _TABLE_LINES + len(settings.all_profiles)
        self.below = Leftover(
            {
                self.command: _WITH_COMMAND,
                self.holdings: _WITH_HOLDINGS,
                self.profiles: with_profiles,
            }
        )

    def _survey(self, files: str, progress: Progress) -> Holdings:
        return survey(paths_of(files) or [self._settings.data_dir], progress)

    def _locate(self, place: Draft, _: Progress) -> Scene:
        return scene_of(query_of(defaults(self._settings) | place, self._settings))

    def forget(self) -> None:
        """Files may have changed, so all is looked up again."""
        self.input.forget()
        self._scene.forget()

    def look_up(self, draft: Draft, problems: dict[str, str]) -> dict[str, str]:
        """Returns what is known to be wrong inside the GeoJSON file."""
        if "files" in problems:
            self.input.forget()
        else:
            self.input.ask(draft["files"])

        shape = [field.name for field in in_use(draft) if field.shape]
        place = {"area": EVERYWHERE, "reference": ""}
        if problems.keys().isdisjoint(shape):
            place |= {name: draft[name] for name in ("area", *shape)}
        if "reference" not in problems:
            place["reference"] = draft["reference"]
        self._scene.ask(place)
        if self._scene.problem and place["area"] == GEOJSON:
            # The path comes first, and stands in the field already.
            return {"geojson": self._scene.problem.split(": ", 1)[-1]}
        return {}

    def show(self, draft: Draft, problems: dict[str, str]) -> None:
        if problems:
            self.command.show([], "It shows when no field has a mistake.")
        else:
            with suppress(InputError):  # A file has gone since it was checked.
                parts = command_parts(draft, self._settings) + self._place_flags
                self.command.show(parts, caveat(draft, self._settings))
        if holdings := self.input.answer:
            self.holdings.show("Chosen" if draft["files"].strip() else "The archive", holdings)
        if scene := self._scene.answer:
            self.place.show(scene)
        if draft["profile"] != self._profile:
            self._profile = draft["profile"]
            self.profiles.update(profiles_table(self._settings.all_profiles, self._profile))
