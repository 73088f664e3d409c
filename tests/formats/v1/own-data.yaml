version: 1
title: Every key that goes with a user's projection
data: projection.csv
reserve: 250
timing: {payroll_tax: 0.518, benefit_tax: 0.625}
population: us2026
changes:
  - tax_rate: {2026: 1, 2028: 2}
  - benefits: {2028: -10}
  - interest: {2027: -0.5}
  - rates: rates.csv
options:
  levelrate: {m: 2, n: 1, format: json}
