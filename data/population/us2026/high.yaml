# The high-cost alternative. All else, the people of July 2026 included, is as in model.yaml.
based_on: us2026
source: 2026 Trustees Report, high-cost assumptions; NCHS; estimates as marked in each file

# Source: 2026 Trustees Report, Tables V.A1, V.A2, V.A4, V.B1 and V.B2. Years between those given
# are interpolated. The economic rates are those of 2100.
central:
  fertility: {2026: 1.54, 2030: 1.43, 2035: 1.37, 2040: 1.38, 2050: 1.4}
  net_immigration: {2026: -151, 2030: 546, 2035: 723, 2040: 726, 2050: 740, 2075: 756, 2100: 755}
  life_expectancy_65:
    male: {2026: 18.5, 2030: 19.0, 2035: 19.6, 2040: 20.2, 2050: 21.3, 2075: 23.8, 2100: 25.7}
    female: {2026: 21.0, 2030: 21.4, 2035: 22.0, 2040: 22.5, 2050: 23.5, 2075: 25.6, 2100: 27.2}
  real_wage_growth: 0.54
  real_interest: 1.8
  inflation: 1.8
