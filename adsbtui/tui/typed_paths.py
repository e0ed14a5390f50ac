"""Paths as text in a field, written as a shell takes them.

`paths_of(text_of(paths))` names the same files, whatever bytes their names have, and `text_of`
gives only printable characters.
"""

import os
import re
import shlex
from collections.abc import Iterable
from pathlib import Path

from adsbtui.basics.errors import InputError

_ESCAPED_WORD = re.compile(r"\$'((?:[^'\\]|\\x[0-9a-f]{2})*)'")
_ESCAPED_BYTE = re.compile(rb"\\x([0-9a-f]{2})")


def _escaped(character: str) -> str:
    if character.isprintable() and character not in "$'\\":
        return character
    return "".join(f"\\x{byte:02x}" for byte in os.fsencode(character))


def shell_word(text: str) -> str:
    """One word of a command line. What cannot be shown is spelled in bytes, as `$'a\\x0ab'`."""
    # With every dollar sign spelled so too, no name can be mistaken for such a word.
    if text.isprintable() and "$" not in text:
        return shlex.quote(text)
    return f"$'{''.join(map(_escaped, text))}'"


def _plainly_quoted(word: re.Match[str]) -> str:
    name = _ESCAPED_BYTE.sub(lambda byte: bytes([int(byte[1], 16)]), os.fsencode(word[1]))
    return shlex.quote(os.fsdecode(name))


def shortest(path: Path) -> str:
    """From the working folder if the path is within it, and never like a flag or a home folder."""
    try:
        text = str(path.absolute().relative_to(Path.cwd()))
    except (ValueError, OSError):  # It lies elsewhere, or the working folder has been deleted.
        return str(path)
    if text == "-":  # Even as `./-`, a command takes it for standard input.
        return str(path.absolute())
    return f"./{text}" if text.startswith(("-", "~")) else text


def text_of(paths: Iterable[Path]) -> str:
    return " ".join(shell_word(shortest(path)) for path in paths)


def _path(word: str) -> Path:
    try:
        path = Path(os.path.expanduser(word))
    except ValueError:  # A null byte, which no name has.
        path = Path(word)
    # To the readers, a bare dash is standard input, which here is the keyboard.
    return path.absolute() if path == Path("-") else path


def expanded(text: str) -> Path:
    """A typed path. If its `~` names no home folder, that is taken as part of the name."""
    return _path(text.strip())


def paths_of(text: str) -> list[Path]:
    """One path as it is, or several as a shell would split them. All of them exist."""
    if text.strip() and os.path.exists(expanded(text)):
        return [expanded(text)]
    try:
        words = shlex.split(_ESCAPED_WORD.sub(_plainly_quoted, text))
        paths = [_path(word) for word in words]
        for path in paths:
            if not path.exists():
                raise InputError(f"{path} does not exist")
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    except ValueError as error:  # Such as a quotation mark that is not closed.
        raise InputError(str(error)) from None
    return paths
