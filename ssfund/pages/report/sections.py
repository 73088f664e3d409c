"""The detail of a report: one section for each command."""

from collections.abc import Callable
from dataclasses import replace

from ssfund.commands.earners import earners
from ssfund.commands.ffr import ffr
from ssfund.commands.generations import generations
from ssfund.commands.lifetime import lifetime
from ssfund.commands.project import project
from ssfund.commands.sensitivity import sensitivity
from ssfund.commands.solve import solve
from ssfund.commands.valuation import valuation
from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Remark, Topic
from ssfund.core.result import Result, stack
from ssfund.core.views import WITHHELD, Column, Row
from ssfund.fund.funded import cash_caveat
from ssfund.fund.kind import Kind
from ssfund.output.page import Section

from .payers import quoted_cohorts
from .runs import NOW, Runs, called, reason

# A section's tables, and then its charts.
Parts = tuple[list[Result], list[Result]]
_KNOWN_ERRORS = (Topic.EARLY_ERROR, Topic.LAST_YEAR_ERROR)
_COHORT = Column("year", "Turns\n65 in")


def sections(runs: Runs) -> list[Section]:
    """Every section. Only the first two must work; the rest are given for each reform."""
    found = [_summary(runs), year_by_year(runs), _valuation(runs)]
    for side in runs.subjects:
        under = f"under {called(side)}"
        found.append(scored(runs, side))
        for title, opening, parts in (
            (
                "What it would still take" if runs.reforms else "What it would take",
                f"The least change in tax or benefits that meets this condition, {under}.",
                _what_it_takes,
            ),
            ("What lasts", _LASTS.format(runs.base.name), _what_lasts),
            ("Typical earners", _EARNERS, _earners),
            ("Over a lifetime", _LIFETIME, _lifetime),
            ("Generations", _GENERATIONS, _generations),
            ("Sensitivities", f"Each assumption moved down and up, {under}.", _sensitivities),
            ("Random futures", _FUTURES.format(under), _futures),
        ):
            found.append(_section(runs, side, title, opening, parts))
    return found


_SUMMARY = (
    "The measures that the US Trustees report. The actuarial balance counts a final fund of a "
    "year's outgo. The tax rise here is the least that avoids debt, and may leave no fund."
)
_VALUATION = (
    "The measures that other national schemes report. The pay-as-you-go rate would pay one year's "
    "outgo. The general average premium is the constant rate that would pay all years', and use up "
    "any reserve. The funding ratio sets the reserve and future income against future outgo."
)
_SCORES = (
    "What each change does alone, and all together. The gap here is minus current law's actuarial "
    "balance, with its final fund. A negative share widens it."
)
_LASTS = (
    "A tax that balances the period can leave the fund falling fast after it. The flat fund ratio "
    "tax stops that fall. After the horizon, the stable row has {} grow as outgo does, and "
    "the unstable row gives each its own growth."
)
_EARNERS = (
    "Scheduled is what a law promises, and payable what its income covers. The last columns give "
    "the benefit in percent of career pay, which is the replacement rate."
)
_LIFETIME = (
    "What an earner can expect to pay and to draw. The charts have more cohorts than the table, "
    "and the mean of men and women."
)
_GENERATIONS = (
    "What each generation pays into the fund and draws from it. What it bears of a reform is the "
    "rise in its net payment."
)
_FUTURES = (
    "Fertility, mortality, wages and interest drawn at random, {}. Each path is one future. The "
    "column 10% has the value that a tenth of them fall below, and ± is its sampling error."
)


def _section(
    runs: Runs, side: str, title: str, opening: str, parts: Callable[[Runs, str], Parts]
) -> Section:
    """A section on one side, or the reason why the data cannot support it."""
    title = runs.named(side, title)
    try:
        tables, charts = parts(runs, side)
    except SsfundError as error:
        return Section(title, left_out=reason(error))
    return Section(title, opening, tables, charts)


def _each_side(runs: Runs, found: Callable[[str], Result]) -> Result:
    """Every side in one table, without the present values of any whose gap is withheld."""

    def marked(side: str) -> Result:
        own = found(side)
        rows = own.rows_to_read.assign(**{WITHHELD: runs.is_withheld(side)})
        return replace(own, table_to_read=rows)

    return replace(stack({side: marked(side) for side in runs.sides}, "scenario"), findings=[])


