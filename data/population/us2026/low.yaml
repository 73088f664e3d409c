# The low-cost alternative. All else, the people of July 2026 included, is as in model.yaml.
based_on: us2026
source: 2026 Trustees Report, low-cost assumptions; NCHS; estimates as marked in each file

# Source: 2026 Trustees Report, Tables V.A1, V.A2, V.A4, V.B1 and V.B2. Years between those given
# are interpolated. The economic rates are those of 2100.
central:
  fertility: {2026: 1.65, 2030: 1.8, 2035: 1.95, 2040: 2.06, 2050: 2.1}
  net_immigration: {2026: 514, 2030: 1457, 2035: 1796, 2040: 1742, 2050: 1668, 2075: 1587, 2100: 1567}
  life_expectancy_65:
    male: {2026: 18.3, 2030: 18.4, 2035: 18.5, 2040: 18.6, 2050: 18.8, 2075: 19.3, 2100: 19.8}
    female: {2026: 20.8, 2030: 20.9, 2035: 21.0, 2040: 21.1, 2050: 21.3, 2075: 21.8, 2100: 22.2}
  real_wage_growth: 1.72
  real_interest: 2.8
  inflation: 3.0
