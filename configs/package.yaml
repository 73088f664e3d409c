# An example, not a proposal: three provisions that together pass the 75-year test.
# Source: SSA Office of the Chief Actuary, solvency provisions on the 2026 Trustees Report.
#   ssfund ffr --scenario package
title: No taxable maximum, retirement at 69, chained COLA
data: tr2026
changes:
  - provision: E2.1
  - provision: C1.4
  - provision: A3