def _summary(runs: Runs) -> Section:
    verdicts = [
        f"{side}: {' '.join(runs.summary(side).said_on(Topic.VERDICT))}"
        for side in (runs.sides if runs.reforms else ())
    ]
    titles = {0: "The summary measures", 1: "The reform beside current law"}
    title = titles.get(len(runs.reforms), "The reforms beside current law")
    opening = f"{_SUMMARY} {cash_caveat(runs.data)}" if runs.kind is Kind.FUNDED else _SUMMARY
    return Section(title, opening, [_each_side(runs, runs.summary)], points=verdicts)


def _valuation(runs: Runs) -> Section:
    try:
        found = _each_side(runs, lambda side: runs.run(valuation, side))
    except SsfundError as error:
        return Section("The valuation", left_out=reason(error))
    return Section("The valuation", _VALUATION, [found])


def year_by_year(runs: Runs) -> Section:
    """Income and cost under every side."""
    opening = "Once a fund is gone, only what income covers can be paid."
    if runs.kind is Kind.PAY_AS_YOU_GO:
        opening = "With no fund, each year's shortfall must be met from outside the scheme."
    return Section("Year by year", opening, charts=[runs.each(project, constant_dollars=False)])


def _headed(found: Result, **headers: str) -> Result:
    """A result with longer headers than a terminal has room for. A bar ends a spanning one."""

    def column(old: Column) -> Column:
        group, _, header = headers.get(old.name, old.header).rpartition("|")
        return replace(old, header=header, group=group or old.group)

    layout = replace(found.layout, columns=[*map(column, found.layout.columns)])
    return replace(found, layout=layout)


def _one_table(found: Result) -> Result:
    """The cohorts down one table, in place of a table each."""
    old = found.layout
    layout = replace(old, columns=[_COHORT, *old.columns], keys=old.keys + 1, split=None)
    return replace(found, layout=layout)


def _change(row: Row) -> str:
    if row["provision"] == "package":
        return "All together"
    return f"{row['what']} ({row['provision']})"


def scored(runs: Runs, side: str) -> Section:
    """Each change in words with its score, and their interaction."""
    return _section(runs, side, "Each change's score", _SCORES, _scores)


def _scores(runs: Runs, side: str) -> Parts:
    period = runs.summary(NOW).table.iloc[0]
    found = _headed(
        runs.scores(side),
        shortfall_closed=f"% of the\n{period['years']}-year\ngap closed",
        final_year_closed=f"% of\n{period['end_year']}'s\ngap closed",
        ten_year_change="Ten-year\ngain to\nthe fund",
    )
    figures = [c for c in found.layout.columns if c.name not in ("provision", "what")]
    columns = [Column("what", "Change", cell=_change, prose=True), *figures]
    errors = [text for text in found.warnings if Remark.of(text).topic in _KNOWN_ERRORS]
    layout = replace(found.layout, columns=columns)
    return [replace(found, layout=layout, findings=[*found.findings, *errors])], []


def _what_it_takes(runs: Runs, side: str) -> Parts:
    goal = {} if "solve" in runs.sides[side].scenario.options else {"year": runs.data.last_year}
    return [runs.run(solve, side, in_percent=True, **goal)], []


def _what_lasts(runs: Runs, side: str) -> Parts:
    found = runs.run(ffr, side)
    table = _headed(
        found,
        tax_increase_lee_carter="Lee-Carter\nmortality",
        imbalance_lee_carter="Lee-Carter\nmortality",
    )
    return [table], [found]


def _earners(runs: Runs, side: str) -> Parts:
    return [_one_table(_headed(runs.run(earners, side), change="Change,\n%"))], []


def _lifetime(runs: Runs, side: str) -> Parts:
    found = runs.run(lifetime, side)
    rows = found.rows_to_read
    table = _headed(
        replace(found, table_to_read=rows[rows["year"].isin(quoted_cohorts(rows))]),
        ratio_payable="Payable\nper $1\nof tax",
        ratio_payable_reformed="Payable\nper $1\nof tax",
        rate_of_return="Real\nreturn,\n%",
        rate_of_return_reformed="Real\nreturn,\n%",
        whole_tax_change="Whole\ntax,\n% more",
        benefits_change="Benefits,\n% more",
    )
    return [_one_table(table)], [found]


def _generations(runs: Runs, side: str) -> Parts:
    groups, cohorts = (runs.run(generations, side, by_cohort=each) for each in (False, True))
    return [_headed(groups, net_current_law="Net under\ncurrent\nlaw")], [cohorts]


def _sensitivities(runs: Runs, side: str) -> Parts:
    found = runs.run(sensitivity, side)
    return [found], [found]


def _futures(runs: Runs, side: str) -> Parts:
    found = runs.futures(side)
    return [found], [found]
