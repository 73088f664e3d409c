title: The levers that are new in this release
changes:
  - cola_cap: {start: 2028, percentile: 80}
  - means_test: {start: 2033, from: 70000, full: 190000, cut: 40, indexed_from: 2026}
  - investment_tax: {start: 2029, rate: 6, above: 200000, above_joint: 250000}
  - tax_on_benefits: {2030: 10}
  - formula: {factors: [94, 32, 15], start: 2027, end: 2036, on_rolls: true}
  - taxable_maximum: {dollars: {2027: 215000}, extra_growth: {2028: 1}, until_share: 88}
options:
  stepwise: {benefit_share: 50}
