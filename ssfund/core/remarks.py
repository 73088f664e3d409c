"""A finding, a note or a warning, with the parts that it was made from."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import Any, Self


class Topic(Enum):
    """What a remark is about, where a page treats such remarks in its own way."""

    IDLE_CHANGE = auto()  # a change that does nothing to this data
    VERDICT = auto()  # the answer itself, which a page quotes
    PAID_FOR = auto()  # what pays for an answer that gives money back
    ONLY_CASH = auto()  # that a funded plan's cash is tested, and not its funding
    IDLE_YIELD = auto()  # a higher yield on a fund that is gone
    CLOSED_GROUP = auto()  # the obligation to today's members
    TABLE_ROW = auto()  # a row or column of the command's table, and not its verdict
    EARLY_ERROR = auto()  # a lever's known error in its first ten years
    LAST_YEAR_ERROR = auto()  # a lever's known error in the last year
    UNKNOWN_EFFECT = auto()  # why one person's reformed benefit is not given
    HIGH_EARNER = auto()  # one who is shown because no typical earner pays a new tax
    BURDEN = auto()  # who bears a change
    LEFT_OUT = auto()  # what the sums of those who bear it do not count
    BENEFIT_RISK = auto()  # the spread of benefits in random futures
    TOP_BRACKET = auto()  # a bracket of the benefit formula that no one's pay reaches
    FLOOR = auto()  # the years in which the floor of demographic indexing binds
    EACH_FUND = auto()  # the funds that a verdict combines
    SMALL_MISS = auto()  # a table's own reserves, which its flows nearly give
    UNUSUAL_READING = auto()  # what a table's own reserves show, against the usual reading


class Remark(str):
    """Text that keeps its parts, so that nothing need search or rewrite it:

        subject: statement advice

    `subject` names the compared input that it is about. `flags` are those that the advice names,
    of the command's own. A note `is_routine` if it is on the method, and so the same on every run.

    A remark with only a statement may be a plain string. This is a string too, because the notes
    and warnings of a `Projection` are public as strings. In an f-string it loses its parts.
    """

    statement: str
    advice: str
    flags: tuple[str, ...]
    topic: Topic | None
    is_routine: bool
    subject: str

    def __new__(
        cls,
        statement: str,
        *,
        advice: str = "",
        flags: tuple[str, ...] = (),
        topic: Topic | None = None,
        is_routine: bool = False,
        subject: str = "",
    ) -> Self:
        text = f"{statement} {advice}" if advice else statement
        remark = super().__new__(cls, f"{subject}: {text}" if subject else text)
        remark.statement, remark.advice, remark.flags = statement, advice, flags
        remark.topic, remark.is_routine, remark.subject = topic, is_routine, subject
        return remark

    @classmethod
    def of(cls, text: str) -> "Remark":
        """The parts of any remark."""
        return text if isinstance(text, Remark) else cls(text)

    def but(self, **parts: Any) -> "Remark":
        """The same remark, with other values for some of its parts."""
        return Remark(**vars(self) | parts)


def routine(statement: str) -> str:
    """A note on the method, which a terminal folds away."""
    return Remark(statement, is_routine=True)


def about(subject: str, remarks: Iterable[str]) -> list[str]:
    """Remarks with a subject before any that they have."""
    parts = map(Remark.of, remarks)
    return [r.but(subject=f"{subject}: {r.subject}" if r.subject else subject) for r in parts]


def has_topic(remark: str, topic: Topic) -> bool:
    """Whether a remark is on a topic."""
    return Remark.of(remark).topic is topic


def on(topic: Topic, remarks: Iterable[str]) -> list[str]:
    """Remarks with a topic."""
    return [Remark.of(remark).but(topic=topic) for remark in remarks]


def merged(by_subject: Mapping[str, Sequence[str]]) -> list[str]:
    """Several inputs' remarks, each once. One that not all of them make names its input."""
    remarks: list[str] = []
    for subject, own in by_subject.items():
        for remark in own:
            is_shared = all(remark in others for others in by_subject.values())
            remarks += [remark] if is_shared else about(subject, [remark])
    return list(dict.fromkeys(remarks))
