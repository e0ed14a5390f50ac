"""Reads `config.yaml`.

PyYAML only composes the text into nodes, which know their lines. We then walk the nodes and the
type annotations of `Settings` side by side, so that each error can name its key and its line.

Scalars stay text until their setting's type is known. YAML's own guesses would turn a receiver
named `no` into a boolean.
"""

import difflib
import re
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, NoReturn, Union, get_args, get_origin

import msgspec
import yaml
from msgspec.structs import replace

from adsbtui.basics.errors import InputError, SettingError
from adsbtui.basics.geo import LATITUDES, LONGITUDES, Area, parse_degrees
from adsbtui.basics.text import parse_number, quoted
from adsbtui.config.areas import AreaEntry, AreaFileError, Corner
from adsbtui.config.settings import Settings

MAX_NODES = 10_000
"""The most values a config may hold once its aliases are expanded."""
MAX_DEPTH = 20

_NOT_KEYS = {(Settings, "source"), (Settings, "given_addresses"), (Settings, "area_problems")}
_TRUE = ("true", "yes", "on", "1")
_FALSE = ("false", "no", "off", "0")
_MERGE = "tag:yaml.org,2002:merge"


class _Entry(NamedTuple):
    """One `name: item` of a mapping."""

    name: yaml.Node
    item: yaml.Node


def parse_yaml(text: str, path: Path) -> Settings:
    try:
        _check_size(text, path)
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        message = f"{path}, line {line + 1}: not valid YAML: {error.problem}"
        if "::" in text.split("\n")[line]:
            message += ' (an IPv6 address needs quotes: "[::1]:30005")'
        raise InputError(message) from None
    except yaml.YAMLError:
        raise InputError(f"{path}: not valid YAML: it holds control characters") from None
    if root is None:
        return Settings()
    reader = _NodeReader(path)
    settings: Settings = reader.value(root, Settings, "")
    return replace(settings, area_problems=reader.area_problems)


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
                f"{path}, line {line}: past the limit of {MAX_NODES:,} values "
                f"(aliases expanded) or {MAX_DEPTH} levels"
            )


def _is_null(node: yaml.Node) -> bool:
    return node.tag.endswith(":null")


def _unwrap(kind: Any) -> Any:
    """A type without its `| None` and its constraints."""
    if get_origin(kind) in (Union, UnionType):
        return _unwrap(next(option for option in get_args(kind) if option is not NoneType))
    if get_origin(kind) is Annotated:
        return _unwrap(get_args(kind)[0])
    return kind


def _items(node: yaml.Node) -> list[yaml.Node]:
    """The items of a list. A single value stands for a list of one."""
    return node.value if isinstance(node, yaml.SequenceNode) else [node]


def _key_within(parent: str, name: str) -> str:
    return f"{parent}.{name}" if parent else name


def _parse_scalar(text: str, kind: Any, name: str) -> Any:
    if "\N{REPLACEMENT CHARACTER}" in text:
        raise InputError("this is not UTF-8 text: save the file as UTF-8")
    if name in LATITUDES + LONGITUDES:
        return parse_degrees(name, text)
    if kind is bool:
        if text.lower() not in _TRUE + _FALSE:
            raise InputError(f"{quoted(text)} is neither true nor false")
        return text.lower() in _TRUE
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


