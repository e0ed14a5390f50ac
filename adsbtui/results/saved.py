"""Reads a saved result: our `result.json`, or a set of `version_N.txt`."""

from collections.abc import Sequence
from pathlib import Path

import msgspec

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import printable, read_small_text
from adsbtui.config.settings import Settings
from adsbtui.quality.profiles import check_profile_name
from adsbtui.quality.tables import SURFACE_TYPE_CODES, VERSIONS
from adsbtui.results.decoded import decoded_input
from adsbtui.results.requirements import requirement
from adsbtui.results.schema import (
    SCHEMA,
    TOOL,
    Input,
    QueryDict,
    Result,
    VersionCounts,
    decoded_count,
)
from adsbtui.results.version_files import USUAL_VERSIONS, file_name, read_counts

RESULT_NAME = "result.json"
RESULT_LIMIT = 256 * 2**20
"""A larger file, in bytes, is refused unread."""


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if (path / RESULT_NAME).exists():
        return [path / RESULT_NAME]
    candidates = [path / file_name(version) for version in VERSIONS]
    if found := [file for file in candidates if file.exists()]:
        return found
    raise InputError(f"{path}: holds neither {RESULT_NAME} nor {file_name(0)}")


def saved_files(paths: Sequence[Path]) -> list[Path]:
    """The files that `paths` name. A folder stands for the result in it."""
    return [file for path in paths for file in _files(path)]


def read_saved(files: list[Path], settings: Settings) -> Result:
    """Tells the two kinds apart by their content. `settings` gives the profiles for counts."""
    texts = [read_small_text(file, RESULT_LIMIT) for file in files]
    if not any(text.lstrip().startswith("{") for text in texts):
        return _from_counts(files, texts, settings)
    if len(files) > 1:
        raise InputError(
            f"give one {RESULT_NAME}, or a set of version_N.txt; "
            "`adsbtui compare` takes two results"
        )
    return _from_json(texts[0], files[0])


class _Stamp(msgspec.Struct):
    """The one key that results of every schema share."""

    schema: int


def _without_findings(text: str) -> bytes:
    """Findings are worked out afresh on opening, and a later release may have other kinds."""
    parts = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
    parts.pop("findings", None)
    return msgspec.json.encode(parts)


def _from_json(text: str, path: Path) -> Result:
    try:
        schema = msgspec.json.decode(text, type=_Stamp).schema
        if schema != SCHEMA:
            raise InputError(
                f"{path}: a result of schema {schema}, which needs another release of adsbtui"
            )
        return msgspec.json.decode(_without_findings(text), type=Result)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{path}: not a result of adsbtui: {error}") from None


def _from_counts(files: list[Path], texts: list[str], settings: Settings) -> Result:
    by_version: dict[int, VersionCounts] = {}
    warnings = [
        "version_N.txt files cannot tell overall, SDA, NACv, "
        "or the time, area and method that they were made with"
    ]
    for file, text in zip(files, texts, strict=True):
        version, counts = read_counts(text, file)
        if version in by_version:
            raise InputError(f"{file}: a second file for version {version}")
        # A decoded report may have had no NIC.
        if not 0 <= counts["positions"] - sum(counts["rc_m"].values()) <= decoded_count(counts):
            warnings.append(
                printable(f"{file}: its NIC row and its type row have different totals")
            )
        by_version[version] = counts
    for version in USUAL_VERSIONS:
        if version not in by_version:
            warnings.append(
                f"{file_name(version)} was not given, so the shares leave out version {version}"
            )
    versions = {str(version): counts for version, counts in sorted(by_version.items())}
    return {
        "schema": SCHEMA,
        "tool": TOOL,
        "query": _query_of_counts(files, settings),
        "input": _input_of_counts(list(versions.values())),
        "warnings": warnings,
        "coverage": None,
        "versions": versions,
        "requirements": {
            name: requirement(versions, profile) for name, profile in settings.all_profiles.items()
        },
        "aircraft": None,
        "trends": None,
        "interference": None,
    }


def _query_of_counts(files: list[Path], settings: Settings) -> QueryDict:
    """The files do not say what AnalyzeADSB was asked."""
    return {
        "method": "legacy",
        "paths": [printable(str(file)) for file in files],
        "from": None,
        "to": None,
        "start": None,
        "bbox": None,
        "area": None,
        "reference": None,
        "non_transponder": False,
        "receiver": None,
        "profile": check_profile_name(settings.profile, settings.all_profiles),
    }


def _input_of_counts(files: list[VersionCounts]) -> Input:
    positions = sum(counts["positions"] for counts in files)
    status = sum(counts["status"] for counts in files)
    surface = 0
    for counts in files:
        surface += sum(counts["type_code"].get(str(code), 0) for code in SURFACE_TYPE_CODES)
    summary: Input = {
        "files": len(files),
        "formats": {"version-counts": len(files)},
        "messages": positions + status,
        "counted": positions + status,
        "skipped": {},
        "kinds": {"airborne": positions - surface, "surface": surface, "status": status},
        "positions": {"inside": positions, "outside": 0, "unlocated": 0},
        "receivers": {},
        "bad_lines": 0,
        "first": None,
        "last": None,
        "duration_s": None,
        "simulated": False,
    }
    if decoded := sum(map(decoded_count, files)):
        summary["decoded"] = decoded_input(decoded, summary["counted"] - decoded, interval_s=None)
        # Only type codes tell the air from the surface in these files.
        summary["kinds"] = {"status": status} if status else {}
    return summary
