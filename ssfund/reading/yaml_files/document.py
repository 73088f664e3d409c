"""YAML as plain values, read safely, with the line of each value kept for messages.

Values are built from the parser's events, so no tag can construct an object and limits apply as
the file is read. Scalars follow YAML 1.2: `1e-3` is a number, and `no` and `12:30` are text.
"""

import codecs
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import yaml

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.files import decode, display_name, read_bytes

MAX_YAML_BYTES = 2**18
MAX_DEPTH = 20
MAX_VALUES = 50_000

Location = tuple[Any, ...]

_INTEGER = re.compile(r"[-+]?\d{1,30}", re.ASCII)
_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_CRAMPED_PAIR = re.compile(r"(\w+):(\S+)")
# A name with no space before its value: at the start of a typed change, or before a bracket.
_CRAMPED_START = re.compile(r"\A(\w+):(?=\S)")
_CRAMPED_BRACKET = re.compile(r"(^\s*(?:- )?\w+|[{,] ?\w+):(?=[\[{])")
_PLAIN_TAGS = re.compile(r"tag:yaml\.org,2002:(str|int|float|map|seq)")


@dataclass
class Document:
    """A file's values, and the line on which each key or item starts.

    Text that `is_inline` was typed as one value, so messages leave out its first line's number.
    `foreign` has the lines that are not UTF-8, which messages say.
    """

    name: str
    is_inline: bool = False
    value: Any = None
    lines: dict[Location, int] = field(default_factory=dict)
    foreign: Collection[int] = ()

    def place(self, location: Sequence[Any]) -> str:
        """Name the file, and the line of the deepest part of `location` that the file has."""
        known = (tuple(location[:depth]) for depth in range(len(location), 0, -1))
        line = next((self.lines[path] for path in known if path in self.lines), 1)
        return self.line_place(line)

    def line_place(self, line: int) -> str:
        """Name the file, and one of its lines."""
        if self.is_inline and line == 1:
            return self.name
        return f"{self.name}, line {line}" + ", which is not UTF-8 text" * (line in self.foreign)

    def error(self, location: Sequence[Any], statement: str, advice: str = "") -> SsfundError:
        """Make an error at a key or an item."""
        return SsfundError(statement, advice=advice, places=(self.place(location),))


def read_yaml(path: str) -> Document:
    """Read a file that holds one YAML mapping."""
    name = display_name(path)
    content = read_bytes(path, MAX_YAML_BYTES)
    text = decode(content, name)
    if b"\0" in content.rstrip(b"\0"):  # it is UTF-16 or UTF-32
        return parse_yaml(text, name)
    # Only the lines that are not UTF-8 are in a code page, so a stray byte garbles no other.
    lines = content.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
    foreign = {
        n for n, line in enumerate(lines, 1) if line.decode(errors="ignore").encode() != line
    }
    texts = (
        line.decode("cp1252" if n in foreign else "utf-8", "replace")
        for n, line in enumerate(lines, 1)
    )
    return parse_yaml(decode("".join(texts).encode(), name), name, foreign=foreign)


def _with_spaces_before_brackets(line: str) -> str:
    """Read "cola:{2028: 1}" as it was meant. A line with a quote in it may be a user's text."""
    return line if "'" in line or '"' in line else _CRAMPED_BRACKET.sub(r"\1: ", line)


def parse_yaml(
    text: str, name: str, is_inline: bool = False, foreign: Collection[int] = ()
) -> Document:
    """Read text that holds one YAML mapping."""
    text = text.replace("\xa0", " ")
    # A tab after a value is harmless, but PyYAML refuses it. One in the indentation is an error.
    text = re.sub(r"(?m)^[ \t]+$|(?<=\S)[ \t]*\t[ \t]*", " ", text)
    if is_inline:
        text = _CRAMPED_START.sub(r"\1: ", text)
    text = "\n".join(map(_with_spaces_before_brackets, text.split("\n")))
    document = Document(name, is_inline, foreign=foreign)
    try:
        _Builder(document, yaml.parse(text, Loader=yaml.SafeLoader)).build()
    except SsfundError:
        raise
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        cause = error.problem or "this is not valid YAML"
        if mark and text.startswith("\t", mark.index):
            cause = "indent with spaces, not tabs"
        if error.context_mark and error.context_mark.line + 1 in foreign:
            mark = error.context_mark  # the parser may only stumble on the next line
        place = document.line_place(mark.line + 1 if mark else 1)
        raise SsfundError(cause, places=(place,)) from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        place = document.line_place(text.count("\n", 0, getattr(error, "position", 0)) + 1)
        raise SsfundError("a character that YAML does not allow", places=(place,)) from None
    if not isinstance(document.value, Mapping):
        raise document.error([], "expected lines of the form 'key: value'")
    return document


def plain_value(text: str) -> Any:
    """Read an unquoted value: a number, a truth value, nothing, or else the text itself."""
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else _WORDS.get(text.lower(), text)


class _Builder:
    def __init__(self, document: Document, events: Iterator[Any]) -> None:
        self._document = document
        self._events = events
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._count = 0

    def build(self) -> None:
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (value := self._node(event, ())) is not None:
                if self._document.value is not None:
                    raise self._error(event, "a second YAML document starts here")
                self._document.value = value

    def _error(self, event: Any, cause: str) -> SsfundError:
        return SsfundError(cause, places=(self._document.line_place(event.start_mark.line + 1),))

    def _node(self, event: Any, location: Location) -> Any:
        before = self._count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, f"the alias {quoted(event.anchor)} has no anchor above it")
            value, size = self._anchors[event.anchor]
            self._add(event, size)
            return value
        self._add(event, 1)
        if len(location) > MAX_DEPTH:
            raise self._error(event, f"nesting is deeper than the limit of {MAX_DEPTH} levels")
        if event.tag is not None and not _PLAIN_TAGS.fullmatch(event.tag):
            raise self._error(event, f"the tag {quoted(event.tag)} is not allowed")
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style else plain_value(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(item := next(self._events), yaml.SequenceEndEvent):
                self._document.lines[(*location, len(value))] = item.start_mark.line + 1
                value.append(self._node(item, (*location, len(value))))
        else:
            value = self._mapping(location)
        if event.anchor:
            self._anchors[event.anchor] = value, self._count - before
        return value

    def _add(self, event: Any, size: int) -> None:
        self._count += size
        if self._count > MAX_VALUES:
            raise self._error(event, f"more than the limit of {MAX_VALUES:,} values, with aliases")

    def _mapping(self, location: Location) -> dict[Any, Any]:
        merged: dict[Any, Any] = {}
        own: dict[Any, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be a word or a year")
            # "2030" and 2030 are one key, as JSON has to write it.
            cramped = _CRAMPED_PAIR.fullmatch(event.value)
            key = plain_value(cramped[1] if cramped else event.value.strip())
            if key in own:
                first = self._document.lines[(*location, key)]
                raise self._error(event, f"the key {quoted(key)} is repeated; see line {first}")
            self._document.lines[(*location, key)] = event.start_mark.line + 1  # type: ignore[union-attr]
            value = self._node(next(self._events), (*location, key))
            if cramped and value is not None:
                raise self._error(event, f"put a space after the colon in {quoted(event.value)}")
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key] = plain_value(cramped[2]) if cramped else value
        return merged | own
