"""The `adsbtui analyze` command that asks what the form asks."""

from contextlib import suppress

from rich.cells import cell_len

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import parse_point
from adsbtui.config.load import find_config, load_settings
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis.draft import Draft, flag_values
from adsbtui.tui.typed_paths import paths_of, shell_word, text_of

_CONTINUED = " \\"


def place_flags(settings: Settings) -> list[str]:
    """`--config` and `--data`, where a command in this folder would not find the same by itself."""
    flags = []
    found = find_config(None)
    if settings.source and (found is None or found.absolute() != settings.source):
        flags.append(f"--config {text_of([settings.source])}")
    with suppress(InputError, OSError):
        if load_settings(settings.source).data_dir == settings.data_dir.absolute():
            return flags
    return [*flags, f"--data {text_of([settings.data_dir])}"]


def command_parts(draft: Draft, settings: Settings) -> list[str]:
    """The command, each path, and each flag with its value, quoted. The draft has no problems."""
    parts = ["adsbtui analyze", *(text_of([path]) for path in paths_of(draft["files"]))]
    for field, value in flag_values(draft, settings).items():
        if field.name == "reference" and parse_point(value) == settings.reference:
            continue
        parts.append(field.flag if field.is_switch else f"{field.flag} {shell_word(value)}")
    return parts


def wrapped(parts: list[str], width: int) -> list[str]:
    """Lines that a shell takes as one command."""
    lines = parts[:1]
    for part in parts[1:]:
        if cell_len(f"{lines[-1]} {part}{_CONTINUED}") <= width:
            lines[-1] += f" {part}"
        else:
            lines[-1] += _CONTINUED
            lines.append(f"  {part}")
    return lines


def caveat(draft: Draft, settings: Settings) -> str:
    """How the command differs from the form, since no flag takes a configured reference away."""
    if settings.reference and not draft["reference"].strip():
        return "Without --reference LAT,LON the command uses the configured one."
    return ""
