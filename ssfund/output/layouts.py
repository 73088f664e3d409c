"""How each result is laid out for reading: titles, headers and digits.

A column is written `name: header: style`. In a header, `|` is a line break. The style is a number
of decimals, `+` before it for a sign, `$` for money, `g` for six significant digits, or `t` for
text and years. A fourth part gives the words for an empty cell.
"""

from .shapes import Column, Layout


def _columns(*specs: str) -> tuple[Column, ...]:
    return tuple(Column(*spec.replace("|", "\n").split(": ")) for spec in specs)


def _percentiles(style: str, empty: str = "") -> list[str]:
    return [f"p{p}: {p}%: {style}: {empty}" for p in ("2.5", "10", "50", "90", "97.5")]


def _variance(lifetime: str, survival: str, criterion: str) -> Layout:
    return Layout(
        "Whole life insurance and annuity of 1",
        _columns(
            "age: Age: t",
            "mean: Mean: g",
            f"variance_lifetime: Variance|by {lifetime}: g",
            f"variance_survival: Variance|by {survival}: g",
            f"life_expectancy: E[{lifetime}]: 2",
            f"expected_survival: E[{survival}]: 2",
            f"criterion_left: {criterion}|left: 5",
            f"criterion_right: {criterion}|right: 5",
        ),
        split="benefit",
    )


_YEAR = "year: Year: t"
_DEPLETION = "depletion_year: Depletion|year: t: not depleted"
_TERMS = _columns(
    "start_year: Valuation|1 January: t",
    "pv_income: Present value of|required income: $",
    "pv_payroll: Present value|of payroll: $",
    "level_rate: Level|rate, %: 2",
    "rate_change: Difference|in rates: 2",
)
_NO_ANSWER = "not finite"
_MEASURES = (
    "actuarial_balance: Actuarial|balance, %: 2",
    _DEPLETION,
    f"flat_fund_ratio: Flat fund ratio|tax rise, %: 2: {_NO_ANSWER}",
    "cost_rate: Last cost|rate, %: 2",
)

