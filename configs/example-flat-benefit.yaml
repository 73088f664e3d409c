# An example of levers, not a proposal.
# Source: made up for this manual; nobody has scored it but the reform model.
#   ssfund earners --scenario example-flat-benefit
title: "Example: one benefit for all by 2046, and a point and a half more tax"
changes:
  - flat_benefit: {start: 2027, full: 2046, dollars: 1995, follows: wages}
  - tax_rate: {2027: 0.3, 2031: 1.5}
