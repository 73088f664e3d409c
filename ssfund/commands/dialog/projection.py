"""The questions on a projection. Their answers are a scenario."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.projection import SERIES
from ssfund.reading.projections.captions import MOST_FLOW, MOST_RESERVE
from ssfund.reading.projections.columns import CONTRIBUTIONS, INTEREST, OUTGO, RESERVES, YIELDS
from ssfund.reading.projections.fund import misfit
from ssfund.reading.projections.naming import name_columns
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.rivals import header_doubts
from ssfund.reading.projections.shorthand import shorthand_for, with_shorthand
from ssfund.reading.projections.stages import Loaded
from ssfund.reading.projections.totals import Doubt
from ssfund.reading.projections.words import looks_like_flow
from ssfund.reading.tables.schema import UNUSED
from ssfund.reading.tables.sources import open_source
from ssfund.reading.tables.survey import Survey
from ssfund.reading.tables.table import whole_of
from ssfund.reforms.scenario import Scenario

from .columns import Columns
from .replies import Picked, number_in, one_of, percent_in
from .terminal import Dialog, StartOver
from .units import MONEY, Unit, unit_of_money, unit_of_yield
from .unused import confirm_unused, name_unused, sized_like_flows
from .verdict import as_answered, is_beyond_doubt, read_answers, show_verdict

_INCOMES = (*CONTRIBUTIONS, "income", "income_rate", "total_income")
_OTHER_INCOMES = (("other_income", "other_income_rate"), ("benefit_tax", "benefit_tax_rate"))


def ask_about_projection(dialog: Dialog, spec: str, survey: Survey) -> Scenario:
    """A table that reads whole and with no doubt is only confirmed."""
    columns = Columns(dialog, survey, *_suggested(spec, survey))
    columns.show()
    as_it_is = Scenario(data=(spec,))
    if not survey.key_named and (confirmed := _confirmed(columns, as_it_is)):
        return _with_columns(as_it_is, confirmed)

    columns.explain(adds=True)
    questions = _Questions(columns, replace(as_it_is, columns=tuple(survey.key_named)))
    scenario = questions.ask()
    dialog.say()
    loaded = as_answered(dialog, scenario)
    confirm_unused(columns, questions.unused(), loaded)
    show_verdict(dialog, loaded)
    usual = "yes" if is_beyond_doubt(loaded.projection) else ""
    if dialog.confirm("Save these answers? If not, you can change them.", usual):
        return scenario
    raise StartOver


def _confirmed(columns: Columns, as_it_is: Scenario) -> Loaded | None:
    """The table as its headers read it, if that leaves no doubt and the user agrees."""
    dialog, outcome = columns.dialog, read_answers(as_it_is)
    if isinstance(outcome, SsfundError) or not is_beyond_doubt(outcome.projection):
        return None
    unused = []
    if reading := outcome.reading:
        used = [c.position for n, c in reading.columns.items() if n not in reading.passed_over]
        unused = [p for p in columns.listed if p not in used]
    if sized_like_flows(columns, unused, outcome):
        return None
    name_unused(columns, unused)
    show_verdict(dialog, outcome)
    if dialog.yes_or_no("Is that right?", "yes"):
        return outcome
    dialog.say()
    return None


def _with_columns(as_it_is: Scenario, confirmed: Loaded) -> Scenario:
    """The scenario with the columns that were read, unless to name them changes the reading."""
    read = ((whole_of(trace.column), trace.header) for trace in confirmed.traces)
    named = replace(as_it_is, columns=tuple((n, h) for n, h in read if h and n not in ("", "year")))
    outcome = read_answers(named)
    if isinstance(outcome, SsfundError) or not is_beyond_doubt(outcome.projection):
        return as_it_is
    is_same = all(
        np.array_equal(getattr(outcome.projection, part), getattr(confirmed.projection, part))
        for part in ("first_year", "reserve", *SERIES)
    )
    return named if is_same else as_it_is


def _suggested(spec: str, survey: Survey) -> tuple[dict[int, str], list[Doubt]]:
    """The reader's names and doubts. If two headers clash, the names that only one gives."""
    try:
        namings = name_columns(
            open_source(spec, survey.key_named), ReadingOptions(survey.key_named)
        )
    except SsfundError:
        names = survey.header.names
        return {p: name for p, name in enumerate(names) if name and names.count(name) == 1}, []
    table = with_shorthand(namings.fullest) or namings.fullest
    return table.names, header_doubts(table)


