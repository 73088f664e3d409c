"""Life tables, Lee-Carter mortality, the population and its random paths.

Each file imports only from those below it.

    anchor.py      The population's departures from its central path, put on a projection
    paths.py       Random drivers, and the population step for many paths at once
    survival.py    Survival on many paths, as a small matrix product
    grouped.py     From five-year groups to single ages
    cohorts.py     The drivers of one path, and the `Forecast` of its people, payroll and outgo
    leecarter.py   The Lee-Carter fit, and its life expectancies
    lifetable.py   A closed life table, and the lifetimes that follow from it
    model.py       The inputs: `PopulationModel` and `Assumptions`
"""
