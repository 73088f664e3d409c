title: Every lever on benefits
changes:
  - cola: {2027: -0.2}
  - retirement_age: {2026: 67, 2038: 68}
  - earliest_age: {2026: 62, 2038: 63}
  - new_benefits: {2030: -2}
  - old_age_benefits: {from_age: 85, percent: {2027: 5}}
  - formula: {factors: [92, 32, 10], bend_points: [1300, 7000], start: 2028, full: 2032}
  - price_indexing: {start: 2050, protect: 50}
  - longevity_indexing: {start: 2036}
  - computation_years: {2026: 35, 2035: 38}
