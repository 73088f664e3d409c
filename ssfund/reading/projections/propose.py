"""What a refused table's own arithmetic says of its columns. It is proposed, never assumed.

closing = opening + income + investment income − outgo, and a rate = an amount ÷ its base.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.reading.tables.labels import Label, read_label
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import Trace, ends
from .plausible import direction

# The search is over this many columns and rows, and this many flows at once.
_COLUMNS, _ROWS, _TERMS = 12, 25, 5
# Flows may miss the change in the fund by this share of the largest.
_MISS = 0.003
_USUAL_YIELD = 0.035

PERHAPS = "perhaps "

Numbers = Mapping[int, Array]


class Unread(SsfundError):
    """A table lacks a column. `traces` has what could be read of it."""

    def __init__(self, message: str, traces: Sequence[Trace] = ()) -> None:
        super().__init__(message)
        self.traces = traces


def unread(error: SsfundError, table: Table, with_key: bool = False) -> Unread:
    """The refusal, with the flags that the table's numbers suggest."""
    names, labels = _names(table), table.labels
    key, flags, traces = table.columns["year"][0], proposed(table), []
    if with_key:
        flags = {key: _flag("year", key, labels)} | flags
    for index, label in labels.items():
        values = table.keys if index == key else table.seen(index)
        name = "" if with_key and index == key else names.get(index, "")
        note = PERHAPS + flags[index] if index in flags else "" if name else "not used"
        traces.append(Trace(name, label.text, "", *ends(values), note))
    return Unread(f"{error}{suggested(traces)}", traces)


def suggested(traces: Sequence[Trace]) -> str:
    """The end of a refusal: the flags that are proposed for a table's columns, if any."""
    flags = [trace.note.removeprefix(PERHAPS) for trace in traces if trace.note.startswith(PERHAPS)]
    return f". Its numbers suggest, for you to check: {' '.join(flags)}" if flags else ""


def proposed(table: Table) -> dict[int, str]:
    """A `--column` flag for each column, by position, that the numbers give a part to."""
    names, labels = _names(table), table.labels
    guesses = _guesses(table, labels, names)
    # Naming one of several columns that add up would set the others aside.
    guesses |= {index: name for index, name in names.items() if name in guesses.values()}
    return {index: _flag(guess, index, labels) for index, guess in guesses.items()}


def _names(table: Table) -> dict[int, str]:
    return {index: name.partition(" ")[0] for name, (index, _) in table.columns.items()}


def _flag(guess: str, index: int, labels: Mapping[int, Label]) -> str:
    """A flag that any shell passes on as it is. A column's number stands for an awkward header."""
    (name, _, unit), text = guess.partition(" "), labels[index].text
    is_own = [label.text for label in labels.values()].count(text) == 1
    is_safe = not re.search(r'["$`!%\\]|with no header', text)
    value = f"{name}={text if is_own and is_safe else index + 1} {unit}".strip()
    return f"--column {value}" if re.fullmatch(r"[\w=]+", value) else f'--column "{value}"'


def _guesses(table: Table, labels: Mapping[int, Label], names: Mapping[int, str]) -> dict[int, str]:
    """A name for each unused column that the numbers give a part to."""
    order = np.argsort(table.keys)[:_ROWS]
    numbers: dict[int, Array] = {}
    for index in (c for c in list(labels)[:50] if names.get(c) != "year"):
        cells = [read_number(table.grid.cell(table.rows[i], index)) for i in order]
        if all(cells) and len(numbers) < _COLUMNS:
            numbers[index] = np.clip([cell.value() for cell in cells if cell], -1e50, 1e50)
    if len(order) < 4 or numbers.keys() <= names.keys():
        return {}
    yearly = np.diff(np.array(table.keys)[order]) == 1
    with np.errstate(all="ignore"):
        ratios = list(_ratios(numbers))
        amounts = {c: v for c, v in numbers.items() if c not in {rate for rate, _, _ in ratios}}
        found = _roll_forward(amounts, yearly) if yearly.sum() > 2 else {}
        # With no fund to roll forward, only the headers tell what comes in from what goes out.
        for name in () if found else ("outgo", "income"):
            headed = [c for c in amounts if direction(labels[c]) == name]
            found |= dict.fromkeys(headed if len(headed) == 1 else (), name)
        for base in _bases(amounts, {**found, **names}, ratios):
            found[base] = "gdp" if read_label(labels[base].text).of == "GDP" else "payroll"
    return {c: name for c, name in found.items() if c not in names}


