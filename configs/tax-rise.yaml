# The immediate tax rise that keeps the fund solvent through 2100, and no longer.
# Source: 2026 Trustees Report, 4.25 points.
#   ssfund ffr --scenario tax-rise
title: Payroll tax up 4.25 points from 2026
data: tr2026
changes:
  - tax_rate: {2026: 4.25}
