"""The account of everything in the input that could not be read, or was read only in part."""

from adsbtui.basics.text import counted
from adsbtui.formats.reader import Flaws

_MOST_WARNINGS = 40


class Problems:
    """Collects warnings about the input.

    Flaws within a file are kept under its name, so a file that is read twice is reported once.
    """

    def __init__(self) -> None:
        self.general: list[str] = []
        """Warnings about whole files, and about how the files relate to each other."""
        self.empty_files: list[str] = []
        self.unknown_pauses = False
        """Whether input with dates was joined across a pause of unknown length."""
        self._within_file: dict[str, list[str]] = {}
        self._bad_lines: dict[str, int] = {}

    @property
    def bad_lines(self) -> int:
        return sum(self._bad_lines.values())

    def add(self, warning: str) -> None:
        self.general.append(warning)

    def note_flaws(self, name: str, flaws: Flaws, damage: Exception | None) -> None:
        """Records how the reading of a file went. `damage` is what ended it early, if anything."""
        lines = [f"{name}, line {number}: {problem}" for number, problem in flaws.examples]
        if flaws.bad_lines > len(flaws.examples):
            lines.append(f"{name}: {counted(flaws.bad_lines, 'bad line')} in all")
        if flaws.skipped_bytes:
            skipped = counted(flaws.skipped_bytes, "byte")
            lines.append(f"{name}: {skipped} outside any whole Beast frame")
        if damage:
            lines.append(f"{name}: {damage}; what came before that was read")
        self._within_file[name] = lines
        self._bad_lines[name] = flaws.bad_lines

    def note_times(self, name: str, notes: list[str]) -> None:
        """Adds to a file's flaws what is in doubt about its times."""
        self._within_file[name] += [f"{name}: {note}" for note in notes]

    def warnings(self, names: list[str]) -> list[str]:
        """The general warnings, then those of each file in the order of `names`, up to a limit."""
        found = list(self.general)
        for name in names:
            found += self._within_file.get(name, [])
        if self.empty_files:
            files = counted(len(self.empty_files), "empty file")
            found.append(f"{files}, such as {self.empty_files[0]}: nothing was recorded there")
        if len(found) <= _MOST_WARNINGS:
            return found
        more = counted(len(found) - _MOST_WARNINGS, "more warning")
        return [*found[:_MOST_WARNINGS], f"and {more} about the input"]
