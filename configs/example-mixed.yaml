# An example of levers, not a proposal.
# Source: made up for this manual; nobody has scored it but the reform model.
#   ssfund score example-mixed
title: "Example: six levers, on taxes and benefits"
changes:
  - taxable_share: {percent: {2026: 82.5, 2036: 90}, credit: 15}
  - tax_above_maximum: {start: 2027, rate: 6}
  - retirement_age: {2026: 67, 2032: 68}
  - longevity_indexing: {start: 2036}
  - formula: {factors: [90, 32, 5], start: 2028, full: 2032}
  - cola: {2027: -0.3}