LAYOUTS = {
    "rollforward": Layout(
        "Roll-forward reserve financing",
        _columns(
            _YEAR,
            "force_of_interest: Force of|interest|%: 2",
            "payroll: Payroll: $",
            "outgo: Outgo: $",
            "required_income: Required|income: $",
            "required_rate: % of|payroll: 2",
            "required_reserve: Required|reserve: $",
            "current_law_reserve: Fund by|current|law: $",
        ),
    ),
    "levelrate.fixed": Layout("Level contribution rates, fixed terms", _TERMS, split="m"),
    "levelrate.moving": Layout("Level contribution rates, moving terms", _TERMS, split="m"),
    "levelrate.by_year": Layout(
        "Level contribution rates by year, % of payroll",
        _columns(_YEAR, "level_rate: : 2"),
        across="m",
        ditto="start_year",
    ),
    "levelrate.operation": Layout(
        "Operation of a level contribution rate",
        _columns(
            _YEAR,
            "payroll: Payroll: $",
            "contribution: Level|income: $",
            "required_income: Required|income: $",
            "excess: Excess,|with|interest: $",
            "supplementary_fund: Suppl.|fund: $",
            "required_reserve: Required|reserve: $",
            "total_reserve: Total|reserve: $",
        ),
        split="m",
    ),
    "project": Layout(
        "Operations of the fund",
        _columns(
            _YEAR,
            "payroll: Payroll: $",
            "income: Income: $",
            "outgo: Outgo: $",
            "interest: Interest: $",
            "reserve_end: Reserve,|year end: $",
            "income_rate: Income|rate|%: 2",
            "cost_rate: Cost|rate|%: 2",
            "fund_ratio: Fund|ratio|%: 0",
        ),
    ),
    "solvency": Layout(
        "Solvency",
        _columns(
            "years: Years: t",
            "end_year: Last year: t",
            "income_rate: Income rate, % of payroll: 2",
            "cost_rate: Cost rate, % of payroll: 2",
            "actuarial_balance: Actuarial balance, % of payroll: +2",
            "unfunded_obligation: Unfunded obligation: $",
            _DEPLETION,
            "payable_at_depletion: Benefits payable then, %: 0",
            "payable_at_end: Payable in the last year, %: 0",
            "tax_increase: Tax rise for solvency, points: 2",
            "benefit_cut: Or benefit cut, %: 1",
        ),
        turned=True,
    ),
    "ffr": Layout(
        "Measures of imbalance",
        _columns(
            "measure: Measure: t",
            f"tax_increase: Tax rise,|% of|payroll: 2: {_NO_ANSWER}",
            f"tax_increase_lee_carter: With|Lee-Carter: 2: {_NO_ANSWER}",
            f"imbalance: Present|value: $: {_NO_ANSWER}",
            f"imbalance_lee_carter: With|Lee-Carter: $: {_NO_ANSWER}",
            "tail_share: Tail's|share|%: 0",
        ),
    ),
    "policies": Layout(
        "Tax policies and what they leave, % of payroll",
        _columns(
            "policy: Policy: t",
            "tax_start: Tax,|first|year: 2",
            "tax_end: Tax at|horizon: 2",
            "final_reserve: Fund at|horizon: $",
            "sustainable_tax: Sustainable|tax after: 2",
            "increase_after: Further|rise: 2",
        ),
    ),
    "policies.by_year": Layout(
        "Tax policies by year",
        _columns(
            _YEAR,
            "tax_rate: Tax, % of payroll: 2",
            "reserve_end: Fund, year end: $",
            "fund_ratio: Fund ratio, %: 0",
        ),
        split="policy",
    ),
    "stepwise": Layout(
        "Step-wise level rates",
        _columns(
            "start_year: From: t",
            "end_year: To: t",
            "obligation: Obligation: $",
            "cost_rate: Cost|rate|%: 2",
            "level_rate: Level|rate|%: 2",
            "first_contribution: First|year's|income: $",
            "interest_on_obligation: Interest|on the|obligation: $",
            "reserve_end: Closing|reserve: $",
            "ended_by: Ended|by: t",
        ),
        keys=2,
    ),
    "stepwise.by_year": Layout(
        "Year-end reserves against the corridor",
        _columns(
            _YEAR,
            "start_year: Term|from: t",
            "level_rate: Level|rate, %: 2",
            "outgo: Outgo: $",
            "lower_bound: Lower|bound: $",
            "reserve_end: Reserve: $",
            "upper_bound: Upper|bound: $",
            "corridor: Corridor: t",
        ),
    ),
    "amortize": Layout(
        "Amortization by a level percent of payroll",
        _columns(
            _YEAR,
            "principal_start: Opening|principal: $",
            "rate: Rate, % of|payroll: 3",
            "payment_at_year_end: Payment,|at year end: $",
            "interest: Interest: $",
            "principal_end: Closing|principal: $",
            "principal_end_constant: In constant|dollars: $",
        ),
    ),
    "fundratio": Layout(
        "Income for a fund ratio",
        _columns(
            _YEAR,
            "ratio: Ratio: 2",
            "outgo: Outgo: $",
            "keep_ratio: To keep|ratio: $",
            "change_ratio: To|change|it: $",
            "required_income: Income: $",
            "required_rate: % of|payroll: 2",
            "reserve_at_ratio_n: Reserve|at|ratio n: $",
            "rollforward_reserve: Rolled|forward|n years: $",
        ),
    ),
    "variance": _variance("K", "J", "2.5.5"),
    "variance.continuous": _variance("T", "S", "2.3.5"),
    "funding": Layout(
        "Pay-as-you-go against entry-age funding",
        _columns(
            "case: Case: t",
            "paygo_rate: Pay-as-you-go rate f, %: 2",
            "entry_age_rate: Entry-age rate n, %: 2",
            "paygo_taxes: C, pay-as-you-go taxes at retirement: 2",
            "entry_age_taxes: Y, entry-age taxes at retirement: 2",
            "benefits: B, benefits at retirement: 2",
            "ordering: Order: t",
        ),
        turned=True,
    ),
    "score": Layout(
        "Provisions, changes in % of payroll",
        _columns(
            "provision: Name: t",
            "balance_change: Balance: +2",
            "final_year_change: Last|year: +2",
            "shortfall_closed: Gap|closed|%: 0",
            _DEPLETION,
            "what: What it does: t",
        ),
        prose=("what",),
    ),
    "population": Layout(
        "Population",
        _columns(
            _YEAR,
            "under_20: Under 20: 0",
            "age_20_64: 20-64: 0",
            "age_65_plus: 65 and|over: 0",
            "total: Total: 0",
            "dependency_ratio: Dependency|ratio: 1",
            "life_expectancy_65_male: e(65),|men: 1",
            "life_expectancy_65_female: e(65),|women: 1",
        ),
    ),
    "leecarter": Layout(
        "Lee-Carter parameters",
        _columns(
            "age: Age: t",
            "a_male: a, men: 4",
            "a_female: a, women: 4",
            "b_male: b, men: 5",
            "b_female: b, women: 5",
        ),
    ),
    "sensitivity": Layout(
        "Sensitivity of the actuarial balance, % of payroll",
        _columns(
            "assumption: Assumption: t",
            "change: Change: +2",
            "phase_in_years: Over,|years: t",
            "actuarial_balance: Balance: +2",
            "balance_change: Effect: +2",
            _DEPLETION,
        ),
        keys=2,
    ),
    "simulate": Layout(
        "Percentiles of random futures, % of payroll",
        _columns("measure: Measure: t", *_percentiles("2", "never")),
    ),
    "simulate.per_path": Layout("Random futures", _columns("path: Path: t", *_MEASURES)),
    "simulate.depletion": Layout(
        "Chance of depletion by the horizon, and percentiles of its date",
        _columns(
            "tax_increase: Tax rise,|points: 2",
            "depletion_chance: Chance,|%: 1",
            "se: s.e.: 1",
            *_percentiles("t", "later"),
        ),
    ),
    "simulate.solvent_share": Layout(
        "Tax rise that keeps the fund solvent",
        _columns(
            "solvent_share: Share of|futures, %: 1",
            "tax_increase: Tax rise,|points: 2",
            "se: s.e.: 2",
        ),
    ),
    "simulate.fan": Layout("Percentiles of the fund ratio, %", _columns(_YEAR, *_percentiles("0"))),
    "simulate.reassess": Layout(
        "Chance, in %, of each tax change at the horizon",
        _columns(
            "policy: Policy: t",
            "tax_increase: Rise|now: 2",
            "median_later_rise: Median|later|rise: 2",
            "rise_needed: Any|rise: 1",
            "rise_over_2: Rise|over|2: 1",
            "rise_over_5: Rise|over|5: 1",
            "cut_over_2: Cut|over|2: 1",
            "within_2: Within|±2: 1",
            "se: s.e.: 1",
        ),
    ),
    "simulate.reassess_paths": Layout(
        "Further tax rise needed at the horizon, points",
        _columns(
            "path: Path: t",
            "current_law: Current law: 2",
            "actuarial_balance: Actuarial balance tax: 2",
            "flat_fund_ratio: Flat fund ratio tax: 2",
        ),
    ),
    "reproduce": Layout(
        "Published figures beside ours",
        _columns(
            "row: Row: t",
            "column: Column: t",
            "published: Published: g",
            "computed: Ours: g",
            "status: Status: t",
        ),
        keys=2,
        split="table",
        prose=("row", "column"),
    ),
    "reproduce.summary": Layout(
        "Published figures, by table",
        _columns(
            "table: Table: t",
            "figures: Figures: t",
            "match: Match: t",
            "misprint: Misprint: t",
            "unavailable: Unavailable: t",
            "differs: Differs: t",
        ),
    ),
    "list": Layout(
        "Bundled data",
        _columns("name: Name: t", "description: What it is: t", "source: Source: t"),
        split="kind",
        prose=("description", "source"),
    ),
}