@dataclass
class _Questions:
    """`named` has each chosen column's name and unit by position, and `given` the other answers.

    `bases` has what each flow is a percent of, or "" for money.
    """

    columns: Columns
    given: Scenario
    named: dict[int, tuple[str, str]] = field(default_factory=dict)
    bases: list[str] = field(default_factory=list)
    # These are read by their headers, unless a question is asked about them.
    unasked: set[str] = field(default_factory=lambda: {"year", "gdp", "cpi", "tax_base"})

    def ask(self) -> Scenario:
        outgo = self._flow("Which columns are outgo: benefits and costs?", "outgo", OUTGO)
        income = self._flow(
            "Which are contributions, or all income but interest?", "income", _INCOMES
        )
        has_other = bool(income) and self._other_income(income)
        base = self._base()
        self._interest()
        if len(income) == 1 and not has_other:
            self._interest_within(income[0])
        reserve = self._reserve()
        if reserve is None or len(self.columns.survey.table.numbers_found(reserve)) > 1:
            self._valuation_year()
        if reserve is None:
            self._opening_reserve(base if any(self.bases) or self._has("payroll") else outgo)
        return self.scenario()

    def scenario(self) -> Scenario:
        """The answers so far. A column that was not chosen must not be read by its header."""
        survey = self.columns.survey
        named = [(name, survey.address(p, unit)) for p, (name, unit) in self.named.items()]
        flows = (p for p in self.unused() if looks_like_flow(self.columns.label(p), True))
        left_out = sorted({*self._passed_over(), *flows})
        unused = [(UNUSED, survey.address(position)) for position in left_out]
        return replace(self.given, columns=(*self.given.columns, *named, *unused))

    def unused(self) -> list[int]:
        """The columns that were not chosen, and will not be read by their headers either."""
        columns = self.columns
        free = (p for p in columns.listed if p not in self.named)
        return [p for p in free if columns.suggested.get(p) not in self.unasked]

    def _passed_over(self) -> list[int]:
        columns = self.columns
        names = {
            p: columns.survey.header.names[p] or shorthand_for(columns.label(p))
            for p in columns.listed
            if p not in self.named
        }
        counts = Counter(names.values())
        return [p for p, n in names.items() if n and (n not in self.unasked or counts[n] > 1)]

    def _has(self, name: str) -> bool:
        return any(each == name for each, _ in self.named.values())

    def _name(self, positions: list[int], name: str, unit: str) -> None:
        self.named |= dict.fromkeys(positions, (name, unit))

    def _rename(self, positions: list[int], name: str) -> None:
        self._name(positions, name, self.named[positions[0]][1])

    def _unit(self, picked: Picked, most: float) -> Unit:
        """Beside flows that are all money, any other column is money unless it says otherwise."""
        return unit_of_money(self.columns, picked, most if any(self.bases) else -1)

    def _flow(self, question: str, name: str, forms: tuple[str, ...]) -> list[int]:
        columns = self.columns
        usual = columns.with_name(forms)
        picked = columns.pick(
            question, name, usual, adds=True, needed=name == "outgo", is_rare=False
        )
        if name == "income" and self._are_contributions(picked.positions):
            name = "contributions"
        rates = [position for position in picked.positions if columns.is_rate(position)]
        others = [position for position in picked.positions if position not in rates]
        for positions in filter(None, (rates, others)):
            unit = unit_of_money(columns, Picked(positions, picked.unit), MOST_FLOW, self._usual())
            self.bases.append(unit.of)
            self._name(positions, name, unit.stated)
        return picked.positions

    def _usual(self) -> str:
        """The unit of outgo. Beside large amounts, though, small numbers are as likely percents."""
        if not self.bases:
            return ""
        is_small_money = any(unit == "amount" for _, unit in self.named.values())
        return self.bases[0] or (MONEY if is_small_money else "")

    def _are_contributions(self, positions: list[int]) -> bool:
        return all(self.columns.suggested.get(position) in CONTRIBUTIONS for position in positions)

    def _is_part(self, part: list[int], income: list[int], is_likely: bool) -> bool:
        """Whether income includes some other columns. Contributions never do."""
        if self._are_contributions(income):
            return False
        columns = self.columns
        question = f"Is {columns.called(part)} a part of {columns.called(income)}?"
        return columns.dialog.yes_or_no(question, "yes" if is_likely else "")

    def _other_income(self, income: list[int]) -> bool:
        """Whether there is any on top of the income that was chosen."""
        columns = self.columns
        others, taxes = (columns.with_name(forms) for forms in _OTHER_INCOMES)
        question = "Is there other income, such as a subsidy?"
        picked = columns.pick(question, "other income", [*others, *taxes], adds=True)
        for position in picked.positions:
            unit = self._unit(Picked([position], picked.unit), MOST_FLOW)
            self._name(
                [position], "benefit_tax" if position in taxes else "other_income", unit.stated
            )
        if not picked.positions:
            return False
        # The tax on benefits is usually a part of income. A subsidy is as often on top.
        if self._is_part(picked.positions, income, is_likely=picked.positions == taxes):
            return False
        self._rename(income, "contributions")
        return True

    def _base(self) -> list[int]:
        """Payroll or else GDP, or the growth of rates that have neither."""
        columns = self.columns
        payroll = columns.pick(
            "Which is payroll?", "payroll", columns.with_name(["payroll", "tax_base"])
        )
        if payroll.positions:
            may_be_share = MOST_FLOW if "GDP" in self.bases else -1
            self._name(
                payroll.positions, "payroll", unit_of_money(columns, payroll, may_be_share).stated
            )
        else:
            self.unasked.remove("tax_base")
        gdp = Picked([])
        if "GDP" in self.bases or not (payroll.positions or "payroll" in self.bases):
            self.unasked.remove("gdp")
            gdp = columns.pick("Which is GDP?", "GDP", columns.with_name(["gdp"]))
            self._name(gdp.positions, "gdp", gdp.unit)
        base = payroll.positions or gdp.positions
        if not base and all(self.bases):
            question = f"How fast does {self.bases[0]} grow, in percent a year?"
            self.given = replace(self.given, growth=columns.dialog.ask(question, percent_in))
        return base

    def _interest(self) -> None:
        columns = self.columns
        question = "Which is the fund's yield, or its investment income?"
        picked = columns.pick(question, "interest", columns.with_name(INTEREST))
        if not picked.positions:
            rate = columns.dialog.ask(
                "What yield does the fund earn, in percent a year?", percent_in
            )
            self.given = replace(self.given, interest_rate=rate)
            return
        (position,) = picked.positions
        name = columns.suggested.get(position, "")
        if name not in (*YIELDS, "new_issue_factor", "investment_income"):
            question = f"Is {columns.called([position])} a rate, or money earned?"
            is_rate = columns.has_percent_signs(position) or (
                columns.largest([position]) <= MOST_FLOW
                and columns.dialog.choose(question, ["rate", MONEY]) == "rate"
            )
            name = "interest_rate" if is_rate else "investment_income"
        if name == "investment_income":
            self._name([position], name, self._unit(picked, MOST_FLOW).stated)
        else:
            self._name([position], name, unit_of_yield(columns, picked))

    def _interest_within(self, income: int) -> None:
        """Income that is not known to be contributions may have investment income in it."""
        columns = self.columns
        chosen = [p for p, (name, _) in self.named.items() if name == "investment_income"]
        earned = chosen or columns.with_name(["investment_income"])
        if not earned or self._are_contributions([income]):
            return
        if self._is_part(earned, [income], columns.suggested.get(income) == "total_income"):
            self._rename([income], "total_income")
            self.named.setdefault(earned[0], ("investment_income", ""))
        elif chosen and not (self._has("other_income") or self._has("benefit_tax")):
            # The reserves may take interest out of income, but never out of contributions.
            self._rename([income], "contributions")

    def _reserve(self) -> int | None:
        columns = self.columns
        question = "Which is the reserve: the fund's assets?"
        picked = columns.pick(question, "the reserve", columns.with_name(RESERVES))
        if not picked.positions:
            return None
        (position,) = picked.positions
        unit = self._unit(picked, MOST_RESERVE).stated
        name = columns.suggested.get(position, "")
        dated = {"start": "opening_reserve", "end": "closing_reserve"}
        if name not in dated.values():
            errors = {}
            for when, each in dated.items():
                self._name([position], each, unit)
                outcome = read_answers(self.scenario())
                errors[when] = misfit(outcome.checks if isinstance(outcome, Loaded) else ())
            better = min(errors, key=errors.__getitem__) if len(set(errors.values())) > 1 else ""
            question = f"Is {columns.called([position])} at the start of each year, or at its end?"
            question += f" The flows fit its {better} better." if better else ""
            name = dated[columns.dialog.choose(question, list(dated), better)]
        self._name([position], name, unit)
        return position

    def _valuation_year(self) -> None:
        years = sorted(self.columns.survey.table.keys)
        outcome = read_answers(self.scenario())
        usual = outcome.projection.first_year if isinstance(outcome, Loaded) else years[0]
        question = "What is the valuation year? Any earlier years are history."
        year = self.columns.dialog.ask(
            question, lambda reply: one_of(reply, years[:-1]), str(usual)
        )
        self.given = replace(self.given, first_year=year)

    def _opening_reserve(self, in_unit_of: list[int]) -> None:
        unit = "the table's unit"
        if self.given.growth is not None:
            unit = f"percent of that year's {self.bases[0]}"
        elif in_unit_of:
            unit = f"the unit of {self.columns.called(in_unit_of[:1])}"
            outcome = read_answers(replace(self.scenario(), reserve=0))
            if isinstance(outcome, Loaded) and outcome.projection.unit:
                unit = outcome.projection.unit
        question = f"What is the reserve at the start of {self.given.first_year}, in {unit}?"
        self.given = replace(self.given, reserve=self.columns.dialog.ask(question, number_in))
