title: Every lever on the maximum, with a user's copy of the reform model
reform_model: reform-model
changes:
  - tax_above_maximum: {start: 2027, above: 400000, credit: 2, rate: 6}
  - taxable_share: {percent: {2026: 82.5, 2036: 88}, credit: 15}
