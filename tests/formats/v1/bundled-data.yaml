title: Every key that goes with the bundled projection
data: tr2026
alternative: intermediate
fund: oasdi
changes:
  - provision: C1.4
assumptions:
  fertility: {2026: 1.59, 2050: 1.9}
  net_immigration: {2030: 900}
  life_expectancy_65: {male: {2026: 18.4, 2100: 24}, female: {2026: 20.9, 2100: 26}}
  wage_growth_change: {2026: -0.5}
  mortality: trustees
