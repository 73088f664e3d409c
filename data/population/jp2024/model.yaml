# Japan's Employees' Pension Insurance, for the 2024 valuation's past-30-years case.
source: the 2024 valuation's medium assumptions, second-hand
country: JPN
pension_age: 65
indexing_age: 67
indexation: 0  # percent of real wage growth: pensions follow prices

# Fertility, migration and life expectancy: National Institute of Population and Social Security
# Research, Population Projections for Japan (2023), medium assumptions, which the valuation uses.
# Years between those given are interpolated here, and the last value is held. Migration is the net
# inflow of foreigners in 2022-2040; the small net outflow of Japanese is left out.
# The rest: Ministry of Health, Labour and Welfare, long-run assumptions from fiscal 2034.
central:
  fertility: {2020: 1.33, 2025: 1.27, 2070: 1.36}
  net_immigration: {2022: 164}
  life_expectancy_0:
    male: {2020: 81.58, 2070: 85.89}
    female: {2020: 87.72, 2070: 91.94}
  real_wage_growth: 0.5
  real_interest: 2.2
  inflation: 0.8
