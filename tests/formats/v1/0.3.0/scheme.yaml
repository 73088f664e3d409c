title: A table saved by project, with a scheme whose pensions are flat
data: saved.csv
population: {country: CAN, pension_age: 65, indexation: prices, flat_pensions: true, central: {inflation: 2}}
changes:
  - demographic_indexing: {start: 2035, follows: workers, extra: 0.3}