class _NodeReader:
    """Turns the nodes of one file into settings.

    In each method, `kind` is the type annotation that the node must fit, and `key` is the node's
    name in an error, such as `receivers[0].name`. The key of the whole file is empty.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.area_problems: dict[str, str] = {}

    def located(self, node: yaml.Node, key: str, problem: object) -> str:
        where = f"{self.path}, line {node.start_mark.line + 1}"
        return f"{where}: {key}: {problem}" if key else f"{where}: {problem}"

    def fail(self, node: yaml.Node, key: str, problem: object) -> NoReturn:
        raise InputError(self.located(node, key, problem)) from None

    def value(self, node: yaml.Node, kind: Any, key: str) -> Any:
        bare = _unwrap(kind)
        if bare == dict[str, Area]:
            return self.areas(node, key)
        if bare is Corner and not isinstance(node, yaml.MappingNode):
            return self.corner(node, key)
        if isinstance(bare, type) and issubclass(bare, msgspec.Struct):
            return self.struct(node, bare, key)
        if get_origin(bare) is dict:
            _, item_kind = get_args(bare)
            return {
                name: self.value(entry.item, item_kind, f"{key}.{name}")
                for name, entry in self.entries(node, key).items()
            }
        if get_origin(bare) is tuple:
            item_kind, _ = get_args(bare)
            items = _items(node)
            # The only constraint that we put on a list is that it is not empty.
            is_constrained = bare is not kind
            if is_constrained and not items:
                self.fail(node, key, "needs at least one entry")
            return tuple(self.value(item, item_kind, f"{key}[{n}]") for n, item in enumerate(items))
        return self.scalar(node, kind, key)

    def areas(self, node: yaml.Node, key: str) -> dict[str, Area]:
        """An area whose file cannot be read is set aside, as recording must not depend on it."""
        areas = {}
        for name, entry in self.entries(node, key).items():
            area_key = f"{key}.{name}"
            written: AreaEntry = self.value(entry.item, AreaEntry, area_key)
            try:
                areas[name] = written.area()
            except AreaFileError as error:
                self.area_problems[name] = self.located(entry.item, area_key, error)
            except InputError as error:
                self.fail(entry.item, area_key, error)
        return areas

    def corner(self, node: yaml.Node, key: str) -> Corner:
        if len(_items(node)) != 2:
            self.fail(node, key, "needs [LAT, LON], with decimal points")
        lat, lon = (self.scalar(item, float, key) for item in _items(node))
        return Corner(lat, lon)

    def scalar(self, node: yaml.Node, kind: Any, key: str) -> Any:
        if not isinstance(node, yaml.ScalarNode):
            self.fail(node, key, "needs a single value")
        bare = _unwrap(kind)
        try:
            value = _parse_scalar(node.value.strip(), bare, name=key.rpartition(".")[2])
            if bare is Path:
                return self.path.absolute().parent / Path(value).expanduser()
            return msgspec.convert(value, kind)
        except msgspec.ValidationError as error:
            # msgspec names Python's types, which mean nothing to an operator.
            expected = re.sub(r"Expected `(int|float)`", "must be", str(error))
            expected = expected.replace("`str`", "text")
            self.fail(node, key, f"{expected}, not {quoted(node.value)}")
        except (InputError, RuntimeError) as error:  # `~name` of no user is a RuntimeError.
            self.fail(node, key, error)

    def struct(self, node: yaml.Node, kind: type[msgspec.Struct], key: str) -> msgspec.Struct:
        fields = {
            field.name: field
            for field in msgspec.structs.fields(kind)
            if (kind, field.name) not in _NOT_KEYS
        }
        entries = self.entries(node, key)
        values = {}
        for name, entry in entries.items():
            if name not in fields:
                self.fail(entry.name, key, _unknown_key(name, list(fields)))
            if not _is_null(entry.item):
                values[name] = self.value(entry.item, fields[name].type, _key_within(key, name))
        absent = [name for name, field in fields.items() if field.required and name not in values]
        if absent:
            self.fail(node, key, f"needs {' and '.join(absent)}")
        try:
            return kind(**values)
        except SettingError as error:
            entry = entries[error.key]
            where = _key_within(key, error.key)
            if error.index is not None and isinstance(entry.item, yaml.SequenceNode):
                self.fail(entry.item.value[error.index], f"{where}[{error.index}]", error)
            self.fail(entry.name, where, error)
        except InputError as error:
            self.fail(node, key, error)

    def entries(self, node: yaml.Node, key: str) -> dict[str, _Entry]:
        """A mapping's entries by name. Its own beat those merged by `<<`, where the first wins."""
        if _is_null(node):
            return {}
        if not isinstance(node, yaml.MappingNode):
            self.fail(node, key, "needs keys with values, as in `key: value`")
        merged: dict[str, _Entry] = {}
        own: dict[str, _Entry] = {}
        for entry in _rejoin_decimal_commas([_Entry(*pair) for pair in node.value]):
            if entry.name.tag == _MERGE:
                for other in _items(entry.item):
                    merged = self.entries(other, key) | merged
                continue
            name = self.scalar(entry.name, str, f"{key} key")
            if name in own:
                self.fail(entry.name, key, f"{quoted(name)} is given twice")
            own[name] = entry
        return merged | own


def _unknown_key(name: str, known: list[str]) -> str:
    near = difflib.get_close_matches(name.lower(), known, n=1)
    hint = f"did you mean {near[0]}?" if near else f"the keys here are {', '.join(known)}"
    return f"unknown key {quoted(name)}; {hint}"


def _rejoin_decimal_commas(entries: list[_Entry]) -> list[_Entry]:
    """YAML reads `{lat: 50,1}` as `lat: 50` and a key `1` with no value. This undoes that."""
    joined: list[_Entry] = []
    for entry in entries:
        if joined and _is_fraction_of(joined[-1].item, entry):
            name, whole = joined[-1]
            text = f"{whole.value},{entry.name.value}"
            number = yaml.ScalarNode(whole.tag, text, whole.start_mark, entry.name.end_mark)
            joined[-1] = _Entry(name, number)
        else:
            joined.append(entry)
    return joined


def _is_fraction_of(whole: yaml.Node, entry: _Entry) -> bool:
    """Whether an entry is only digits, with nothing but a comma between `whole` and them."""
    is_adjacent = whole.end_mark.index + 1 == entry.name.start_mark.index
    return is_adjacent and _is_null(entry.item) and str(entry.name.value).isdigit()
