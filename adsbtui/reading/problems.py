"""The account of everything in the input that could not be read, or was read only in part."""

from collections import Counter

from adsbtui.basics.text import counted
from adsbtui.reading.facts import FileFacts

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
        self.facts: dict[str, FileFacts] = {}
        """By its name, each file that has been read to its end."""
        self.repeats: Counter[tuple[str, str]] = Counter()
        """Messages that were left out, by the file that repeated them and the one that had them."""

    @property
    def bad_lines(self) -> int:
        return sum(facts.bad_lines for facts in self.facts.values())

    def add(self, warning: str) -> None:
        self.general.append(warning)

    def warnings(
        self, names: list[str], repeats: Counter[tuple[str, str]], more: list[str]
    ) -> list[str]:
        """The general warnings, then those of each file in the order of `names`, up to a limit."""
        found = list(self.general)
        place = {name: number for number, name in enumerate(names)}
        for later, earlier in sorted(repeats, key=lambda pair: (place[pair[0]], place[pair[1]])):
            messages = counted(repeats[later, earlier], "message")
            found.append(f"{later}: {messages} also in {earlier}; counted once")
        found += more
        for name in names:
            if name in self.facts:
                found += [name + remark for remark in self.facts[name].remarks]
        if self.empty_files:
            files = counted(len(self.empty_files), "empty file")
            found.append(f"{files}, such as {self.empty_files[0]}: nothing was recorded there")
        if len(found) <= _MOST_WARNINGS:
            return found
        others = counted(len(found) - _MOST_WARNINGS, "more warning")
        return [*found[:_MOST_WARNINGS], f"and {others} about the input"]
