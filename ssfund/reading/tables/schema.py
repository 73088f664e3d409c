"""The columns of one kind of table, and which of them a header names."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ssfund.core.errors import choice

from .labels import Label, read_label, stated_unit
from .numbers import read_year

# Each column that a user names, with its header.
Named = Sequence[tuple[str, str]]
# How well a header names a column, the best first. One that is respelt is a first choice in the
# other number, singular or plural. The loose ones are with and without "total".
FIRST_CHOICE, RESPELT, SECOND_CHOICE, NEAR, LOOSE, LOOSER = range(6)


def _stem(words: Sequence[str]) -> str:
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in words)


@dataclass(frozen=True)
class Schema:
    """`columns` maps each name to its synonyms, separated by commas.

    Those after a semicolon are second choices: they give way to a header with a first choice.

    `key` is the column that every row has, and `read_key` reads its cells. `fallback` names headers
    that the synonyms miss. Words in `groups`, such as "males", add a suffix to the name, which is
    `bare` if there is no other word. Each of `families` holds forms of one thing, so naming one
    sets the others aside. Several columns add up if they are in `adds`, or in `may_add` and named.
    `given` is what the user named, which only a `strict` table must have; None if no flag does.
    `loose` names a header by its words, for a family that nothing else gives.
    """

    key: str
    columns: Mapping[str, str]
    read_key: Callable[[Any], int | None] = read_year
    fallback: Callable[[Label], str | None] = field(default=lambda label: None)
    groups: Mapping[str, str] = field(default_factory=dict)
    bare: str | None = None
    families: Sequence[Collection[str]] = ()
    adds: Collection[str] = ()
    may_add: Collection[str] = ()
    given: Named | None = None
    strict: bool = True
    loose: Callable[[Label], str | None] = field(default=lambda label: None)

    @property
    def known(self) -> list[str]:
        """Every name that a user may give a column."""
        suffixes = ["", *(f"_{group}" for group in dict.fromkeys(self.groups.values()))]
        return [name + suffix for suffix in suffixes for name in self.columns]

    def naming(self, given: Named, strict: bool = True) -> "Schema":
        """The schema with the user's own headers."""
        named = [
            (choice("--column", re.sub("[- ]", "_", n.strip()), self.known), h) for n, h in given
        ]
        return replace(self, given=named, strict=strict)

    def _synonyms(self, part: int) -> Iterator[tuple[list[str], str]]:
        """The words of each first or second choice, and its column."""
        for name, synonyms in self.columns.items():
            for synonym in filter(None, f"{name},{synonyms};".split(";")[part].split(",")):
                yield re.split(r"[-_ ]+", synonym.strip()), name

    @cached_property
    def _names(self) -> dict[str, tuple[str, int]]:
        ranks = ((1, SECOND_CHOICE), (0, FIRST_CHOICE))
        return {_stem(w): (name, rank) for part, rank in ranks for w, name in self._synonyms(part)}

    @cached_property
    def _spellings(self) -> set[str]:
        return {"".join(words) for words, _ in self._synonyms(0)}

    @cached_property
    def _asked(self) -> list[tuple[str, tuple[str, ...]]]:
        forms = ((n, text) for n, h in self.given or () for text in (h, stated_unit(h)[0]))
        return [(name, words) for name, text in forms if (words := read_label(text).words)]

    def named(self, label: Label) -> str | None:
        """The column that the user may mean by a header, units aside."""
        return next((name for name, words in self._asked if words == label.words), None)

    def family_of(self, name: str) -> Collection[str]:
        """The forms of the same thing as a column."""
        return next((family for family in self.families if name in family), [name])

    def rank(self, label: Label) -> int:
        """How well a header names the column that it does name."""
        if found := self._names.get(_stem(label.words)):
            return found[1] if label.squashed in self._spellings else max(found[1], RESPELT)
        if self.named(label) or self.match(label):
            return NEAR
        return LOOSE if "total" in label.words else LOOSER

    def group_of(self, words: Sequence[str]) -> str | None:
        """The one group that some words name."""
        found = {self.groups[word] for word in words if word in self.groups}
        return found.pop() if len(found) == 1 else None

    def exact(self, label: Label) -> str | None:
        """The column that a header names to the letter, or in the plural."""
        return self._names.get(_stem(label.words), [None])[0]

    def match(self, label: Label) -> str | None:
        """The column that a header names, allowing for a footnote letter or digit at its end."""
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

    def name_of(self, cell: Any) -> str | None:
        """The column that a cell names, if it is a header at all."""
        if not isinstance(cell, str) or not re.search(r"[^\W\d]", cell):
            return None
        return self.named(label := read_label(cell)) or self.match(label) or self.loose(label)
