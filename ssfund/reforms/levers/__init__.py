"""One place for each change: its settings, ranges, example, words and effect.

Each file imports only from those below it.

    registry.py   The one list of changes
    open.py       A change with an x in it, for `solve` to find
    scored.py     SSA's provisions, and users' tables of rates
    ages.py       Levers on the ages at which a benefit may be claimed
    demographic.py  The lever by which pensions follow demography
    incomes.py    Levers that turn on other income: a tax on it, and a means test
    levelling.py  Levers that level benefits: one PIA for all, and a cap on the COLA
    indexing.py   Levers by which new benefits follow prices or longevity
    benefits.py   Levers on the size of a benefit
    maximum.py    Levers on the taxable maximum
    flows.py      Changes to taxes, benefits and transfers that need no model
    fund.py       Changes to the fund's yield, and to each fund's share of the tax
    change.py     `Change`: what each of them declares, and the methods that it may fill in
    phrases.py    A schedule in words
    settings.py   How a setting is declared, and a schedule's values
    law.py        `Law` and `UsLaw`, which a lever amends
    slide.py      What demographic indexing leaves of each cohort's pension
    effect.py     `Effect`, which is what a change does to the flows
"""
