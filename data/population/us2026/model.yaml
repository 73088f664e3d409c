# The United States Social Security area, for the 2026 Trustees Report's intermediate projection.
# Copy this folder for a whole model of your own; docs/methods/population.md explains each key.
source: 2026 Trustees Report, intermediate assumptions; NCHS; estimates as marked in each file
first_year: 2026
last_year: 2100
population: population.csv
immigrants: immigrants.csv
earnings: earnings.csv
births:
  rates: births.csv
  boys_per_1000_girls: 1048
benefits:
  profile: benefits.csv
  indexing_age: 60
  unlisted_share: 7.3  # percent of benefits that go to people under 60 (estimate)
mortality:
  death_probabilities: us2023
  year: 2023
  # Estimated from SSA's period life tables for the 2020 Trustees Report, with:
  #   ssfund leecarter --male PerLifeTables_M_Hist_TR2020.csv \
  #     --female PerLifeTables_F_Hist_TR2020.csv --start 1950 --end 2017 --output lee-carter.csv
  lee_carter: lee-carter.csv

# Source: 2026 Trustees Report. Years between those given are interpolated.
central:
  fertility: {2026: 1.59, 2030: 1.61, 2035: 1.66, 2040: 1.72, 2050: 1.75}
  net_immigration: {2026: 130, 2030: 978, 2035: 1254, 2040: 1227, 2050: 1196, 2075: 1161, 2100: 1148}
  life_expectancy_65:
    male: {2026: 18.4, 2030: 18.6, 2035: 18.9, 2040: 19.3, 2050: 19.9, 2075: 21.3, 2100: 22.6}
    female: {2026: 20.9, 2030: 21.1, 2035: 21.4, 2040: 21.7, 2050: 22.3, 2075: 23.5, 2100: 24.6}
  real_wage_growth: 1.13
  real_interest: 2.3
  inflation: 2.4

# Estimates from the history in the 2026 report's single-year tables: fertility for 1940-2024,
# wages and interest for 1960-2024. The bounds are those of SSA's own simulation.
random:
  fertility: {ar: 0.971, ma: 0.669, sd: 0.084}
  fertility_bounds: [0.5, 3.4]
  real_wage_growth: {ar: 0.168, sd: 1.874}
  real_interest: {ar: 0.748, sd: 1.948}

# Sizes: for fertility, the 2025 Trustees Report, Table VI.D1 (second-hand); for the rest, the 2014
# report, Tables VI.D1-D6. The phase-in years are this project's reading of them, and the one year
# of life expectancy is its own choice.
sensitivity:
  fertility: {change: 0.3, up: 0.2, years: 10}
  life_expectancy_65: {change: 1, years: 75}
  net_immigration: {change: 300}
  real_wage_growth: {change: 0.62}
  real_interest: {change: 0.5, years: 10}
