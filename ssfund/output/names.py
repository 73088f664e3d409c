"""Words for the values of the columns that name things."""

NAMES = {
    "measure": {
        "actuarial_balance": "Actuarial balance",
        "flat_fund_ratio": "Flat fund ratio tax",
        "stable": "Infinite, stable",
        "unstable": "Infinite, unstable",
        "extended": "300-year projection",
        "depletion_year": "Depletion year",
        "cost_rate": "Last year's cost rate",
    },
    "policy": {
        "current_law": "Current law",
        "actuarial_balance": "Actuarial balance",
        "flat_fund_ratio": "Flat fund ratio",
        "linear": "Linear rise",
        "paygo": "Pay-as-you-go",
    },
    "assumption": {
        "fertility": "Total fertility",
        "life_expectancy_65": "Life expectancy at 65",
        "net_immigration": "Net immigration",
        "real_wage_growth": "Real wage growth",
        "real_interest": "Real interest",
    },
    "benefit": {"insurance": "Insurance", "annuity": "Annuity"},
    "kind": {
        "projection": "Projections (--data)",
        "life table": "Life tables (--table)",
        "population": "Populations (--population)",
        "scenario": "Scenarios (--scenario)",
    },
}
