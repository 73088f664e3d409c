title: A user's copy of the population model
population: population-model
assumptions:
  fertility: {2026: 1.59, 2050: 1.4}
  wage_growth_change: {2030: 0.3}
  mortality: lee-carter
