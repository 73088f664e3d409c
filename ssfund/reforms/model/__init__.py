"""Scores levers from their settings. docs/methods/reforms.md has the method.

Each file imports only from those below it. Those marked US serve US law alone.

    build.py        Where a caller gets a reform or an economy, and the caches of both
    comparison.py   US: current law beside a scenario, as they fall on single earners
    earner.py       US: one worker's career, taxes and benefit
    us.py           US: `UsReform`
    scheme.py       `SchemeReform`, for a country's scheme, with its cells
    reform.py       `Reform`: what both give to their callers
    timing.py       When each lever changes the law, and whether it does anything
    response.py     Outgo on random paths, under indexing rules that follow them
    outgo.py        Reformed outgo by fund, year and age, from the benefit in each cell
    workers.py      US: the benefit in each cell
    cola_cap.py     US: what a cap on the COLA leaves of each cohort's benefits
    retirees.py     US: retired workers' own PIAs, and the flat increase that is a share of them
    careers.py      US: the AIMEs of each cohort
    claiming.py     US: the ages at which people claim
    us_cells.py     US: current law's outgo in cells
    formula.py      US: from AIMEs to the PIA
    awards.py       US: the AIMEs of recent awards
    economy.py      US: `Economy`, which is an outlook with wages, prices and US law
    pay.py          US: the distribution of pay, and what taxing more of it brings in
    parameters.py   US: `ReformModel`, the inputs
    benefit.py      The one benefit calculation, and the factors of indexing
    cells.py        `Cells`: outgo by year, age and age at first eligibility
    outlook.py      `Outlook`: a population's years, COLAs and life expectancy
"""
