"""The questions on a projection. Their answers are a scenario."""

from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import NoReturn

from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Topic, has_topic
from ssfund.reading.projections.captions import MOST_FLOW, MOST_RESERVE
from ssfund.reading.projections.choice import Outcome
from ssfund.reading.projections.columns import CONTRIBUTIONS, INTEREST, OUTGO, RESERVES, YIELDS
from ssfund.reading.projections.fund import fits_clearly_better
from ssfund.reading.projections.naming import name_columns
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.rivals import header_doubts
from ssfund.reading.projections.shorthand import with_shorthand
from ssfund.reading.projections.stages import Loaded
from ssfund.reading.projections.totals import Doubt, excludes_interest
from ssfund.reading.projections.words import funding_meaning
from ssfund.reading.tables.sources import open_source
from ssfund.reading.tables.survey import Survey
from ssfund.reforms.scenario import Scenario

from .columns import Columns, Names
from .confirm import confirmed_guess
from .hints import FUNDING_HINTS, hints_at, leaves_interest_open
from .replies import Picked, number_in, one_of, percent_in
from .terminal import Dialog, StartOver
from .units import MONEY, Unit, percent_nearby, unit_of_money, unit_of_yield
from .unused import confirm_unused
from .verdict import is_beyond_doubt, read_answers, reject, show_verdict

_DATED = {"start": "opening_reserve", "end": "closing_reserve"}
_STATED_YIELDS = (*YIELDS, "new_issue_factor")
_INCOMES = (*CONTRIBUTIONS, "income", "income_rate", "total_income")
_OTHER_INCOMES = (("other_income", "other_income_rate"), ("benefit_tax", "benefit_tax_rate"))


def ask_about_projection(dialog: Dialog, spec: str, survey: Survey) -> Scenario:
    """Ask how to read a projection. A table that reads with no doubt is only confirmed."""
    columns = Columns(dialog, survey, *_suggested(spec, survey))
    columns.show()
    if not survey.key_named and (confirmed := confirmed_guess(columns, spec)):
        return confirmed

    columns.explain(adds=True)
    questions = _Questions(columns, Scenario(data=(spec,), guess=False))
    scenario = questions.ask()
    dialog.say()
    loaded = read_answers(scenario)
    if isinstance(loaded, SsfundError):
        reject(dialog, loaded)
    confirm_unused(columns, questions.unused(), loaded)
    show_verdict(dialog, loaded)
    usual = "yes" if is_beyond_doubt(loaded.projection) else ""
    if dialog.confirm("Save these answers? If not, you can change them.", usual):
        return scenario
    raise StartOver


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
    funding = {p: name for p, label in table.unused if (name := funding_meaning(label))}
    return table.names | funding, header_doubts(table)


