# An example of levers, not a proposal.
# Source: made up for this manual; nobody has scored it but the reform model.
#   ssfund earners --scenario example-benefits
title: "Example: retirement at 69, a lower COLA, more at 85"
changes:
  - retirement_age: {2026: 67, 2038: 69}
  - cola: {2027: -0.3}
  - old_age_benefits: {from_age: 85, percent: {2027: 5}}
