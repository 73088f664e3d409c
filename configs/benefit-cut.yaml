# The cut in all benefits, put off until depletion, that keeps the fund solvent through 2100.
# Source: 2026 Trustees Report, 28.5 percent.
#   ssfund solvency --scenario benefit-cut
title: Benefits down 28.5% from 2034
data: tr2026
changes:
  - benefits: {2034: -28.5}