@dataclass
class _Questions:
    """`named` has each chosen column's name and unit by position, and `given` the other answers.

    `bases` has what each flow is a percent of, or "" for money.
    """

    columns: Columns
    given: Scenario
    named: Names = field(default_factory=dict)
    bases: list[str] = field(default_factory=list)

    def ask(self) -> Scenario:
        outgo = self._flow("Which columns are outgo: benefits and costs?", "outgo", OUTGO)
        income = self._flow(
            "Which are contributions, or all income but interest?", "income", _INCOMES
        )
        has_other = bool(income) and self._other_income(income)
        base = self._base(outgo, income)
        self._interest(has_income=bool(income))
        self._require_working()
        reserve = self._reserve()
        if len(income) == 1 and not has_other:
            self._interest_within(income[0], reserve)
        if reserve is not None and self._has("reserve"):
            self._rename([reserve], self._date_of(reserve))
        self._require_working()
        if reserve is None or len(self.columns.survey.table.numbers_found(reserve)) > 1:
            self._valuation_year()
        if reserve is None:
            self._opening_reserve(base if any(self.bases) or self._has("payroll") else outgo)
        self._funding(has_reserve=reserve is not None)
        return self.scenario()

    def scenario(self) -> Scenario:
        """Build the scenario of the answers so far."""
        return replace(self.given, columns=self.columns.addresses(self.named))

    def unused(self) -> list[int]:
        """List the columns that were not chosen."""
        return [position for position in self.columns.listed if position not in self.named]

    def _has(self, *names: str) -> bool:
        return any(name in names for name, _ in self.named.values())

    def _trial(self, first_year: int | None) -> Outcome:
        """Read the table by the answers so far. Zeros stand in for a fund that is not yet known."""
        scenario = replace(self.scenario(), first_year=first_year)
        if not self._has(*RESERVES):
            rate = None if self._has(*_STATED_YIELDS) else 0
            scenario = replace(scenario, reserve=0, interest_rate=rate)
        return read_answers(scenario)

    def _fault(self) -> SsfundError | None:
        """Find why the answers so far fail, if they do so from an early and a late year alike."""
        years = sorted(self.columns.survey.table.keys)[:-1]
        fault = None
        for year in (None, *years[len(years) // 2 :][:1], *years[-1:]):
            if isinstance(outcome := self._trial(year), Loaded):
                return None
            fault = outcome
        return fault

    def _require_working(self) -> None:
        """Ask the last question again if its answer cannot work."""
        if fault := self._fault():
            reject(self.columns.dialog, fault)

    def _name(self, positions: list[int], name: str, unit: str) -> None:
        self.named |= dict.fromkeys(positions, (name, unit))

    def _rename(self, positions: list[int], name: str) -> None:
        self._name(positions, name, self.named[positions[0]][1])

    def _unit(self, picked: Picked, most: float) -> Unit:
        """Beside flows that are all money, so is any column, unless the file speaks of percent."""
        if any(self.bases):
            return unit_of_money(self.columns, picked, most)
        nearby = percent_nearby(self.columns, picked.positions)
        return unit_of_money(self.columns, picked, most if nearby else -1, MONEY)

    def _flow(self, question: str, name: str, forms: tuple[str, ...]) -> list[int]:
        columns = self.columns
        usual = columns.with_name(forms)
        picked = columns.pick(
            question, name, usual, adds=True, needed=name == "outgo", is_rare=False, is_yearly=True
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
        picked = columns.pick(
            question, "other income", [*others, *taxes], adds=True, is_yearly=True
        )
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

    def _base(self, outgo: list[int], income: list[int]) -> list[int]:
        """Payroll or else GDP, or the growth of rates that have neither."""
        columns = self.columns
        payroll = columns.pick(
            "Which is payroll?",
            "payroll",
            columns.with_name(["payroll", "tax_base"]),
            is_yearly=True,
        )
        if payroll.positions:
            may_be_share = MOST_FLOW if "GDP" in self.bases else -1
            self._name(
                payroll.positions, "payroll", unit_of_money(columns, payroll, may_be_share).stated
            )
        gdp = Picked([])
        if "GDP" in self.bases or not (payroll.positions or "payroll" in self.bases):
            gdp = columns.pick("Which is GDP?", "GDP", columns.with_name(["gdp"]), is_yearly=True)
            self._name(gdp.positions, "gdp", gdp.unit)
        base = payroll.positions or gdp.positions
        if not (base or income or any(self.bases)):
            self._refuse_outgo_alone(outgo)
        if not base and all(self.bases):
            question = f"How fast does {self.bases[0]} grow, in percent a year?"
            self.given = replace(self.given, growth=columns.dialog.ask(question, percent_in))
        self._require_working()
        if payroll.positions:
            self._add_unasked("tax_base")
            if "GDP" not in self.bases:
                self._add_unasked("gdp")
        self._add_unasked("cpi")
        return base

    def _add_unasked(self, name: str) -> None:
        """Keep a series that few commands need, if one header gives it and it can be read."""
        if len(positions := self.columns.with_name([name])) == 1:
            self._name(positions, name, "")
            if self._fault():
                del self.named[positions[0]]

    def _refuse_outgo_alone(self, outgo: list[int]) -> NoReturn:
        """Say that amounts of outgo need a base. With no other column, that is final."""
        columns = self.columns
        cause = f"{columns.called(outgo)} is money, and needs payroll, GDP or income beside it"
        if len(columns.listed) == 1:
            raise columns.survey.table.error(cause, advice="add a column with one of those")
        columns.dialog.reject(f"{cause}.")

    def _interest(self, has_income: bool) -> None:
        columns = self.columns
        question = "Which is the fund's yield, or its investment income?"
        picked = columns.pick(question, "interest", columns.with_name(INTEREST), is_yearly=True)
        if not picked.positions:
            rate = columns.dialog.ask(
                "What yield does the fund earn, in percent a year?", percent_in
            )
            self.given = replace(self.given, interest_rate=rate)
            return
        (position,) = picked.positions
        name = columns.suggested.get(position, "")
        if name not in (*_STATED_YIELDS, "investment_income"):
            question = f"Is {columns.called([position])} a rate, or money earned?"
            is_rate = columns.has_percent_signs(position) or (
                columns.largest([position]) <= MOST_FLOW
                and columns.dialog.choose(question, ["rate", MONEY]) == "rate"
            )
            name = "interest_rate" if is_rate else "investment_income"
        if name == "investment_income":
            if not has_income:
                columns.dialog.reject("Money earned gives a yield only in a table that has income.")
            self._name([position], name, self._unit(picked, MOST_FLOW).stated)
        else:
            self._name([position], name, unit_of_yield(columns, picked))

    def _interest_within(self, income: int, reserve: int | None) -> None:
        """Ask whether income includes interest, if a column, its header or the reserves hint so."""
        columns = self.columns
        if self._are_contributions([income]):
            return
        is_total = columns.suggested.get(income) == "total_income"
        chosen = [p for p, (name, _) in self.named.items() if name == "investment_income"]
        if earned := chosen or columns.with_name(["investment_income"]):
            if self._is_part(earned, [income], is_total):
                self._rename([income], "total_income")
                self.named.setdefault(earned[0], ("investment_income", ""))
            return
        dated = [] if reserve is None else self._by_date(reserve).values()
        warnings = (warning for loaded in dated for warning in loaded.projection.warnings)
        is_shown = any(has_topic(warning, Topic.UNUSUAL_READING) for warning in warnings)
        if is_shown:
            columns.dialog.say("The file's own reserves move by income less outgo alone.", "yellow")
        question = f"Does {columns.called([income])} include the fund's interest?"
        usual = "yes" if is_shown and not excludes_interest(columns.label(income)) else ""
        is_open = leaves_interest_open(columns, income) and not any(
            loaded.reserves_agree for loaded in dated
        )
        if (is_shown or is_total or is_open) and columns.dialog.yes_or_no(question, usual):
            self._rename([income], "total_income")

    def _reserve(self) -> int | None:
        columns = self.columns
        question = "Which is the reserve: the fund's assets?"
        picked = columns.pick(question, "the reserve", columns.with_name(RESERVES))
        if not picked.positions:
            return None
        (position,) = picked.positions
        unit = self._unit(picked, MOST_RESERVE).stated
        name = columns.suggested.get(position, "")
        self._name([position], name if name in _DATED.values() else "reserve", unit)
        return position

    def _by_date(self, reserve: int) -> dict[str, Loaded]:
        """Read the table with its reserve at the start of each year, and at the end."""
        outcomes = {}
        for when, name in _DATED.items():
            named = self.named | {reserve: (name, self.named[reserve][1])}
            outcomes[when] = read_answers(replace(self, named=named).scenario())
        return {when: each for when, each in outcomes.items() if isinstance(each, Loaded)}

    def _date_of(self, reserve: int) -> str:
        """Ask whether a reserve opens or closes the year. Only a clear fit gives a default."""
        columns, usual = self.columns, ""
        checks = {when: loaded.checks for when, loaded in self._by_date(reserve).items()}
        for when, other in permutations(checks, 2):
            if fits_clearly_better(checks[when], checks[other]):
                usual = when
        question = f"Is {columns.called([reserve])} at the start of each year, or at its end?"
        if usual:
            question += f" The flows fit its {usual}."
        elif any(checks.values()):
            question += " The flows do not show which."
        return _DATED[columns.dialog.choose(question, list(_DATED), usual)]

    def _funding(self, has_reserve: bool) -> None:
        """Ask for a funded plan's liability, or else its funded ratio, if a header hints at one."""
        columns = self.columns
        for name, (_, words) in FUNDING_HINTS.items():
            if hints_at(columns, self.unused(), name) and (has_reserve or name != "liability"):
                usual = columns.with_name([name])
                picked = columns.pick(f"Which is {words}?", words, usual, is_rare=False)
                if picked.positions:
                    self._name(picked.positions, name, picked.unit)
                    self._require_working()
                    return

    def _valuation_year(self) -> None:
        years = sorted(self.columns.survey.table.keys)
        outcome = self._trial(None)
        usual = str(outcome.projection.first_year) if isinstance(outcome, Loaded) else ""
        question = "What is the valuation year? Any earlier years are history."
        year = self.columns.dialog.ask(question, lambda reply: one_of(reply, years[:-1]), usual)
        if isinstance(outcome := self._trial(year), SsfundError):
            reject(self.columns.dialog, outcome)
        self.given = replace(self.given, first_year=year)

    def _opening_reserve(self, in_unit_of: list[int]) -> None:
        unit = "the table's unit"
        if self.given.growth is not None:
            unit = f"percent of that year's {self.bases[0]}"
        elif in_unit_of:
            unit = f"the unit of {self.columns.called(in_unit_of[:1])}"
            outcome = self._trial(self.given.first_year)
            if isinstance(outcome, Loaded) and outcome.projection.unit:
                unit = outcome.projection.unit
        question = f"What is the reserve at the start of {self.given.first_year}, in {unit}?"
        marks = self.columns.decimal_marks()
        reserve = self.columns.dialog.ask(question, lambda reply: number_in(reply, marks))
        self.given = replace(self.given, reserve=reserve)
