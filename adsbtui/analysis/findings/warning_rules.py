"""How much each of a result's warnings matters, and how a finding words it.

A saved result holds its warnings only as text, so they are known by their wording. One that no rule
knows is quoted as a caution: a reworded warning can be misranked, but never lost.
"""

import os
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import PurePath

from adsbtui.results.findings import Severity
from adsbtui.results.schema import QueryDict, Result

_LONGEST_QUOTE = 300


@dataclass(frozen=True)
class Doubt:
    """One reason to be careful with a result."""

    severity: Severity
    name: str
    """A few words that stand for it where there is no room for `text`."""
    text: str
    """A sentence without its full stop."""
    explains_emptiness: bool = False
    blinds: bool = False
    """Whether it could hide trouble, so that finding none means nothing."""


@dataclass(frozen=True)
class _Rule:
    """The doubt that warnings of one kind raise."""

    pattern: str
    """It is looked for anywhere in the warning."""
    severity: Severity
    name: str
    wording: str | None = None
    """A template for the pattern's groups. Without one the warning is quoted."""
    explains_emptiness: bool = False
    blinds: bool = False


_MISFIT = _Rule(
    r"^the (reference .* does not fit.*); give --reference",
    "caution",
    "a reference that does not fit",
    r"The \1; check --reference",
    blinds=True,
)
_RULES = (
    _MISFIT,
    _Rule(
        r"^most aircraft are beyond the radio horizon",
        "caution",
        "a receiver's position that is probably wrong",
        "Most aircraft are beyond the radio horizon, so the receiver's position is probably "
        "wrong; check --reference",
        blinds=True,
    ),
    _Rule(
        r"^(no position report is inside.*|no message (?:falls|is from|was counted).*"
        r"|the input holds no messages)",
        "alert",
        "nothing to judge",
        r"There is nothing to judge, because \1",
        explains_emptiness=True,
    ),
    _Rule(
        r"^(every parity field is zero), so",
        "alert",
        "frames without parity",
        r"There is nothing to judge, because \1; "
        "record the receiver's own output (port 30005 or 30002)",
        explains_emptiness=True,
    ),
    _Rule(
        r"^the (parity field of .* is zero), so",
        "caution",
        "frames without parity",
        r"The \1, so they could not be checked and were skipped",
    ),
    _Rule(
        r"status messages? \(type code 31\).* (were (?:probably )?filtered out)"
        r"(?:\. Every aircraft( known only from frames))?",
        "alert",
        "no status messages",
        r"Status messages \1 of the input, so every aircraft\2 counts as version 0 "
        "and the shares that pass may be wrong",
        blinds=True,
    ),
    _Rule(r"^the (area is far from .* swapped)", "alert", "a swapped area", r"The \1"),
    _Rule(r"^the (area may have .*)", "caution", "false positions in the area", r"The \1"),
    _Rule(
        r"^receiver (.* brought .*)\. Copies",
        "caution",
        "copies that count twice",
        r"Receiver \1, so they count twice; check the receivers' clocks",
    ),
    _Rule(
        r"^the input has no times|^input without times",
        "caution",
        "no times",
        "The input has no times, so events and false positions cannot be found, "
        "and a report may be judged by old values",
    ),
    _Rule(r": they cannot support update intervals", "caution", "rounded times", blinds=True),
    _Rule(r"; what came before that was read$", "caution", "a damaged file"),
    _Rule(
        r"^version_N.txt files cannot tell",
        "note",
        "only totals",
        "The version_N.txt files hold only totals: they cannot tell how many reports meet all "
        "criteria at once, nor anything of interference or single aircraft",
    ),
    _Rule(
        r"^the (dates of .* were taken from .*, read as UTC) \(give --timezone.*up to that$",
        "note",
        "dates from file names",
        r"The \1; the names are coarse, so times may be early",
    ),
    _Rule(
        r"^the (dates of .* were taken from .*, read as UTC) \(give --timezone",
        "note",
        "dates from file names",
        r"The \1; give --timezone if that is wrong",
    ),
    _Rule(r"^the (dates of .* were taken from .*)", "note", "dates from file names", r"The \1"),
    _Rule(r"; counted once$", "note", "input that was given twice"),
    _Rule(r" outside any whole Beast frame$", "note", "bytes outside any frame"),
    _Rule(r"^[\d,]+ empty files?, such as", "note", "empty files"),
    _Rule(r"^Registrations and types are left out", "note", "no aircraft database"),
    _Rule(
        r"^and ([\d,]+ more warnings?) about", "caution", "unlisted warnings", r"The input gave \1"
    ),
)
_UNKNOWN = _Rule("", "caution", "other warnings")
_BAD_LINE = re.compile(r", line \d+: |: [\d,]+ bad lines? in all$")
"""These warnings are examples of what `input.bad_lines` counts, which is a doubt of its own."""


def doubts_of_warnings(result: Result) -> list[Doubt]:
    """One doubt for each kind of warning, in the order of the rules."""
    by_rule = defaultdict(list)
    for warning in result["warnings"]:
        if result["input"]["bad_lines"] and _BAD_LINE.search(warning):
            continue
        rule = next((rule for rule in _RULES if re.search(rule.pattern, warning)), _UNKNOWN)
        by_rule[rule].append(warning)
    query = result["query"]
    return [_doubt(rule, by_rule[rule], query) for rule in (*_RULES, _UNKNOWN) if rule in by_rule]


def reference_misfits(result: Result) -> bool:
    return any(re.search(_MISFIT.pattern, warning) for warning in result["warnings"])


def _shared_folder(paths: list[str]) -> str:
    """What all file names begin with. It would fill a sentence, and tells no file from another."""
    folders = [f"{PurePath(path).parent}/" for path in paths]
    shared = os.path.commonprefix(folders)  # noqa: RUF071
    return shared[: shared.rfind("/") + 1]


def _doubt(rule: _Rule, warnings: list[str], query: QueryDict) -> Doubt:
    first = warnings[0]
    folder = _shared_folder(query["paths"])
    if len(folder) > len("./"):
        first = re.sub(rf"(?<!\S){re.escape(folder)}", "", first)
    text = first.removesuffix(".")
    if rule.wording and (match := re.search(rule.pattern, first)):
        text = match.expand(rule.wording)
    # Any other first word may be the name of a file, which must keep its case.
    if text.startswith(("a ", "the ", "no ", "input ")):
        text = text[0].upper() + text[1:]
    if len(text) > _LONGEST_QUOTE:
        # A warning names its file first and says what is wrong last, so the middle goes.
        text = f"{text[: _LONGEST_QUOTE // 2]}...{text[-_LONGEST_QUOTE // 2 :]}"
    if len(warnings) > 1:
        others = "other" if rule is _UNKNOWN else "such"
        noun = "warning" if len(warnings) == 2 else "warnings"
        text += f" (and {len(warnings) - 1:,} {others} {noun})"
    severity = rule.severity
    if rule is _MISFIT and query["bbox"]:
        # Without an area the counts still hold. With one, what cannot be placed is not counted.
        severity = "alert"
    return Doubt(severity, rule.name, text, rule.explains_emptiness, rule.blinds)
