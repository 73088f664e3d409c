# An example of levers, not a proposal.
# Source: made up for this manual; nobody has scored it but the reform model.
#   ssfund score example-taxes
title: "Example: a tax above $300,000, and a point more by 2037"
changes:
  - tax_above_maximum: {start: 2027, above: 300000, credit: 2}
  - tax_rate: {2028: 0.1, 2037: 1}
