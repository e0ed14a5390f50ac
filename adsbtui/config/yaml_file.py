"""`config.yaml`: walks the YAML nodes along the settings' types, so that each error has its key and line.

Scalars stay text until their setting's type is known. YAML's own guesses would turn a receiver named `no`
into a boolean.
"""

import difflib
import re
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, NoReturn, Union, get_args, get_origin

import msgspec
import yaml

from adsbtui.basics.errors import InputError, SettingError
from adsbtui.basics.geo import LATITUDES, LONGITUDES, parse_degrees
from adsbtui.basics.text import parse_number, quoted
from adsbtui.config.settings import Settings

MAX_NODES = 10_000
"""The most values a config may hold once its aliases are expanded."""
MAX_DEPTH = 20

_NOT_KEYS = {(Settings, "source"), (Settings, "given_addresses")}
_BOOLEANS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)
_MERGE = "tag:yaml.org,2002:merge"

Entries = dict[str, tuple[yaml.Node, yaml.Node]]


def parse_yaml(text: str, path: Path) -> Settings:
    try:
        _check_size(text, path)
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        hint = (
            ' (an IPv6 address needs quotes: "[::1]:30005")'
            if "::" in text.split("\n")[line]
            else ""
        )
        raise InputError(
            f"{path}, line {line + 1}: not valid YAML: {error.problem}{hint}"
        ) from None
    except yaml.YAMLError:
        raise InputError(f"{path}: not valid YAML: it holds control characters") from None
    settings: Settings = Settings() if root is None else _Walk(path).value(root, Settings, "")
    return settings


def _check_size(text: str, path: Path) -> None:
    """Refuses deep nesting and alias bombs from the parser's events, before anything is built."""
    total = 0
    sizes: dict[str | None, int] = {}
    open_nodes: list[tuple[str | None, int]] = []
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.AliasEvent):
            total += sizes.get(event.anchor, 1)
        elif isinstance(event, yaml.ScalarEvent):
            total += 1
        elif isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event.anchor, total))
            sizes[event.anchor] = MAX_NODES  # An alias of a node inside itself never ends.
            total += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = open_nodes.pop()
            sizes[anchor] = total - before
        if total > MAX_NODES or len(open_nodes) > MAX_DEPTH:
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise InputError(
                f"{path}, line {line}: past the limit of {MAX_NODES:,} values (aliases expanded) or {MAX_DEPTH} levels"
            )


def _is_null(node: yaml.Node) -> bool:
    return node.tag.endswith(":null")


def _unwrap(kind: Any) -> Any:
    """A type without its `| None` and its constraints."""
    if get_origin(kind) in (Union, UnionType):
        return _unwrap(next(option for option in get_args(kind) if option is not NoneType))
    return _unwrap(get_args(kind)[0]) if get_origin(kind) is Annotated else kind


def _scalar(text: str, kind: Any, name: str) -> Any:
    if "\ufffd" in text:
        raise InputError("this is not UTF-8 text: save the file as UTF-8")
    if name in LATITUDES + LONGITUDES:
        return parse_degrees(name, text)
    if kind is bool:
        if text.lower() not in _BOOLEANS:
            raise InputError(f"{quoted(text)} is neither true nor false")
        return _BOOLEANS[text.lower()]
    if kind in (int, float):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
            raise InputError(
                f"{quoted(text)} is ambiguous: write {text.replace(',', '')} or use a point"
            )
        number = parse_number(text)
        if kind is int and not number.is_integer():
            raise InputError(f"{quoted(text)} is not a whole number")
        return kind(number)
    if kind is Path and (not text or "\0" in text):
        raise InputError(f"{quoted(text)} is not a path")
    return text


