# An example of levers, not a proposal.
# Source: made up for this manual; nobody has scored it but the reform model.
#   ssfund score example-targeted-cuts
title: "Example: a capped COLA, a means test and retirement at 68"
changes:
  - cola_cap: {start: 2027, percentile: 75}
  - means_test: {start: 2033, from: 60000, full: 180000, cut: 50}
  - retirement_age: {2026: 67, 2032: 68}
