"""One module for each method. An engine takes values and returns a Result; it does no I/O.

Nesbitt et al. 1995, Some Financing Options for Social Security

    rollforward.py     n-year roll-forward reserves: sections 1.1 and 2
    levelrate.py       level rates over m-year terms: section 3
    amortize.py        amortization by a level percent of payroll: the appendix

Nesbitt and Clark 1997, m-Year Step-Wise Level Percent Financing; Life Insurance and Life Annuity
Variances

    stepwise.py        level rates with reviews: part I. The rule itself is in fund/corridor.py
    stepwise_paths.py  the same rule in random futures
    variance.py        variances of whole life benefits: part II

Trowbridge 1991, commentary on Nesbitt's Elementary Models of Reserve Fund

    fundratio.py       the income that holds or moves a fund ratio: equation 5.1

Lee and Yamagata 2000, Sustainable Social Security: What Would It Cost?

    sustainable.py     the flat fund ratio tax and the infinite horizon, for `ffr`: Table 1 and
                       appendix A. Equation A.14 is in fund/accounts.py
    policies.py        five tax policies: Tables 2 and 3
    simulate.py        random futures: Table 4 and Figures 3 to 5

Hickman, Funding Theories for Social Insurance

    funding.py         pay-as-you-go against entry-age funding, in six cases

The methods of the US Trustees and of SSA's actuaries

    solvency.py        the summary measures
    operations.py      the fund year by year, for `project`
    solve.py           the least tax rise or benefit cut that meets a condition
    solve_setting.py   the value of any one setting that meets it
    search.py          the search along that setting
    score.py           what changes do to the balance
    reconcile.py       why the balance moved between two projections
    sensitivity.py     what each assumption does to the balance
    earners.py         typical earners' benefits
    person.py          one person's monthly benefit, by age
    lifetime.py        their taxes and benefits over a life
    generations.py     the open and the closed group

The valuations of other national schemes, as the ILO and Canada's Chief Actuary make them

    valuation.py       the pay-as-you-go rate, the general average premium and the balance sheet

The models in demography/, as tables

    population.py      age groups and life expectancy
    leecarter.py       a Lee-Carter fit
"""
