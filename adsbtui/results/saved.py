"""Opens a saved result: our `result.json`, or a set of `version_N.txt`."""

from collections.abc import Sequence
from pathlib import Path

import msgspec

from adsbtui.analysis.query import Query
from adsbtui.basics.errors import InputError
from adsbtui.basics.text import printable, read_small_text
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import SURFACE_TYPE_CODES, VERSIONS
from adsbtui.results.requirements import requirement
from adsbtui.results.schema import SCHEMA, TOOL, Result, VersionCounts
from adsbtui.results.version_files import file_name, read_counts

RESULT_NAME = "result.json"
RESULT_LIMIT = 256 << 20


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    for names in ([RESULT_NAME], map(file_name, VERSIONS)):
        if found := [path / name for name in names if (path / name).exists()]:
            return found
    raise InputError(f"{path}: holds neither {RESULT_NAME} nor {file_name(0)}")


def saved_files(paths: Sequence[Path]) -> list[Path]:
    """The files that `paths` name. A folder stands for the result in it."""
    return [file for path in paths for file in _files(path)]


def read_saved(files: list[Path], settings: Settings) -> Result:
    texts = [read_small_text(file, RESULT_LIMIT) for file in files]
    if not any(text.lstrip().startswith("{") for text in texts):
        return _from_counts(files, texts, settings)
    if len(files) > 1:
        raise InputError(
            f"give one {RESULT_NAME}, or a set of version_N.txt; `adsbtui compare` takes two results"
        )
    return _from_json(texts[0], files[0])


class _Stamp(msgspec.Struct):
    schema: int


def _from_json(text: str, path: Path) -> Result:
    try:
        if (schema := msgspec.json.decode(text, type=_Stamp).schema) != SCHEMA:
            raise InputError(
                f"{path}: a result of schema {schema}, which needs another release of adsbtui"
            )
        result = msgspec.json.decode(text, type=Result)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{path}: not a result of adsbtui: {error}") from None
    return result


def _from_counts(files: list[Path], texts: list[str], settings: Settings) -> Result:
    by_version: dict[int, VersionCounts] = {}
    warnings = [
        "version_N.txt files cannot tell overall, SDA, NACv, or the time, area and method that they were made with"
    ]
    for file, text in zip(files, texts, strict=True):
        version, counts = read_counts(text, file)
        if version in by_version:
            raise InputError(f"{file}: a second file for version {version}")
        if sum(counts["rc_m"].values()) != counts["positions"]:
            warnings.append(
                printable(f"{file}: its NIC row and its type row have different totals")
            )
        by_version[version] = counts
    warnings += [
        f"{file_name(v)} was not given, so the shares leave out version {v}"
        for v in range(3)
        if v not in by_version
    ]
    versions = {str(version): counts for version, counts in sorted(by_version.items())}
    positions, status = (
        sum(counts[key] for counts in versions.values()) for key in ("positions", "status")
    )
    surface = sum(
        counts["type_code"].get(str(code), 0)
        for counts in versions.values()
        for code in SURFACE_TYPE_CODES
    )
    query = Query(
        settings=msgspec.structs.replace(settings, reference=None),
        paths=tuple(files),
        method="legacy",
    )
    return {
        "schema": SCHEMA,
        "tool": TOOL,
        "query": query.describe(),
        "input": {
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
        },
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