class _Walk:
    def __init__(self, path: Path) -> None:
        self.path = path

    def fail(self, node: yaml.Node, key: str, problem: object) -> NoReturn:
        where = f"{self.path}, line {node.start_mark.line + 1}"
        raise InputError(f"{where}: {key}: {problem}" if key else f"{where}: {problem}") from None

    def value(self, node: yaml.Node, kind: Any, key: str) -> Any:
        bare = _unwrap(kind)
        if isinstance(bare, type) and issubclass(bare, msgspec.Struct):
            return self.struct(node, bare, key)
        if get_origin(bare) is dict:
            entries = self.entries(node, key).items()
            return {
                name: self.value(item, get_args(bare)[1], f"{key}.{name}")
                for name, (_, item) in entries
            }
        if get_origin(bare) is tuple:
            items = node.value if isinstance(node, yaml.SequenceNode) else [node]
            if not items and bare is not kind:
                self.fail(node, key, "needs at least one entry")
            return tuple(
                self.value(item, get_args(bare)[0], f"{key}[{n}]") for n, item in enumerate(items)
            )
        if not isinstance(node, yaml.ScalarNode):
            self.fail(node, key, "needs a single value")
        try:
            value = _scalar(node.value.strip(), bare, key.rpartition(".")[2])
            if bare is Path:
                return self.path.absolute().parent / Path(value).expanduser()
            return msgspec.convert(value, kind)
        except msgspec.ValidationError as error:
            expected = re.sub(r"Expected `(int|float)`", "must be", str(error)).replace(
                "`str`", "text"
            )
            self.fail(node, key, f"{expected}, not {quoted(node.value)}")
        except (InputError, RuntimeError) as error:
            self.fail(node, key, error)

    def struct(self, node: yaml.Node, kind: type[msgspec.Struct], key: str) -> msgspec.Struct:
        fields = {
            f.name: f for f in msgspec.structs.fields(kind) if (kind, f.name) not in _NOT_KEYS
        }
        entries, values = self.entries(node, key), {}
        for name, (name_node, item) in entries.items():
            if name not in fields:
                near = difflib.get_close_matches(name.lower(), fields, 1)
                hint = (
                    f"did you mean {near[0]}?" if near else f"the keys here are {', '.join(fields)}"
                )
                self.fail(name_node, key, f"unknown key {quoted(name)}; {hint}")
            if not _is_null(item):
                values[name] = self.value(item, fields[name].type, f"{key}.{name}".lstrip("."))
        if absent := [
            name for name, field in fields.items() if field.required and name not in values
        ]:
            self.fail(node, key, f"needs {' and '.join(absent)}")
        try:
            return kind(**values)
        except SettingError as error:
            (culprit, item), where = entries[error.key], f"{key}.{error.key}".lstrip(".")
            if error.index is not None and isinstance(item, yaml.SequenceNode):
                culprit, where = item.value[error.index], f"{where}[{error.index}]"
            self.fail(culprit, where, error)
        except InputError as error:
            self.fail(node, key, error)

    def entries(self, node: yaml.Node, key: str) -> Entries:
        if _is_null(node):
            return {}
        if not isinstance(node, yaml.MappingNode):
            self.fail(node, key, "needs keys with values, as in `key: value`")
        merged: Entries = {}
        own: Entries = {}
        for name, item in _rejoin_decimal_commas(node.value):
            if name.tag == _MERGE:
                for other in item.value if isinstance(item, yaml.SequenceNode) else [item]:
                    merged = self.entries(other, key) | merged
            elif (text := self.value(name, str, key + " key")) in own:
                self.fail(name, key, f"{quoted(text)} is given twice")
            else:
                own[text] = name, item
        return merged | own


def _rejoin_decimal_commas(
    pairs: list[tuple[yaml.Node, yaml.Node]],
) -> list[tuple[yaml.Node, yaml.Node]]:
    """YAML reads `{lat: 50,1}` as `lat: 50` and a key `1` with no value."""
    joined: list[tuple[yaml.Node, yaml.Node]] = []
    for name, item in pairs:
        if joined and _is_null(item) and str(name.value).isdigit():
            key, whole = joined[-1]
            if whole.end_mark.index + 1 == name.start_mark.index:
                number = f"{whole.value},{name.value}"
                joined[-1] = (
                    key,
                    yaml.ScalarNode(whole.tag, number, whole.start_mark, name.end_mark),
                )
                continue
        joined.append((name, item))
    return joined
