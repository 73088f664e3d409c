# An example of levers, not a proposal.
# Source: made up for this manual; nobody has scored it but the reform model.
#   ssfund score example-high-incomes
title: "Example: taxes on high pay and on investments, and higher benefits for ten years"
changes:
  - tax_above_maximum: {start: 2027, above: 400000, credit: 1}
  - investment_tax: {start: 2027, rate: 12.4, above: 400000}
  - formula: {factors: [94, 32, 15], start: 2027, end: 2036, on_rolls: true}
