"""The columns of one kind of table, and which of them a header names."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, auto
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError, choice

from .labels import Label, read_label, stated_unit
from .numbers import read_year

# Each column that a user names, with its header.
Named = Sequence[tuple[str, str]]
# The name that leaves a column out.
UNUSED = "unused"
_LETTER = re.compile(r"[^\W\d]")


class WrongColumn(SsfundError):
    """What the user said of columns does not fit the data. `named` is any one pair at fault."""

    def __init__(
        self,
        statement: str,
        named: tuple[str, str] | None = None,
        *,
        advice: str = "",
        places: tuple[str, ...] = (),
    ) -> None:
        super().__init__(statement, about="--column", advice=advice, places=places)
        self.named = named


class Rank(IntEnum):
    """How well a header names a column, the best first."""

    FIRST_CHOICE = auto()
    RESPELT = auto()  # a first choice in the other number, singular or plural
    SECOND_CHOICE = auto()
    NEAR = auto()  # with a footnote mark or a group's word, or named by the user
    TOTAL_BY_WORDS = auto()
    BY_WORDS = auto()


class _Synonym(NamedTuple):
    column: str
    rank: Rank


def position_in(header: str) -> int | None:
    """Read the position of a column that a user gave by its number, as "3" or "column 3"."""
    number = re.fullmatch(r"(?:column )?([1-9][0-9]{0,3})", header.strip().lower())
    return int(number[1]) - 1 if number else None


def _stem(words: Sequence[str]) -> str:
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in words)


class _Vocabulary(NamedTuple):
    """The synonym that each stem is, and the `spellings` of the first choices."""

    by_stem: dict[str, _Synonym]
    spellings: set[str]


def _synonyms(columns: Sequence[tuple[str, str]]) -> Iterator[tuple[list[str], str, Rank]]:
    """Yield the words of each synonym, with its column and its rank."""
    for name, synonyms in columns:
        first, _, second = synonyms.partition(";")
        for choices, rank in ((f"{name},{first}", Rank.FIRST_CHOICE), (second, Rank.SECOND_CHOICE)):
            for synonym in filter(None, choices.split(",")):
                yield re.split(r"[-_ ]+", synonym.strip()), name, rank


@lru_cache(maxsize=16)  # each reading copies a schema, and the copies have the same columns
def _vocabulary_of(columns: tuple[tuple[str, str], ...]) -> _Vocabulary:
    worst_first = sorted(_synonyms(columns), key=lambda synonym: -synonym[2])
    return _Vocabulary(
        {_stem(words): _Synonym(name, rank) for words, name, rank in worst_first},
        {"".join(words) for words, _, rank in worst_first if rank is Rank.FIRST_CHOICE},
    )


@dataclass(frozen=True)
class Schema:
    """`columns` maps each name to its synonyms, separated by commas.

    Those after a semicolon are second choices: they give way to a header with a first choice.

    `key` is the column that every row has, and `read_key` reads its cells. `usual_keys` are those
    by which a table is seen where no header is known. `fallback` names headers that the synonyms
    miss. Words in `groups`, such as "males", add a suffix to the name, which is `bare` if there is
    no other word. Each of `families` holds forms of one thing, so naming one sets the others aside.
    Several columns add up if they are in `adds`, or in `may_add` and named.
    `given` is what the user named, which only a `strict` table must have; None if no flag does.
    With `only_named`, no other column is read but the key. `extras` are names that only a user
    can give: they play no part in finding the table or reading its other columns.
    `by_words` names a header by its words, for a family that nothing else gives. A table that
    `may_be_long` may have a row for each key and item.
    """

    key: str
    columns: Mapping[str, str]
    read_key: Callable[[Any], int | None] = read_year
    usual_keys: range = range(1800, 2400)
    fallback: Callable[[Label], str | None] = field(default=lambda label: None)
    groups: Mapping[str, str] = field(default_factory=dict)
    bare: str | None = None
    families: Sequence[Collection[str]] = ()
    adds: Collection[str] = ()
    may_add: Collection[str] = ()
    given: Named | None = None
    strict: bool = True
    only_named: bool = False
    extras: Collection[str] = ()
    may_be_long: bool = False
    by_words: Callable[[Label], str | None] = field(default=lambda label: None)

    @property
    def known(self) -> list[str]:
        """Every name that a user may give a column."""
        suffixes = ["", *(f"_{group}" for group in dict.fromkeys(self.groups.values()))]
        names = (name + suffix for suffix in suffixes for name in self.columns)
        return [*names, *self.extras, UNUSED]

    def naming(self, given: Named, strict: bool = True) -> "Schema":
        """Copy the schema, with the headers that the user named."""
        named = [
            (choice("--column", re.sub("[- ]", "_", n.strip()), self.known), h) for n, h in given
        ]
        return replace(self, given=named, strict=strict)

    @property
    def key_position(self) -> int | None:
        """Where the key is, if the user gave its column by number."""
        return position_in(dict(self.given or ()).get(self.key, ""))

    @cached_property
    def _vocabulary(self) -> _Vocabulary:
        return _vocabulary_of(tuple(self.columns.items()))

    @cached_property
    def _asked(self) -> list[tuple[str, tuple[str, ...]]]:
        given = (pair for pair in self.given or () if pair[0] != UNUSED)
        forms = ((name, text) for name, h in given for text in (h, stated_unit(h)[0]))
        return [(name, words) for name, text in forms if (words := read_label(text).words)]

    def named(self, label: Label) -> str | None:
        """Find the column that the user may mean by a header, units aside."""
        return next((name for name, words in self._asked if words == label.words), None)

    def family_of(self, name: str) -> Collection[str]:
        """List the columns that are forms of the same thing as this one."""
        return next((family for family in self.families if name in family), [name])

    def rank(self, label: Label) -> Rank:
        """Rank how well a header names the column that it does name."""
        if synonym := self._vocabulary.by_stem.get(_stem(label.words)):
            is_to_the_letter = label.squashed in self._vocabulary.spellings
            return synonym.rank if is_to_the_letter else max(synonym.rank, Rank.RESPELT)
        if self.named(label) or self.match(label):
            return Rank.NEAR
        return Rank.TOTAL_BY_WORDS if "total" in label.words else Rank.BY_WORDS

    def group_of(self, words: Sequence[str]) -> str | None:
        """Find the one group that some words name."""
        groups = {self.groups[word] for word in words if word in self.groups}
        return groups.pop() if len(groups) == 1 else None

    def exact(self, label: Label) -> str | None:
        """Find the column that a header names to the letter, or in the plural."""
        synonym = self._vocabulary.by_stem.get(_stem(label.words))
        return synonym.column if synonym else None

    def match(self, label: Label) -> str | None:
        """Find the column that a header names, allowing for a footnote mark at its end."""
        footnoted = re.fullmatch(r".{3,}[a-h1-9]", label.squashed)
        unmarked = (*label.words[:-1], label.words[-1][:-1]) if footnoted else label.words
        name = (
            self.exact(label) or self.exact(replace(label, words=unmarked)) or self.fallback(label)
        )
        if name or not (group := self.group_of(label.words)):
            return name
        rest = replace(label, words=tuple(word for word in label.words if word not in self.groups))
        name = self.match(rest) if rest.words else self.bare
        return name and f"{name}_{group}"

    def column_for(self, label: Label) -> str | None:
        """Find a header's column: as the user said, as a known phrase, or by its words."""
        return self.named(label) or self.match(label) or self.by_words(label)

    def name_of(self, cell: Any) -> str | None:
        """Find the column that a cell names, if it is a header at all."""
        if not isinstance(cell, str) or not _LETTER.search(cell):
            return None
        return self._name_of_text(cell)

    @cached_property
    def _name_of_text(self) -> Callable[[str], str | None]:
        """`column_for` a text, remembered: each way to find a table meets the same cells."""
        return lru_cache(maxsize=4096)(lambda text: self.column_for(read_label(text)))
