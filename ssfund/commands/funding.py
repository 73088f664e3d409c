"""Pay-as-you-go against entry-age funding: Hickman's six cases."""

from ssfund.core.result import Result
from ssfund.core.views import Column, Layout
from ssfund.engines import funding as method
from ssfund.inputs.command import ScenarioLike, command
from ssfund.inputs.flags import Age, Columns, Percent, Year
from ssfund.inputs.lives import LifeData, Sex, described, life_table

_LAYOUT = Layout(
    "Pay-as-you-go against entry-age funding",
    [
        Column("case", "Case"),
        Column("paygo_rate", "Pay-as-you-go rate f, %", 2),
        Column("entry_age_rate", "Entry-age rate n, %", 2),
        Column("paygo_taxes", "C, pay-as-you-go taxes at retirement", 2),
        Column("entry_age_taxes", "Y, entry-age taxes at retirement", 2),
        Column("benefits", "B, benefits at retirement", 2),
        Column("ordering", "Order"),
    ],
    turned=True,
)


@command("--table us2023-female --interest 4")
def funding(
    table: LifeData = "ilt",
    *,
    entry_age: Age = 20,
    retirement_age: Age = 65,
    population_growth: Percent = 1.0,
    wage_growth: Percent = 2.0,
    time_preference: Percent = 1.5,
    interest: Percent = 2.5,
    year: Year = None,
    sex: Sex = None,
    column: Columns = None,
    scenario: ScenarioLike = None,
) -> Result:
    """Pay-as-you-go against entry-age funding, for a pension equal to the wage (Hickman).

    f = ā(retired) / ā(working) at the force g        n = the same at the force δ′ − h

    Args:
        entry_age: The age a at which work starts.
        retirement_age: The age r at which it ends.
        population_growth: The force g of growth in entrants, in percent.
        wage_growth: The force h of real wage growth, in percent.
        time_preference: The force δ at which a worker discounts, in percent.
        interest: The force δ′ that a fund earns, in percent.
        year: The year to take from a file that holds several.
        sex: "male" or "female", for a table that holds both.

    Returns:
        One row: paygo_rate (f), entry_age_rate (n), paygo_taxes (C), entry_age_taxes (Y),
        benefits (B), case, ordering and meaning.
    """
    life, _ = life_table(table, year, sex, column, scenario)
    found = method.funding(
        life, entry_age, retirement_age, population_growth, wage_growth, time_preference, interest
    )
    return described(found, life).shown(_LAYOUT)