def _ratios(numbers: Numbers) -> Iterator[tuple[int, int, int]]:
    """Each rate, with the amount and the base whose ratio it is."""
    for rate, amount, base in permutations(numbers, 3):
        sizes = [np.abs(numbers[column]).max() for column in (rate, amount, base)]
        if sizes[0] < min(100, sizes[1]) and sizes[1] < sizes[2]:
            ratio = numbers[amount] / numbers[base]
            if any(np.allclose(numbers[rate], ratio * unit, 0.005, 0) for unit in (1, 100)):
                yield rate, amount, base


def _bases(
    numbers: Numbers, names: Mapping[int, str], ratios: Sequence[tuple[int, int, int]]
) -> list[int]:
    """What the rates divide by, or else the only column left that is some times outgo."""
    if ratios:
        return [ratios[0][2]]
    outgo = sum(values for c, values in numbers.items() if names.get(c) == "outgo")
    left = [c for c in numbers if c not in names and 2 < np.median(numbers[c] / outgo) < 50]
    return left if len(left) == 1 and "payroll" not in names.values() else []


@cache
def _signs(count: int) -> Array:
    """Each way to add and subtract a few of `count` columns, with some in and one or two out."""
    rows = [
        [dict(zip(chosen, signs, strict=True)).get(column, 0) for column in range(count)]
        for size in range(2, _TERMS + 1)
        for signs in product((1, -1), repeat=size)
        if 0 < signs.count(-1) < min(size, 3)
        for chosen in combinations(range(count), size)
    ]
    return np.array(rows, dtype=float).reshape(-1, count)


def _roll_forward(numbers: Numbers, yearly: Array) -> dict[int, str]:
    """The fund, and the flows that lead from each of its values to the next."""
    fits = []
    for fund, closes in product(numbers if len(numbers) > 2 else (), (True, False)):
        opening, closing = numbers[fund][:-1][yearly], numbers[fund][1:][yearly]
        others = {c: (v[1:] if closes else v[:-1])[yearly] for c, v in numbers.items() if c != fund}
        # Interest may be an amount among the flows, or a yield in percent or as a fraction.
        yields = [(c, u) for c, v in others.items() for u in (1, 100) if abs(v).max() * u < 25]
        for rate, unit in [(None, 0), *yields]:
            i = 0 * opening if rate is None else others[rate] * unit / 100
            net = (closing - opening * (1 + i)) / np.sqrt(1 + i)
            flows = {c: v for c, v in others.items() if c != rate and v.any()}
            for miss, names in _sums(net, flows, opening, has_yield=rate is not None):
                names[fund] = "closing_reserve" if closes else "opening_reserve"
                if rate is not None:
                    names[rate] = "interest_rate (fraction)" if unit == 100 else "interest_rate"
                fits.append((miss, names))
    if not fits:
        return {}
    # A total and its parts fit alike, and the parts say more.
    least = min(miss for miss, _ in fits)
    good = [(miss, names) for miss, names in fits if miss < 3 * least + 1e-6]
    return min(good, key=lambda fit: (-len(fit[1]), fit[0]))[1]


def _sums(
    net: Array, flows: Numbers, opening: Array, has_yield: bool
) -> Iterator[tuple[float, dict[int, str]]]:
    """The sums of flows that come to `net`, each with how far it misses."""
    if len(flows) < 2:
        return
    signs, values = _signs(len(flows)), np.array(list(flows.values()))
    largest = (np.abs(signs) * np.abs(values).max(axis=1)).max(axis=1)
    misses = np.abs(signs @ values - net).max(axis=1) / largest
    for row in np.argsort(misses)[:5]:
        terms = {c: sign for c, sign in zip(flows, signs[row], strict=True) if sign}
        # A flow that is no larger than the miss explains nothing.
        smallest = min(np.abs(flows[c]).max() for c in terms) / largest[row]
        if not misses[row] < min(_MISS, smallest / 5):
            continue
        names = {c: "outgo" for c, sign in terms.items() if sign < 0}
        ins = [c for c in terms if c not in names]
        if len(ins) > 1 and not has_yield:
            # Investment income is the one that is most like a yield on the fund.
            times = {c: abs(np.log(abs(np.median(flows[c] / opening)) / _USUAL_YIELD)) for c in ins}
            if times[earned := min(ins, key=times.__getitem__)] < np.log(8):
                names[earned] = "investment_income"
                ins.remove(earned)
        main = max(ins, key=lambda c: flows[c].sum())
        for column in ins:
            # The employers' and the members' parts keep in step.
            in_step = np.allclose(
                flows[column] / flows[main], flows[column][0] / flows[main][0], 0.01
            )
            names[column] = "contributions" if in_step or column == main else "other_income"
        if all(flows[c].min() >= 0 for c in names if names[c] != "investment_income"):
            yield float(misses[row]), names
